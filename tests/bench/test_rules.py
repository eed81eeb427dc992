"""On tiny instances of each rule family, every model has the optimum that enumeration finds.

The peers' linear programs need no peer: they are also solved as FlatZinc.
"""

import os
from functools import cache
from importlib.util import find_spec
from itertools import combinations, product

import pytest

from bench import check
from bench.flatzinc import BUILD, minimum
from bench.generate import Values, generate
from bench.instance import RULE_FAMILIES, Instance
from bench.minizinc import ROOT
from bench.peers import rows
from bench.peers.rule_flow import RuleFlow
from bench.peers.windows import latest_starts
from bench.solvers import Setting, solve

PACKAGES = {"pm-wct": None, "cpsat-boolean": "ortools", "cpsat-flow": "ortools", "highs": "highspy"}
# With so few jobs, the generators' own limits would not bind, or not allow anything.
TINY_DATA = {"tools": {"tool": [1, 2, 3, 4, 5, 1, 2], "slots": 2}, "replan": {"moves": 2}}

pytestmark = pytest.mark.parametrize("family", RULE_FAMILIES)


@cache
def tiny(family, seed):
    """An instance, and the objective of each assignment that keeps its rule."""
    drawn = generate(family, 7, 3, Values((1, 5), (1, 9)), seed)
    instance = Instance(family, drawn.data | TINY_DATA.get(family, {}))
    objectives = {}
    for machine in map(list, product((1, 2, 3), repeat=instance.n)):
        start = instance.smith_starts(machine)
        value = check.objective(instance, machine, start)
        if not check.faults(instance, {"machine": machine, "start": start}, value):
            objectives[tuple(machine)] = value
    return instance, objectives


@pytest.mark.parametrize("seed", [1, 2])
def test_the_windows_hold_every_optimum(family, seed):
    instance, objectives = tiny(family, seed)
    latest = latest_starts(instance, instance.smith_order())
    best = min(objectives.values())
    for machine in (list(machine) for machine, value in objectives.items() if value == best):
        starts = instance.smith_starts(machine)
        assert all(s <= own[k - 1] for s, own, k in zip(starts, latest, machine, strict=True))


@pytest.mark.parametrize("seed", [1, 2])
def test_the_flow_model_has_the_optimum(family, seed, tmp_path):
    instance, objectives = tiny(family, seed)
    flow = RuleFlow(instance)
    total, values = minimum(flow.program, tmp_path)
    assert total == objectives[tuple(flow.machines(values))] == min(objectives.values())


@pytest.mark.parametrize("seed", [1, 2])
def test_the_rows_alone_have_the_optimum(family, seed, tmp_path):
    """Two jobs that share a machine pay for the cheaper of their orders."""
    instance, objectives = tiny(family, seed)
    p, w = instance.p, instance.w
    program, on = rows.assignment(instance)
    for a, b in combinations(range(instance.n), 2):
        shared = program.variable(cost=min(p[a] * w[b], p[b] * w[a]))
        for one, other in zip(on[a], on[b], strict=True):
            program.require([(one, 1), (other, 1), (shared, -1)], "<=", 1)
    total, values = minimum(program, tmp_path)
    machine = tuple([values[i] for i in row].index(1) + 1 for row in on)
    own_time = instance.cost([0] * instance.n)
    assert total + own_time == objectives[machine] == min(objectives.values())


@pytest.mark.parametrize("solver", PACKAGES)
def test_each_solver_proves_the_optimum(family, solver, tmp_path, monkeypatch):
    if PACKAGES[solver] and not find_spec(PACKAGES[solver]):
        pytest.skip(f"needs {PACKAGES[solver]}")
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests"), prepend=os.pathsep)
    instance, objectives = tiny(family, 1)
    answer = solve(instance, Setting(solver, 60, 1), BUILD, tmp_path)
    assert (answer.status, answer.cost) == ("optimal", min(objectives.values())), answer.note
    assert objectives[tuple(answer.schedule["machine"])] == answer.cost
