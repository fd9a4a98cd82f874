"""Algorithms 2 and 3: an unoriented grid, without and with crashes. They share three stages."""
