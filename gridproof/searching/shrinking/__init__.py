"""From failing runs to a small one for each fault."""
