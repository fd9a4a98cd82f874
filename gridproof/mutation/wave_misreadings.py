"""Wrong ways to implement `unoriented-two-waves`, in the form of `misreadings.py`."""

from gridproof.mutation.named import BEARING, CENTRE, CROSSING, WAVES

RULE, RIM = "two_waves/algorithm.py", "two_waves/rim.py"
PEEKING, TIMES = "two_waves/peeking.py", "two_waves/timetable.py"

SHARED = (
    *("crashes/", "end/", "entry/", "probe/", "marker/any-resident", "marker/replaced"),
    *("ready/", "rail/", "hop/", "ids/ladder"),
)
"""How the names begin of those misreadings of Algorithm 3 that show in this one too."""

_SIDE = "me.back if hops == sides.short - 1 else 3 - me.back"
_LOG = "SLOT_ROUNDS * sides.log_nodes"
_FEWEST = "(_course_of(robot).setbacks,)"
_MARKERS = "here.among_lowest(size - size // 2, is_mate)"
_PAID = "max(course.setbacks - 1, 0)"
_STAYERS = "here.among_lowest(size // 2, _is_in_crowd)"
_BETTER = "_label_here(here) < lead.label"
_SIZE = "robots // (columns - cleared)"
_PLACE = "here.rank(is_on_base) % size * cleared // size"
_OWN_TICKET = "me.memory.ticket if isinstance(me.memory, Crossing) else Ticket()"
_LEAVER = "here.among_lowest(1, _is_probing)"
_COLUMNS = "range(1, self.sides.short - 1)"
_DECIDE = """thinned, crashed = remove_crashed(self.nodes, self._crashes.pop(number, ()))
        self._store(thinned)
        turns = [
            take_turn(self.grid, self.algorithm, number, node, self.nodes[node])
"""
_MARCH = """return self.centre.stay(me, here)
            case Marching(port):
                return march(Central(), port)"""


def _lingering(name: str, role: str, condition: str = "True") -> tuple[str, str, str, str]:
    """Robots in this role are still seen in the round in which they crash."""
    new = f"""before = dict(self.nodes)
        thinned, crashed = remove_crashed(self.nodes, self._crashes.pop(number, ()))
        self._store(thinned)
        turns = [
            slips.haunted(
                lambda parties: take_turn(self.grid, self.algorithm, number, node, parties),
                before[node],
                crashed,
                lambda memory: type(memory).__name__ == "{role}" and {condition},
            )
"""
    return name, "driver.py", _DECIDE, new


def _second_step_needs(whom: str, sign: str) -> tuple[str, str, str, str]:
    """A stayer holds its port negated, so that the halves can still be told apart."""
    new = f"""action = self.centre.stay(me, here)
                if isinstance(action.memory, Marching):
                    action.memory = Marching(-action.memory.port)
                return action
            case Marching(port):
                led = here.anyone(lambda r: type(r.memory) is Marching and r.memory.port {sign} 0)
                return march(Central(), abs(port) if led else 0)"""
    return f"tour/second-step-needs-a-{whom}", RULE, _MARCH, new


