"""What a search gives back."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from attrs import field, frozen

from gridproof.errors import InputError
from gridproof.formats.scenario_file import stored_json
from gridproof.inputs.limits import FORMAT
from gridproof.plugins.loading import Plugins
from gridproof.run_setup import Replayable
from gridproof.searching.report import find_story, search_report
from gridproof.wording.notebook import preformatted
from gridproof.wording.runs import violation_to_json
from gridproof.wording.verdicts import REFUTED
from invariants.invariant import Violation
from reference.scenario import Scenario


class Asked(NamedTuple):
    """What a result must remember of its search."""

    plugins: Plugins = Plugins()
    only: tuple[str, ...] = ()
    """The built-in invariants that were named."""
    maximize: str | None = None
    finds: int = 1


@frozen
class Find(Replayable):
    """A run that breaks an invariant."""

    scenario: Scenario = field(repr=False)
    violation: Violation
    rounds: int
    memory_bits: int
    account: tuple[str, ...] = field(repr=False)
    _cites: Mapping[str, str] = field(repr=False)
    _plugins: Plugins = field(repr=False, eq=False)
    clue: str | None = None
    """In a search for several: where it first takes a branch that no sound run was seen to take."""

    def to_json(self) -> dict[str, Any]:
        return {
            "violations": [violation_to_json(self.violation, self._cites)],
            "rounds": self.rounds,
            "memory_bits": self.memory_bits,
            "account": list(self.account),
            "clue": self.clue,
            "scenario": stored_json(self.scenario),
        }

    def __str__(self) -> str:
        return find_story(self)

    def _repr_html_(self) -> str:
        from gridproof.viewer.api import page_of

        return preformatted(str(self)) + page_of(self)

    def _replay(self) -> tuple[Scenario, Plugins]:
        return self.scenario, self._plugins

    def _broken(self) -> str:
        return self.violation.invariant


@frozen
class SearchResult(Replayable):
    verdict: str
    """refuted; tested, if sampling found nothing; proved, if enumeration did; or unknown."""
    scope: str
    summary: str
    """What was tried, in words."""
    stopped: str | None = None
    """Why the search ended before its runs were made or its scope was covered."""
    runs: int | None = None
    """None for an exhaustive search."""
    behaviours: int | None = None
    also_broken: Mapping[str, int] = field(factory=dict)
    """For each invariant that was not being looked for, the number of runs seen to break it."""
    scenario: Scenario | None = field(default=None, repr=False)
    """The first counterexample, or the run with the most rounds or bits."""
    violation: Violation | None = None
    rounds: int | None = None
    memory_bits: int | None = None
    account: tuple[str, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    """What a checkpoint's work did not check, or why it was not reused. Also in `summary`."""
    reached: Mapping[str, int] = field(factory=dict, kw_only=True)
    """Of the runs of `unoriented-two-waves`, those with a second wave, and with a crash in it."""
    finds: tuple[Find, ...] = field(default=(), repr=False)
    """One for each different fault."""
    _asked: Asked = field(default=Asked(), repr=False, eq=False)
    _coverage: Mapping[str, Any] | None = field(default=None, repr=False)

    @property
    def found(self) -> bool:
        return self.verdict == REFUTED

    def to_json(self) -> dict[str, Any]:
        """What `gridproof search --json` prints, but for `file` and `replay`."""
        finds = [find.to_json() for find in self.finds]
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "found": self.found,
            "scope": self.scope,
            "stopped": self.stopped,
            "runs": self.runs,
            "behaviours": self.behaviours,
            "reached": dict(self.reached),
            "exhaustive": self._coverage,
            "violations": finds[0]["violations"] if finds else [],
            "also_broken": dict(self.also_broken),
            "rounds": self.rounds,
            "memory_bits": self.memory_bits,
            "account": list(self.account),
            "notes": list(self.notes),
            "scenario": self.scenario and stored_json(self.scenario),
            "finds": finds,
        }

    def __str__(self) -> str:
        return search_report(self)

    def _repr_html_(self) -> str:
        """Only the first run is drawn. Each find draws its own."""
        from gridproof.viewer.api import page_of

        return preformatted(str(self)) + ("" if self.rounds is None else page_of(self))

    def _replay(self) -> tuple[Scenario, Plugins]:
        if self.scenario is None:
            raise InputError("this search found nothing, so it has no run")
        return self.scenario, self._asked.plugins

    def _broken(self) -> str | None:
        return None if self.violation is None else self.violation.invariant
