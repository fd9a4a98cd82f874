"""The user's own algorithms and invariants: loading them, and containing their faults."""
