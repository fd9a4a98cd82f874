"""What is claimed of each repaired algorithm, for all robots r, q, p and all integers t, s.

A statement has the name of the invariant that `gridproof run` checks in its place.
"""

from functools import cache

from reference.grid import Sides
from reference.memory import TAG_BITS
from reference.parts.informed import Informed
from reference.parts.team import Anchor, Explorer, Inference
from reference.parts.walker import Walker
from reference.unoriented.dispersal import Filling
from reference.variants import ORIENTED, REPAIRED, SURVEYORS, TWO_WAVES, UNORIENTED_FAULTY
from smt_models.trusted import two_waves
from smt_models.trusted.bits import ID_BITS, value_bits
from smt_models.trusted.counting import times
from smt_models.trusted.run import (
    HEIGHT,
    KNOWS_SIZE,
    LOG,
    LONG,
    NODES,
    SHORT,
    WIDTH,
    acts,
    decision,
    degree_at,
    entry,
    faults,
    halted,
    heading,
    is_port,
    leaves_by,
    live,
    memory,
    note,
    opposite,
    p,
    q,
    r,
    robots,
    s,
    t,
    together,
    x,
    y,
)
from smt_models.trusted.terms import (
    INT,
    Symbol,
    Term,
    abbreviation,
    choice,
    every,
    implies,
    some,
    subterms,
)
from smt_models.trusted.values import CLASS_OF, NONE, VALUE, box, is_a, is_constructed, part

VARIABLES = (r, q, p, t, s)

SQUARE, PERIMETER = WIDTH == HEIGHT, 2 * (WIDTH + HEIGHT) - 4
SURVEY = choice(every(KNOWS_SIZE, SQUARE), 0, WIDTH + HEIGHT)
ODD = NODES % 2 == 1
WAVE = 168 * LONG + 80 * LOG

# Unless told the size, `SURVEYORS` make a detour to measure it, and keep it beside their role.
DETOUR = choice(KNOWS_SIZE, 0, 3 * (WIDTH + HEIGHT))
_informed = every(~KNOWS_SIZE, is_a(memory(r, t), Informed))
role = abbreviation(
    "role", (r, t), choice(_informed, part(memory(r, t), Informed, "role"), memory(r, t))
)


def two_wide(algorithm: str) -> Term:
    return SHORT == 2 if algorithm in (ORIENTED, TWO_WAVES) else every(SHORT == 2, LONG > 2)


def deadlines(algorithm: str) -> tuple[Term, Term, Term]:
    """The last rounds of the way to the corners, of the gathering, and of the run."""
    if algorithm == ORIENTED:
        corners = 2 * LONG + SURVEY
        gathered = corners + choice(ODD, 2 * LONG + SURVEY, 3 * LONG)
        return (
            corners,
            gathered,
            choice(SHORT == 2, 68 * LONG, gathered + choice(ODD, 2 * LONG, LONG)),
        )
    if algorithm == TWO_WAVES:
        return two_waves.CORNERS, two_waves.BASE, choice(SHORT == 2, 62 * LONG, two_waves.FILLING)
    corners, gathered, last = (factor * LONG + DETOUR for factor in (84, 102, 357))
    if algorithm == UNORIENTED_FAULTY:
        corners = 84 * LONG + 80 * LOG + DETOUR
        gathered = corners + times(18 * LONG, 4 * LOG + 2)
        last = gathered + times(WAVE, 2 * LOG) + 15 * LONG
    ladder = 62 * LONG + choice(KNOWS_SIZE, 0, 7)
    return corners, gathered, choice(two_wide(algorithm), ladder, last)


def most_bits(algorithm: str) -> Term:
    wide = 6 * LOG + 90 + (4 * LONG if algorithm == UNORIENTED_FAULTY else 0)
    wide = 6 * LOG + 60 if algorithm == TWO_WAVES else choice(KNOWS_SIZE, wide, wide + LOG + 12)
    return (
        3 * LOG + 60 if algorithm == ORIENTED else choice(two_wide(algorithm), 3 * LOG + 60, wide)
    )


