"""Making, editing and shrinking scenarios."""
