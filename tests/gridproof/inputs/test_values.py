"""A call's arguments are held to the same rules as the values in a file."""

import math
from decimal import Decimal

import pytest

from gridproof import InputError
from gridproof.inputs.values import duration, integer, is_spec


def test_a_whole_number_may_have_any_numeric_type():
    found = [integer(value, "robots", 1, 9) for value in (4, 4.0, Decimal("4.0"))]
    assert [(type(value), value) for value in found] == [(int, 4)] * 3


@pytest.mark.parametrize("value", [0, 10, 4.5, "4", True, None, math.nan, math.inf])
def test_anything_else_is_refused_with_its_place(value):
    with pytest.raises(InputError, match=r"^robots: "):
        integer(value, "robots", 1, 9)


@pytest.mark.parametrize("value", [0, -1, "4", True, math.nan])
def test_a_duration_is_a_number_above_0(value):
    with pytest.raises(InputError, match=r"^timeout: "):
        duration(value, "timeout")


def test_a_users_file_is_told_from_a_built_in_name():
    assert list(map(is_spec, ["mine.py:Mine", "MINE.PY", "oriented"])) == [True, True, False]
