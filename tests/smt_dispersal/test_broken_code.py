"""Each contract stops holding when the code that it is about is broken."""

import inspect
import textwrap

import pytest

from invariants import bounds
from reference.oriented import algorithm, approach, geometry
from reference.unoriented import column, dispersal, timetable
from smt_models.oriented import catalog as oriented
from smt_models.solve import counterexample_to
from smt_models.unoriented import catalog as unoriented
from smt_models.unoriented import trip

CONTRACTS = {contract.name: contract for contract in oriented.CONTRACTS + unoriented.CONTRACTS}

# fmt: off
BY_QUERIES = [
    ("turning", "crosser", approach.Approach.step, "-1 if port ==", "-1 if port !="),
    ("survey", "first-side", approach._survey, "surveyor.counted, 2,", "surveyor.counted, 1,"),
    ("centre", "cornered", algorithm._to_centre, "length // 2 - 1", "length // 2"),
    ("quadrants", "partition", geometry.quadrant, "behind // 2", "(behind + 1) // 2"),
    ("quadrants", "admit-spiller", algorithm.Oriented._admit, " - kept", ""),
    ("cells", "cell-in-bounds", geometry.cell_of, "robots + columns - 1", "robots + columns"),
    ("oriented-deadlines", "timetable-is-stated", geometry.timetable, "3 * long", "2 * long"),
    ("boundary-fill", "measuring", dispersal.measure, "columns + 1", "columns + 2"),
    ("boundary-fill", "first-to-fill", dispersal.fill_boundary, "ids[:1]", "ids[:2]"),
    ("column-count", "count-ascending", column.ColumnWalk.after_hop, "not trip.returning and", ""),
    ("column-waves", "first-wave", timetable.wave_count, "2 * log_nodes", "log_nodes"),
    ("column-waves", "wave-halves", dispersal.team_size, "robots // open_columns", "1"),
    ("column-waves", "wave-entering", timetable.wave_rounds, "probe * retries", "0 * retries"),
    ("timetables", "unoriented-faulty", timetable.epoch_count, "+ 2", "+ 3"),
]
BY_LINKS = [
    ("column-waves", dispersal._pooled, "(mission.column - 1)", "mission.column"),
    ("column-waves", dispersal._pooled, "closed |= base.closed", "pass"),
    ("column-count", dispersal._count_then_fill, "vacancies[c]", "vacancies[1]"),
    ("column-count", dispersal._deal, "dealt += size", "dealt = size"),
    ("quadrants", algorithm.Oriented._admit, "in applicants)[:room]", "in applicants[:1])[:room]"),
]
# fmt: on


@pytest.fixture
def edit(monkeypatch):
    """Changes a function in place, so that every module that imported it sees the change."""

    def apply(function, old, new):
        source = textwrap.dedent(inspect.getsource(function))
        assert source.count(old) == 1
        made = {}
        exec(source.replace(old, new), function.__globals__, made)
        monkeypatch.setattr(function, "__code__", made[function.__name__].__code__)
        trip.wave_slot.cache_clear()

    yield apply
    trip.wave_slot.cache_clear()


@pytest.mark.parametrize(("contract", "name", "function", "old", "new"), BY_QUERIES)
def test_a_query_fails(edit, contract, name, function, old, new):
    edit(function, old, new)
    query = next(query for query in CONTRACTS[contract].queries() if query.name == name)
    assert counterexample_to(query) is not None


@pytest.mark.parametrize(("contract", "function", "old", "new"), BY_LINKS)
def test_a_link_fails(edit, contract, function, old, new):
    edit(function, old, new)
    assert CONTRACTS[contract].links[0].compare() is not None


def test_no_link_fails_on_the_code_as_it_is():
    links = {link for contract in CONTRACTS.values() for link in contract.links}
    assert {link.compare() for link in links} == {None}


def test_memory_fails_under_a_lower_bound(edit):
    edit(bounds.bounds_of, '6 * log + 90, "6L', '5 * log + 90, "6L')
    queries = {query.name: query for query in CONTRACTS["memory"].queries()}
    assert counterexample_to(queries["unoriented"]) is not None
    assert counterexample_to(queries["unoriented-faulty"]) is None
