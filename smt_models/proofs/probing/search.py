"""An explorer stays on the tree of walks, and is home within 80 rounds, or 30 if two wide.

Its place in the tree is the directions of the walk that it is on. The last edge that it crossed,
outward or back, is the walk's edge number `level`. `OBEYS` is all that this needs of the rule.
"""

from collections.abc import Callable

from reference.parts.probe import DEPTH, Probe, advance, first_port
from reference.parts.team import Anchor, Explorer, is_marked, keeps_marking
from smt_models.proofs.motion import MOVE, port_of
from smt_models.tactics.instances import Definition, after, before, invariant
from smt_models.tactics.lemmas import Using
from smt_models.tactics.recipes import recurse
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, given, in_case, shows
from smt_models.tactics.states import State, beside, me
from smt_models.tactics.steps import code
from smt_models.trusted import run
from smt_models.trusted.run import SHORT, START, WAYS, k, leads, opposite, port_towards, r, t
from smt_models.trusted.terms import Term, choice, every, implies, some, total
from smt_models.trusted.values import EMPTY, NONE, PUSH, part, tail

_probe, _own = me.part(Explorer, "probe"), me.part(Explorer, "team")
_anchored = me.part(Anchor, "team")
PATH, OUTWARD, FOUND = (part(_probe, field) for field in ("path", "outward", "closures"))
IS_OVER = every(~OUTWARD, PATH == EMPTY)
FIRST_EXIT = code.term(first_port, me.team("back"))
BEGINS = every(me.acts, me.next.in_probe, me.next.started == t + 1)
"""Robot r begins a probe in round t + 1."""

marked = Definition("marked", (r, t), code.term(is_marked, code.here, _own))
"""An explorer sees its marker."""
_marking = code.term(keeps_marking, code.here, _anchored, False)
ends = Definition("ends", (r, t), choice(me.explores, IS_OVER, ~_marking))
"""The probe ends in round t + 1."""
CONTINUES = every(me.acts, me.in_probe, ~ends(me))

_closes = every(code.term(vars(Probe)["ends_a_walk"].fget, _probe), marked(me))
_next, _exit = code.call(advance, _probe, me.degree, me.entry, _closes)
_advances = every(
    me.next.memory == boxed(make(Explorer, me.team(), make(Probe, *_next.fields.values()))),
    every(me.port == part(_exit, int), implies(me.has_port(me.port), ~me.faults)),
)
_quietly = every(~me.next.halted, me.note == NONE)
_stays = every(me.next.memory == me.memory, me.port == 0, ~me.faults)
_new = me.next.part(Explorer, "probe") == make(Probe, EMPTY, True, EMPTY)
_sets_out = choice(me.next.explores, every(_new, me.port == put(FIRST_EXIT, t=t + 1)), me.port == 0)
_at_home = every(me.next.started == t + 1, me.is_on(State(me.next.label, t).node), _sets_out)
_joins, _rests = every(me.acts, me.next.in_probe, ~CONTINUES), me.next.is_on(me.node)
_duties = {
    "explorers search": implies(every(CONTINUES, me.explores, me.entry != 0), _quietly, _advances),
    "anchors wait": implies(every(CONTINUES, me.plays(Anchor)), _quietly, _stays),
    "probes begin at home": implies(_joins, _quietly, _at_home),
    "the settled stay": implies(every(t >= 0, me.next.halted), me.next.plays(None), _rests),
}
OBEYS = invariant("the rule probes as parts.team does", (), _duties)
SEARCHES, AT_HOME = OBEYS["explorers search"], OBEYS["probes begin at home"]
LEVELS = range(1, DEPTH + 1)


def is_at_level(level: int, path: Term = PATH) -> Term:
    if level == 1:
        return path == EMPTY
    return every(PUSH.made(path), is_at_level(level - 1, tail(path)))


def _latest(again: Callable[..., Term]) -> Term:
    descends = some(*(every(k == level, is_at_level(level)) for level in LEVELS))
    return choice(every(OUTWARD, descends), me.last.heading(me.last.port), again(r, t - 1, k))


# By level: the direction that the explorer last went out by, where it led, and the edge's ports.
_way, _WAY = recurse("way", (r, t, k), t, _latest)
WAY, STOP = {level: _way(r, t, level) for level in LEVELS}, {0: me.home}
for _level in LEVELS:
    STOP[_level] = beside(STOP[_level - 1], WAY[_level])
DOWN = {level: port_towards(*STOP[level - 1], WAY[level]) for level in LEVELS}
_UP = {level: port_towards(*STOP[level], opposite(WAY[level])) for level in LEVELS}
_moves = t - me.started + 1


