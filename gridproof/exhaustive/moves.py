"""What one round does to one spot, under every labeling. The interpreter's engine works it out."""

from collections.abc import Hashable, Iterable

from attrs import define, field

from gridproof.errors import InputError
from gridproof.exhaustive.labelings import LabelingSet
from gridproof.exhaustive.open_grid import Chooser
from gridproof.exhaustive.states import Spot, StateSpace
from gridproof.plugins.promises import broken_promise
from reference.engine import Turn, carry_out, take_turn
from reference.grid import Grid
from reference.model import Algorithm, Ids, Memory, Order, View
from reference.resting import RESTS, all_rest

Deeds = tuple[tuple[Ids, Memory, int | None, bool, bool], ...]


@define(eq=False)
class Move:
    """A spot obeying certain orders. There is one object for each, whatever the round."""

    spot: Spot
    turn: Turn | None
    """None if every robot has halted."""
    ways: list[tuple[LabelingSet, Grid]]
    """All labelings, split by where the ports taken lead."""
    still: bool = True
    rests: bool = False
    """Whether there are robots that have not halted, and all of them rest."""
    landings: dict[int, tuple[Spot, ...]] = field(factory=dict)
    """Where the robots end up, for those of `ways` that some run has taken."""


class Mover:
    def __init__(self, algorithm: Algorithm, space: StateSpace, chooser: Chooser) -> None:
        self._algorithm = algorithm
        self._space = space
        self._chooser = chooser
        self._moves: dict[Hashable, Move] = {}
        self._round = 0
        self._turns: dict[Spot, Turn] = {}
        self._promises: dict[Spot, tuple[int, int, bool]] = {}

    def foresee(self, number: int, spots: Iterable[Spot]) -> None:
        """A program answers faster if it is sent all of a round's requests at once."""
        if foresee := getattr(self._algorithm, "foresee", None):
            degree = self._chooser.labelings.grid.degree
            foresee(
                [View(number, degree(spot.node), spot.parties) for spot in spots if spot.active]
            )

    def turn(self, number: int, spot: Spot) -> Turn:
        if number != self._round:
            self._round, self._turns = number, {}
        turn = self._turns.get(spot)
        if turn is None:
            grid = self._chooser.labelings.grid
            turn = take_turn(grid, self._algorithm, number, spot.node, spot.parties)
            self._turns[spot] = turn
        return turn

    def move(self, number: int, spot: Spot) -> Move:
        """The turn must have been judged legal."""
        key = (spot, self._space.key_of(self._deeds(number, spot)))
        move = self._moves.get(key)
        if move is None:
            move = self._moves[key] = Move(spot, None, [])
            if spot.active:
                move.turn = self.turn(number, spot)
                ports = frozenset(o.port for o in move.turn.orders if o.port is not None)
                move.ways = self._chooser.ways_out(spot.node, ports)
                move.still = not ports and self.landing(move, 0) == (spot,)
                move.rests = all_rest(move.turn)
        return move

    def landing(self, move: Move, way: int) -> tuple[Spot, ...]:
        pieces = move.landings.get(way)
        if pieces is None:
            assert move.turn is not None
            pieces = move.landings[way] = self._obey(move.spot, move.turn, move.ways[way][1])
        return pieces

    def hold_to_promises(self, number: int, moves: dict[Spot, Move]) -> None:
        """Call it in every round. A single run sleeps on `until`, so a false one would end it."""
        promises = {}
        for spot, move in moves.items():
            made, until, rests = self._promises.get(spot, (0, 0, False))
            if number < until and not (move.still and move.rests == rests):
                raise InputError(broken_promise(made, until, rests, number))
            if move.still and spot.active:
                # Runs reach a spot in different rounds, so the longest promise is kept.
                fresh = min(order.until for order in self.turn(number, spot).orders)
                promises[spot] = (
                    (made, until, rests) if until >= fresh else (number, fresh, move.rests)
                )
        self._promises = promises

    def feels_crashes(self, number: int, spot: Spot) -> bool:
        """Whether the absence of some robot would change what the others here do."""
        key_of, deeds = self._space.key_of, self._deeds(number, spot)
        # Beside a resting robot, a crash may end the run, and with it all later crashes.
        if any(deed[-1] for deed in deeds):
            return True
        for robot in spot.robots:
            for rest in self._space.without(spot, robot):
                others = [(tuple([r for r in ids if r != robot]), *how) for ids, *how in deeds]
                expected = tuple([deed for deed in others if deed[0]])
                if key_of(self._deeds(number, rest)) != key_of(expected):
                    return True
        return False

    def _deeds(self, number: int, spot: Spot) -> Deeds:
        orders: tuple[Order, ...] = self.turn(number, spot).orders if spot.active else ()
        return tuple([(o.ids, o.memory, o.port, o.halts, o.note is RESTS) for o in orders])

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
