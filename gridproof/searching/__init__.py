"""`search`: looking for a small run that breaks an invariant."""
