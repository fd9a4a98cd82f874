"""The stated bounds on rounds and memory.

They are written out here, apart from the timetables in `reference/`, so that a change to an
algorithm cannot move the bound that it is held to. `l` is the longer side and `L` is
ceil(log2 n).
"""

from attrs import frozen

from reference.grid import Sides
from reference.scenario import Scenario
from reference.variants import ORIENTED, TWO_WAVES, UNORIENTED, Repair


@frozen
class Stage:
    name: str
    first: int
    last: int
    formula: str

    @property
    def rounds(self) -> int:
        return self.last - self.first + 1


@frozen
class Bounds:
    stages: tuple[Stage, ...]
    memory_bits: int
    memory_formula: str
    probe_rounds: int
    wave_ends: range = range(0)
    detour: int = 0
    """The rounds that Stage 1 allows unoriented robots for learning the size."""

    @property
    def rounds(self) -> int:
        return self.stages[-1].last

    def end_of(self, name: str) -> int | None:
        """The last round of the named stage, if the run has such a stage."""
        return next((stage.last for stage in self.stages if stage.name == name), None)

    def stage_at(self, number: int) -> Stage:
        """The stage that a round falls in. Rounds past the bound count to the last stage."""
        return next((stage for stage in self.stages if number <= stage.last), self.stages[-1])


Budget = tuple[str, int, str]


def bounds_of(scenario: Scenario) -> Bounds:
    """The bounds that the scenario's built-in algorithm and variant state."""
    sides, repairs = scenario.grid.sides, scenario.rules.repairs
    long, log = sides.long, sides.log_nodes
    if scenario.algorithm == ORIENTED:
        budgets = _oriented(sides, scenario.knows_size, repairs)
        return Bounds(_in_sequence(budgets), 3 * log + 60, "3L + 60", 80)
    if scenario.algorithm == TWO_WAVES:
        return _two_waves(sides)
    probe = 80 if Repair.CORNER_DEADLINE in repairs else 56
    if sides.short == 2 < long:
        scouting, plus = (0, "") if scenario.knows_size else (7, " + 7")
        stages = _in_sequence([("perimeter", 62 * long + scouting, "62l" + plus)])
        return Bounds(stages, 3 * log + 60, "3L + 60", probe)
    detour, plus, bits, formula = 0, "", 6 * log + 90, "6L + 90"
    if not scenario.knows_size:
        detour, plus = 3 * (sides.short + long), " + 3(w + h)"
        bits, formula = 7 * log + 102, "7L + 102"
    faulty = scenario.algorithm != UNORIENTED
    budgets, wave = _faulty(sides, repairs) if faulty else (_unoriented(sides, repairs), 0)
    (name, rounds, corners), *later = budgets
    stages = _in_sequence([(name, rounds + detour, corners + plus), *later])
    if not faulty:
        return Bounds(stages, bits, formula, probe, detour=detour)
    first_end = stages[1].last + (0 if sides.is_square else 3 * long) + wave
    wave_ends = range(first_end, first_end + 2 * log * wave, wave)
    return Bounds(stages, 4 * long + bits, f"4l + {formula}", probe, wave_ends, detour)


def _in_sequence(budgets: list[Budget]) -> tuple[Stage, ...]:
    stages, done = [], 0
    for name, rounds, formula in budgets:
        stages.append(Stage(name, done + 1, done + rounds, formula))
        done += rounds
    return tuple(stages)


def _oriented(sides: Sides, knows_size: bool, repairs: frozenset[Repair]) -> list[Budget]:
    long = sides.long
    if sides.short == 2 and Repair.TWO_WIDE_WALK in repairs:
        return [("perimeter", 68 * long, "68l")]
    survey, plus = (0, "") if knows_size and sides.is_square else (sides.short + long, " + w + h")
    corners = ("corners", 2 * long + survey, "2l" + plus)
    if sides.nodes % 2 == 0:
        return [corners, ("quadrants", 3 * long, "3l"), ("columns", long, "l")]
    return [
        corners,
        ("centre", long, "l"),
        ("gathering", long + survey, "l" + plus),
        ("columns", 2 * long, "2l"),
    ]


def _unoriented(sides: Sides, repairs: frozenset[Repair]) -> list[Budget]:
    corners = 84 if Repair.CORNER_DEADLINE in repairs else 59
    columns = 255 if Repair.COLUMN_DEADLINE in repairs else 118 if sides.is_square else 121
    factors = {"corners": corners, "gathering": 18, "columns": columns}
    return [(name, factor * sides.long, f"{factor}l") for name, factor in factors.items()]


def _faulty(sides: Sides, repairs: frozenset[Repair]) -> tuple[list[Budget], int]:
    long, log = sides.long, sides.log_nodes
    if Repair.CORNER_DEADLINE in repairs:
        corners = ("corners", 84 * long + 80 * log, "84l + 80L")
    else:
        corners = ("corners", 59 * long + 56 * log, "59l + 56L")
    if Repair.EPOCHS in repairs:
        gathering = ("gathering", 18 * long * (4 * log + 2), "18l(4L + 2)")
    else:
        gathering = ("gathering", 12 * long * log + 6 * long, "12lL + 6l")
    if Repair.COLUMN_DEADLINE in repairs:
        wave = 168 * long + 80 * log
        columns = ("columns", 2 * log * wave + 15 * long, "2L(168l + 80L) + 15l")
    else:
        wave = 118 * long
        survey, plus = (0, "") if sides.is_square else (3 * long, " + 3l")
        columns = ("columns", 2 * log * wave + survey, "236lL" + plus)
    return [corners, gathering, columns], wave


def _two_waves(sides: Sides) -> Bounds:
    """281l + 208L + 68 rounds in all. The filling begins early if a wave is not needed."""
    long, log = sides.long, sides.log_nodes
    if sides.short == 2:
        return Bounds(_in_sequence([("perimeter", 62 * long, "62l")]), 3 * log + 60, "3L + 60", 80)
    wave = 78 * long + 18 * log
    stages = _in_sequence(
        [
            ("corners", 42 * long + 9 * log, "42l + 9L"),
            ("centre", 20 * long + 9 * log, "20l + 9L"),
            ("gathering", 136 * log + 68, "136L + 68"),
            ("base", 24 * long + 9 * log, "24l + 9L"),
            ("wave-1", wave, "78l + 18L"),
            ("wave-2", wave, "78l + 18L"),
            ("filling", 39 * long + 9 * log, "39l + 9L"),
        ]
    )
    wave_ends = range(stages[4].last, stages[5].last + 1, wave)
    return Bounds(stages, 6 * log + 60, "6L + 60", 80, wave_ends)
