"""Whatever the bound reads of a model, its solutions and its optimum are those of brute force."""

import re

import pytest
from batch import seeds
from random_rules import Model
from tools import OPTIMAL, UNSATISFIABLE, solve


def shown(result):
    return [(*at["x"], *at.get("s", ()), at["z"], int(at["b"])) for at in result.solutions]


def check(seed, *flags):
    model = Model(seed)
    expected = model.solutions()
    status = OPTIMAL if expected else UNSATISFIABLE
    every = solve(model.text("satisfy"), "-a", *flags)
    assert every.status == status, every.err
    assert sorted(shown(every)) == sorted(expected)
    best = solve(model.text(f"{model.sense} {model.objective.mzn}"), "-s", *flags)
    assert best.status == status, best.err
    if expected:
        sign = 1 if model.sense == "minimize" else -1
        optimum = min(sign * value for value in expected.values())
        assert sign * expected[shown(best)[-1]] == optimum
        # MiniZinc replaces a constant objective by 0.
        reported = dict(re.findall(r"(objective|rootObjectiveBound)=(-?\d+)", best.out))
        assert sign * int(reported["rootObjectiveBound"]) <= sign * int(reported["objective"])


@pytest.mark.parametrize("seed", seeds(60))
def test_random_model(seed):
    check(seed)


@pytest.mark.parametrize("seed", range(1000, 1008))
def test_random_model_in_parallel(seed):
    check(seed, "-p", 2)
