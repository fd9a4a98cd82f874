"""The proofs of the theorems, stage by stage. None is trusted: the kernel checks each step."""
