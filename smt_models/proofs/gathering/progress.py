"""Groups never part, so robots that are gathered stay so; and an intact epoch gathers them."""

from smt_models.proofs.gathering.epoch import (
    ACTED,
    END,
    EPOCH,
    IN_EPOCH,
    MIDDLE,
    NEIGHBOURS,
    NOTICES,
    informant,
)
from smt_models.proofs.gathering.leads import GATHERS, LEAST_LABEL, chief, intact
from smt_models.proofs.gathering.routes import corner, start
from smt_models.proofs.gathering.shapes import (
    BEGINS,
    HALFWAY,
    MARCHING,
    crowded,
    group,
    home,
    in_tour,
)
from smt_models.tactics.lemmas import Invariant, Using, lemma
from smt_models.tactics.sets import members, nth
from smt_models.trusted.run import acts, p, q, r, t
from smt_models.trusted.terms import Term, every, implies, some
from smt_models.trusted.theorems import is_active

_pair = every(is_active(r, t), is_active(q, t), r != q, corner(r, t) == corner(q, t))
_joined = implies(every(_pair, is_active(p, t)), corner(p, t) == corner(r, t))
GATHERED = Invariant("gathered", (t,), {"one crowd": ((r, q, p), _joined)})
"""All are on one corner, or each is alone."""

ENDS = lemma(
    "an epoch ends on the corners",
    (start, r),
    implies(
        every(IN_EPOCH, is_active(r, END)),
        every(acts(r, start), home(r) >= 0, home(r) <= 3, corner(r, END) >= 0, corner(r, END) <= 3),
    ),
    [EPOCH.use("fits", start), ACTED(r, END), MARCHING(start, r, END)],
    [HALFWAY(start, r), BEGINS(start, r)],
)
_TWO = lemma(
    "two robots are a crowd",
    (start, r, q),
    implies(
        every(IN_EPOCH, acts(r, start), acts(q, start), r != q, home(r) == home(q)),
        crowded(home(r)),
    ),
    [BEGINS(start, r), members(group(home(r)), r, q)],
)


def _march_of(robot: Term) -> Using:
    return [ACTED(robot, END), MARCHING(start, robot, END), HALFWAY(start, robot)]


KEEP_TOGETHER = lemma(
    "a group ends an epoch on one corner",
    (start, r, q),
    implies(
        every(IN_EPOCH, is_active(r, END), is_active(q, END), home(r) == home(q)),
        corner(r, END) == corner(q, END),
    ),
    [EPOCH.use("fits", start), _march_of(r), _march_of(q)],
    [_TWO(start, r, q), NOTICES(r, q, MIDDLE)],
)
_informant = informant(r, MIDDLE)
_NO_CROWD = lemma(
    "with no crowd nobody moves",
    (start, r),
    implies(every(IN_EPOCH, ~crowded(chief), is_active(r, END)), corner(r, END) == home(r)),
    [EPOCH.use("fits", start), _march_of(r), NEIGHBOURS(start, r, MIDDLE)],
    [in_tour(r, MIDDLE), in_tour(_informant, MIDDLE), LEAST_LABEL(start, corner(r, MIDDLE))],
)

(_one, _is_one), (_other, _is_other) = (nth(group(chief), rank) for rank in range(2))
_safe = every(IN_EPOCH, some(intact, GATHERED.holds(start)))
_one_crowd = lemma(
    "one crowd is left at most",
    (start, r, q, p),
    implies(_safe, GATHERED.clause("one crowd", END)),
    [[ENDS(start, robot), GATHERS(start, robot), _NO_CROWD(start, robot)] for robot in (r, q, p)],
    [_TWO(start, r, q), LEAST_LABEL(start, home(r)), KEEP_TOGETHER(start, r, p)],
    [_is_one, _is_other],
    [GATHERED.use("one crowd", start, _one, _other, robot) for robot in (r, p)],
)
SUCCEEDS = GATHERED.established(
    "an epoch ends gathered if it is intact or began so",
    (start,),
    _safe,
    (END,),
    {"one crowd": _one_crowd},
)
