"""`unoriented-two-waves`. Up to `transit`, nothing here depends on the stage."""
