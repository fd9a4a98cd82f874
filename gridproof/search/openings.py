"""Moved to gridproof.searching."""

from gridproof.searching.openings import *  # noqa: F403
