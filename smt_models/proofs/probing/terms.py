"""How the proofs speak of a probe, and the little that they need of the rule."""

from reference.parts import team
from reference.parts.probe import Probe, advance, first_port, straight_port
from reference.parts.team import Anchor, Explorer
from smt_models.tactics.lemmas import Invariant
from smt_models.tactics.rewriting import boxed, make, moved
from smt_models.tactics.steps import Asking, plays
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import define
from smt_models.trusted.run import (
    acts,
    degree_at,
    entry,
    faults,
    halted,
    is_port,
    leaves_by,
    memory,
    note,
    r,
    t,
    together,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.values import EMPTY, NONE, part


def in_probe(robot: Operand, time: Operand) -> Term:
    return some(plays(robot, time, Explorer), plays(robot, time, Anchor))


def team_of(robot: Operand, time: Operand, field: str | None = None) -> Term:
    held = memory(robot, time)
    both = (part(held, role, f"team.{field}" if field else "team") for role in (Explorer, Anchor))
    return choice(plays(robot, time, Explorer), *both)


def probe_of(robot: Operand, time: Operand, field: str | None = None) -> Term:
    return part(memory(robot, time), Explorer, f"probe.{field}" if field else "probe")


def started(robot: Operand, time: Operand) -> Term:
    return team_of(robot, time, "started")


def home_of(robot: Operand, time: Operand) -> tuple[Term, Term]:
    """Where the probe began."""
    label, before = team_of(robot, time, "label"), started(robot, time) - 1
    return x(label, before), y(label, before)


def is_on(robot: Operand, time: Operand, node: tuple[Term, Term]) -> Term:
    return every(x(robot, time) == node[0], y(robot, time) == node[1])


def is_over(robot: Operand, time: Operand) -> Term:
    return every(~probe_of(robot, time, "outward"), probe_of(robot, time, "path") == EMPTY)


def is_member(other: Operand, time: Operand, its_team: Term) -> Term:
    return every(in_probe(other, time), team_of(other, time) == its_team)


def begins(robot: Operand, time: Operand) -> Term:
    """The robot begins a probe in round `time + 1`."""
    return every(acts(robot, time), in_probe(robot, time + 1), started(robot, time + 1) == time + 1)


def first_exit(back: Term) -> Term:
    return Asking(r, t).term(first_port, back)


# The code's own terms, for an explorer and for an anchor.
_asking = Asking(r, t)
_explorer, _anchored = part(memory(r, t), Explorer), part(memory(r, t), Anchor, "team")
_MARKERS = _asking.those(_asking.call(team.anchors_of, part(_explorer, "team")))
_RETURNED = _asking.those(_asking.call(team.returned, _asking.here, _anchored, False))
_closures = choice(
    plays(r, t, Explorer),
    _asking.term(team.found_by, _asking.me, _asking.here),
    _asking.term(team.reported, _asking.here, _anchored, False),
)
marked, MARKED = define(
    "marked", (r, t), _asking.term(team.is_marked, _asking.here, part(_explorer, "team"))
)
"""An explorer sees its marker."""
ends, ENDS = define(
    "ends",
    (r, t),
    choice(
        plays(r, t, Explorer),
        is_over(r, t),
        ~_asking.term(team.keeps_marking, _asking.here, _anchored, False),
    ),
)
"""The probe ends in round t + 1."""
ahead, AHEAD = define(
    "ahead", (r, t), _asking.term(straight_port, part(team_of(r, t, "back"), int), _closures)
)
"""What a probe on an interior node gives when it ends: a port, or None."""


def markers(explorer: Operand, time: Operand) -> Series:
    return moved(_MARKERS, {r: explorer, t: time})


def returned(anchor: Operand, time: Operand) -> Series:
    return moved(_RETURNED, {r: anchor, t: time})


_closes = every(_asking.term(Probe.ends_a_walk.fget, probe_of(r, t)), marked(r, t))  # type: ignore[attr-defined]
_next, _exit = _asking.call(advance, probe_of(r, t), degree_at(r, t), entry(r, t), _closes)
_port = part(_exit, int)
_goes_on = every(acts(r, t), in_probe(r, t), ~ends(r, t))
_label = team_of(r, t + 1, "label")
_quietly = every(~halted(r, t + 1), note(r, t) == NONE)

OBEYS = Invariant(
    "the rule probes as parts.team does",
    (),
    {
        "explorers search": (
            (r, t),
            implies(
                every(_goes_on, plays(r, t, Explorer), entry(r, t) != 0),
                _quietly,
                memory(r, t + 1)
                == boxed(make(Explorer, team_of(r, t), make(Probe, *_next.fields.values()))),
                leaves_by(r, t) == _port,
                implies(is_port(x(r, t), y(r, t), _port), ~faults(r, t)),
            ),
        ),
        "anchors wait": (
            (r, t),
            implies(
                every(_goes_on, plays(r, t, Anchor)),
                _quietly,
                memory(r, t + 1) == memory(r, t),
                leaves_by(r, t) == 0,
                ~faults(r, t),
            ),
        ),
        "probes begin at home": (
            (r, t),
            implies(
                every(acts(r, t), in_probe(r, t + 1), ~_goes_on),
                _quietly,
                started(r, t + 1) == t + 1,
                together(_label, r, t),
                choice(
                    plays(r, t + 1, Anchor),
                    leaves_by(r, t) == 0,
                    every(
                        probe_of(r, t + 1) == make(Probe, EMPTY, True, EMPTY),
                        leaves_by(r, t) == first_exit(team_of(r, t + 1, "back")),
                    ),
                ),
            ),
        ),
        "the settled stay and forget": (
            (r, t),
            implies(
                every(t >= 0, halted(r, t + 1)),
                plays(r, t + 1, None),
                is_on(r, t + 1, (x(r, t), y(r, t))),
            ),
        ),
    },
)
