"""Playing the runs, and learning from them which to try next."""
