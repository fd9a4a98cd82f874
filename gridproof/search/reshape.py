"""Moved to gridproof.searching."""

from gridproof.searching.reshape import *  # noqa: F403
