"""What each command's `--help` says after its options: fine points, and the fields of `--json`."""

from argparse import HelpFormatter
from textwrap import fill


class ParagraphFormatter(HelpFormatter):
    def _fill_text(self, text: str, width: int, indent: str) -> str:
        paragraphs = (" ".join(paragraph.split()) for paragraph in text.split("\n\n"))
        return "\n\n".join(fill(words, width, break_on_hyphens=False) for words in paragraphs)


_VERIFY = """
An ID selects its own rows, and a name from the paper the rows that decide it. A statement gets
its closing line only if all those were computed. After --timeout or Ctrl-C, the verdicts reached
are kept and the rest are unknown. Counterexamples go to out/, which keeps earlier ones to other
claims; a folder named by --out does not. No verdict should depend on --seed.

JSON: claims, with a row for each. The claim: id, variant, cites, statement, symbols, note,
expected; for an erratum, its kind and finding. How it is judged: method, scope, readings,
assumptions; parts (all that it rests on, each with basis, what and evidence); rests_on (the
evidence of which some part is proved); tested_links (the parts that are not proved);
cross_checks (evidence that can only lower the verdict).

Unless only listed or explained, a row also has verdict and detail; counterexample (a scenario
file) and the invariant that it breaks; counterexamples (all the runs needed to cover the
readings); literal (the run that breaks only the literal reading); unfinished (whether work was
stopped or reached a limit); seconds (spent on its evidence, which rows may share).
"""

_RUN = """
Random crashes fall in rounds in which robots act. With a scenario, --seed replaces its coin_seed,
and --variant its variant, without and readings. Leaving the model counts whatever --invariant
names. In the final grid, 3+5 is two robots, and 3+(4) is robot 3 and four more.

JSON: dispersed; rounds and last_move (the last round with any event, and with a move); moves;
memory_bits (the peak); violations (the first breach of each invariant, with invariant, round,
message, robots, node and cites); disregarded (broken invariants that --invariant left out);
round_bound, memory_bound and stages (null or empty for your own algorithm); positions; notes.
"""

_SEARCH = """
Shrinking may change a given scenario's grid and robots, and its time comes on top of --seconds.
With --runs the whole answer repeats. --maximize saves the run with the most, unshrunk, as
most-rounds.json or most-bits.json, and says refuted only if that run breaks an invariant. --finds
uses all its time or runs. A default name that is taken gets a number, as does each later find.

Ctrl-C keeps finished work in the checkpoint, or the smallest scenario that shrinking has reached.
A random search that has found nothing then exits 130. An exhaustive search stops at its first
find, and says nothing of other invariants.

JSON: verdict, found, scope; stopped (why it ended early); runs and behaviours; also_broken (for
each other invariant, the runs seen to break it); notes. Of the saved run: violations, scenario,
rounds, memory_bits, account (its story, uncut), file and replay. finds has those for each find,
and clue (the first branch that no sound run took). reached counts the runs of
unoriented-two-waves with a second_wave, and with a crash_in_second_wave. exhaustive has complete,
labelings, crashes, placements (cleared and total, by the number of robots), invariants,
reductions, shards and states.
"""

_CHECK = """
Judging stops at a breach of legal-moves (one action a round, by a port that the node has),
conservation (only live robots act), halted-stay or crash-schedule (just the scheduled crashes are
listed, until the run ends). The other violations are termination, dispersion, end-line (it must
name the last round with an event) and exact. A truncated trace exits 2, or 1 if it went wrong
before the cut.

JSON: dispersed, rounds, moves and violations as for run; memory_bits is null. difference has
round, robot, node, expected and actual; specification (its section, procedure, role and
variables, where A > B means B called from A); and stage, role and memory in the reference's names.
"""

_CONFORM = """
In the modes disperse and randomized, --algorithm oriented means oriented labelings, and crashes
are placed within the program's own run without them. unoriented is never sent a crash. With fewer
--cases than the default, at most half are vectors, and no large ones. For --shapes, a grid with a
side of 2 is two-wide and nothing else. A vector with a side above 8 gets 1 + robots x longer side
/ 512 timeouts. --max-rounds is not for the mode exact. A --program is also sent one request from
a 9x11 grid, whatever the limits, and may fail on it. It needs no test for peeking, so for it
randomized is the same as disperse.

A failure's kind is a violation as for check, or: hang; died (another exit status than 0); flood
(over 32 MiB + 10 kB x (robots + 100) x longer side on a stream); log-lines (other text on standard
output); no-newlines; truncated; malformed; wrong-scenario (in the header); peeking, whose second
scenario is saved as NAME-twin.json; nondeterministic. Shrinking keeps the kind, and stops after
2,000 tries or the third hang or flood.

After each start the program's process group is killed, and on Linux so are descendants that left
it. On Windows only the program itself is ended. An earlier --junit report is removed at the start,
and after a pass so is the failure that it cites.

JSON: conforms, algorithm, mode, seed, passed, memory_bits (if a --program passed), rules (covered
and not_covered, if the mode exact passed), saved, shrinking_stopped, and failure, with kind,
message, stderr, violations, difference, scenario and twin.
"""

_VECTORS = """
manifest.json is written last. It has the version in suite, and in vectors, for each: name,
scenario and trace (the files), scenario_sha256, trace_sha256, algorithm, width, height, robots,
crashes, knows_size and rounds.

--score lists the mutants that are not caught, and exits 1 if a misreading is among them. Its JSON
has the counts in misreadings and generated, and the rest in not_caught.
"""

_VIEW = """
The exit code is 0 once the file is written, whatever the run shows. A faulty trace is shown up to
its fault. Without --at, a figure has the start, the first difference, the first violation and the
end, or else the end of each stage. It shows ports on sides up to 8. With two runs, --at counts the
rounds and stages of the first.

Besides the keys that the page lists, Shift steps ten rounds, D goes to the first difference, and
Esc selects no robot. Click a crowd again for its next robot.

JSON: out and format. Two runs with crashes add notes, and crashes, each with id, both rounds, and
same_moment (null if there are no stages to go by).
"""

_SWEEP = """
By default the runs take each placement in turn. The grid is full, except that pairs has four
robots for each node of a side. The first run on each side has no crashes; the others have any
number, but by default none for unoriented or your own algorithm.

If a run breaks an invariant, the exit code is 1 and one such run is saved as violation.json.
Ctrl-C keeps the finished runs, and exits 3. Plots need the extra 'plot'.
"""

_MUTANTS = """
Each edit is tried on each algorithm that can reach its file. noticed: the theorem is no longer
proved, though the edit may be harmless. survives: it is still proved, and hostile runs keep every
invariant. missed: it is still proved, but a run breaks. undecided: a limit was reached.

The exit code is 1 if an edit is missed or a named one has the wrong outcome, and otherwise 3 if
one is undecided.
"""

EPILOGS = {
    "verify": _VERIFY,
    "run": _RUN,
    "search": _SEARCH,
    "check": _CHECK,
    "conform": _CONFORM,
    "vectors": _VECTORS,
    "view": _VIEW,
    "sweep": _SWEEP,
    "mutants": _MUTANTS,
}
