"""Proofs about the 180° probe."""
