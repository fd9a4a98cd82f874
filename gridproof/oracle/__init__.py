"""Judging other implementations: their traces, and the programs themselves."""
