"""What a claim can rest on: a module for each kind, and what the kinds share."""
