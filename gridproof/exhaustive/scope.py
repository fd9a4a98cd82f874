"""The limits of an exhaustive search, and the reductions that are sound within them."""

from collections.abc import Collection
from enum import StrEnum
from typing import Any

from attrs import Factory, evolve, field, frozen

from gridproof.errors import InputError
from gridproof.exhaustive.judge import needs_whole_past
from gridproof.exhaustive.labelings import AS_GIVEN, Family, count_labelings, every_labeling
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.inputs.values import integer, suggestion
from gridproof.plugins.loading import Plugins
from gridproof.scenarios.extras import COINS, COMPASS, described
from gridproof.scenarios.placement_classes import Placements
from gridproof.wording.text import counted
from invariants.catalog import invariants_for
from invariants.invariant import Invariant, Setting
from invariants.monitor import setting_of
from invariants.sightings import Sighting
from reference.grid import CORNER, INTERIOR
from reference.memory import MemoryMeter
from reference.scenario import Scenario
from reference.variants import ORIENTED, Reading

MAX_PLACED_ROBOTS = 64
MAX_UNLABELED_NODES = 256


@frozen
class Reductions:
    """Each with why it loses nothing. Choosing ports late is always sound."""

    merging: bool
    """Runs that reach one configuration are one state, whatever their past."""
    symmetry: bool
    """Mirror or rotate a run, keeping each port's number, and every robot has the same views. No
    built-in invariant tells the two apart, so over all labelings one placement stands for its
    class."""
    id_order: bool
    """If IDs are only compared, 1 to k stand for all. Once a crashed robot's ID is in no memory,
    the rest are renamed to close the gap, which merges runs that lost different robots. So an ID
    in a memory must still be a `RobotId`. With `idle_rounds`, a turn also stands for those that
    differ from it only in IDs."""
    crash_timing: bool
    """A crash is not tried if the same crash, one round earlier, has the same effect.

    That is so if no robot's absence would have changed another's order. Several crashes in a round
    are taken one at a time, the last active robot last, so no step on the way ends the run. Where
    a robot rests a crash can end the run, so it is always tried."""
    idle_rounds: bool
    """Rounds in which every robot has promised to wait are skipped, if it promises the same
    without any one companion. So a crash in a skipped round equals one before the skip."""
    entry_ports: bool = False
    """States that differ only in the entry ports of sleeping robots are one. If a rule reads such
    a port, the search starts again without this. The one built-in invariant that reads them
    compares them with a true port, so a forgotten one cannot make it hold."""
    independence: bool = False
    """Robots are followed alone until a rule asks something that company could change, or a check
    of several robots is due. Until then no crash is felt, and the built-in invariants judge each
    order on its own."""

    def without(self, names: Collection[str]) -> "Reductions":
        """All the others rest on merging."""
        if "merging" in names:
            return NO_REDUCTIONS
        return evolve(self, **dict.fromkeys(names, False))

    @property
    def promises(self) -> list[str]:
        """What these reductions assume of the algorithm."""
        assumed = {
            "the algorithm only compares IDs": self.id_order,
            "a waiting robot's `until` is truthful": self.idle_rounds,
            "its rule learns of robots only through `Here`": self.entry_ports or self.independence,
        }
        return [promise for promise, used in assumed.items() if used]


NO_REDUCTIONS = Reductions(False, False, False, False, False)


class Start(StrEnum):
    """Where the robots of a search are placed."""

    ANYWHERE = "anywhere"
    HEAP = "on one node"
    CORNERS = "on corners"
    INSIDE = "on interior nodes"


_DEGREE_OF = {Start.CORNERS: CORNER, Start.INSIDE: INTERIOR}


