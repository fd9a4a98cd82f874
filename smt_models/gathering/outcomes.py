"""What may be asked of the robots on the four corners, in the bounded model."""

from smt_models.gathering.bits import (
    Bit,
    Bits,
    all_of,
    any_of,
    at_least,
    from_first,
    implies,
    negate,
    without,
)
from smt_models.gathering.bounded import WAYS, Groups, Inputs
from smt_models.gathering.ring import CORNERS, Ring


def occupied(groups: Groups, size: int = 1) -> Bits:
    """For each corner, whether it holds at least `size` robots."""
    return tuple(at_least(size, group) for group in groups)


def on_one_corner(groups: Groups) -> Bit:
    return negate(at_least(2, occupied(groups)))


def gathered(groups: Groups) -> Bit:
    """What the repaired Stage 2 promises: all on one corner, or no two on the same."""
    return any_of(on_one_corner(groups), negate(some_crowd(groups)))


def some_crowd(groups: Groups) -> Bit:
    return any_of(*occupied(groups, 2))


def one_crowd(groups: Groups) -> Bit:
    return negate(at_least(2, occupied(groups, 2)))


def nobody_alone(groups: Groups) -> Bit:
    return negate(any_of(*without(occupied(groups), occupied(groups, 2))))


def collide(ring: Ring, inputs: Inputs, groups: Groups) -> Bit:
    """Whether two crowds want one node in Stage 3.

    A group that fits on the boundary leaves a robot on each node, starting by port 1.
    """
    wanted: list[list[Bit]] = [[False] * len(CORNERS) for _ in range(ring.length)]
    for corner, group in enumerate(groups):
        for hops in range(min(len(group), ring.length)):
            reaches = at_least(max(2, hops + 1), group)
            for way in WAYS:
                claims = wanted[ring.place(corner, way, hops)]
                claims[corner] = any_of(
                    claims[corner], all_of(inputs.heading(corner, way), reaches)
                )
    return any_of(*[at_least(2, claims) for claims in wanted])


def in_blocks(groups: Groups) -> Bit:
    """Each corner's robots have consecutive IDs.

    The paper's seekers only ever pass on the ID that was least on a corner at first. So any run
    can be renamed to this form, keeping the order of those IDs and the order within each corner.
    """
    return all_of(
        *[
            implies(all_of(here, earlier), previous)
            for group in groups
            for here, previous, earlier in zip(
                group[2:], group[1:], from_first(group), strict=False
            )
        ]
    )
