"""What one round does to one spot, under every labeling. The interpreter's engine works it out."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain
from operator import itemgetter

from attrs import define, field, frozen

from gridproof.errors import InputError
from gridproof.exhaustive.entry_ports import without_entries
from gridproof.exhaustive.open_grid import Chooser, Ways
from gridproof.exhaustive.scope import Reductions
from gridproof.exhaustive.states import Spot, StateSpace
from gridproof.plugins.promises import broken_promise
from gridproof.plugins.wider_view import TurnTaker
from reference.engine import Turn, carry_out
from reference.grid import Grid, Node
from reference.model import FOREVER, Ids, Memory, Order, Party
from reference.resting import RESTS, all_rest

Deeds = tuple[tuple[Ids, Memory, int | None, bool, bool], ...]
Promise = tuple[int, int, bool]
"""The round in which it was made, its `until`, and whether it was a `rest`."""


@frozen(eq=False)
class _Act:
    """What a spot's orders come to. There is one object for each, whatever the round."""

    deeds: Deeds
    moves: dict[tuple[Spot, bool], "Move"] = field(factory=dict)
    """For the spots that it stands for, and by whether their entry ports may be forgotten."""
    feels: dict[tuple["_Act", ...], bool] = field(factory=dict)
    """By the acts of the spot's remnants."""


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
        self, taker: TurnTaker, space: StateSpace, chooser: Chooser, reductions: Reductions
    ) -> None:
        self.promises: dict[Spot, Promise] = {}
        self._taker = taker
        self._space = space
        self._chooser = chooser
        self._reductions = reductions
        self._known: dict[Hashable, _Act] = {}
        self._met: set[Spot] = set()
        self._round = 0
        self._stand_ins: dict[Spot, Spot] = {}
        self._turns: dict[Spot, Turn] = {}
        self._acts: dict[Spot, _Act] = {}

    def begin(self, number: int, spots: list[Spot], fragile: list[Spot]) -> dict[Spot, Turn]:
        """Go on to this round. Gives each active spot's turn, or one that differs only in IDs."""
        self._round, self._turns, self._acts = number, {}, {}
        self._stand_ins = stand_ins = {spot: spot for spot in spots}
        # A user's algorithm is asked about every spot, since that is how its promises are checked.
        if self._reductions.id_order and self._reductions.idle_rounds:
            # Renaming costs more than asking once.
            stand_ins |= {spot: self._space.shape(spot) for spot in spots if spot in self._met}
            self._met.update(spots)
        remnants = (rest for spot in fragile for rest in self._space.remnants(stand_ins[spot]))
        self._taker.foresee(number, _requests(chain(spots, remnants)))
        return {spot: self._turn(stand_ins[spot]) for spot in spots if spot.active}

    @property
    def asked(self) -> int:
        """How many steps of the algorithm this round has taken."""
        return len(self._turns)

    @property
    def alarm(self) -> int:
        """The earliest `until` of this round."""
        return min([o.until for turn in self._turns.values() for o in turn.orders], default=FOREVER)

    def move(self, spot: Spot) -> Move:
        """The turn must have been judged legal."""
        stand_in = self._stand_ins[spot]
        forgets = self._reductions.entry_ports and all(
            order.until > self._round for order in self._orders(stand_in)
        )
        moves, key = self._act(stand_in).moves, (spot, forgets)
        if key not in moves:
            own = self._act(spot).moves
            moves[key] = own[key] = own.get(key) or self._new_move(spot, forgets)
        return moves[key]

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
                fresh = min(order.until for order in self._turn(spot).orders)
                promises[spot] = (
                    (made, until, rests) if until >= fresh else (number, fresh, move.rests)
                )
        self.promises = promises

    def feels_crashes(self, spot: Spot) -> bool:
        """Whether the absence of some robot would change what the others here do."""
        spot, space = self._stand_ins[spot], self._space
        act, remnants = self._act(spot), tuple(map(self._act, space.remnants(spot)))
        feels = act.feels.get(remnants)
        if feels is None:
            # Beside a resting robot, a crash may end the run, and with it all later crashes.
            feels = act.feels[remnants] = any(deed[-1] for deed in act.deeds) or any(
                space.key_of(_but_for(robot, self._act(rest).deeds))
                != space.key_of(_but_for(robot, act.deeds))
                for robot in spot.robots
                for rest in space.without(spot, robot)
            )
        return feels

    def _new_move(self, spot: Spot, forgets: bool) -> Move:
        ports = frozenset(order.port for order in self._orders(spot) if order.port is not None)
        move = Move(spot, None, self._chooser.ways_out(spot.node, ports))
        if spot.active:
            move.turn = self._turn(spot)
            move.still = not ports and self.landing(move, 0) == (spot,)
            move.rests = all_rest(move.turn)
        if forgets and move.still:
            asleep = self._space.spot(spot.node, without_entries(spot.parties))
            move.landings[0], move.still = (asleep,), asleep is spot
        return move

    def _turn(self, spot: Spot) -> Turn:
        turn = self._turns.get(spot)
        if turn is None:
            turn = self._turns[spot] = self._taker.turn(self._round, spot.node, spot.parties)
        return turn

    def _orders(self, spot: Spot) -> tuple[Order, ...]:
        return self._turn(spot).orders if spot.active else ()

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


def _requests(spots: Iterable[Spot]) -> Iterator[tuple[Node, tuple[Party, ...]]]:
    yield from [(spot.node, spot.parties) for spot in dict.fromkeys(spots) if spot.active]


def _but_for(robot: int, deeds: Deeds) -> Deeds:
    """Sorted, since the parties are in another order once the least robot is gone."""
    others = [(tuple([r for r in deed[0] if r != robot]), *deed[1:]) for deed in deeds]
    return tuple(sorted([deed for deed in others if deed[0]], key=itemgetter(0)))