# fmt: off
WRITTEN = (
    ("schedule/no-ladder-on-2x2", RULE, "sides.short == 2", "sides.short == 2 < sides.long"),
    ("schedule/log-rounded-down", TIMES, _LOG, "SLOT_ROUNDS * (sides.nodes.bit_length() - 1)"),
    ("schedule/log-as-bit-length", TIMES, _LOG, "SLOT_ROUNDS * sides.nodes.bit_length()"),
    ("schedule/shorter-side", TIMES,
     "2 * SLOT_ROUNDS * sides.long", "2 * SLOT_ROUNDS * sides.short"),
    ("schedule/residents-halt-early", RULE, "times.filling", "times.second_wave + 1"),
    ("side/always-entry", RIM, _SIDE, "me.back"),
    ("side/port-1-on-a-square", RIM, _SIDE, f"1 if sides.is_square else {_SIDE}"),
    ("send/middle-column-rounded-up", WAVES,
     "(self.sides.short - 1) // 2", "self.sides.short // 2"),
    ("send/depth-rounded-up", WAVES, "(self.sides.long - 1) // 2", "self.sides.long // 2"),
    ("send/home-by-port-1", RIM, "errand.column - 1), errand.homeward)", "errand.column - 1), 1)"),
    ("peek/repeats-the-last-port", PEEKING,
     "index if index + 1 < degree else 0", "min(index, degree - 2)"),
    ("muster/leaves-residents", CROSSING, "takes_residents and is_resident(robot)", "False"),
    ("course/of-the-least-id", CROSSING, _FEWEST, "(0,)"),
    ("course/with-most-setbacks", CROSSING, _FEWEST, "(-_course_of(robot).setbacks,)"),
    ("course/back-is-always-entry", CROSSING, "course.bearing.back != 0", "False"),
    ("halves/markers-rounded-down", CROSSING, _MARKERS, "here.among_lowest(size // 2, is_mate)"),
    ("halves/highest-ids-mark", CROSSING, _MARKERS, "not here.among_lowest(size // 2, is_mate)"),
    ("halves/strangers-count", CROSSING, "other.label == prober.label", "True"),
    ("halves/only-the-last-look", CROSSING, "prober.met or sees_others", "sees_others"),
    ("flank/behind-too", BEARING, "flank == self.behind", "False"),
    ("flank/matched-again", BEARING, "flank == self.matched", "False"),
    ("flank/third-guess-is-tried", BEARING,
     "self.guess == 2 or self.flank == NO_FLANK", "self.flank == NO_FLANK"),
    ("flank/tried-is-kept", BEARING, "tried=0)", "tried=bearing.tried)"),
    ("setbacks/spoiled-trial-counts", CROSSING, "not both_halves_live", "False"),
    ("setbacks/guess-is-forgotten", CROSSING, "setbacks=course.setbacks + 1",
     "setbacks=course.setbacks + 1, bearing=Bearing(course.bearing.behind, course.bearing.back)"),
    ("setbacks/never-paid", CROSSING, _PAID, "course.setbacks"),
    ("setbacks/all-paid-at-once", CROSSING, _PAID, "0"),
    ("setbacks/below-zero", CROSSING, _PAID, "course.setbacks - 1"),
    ("crowd/leaves-residents", CENTRE, "is_central(robot) or is_resident(robot)",
     "is_central(robot)"),
    ("crowd/stayers-rounded-up", CENTRE,
     _STAYERS, "here.among_lowest(size - size // 2, _is_in_crowd)"),
    ("crowd/lowest-ids-seek", CENTRE,
     _STAYERS, "not here.among_lowest(size - size // 2, _is_in_crowd)"),
    ("crowd/label-follows-a-crash", CENTRE,
     "return stayer.label", "return here.least_id(_is_stayer)"),
    ("tour/last-route", CENTRE, _BETTER, "_label_here(here) <= lead.label"),
    ("tour/first-better-label", CENTRE, _BETTER, f"{_BETTER} and lead.first == 0"),
    ("tour/one-step", CENTRE, "first, seeker.second)", "first)"),
    *((f"tour/{most}-marches", CENTRE,
       _BETTER, f"{_BETTER} and here.round <= self.times.centre + {most} * EPOCH_ROUNDS")
      for most in (1, 2, 4)),
    ("room/must-exceed", WAVES, "robots <= room", "robots < room"),
    ("room/one-over", WAVES, "robots <= room", "robots <= room + 1"),
    ("room/boundary-alone", WAVES, "robots <= room", "robots <= self.sides.perimeter"),
    ("sweep/one-wave", WAVES, "if self.second_wave", "if False"),
    ("sweep/size-rounded-up", WAVES, _SIZE, "-(-robots // (columns - cleared))"),
    ("sweep/size-of-all-columns", WAVES, _SIZE, "robots // columns"),
    ("sweep/rest-forget", WAVES, "return wait(base)", "return wait(Base(base.port, 0, Ticket()))"),
    ("tickets/none", WAVES, "self.tickets and", "False and"),
    ("tickets/one-column", WAVES, "place + 1", "place"),
    ("tickets/in-turn", WAVES, _PLACE, "here.rank(is_on_base) % size % cleared"),
    ("tickets/rank-on-the-base", WAVES,
     _PLACE, "here.rank(is_on_base) * cleared // here.count(is_on_base)"),
    ("tickets/divide-first", WAVES, _PLACE, "here.rank(is_on_base) % size // (size // cleared)"),
    ("tickets/go-with-the-course", CROSSING, _OWN_TICKET, "here.first(is_crossing).memory.ticket"),
    ("filling/any-column", WAVES, "0 if _cleared(here, column) == 0 else self", "self"),
    ("filling/other-way-round", WAVES, "is_on_base), base.port)", "is_on_base), 3 - base.port)"),
    ("filling/greatest-resides", CROSSING,
     _LEAVER, "not here.among_lowest(here.count(_is_probing) - 1, _is_probing)"),
    ("filling/least-as-the-trial-began", CROSSING,
     _LEAVER, f"{_LEAVER} and here.has(prober.label, _is_probing)"),
    ("tour/march-needs-a-stayer", CENTRE,
     "not here.anyone(_is_seeker)", "not (here.anyone(_is_seeker) and here.anyone(_is_stayer))"),
    _second_step_needs("seeker", ">"),
    _second_step_needs("stayer", "<"),
    _lingering("tour/dead-seekers-tell", "Seeker"),
    _lingering("tour/dead-stayers-show", "Stayer"),
    _lingering("crowd/dead-are-counted", "Central"),
    _lingering("muster/dead-are-counted", "Crossing"),
    _lingering("setbacks/dead-markers-return", "Prober", "memory.marks and number % 9 == 0"),
    _lingering("setbacks/dead-scouts-return", "Prober", "not memory.marks and number % 9 == 0"),
    _lingering("room/dead-are-counted", "Base", "memory.column == 0"),
    _lingering("room/dead-report-their-column", "Base", "memory.column > 0"),
    ("sweep/columns-sorted-as-text", WAVES, "here.dealt_to(\n            range(1, columns + 1)",
     f"slips.dealt_in_order(here, sorted({_COLUMNS}, key=str)"),
    ("tickets/columns-sorted-as-text", WAVES,
     f"place, {_COLUMNS}", f"place, sorted({_COLUMNS}, key=str)"),
    ("filling/columns-sorted-as-text", WAVES, "here.dealt_to(range(self.sides.short - 1)",
     "slips.dealt_in_order(here, sorted(range(self.sides.short - 1), key=str)"),
)
"""Three slips are left out, since they can change no trace. A ticket kept while residing is not
read again: only the filling could take its holder along. Setbacks kept at a sweep's turn are never
compared: a column has one team. And no resident is beside the last crowd: a march ends where
stayers were, whose crowd took any resident in."""

COMPARISONS = (
    ("course", CROSSING, "here.first(is_crossing"),
    ("markers", CROSSING, _MARKERS),
    ("leaver", CROSSING, _LEAVER),
    ("stayers", CENTRE, _STAYERS),
    ("crowd", CENTRE, "here.least_id(_is_in_crowd)"),
    ("sweep", WAVES, "here.dealt_to(\n"),
    ("filling", WAVES, "here.dealt_to(range(self.sides.short - 1)"),
    ("place", WAVES, "here.rank(is_on_base), base.port"),
)
# fmt: on
