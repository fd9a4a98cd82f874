"""Plays all runs at once, round by round, as a set of states."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from attrs import define, field, frozen

from gridproof.exhaustive.entry_ports import Watched
from gridproof.exhaustive.judge import Broken, Judge
from gridproof.exhaustive.labelings import EMPTY, Labelings, LabelingSet
from gridproof.exhaustive.moves import Move, Mover
from gridproof.exhaustive.open_grid import Chooser
from gridproof.exhaustive.scope import Reductions, Scope
from gridproof.exhaustive.states import Ranked, Robots, Spot, State, States, StateSpace
from gridproof.plugins.wider_view import TurnTaker
from invariants.model import TERMINATION
from invariants.monitor import round_limit
from reference.model import FOREVER, Algorithm
from reference.scenario import built_in_algorithm

MAX_STATES = 3_000_000
"""In one round of one shard, at a few hundred bytes each."""
_BITS_PER_STATE = 4096
_PATIENCE = 32
"""The round from which a wait without end is only sampled."""


class TooManyStates(RuntimeError):
    pass


@define(eq=False)
class Frontier:
    """The runs still going between two rounds."""

    reached: States
    exposed: States
    """Those of them in which crashes have to be tried in the next round."""
    thinned: States
    """All of them, and all that those crashes make."""
    spots: list[Spot]
    fragile: list[Spot]
    """The spots of states in which a robot may still crash."""
    sequels: dict[object, tuple["Frontier", States]] = field(factory=dict)
    """For the moves of `spots` in a round: the next frontier, and the runs that end."""


@frozen
class Played:
    number: int
    before: Frontier
    moves: dict[Spot, Move]
    ended: States


class Explorer:
    """Searches once, from placements that all have `robots` robots."""

    def __init__(
        self,
        scope: Scope,
        robots: int,
        labelings: Labelings,
        reductions: Reductions,
        algorithm: Algorithm | None = None,
    ) -> None:
        setting = scope.setting(robots)
        invariants = scope.invariants()
        algorithm = algorithm or scope.plugins.algorithm_for(setting.scenario)
        self.reductions = reductions
        self.space = StateSpace(reductions.id_order, algorithm is None and scope.takes_on_trust)
        self.labelings = labelings
        self.visited = 0
        self.seen: set[str] = set()
        """The names of the scope's sightings that some run has shown."""
        self.ended: States = {}
        self.unended_at: int | None = None
        """The last round allowed, if some run had not ended by then."""
        self.log: list[Played] | None = None
        """Set it to a list to keep every round played."""
        self.current: tuple[int, Frontier] | None = None
        """The round being played, and the frontier that it began with."""
        algorithm = algorithm or built_in_algorithm(setting.scenario)
        chooser = Chooser(labelings)
        self._crashes = scope.crashes
        self._setting, self._sightings = setting, scope.sightings
        self._turns, self._most_steps = 0, scope.most_steps or FOREVER
        self._whole_runs = scope.stages is None
        self._excuses_endless = scope.plugins.algorithm is not None and (
            TERMINATION not in invariants
        )
        self._limit = round_limit(setting, algorithm)
        if scope.stages is not None:
            self._limit = setting.bounds.stages[scope.stages - 1].last
        watched = Watched(algorithm) if reductions.entry_ports else algorithm
        taker = TurnTaker(watched, scope.scenario, robots)
        self.mover = Mover(taker, self.space, chooser, reductions)
        self._judge = Judge(setting, invariants, chooser, whole_past=not reductions.merging)
        self._deadlines = deque(self._judge.deadlines)
        self.stage_ends = {number for number, _, _ in self._deadlines}
        self._known: dict[int, Frontier] = {}
        self._known_states = 0
        self._room = MAX_STATES // (1 + labelings.everything.bit_length() // _BITS_PER_STATE)

    def start_of(self, robots: Robots) -> State:
        if self.space.ranks_ids:
            robots = tuple(enumerate([node for _, node in sorted(robots)], start=1))
        return self.space.start(robots, self._crashes, self._judge.past_of(robots))

    @property
    def steps(self) -> int:
        """A measure of the work done."""
        return self.visited + self._turns

    def explore(self, starts: Iterable[Robots]) -> None:
        """Returns if every run keeps every invariant, and raises Broken otherwise."""
        self.play_out(1, self.start(starts))

    def play_out(self, number: int, frontier: Frontier) -> None:
        for _ in self.rounds(number, frontier):
            pass

    def start(self, starts: Iterable[Robots]) -> Frontier:
        first = {self.start_of(robots): self.labelings.everything for robots in starts}
        self._judge.check_states(self._judge.on_change, first, 0)
        return self._frontier(first, first, 1)

    def to_hand_over(self, frontier: Frontier) -> States:
        """The states with which other explorers can go on."""
        return frontier.thinned if self.reductions.crash_timing else frontier.reached

    def finish(self) -> None:
        """After handing over: the runs that ended here must still meet the later deadlines."""
        self._check_deadlines({}, self._limit)

    def take_over(self, number: int, states: States, judged_before: int) -> Frontier:
        """Any part of what was handed over before a round, and judged at the earlier deadlines."""
        self._deadlines = deque(due for due in self._deadlines if due[0] >= judged_before)
        return self._frontier(states, {} if self.reductions.crash_timing else states, number)

    def rounds(self, number: int, frontier: Frontier) -> Iterator[tuple[int, Frontier]]:
        """Plays to the end, or raises Broken. It stops before each round, and gives its number."""
        while frontier.reached and number <= self._limit:
            self._check_deadlines(frontier.reached, number - 1)
            yield number, frontier
            number, frontier = self._play(number, frontier)
        self._check_deadlines(frontier.reached, self._limit)
        if self._whole_runs and frontier.reached:
            self.unended_at = self._limit
            self._judge.check_states(self._judge.on_end, frontier.reached, self._limit)

    def successors(
        self, state: State, labelings: LabelingSet, moves: dict[Spot, Move], number: int
    ) -> Iterator[tuple[LabelingSet, Ranked]]:
        """Where the round's moves take a state whose crashes are over."""
        spots, allowed, past = state
        branches: list[tuple[LabelingSet, tuple[Spot, ...]]] = [(labelings, ())]
        staying: tuple[Spot, ...] = ()
        for spot in spots:
            move = moves[spot]
            if move.still:
                staying += (spot,)
                continue
            branches = [
                (part, pieces + (move.landings.get(way) or self.mover.landing(move, way)))
                for case, pieces in branches
                for part, way in move.ways.split(case)
            ]
        if len(staying) == len(spots) and all(moves[s].rests or not s.active for s in spots):
            staying = tuple([self.space.halted(spot) if spot.active else spot for spot in spots])
        if past is not None and not self._judge.reads_past_in(number):
            past = None
        for case, pieces in branches:
            yield case, self.space.assemble(pieces + staying, allowed, past)

    def _play(self, number: int, frontier: Frontier) -> tuple[int, Frontier]:
        """Returns the next round in which anything can happen, and the frontier before it."""
        judge, mover, reductions = self._judge, self.mover, self.reductions
        self.current = number, frontier
        doubtful = frontier.fragile if reductions.crash_timing else []
        turns = mover.begin(number, frontier.spots, doubtful)
        self._turns += mover.asked
        if self.steps > self._most_steps:
            raise TooManyStates(f"the search needs more than {self._most_steps:,} steps")
        judge.check_turns(turns, frontier.thinned)
        for sighting in self._sightings:
            if sighting.name not in self.seen and any(
                sighting.shows_in(self._setting, turn) for turn in turns.values()
            ):
                self.seen.add(sighting.name)
        moves = {spot: mover.move(spot) for spot in frontier.spots}
        if not reductions.idle_rounds:
            mover.hold_to_promises(moves)
        felt = frozenset(filter(mover.feels_crashes, doubtful))

        key = (judge.reads_past_in(number), felt, *moves.values())
        is_new = key not in frontier.sequels
        if is_new:
            frontier.sequels[key] = self._advance(number, frontier, moves, felt)
        after, ended = frontier.sequels[key]
        if self.log is not None:
            self.log.append(Played(number, frontier, moves, ended))
        if is_new or not reductions.crash_timing:
            self._check_changes(number, frontier, moves, after.reached | ended)
            judge.check_states(judge.on_end, ended, number)
            self._merge(self.ended, ended.items())

        if reductions.idle_rounds and not felt and all(move.still for move in moves.values()):
            return max(number + 1, mover.alarm), after
        if self._excuses_endless and number >= _PATIENCE and self._waits_out_the_limit(moves):
            return max(number + 1, min(2 * number, self._limit)), after
        return number + 1, after

    def _waits_out_the_limit(self, moves: dict[Spot, Move]) -> bool:
        """Then these runs break a promise or never end, so skipping rounds can prove nothing."""
        return all(move.still for move in moves.values()) and self.mover.alarm > self._limit

    def _advance(
        self, number: int, frontier: Frontier, moves: dict[Spot, Move], felt: frozenset[Spot]
    ) -> tuple[Frontier, States]:
        join, always = self.labelings.join, not self.reductions.crash_timing
        reached: States = {}
        exposed: States = {}
        for state, labelings in frontier.thinned.items():
            # A crash that this round would not have felt has been tried, one round earlier.
            matters = state[1] and (always or not felt.isdisjoint(state[0]))
            for case, (after, _) in self.successors(state, labelings, moves, number):
                before = reached.get(after)
                reached[after] = case if before is None else join(before, case)
                if matters:
                    exposed[after] = EMPTY
            self._refuse_too_many(reached)
        self.visited += len(frontier.thinned)
        over = [state for state in reached if not any(spot.active for spot in state[0])]
        ended = {state: reached.pop(state) for state in over}
        exposed = {state: reached[state] for state in exposed if state in reached}
        return self._frontier(reached, exposed, number + 1), ended

    def _frontier(self, reached: States, exposed: States, number: int) -> Frontier:
        """One object for equal frontiers, so that a repeated epoch finds its sequels ready."""
        digest = hash((frozenset(reached.items()), frozenset(exposed)))
        known = self._known.get(digest)
        if known is not None and (known.reached, known.exposed) == (reached, exposed):
            return known
        thinned = self._crash(exposed, dict(reached), number) if exposed else reached
        spots = _distinct([state[0] for state in thinned])
        fragile = _distinct([state[0] for state in thinned if state[1]])
        frontier = Frontier(reached, exposed, thinned, spots, fragile)
        if self._known_states > self._room // 3:
            self._known, self._known_states = {}, 0
        if self.reductions.merging:
            self._known[digest] = frontier
            self._known_states += len(thinned)
        return frontier

    def _crash(self, exposed: States, into: States, number: int) -> States:
        """Add all that one or more crashes make of the exposed states."""
        join = self.labelings.join
        waiting: defaultdict[int, States] = defaultdict(dict)
        for state, labelings in exposed.items():
            waiting[state[1]][state] = labelings
        for allowed in range(max(waiting, default=0), 0, -1):
            fewer = waiting[allowed - 1]
            for state, labelings in waiting.pop(allowed, {}).items():
                for _, (after, _) in self.space.crashes(state, number):
                    before = into.get(after, EMPTY)
                    if (both := join(before, labelings)) != before:
                        into[after] = fewer[after] = both
                self._refuse_too_many(into)
        return into

    def _check_deadlines(self, reached: States, through: int) -> None:
        while self._deadlines and self._deadlines[0][0] <= through:
            number, name, check = self._deadlines.popleft()
            for states in (reached, self.ended):
                self._judge.check_states([(name, check)], states, number)

    def _check_changes(
        self, number: int, frontier: Frontier, moves: dict[Spot, Move], after: States
    ) -> None:
        """As in a single run, these checks count only where the round changed something."""
        judge = self._judge
        with suppress(Broken):
            return judge.check_states(judge.on_change, after, number)
        for crashed in (False, True):
            before = self._crash(frontier.reached, {}, number) if crashed else frontier.reached
            for state, labelings in before.items():
                for case, (new, _) in self.successors(state, labelings, moves, number):
                    try:
                        if crashed or new[0] != state[0]:
                            judge.check_states(judge.on_change, {new: case}, number)
                    except Broken as found:
                        raise Broken(found.name, state, found.labelings, True, crashed) from None

    def _merge(self, states: States, more: Iterable[tuple[State, LabelingSet]]) -> None:
        for state, labelings in more:
            states[state] = self.labelings.join(states.get(state, EMPTY), labelings)

    def _refuse_too_many(self, states: States) -> None:
        if len(states) > self._room:
            raise TooManyStates(f"one round has more than {self._room:,} different states")


def _distinct(groups: Iterable[Iterable[Spot]]) -> list[Spot]:
    return list(dict.fromkeys(chain.from_iterable(groups)))