def held_bits(algorithm: str, held: Term) -> Term:
    boxes = [b for b in subterms(decision(algorithm, REPAIRED, t + 1).memory) if b.sort is VALUE]
    inside = (sort for b in boxes if is_constructed(b) for sort in b.symbol.domain)
    kinds = dict.fromkeys(CLASS_OF[sort] for sort in inside if sort in CLASS_OF)
    roles = tuple(kind for kind in kinds if kind is not Informed)
    bits = value_bits(roles, tuple(x for x in roles if x not in (Walker, Explorer, Anchor)))
    if Informed not in kinds:
        return ID_BITS + bits(held)
    sides, played = (part(held, Informed, field) for field in ("sides", "role"))
    both = TAG_BITS + value_bits((Sides,), ())(box(sides.sort).make(sides)) + bits(played)
    return ID_BITS + choice(every(~KNOWS_SIZE, is_a(held, Informed)), both, bits(held))


def is_active(robot: Term, time: Term) -> Term:
    return every(live(robot, time), ~halted(robot, time))


def is_filling(held: Term) -> Term:
    return every(is_a(held, Walker), is_a(part(held, Walker, "errand"), Filling))


def probes_as(kind: type, held: Term, team: Term) -> Term:
    return every(is_a(held, kind), part(held, kind, "team") == team)


@cache
def statements(algorithm: str) -> dict[str, Term]:
    now, later = decision(algorithm, REPAIRED, t + 1), decision(algorithm, REPAIRED, s)
    idle = [every(d.port == 0, ~d.halts, d.memory == memory(r, t), ~d.faults) for d in (now, later)]
    settled = [every(live(robot, t + 1), halted(robot, t + 1)) for robot in (r, q)]
    own = {ORIENTED: _oriented, TWO_WAVES: two_waves.lemmas}.get(algorithm)
    stages = own() if own else _unoriented(algorithm)
    return {
        "legal-moves": implies(acts(r, t), ~faults(r, t)),
        "until": implies(every(acts(r, t), idle[0], t + 1 < s, s < now.until), idle[1]),
        "dispersion": implies(every(t >= 0, *settled, together(r, q, t + 1)), r == q),
        "round-bound": implies(every(live(r, t), t >= deadlines(algorithm)[2]), halted(r, t)),
        "memory-bound": implies(
            acts(r, t), held_bits(algorithm, memory(r, t + 1)) <= most_bits(algorithm)
        ),
        **_probing(algorithm, role if algorithm in SURVEYORS else memory),
        **{name: implies(~two_wide(algorithm), claim) for name, claim in stages.items()},
    }


def _probing(algorithm: str, memory: Symbol) -> dict[str, Term]:
    before, after = memory(r, t), memory(r, t + 1)
    back, port = part(note(r, t), Inference, "back"), part(note(r, t), Inference, "port")
    explores = every(acts(r, t), is_a(after, Explorer))
    started = part(after, Explorer, "team.started")
    old = part(memory(q, t), Explorer, "team")
    marker = some(
        probes_as(Anchor, memory(p, t), old), every(halted(p, t), p == part(old, "label"))
    )
    both_here = every(
        *(every(live(other, t + 1), together(other, r, t)) for other in (q, p)),
        is_a(memory(q, t), Explorer),
        marker,
    )
    was_member = some(probes_as(Explorer, before, old), probes_as(Anchor, before, old))
    team = part(after, Anchor, "team")
    anchors, explorers = (
        robots(every(live(q, t + 1), probes_as(role, memory(q, t + 1), team))).size
        for role in (Anchor, Explorer)
    )
    found = {
        "port-inference": implies(
            every(acts(r, t), is_a(note(r, t), Inference)),
            leaves_by(r, t) == port,
            is_port(x(r, t), y(r, t), back),
            heading(r, t, port) == opposite(heading(r, t, back)),
        ),
        "probe-heading": implies(acts(r, t), _keeps_heading(memory)),
        "probe-cost": implies(explores, t + 1 < started + 80),
        "probe-succeeds": implies(every(explores, started == t + 1, was_member), ~both_here),
    }
    if algorithm == TWO_WAVES:
        # Its trials infer ports too, but only on the ladder does it probe.
        found["probe-heading"] = implies(SHORT == 2, found["probe-heading"])
    if algorithm == UNORIENTED_FAULTY:
        begins = every(acts(r, t), is_a(after, Anchor), part(team, "started") == t + 1)
        found["probe-halving"] = implies(begins, anchors <= explorers + 1, explorers <= anchors + 1)
    return found


