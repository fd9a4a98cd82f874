"""The probe round by round: an inductive invariant of `follow_probes`.

The ghost state is the explorer's current walk from home. Walks are tried in the order of their
ports, so the walk tells which unit squares have been closed and how many rounds can have passed.
"""

from collections.abc import Iterator

import z3
from attrs import evolve

from reference.model import Ids, Order, Party, RobotId, View
from reference.parts import team as teams
from reference.parts.probe import Probe
from reference.parts.team import Anchor, Explorer, Outcome, Team
from reference.scenario import Scenario
from smt_models.lattice import Lattice, direction, point, value_in
from smt_models.probing.scenes import arriving, as_in_the_paper, surroundings
from smt_models.probing.walks import (
    STEPS,
    Flank,
    Place,
    Tree,
    Walk,
    any_headings,
    any_walk,
    closed,
    walk_along,
)
from smt_models.query import Query
from smt_models.solve import model_of
from smt_models.symbolic import all_of, always, any_of, choose, decide, number, require, term_of

LONGEST_PROBE = 80
LONGEST_EARLY_PROBE = 76
LONGEST_NARROW_PROBE = 30


def _ids(*robots: int) -> Ids:
    return tuple(map(RobotId, robots))


LABEL, EXPLORERS = RobotId(1), _ids(4, 5)


def anchors(team: Team) -> list[Party]:
    """Two parties of one marker. The robot whose ID is the label has crashed."""
    return [Party(_ids(2), Anchor(team), 1), Party(_ids(3), Anchor(team), 2)]


def strangers(now: int) -> list[Party]:
    """A party of each kind that `follow_probes` tells apart, none of them of our team."""
    waiting, exploring = (Team(RobotId(label), 1, now - STEPS, None) for label in (6, 7))
    return [
        Party(_ids(6), Anchor(waiting), 1),
        Party(_ids(8), Explorer(exploring, Probe((1, 1, 1))), 1),
        Party(_ids(9), None, 1, halted=True),
        Party(_ids(10), "another role", 1),
    ]


