"""`check`: judging one trace."""
