"""Proofs about Algorithm 1."""
