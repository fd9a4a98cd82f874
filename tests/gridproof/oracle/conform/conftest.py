"""The program under test."""

import sys
from pathlib import Path

import pytest


@pytest.fixture
def wanderer():
    return [sys.executable, "-IS", str(Path(__file__).with_name("wanderer.py"))]
