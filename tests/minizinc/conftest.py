"""The solver that the oracle's tests share."""

import pytest
from oracle.solver import Solver


@pytest.fixture(scope="session")
def solver():
    process = Solver()
    yield process
    assert process.close() == 0
