"""Remarks 2 and 3: dispersion on a grid two wide, for all three algorithms."""
