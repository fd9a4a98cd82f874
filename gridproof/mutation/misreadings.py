"""Wrong ways to implement docs/specification.md, each as one edit to `reference/`.

A name is `RULE/SLIP`, with a rule of `gridproof.oracle.rules`. `conform` says that a pass has
covered a rule if it included the vectors that catch the rule's misreadings.
"""

import re
from collections.abc import Iterator
from functools import cache

from gridproof.mutation import wave_misreadings as ours
from gridproof.mutation.mutant import Mutant
from gridproof.mutation.named import (
    BOUNDARY,
    COLUMN,
    CORNERS,
    DISPERSAL,
    GATHERING,
    GEOMETRY,
    PROBE,
    SURVEY,
    TEAM,
    TIMETABLE,
)
from gridproof.mutation.private_copy import source
from gridproof.mutation.slips import ORDERS
from reference.variants import OF_THE_PAPER, ORIENTED, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY

MISREADING = "misreading"
ENGINE, DRIVER, LADDER = "engine.py", "driver.py", "parts/ladder.py"
STAGES, KEEPING = "unoriented/algorithm.py", "oriented/algorithm.py"
APPROACH = "oriented/approach.py"

ALL, ONE, TWO, THREE = OF_THE_PAPER, (ORIENTED,), (UNORIENTED,), (UNORIENTED_FAULTY,)
BOTH, CRASHING = TWO + THREE, ONE + THREE

Row = tuple[str, tuple[str, ...], str, str, str]
"""The name, the algorithms in which it can show, the file, the old text and the new."""

_MARKED = "here.anyone(anchors_of(team)) or here.has(team.label, is_settled)"
_PARTY = "seekers = here.first(is_touring)"
_FILLS = "trip.mission.fills and not here.anyone(is_settled)"
_STOPS = "robots <= self.boundary or last"
_CLOSED = "evolve(base, closed=closed)"
_READY = "vacant and here.among_lowest(1, is_ready)"
_TRAIL = "Crossing((me.back, *crossing.trail))"
_EPOCH = "(here.round - self.times.marches.first) // self.times.marches.apart"

