"""What `verify` gives back."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from attrs import field, frozen

from gridproof.errors import InputError
from gridproof.files.in_use import guarded
from gridproof.files.reading import PathLike
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.inputs.values import describe, file_name, folded, suggestion
from gridproof.run_setup import Replayable
from gridproof.verification.claims import every_claim
from gridproof.verification.explaining import explanations
from gridproof.verification.folder import CounterexampleFolder
from gridproof.verification.index_page import write_index
from gridproof.verification.judging import Counterexample, Verdict
from gridproof.verification.report import grounds, summary, totals, verdict_line
from gridproof.viewer.api import page_of
from gridproof.wording.notebook import preformatted, table
from gridproof.wording.text import paragraphs
from gridproof.wording.verdicts import UNKNOWN
from reference.scenario import Scenario


@frozen
class ClaimResult(Replayable):
    """The verdict on one claim about one variant."""

    id: str
    variant: str
    verdict: str
    """proved, tested, refuted or unknown."""
    expected: str
    """The verdict that the docs state."""
    method: str = field(repr=False)
    scope: str
    detail: str = field(repr=False)
    """How it is refuted, or why it is unknown."""
    counterexample: Scenario | None = field(repr=False)
    _judged: Verdict = field(repr=False, eq=False)

    @classmethod
    def of(cls, verdict: Verdict) -> "ClaimResult":
        claim = verdict.claim
        return cls(
            claim.id,
            claim.variant,
            verdict.verdict,
            claim.expected,
            verdict.method,
            verdict.scope,
            verdict.detail,
            next((run.scenario for run in verdict.counterexamples), None),
            verdict,
        )

    def explain(self) -> str:
        """What the verdict rests on, as `gridproof verify --explain` prints it."""
        return explanations([self._judged.claim])

    def to_json(self) -> dict[str, Any]:
        """A row of `gridproof verify --json`, with each scenario in place of its file's name."""
        return self._row({})

    def __str__(self) -> str:
        return verdict_line(self._judged, 0)

    def _repr_html_(self) -> str:
        lines = [str(self), self._judged.claim.topic.statement]
        if self.counterexample is None:
            return preformatted("\n".join(lines))
        return preformatted("\n".join([*lines, self.detail])) + page_of(self)

    def _replay(self) -> tuple[Scenario, None]:
        if self.counterexample is None:
            raise InputError(f"{self.id} ({self.variant}) is {self.verdict}, so it has no run")
        return self.counterexample, None

    def _broken(self) -> str:
        return self._judged.counterexamples[0].violation.invariant

    def _files(self) -> dict[str, Counterexample]:
        stem, verdict = f"{self.id}-{self.variant}", self._judged
        if verdict.literal is not None:
            return {f"{stem}-literal.json": verdict.literal}
        runs = enumerate(verdict.counterexamples, start=1)
        return {f"{stem}{f'-{number}' * (number > 1)}.json": run for number, run in runs}

    def _save(self, folder: CounterexampleFolder) -> None:
        folder.save({name: run.scenario for name, run in self._files().items()})

    def _row(self, saved: Mapping[str, Path]) -> dict[str, Any]:
        runs = [
            {
                "scenario": str(saved[name]) if name in saved else scenario_to_json(run.scenario),
                "invariant": run.violation.invariant,
                "detail": run.detail,
            }
            for name, run in self._files().items()
        ]
        literal = runs.pop() if self._judged.literal else None
        return {
            **self._judged.claim.description(),
            "verdict": self.verdict,
            "method": self.method,
            "scope": self.scope,
            "counterexample": runs[0]["scenario"] if runs else None,
            "invariant": runs[0]["invariant"] if runs else None,
            "counterexamples": runs,
            "literal": literal,
            "detail": self.detail,
            "unfinished": self._judged.unfinished,
            "seconds": round(self._judged.seconds, 2),
        }


@frozen
class VerifyResult(Replayable):
    claims: tuple[ClaimResult, ...]

    @property
    def ok(self) -> bool:
        """Every verdict is the one that the docs state, which for some claims is `refuted`."""
        return all(claim.verdict == claim.expected for claim in self.claims)

    def __iter__(self) -> Iterator[ClaimResult]:
        return iter(self.claims)

    def __len__(self) -> int:
        return len(self.claims)

    def __getitem__(self, key: int | str | tuple[str, str]) -> ClaimResult:
        """By position, by ID, or by ID and variant."""
        if isinstance(key, int) and -len(self) <= key < len(self):
            return self.claims[key]
        wanted = tuple(folded(str(word)) for word in (key if isinstance(key, tuple) else [key]))
        found = [claim for claim in self if wanted in ((claim.id,), (claim.id, claim.variant))]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f'{found[0].id} has two verdicts; ask for ["{found[0].id}", "paper"]')
        asked, known = " ".join(wanted), [f"{claim.id} {claim.variant}" for claim in self]
        raise InputError(f"there is no verdict on {describe(asked)}; {suggestion(asked, known)}")

    def to_json(self) -> dict[str, Any]:
        """What `gridproof verify --json` prints, with each scenario in place of its file's name."""
        return {"claims": [claim.to_json() for claim in self]}

    @guarded
    def save(self, folder: PathLike) -> Path:
        """Write the counterexamples and their pages, as `--out` does. Gives the index page."""
        made = CounterexampleFolder(file_name(folder, "save"), every_claim(), indexed=True)
        made.open().clear()
        for claim in self:
            claim._save(made)
        return self._index(made)

    def _index(self, folder: CounterexampleFolder) -> Path:
        """It links to the counterexamples, so it is written only if they all were."""
        if all(name in folder.saved for claim in self for name in claim._files()):
            write_index(folder.path, [claim._row(folder.saved) for claim in self])
        return folder.path / "index.html"

    def __str__(self) -> str:
        width = max(len(claim.id) for claim in self)
        lines = [verdict_line(claim._judged, width) for claim in self]
        return paragraphs(lines, [self._totals()], [self._summary()])

    def _repr_html_(self) -> str:
        rows = [(c.id, c.variant, c.verdict, c.method, grounds(c._judged)) for c in self]
        closing = paragraphs([self._totals()], [self._summary()])
        head = ("claim", "variant", "verdict", "method", "scope")
        return table([head, *rows]) + preformatted(closing)

    def _totals(self) -> str:
        return totals([claim._judged for claim in self])

    def _summary(self) -> str:
        return summary([(claim._judged.claim, claim.verdict) for claim in self])

    @property
    def _surprising(self) -> bool:
        return any(claim.verdict not in (UNKNOWN, claim.expected) for claim in self)

    def _replay(self) -> tuple[Scenario, None]:
        return self._refuted()._replay()

    def _broken(self) -> str:
        return self._refuted()._broken()

    def _refuted(self) -> ClaimResult:
        refuted = [claim for claim in self if claim.counterexample is not None]
        if not refuted:
            raise InputError("none of these claims is refuted, so there is no run")
        if refuted[1:]:
            first = f'["{refuted[0].id}", "{refuted[0].variant}"]'
            raise InputError(f"{len(refuted)} claims are refuted; pick one, as in result{first}")
        return refuted[0]
