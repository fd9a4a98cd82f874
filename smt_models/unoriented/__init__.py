"""Proofs about Stages 1 and 3 of Algorithms 2 and 3, and about grids two wide."""