# fmt: off
_WRITTEN: tuple[Row, ...] = (
    ("crashes/spare-the-halted", CRASHING, ENGINE, "doomed = set(crashes)",
     "doomed = set(crashes) - {r for ps in nodes.values() for p in ps if p.halted for r in p.ids}"),
    ("crashes/residents-stay-visible", CRASHING, ENGINE,
     "if r not in doomed)", "if r not in doomed or p.halted)"),
    ("crashes/one-a-round", CRASHING, DRIVER,
     "self._crashes.pop(number, ())", "self._crashes.pop(number, ())[:1]"),
    ("end/waits-for-late-crashes", CRASHING, DRIVER,
     "return not self._active", "return not self._active and not self._crashes"),
    ("end/needs-a-survivor", CRASHING, DRIVER,
     "return not self._active", "return not self._active and bool(self.nodes)"),
    ("entry/lost-by-waiting", BOTH, ENGINE,
     "Party(party.ids, order.memory, party.entry,", "Party(party.ids, order.memory, 1,"),

    ("rot/signed-remainder", ONE, GEOMETRY,
     "(port - 1 + steps) % degree", "slips.signed_remainder(port - 1 + steps, degree)"),
    ("deadlines/unknown-square-is-not-measured", ONE, GEOMETRY,
     "knows_size and sides.is_square", "sides.is_square"),
    ("deadlines/known-rectangle-is-not-measured", ONE, GEOMETRY,
     "knows_size and sides.is_square", "knows_size"),
    ("deadlines/centre-without-m", ONE, GEOMETRY,
     "2 * long + measuring if has_centre", "2 * long if has_centre"),
    ("cross/leaves-by-the-turn", ONE, APPROACH,
     "port = first_port(me.back)", "port = rotate(me.back, 1, degree)"),
    ("grope/does-not-alternate", ONE, APPROACH, "Groper(-turn)", "Groper(turn)"),
    ("grope/forgets-the-turn", ONE, APPROACH, "Skirter(turn, False)", "Skirter(-turn, False)"),
    ("scout/always-looks-twice", ONE, APPROACH,
     "scout.looks == 1 and self.sides is not None", "False"),
    ("scout/never-looks-twice", ONE, APPROACH, "scout.looks == 2", "scout.looks == 1"),
    ("survey/skipped-when-gathered", ONE, APPROACH,
     "if self.sides is not None and self.sides.is_square:",
     "if self.sides is not None and (self.sides.is_square or gathered):"),
    *((f"survey/counts-to-{most}", ONE, APPROACH,
       "surveyor.counted + 1", f"(surveyor.counted + 1) % {most}") for most in (32, 64, 256)),
    ("capacity/halves-swapped", ONE, GEOMETRY,
     "(ahead + 1) // 2, behind // 2", "ahead // 2, (behind + 1) // 2"),
    ("capacity/a-quarter", ONE, KEEPING, "return ahead * behind",
     "return (bearings.ahead * bearings.behind + 3) // 4"),
    ("admission/party-by-party", ONE, KEEPING, "here.among_lowest(room, applies)",
     "here.among_lowest(room, lambda r: applies(r) and r.entry == me.entry)"),
    ("admission/by-entry-port", ONE, KEEPING, "here.among_lowest(room, applies)",
     "here.among_lowest(room - here.count(lambda r: applies(r) and r.entry < me.entry),"
     " lambda r: applies(r) and r.entry == me.entry)"),
    ("admission/greatest-ids", ONE, KEEPING,
     "here.among_lowest(room, applies)", "here.count(applies) - here.rank(applies) <= room"),
    ("admission/only-on-an-empty-corner", ONE, KEEPING,
     "here.among_lowest(room, applies)",
     "not here.anyone(is_keeper) and here.among_lowest(room, applies)"),
    ("admission/onward-by-port-1", ONE, KEEPING, "rotate(me.back, 1, CORNER))", "1)"),
    ("centre/by-the-longer-side", ONE, KEEPING,
     "length // 2 - 1, other // 2", "max(length, other) // 2 - 1, min(length, other) // 2"),
    ("cells/tie-to-port-2", ONE, KEEPING, "length >= other", "length > other"),
    ("cells/tie-to-forward", ONE, KEEPING, "port = 1 if length >= other else 2",
     "port = bearings.forward if length == other else 1 if length > other else 2"),
    ("cells/quota-rounded-down", ONE, GEOMETRY,
     "(robots + columns - 1) // columns", "max(1, robots // columns)"),
    ("cells/quota-one-over", ONE, GEOMETRY,
     "(robots + columns - 1) // columns", "robots // columns + 1"),
    ("cells/larger-half-on-both-sides", ONE, KEEPING,
     "ahead if port == bearings.forward else behind", "(length + 1) // 2"),
    *((f"cells/{most}-columns", ONE, GEOMETRY,
       "return rank // quota,", f"return rank // quota % {most},") for most in (32, 64)),
    ("cells/rank-in-a-byte", ONE, GEOMETRY, "rank % quota", "rank % 256 % quota"),
    ("cells/depth-to-16", ONE, GEOMETRY, "rank % quota", "rank % quota % 16"),
    ("walk/last-column-turns-inward", ONE, KEEPING,
     "along == 0 and here.degree == CORNER", "False"),

    ("probe/stops-at-two-closures", ALL, PROBE,
     "if len(path) < DEPTH:", "if len(path) < DEPTH and len(closures) < 2:"),
    ("probe/always-by-port-1", ALL, TEAM,
     "errand), Probe()), first_port(back))", "errand), Probe()), 1)"),
    ("marker/any-resident", ALL, TEAM, "here.has(team.label, is_settled)",
     "(here.anyone(is_settled) and not here.anyone(anchors_of(team)))"),
    ("marker/replaced", CRASHING, LADDER,
     "case Explorer(team) if is_marked(here, team):",
     "case Explorer(team) if here.anyone(is_settled):"),
    ("marker/any-anchor", BOTH, TEAM, " and robot.memory.team == team", ""),
    ("marker/anchors-of-the-same-round", BOTH, TEAM, " and robot.memory.team == team",
     " and robot.memory.team.started == team.started"),
    ("marker/only-the-least-anchor", THREE, TEAM, _MARKED,
     "here.has(team.label, lambda r: r.halted or anchors_of(team)(r))"),
    ("ready/probers-too", ALL, LADDER,
     "return has_ended(here, memory, self.stop_early)", "return True"),
    ("ready/not-after-a-probe", CRASHING, LADDER, _READY,
     f"{_READY} and not here.has(here.asker, lambda r: isinstance(r.memory, Explorer))"),
    ("ready/scouts-too", ONE, LADDER, " and memory == self.beginner", ""),
    ("ready/greatest-halts", ALL, LADDER,
     _READY, "vacant and here.rank(is_ready) == here.count(is_ready) - 1"),
    ("ready/each-party-leaves-one", ALL, LADDER, _READY,
     "vacant and here.among_lowest(1, lambda r: is_ready(r) and here.asker in r.ids)"),
    ("rail/greatest-closure", BOTH, PROBE, "else min(one, other)", "else max(one, other)"),
    ("rail/first-closure", BOTH, PROBE, "else min(one, other)", "else other"),
    ("rail/last-closure", BOTH, PROBE, "else min(one, other)", "else one"),
    ("rail/may-turn-back", ALL, PROBE,
     "other if one == back else one if other == back else min(one, other)", "min(one, other)"),
    ("rail/without-the-marker", CRASHING, LADDER,
     "case Explorer(team) if is_marked(here, team):", "case Explorer(team):"),
    ("rail/retry-forgets-back", CRASHING, LADDER,
     "self._move_on(here, team.back, None)", "self._move_on(here, None, None)"),
    ("rail/retry-from-entry", CRASHING, LADDER,
     "self._move_on(here, team.back, None)", "self._move_on(here, me.entry, None)"),

    ("timetable/log-rounded-down", THREE, TIMETABLE,
     "sides.long, sides.log_nodes", "sides.long, sides.nodes.bit_length() - 1"),
    ("timetable/log-as-bit-length", THREE, TIMETABLE,
     "sides.long, sides.log_nodes", "sides.long, sides.nodes.bit_length()"),
    ("timetable/log-of-a-square", THREE, TIMETABLE,
     "sides.long, sides.log_nodes", "sides.long, (sides.long**2 - 1).bit_length()"),
    ("timetable/rounds-in-16-bits", THREE, TIMETABLE, "Beat(gathering_end + 1 + measuring, wave,",
     "Beat(gathering_end + 1 + measuring, wave - (gathering_end + wave >= 2**16),"),
    ("hop/fallback-may-turn-back", BOTH, BOUNDARY,
     "port + 2 if port + 1 == back else port + 1", "port + 1"),
    ("hop/no-pause", BOTH, BOUNDARY, "return Hop(2), None", "return Hop(3), None"),
    ("explorers/round-up", THREE, TEAM, "return team_size // 2", "return (team_size + 1) // 2"),
    ("explorers/half-without-crashes", TWO, STAGES,
     "smaller_half if faulty else one_robot", "smaller_half"),
    ("explorers/lowest-ids", BOTH, TEAM, "here.among_lowest(here.count(mates) - explorers, mates)",
     "not here.among_lowest(explorers, mates)"),
    ("teams/merge", BOTH, CORNERS, "self._probe(here, alike(me), me.back, crossing)",
     "self._probe(here, lambda r: isinstance(r.memory, Crossing), me.back, crossing)"),
    ("teams/mix-after-a-probe", BOTH, STAGES, "members_of(team)",
     "lambda r: isinstance(r.memory, Anchor | Explorer)"),
    ("teams/a-strangers-probe-ends-mine", BOTH, TEAM,
     "and memory.team == team\n", "and memory.team.errand.__class__ == team.errand.__class__\n"),
    ("anchors/give-up-early", THREE, TEAM, "return here.round < team.due and",
     "return here.round < team.due - 1 and"),
    ("anchors/give-up-late", THREE, TEAM, "return here.round < team.due and",
     "return here.round <= team.due and"),
    ("straight/one-closure-will-do", THREE, PROBE,
     "    match closures:\n        case (one, other) if",
     "    match closures:\n        case (one,):\n            return one\n"
     "        case (one, other) if"),
    ("straight/needs-the-marker", THREE, STAGES, "ahead = straight_port(back, closures)",
     "ahead = straight_port(back, closures) if here.has(team.label, lambda r: r.halted)"
     " or here.anyone(lambda r: r.memory == Anchor(team)) else None"),
    ("start/alone-walks-on", BOTH, CORNERS, "here.count(alike(me)) > 1", "True"),
    ("start/last-robot-halts-on-the-boundary", THREE, CORNERS,
     "return self.along_boundary(here, me.back)",
     "return self.along_boundary(here, me.back) if here.count(alike(me)) > 1 else settle()"),
    ("start/forgets-the-entry", BOTH, CORNERS,
     "self.along_boundary(here, me.back)", "self.along_boundary(here, None)"),
    ("trail/as-a-queue", THREE, CORNERS, _TRAIL, "Crossing((*crossing.trail, me.back))"),
    *((f"trail/holds-{most}", THREE, CORNERS, _TRAIL,
       f"Crossing((me.back, *crossing.trail)[:{most}])") for most in (1, 2, 4, 8, 16, 32, 64)),
    ("trail/grows-with-each-retry", THREE, CORNERS,
     "return self._probe(here, mates, back, crossing)",
     "return self._probe(here, mates, back, Crossing((back, *crossing.trail))"
     " if here.count(mates) > 1 else crossing)"),
    ("trail/retraced-after-a-good-probe", THREE, CORNERS,
     "if ahead is None:", "if ahead is None or here.count(mates) == 1:"),

    ("seekers/round-down", THREE, GATHERING, "(group_size + 1) // 2", "group_size // 2"),
    ("seekers/half-without-crashes", TWO, STAGES,
     "larger_half if faulty else one_robot", "larger_half"),
    ("seekers/lowest-ids", BOTH, GATHERING,
     "here.among_lowest(size - self.seekers(size), is_gathering)",
     "not here.among_lowest(self.seekers(size), is_gathering)"),
    ("label/follows-a-crash", THREE, GATHERING, "told = _held(robot)",
     "told = Lead(here.least_id(is_stayer), 0)"),
    ("label/lost-with-its-robot", THREE, GATHERING, "_best(lead, here, is_stayer, from_stayer)",
     "_best(lead, here, lambda r: is_stayer(r) and _held(r).robot in r.ids, from_stayer)"),
    ("label/best-starts-empty", THREE, GATHERING, "walk_by(Seeking(lead), 1)",
     "walk_by(Seeking(Lead(2**31, 0)), 1)"),
    ("label/seekers-tell-seekers", THREE, GATHERING,
     "from_seeker) if self._shares() else lead", "from_seeker)"),
    ("label/stayers-listen", THREE, GATHERING,
     " and self._shares():\n            return wait(evolve(me.memory, lead=self.",
     ":\n            return wait(evolve(me.memory, lead=evolve(self, by_agreement=True)."),
    *((f"ids/labels-as-{order}", BOTH, GATHERING, "other.robot < self.robot",
       f"slips.ORDERS['{order}'](other.robot) < slips.ORDERS['{order}'](self.robot)")
      for order in ORDERS),
    ("lone/left-behind", BOTH, GATHERING, "is_waiting(me) and self.collects_lone", "False"),
    ("lone/its-id-counts", BOTH, GATHERING,
     "not self.collects_lone and here.anyone(is_waiting)", "here.anyone(is_waiting)"),
    ("lone/hops-by-its-own-entry", BOTH, GATHERING, "return self._tour_on(seekers, here)",
     "return walk_on(self._tour_on(seekers, here).memory.errand, me.entry)"),
    ("lone/last-stayer-too", THREE, GATHERING, "is_waiting(me) and self.collects_lone",
     "here.count(is_gathering) == 1"),
    ("lone/only-one-is-taken", BOTH, GATHERING, "is_waiting(me) and self.collects_lone",
     "is_waiting(me) and (arrived.sides == 1 or len(seekers.ids) == 1)"),
    *((f"rivals/by-{name}", algorithms, GATHERING, _PARTY,
       f"seekers = here.first(is_touring, key=lambda r: {key})")
      for name, algorithms, key in (
          ("label", BOTH, "r.memory.errand.lead.robot"),
          ("greater-id", BOTH, "-r.ids[0]"),
          ("greatest-member", THREE, "r.ids[-1]"),
          ("size", THREE, "-len(r.ids)"),
          ("least-entry", BOTH, "r.entry"),
          ("greatest-entry", BOTH, "-r.entry"),
          # Only a robot that was taken along can be below the best label.
          ("own-seekers", THREE,
           "min([i for i in r.ids if i > r.memory.errand.lead.robot] or r.ids)"),
      )),
    ("home/nobody-left-to-tell", THREE, GATHERING, "least = _best(lead, here, is_stayer, _held)",
     "least = lead if here.anyone(is_stayer) else Lead(lead.robot, 0)"),
    ("home/signed-remainder", BOTH, GATHERING,
     "(lead.corner - 1) % CORNERS", "slips.signed_remainder(lead.corner - 1, CORNERS)"),
    ("march/three-sides", BOTH, GATHERING, "(1, 2) if corner == CORNERS - 1 else ", ""),
    ("march/two-sides-by-port-2", BOTH, GATHERING, "(corner, 1)", "(corner, corner)"),
    ("march/not-alone", THREE, GATHERING,
     "if corner == 0 or", "if corner == 0 or here.count(is_gathering) == 1 or"),
    *((f"epochs/{most}-marches", THREE, GATHERING,
       "if corner == 0 or", f"if corner == 0 or {_EPOCH} >= {most} or") for most in range(1, 6)),
    *((f"epochs/lone-robots-in-{most}", THREE, GATHERING, "is_waiting(me) and self.collects_lone",
       f"is_waiting(me) and {_EPOCH} + 1 < {most}") for most in (1, 2, 4, 8)),
    ("epochs/stayers-remember", THREE, GATHERING,
     "self._lacks_agreement(here):\n            return wait(Waiting())",
     "self._lacks_agreement(here):\n            return wait(here.first(is_gathering).memory)"),

    ("boundary/fewer-than-p", BOTH, DISPERSAL,
     "here.count(is_idle) <= self.boundary", "here.count(is_idle) < self.boundary"),
    ("boundary/one-more-than-p", BOTH, DISPERSAL,
     "here.count(is_idle) <= self.boundary", "here.count(is_idle) <= self.boundary + 1"),
    ("boundary/p-of-a-square", BOTH, STAGES, "sides.perimeter if counts_boundary else ", ""),
    ("boundary/greatest-halts", BOTH, DISPERSAL,
     "here.among_lowest(1, group)", "here.rank(group) == here.count(group) - 1"),
    ("base/side-is-port-1", BOTH, DISPERSAL,
     "Base(me.back, errand.columns)", "Base(1, errand.columns)"),
    *((f"base/columns-of-the-{side}-side", BOTH, DISPERSAL,
       "return walk_by(Measuring(), 1)", f"return walk_by(Measuring({shift}), 1)")
      for side, shift in (("whole", 1), ("shortened", -1))),
    *((f"base/counts-to-{most}", BOTH, DISPERSAL,
       "errand.columns + 1", f"(errand.columns + 1) % {most}") for most in (16, 32, 64)),
    *((f"trip/{most}-hops-{way}", BOTH, COLUMN, f"{role}(errand.mission, errand.hops_left - 1)",
       f"{role}(errand.mission, (errand.hops_left - 1) % {most})")
      for way, role in (("out", "Outbound"), ("home", "Homebound")) for most in (8, 32, 64)),
    ("trip/home-by-the-least-port", BOTH, COLUMN,
     "mission.column - 1), trip.homeward)", "mission.column - 1), 2 if me.back == 1 else 1)"),
    ("column/settles-on-a-resident", BOTH, COLUMN, _FILLS, "trip.mission.fills"),
    ("column/fills-only-on-the-way-out", THREE, COLUMN, _FILLS, f"not trip.returning and {_FILLS}"),
    ("column/greatest-halts", BOTH, COLUMN,
     "here.among_lowest(1, mates)", "here.rank(mates) == here.count(mates) - 1"),
    ("column/a-team-uses-the-resident", BOTH, COLUMN,
     "if size > 1:", "if size > 1 and not here.anyone(is_settled):"),
    ("column/alone-halts-on-a-resident", BOTH, COLUMN,
     "self.resident_marks and here.anyone(is_settled)", "False"),
    ("column/halts-after-a-failed-probe", THREE, COLUMN, "if ahead is None:",
     "if ahead is None and (here.anyone(is_settled) or not here.among_lowest(1, mates)):"),
    ("column/last-robot-walks-on", THREE, COLUMN, _FILLS, f"here.count(mates) > 1 and {_FILLS}"),
    ("count/both-ways", TWO, COLUMN, " and not trip.returning", ""),
    ("count/residents-too", TWO, COLUMN,
     "not trip.returning and not here.anyone(is_settled)", "not trip.returning"),
    *((f"count/to-{most}", TWO, COLUMN,
       "mission.vacancies + 1", f"(mission.vacancies + 1) % {most}") for most in (8, 32)),
    ("count/waits-for-the-last-column", TWO, DISPERSAL, "in reversed(columns)", "in columns[-1:]"),
    *((f"deal/{what}-{name}", algorithms, DISPERSAL, f"here.dealt_to(columns, {size}",
       f"slips.dealt_in_order(here, sorted(columns, {order}), {size}")
      for what, algorithms, size in (
          ("pairs", TWO, "lambda _"), ("shares", TWO, "vacancies"), ("waves", THREE, "lambda c"))
      for name, order in (("backwards", "reverse=True"), ("sorted-as-text", "key=str"))),
    ("deal/no-short-share", TWO, DISPERSAL, "if mine is not None:",
     "if mine is not None and sum(map(vacancies, range(1, mine + 1))) <= here.count(is_idle):"),
    ("deal/waves-round-up", THREE, DISPERSAL,
     "robots // open_columns", "-(-robots // open_columns)"),
    *((f"waves/only-{most}", THREE, TIMETABLE, "return 2 * log_nodes", f"return {most}")
      for most in (1, 2)),
    ("waves/shares-of-all-columns", THREE, DISPERSAL,
     "team_size(robots, open_columns)", "team_size(robots, base.columns)"),
    ("waves/go-on-at-p", THREE, DISPERSAL, _STOPS, "robots < self.boundary or last"),
    ("waves/stop-above-p", THREE, DISPERSAL,
     _STOPS, "robots <= self.boundary + (base.closed > 0) or last"),
    ("waves/first-is-not-counted", THREE, DISPERSAL,
     _STOPS, "(robots <= self.boundary and here.round > self.waves.first) or last"),
    ("waves/rectangles-start-at-once", THREE, TIMETABLE,
     "0 if sides.is_square else side_rounds(long)", "0"),
    ("closed/never", THREE, DISPERSAL, _CLOSED, "base"),
    ("closed/only-the-last-wave", THREE, DISPERSAL, "return remembers or ", "return "),
    ("closed/forgotten-on-a-trip", THREE, DISPERSAL, "send(Mission(base, mine, fills=True))\n\n",
     "send(Mission(evolve(base, closed=0), mine, fills=True))\n\n"),
    ("closed/one-robots-set", THREE, DISPERSAL,
     "here.anyone(_knows_closed(bit))", "_knows_closed(bit)(here.first(knows_base))"),
    *((f"closed/{width}-bits", THREE, DISPERSAL,
       _CLOSED, f"evolve(base, closed=closed % 2**{width})") for width in (8, 16, 32, 64)),
    *((f"closed/shifts-modulo-{width}", THREE, DISPERSAL,
       _CLOSED, f"evolve(base, closed=slips.wrapped_bits(closed, {width}))") for width in (32, 64)),
    ("closed/in-a-double", THREE, DISPERSAL, _CLOSED, "evolve(base, closed=int(float(closed)))"),
    ("look/corners-never-find-two-wide", BOTH, SURVEY, " or self.least == CORNER", ""),
    ("look/corners-always-find-two-wide", BOTH, SURVEY, "self.least == CORNER", "True"),
    ("look/2x2-is-two-wide", BOTH, SURVEY, "self.most == SIDE", "self.most <= SIDE"),
    ("look/skips-the-last-port", BOTH, SURVEY, "scout.port < here.degree", "scout.port < 2"),
    ("learn/counts-hops", BOTH, SURVEY, "Surveying(2, nodes)", "Surveying(1, nodes - 1)"),
    ("learn/first-side-is-short", BOTH, SURVEY,
     "min(first, nodes), max(first, nodes)", "first, nodes"),
    ("learn/deadline-as-if-told", BOTH, TIMETABLE, "if not told:", "if False:"),
)

