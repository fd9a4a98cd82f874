"""Stage 2 of Algorithms 2 and 3: the robots on the corners gather on one, or are all alone."""
