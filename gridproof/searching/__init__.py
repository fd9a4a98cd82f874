"""Aimed random search for counterexamples, and their shrinking."""
