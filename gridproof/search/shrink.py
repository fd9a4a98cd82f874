"""Moved to gridproof.searching."""

from gridproof.searching.shrink import *  # noqa: F403