def edges(deepest: int) -> Using:
    levels = LEVELS[:deepest]
    return [[WAYS(*STOP[i - 1], WAY[i]), WAYS(*STOP[i], opposite(WAY[i]))] for i in levels]


def _most_moves(level: int, branches: int) -> Term:
    def cost(i: int) -> int:
        return 2 if i == DEPTH else 2 + branches * cost(i + 1)

    elder = (cost(i) * (DOWN[i] - choice(_UP[i - 1] < DOWN[i], 2, 1)) for i in LEVELS[1:level])
    return total(elder) + level + choice(OUTWARD, 0, cost(level) - 1)


def _on_tree(level: int) -> Term:
    path = EMPTY
    for upper in range(1, level):
        path = PUSH.make(_UP[upper], path)
    return every(
        path == PATH,
        *(leads(*STOP[i - 1], WAY[i]) for i in LEVELS[:level]),
        *(WAY[i] != opposite(WAY[i - 1]) for i in LEVELS[1:level]),
        implies(OUTWARD, me.is_on(STOP[level]), me.entry == _UP[level]),
        implies(~OUTWARD, me.is_on(STOP[level - 1]), me.entry == DOWN[level]),
        _moves <= _most_moves(level, 3),
        implies(SHORT == 2, _moves <= _most_moves(level, 2)),
    )


ROOTED = every(run.on_grid(*me.home), WAY[1] == run.direction(*me.home, FIRST_EXIT))
_placed = (implies(is_at_level(level), _on_tree(level)) for level in LEVELS)
searching = Definition("searching", (r, t), ROOTED, some(*map(is_at_level, LEVELS)), *_placed)
_one_edge = MOVE, [_WAY(r, t + 1, i) for i in LEVELS], port_of(me.port), after(port_of(me.entry))


def follow_explorer(using: Callable[[int], Using]) -> None:
    """Splits a lemma about an explorer's next move by its level and its sense."""
    given(OBEYS.holds(), CONTINUES, me.explores, searching(me))
    by(searching)
    for level in LEVELS:
        for name, going in (("outward", OUTWARD), ("back", ~OUTWARD)):
            move = SEARCHES, ends, _one_edge, edges(level), using(level)
            in_case(f"level {level}, {name}", every(is_at_level(level), going), move)


with Lemma("an explorer stays on its tree") as _MOVES_ON:
    shows(searching(me.next), ~me.faults, me.entry != 0)
    follow_explorer(lambda _: after(searching))

with Lemma("an explorer sets out on its tree") as _SETS_OUT:
    given(OBEYS.holds(), me.acts, me.next.explores, ~CONTINUES)
    shows(searching(me.next))
    by(AT_HOME, after(searching), _one_edge)

with Lemma("a search is over in time, and at home") as _IN_TIME:
    given(me.explores, searching(me))
    shows(_moves + choice(IS_OVER, 0, 1) <= choice(SHORT == 2, 30, 80))
    shows(implies(IS_OVER, me.is_on(me.home)))
    by(searching, edges(DEPTH))

_keeps_team = every(me.next.is_in(me.team()), me.next.explores == me.explores)
with Lemma("a probe is as it began", induction=t) as _HISTORY:
    given(OBEYS.holds(), t >= 0, me.live, me.in_probe)
    shows(~me.halted, me.started >= 1, me.started <= t, put(BEGINS, t=me.started - 1))
    shows(me.at(me.started - 1).is_on(me.home), me.at(me.started).team() == me.team())
    shows(me.at(me.started).explores == me.explores)
    shows(choice(me.explores, searching(me), every(me.is_on(me.home), _moves <= 80)))
    by(START, before(MOVE, ends, _MOVES_ON, _SETS_OUT, [OBEYS[name] for name in OBEYS.clauses]))

with Lemma("a robot in a probe began it at home, and ends it there in time") as PROBING:
    given(_HISTORY.given)
    shows(*_HISTORY.conclusions, implies(me.explores, ends(me) == IS_OVER))
    shows(_moves + choice(ends(me), 0, 1) <= choice(every(SHORT == 2, me.explores), 30, 80))
    shows(implies(ends(me), me.is_on(me.home)))
    by(_HISTORY, _IN_TIME, ends)

with Lemma("a probe that does not end keeps its team") as GOES_ON:
    given(OBEYS.holds(), CONTINUES)
    shows(_keeps_team, ~me.next.halted, me.lawful, implies(me.explores, me.entry != 0))
    by(_HISTORY, _MOVES_ON, SEARCHES, OBEYS["anchors wait"])
