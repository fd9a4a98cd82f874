"""Ways to break `reference/` on purpose, each a small edit to a copy of its source."""

import shutil
from pathlib import Path

from attrs import frozen

import reference
from gridproof.errors import InputError
from reference.variants import ORIENTED, UNORIENTED, UNORIENTED_FAULTY


@frozen
class Mutant:
    name: str
    file: str
    old: str
    new: str
    algorithm: str
    """A repaired algorithm that the edit reaches."""
    claim: str
    """The claim to try first. It only saves time: if it holds, the whole suite is run."""
    harmless: bool = False
    """The edit changes runs but no claimed property, so `verify` should stay quiet."""


PROBE, TEAM, BOUNDARY = "parts/probe.py", "parts/team.py", "parts/boundary.py"
GATHERING, TIMETABLE = "unoriented/gathering.py", "unoriented/timetable.py"
CORNERS, COLUMN = "unoriented/corners.py", "unoriented/column.py"
DISPERSAL, GEOMETRY = "unoriented/dispersal.py", "oriented/geometry.py"

# fmt: off
MUTANTS = (
    Mutant("skip-a-port", PROBE,
           "return port if port <= degree else None", "return port if port < degree else None",
           UNORIENTED, "probe"),
    Mutant("swap-inference-cases", PROBE,
           "    if back in closures:\n", "    if back not in closures:\n",
           UNORIENTED, "port-inference"),
    Mutant("shallow-probe", PROBE, "DEPTH = 4", "DEPTH = 3", UNORIENTED, "probe"),
    Mutant("short-probe-slot", PROBE,
           "PROBE_ROUNDS = 2 + 2 * (3 + 9 + 27)", "PROBE_ROUNDS = 56", UNORIENTED, "probe"),
    Mutant("rung-for-rail", PROBE,
           "if len(closures) == 2 else first_port(back)",
           "if len(closures) == 1 else first_port(back)", UNORIENTED, "remark-2"),
    Mutant("any-anchor-marks", TEAM,
           " and party.memory.team.label == team.label", "", UNORIENTED, "probe"),
    Mutant("all-but-one-explore", TEAM,
           "return team_size // 2", "return team_size - 1",
           UNORIENTED_FAULTY, "port-inference-crashes"),
    Mutant("explorers-round-up", TEAM,
           "return team_size // 2", "return (team_size + 1) // 2",
           UNORIENTED_FAULTY, "port-inference-crashes", harmless=True),
    Mutant("hop-may-turn-back", BOUNDARY,
           "fallback = port + 2 if port + 1 == back else port + 1", "fallback = port + 1",
           UNORIENTED, "boundary-walk"),
    Mutant("forget-the-trail", CORNERS,
           "Crossing((party.back, *crossing.trail))", "Crossing((party.back,))",
           UNORIENTED_FAULTY, "stranded-survivor"),
    Mutant("short-stage-1", TIMETABLE,
           "return hop * long + probe * retries + side_rounds(long)",
           "return probe * retries + side_rounds(long)", UNORIENTED, "lemma-2"),
    Mutant("short-march", TIMETABLE,
           ", 2 * side_rounds(long)", ", side_rounds(long)",
           UNORIENTED, "lemma-3"),
    Mutant("one-epoch", TIMETABLE,
           "return 4 * log_nodes + 2", "return 1", UNORIENTED_FAULTY, "seeker-gathering"),
    Mutant("all-seek", GATHERING,
           "return (group_size + 1) // 2", "return group_size",
           UNORIENTED_FAULTY, "seeker-gathering"),
    Mutant("march-the-wrong-way", GATHERING,
           "return (1, 2) if", "return (1, 1) if",
           UNORIENTED, "lemma-3"),
    Mutant("count-corners-backwards", GATHERING,
           "(lead.corner - 1) % CORNERS", "(lead.corner + 1) % CORNERS",
           UNORIENTED, "lemma-3"),
    Mutant("leave-lone-robots", GATHERING,
           "if self.collects_lone:", "if False:", UNORIENTED_FAULTY, "seeker-gathering"),
    Mutant("one-wave", TIMETABLE,
           "return 2 * log_nodes", "return 1", UNORIENTED_FAULTY, "column-waves"),
    Mutant("one-way-wave", TIMETABLE,
           "return 2 * (side_rounds(long) + hop * long) + probe * retries",
           "return side_rounds(long) + hop * long", UNORIENTED_FAULTY, "column-waves"),
    Mutant("close-the-wrong-column", DISPERSAL,
           "closed |= 1 << (mission.column - 1)", "closed |= 1 << mission.column",
           UNORIENTED_FAULTY, "lemma-10"),
    Mutant("count-both-ways", COLUMN,
           "not mission.fills and not trip.returning and", "not mission.fills and",
           UNORIENTED, "lemma-4"),
    Mutant("settle-on-a-resident", COLUMN,
           "trip.mission.fills and view.resident is None", "trip.mission.fills",
           UNORIENTED, "lemma-4"),
    Mutant("round-a-half-up", GEOMETRY,
           "return (ahead + 1) // 2, behind // 2", "return (ahead + 1) // 2, (behind + 1) // 2",
           ORIENTED, "quadrants"),
    Mutant("round-the-quota-down", GEOMETRY,
           "quota = (robots + columns - 1) // columns", "quota = max(1, robots // columns)",
           ORIENTED, "quadrants"),
    Mutant("short-sharing", GEOMETRY,
           "else 3 * long", "else 2 * long", ORIENTED, "theorem-1"),
    Mutant("forget-the-keepers", "oriented/algorithm.py",
           "self.capacity(applicants[0][1]) - kept", "self.capacity(applicants[0][1])",
           ORIENTED, "theorem-1"),
    Mutant("keepers-oversleep", "oriented/algorithm.py",
           "until=due) for party in keepers", "until=2 * due) for party in keepers",
           ORIENTED, "oriented-3x3-heap"),
    Mutant("probe-from-the-wrong-port", CORNERS,
           "self._probe(view, party.ids, party.back, crossing)",
           "self._probe(view, party.ids, 1, crossing)", UNORIENTED, "port-inference"),
)
# fmt: on


def write_broken_copy(mutant: Mutant, folder: Path) -> None:
    """Put the edited package in `folder`. `python -m gridproof`, run there, imports it."""
    copy = folder / "reference"
    source = Path(reference.__file__).parent
    shutil.copytree(source, copy, ignore=shutil.ignore_patterns("__pycache__"))
    path = copy / mutant.file
    text = path.read_text(encoding="utf-8")
    if text.count(mutant.old) != 1:
        raise InputError(f"the edit {mutant.name} no longer fits reference/{mutant.file}")
    path.write_text(text.replace(mutant.old, mutant.new), encoding="utf-8")
