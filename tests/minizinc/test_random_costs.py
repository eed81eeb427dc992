"""With any costs over time and links, the solutions and the optimum are those of brute force."""

import pytest
from batch import flatten_all, seeds
from random_costs import Model

BATCH = 40
SEARCHES = ["input_order, indomain_max", "first_fail, indomain_split", "smallest, indomain_min"]


def check_optimum(solver, part, flags, search=""):
    model, expected = part.model, part.model.solutions()
    sign = 1 if model.sense == "minimize" else -1
    optimum = sign * min(sign * value for value in expected.values())
    found, statistics = part.run(solver, f"-s {flags}", f"{search} {model.sense} {part.goal}")
    values, goal = found[-1]
    assert (expected.get(values), goal) == (optimum, optimum), part.source
    for name in ("rootObjectiveBound", "objectiveBound"):
        assert sign * statistics[name] <= sign * optimum, part.source
    # A search that is cut short reports what the planner has proven.
    reply = solver.reply(f"-s -node 3 {flags}", f"{part.items}\nsolve {model.sense} {part.goal};")
    for line in reply.splitlines():
        if "objectiveBound=" in line:
            assert sign * int(line.split("=")[1]) <= sign * optimum, part.source


def check(solver, some_seeds, flags=""):
    models = [model for model in map(Model, some_seeds) if model.points]
    assert len(models) >= len(some_seeds) / 2
    for part in flatten_all(models):
        part.assert_lists(solver, part.model.solutions(), flags)
        if part.has_goal:
            check_optimum(solver, part, flags)
            search = f"int_search([{', '.join(part.free)}], {part.model.rng.choice(SEARCHES)}"
            check_optimum(solver, part, flags, f":: {search}, complete)")


@pytest.mark.parametrize("first", range(0, len(seeds(160)), BATCH))
def test_random_models(solver, first):
    check(solver, seeds(160)[first : first + BATCH])


def test_random_models_in_parallel(solver):
    check(solver, seeds(1012)[-12:], "-p 2")