def _keeps_heading(memory: Symbol) -> Term:
    """A probe starts from the port that its team came by, and a whole team takes its answer."""
    before, after, remark = memory(r, t), memory(r, t + 1), note(r, t)
    probing, probes_next = (some(is_a(m, Explorer), is_a(m, Anchor)) for m in (before, after))
    old, new = (
        choice(is_a(m, Explorer), part(m, Explorer, "team"), part(m, Anchor, "team"))
        for m in (before, after)
    )
    came_by = choice(probing, part(old, "back"), box(INT).make(entry(r, t)))
    halves = [
        every(live(other, t + 1), together(other, r, t), probes_as(role, memory(other, t), old))
        for other, role in ((q, Explorer), (p, Anchor))
    ]
    one_goes = some(*(is_a(note(other, t), Inference) for other in (q, p)))
    return every(
        implies(
            every(probes_next, part(new, "started") == t + 1),
            some(part(new, "back") == NONE, part(new, "back") == came_by),
        ),
        implies(
            is_a(remark, Inference),
            probing,
            came_by != NONE,
            part(remark, Inference, "back") == part(came_by, int),
        ),
        implies(
            every(probing, ~probes_next, *halves),
            some(is_a(remark, Inference), every(halted(r, t + 1), one_goes)),
        ),
    )


def _oriented() -> dict[str, Term]:
    corners, gathered, _ = deadlines(ORIENTED)
    active, on_corner = is_active(r, t), degree_at(r, t) == 2
    company = robots(every(is_active(q, t), together(q, r, t))).size
    centred = every(x(r, t) == WIDTH // 2, y(r, t) == HEIGHT // 2)
    largest = times((WIDTH + 1) // 2, (HEIGHT + 1) // 2)
    return {
        "reach-corner": implies(every(active, t == corners), on_corner),
        "quadrants": implies(every(active, t == gathered, ~ODD), on_corner, company <= largest),
        "centre": implies(every(active, t == corners + LONG, ODD), centred),
        "one-corner": implies(
            every(active, is_active(q, t), t == gathered, ODD), on_corner, together(r, q, t)
        ),
    }


def _unoriented(algorithm: str) -> dict[str, Term]:
    corners, gathered, _ = deadlines(algorithm)
    active, on_corner = is_active(r, t), degree_at(r, t) == 2
    crowd = every(active, is_active(q, t), r != q, together(r, q, t))
    fillers = robots(every(live(q, t + 1), is_filling(role(q, t + 1)))).size
    found = {
        "boundary-walk": implies(
            every(live(r, t), degree_at(r, 0) == 3, t == 3 * LONG + DETOUR), on_corner
        ),
        "reach-corner": implies(every(active, t == corners), on_corner),
        "singletons": implies(every(live(r, t), halted(r, t), t == corners), degree_at(r, t) == 4),
        "one-corner": implies(
            t == gathered,
            implies(active, on_corner),
            implies(every(crowd, is_active(p, t)), together(p, r, t)),
        ),
        "boundary-fits": implies(t >= 0, fillers < PERIMETER),
    }
    if algorithm == UNORIENTED_FAULTY:
        ends = every(
            s >= 1, s <= 2 * LOG, t == gathered + choice(SQUARE, 0, 3 * LONG) + times(WAVE, s)
        )
        found["wave-returns"] = implies(
            every(active, ends), some(on_corner, is_filling(role(r, t)))
        )
    return found
