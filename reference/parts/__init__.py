"""Ways of moving that several algorithms share."""
