"""The proofs of the theorems, stage by stage. None is trusted: the kernel checks each step.

To write a proof, start from the example in `tactics.script`. `Steps` gives the rule of one role
and the sets that it asks for. A stage ends with `Stage.meets`, and is listed in `theorems`.
Take `recurse` and its like from `tactics.recipes`, so that they can be replayed.
"""
