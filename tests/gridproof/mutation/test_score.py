"""The mutants by which the vectors are chosen, and the means of playing them."""

from random import Random

import attrs
import pytest

from gridproof.cli import vectors as command
from gridproof.mutation import score as scoring
from gridproof.mutation.against_scenarios import Hunt, Run
from gridproof.mutation.generate import generated_mutants
from gridproof.mutation.misreadings import misreadings
from gridproof.mutation.other_variants import SWITCHES, only_in_other_variants
from gridproof.mutation.private_copy import edited_file
from gridproof.mutation.role_crashes import ambushed
from gridproof.oracle.rules import SECTIONS
from gridproof.oracle.suite import catches, suite
from reference.grid import standard_grid
from reference.scenario import Scenario, built_in_rule
from reference.variants import ALGORITHMS

MISREADINGS = {mutant.name: mutant for mutant in misreadings()}
FAULTY = "unoriented-faulty"


def hunt(mutants):
    return Hunt(mutants, lambda mutant: 10**9)


def catcher(mutant, algorithm):
    vectors = suite()
    [name] = [n for n, c in catches().items() if mutant in c and vectors[n].algorithm == algorithm]
    return vectors[name]


def test_every_misreading_fits_the_source_and_has_a_vector_in_each_of_its_algorithms():
    assert len(MISREADINGS) == len(misreadings())
    vectors = suite()
    noted = {(key, vectors[name].algorithm) for name, keys in catches().items() for key in keys}
    for mutant in misreadings():
        compile(edited_file(mutant), mutant.name, "exec")
        assert {(mutant.name, algorithm) for algorithm in mutant.algorithms} <= noted
    rules = {rule for rules in SECTIONS.values() for rule in rules}
    assert {name.partition("/")[0] for name in MISREADINGS} == rules


def test_the_small_vectors_catch_the_misreadings_noted_for_them():
    """These notes are what `conform` reports as covered. `vectors --score` plays them all."""
    played = 0
    for algorithm in ALGORITHMS:
        left = hunt(misreadings())
        for name, scenario in suite().items():
            noted = [key for key in catches().get(name, ()) if key in MISREADINGS]
            if noted and scenario.algorithm == algorithm and scenario.grid.sides.nodes <= 20:
                assert left.try_these(Run(scenario), noted) == noted, name
                played += len(noted)
    assert played > 150


@pytest.mark.parametrize("name", ["waves/only-1", "epochs/2-marches"])
def test_a_rare_bug_is_caught_by_its_vector_and_not_by_a_plain_run(name):
    left = hunt([MISREADINGS[name]])
    assert left.try_all(Run(suite()["unoriented-faulty-04-3x3"])) == []
    assert left.try_all(Run(catcher(name, FAULTY))) == [name]


@pytest.mark.parametrize(
    ("vector", "file", "kind", "old"),
    [
        ("oriented-223-3x750-late-overflow", "algorithm", "large", "here.degree == CORNER"),
        ("oriented-222-2010x2-late-scouts", "ladder", "large", "isinstance(memory, Explorer)"),
        ("unoriented-faulty-290-16x16-wave-of-256", "dispersal", "wrap", "here.count(is_idle)"),
    ],
)
def test_a_slip_that_needs_a_long_run_is_caught_by_one(vector, file, kind, old):
    wanted = (f"{file}.py", kind, old)
    mutants = [m for m in generated_mutants() if (m.file.split("/")[1], m.kind, m.old) == wanted]
    left = hunt(mutants)
    for short in ("oriented-22-4x6", "oriented-06-2x4", "unoriented-faulty-04-3x3"):
        assert left.try_all(Run(suite()[short])) == []
    assert left.try_all(Run(suite()[vector])) != []


def test_comparing_values_first_loses_no_catch():
    mutants = [m for m in generated_mutants() if m.file.startswith("oriented/")]
    mutants = Random(0).sample(mutants, 100)
    run = Run(suite()["oriented-12-5x3"])
    caught = hunt(mutants).try_all(run)
    assert caught == hunt(mutants).try_these(run, [mutant.name for mutant in mutants])
    assert 20 < len(caught) < 80


def test_an_edit_that_changes_nothing_is_not_caught_and_one_that_is_broken_is_refused():
    model, run = MISREADINGS["cells/tie-to-port-2"], Run(suite()["oriented-15-4x4"])
    assert hunt([attrs.evolve(model, new=model.old)]).try_these(run, [model.name]) == []
    with pytest.raises(NameError):
        hunt([attrs.evolve(model, new="misspelt")]).try_all(run)


def test_the_switches_have_the_values_that_are_assumed():
    def switches(value):
        for name, part in attrs.asdict(value, recurse=False).items():
            if name in SWITCHES and isinstance(part, bool):
                yield name, part
            elif attrs.has(type(part)):
                yield from switches(part)

    grids = standard_grid(3, 3), standard_grid(2, 4)
    rules = [built_in_rule(Scenario(a, grid, ())) for a in ALGORITHMS for grid in grids]
    assert {found for rule in rules for found in switches(rule.__self__)} == set(SWITCHES.items())


def test_what_is_set_apart_for_other_variants_changes_no_repaired_run():
    apart = [mutant for mutant in generated_mutants() if only_in_other_variants(mutant)]
    assert len(apart) > 50
    left = hunt(apart)
    for name in ("oriented-22-4x6", "oriented-06-2x4", "unoriented-faulty-two-parties-one-lone"):
        assert left.try_all(Run(suite()[name])) == []


def test_an_ambush_crashes_robots_only_in_new_situations():
    calm = suite()["oriented-22-4x6"]
    first, situations = ambushed(Random(1), calm, range(100), set())
    _, later = ambushed(Random(1), calm, range(100), situations)
    crashed = {robot for events in Run(first).events for robot in events.crashed}
    assert crashed == dict(first.crashes).keys() != set()
    assert later and later.isdisjoint(situations)


def test_a_suite_without_the_unknown_size_is_not_blamed_for_its_rules():
    mutants = [attrs.evolve(MISREADINGS["look/2x2-is-two-wide"], algorithms=("unoriented",))]
    for name, outcomes in (("01-2x2", []), ("401-2x2-unknown-size-calm", ["caught"])):
        marks = scoring.score({name: suite()[f"unoriented-{name}"]}, mutants)
        assert [mark.outcome for mark in marks] == outcomes


def test_a_misreading_of_a_crash_changes_no_run_without_one():
    mutants = [m for m in misreadings() if "/dead-" in m.name or "-needs-a-s" in m.name]
    calm = attrs.evolve(catcher("tour/dead-seekers-tell", "unoriented-two-waves"), crashes=())
    assert len(mutants) > 10 and hunt(mutants).try_all(Run(calm)) == []


def test_the_score_lists_what_is_not_caught(cli, monkeypatch):
    names = ("cells/tie-to-port-2", "cells/64-columns")
    monkeypatch.setattr(scoring, "all_mutants", lambda: [MISREADINGS[name] for name in names])
    monkeypatch.setattr(command, "suite", lambda version: {"one": suite()["oriented-15-4x4"]})
    status, report, _ = cli("vectors --score --json")
    assert (status, report["misreadings"]["caught"]) == (1, 1)
    assert [(m["name"], m["outcome"]) for m in report["not_caught"]] == [(names[1], "not-caught")]
    assert "cells/64-columns  return rank" in cli("vectors --score")[1]
