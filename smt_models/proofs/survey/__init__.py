"""Algorithms 2 and 3 with the size unknown: the robots learn it, and their roles act as if told."""
