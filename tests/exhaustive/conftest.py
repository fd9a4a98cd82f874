import pytest

from tests.exhaustive.legs import shortened


@pytest.fixture
def short_legs():
    with shortened():
        yield
