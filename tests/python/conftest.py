import ctypes
import os
from pathlib import Path

import pytest


@pytest.fixture
def gpu(monkeypatch):
    """The stand-in for CUDA's driver, or with EXACT4_REAL_GPU the real one."""
    if "EXACT4_REAL_GPU" in os.environ:
        return
    if "EXACT4_STAND_IN" not in os.environ:
        pytest.skip("neither EXACT4_STAND_IN nor EXACT4_REAL_GPU is set")
    monkeypatch.delenv("CUDA_VISIBLE_DEVICES", raising=False)
    ctypes.CDLL(os.environ["EXACT4_STAND_IN"])


@pytest.fixture
def cases():
    return Path(__file__).parents[1] / "cases"


@pytest.fixture
def examples():
    return Path(__file__).parents[2] / "examples"
