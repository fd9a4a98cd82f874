"""Every run within given limits, on the real interpreter. docs/exhaustive.md has the argument."""
