"""The verification suite: the claims, their evidence, and the run that decides them."""
