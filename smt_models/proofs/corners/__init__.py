"""Stage 1 of Algorithms 2 and 3: to the boundary, and along it to a corner."""
