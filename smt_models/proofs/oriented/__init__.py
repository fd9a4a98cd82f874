"""Theorem 1: Algorithm 1 on every oriented grid, with any crashes."""
