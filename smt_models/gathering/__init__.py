"""Stage 2 of Algorithms 2 and 3: the corners gather on one. `catalog` lists the contracts."""
