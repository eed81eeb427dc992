"""The default engine, and the limits on machines that the solver recognises."""

import itertools
import random

import pytest
from cases import random_jobs, smith_cost, smith_starts
from tools import OPTIMAL, flatten, flatzinc

EIGHT_JOBS = random_jobs(8, 9)
COUNT = "sum (j in Job) (machine[j] = k)"
LOAD = "sum (j in Job) (p[j] * (machine[j] = k))"
JOB_LIMITS = [
    f"forall (k in 1..3) ({COUNT} <= most[k])",
    "forall (k in 1..3) (count(machine, k) <= most[k])",
    "forall (k in 1..3) (count_geq(machine, k, most[k]))",
    "global_cardinality(machine, [1, 2, 3], [0, 0, 0], most)",
    "forall (k in 1..3) (global_cardinality(machine, [1, 2, 3])[k] <= most[k])",
    "forall (k in 1..3) (sum (j in Job) (machine[j] != k) >= card(Job) - most[k])",
    "bin_packing_capa(most, machine, [1 | j in Job])",
]
LOAD_LIMITS = [
    f"forall (k in 1..3) ({LOAD} <= cap)",
    f"forall (k in 1..3) (2 * cap + 1 >= 2 * {LOAD})",
    f"max (k in 1..3) ({LOAD}) <= cap",
    "forall (k in 1..3) (sum (j in Job where machine[j] = k) (p[j]) <= cap)",
    "forall (k in 1..3) (sum (j in Job) (if machine[j] = k then p[j] else 0 endif) <= cap)",
    """forall (k in 1..3) (let { array[Job] of var 0..1: on; } in
        forall (j in Job) (on[j] = 1 <-> machine[j] = k)
        /\\ sum (j in Job) (p[j] * on[j]) <= cap)""",
    "bin_packing(cap, machine, p)",
    "max(bin_packing_load(machine, p)) <= cap",
    "forall (j in Job) (pm_wct_start(p, w, machine)[j] + p[j] <= cap)",
    "max (j in Job) (pm_wct_start(p, w, machine)[j] + p[j]) <= cap",
]


def limits_of(p):
    share = len(p) // 3
    return [share * 2 // 3, share * 5 // 4, share * 5 // 4], sum(p) // 3 + 1


def flat(p, w, constraint):
    most, cap = limits_of(p)
    return flatten(f"""
        include "globals.mzn";
        set of int: Job = 1..{len(p)}; array[Job] of int: p = {p}; array[Job] of int: w = {w};
        array[1..3] of int: most = {most}; int: cap = {cap};
        array[Job] of var 1..3: machine; var int: cost;
        constraint pm_wct(p, w, machine, cost);
        constraint {constraint};
        solve minimize cost;
    """)


def optimum(p, w, constraint, *flags):
    result = flatzinc(flat(p, w, constraint), *flags)
    assert (result.status, result.err) == (OPTIMAL, "")
    return result.solutions[-1]["cost"]


def load(p, machine, k):
    return sum(time for time, own in zip(p, machine, strict=True) if own == k)


@pytest.mark.parametrize("formulations", [JOB_LIMITS, LOAD_LIMITS])
def test_each_formulation_of_a_limit_needs_no_search(formulations):
    p, w = random_jobs(36, 20, seed=1)
    costs = {optimum(p, w, f"machine[1] = 2 /\\ {limit}", "-node", 5) for limit in formulations}
    assert len(costs) == 1
    assert costs.pop() > optimum(p, w, "machine[1] = 2")


# Each looks like a limit, but does not bound all the jobs of one machine in proportion.
@pytest.mark.parametrize(
    ("constraint", "holds"),
    [
        ("count(machine[1..6], 1) <= 0", lambda p, x: 1 not in x[:6]),
        ("sum (j in Job) (machine[j] = 1) >= 4", lambda p, x: x.count(1) >= 4),
        (
            "sum (j in Job) (machine[j] = j mod 2 + 1) <= 1",
            lambda p, x: sum(own == (j + 1) % 2 + 1 for j, own in enumerate(x)) <= 1,
        ),
        (
            "sum (j in Job) ((machine[j] = 1) - (machine[j] = 2)) <= -2",
            lambda p, x: x.count(1) - x.count(2) <= -2,
        ),
        (
            "sum (j in Job) (j * (machine[j] = 1)) <= 3",
            lambda p, x: load(range(1, 9), x, 1) <= 3,
        ),
        (
            "sum (j in Job) (p[j] * (machine[j] = 1)) <= 3 * machine[2]",
            lambda p, x: load(p, x, 1) <= 3 * x[1],
        ),
        (
            "machine[1] = machine[2] /\\ machine[3] = 1 /\\ bin_packing(cap + 2, machine, p)",
            lambda p, x: (
                x[0] == x[1]
                and x[2] == 1
                and max(load(p, x, k) for k in (1, 2, 3)) <= limits_of(p)[1] + 2
            ),
        ),
        (
            "forall (j in 1..7) (pm_wct_start(p, w, machine)[j] + p[j] <= cap - 2)",
            lambda p, x: all(
                start + time <= limits_of(p)[1] - 2
                for start, time in zip(smith_starts(*EIGHT_JOBS, x)[:7], p, strict=False)
            ),
        ),
        (
            "count(machine, 1) <= 1 \\/ machine[1] = 3",
            lambda p, x: x.count(1) <= 1 or x[0] == 3,
        ),
    ],
)
def test_lookalikes_of_a_limit_lose_no_optimum(constraint, holds):
    p, w = EIGHT_JOBS
    machines = itertools.product([1, 2, 3], repeat=8)
    assert optimum(p, w, constraint) == min(smith_cost(p, w, x) for x in machines if holds(p, x))


# The size of a parallel search varies tenfold from run to run, so it gets fewer jobs.
@pytest.mark.parametrize(
    ("threads", "n", "seed"), [(1, 40, 3), pytest.param(2, 24, 4, id="parallel")]
)
def test_restarts_and_neighbourhoods_keep_the_optimum(threads, n, seed):
    p, w = random_jobs(n, 20, seed=seed)
    rng = random.Random(1)
    pairs = [rng.sample(range(1, n + 1), 2) for _ in range(30)]
    # These say "apart" in a way that the bound does not read, which leaves them to the search.
    rules = " /\\ ".join(f"(machine[{a}] - machine[{b}] + 3) mod 3 != 0" for a, b in pairs)
    result = flatzinc(flat(p, w, rules), "-s", "-p", threads)
    assert result.status == OPTIMAL
    assert "restarts=0" not in result.out
    assert result.solutions[-1]["cost"] == optimum(p, w, rules, "-restart", "luby")


def test_a_planner_works_in_parallel_with_the_neighbourhoods():
    p, w = random_jobs(30, 20, seed=5)
    rng = random.Random(2)
    apart = [f"machine[{a}] != machine[{b}]" for a, b in (rng.sample(range(1, 31), 2) for _ in p)]
    unread = "(machine[1] + machine[2] * machine[3] + machine[4]) mod 3 = 1"
    rules = " /\\ ".join([*apart, unread])
    result = flatzinc(flat(p, w, rules), "-s", "-p", 2)
    assert result.status == OPTIMAL
    assert result.solutions[-1]["cost"] == optimum(p, w, rules)