@frozen
class Scope:
    scenario: Scenario
    """Gives the algorithm, its variant and the grid. Its own crashes are not used."""
    robots: int | None = None
    """Every placement of up to this many robots; None for the scenario's own placement."""
    crashes: int = 0
    """Every pattern of up to this many crashes."""
    all_labelings: bool = False
    """Every labeling, or every oriented one for `oriented`, in place of the scenario's."""
    oriented_only: bool = field(default=False, kw_only=True)
    """Of all labelings, only the oriented ones, whatever the algorithm."""
    plugins: Plugins = Factory(Plugins)
    only: tuple[str, ...] = field(default=(), converter=tuple[str, ...])
    """If given, the only invariants that count, apart from those that no run can go on without."""
    start: Start = Start.ANYWHERE
    stages: int | None = None
    """If given, runs are followed only through this many stages."""
    takes_on_trust: bool = True
    """Whether a built-in algorithm is believed to only compare IDs, to mean its `until`, and to
    treat equal memories alike. A proof must not believe it."""
    sightings: tuple[Sighting, ...] = ()
    """What the search looks out for besides faults."""
    most_steps: int | None = None
    """A shard fails after this many states and turns, so that broken code cannot keep it going."""
    needs_ends: bool = False
    """Whether a run that does not end clears nothing, as is always so for a user's algorithm."""

    def __attrs_post_init__(self) -> None:
        nodes = self.scenario.grid.sides.nodes
        if self.robots is None:
            if not self.scenario.robots:
                raise InputError("the scenario has no robots")
        elif integer(self.robots, "robots", 1, nodes) > MAX_PLACED_ROBOTS:
            raise InputError(
                f"an exhaustive search places at most {MAX_PLACED_ROBOTS} robots, not"
                f" {self.robots:,}; give a lower limit on the robots"
            )
        integer(self.crashes, "crashes", 0, 2**31)
        if self.all_labelings and nodes > MAX_UNLABELED_NODES:
            raise InputError(
                f"an exhaustive search over labelings takes at most {MAX_UNLABELED_NODES} nodes,"
                f" and this grid has {nodes:,}"
            )
        uses = self.plugins.uses(self.scenario)
        if COINS in uses:
            raise InputError(
                "an exhaustive search cannot try every outcome of the algorithm's coins;"
                " search at random"
            )
        # A compass tells a run from its mirror image, and makes port numbers meaningless.
        assert not (self.all_labelings and COMPASS in uses)
        if self.all_labelings and Reading.SENSE_OF_DIRECTION in self.scenario.readings:
            raise InputError(
                f"under the reading {Reading.SENSE_OF_DIRECTION}, what a robot sees depends on the"
                " labeling, so an exhaustive search needs a scenario that fixes one"
            )

    @property
    def oriented(self) -> bool:
        return self.oriented_only or self.scenario.algorithm == ORIENTED

    @property
    def robot_counts(self) -> range:
        most = self.robots or len(self.scenario.robots)
        return range(1 if self.robots else most, most + 1)

    @property
    def labeling_count(self) -> int:
        return count_labelings(self.labelings())

    def placement_count(self, robots: int) -> int:
        return self.placements(symmetric=False).count_classes(robots) if self.robots else 1

    def placements(self, symmetric: bool) -> Placements:
        grid, degree = self.scenario.grid, _DEGREE_OF.get(self.start)
        nodes = [node for node in grid.nodes() if degree in (None, grid.degree(node))]
        return Placements(grid, symmetric, nodes, heap=self.start == Start.HEAP)

    def labelings(self) -> tuple[Family, ...]:
        return every_labeling(self.scenario.grid, self.oriented) if self.all_labelings else AS_GIVEN

    def setting(self, robots: int) -> Setting:
        """For runs that begin with this many robots, which decides the width of an ID."""
        setting = setting_of(self.scenario, built_in=self.plugins.algorithm is None)
        return evolve(setting, meter=MemoryMeter(robots))

    def invariants(self) -> list[Invariant]:
        binding = [*invariants_for(self.setting(1)), *self.plugins.extra]
        names = [invariant.name for invariant in binding]
        for name in self.only:
            if name not in names:
                hint = suggestion(name, names)
                raise InputError(f"no invariant named {name!r} binds these runs; {hint}")
        return [i for i in binding if not self.only or i.fatal or i.name in self.only]

    def reductions(self) -> Reductions:
        """The user's invariants may name any node, ID or round, so they allow only merging."""
        invariants = self.invariants()
        merging = not any(map(needs_whole_past, invariants))
        ours = merging and not self.plugins.invariants
        timeless = ours and not any(i.on_state and i.rounds is None for i in invariants)
        algorithm = self.plugins.algorithm_for(self.scenario)
        compares = algorithm is None or getattr(algorithm, "compares_ids_only", False) is True
        trusted = timeless and algorithm is None and self.takes_on_trust
        placed = self.robots is not None and self.start != Start.HEAP
        return Reductions(
            merging=merging,
            symmetry=ours and self.all_labelings and self.robots is not None,
            id_order=ours and compares and self.takes_on_trust,
            crash_timing=timeless,
            idle_rounds=trusted,
            entry_ports=trusted and self.all_labelings,
            independence=trusted and self.all_labelings and placed,
        )

    def describe(self) -> str:
        grid, most = self.scenario.grid, self.robot_counts[-1]
        uses = self.plugins.uses(self.scenario)
        labelings = f"the {'compass' if self.robots and COMPASS in uses else 'given'} labeling"
        if self.all_labelings:
            kind = "oriented labelings" if self.oriented else "labelings"
            labelings = f"all {figure(self.labeling_count)} {kind}"
        placements = f"the given placement of {counted(most, 'robot')}"
        if self.robots:
            total = figure(sum(map(self.placement_count, self.robot_counts)))
            placements = f"all {total} placements of up to {counted(most, 'robot')}"
            if self.start != Start.ANYWHERE:
                placements += f" {self.start}"
            if not self.reductions().id_order:
                placements += f", numbered from 1 (IDs 1 to {most})"
        crashes = "no crashes"
        if self.crashes >= most:
            crashes = "all crash patterns"
        elif self.crashes:
            crashes = f"all patterns of up to {counted(self.crashes, 'crash', 'crashes')}"
        stages = f", to the end of Stage {self.stages}" if self.stages else ""
        limits = f"{grid.width}x{grid.height}, {labelings}, {placements}, {crashes}{stages}"
        return limits + ("" if self.scenario.knows_size else ", size unknown") + described(uses)

    def identity(self) -> dict[str, Any]:
        """All that the results depend on, apart from code."""
        given = scenario_to_json(self.scenario)
        given.pop("crashes", None)
        if self.all_labelings:
            narrowed = self.oriented and self.scenario.algorithm != ORIENTED
            given["ports"] = "oriented" if narrowed else "all"
        if self.start != Start.ANYWHERE:
            given["placement"] = self.start.name.lower()
        return {
            **given,
            "search": "exhaustive",
            "robots": self.robots or given["robots"],
            "crashes": min(self.crashes, self.robot_counts[-1]),
            "only": sorted(self.only),
        }


def figure(number: int) -> str:
    digits = str(number)
    if len(digits) <= 18:
        return f"{number:,}"
    return f"{digits[0]}.{digits[1:3]}e{len(digits) - 1}"
