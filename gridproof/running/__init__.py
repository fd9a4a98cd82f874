"""Running one scenario, and saying what happened."""
