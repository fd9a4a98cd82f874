"""From a user's seed to random numbers."""

from random import Random


def seeded(seed: int) -> Random:
    """`Random` drops the sign of a number, but not that of a text."""
    return Random(str(seed) if isinstance(seed, int) and seed < 0 else seed)
