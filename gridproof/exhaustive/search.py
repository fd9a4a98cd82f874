"""Runs the shards of a scope, and says exactly what their results show."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from attrs import asdict, evolve, field, frozen

from gridproof.checkpoints.reuse import Resumed, resume
from gridproof.exhaustive.plan import Plan
from gridproof.exhaustive.scope import NO_REDUCTIONS, Reductions, Scope, figure
from gridproof.exhaustive.shard import count_shards
from gridproof.formats.scenario_fields import parse_scenario
from gridproof.plugins.imported_files import precondition
from gridproof.wording.text import counted
from gridproof.workers.shards import RunOptions, run_shards
from invariants.catalog import invariants_for
from invariants.invariant import Violation
from reference.scenario import Scenario


@frozen
class Outcome:
    """Exactly one holds: it is `complete`, it has a `counterexample`, or it was `cut_short`."""

    scope: Scope
    reductions: Reductions
    covered: Mapping[int, int]
    """For each number of robots, the placements from which no run breaks an invariant."""
    shards: int
    states: int
    counterexample: Scenario | None = None
    violations: tuple[Violation, ...] = ()
    """What the counterexample broke when it was played again as a single run."""
    cut_short: str | None = None
    seen: frozenset[str] = frozenset()
    """The names of the scope's sightings that some run showed."""
    shards_left: int = 0
    """At least so many. Legs are cut as the search goes."""
    followed: tuple[int, int] | None = None
    """A number of robots, and the round through which unfinished legs have followed its runs."""
    resumed: Resumed = field(factory=Resumed, eq=False)

    @property
    def limits(self) -> str:
        return self.resumed.limit(self.scope.describe())

    @property
    def complete(self) -> bool:
        return self.counterexample is None and self.cut_short is None

    @property
    def caveats(self) -> list[str]:
        """What a complete search has checked of the algorithm, and what it could not."""
        plugins = self.scope.plugins
        if plugins.algorithm is None:
            trusted = ", and that ".join(self.reductions.promises)
            return [f"This takes on trust that {trusted}."] if trusted else []
        if plugins.foreign:
            return [
                "Two other copies of the program repeated every answer, in other orders."
                " This takes on trust that any copy would, in any order."
            ]
        lines = [
            "Every run ended and kept each `until` and `rest`. Other copies of the algorithm"
            " repeated every step, and none was seen to use chance, a clock or a counter.",
            "This takes on trust that nothing else sways a step, such as a file, the environment"
            " or the state of a library.",
        ]
        if self.reductions.id_order:
            lines.append(
                "Every step was also repeated with two other sets of IDs in the same order."
                " This takes on trust that the algorithm only compares IDs, whichever they are."
            )
        return lines

    def describe(self) -> str:
        work = f"{counted(self.states, 'state')} in {counted(self.shards, 'shard')}"
        if self.complete:
            return "\n".join([f"Covered {self.limits}: {work}.", *self.caveats])
        reason = "a counterexample" if self.cut_short is None else self.cut_short
        parts = [
            f"{figure(self.covered[robots])} of {figure(self.scope.placement_count(robots))}"
            f" with {counted(robots, 'robot')}"
            for robots in self.scope.robot_counts
            if self.covered[robots]
        ]
        cleared = f"Placements cleared: {', '.join(parts)}" if parts else "No placement was cleared"
        if self.followed and self.cut_short:
            robots, number = self.followed
            cleared += f". Runs of {counted(robots, 'robot')} hold through round {number:,}"
        return f"Searched {self.limits}.\nStopped after {work}: {reason}.\n{cleared}."

    def to_json(self) -> dict[str, Any]:
        scope = self.scope
        return {
            "complete": self.complete,
            "labelings": scope.labeling_count,
            "crashes": min(scope.crashes, scope.robot_counts[-1]),
            "placements": [
                {"robots": k, "cleared": self.covered[k], "total": scope.placement_count(k)}
                for k in scope.robot_counts
            ],
            "invariants": [
                i.name for i in scope.invariants() if i.name not in self.resumed.unchecked
            ],
            "reductions": [name for name, used in asdict(self.reductions).items() if used],
            "shards": {"done": self.shards, "total": self.shards + self.shards_left},
            "states": self.states,
        }


def search_exhaustively(scope: Scope, options: RunOptions | None = None) -> Outcome:
    """Up to the first shard that breaks an invariant. The answer does not depend on the pool."""
    options = options or RunOptions()
    ours = {invariant.name for invariant in invariants_for(scope.setting(1))}
    names = [invariant.name for invariant in scope.invariants() if invariant.name in ours]
    if scope.needs_ends and scope.plugins.algorithm is None:
        names.append("that every run ends")
    resumed = resume(options.checkpoint, scope.identity(), scope.plugins, names)
    plan = Plan(scope, resumed.checkpoint)
    harvest = run_shards(
        plan.tasks(),
        checkpoint=resumed.checkpoint,
        name=lambda index, shard: shard.name,
        precondition=precondition(scope.plugins),
        total=plan.total,
        decisive=_is_broken,
        options=options,
    )
    outcome = merge(scope, plan.results(), harvest.stopped, plan.parts)
    return evolve(outcome, resumed=resumed)


def merge(
    scope: Scope, results: Mapping[int, Any], stopped: str | None = None, total: int | None = None
) -> Outcome:
    """`results` are what some of `shards_of(scope)`, or of `total` others, gave, by index."""
    first = min((index for index, result in results.items() if _is_broken(result)), default=None)
    # Which later shards had finished is a matter of chance.
    relevant = [result for index, result in results.items() if first is None or index <= first]
    covered: Counter[int] = Counter()
    for result in relevant:
        if last := result.get("unended_at"):
            # This comes about only if `termination` is not among the chosen invariants.
            stopped = f"some runs had not ended by round {last:,}, so nothing is shown of them"
        elif not _is_broken(result):
            covered[result["robots"]] += result["placements"]
    reductions = scope.reductions()
    if any(result["read_start"] for result in relevant):
        reductions = NO_REDUCTIONS
    states = sum(result["states"] for result in relevant)
    seen = frozenset(name for result in relevant for name in result.get("seen", ()))
    shards = sum(result.get("shards", 1) for result in relevant)
    ended = sum(1 for result in relevant if result["placements"])
    followed = next(
        ((r["robots"], r["followed_through"]) for r in relevant if r.get("followed_through")), None
    )
    left = (total or sum(count_shards(scope, robots) for robots in scope.robot_counts)) - ended
    outcome = Outcome(
        scope, reductions, covered, shards, states, seen=seen, shards_left=left, followed=followed
    )
    if first is not None:
        return _replayed(outcome, results[first])
    if all(covered[robots] == scope.placement_count(robots) for robots in scope.robot_counts):
        return outcome
    return evolve(outcome, cut_short=stopped or "some shards have no result")


def _is_broken(result: Mapping[str, Any]) -> bool:
    return result["broken"] is not None


def _replayed(outcome: Outcome, result: Mapping[str, Any]) -> Outcome:
    """A find counts only if `gridproof run` would show it too."""
    name = result["broken"]
    if result["scenario"] is not None:
        scenario = parse_scenario(result["scenario"], any_algorithm=True)
        violations = outcome.scope.plugins.check_run(scenario).violations
        if any(violation.invariant == name for violation in violations):
            return evolve(outcome, counterexample=scenario, violations=violations)
    return evolve(
        outcome,
        cut_short=f"{name} failed in the search, but not when the same run was played alone;"
        " an algorithm or invariant must depend only on what it is shown, and a single run does"
        " not judge the rounds that robots sleep through",
    )
