"""Ways to build proofs. None is trusted: each only calls the kernel."""
