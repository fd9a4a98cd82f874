"""Moved to gridproof.searching."""

from gridproof.searching.hostile import *  # noqa: F403