class Search:
    """One probe, from any node of any grid, seen at the start of some round."""

    def __init__(self) -> None:
        self.tree = Tree.any()
        self.started, self.moves, self.found = z3.Ints("started moves closures")
        self.stop_early, self.marker_lives = z3.Bools("stop_early marker_lives")
        self.longest = z3.If(self.tree.narrow, LONGEST_NARROW_PROBE, LONGEST_PROBE)
        self.team = Team(LABEL, None, number(self.started), None)

    def invariant(
        self, place: Place, state: Probe, moves: z3.ArithRef, marker_lives: z3.BoolRef
    ) -> z3.BoolRef:
        tree, behind = self.tree, place.walk[:-1]
        if state.outward != place.outward or len(state.path) != len(behind):
            return z3.BoolVal(False)
        tried = [
            Flank(flank.port, z3.And(flank.exists, place.has_tried(square)))
            for flank, square in zip(tree.flanks, tree.squares, strict=True)
        ]
        return all_of(
            [
                tree.legal(place.walk),
                *(term_of(p) == step.entry for p, step in zip(state.path, behind, strict=True)),
                closed(state.closures, tried, marker_lives),
                len(state.closures) < 2 or z3.Not(self.stop_early),
                moves >= 1,
                moves <= z3.If(tree.narrow, place.rank(2), place.rank(3)),
            ]
        )

    def result(self, outcome: Outcome) -> z3.BoolRef:
        """What the contract promises at the end of a probe."""
        flanks = self.tree.flanks
        cut_short = all_of([self.stop_early, self.marker_lives, *(f.exists for f in flanks)])
        return all_of(
            [
                closed(outcome.closures, flanks, self.marker_lives),
                self.marker_lives == outcome.marked,
                self.moves <= self.longest,
                z3.Implies(cut_short, self.moves <= LONGEST_EARLY_PROBE),
            ]
        )

    def step(self, depth: int, outward: bool) -> Query:
        """Crashes, then one call of `follow_probes`, keep the invariant or end the probe."""
        tree, walk, marker_lived = self.tree, any_walk("walk", depth), z3.Bool("marker_lived")
        place, here = Place(walk, outward), walk if outward else walk[:-1]
        path = tuple(number(z3.Int(f"path_{level}")) for level in range(1, depth))
        closures = tuple(map(number, z3.Ints("closure_1 closure_2")))
        states = [Probe(path, outward, closures[:count]) for count in range(3)]
        before = any_of(
            z3.And(self.found == count, self.invariant(place, state, self.moves, marker_lived))
            for count, state in enumerate(states)
        )
        on_a_grid = [tree.squares_close(), *(tree.holds(walk[: k + 1]) for k in range(depth))]
        degree = here[-1].degree if here else z3.Int("home_degree")
        entry = walk[-1].entry if outward else walk[-1].port
        at_home = here[-1].at_home if here else z3.BoolVal(True)

        def kept(port: z3.ArithRef, probe: Probe) -> z3.BoolRef:
            if probe.outward:
                require(len(here) < STEPS)
                # The invariant reads nothing of the new step but its port.
                after, leads_there = Place((*here, evolve(here[-1], port=port)), True), True
            else:
                after, leads_there = Place(here, False), port == here[-1].entry
            invariant = self.invariant(after, probe, self.moves + 1, self.marker_lives)
            return all_of([leads_there, invariant, self.moves < self.longest])

        built: dict[object, z3.BoolRef] = {}

        def claim() -> z3.BoolRef:
            state = states[choose(self.found, range(3))]
            explorers = Party(EXPLORERS, Explorer(self.team, state), number(entry))
            match self._play(explorers, degree, at_home):
                case Outcome() as outcome:
                    return z3.And(at_home, self.result(outcome))
                case Order(memory=Explorer(team, probe), port=port):
                    require(team is self.team)
                    ports = [term_of(p).sexpr() for p in (port, *probe.path, *probe.closures)]
                    key = (probe.outward, len(probe.path), *ports)
                    if key not in built:
                        built[key] = kept(term_of(port), probe)
                    return built[key]
            return z3.BoolVal(False)

        known = [self.found >= 0, self.found <= 2, self.moves <= LONGEST_PROBE]
        if here and len(here) < STEPS:
            known.append(z3.Not(at_home))
        if depth > 1 or outward:
            known.append(self.moves < LONGEST_PROBE)
        return Query(
            f"{'down' if outward else 'up'}-edge-{depth}",
            (*on_a_grid, before, z3.Implies(self.marker_lives, marker_lived)),
            always(claim, known),
            (self.marker_lives, *(flank.exists for flank in tree.flanks)),
            lambda model: self._decode(model, walk),
        )

    def _play(self, explorers: Party, degree: z3.ArithRef, at_home: z3.BoolRef) -> Order | Outcome:
        """What becomes of the explorers. Their anchors must wait, or leave with them."""
        marker: list[Party] = []
        if decide(at_home) and decide(self.marker_lives):
            resident = decide(z3.Bool("marker_is_resident"))
            marker = [Party((LABEL,), None, 1, halted=True)] if resident else anchors(self.team)
        now = number(self.started + self.moves)
        company = strangers(now) if decide(z3.Bool("crowded")) else []
        view = View(now, number(degree), (*marker, explorers, *company))
        orders, outcomes = teams.follow_probes(view, decide(self.stop_early))
        waiting = [party for party in marker if not party.halted]
        members = tuple(robot for party in (*waiting, explorers) for robot in party.ids)
        own = [order for order in orders if set(order.ids) & set(members)]
        if outcomes:
            (outcome,) = outcomes
            require(not own and outcome.ids == members and outcome.team is self.team)
            return outcome
        move, *waits = own
        stays = [(party.ids, party.memory, None, False) for party in waiting]
        require([(o.ids, o.memory, o.port, o.halts) for o in waits] == stays)
        require(move.ids == EXPLORERS and not move.halts)
        return move

    def start(self) -> Query:
        """Both ways to begin a probe leave by a port other than `back` and set the invariant up."""
        degree, back = z3.Ints("home_degree back")
        place = Place(any_walk("walk", 1), True)

        def claim() -> z3.BoolRef:
            view = View(number(self.started), number(degree), ())
            came_by = None if decide(back == 0) else number(back)
            if came_by is None or decide(z3.Bool("marker_is_resident")):
                move = teams.probe_with_resident(view, EXPLORERS, LABEL, came_by, "errand")
            else:
                wait, move = teams.probe_as_team(view, (LABEL, *EXPLORERS), 2, came_by, "errand")
                require(wait == Order((LABEL,), Anchor(Team(LABEL, came_by, view.round, "errand"))))
            if not isinstance(explorer := move.memory, Explorer):
                return z3.BoolVal(False)
            require(move.ids == EXPLORERS and not move.halts)
            require(explorer.team == Team(LABEL, came_by, view.round, "errand"))
            port, first = term_of(move.port), self.tree.first
            kept = self.invariant(place, explorer.probe, z3.IntVal(1), self.marker_lives)
            taken = z3.And(port == first, place.walk[0].port == first)
            return z3.And(port == least_other_than(back), z3.Implies(taken, kept))

        premises = (degree >= 2, back >= 0, back <= degree, self.tree.squares_close())
        return Query("start", premises, always(claim))

    def _decode(self, model: z3.ModelRef, walk: Walk) -> Scenario:
        """A probe that sees the model's walk, if a grid allows it. No crash is replayed."""
        lattice, home, back = Lattice(), point("home"), direction("back")
        out = lattice.heading(home, least_other_than(lattice.port(home, back)))
        real = walk_along(lattice, home, any_headings(out, len(walk)))
        seen = [
            term == model.eval(wanted, model_completion=True)
            for step, own in zip(real, walk, strict=True)
            for term, wanted in ((step.entry, own.entry), (step.degree, own.degree))
        ]
        lattice.assume(lattice.contains(home), lattice.interior(home))
        found = model_of(*lattice.facts, *seen) or model_of(*lattice.facts)
        assert found is not None
        scenario = arriving(*surroundings(lattice, found, home, back))
        return as_in_the_paper(scenario, True) if value_in(model, self.stop_early) else scenario


def least_other_than(back: z3.ArithRef) -> z3.ArithRef:
    """The port by which a probe leaves its home."""
    return z3.If(back == 1, 2, 1)


def induction() -> Iterator[Query]:
    search = Search()
    yield search.start()
    for depth in range(1, STEPS + 1):
        for outward in (True, False):
            yield search.step(depth, outward)
