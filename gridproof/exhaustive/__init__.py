"""Every run within given limits, on the real interpreter.

All runs are played together, a round at a time. A state is a configuration and the crashes still
allowed, and carries the labelings under which some run reaches it. A move or a check that reads a
port splits that set. The sets are exact, so every state is reached by a real run.

Every argument assumes that an algorithm is a function of its view, and a check of its arguments.
`Reductions` says why each loses nothing. Two built-in invariants read the past: for
`boundary-walk` a state keeps who began on a side, and `census` gives way to a stronger check of
each turn, that the engine puts down exactly the robots that it picked up.

A check of turns also sees the rounds that `run` sleeps through. If it fails only there, the find
does not replay, and the verdict is unknown.
"""
