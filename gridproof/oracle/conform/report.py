"""The outcome of `conform`, in words and as JUnit XML."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gridproof.formats.scenario_file import scenario_text
from gridproof.oracle.conform.examiner import NONDETERMINISTIC, Failure
from gridproof.oracle.conform.result import DISPERSE, EXACT, RANDOMIZED, ConformResult
from gridproof.oracle.rules import SECTIONS, Coverage
from gridproof.programs.wording import printable
from gridproof.wording.runs import headline
from gridproof.wording.text import counted, paragraphs

_CHECKED = {
    EXACT: "Every action was the same as the reference's.",
    DISPERSE: "Every run was legal and dispersed, and the tests for peeking found none.",
    RANDOMIZED: "Every run was legal and dispersed. Peeking was not tested.",
}


def conformance_report(result: ConformResult) -> str:
    if result.failure:
        passed = counted(len(result.cases) - 1, "scenario")
        title = f"Failed ({result.failure.kind}) after passing {passed}, with seed {result.seed}."
        return paragraphs([title], *_details(result.failure), _unfinished(result))
    scenarios = [case.scenario for case in result.cases]
    sizes = sorted({(s.grid.sides.nodes, s.grid.width, s.grid.height) for s in scenarios})
    smallest, largest = (f"{width}x{height}" for _, width, height in (sizes[0], sizes[-1]))
    scope = [
        smallest if len(sizes) == 1 else f"{len(sizes)} sizes from {smallest} to {largest}",
        f"up to {counted(max(len(s.robots) for s in scenarios), 'robot')}",
        f"{sum(bool(s.crashes) for s in scenarios)} with crashes",
    ]
    if unknown := sum(not s.knows_size for s in scenarios):
        scope.append(f"{unknown} of unknown size")
    return paragraphs(
        [
            f"Passed {counted(len(scenarios), 'scenario')} for {result.algorithm}, with seed"
            f" {result.seed}: {', '.join(scope)}.",
            f"{_checked(result)} This is a test, not a proof.",
        ],
        *(_rules(result.rules) if result.rules else ()),
    )


def _checked(result: ConformResult) -> str:
    if not result.sees_one_node:
        return _CHECKED[result.mode]
    runs = _CHECKED[EXACT] if result.mode == EXACT else "Every run was legal and dispersed."
    return (
        f"{runs} Other copies of the program repeated every answer."
        f" No robot held more than {result.memory_bits} bits."
    )


def _rules(rules: Coverage) -> list[list[str]]:
    def by_section(names: tuple[str, ...]) -> list[str]:
        listed = {s: [r for r in own if r in names] for s, own in SECTIONS.items()}
        return [f"  {section}: {', '.join(own)}" for section, own in listed.items() if own]

    count = len(rules.covered) + len(rules.not_covered)
    covered = (
        f"Covered {len(rules.covered)} of {count} rules of the specification, against the"
        " misreadings that gridproof knows"
    )
    rest = "Not covered, since some vectors were not sent. A run with no limits sends them all:"
    return [
        [covered + (":" if rules.covered else "."), *by_section(rules.covered)],
        [rest, *by_section(rules.not_covered)] if rules.not_covered else [],
    ]


def _unfinished(result: ConformResult) -> list[str]:
    why = result.shrinking_stopped
    return [f"Shrinking stopped early, {why}. A smaller scenario may fail too."] if why else []


def _details(failure: Failure) -> list[list[str]]:
    message = failure.message[0].upper() + failure.message[1:]
    shrunk = failure.kind != NONDETERMINISTIC
    which = "Smallest failing scenario found" if shrunk else "Last scenario sent"
    stderr = [f"  {line}" for line in failure.stderr.splitlines()]
    return [
        [f"{which}: {headline(failure.scenario)}", message],
        ["The end of its standard error:", *stderr] if stderr else [],
    ]


def is_junit_xml(text: str) -> bool:
    """Whether `junit_xml` wrote it."""
    return '<testsuites>\n  <testsuite name="gridproof.conform.' in text[:100]


def junit_xml(result: ConformResult) -> str:
    name = f"gridproof.conform.{result.algorithm}"
    root = Element("testsuites")
    suite = SubElement(
        root,
        "testsuite",
        name=name,
        tests=str(len(result.cases)),
        failures=str(int(not result.ok)),
        errors="0",
        time=f"{sum(case.seconds for case in result.cases):.3f}",
    )
    for case in result.cases:
        SubElement(suite, "testcase", classname=name, name=case.name, time=f"{case.seconds:.3f}")
    if failure := result.failure:
        text = paragraphs(
            *_details(failure), _unfinished(result), [scenario_text(failure.scenario)]
        )
        summary = printable(failure.message.splitlines()[0])
        element = SubElement(suite[-1], "failure", type=failure.kind, message=summary)
        element.text = "\n".join(map(printable, text.splitlines()))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'
