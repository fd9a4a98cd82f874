"""Stage 1 keeps its invariant, and ends with every robot on a corner or settled alone."""

from functools import cache

from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.unoriented.corners import Crossing, Retracer, ToCorner, Waiting
from reference.variants import UNORIENTED
from smt_models.proofs import motion, walking
from smt_models.proofs.corners import line
from smt_models.proofs.corners.invariant import crew, invariant, is_teamed, trail_of
from smt_models.proofs.handover import Stage, at_rest
from smt_models.proofs.probing.contract import Probes
from smt_models.proofs.probing.rule import same_mates
from smt_models.proofs.probing.teams import in_code, mates
from smt_models.proofs.probing.terms import ends, in_probe, started
from smt_models.tactics import arithmetic, sets
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.steps import Role, Steps, plays
from smt_models.trusted import bits, run
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import LOG, LONG, NODES, acts, entry, p, q, r, t, x, y
from smt_models.trusted.terms import TRUE, Operand, Term, every, implies, some
from smt_models.trusted.theorems import VARIABLES, deadlines, statements, two_wide
from smt_models.trusted.values import EMPTY

EACH, PAIR = "each robot is on its way", "a crew stays together to its last robot"
_THINS = sets.at_most(
    "a crew only shrinks", (r, t, run.s), run.s <= t, p, [crew(r, t)], [crew(r, run.s)]
)
_FEW = sets.at_most(
    "a crew is some of the robots", (r, t), t >= 0, p, [crew(r, t)], [run.ALL_ROBOTS]
)
_ROUND_BITS = arithmetic.log_of_multiple(8)


