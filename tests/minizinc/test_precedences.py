"""The precedences between starts that the solver recognises."""

import pytest
from cases import random_jobs
from tools import OPTIMAL, OTHER, flatten, flatzinc, solve

FORMULATIONS = [
    "start[a] + p[a] <= start[b]",
    "start[b] - start[a] > p[a] - 1",
    "finish[a] <= start[b]",
    "finish[a] + p[b] <= finish[b]",
    "start[b] >= max(finish[a], spare)",
    "start[b] >= max([finish[a], spare, 2 * spare])",
]


def model(n, rule, count="2"):
    """Each job in the first half is tied to one in the second."""
    p, w = random_jobs(n, 9, seed=2)
    return f"""
        set of int: Job = 1..{n}; array[Job] of int: p = {p};
        array[Job] of var 0..sum(p): start; array[Job] of var 0..2 * sum(p): finish;
        array[Job] of var 1..2: machine; var 0..1: spare; var int: cost;
        constraint forall (j in Job) (finish[j] = start[j] + p[j]);
        constraint pm_wct(p, {w}, {count}, start, cost);
        constraint forall (a in 1..{n // 2}, b = a + {n // 2}) ({rule});
        solve minimize cost;
    """


def root_bound(rule, count):
    return flatzinc(flatten(model(20, rule, count)), "-s", "-node", 1).statistics["rootBound"]


@pytest.mark.parametrize("count", ["2", "machine"])
def test_each_formulation_of_a_precedence_raises_the_bound(count):
    hidden = root_bound("2 * start[a] + 2 * p[a] <= 2 * start[b] + spare", count)
    assert all(root_bound(rule, count) > 1.02 * hidden for rule in FORMULATIONS)


@pytest.mark.parametrize(
    "rule",
    [
        *FORMULATIONS,
        "start[a] = start[b]",
        "finish[a] = start[b]",
        "start[a] < start[b]",
        "start[a] <= start[b] + 3",
        "start[a] + start[b] <= 20",
        "2 * start[a] + 5 <= 3 * start[b]",
        "start[a] <= max(start[b], 4)",
        "min(finish[a], 3) <= start[b]",
        "finish[a] <= start[b] \\/ finish[b] <= start[a]",
    ],
)
def test_precedences_and_lookalikes_keep_the_optimum(rule):
    ours, theirs = solve(model(4, rule)), solve(model(4, rule), solver=OTHER)
    assert ours.status == theirs.status == OPTIMAL
    assert ours.solutions[-1]["cost"] == theirs.solutions[-1]["cost"]


def test_the_first_schedule_is_good_when_smiths_order_breaks_many_precedences():
    rule = "forall (c in max(1, a - 2)..a) (finish[c] <= start[b])"
    statistics = flatzinc(flatten(model(150, rule)), "-s", "-n", 1).statistics
    assert statistics["objective"] < 1.02 * statistics["rootBound"]
