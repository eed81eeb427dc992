"""Each constraint that fzn-pm-wct takes from Gecode has the solutions that its evaluator gives."""

import re

import pytest
from oracle.draw import draw_case
from oracle.natives import NATIVES
from oracle.solver import LEVELS, flatzinc_of, seeds
from tools import ROOT


@pytest.mark.parametrize("name", NATIVES)
def test_native_constraint(solver, name):
    for seed in seeds(60):
        case = draw_case(NATIVES[name], f"{name} {seed}")
        solver.check(case, flatzinc_of(name, case, LEVELS[seed % len(LEVELS)]), case.solutions())


def without_evaluator(names):
    plain = {name.removeprefix("gecode_") for name in NATIVES}
    return sorted(name for name in names if name.removeprefix("gecode_") not in plain)


def test_each_native_that_the_library_declares_has_an_evaluator():
    library = "".join(path.read_text() for path in (ROOT / "mzn/globals").glob("*.mzn"))
    declared = re.findall(r"^predicate\s+(\w+)\s*\([^;=]*;", library, re.MULTILINE)
    assert len(declared) > 50
    assert without_evaluator(declared) == []


@pytest.mark.parametrize(("source", "least"), [("arity.cpp", 150), ("guards/guards.cpp", 30)])
def test_each_native_that_the_solver_lists_has_an_evaluator(source, least):
    table = re.search(r"^constexpr .* = \{$[^;]*", (ROOT / "mzn/src" / source).read_text(), re.M)[0]
    listed = " ".join(re.findall(r'"(.*)"', table)).split()
    assert len(listed) > least
    assert without_evaluator(listed) == []
