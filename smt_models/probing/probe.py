"""The contract of the probe: the search, the grid that it runs on, and the marker that waits."""

from collections.abc import Iterator

import z3

from reference.model import Algorithm, Party, View
from reference.parts import team as teams
from reference.parts.ladder import Ladder
from reference.parts.probe import Probe
from reference.parts.team import Anchor, Explorer, Outcome, Team
from smt_models.lattice import Lattice, direction, point
from smt_models.probing.cost import LONGEST_ATTAINED
from smt_models.probing.links import GRID
from smt_models.probing.search import EXPLORERS, LABEL, LONGEST_PROBE, anchors, induction, strangers
from smt_models.probing.stages import all_stages
from smt_models.probing.walks import STEPS, Tree, any_headings, walk_along
from smt_models.query import Contract, Query
from smt_models.symbolic import all_of, always, decide, number, require, term_of


def _grid_is_a_tree(steps: int) -> Query:
    """The induction's premises, on a real grid. With no steps, those about the two squares."""
    lattice, home, out = Lattice(least_side=2), point("home"), direction("out")
    lattice.assume(lattice.contains(home), lattice.leads(home, out))
    tree = Tree.on(lattice, home, out)
    if steps == 0:
        return Query("squares-close", tuple(lattice.facts), tree.squares_close())
    walk = walk_along(lattice, home, any_headings(out, steps))
    return Query(f"walks-of-{steps}", (*lattice.facts, tree.legal(walk)), tree.holds(walk))


def _only_the_own_marker_counts() -> Query:
    label, other = z3.Ints("label other")
    team, theirs = (Team(number(term), 1, 1, None) for term in (label, other))

    def claim() -> z3.BoolRef:
        ids = (number(other),)
        markers = [Party(ids, halted=True), Party(ids, Anchor(theirs))]
        passers_by = [Party(ids), Party(ids, Explorer(theirs, Probe()))]
        require(not any(teams.marks(party, team) for party in passers_by))
        return all_of((label == other) == teams.marks(party, team) for party in markers)

    return Query("own-marker-only", (label >= 1, other >= 1), always(claim))


def _anchors_wait() -> Query:
    """Without their explorers, anchors stay to the end of the slot, and then know they failed."""
    started, waited = z3.Ints("started waited")
    team, now = Team(LABEL, 1, number(started), None), number(started + waited)

    def claim() -> z3.BoolRef:
        own = anchors(team)[0]
        company = strangers(now) if decide(z3.Bool("crowded")) else []
        view = View(now, number(z3.Int("home_degree")), (own, *company))
        orders, outcomes = teams.follow_probes(view, decide(z3.Bool("stop_early")))
        waits = [order for order in orders if order.ids == own.ids]
        if outcomes:
            require(not waits and outcomes == [Outcome(own.ids, team, (), True)])
            return waited == LONGEST_PROBE
        (wait,) = waits
        require((wait.memory, wait.port, wait.halts) == (own.memory, None, False))
        return z3.And(waited < LONGEST_PROBE, term_of(wait.until) <= started + LONGEST_PROBE)

    return Query("anchors-wait", (waited >= 1, waited <= LONGEST_PROBE), always(claim))


def _algorithms_follow_probes() -> Query:
    """In mid-probe, an algorithm's orders are those of `follow_probes`."""
    started, degree, entry, behind = z3.Ints("started degree entry behind")
    team = Team(LABEL, 1, number(started), None)
    explorers = Party(EXPLORERS, Explorer(team, Probe((number(behind),))), number(entry))
    view = View(number(started + 2), number(degree), (*anchors(team), explorers))
    algorithms: list[Algorithm] = [stages.code for stages in all_stages()]
    algorithms += [Ladder(finds_the_rail) for finds_the_rail in (True, False)]

    def claim() -> z3.BoolRef:
        orders, _ = teams.follow_probes(view)
        return all_of(algorithm.step(view) == orders for algorithm in algorithms)

    return Query("algorithms-follow-probes", (degree >= 2, degree <= 4), always(claim))


def _ports_are_directions() -> Query:
    """So every walk by ports is a walk by headings, and an entry port leads back."""
    lattice, node, port, way = (
        Lattice(least_side=2),
        point("node"),
        z3.Int("port"),
        direction("way"),
    )
    heading = lattice.heading(node, port)
    named = z3.And(lattice.leads(node, heading), lattice.port(node, heading) == port)
    found = lattice.heading(node, lattice.port(node, way)) == way
    goal = z3.And(named, z3.Implies(lattice.leads(node, way), found))
    premises = (*lattice.facts, lattice.contains(node), lattice.has_port(node, port))
    return Query("ports-are-directions", premises, goal)


def _queries() -> Iterator[Query]:
    yield _only_the_own_marker_counts()
    yield _anchors_wait()
    yield from induction()
    yield _algorithms_follow_probes()
    yield _ports_are_directions()
    yield from map(_grid_is_a_tree, range(STEPS + 1))


PROBE = Contract(
    "probe",
    "A probe ends within 80 rounds (30 on a grid two wide) with its surviving robots together at"
    " home. Its closures are ports at 90° to the port it left by, and all of them if an explorer"
    " and the marker survive. Such a probe from the interior takes at most 76 rounds if it stops"
    " at its second closure.",
    "every grid and labeling, any company, any crashes, both readings",
    (),
    ("port-inference", "probe-succeeds"),
    _queries,
    (GRID, *LONGEST_ATTAINED),
    argued=("no two teams share a label",),
    small=("four strangers for any company",),
)