_COMPARISONS = (
    ("ladder", ALL, LADDER, "here.among_lowest(1, is_ready)"),
    ("admission", ONE, KEEPING, "here.among_lowest(room"),
    ("rank", ONE, KEEPING, "here.rank("),
    ("explorers", BOTH, TEAM, "here.among_lowest("),
    ("seekers", BOTH, GATHERING, "here.among_lowest("),
    ("label", BOTH, GATHERING, "here.least_id(is_gathering)"),
    ("rivals", BOTH, GATHERING, "here.first(is_touring)"),
    ("boundary", BOTH, DISPERSAL, "here.among_lowest(1, group)"),
    ("column", BOTH, COLUMN, "here.among_lowest("),
    ("pairs", TWO, DISPERSAL, "here.dealt_to(columns, lambda _"),
    ("shares", TWO, DISPERSAL, "here.dealt_to(columns, vacancies"),
    ("waves", THREE, DISPERSAL, "here.dealt_to(columns, lambda c"),
)
"""Each place that orders IDs: a program can get one wrong and all the others right."""
# fmt: on


def _misordered() -> Iterator[Row]:
    own = ((place, (TWO_WAVES,), file, old) for place, file, old in ours.COMPARISONS)
    for place, algorithms, file, old in (*_COMPARISONS, *own):
        for order in ORDERS:
            new = re.sub("^here", f"slips.Misordered(here, '{order}')", old)
            yield f"ids/{place}-as-{order}", algorithms, file, old, new


@cache
def misreadings() -> tuple[Mutant, ...]:
    def mutant(name: str, algorithms: tuple[str, ...], file: str, old: str, new: str) -> Mutant:
        start = source(file).index(old) if source(file).count(old) == 1 else -1
        if name.startswith(ours.SHARED) and UNORIENTED_FAULTY in algorithms:
            algorithms += (TWO_WAVES,)
        return Mutant(name, MISREADING, file, start, old, new, algorithms)

    own = ((name, (TWO_WAVES,), file, old, new) for name, file, old, new in ours.WRITTEN)
    return tuple(mutant(*row) for row in (*_WRITTEN, *own, *_misordered()))
