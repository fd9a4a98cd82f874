"""What one round does to one spot, under every labeling. The interpreter's engine works it out."""

from collections.abc import Hashable, Iterable

from attrs import define, field, frozen

from gridproof.errors import InputError
from gridproof.exhaustive.entries import without_entries
from gridproof.exhaustive.open_grid import Chooser, Ways
from gridproof.exhaustive.states import Spot, StateSpace
from gridproof.plugins.promises import broken_promise
from gridproof.plugins.senses import Senses
from reference.engine import Turn, carry_out
from reference.grid import Grid
from reference.model import FOREVER, Ids, Memory, Order
from reference.resting import RESTS, all_rest

Deeds = tuple[tuple[Ids, Memory, int | None, bool, bool], ...]
Promise = tuple[int, int, bool]
"""The round in which it was made, its `until`, and whether it was a `rest`."""


@frozen(eq=False)
class _Act:
    """What a spot's orders come to. There is one object for each, whatever the round."""

    deeds: Deeds
    moves: dict[bool, "Move"] = field(factory=dict)
    """By whether the entry ports may be forgotten."""
    feels: dict[tuple["_Act", ...], bool] = field(factory=dict)
    """By what is done without each robot."""


@define(eq=False)
class Move:
    """A spot obeying certain orders. There is one object for each, whatever the round."""

    spot: Spot
    turn: Turn | None
    """None if every robot has halted."""
    ways: Ways
    still: bool = True
    rests: bool = False
    """Whether there are robots that have not halted, and all of them rest."""
    landings: dict[int, tuple[Spot, ...]] = field(factory=dict)
    """Where the robots end up, for those of `ways` that some run has taken."""


class Mover:
    def __init__(
        self, senses: Senses, space: StateSpace, chooser: Chooser, forgets_entries: bool
    ) -> None:
        self.promises: dict[Spot, Promise] = {}
        self._senses = senses
        self._space = space
        self._chooser = chooser
        self._forgets_entries = forgets_entries
        self._known: dict[Hashable, _Act] = {}
        self._round = 0
        self._turns: dict[Spot, Turn] = {}
        self._acts: dict[Spot, _Act] = {}

    def begin(self, number: int, spots: Iterable[Spot]) -> None:
        """Go on to this round, in which these spots will be asked."""
        self._round, self._turns, self._acts = number, {}, {}
        self._senses.foresee(number, ((spot.node, spot.parties) for spot in spots if spot.active))

    @property
    def alarm(self) -> int:
        """The earliest `until` of this round."""
        return min([o.until for turn in self._turns.values() for o in turn.orders], default=FOREVER)

    def turn(self, spot: Spot) -> Turn:
        turn = self._turns.get(spot)
        if turn is None:
            turn = self._turns[spot] = self._senses.turn(self._round, spot.node, spot.parties)
        return turn

    def move(self, spot: Spot) -> Move:
        """The turn must have been judged legal."""
        orders, moves = self._orders(spot), self._act(spot).moves
        forgets = self._forgets_entries and all(order.until > self._round for order in orders)
        move = moves.get(forgets)
        if move is None:
            ports = frozenset(order.port for order in orders if order.port is not None)
            move = moves[forgets] = Move(spot, None, self._chooser.ways_out(spot.node, ports))
            if spot.active:
                move.turn = self.turn(spot)
                move.still = not ports and self.landing(move, 0) == (spot,)
                move.rests = all_rest(move.turn)
            if forgets and move.still:
                asleep = self._space.spot(spot.node, without_entries(spot.parties))
                move.landings[0], move.still = (asleep,), asleep is spot
        return move

    def landing(self, move: Move, way: int) -> tuple[Spot, ...]:
        pieces = move.landings.get(way)
        if pieces is None:
            assert move.turn is not None
            pieces = move.landings[way] = self._obey(move.spot, move.turn, move.ways.grids[way])
        return pieces

    def hold_to_promises(self, moves: dict[Spot, Move]) -> None:
        """Call it in every round. A single run sleeps on `until`, so a false one would end it."""
        number, promises = self._round, {}
        for spot, move in moves.items():
            made, until, rests = self.promises.get(spot, (0, 0, False))
            if number < until and not (move.still and move.rests == rests):
                raise InputError(broken_promise(made, until, rests, number))
            if move.still and spot.active:
                # Runs reach a spot in different rounds, so the longest promise is kept.
                fresh = min(order.until for order in self.turn(spot).orders)
                promises[spot] = (
                    (made, until, rests) if until >= fresh else (number, fresh, move.rests)
                )
        self.promises = promises

    def feels_crashes(self, spot: Spot) -> bool:
        """Whether the absence of some robot would change what the others here do."""
        act, without = self._act(spot), tuple(map(self._act, self._space.remnants(spot)))
        feels = act.feels.get(without)
        if feels is None:
            key_of = self._space.key_of
            # Beside a resting robot, a crash may end the run, and with it all later crashes.
            feels = act.feels[without] = any(deed[-1] for deed in act.deeds) or any(
                key_of(other.deeds) != key_of(_of_the_others(act.deeds, robot))
                for robot, other in zip(spot.robots, without, strict=False)
            )
        return feels

    def _orders(self, spot: Spot) -> tuple[Order, ...]:
        return self.turn(spot).orders if spot.active else ()

    def _act(self, spot: Spot) -> _Act:
        act = self._acts.get(spot)
        if act is None:
            orders = self._orders(spot)
            deeds = tuple([(o.ids, o.memory, o.port, o.halts, o.note is RESTS) for o in orders])
            key = (spot, self._space.key_of(deeds))
            act = self._known.get(key) or self._known.setdefault(key, _Act(deeds))
            self._acts[spot] = act
        return act

    def _obey(self, spot: Spot, turn: Turn, grid: Grid) -> tuple[Spot, ...]:
        after = carry_out(grid, {}, [turn])
        pieces = tuple(self._space.spot(node, here) for node, here in after.items() if here)
        # This is `census`, turn by turn, so that states need not remember who has crashed.
        if tuple(sorted(robot for piece in pieces for robot in piece.robots)) != spot.robots:
            raise RuntimeError(f"the engine lost or made a robot in round {turn.view.round}")
        if any(piece.mentions & ~spot.mentions for piece in pieces):
            raise InputError(
                f"the algorithm has compares_ids_only, but in round {turn.view.round} it remembers"
                " a RobotId that no robot on the node had or knew"
            )
        return pieces


def _of_the_others(deeds: Deeds, robot: int) -> Deeds:
    others = [(tuple([r for r in deed[0] if r != robot]), *deed[1:]) for deed in deeds]
    return tuple([deed for deed in others if deed[0]])
