from pathlib import Path

import pytest


@pytest.fixture
def cases():
    return Path(__file__).parents[1] / "cases"


@pytest.fixture
def examples():
    return Path(__file__).parents[2] / "examples"
