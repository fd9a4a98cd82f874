"""A user's algorithm for 2x2. Checkpoints record this file's digest, so it must not change."""

from gridproof.parts import go, halt, stay


class Ring:
    def __init__(self, sides):
        pass

    def step(self, view):
        taken = any(party.halted for party in view.parties)
        for party in view.parties:
            if party.halted:
                continue
            for robot in party.ids:
                if not taken:
                    taken = True
                    yield halt([robot], None)
                elif view.round == 1:
                    yield stay([robot], None)
                else:
                    yield go([robot], None, 2 if party.entry == 1 else 1)
