"""Rounds and memory, measured over grid sizes."""
