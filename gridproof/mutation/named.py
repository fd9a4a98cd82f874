"""Edits that can be asked for by a name that does not change with the source's line numbers."""

from gridproof.mutation.mutant import Mutant, source_of
from reference.variants import ORIENTED, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY

HARMLESS = ("explorers-round-up",)
"""It changes runs but breaks none, so its theorem must stay proved. All the others break some."""

PROBE, TEAM, BOUNDARY = "parts/probe.py", "parts/team.py", "parts/boundary.py"
GATHERING, TIMETABLE = "unoriented/gathering.py", "unoriented/timetable.py"
CORNERS, COLUMN = "unoriented/corners.py", "unoriented/column.py"
DISPERSAL, GEOMETRY = "unoriented/dispersal.py", "oriented/geometry.py"
SURVEY = "unoriented/survey.py"
BEARING, CROSSING = "two_waves/bearing.py", "two_waves/crossing.py"
CENTRE, WAVES = "two_waves/centre.py", "two_waves/waves.py"


def _edit(name: str, file: str, old: str, new: str, algorithm: str) -> Mutant:
    text = source_of(file)
    start = text.index(old) if text.count(old) == 1 else -1
    return Mutant(name, "named", file, start, old, new, (algorithm,))


# fmt: off
_SMALL = (
    _edit("skip-a-port", PROBE,
          "return port if port <= degree else None", "return port if port < degree else None",
          UNORIENTED),
    _edit("swap-inference-cases", PROBE,
          "if back == one:", "if back != one:", UNORIENTED),
    _edit("shallow-probe", PROBE, "DEPTH = 4", "DEPTH = 3", UNORIENTED),
    _edit("short-probe-slot", PROBE,
          "PROBE_ROUNDS = 2 + 2 * (3 + 9 + 27)", "PROBE_ROUNDS = 56", UNORIENTED),
    _edit("rung-for-rail", PROBE,
          "return first_port(back)", "return rung", UNORIENTED),
    _edit("any-anchor-marks", TEAM,
          " and robot.memory.team == team", "", UNORIENTED),
    _edit("all-but-one-explore", TEAM,
          "return team_size // 2", "return team_size - 1", UNORIENTED_FAULTY),
    _edit("explorers-round-up", TEAM,
          "return team_size // 2", "return (team_size + 1) // 2", UNORIENTED_FAULTY),
    _edit("hop-may-turn-back", BOUNDARY,
          "fallback = port + 2 if port + 1 == back else port + 1", "fallback = port + 1",
          UNORIENTED),
    _edit("forget-the-trail", CORNERS,
          "Crossing((me.back, *crossing.trail))", "Crossing((me.back,))", UNORIENTED_FAULTY),
    _edit("short-stage-1", TIMETABLE,
          "return hop * long + probe * retries + side_rounds(long)",
          "return probe * retries + side_rounds(long)", UNORIENTED),
    _edit("short-march", TIMETABLE,
          ", 2 * side_rounds(long)", ", side_rounds(long)", UNORIENTED),
    _edit("one-epoch", TIMETABLE,
          "return 4 * log_nodes + 2", "return 1", UNORIENTED_FAULTY),
    _edit("all-seek", GATHERING,
          "return (group_size + 1) // 2", "return group_size", UNORIENTED_FAULTY),
    _edit("march-the-wrong-way", GATHERING,
          "return (1, 2) if", "return (1, 1) if", UNORIENTED),
    _edit("count-corners-backwards", GATHERING,
          "(lead.corner - 1) % CORNERS", "(lead.corner + 1) % CORNERS", UNORIENTED),
    _edit("leave-lone-robots", GATHERING,
          "is_waiting(me) and self.collects_lone", "False", UNORIENTED_FAULTY),
    _edit("one-wave", TIMETABLE,
          "return 2 * log_nodes", "return 1", UNORIENTED_FAULTY),
    _edit("one-way-wave", TIMETABLE,
          "return 2 * (side_rounds(long) + hop * long) + probe * retries",
          "return side_rounds(long) + hop * long", UNORIENTED_FAULTY),
    _edit("close-the-wrong-column", DISPERSAL,
          "_reports_on(bit + 1)", "_reports_on(bit)", UNORIENTED_FAULTY),
    _edit("count-both-ways", COLUMN,
          "not mission.fills and not trip.returning and", "not mission.fills and", UNORIENTED),
    _edit("settle-on-a-resident", COLUMN,
          "trip.mission.fills and not here.anyone(is_settled)", "trip.mission.fills", UNORIENTED),
    _edit("round-a-half-up", GEOMETRY,
          "return (ahead + 1) // 2, behind // 2", "return (ahead + 1) // 2, (behind + 1) // 2",
          ORIENTED),
    _edit("round-the-quota-down", GEOMETRY,
          "quota = (robots + columns - 1) // columns", "quota = max(1, robots // columns)",
          ORIENTED),
    _edit("short-sharing", GEOMETRY,
          "else 3 * long", "else 2 * long", ORIENTED),
    _edit("forget-the-keepers", "oriented/algorithm.py",
          " - here.count(is_keeper)", "", ORIENTED),
    _edit("keepers-oversleep", "oriented/algorithm.py",
          "until=due)", "until=2 * due)", ORIENTED),
    _edit("probe-from-the-wrong-port", CORNERS,
          "alike(me), me.back, crossing", "alike(me), 1, crossing", UNORIENTED),
    _edit("skip-a-flank", BEARING, "tried=bearing.flank + 1", "tried=bearing.flank + 2", TWO_WAVES),
    _edit("seekers-see-nothing", CENTRE, "_label_here(here) < lead.label", "False", TWO_WAVES),
    _edit("one-ticket-for-all", WAVES, "% size * cleared // size", "* 0", TWO_WAVES),
)
SIZE_UNKNOWN = (
    _edit("survey-one-short", SURVEY, "Surveying(2, nodes)", "Surveying(1, nodes)", UNORIENTED),
    _edit("corner-misses-the-ladder", SURVEY, " or self.least == CORNER", "", UNORIENTED),
    _edit("no-time-to-survey", TIMETABLE,
          "corners_end + survey_rounds(sides)", "corners_end", UNORIENTED),
)
"""These show only if the robots are not told the size."""
AT_LARGE = (
    _edit("label-16bit", TEAM,
          "Anchor) and robot.memory.team == team",
          "Anchor) and robot.memory.team.label % 65536 == team.label % 65536", UNORIENTED),
    _edit("marker-lost-in-a-crowd", TEAM,
          "return here.anyone(anchors_of(team)) or",
          "return (here.anyone(anchors_of(team)) and here.count(lambda _: True) <= 8) or",
          UNORIENTED),
    _edit("trail-256", CORNERS,
          "if self.retraces:", "if self.retraces and len(crossing.trail) < 256:",
          UNORIENTED_FAULTY),
    _edit("stage2-side-over-12", GATHERING,
          "and self.collects_lone:", "and self.collects_lone and self.times.tours.apart <= 216:",
          UNORIENTED_FAULTY),
    _edit("dispatch-column-over-10", COLUMN,
          "    if errand.hops_left > 0:\n        return walk_on(Outbound",
          "    if errand.hops_left > (1 if errand.mission.fills and errand.mission.column > 10"
          " else 0):\n        return walk_on(Outbound", UNORIENTED),
    _edit("setbacks-add-up", CROSSING, "max(course.setbacks - 1, 0)", "course.setbacks", TWO_WAVES),
)
"""These show only in large runs, or with large IDs."""
# fmt: on
NAMED = (*_SMALL, *SIZE_UNKNOWN, *AT_LARGE)
