import pytest

from tests.gridproof.exhaustive.legs import shortened


@pytest.fixture
def short_legs():
    with shortened():
        yield