class Proof:
    def __init__(self, steps: Steps) -> None:
        self.steps, self.probes, self.invariant = steps, Probes(steps), invariant(steps.algorithm)
        self.faulty, self.wide = steps.algorithm != UNORIENTED, ~two_wide(steps.algorithm)
        self.deadline = deadlines(steps.algorithm)[0]
        self.given = every(self.wide, t >= 0, t < self.deadline, self.invariant.holds(t))
        self.regroups = every(is_teamed(r, t), implies(in_probe(r, t), ends(r, t)))
        self.company = self._company()

    def known(self, robot: Operand, time: Operand = t) -> Using:
        return [self.invariant.use(EACH, time, robot), motion.MOVE(robot, time), self.line(robot)]

    def line(self, robot: Operand) -> Using:
        return [motion.PLACED(robot, 0), run.PORTS(x(robot, 0), y(robot, 0), 1), run.START(robot)]

    def _company(self) -> Fact:
        """For r and t: those with whom it would probe are its crew; without crashes, at least."""
        group, own = mates(r, t), crew(r, t + 1)
        given = every(self.given, acts(r, t), some(self.regroups, t == 0))
        ports, *node = trail_of(r, t)
        using: Using = [
            [[self.known(robot), self.probes.state(robot, t)] for robot in (r, p)],
            [
                self.invariant.use(PAIR, t, r, p),
                self.probes.as_one(r, p, t),
                line.SAME_TRAIL(ports, r, p, *node),
            ],
        ]
        if self.faulty:
            return sets.at_most(
                "a robot's mates are its crew", (r, t), given, p, [own], [group], using, exact=True
            )
        within = sets.at_most(
            "a robot's crew are its mates", (r, t), given, p, [own], [group], using
        )
        first = sets.at_most(
            "a crew begins as mates", (r, t), every(given, t == 0), p, [group], [own], using
        )
        whole = sets.at_most(
            "no crew shrinks", (r, t), t >= 0, p, [crew(r, 1)], [own], run.NO_CRASHES(p)
        )
        goal = implies(
            given, crew(r, 1).size <= group.size, implies(t == 0, group.size <= own.size)
        )
        return lemma("a crew stays whole", (r, t), goal, within(r, t), first(r, t), whole(r, t))

    def _timing(self) -> Using:
        """A crew's size bounds how many more of its probes can fail."""
        began = started(r, t)
        now, later, first = (crew(r, time).size for time in (t, t + 1, began))
        return [
            [_THINS(r, t + 1, t), _THINS(r, t + 1, began), _FEW(r, t + 1), motion.SIZES()],
            [arithmetic.LOG_GROWS(later - 1, size - 1) for size in (now, first, NODES)],
            [arithmetic.LOG_RANGE(size - 1) for size in (now, later, first)],
            arithmetic.LOG_HALVES(later - 1, first - 1),
        ]

    def _decides(self, role: Role, errand: type | None = None) -> Using:
        return [
            self.steps(r, t, role, errand),
            in_code(r, t),
            self.company(r, t),
            sets.members(mates(r, t), r),
        ]

    def _roles(self) -> dict[str, tuple[Term, Using]]:
        """What follows robot r through round t + 1, by its role."""
        steps, probes, back = self.steps, self.probes, entry(r, t)
        trails = [
            line.UNFOLD_TRAIL(ports, r, *node)
            for ports, *node in (trail_of(r, t), trail_of(r, t + 1))
        ]
        crossing = [
            trails if self.faulty else [],
            self._timing(),
            self.invariant.use(PAIR, t, r, r),
            probes.state(r, t + 1),
        ]
        walks_on = [walking.WALK_ON(r, t, back), walking.HOPPING(r, t), walking.HOPPING(r, t + 1)]
        before = started(r, t) - 1
        ending = [crossing, probes.state(r, t), probes.result(r, t), probes.beginning(r, before)]
        touring = steps.asked(r, t, "anyone", "is_touring")
        gathering = [
            self.known(touring.first),
            arithmetic.GROWS(18 * LONG, 0, 4 * LOG + 1),
            arithmetic.UNITS(18 * LONG),
            motion.SIZES(),
        ]
        cases: dict[str, tuple[Term, Using]] = {
            "beginner": (
                plays(r, t, None),
                [self._decides(None), crossing, walking.WALK_ANY_WAY(r, t), walks_on],
            ),
            "Crossing": (plays(r, t, Crossing), [self._decides(Crossing), crossing, walks_on]),
            "probing": (
                every(in_probe(r, t), ~ends(r, t)),
                [probes.state(r, t), probes.goes_on(r, t)],
            ),
            "Retracer": (plays(r, t, Retracer), [steps(r, t, Retracer), trails]),
            "Walker": (
                plays(r, t, Walker),
                [steps(r, t, Walker, ToCorner), walks_on, walking.keeps_walking(steps)(r, t)],
            ),
            "Waiting": (plays(r, t, Waiting), [steps(r, t, Waiting), gathering]),
        }
        for role in (Explorer, Anchor):
            cases[role.__name__] = (
                every(plays(r, t, role), ends(r, t)),
                [self._decides(role, Crossing), ending],
            )
        return cases

    def _one_round(self) -> Fact:
        goal = implies(
            self.given,
            self.invariant.clause(EACH, t + 1),
            statements(self.steps.algorithm)["legal-moves"],
        )
        return by_cases("a robot stays on its way", (t, r), goal, self._roles(), self.known(r))

    def _stays_together(self, each: Fact) -> Fact:
        probes, group = self.probes, mates(r, t)
        both = [
            self.known(r),
            self.known(q),
            self.invariant.use(PAIR, t, r, q),
            self.invariant.use(PAIR, t, q, r),
            each(t, r),
        ]

        def decide(*roles: Role) -> Using:
            errand = Crossing if Explorer in roles else None
            rules = [[self.steps(robot, t, role, errand) for role in roles] for robot in (r, q)]
            splitting = [
                probes.beginning(r, t, q),
                sets.members(group, r, q),
                self.company(r, t),
                same_mates(r, q, t),
            ]
            return [
                rules,
                in_code(r, t),
                in_code(q, t),
                splitting,
                probes.state(r, t + 1),
                run.MOVES(r, t),
                run.MOVES(q, t),
            ]

        teamed = (
            [[probes.state(robot, t), probes.goes_on(robot, t)] for robot in (r, q)],
            probes.as_one(r, q, t),
        )
        cases: dict[str, tuple[Term, Using]] = {
            "beginner": (plays(r, t, None), decide(None)),
            "Crossing": (plays(r, t, Crossing), decide(Crossing)),
            "probing": (every(in_probe(r, t), ~ends(r, t)), teamed),
            "after a probe": (
                every(in_probe(r, t), ends(r, t)),
                [teamed, decide(Explorer, Anchor)],
            ),
            "Retracer": (plays(r, t, Retracer), self.steps(r, t, Retracer)),
            "Walker": (plays(r, t, Walker), self.steps(r, t, Walker, ToCorner)),
            "Waiting": (plays(r, t, Waiting), self._roles()["Waiting"][1]),
        }
        goal = implies(self.given, self.invariant.clause(PAIR, t + 1))
        return by_cases("a crew stays together", (t, r, q), goal, cases, both)

    def stage(self) -> Stage:
        inductive, stated, each = (
            self.invariant,
            statements(self.steps.algorithm),
            self._one_round(),
        )
        proofs = {EACH: each, PAIR: self._stays_together(each)}
        kept = inductive.established("Stage 1 goes on", (t,), self.given, (t + 1,), proofs)
        at_first = {
            name: lemma(f"at first {name}", variables, inductive.clause(name, 0), run.START(r))
            for name, (variables, _) in inductive.clauses.items()
        }
        first = inductive.established("Stage 1 begins", (), TRUE, (0,), at_first)
        goal = implies(every(self.wide, t >= 0, t <= self.deadline), inductive.holds(t))
        holds = lemma(
            "Stage 1 keeps its invariant",
            (t,),
            goal,
            first(),
            kept(t - 1),
            measure=t,
            smaller=[(t - 1,)],
        )

        def state(time: Term) -> Using:
            late = [self.probes.state(r, time), walking.HOPPING(r, time), motion.SIZES()]
            logs = [arithmetic.LOG_RANGE(crew(r, at).size - 1) for at in (time, started(r, time))]
            return [
                holds(time),
                self.known(r, time),
                inductive.use(EACH, time, q),
                inductive.use(PAIR, time, r, q),
                late,
                logs,
            ]

        ports, *node = trail_of(r, t + 1)
        sizes: Using = [
            [
                line.TRAIL_BITS(ports, r, *node),
                bits.TUPLE_BITS_DEFINED(EMPTY),
                self.probes.bits(r, t + 1),
            ],
            [_ROUND_BITS(started(r, t + 1), NODES - 1), arithmetic.LOG_RANGE(NODES - 1)],
        ]
        during = every(self.wide, t >= 0, t < self.deadline)
        using: dict[str, tuple[Term, Using]] = {
            "legal-moves": (during, [holds(t), each(t, r)]),
            "dispersion": (during, state(t + 1)),
            "memory-bound": (during, [state(t + 1), sizes]),
            **dict.fromkeys(("boundary-walk", "reach-corner", "singletons"), (TRUE, state(t))),
        }
        facts = {
            name: lemma(f"Stage 1: {name}", VARIABLES, implies(window, stated[name]), more)
            for name, (window, more) in using.items()
        }
        rests = implies(self.wide, at_rest(self.deadline))
        return Stage(facts, lemma("Stage 1 ends at rest", (r, q), rests, state(self.deadline)))


@cache
def corners_stage(steps: Steps) -> Stage:
    return Proof(steps).stage()
