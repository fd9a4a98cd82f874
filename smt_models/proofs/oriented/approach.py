"""Every live robot is sound until the gathering ends: one step for each role, and an induction."""

from functools import cache

from reference.oriented.algorithm import Centred, Settler, Spiller
from reference.oriented.approach import (
    Cornered,
    Crosser,
    Groper,
    Homer,
    Keeper,
    Scout,
    Skirter,
    Strayer,
    Surveyor,
)
from smt_models.proofs.motion import MOVE
from smt_models.proofs.oriented.compass import CORNER_PORTS, HAS_SENSE, NODE_NOW, PARITY, TURNS
from smt_models.proofs.oriented.roles import (
    GATHERED,
    SIDES,
    SOUND,
    WIDE,
    goal_x,
    goal_y,
    hops_left,
    my,
    name_of,
    on_its_way,
    way_of,
)
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import boxed, make, moved
from smt_models.tactics.steps import Role, Steps, plays
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import (
    LONG,
    PORTS,
    SHORT,
    START,
    acts,
    degree_at,
    entry,
    faults,
    halted,
    live,
    memory,
    note,
    r,
    t,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.values import NONE, part


def lawful(robot: Operand, time: Operand) -> Term:
    """In round `time + 1` the robot breaks no rule and claims no inference."""
    return every(~faults(robot, time), note(robot, time) == NONE)


@cache
def settler_walks(steps: Steps) -> Fact:
    """For r and t: a settler comes a hop nearer to its goal, or is there and stops."""
    centre_of, turn = my(Settler, "centre_of"), my(Settler, "turn")
    nearer = every(
        on_its_way(r, t + 1),
        plays(r, t + 1, Settler),
        ~halted(r, t + 1),
        entry(r, t + 1) != 0,
        goal_x(r, t + 1) == goal_x(r, t),
        goal_y(r, t + 1) == goal_y(r, t),
        hops_left(r, t + 1) == hops_left(r, t) - 1,
        part(memory(r, t + 1), Settler, "centre_of") == centre_of,
    )
    stops = every(
        x(r, t + 1) == goal_x(r, t),
        y(r, t + 1) == goal_y(r, t),
        entry(r, t + 1) != 0,
        halted(r, t + 1) == (centre_of == NONE),
        memory(r, t + 1) == choice(centre_of == NONE, NONE, boxed(make(Centred, SIDES))),
    )
    walks = every(on_its_way(r, t), some(centre_of == NONE, centre_of == boxed(SIDES)))
    outcome = every(hops_left(r, t) >= 0, choice(hops_left(r, t) > 0, nearer, stops))
    return lemma(
        "a settler walks to its goal",
        (r, t),
        implies(every(WIDE, acts(r, t), walks), lawful(r, t), outcome),
        [steps(r, t, Settler), MOVE(r, t), way_of(r, t), way_of(r, t + 1)],
        [TURNS(r, t, turn), TURNS(r, t, choice(degree_at(r, t) == 4, 2, 0 - turn))],
    )


def applicants(steps: Steps) -> Series:
    """On the node of r, in round t + 1."""
    return steps.asked(r, t, "rank", "applies")


def keepers(steps: Steps) -> Series:
    return steps.asked(r, t, "count", "is_keeper")


def turning(role: type) -> Using:
    """Where r goes by the turn that it remembers, or from a corner."""
    return [TURNS(r, t, my(role, "turn")), CORNER_PORTS]


def _role_steps(steps: Steps) -> list[Fact]:
    leader, odd = keepers(steps).first, PARITY(SHORT, LONG)
    # What each role can become, and what shows it.
    table: dict[Role, tuple[list[Role], Using]] = {
        None: ([Crosser, Groper, Scout], PORTS(*NODE_NOW, 1)),
        Crosser: ([Crosser, Skirter], [TURNS(r, t, k) for k in (1, -1, 2)]),
        Groper: ([Groper, Strayer, Scout], turning(Groper)),
        Strayer: ([Skirter], TURNS(r, t, 0 - my(Strayer, "turn"))),
        Skirter: ([Skirter, Surveyor, Cornered, Keeper], turning(Skirter)),
        Scout: ([Scout, Homer], TURNS(r, t, 1)),
        Homer: ([Surveyor, Cornered], CORNER_PORTS),
        Surveyor: ([Surveyor, Cornered, Keeper], [TURNS(r, t, 1), CORNER_PORTS]),
        Cornered: ([Cornered, Settler, Spiller, Keeper], [CORNER_PORTS, odd, way_of(r, t + 1)]),
        Settler: ([Settler, Centred], settler_walks(steps)(r, t)),
        Centred: ([Centred, Crosser], odd),
        Spiller: ([Spiller, Keeper], turning(Spiller)),
        Keeper: ([Keeper], SOUND.opened(leader, t, Keeper)),
    }
    first = applicants(steps).first
    others = every(
        implies(keepers(steps).anyone, SOUND.holds(leader, t, Keeper)),
        implies(applicants(steps).anyone, entry(first, t) != 0),
    )
    return [
        lemma(
            f"a {name_of(role)} stays sound",
            (r, t),
            implies(
                every(WIDE, acts(r, t), t < GATHERED, SOUND.holds(r, t, role), others),
                lawful(r, t),
                SOUND.holds(r, t + 1, *becomes),
            ),
            [SOUND.opened(r, t, role), SOUND.opened(r, t + 1, *becomes), using],
            [] if role is Settler else [steps(r, t, role), MOVE(r, t), HAS_SENSE()],
        )
        for role, (becomes, using) in table.items()
    ]


@cache
def _soundness(steps: Steps) -> Fact:
    """For r and t: a live robot is sound, and its last round was lawful."""
    asked = [moved(group(steps), {t: t - 1}).first for group in (keepers, applicants)]
    goal = implies(
        every(WIDE, live(r, t), t >= 0, t <= GATHERED),
        SOUND.holds(r, t),
        implies(t > 0, lawful(r, t - 1)),
    )
    return lemma(
        "robots stay sound",
        (r, t),
        goal,
        [step(r, t - 1) for step in _role_steps(steps)],
        [SOUND.sorts(robot, t - 1) for robot in (r, *asked)],
        [START(r), SOUND.opened(r, t, None)],
        measure=t,
        smaller=[(robot, t - 1) for robot in (r, *asked)],
    )


def sound(steps: Steps, robot: Operand, time: Operand, *roles: Role) -> Using:
    """The robot is sound, and this is what it means if it plays one of these roles."""
    opened = SOUND.opened(robot, time, *roles) if roles else []
    return [_soundness(steps)(robot, time), SOUND.sorts(robot, time), opened]
