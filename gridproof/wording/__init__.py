"""What reports have in common: phrases, tables, verdicts and the console."""
