"""On tiny instances of each shop, every model has the optimum that enumeration finds.

Enumeration knows only the checker. The linear model needs no peer: it is also solved as FlatZinc.
"""

import os
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from itertools import permutations, product

import pytest

from bench import check
from bench.flatzinc import BUILD, minimum
from bench.generate import Values, generate
from bench.generate_shops import MIXES, RECIPES
from bench.instance import ASSIGNED_FAMILIES, TURNED_DOWN, Instance
from bench.minizinc import ROOT
from bench.peers.shop import flow
from bench.peers.shop.families import plan_answer, shop_of
from bench.peers.shop.heuristic import starting_plan
from bench.solvers import Setting, solve

TINY = Values((1, 4), (1, 9))
# Few enough jobs and machines to enumerate.
SIZES = {
    "unrelated": (5, 3),
    "speeds": (5, 3),
    "nearly_equal": (5, 2),
    "optional": (5, 2),
    "eligible": (4, 3),
    "eligible_unrelated": (4, 3),
    "tardiness-tf60-rdd60": (5, 2),
    "just_in_time": (3, 1),
    "tariff": (3, 2),
    "operator": (5, 2),
    "two_stage": (4, 2),
    # Between them these have each rule twice.
    "apart+precedence+fee": (4, 2),
    "late+eligible+limit": (4, 2),
    "apart+fee+limit": (4, 2),
    "precedence+late+eligible": (4, 2),
}
# Starting a solver is slow, so each one gets a few shops that have every feature between them.
SOLVED = {
    "pm-wct": (None, list(SIZES)[:-2]),
    "highs": ("highspy", ["unrelated", "optional", "two_stage", "apart+precedence+fee"]),
    "highs-lp": ("highspy", ["operator"]),
    "cpsat-shop": ("ortools", ["speeds"]),
    "cpsat-flow": ("ortools", ["optional"]),
}
each_shop = pytest.mark.parametrize(("name", "seed"), list(product(SIZES, (1, 2))))


def draw(name, seed):
    if name not in RECIPES:
        return generate(name, *SIZES[name], TINY, seed)
    instance = replace(RECIPES[name], values=TINY).draw(*SIZES[name], seed)
    if name == "eligible_unrelated":
        shorter = [[1 + p % 4 for p in row] for row in instance.data["p"]]
        return Instance(instance.family, instance.data | {"p": shorter})
    return instance


def schedules(instance):
    """Some of these are optimal. Where waiting does not pay, jobs start early in some order."""
    data, jobs = instance.data, range(instance.n)
    machines = [*range(1, instance.m + 1), *([TURNED_DOWN] if "penalty" in data else [])]
    assignments = list(map(list, product(machines, repeat=instance.n)))
    if not instance.chooses_starts:
        return ({"machine": machine} for machine in assignments)
    if instance.family in ("just_in_time", "tariff"):
        horizon = len(data["price"]) if "price" in data else max(data["due"]) + sum(instance.p)
        return ({"start": list(start)} for start in product(range(horizon), repeat=instance.n))
    return (
        earliest(instance, order, machine, prep_order)
        for order in permutations(jobs)
        for machine in (assignments if instance.family in ASSIGNED_FAMILIES else [None])
        for prep_order in (permutations(jobs) if "prep" in data else [()])
    )


def earliest(instance, order, machine, prep_order):
    """There is at most one operator and one machine for the first stage."""
    data, ready = instance.data, instance.release
    prep_start, now = [0] * len(prep_order), 0
    for j in prep_order:
        prep_start[j], now = now, now + data["prep"][j]
        ready[j] = now
    free, start, chosen, operator = [0] * instance.m, [0] * instance.n, [0] * instance.n, 0
    for j in order:
        k = machine[j] - 1 if machine else free.index(min(free))
        start[j], chosen[j] = max(ready[j], free[k], operator), k + 1
        free[k] = start[j] + instance.duration(j, k)
        operator = start[j] + data["setup"][j] if "setup" in data else 0
        for after in (b - 1 for a, b in data.get("precedence", []) if a - 1 == j):
            ready[after] = max(ready[after], free[k])
    return {"machine": chosen, "start": start} | ({"prep_start": prep_start} if prep_order else {})


@cache
def tiny(name, seed):
    """An instance and its optimum."""
    instance, best = draw(name, seed), float("inf")
    for schedule in schedules(instance):
        machine = schedule.get("machine", [])
        start = schedule.get("start") or instance.as_assigned(machine).smith_starts(machine)
        value = check.objective(instance, machine, start)
        if value < best and not check.faults(instance, schedule, value):
            best = value
    return instance, best


def checked_cost(instance, plan):
    answer = plan_answer(instance, plan, None, 0)
    assert check.faults(instance, answer.schedule, answer.cost) == []
    return answer.cost


@each_shop
def test_the_linear_model_has_the_optimum(name, seed, tmp_path):
    instance, best = tiny(name, seed)
    model = flow.build(shop_of(instance), None, 10_000)
    total, values = minimum(model.program, tmp_path)
    assert total == checked_cost(instance, model.plan(values)) == best


@each_shop
def test_the_starting_plan_solves_the_linear_model(name, seed):
    instance = draw(name, seed)
    shop = shop_of(instance)
    first = starting_plan(shop)
    model = flow.build(shop, first, 10_000)
    program, values = model.program, model.first
    assert all(0 <= value <= upper for value, upper in zip(values, program.upper, strict=True))
    for terms, sense, right in program.rows:
        left = sum(values[i] * coefficient for i, coefficient in terms.items())
        assert left == right or (sense == "<=" and left < right)
    total = sum(value * cost for value, cost in zip(values, program.cost, strict=True))
    assert total == checked_cost(instance, first)


@each_shop
def test_the_interval_model_has_the_optimum(name, seed):
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    from bench.peers.shop.intervals import ShopIntervals

    instance, best = tiny(name, seed)
    shop = shop_of(instance)
    first = starting_plan(shop)
    for plan, total in ((None, best), (first, checked_cost(instance, first))):
        model, solver = ShopIntervals(shop, plan), cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.fix_variables_to_their_hinted_value = True
        assert solver.solve(model.model) == cp_model.OPTIMAL
        found = model.plan(list(map(solver.value, model.decisions)))
        assert round(solver.objective_value) == checked_cost(instance, found) == total


@pytest.mark.parametrize(
    ("solver", "name"), [(solver, name) for solver, (_, names) in SOLVED.items() for name in names]
)
def test_each_solver_agrees_with_the_optimum(solver, name, tmp_path, monkeypatch):
    package, _ = SOLVED[solver]
    if package and not find_spec(package):
        pytest.skip(f"needs {package}")
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests"), prepend=os.pathsep)
    instance, best = tiny(name, 1)
    answer = solve(instance, Setting(solver, 60, 1), BUILD, tmp_path)
    if solver == "highs-lp":
        assert answer.cost is None
        assert 0.9 * best <= answer.bound <= best
    else:
        assert (answer.status, answer.cost) == ("optimal", best), answer.note
        assert check.faults(instance, answer.schedule, best) == []


def test_a_large_linear_model_is_not_built():
    assert flow.build(shop_of(draw("tariff", 1)), None, 5) is None


@pytest.mark.parametrize("recipe", MIXES, ids=lambda recipe: recipe.name)
def test_a_mix_has_three_rules(recipe):
    data = recipe.draw(50, 4, 1).data
    keys = ("conflict", "precedence", "fee", "late_fee", "eligible", "capacity")
    assert sum(bool(data[key]) for key in keys) == 3
