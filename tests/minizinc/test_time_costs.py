"""The bound reads the everyday spellings of costs over time, of resources and of precedences."""

import os
import random
import subprocess

import pytest
from cases import random_jobs
from tools import EXECUTABLE, OPTIMAL, Result, flatten, flatzinc, minizinc

N = 14
P, W = random_jobs(N, 12, seed=4)
RNG = random.Random(8)
DUE = [RNG.randint(4, 30) for _ in P]
DATA = f"""include "cumulative.mzn"; include "disjunctive.mzn";
    set of int: Job = 1..{N};
    array[Job] of int: p = {P}; array[Job] of int: w = {W}; array[Job] of int: due = {DUE};
    array[Job, 1..2] of int: time = array2d(Job, 1..2, {[RNG.randint(1, 12) for _ in 2 * P]});
    array[0..110] of int: price = array1d(0..110, [[3, 9, 1][t div 8 mod 3 + 1] | t in 0..110]);
    var int: cost;"""
STARTS = "array[Job] of var 0..110: s;"
SHOP = f"{STARTS} constraint pm_wct(p, w, 3, s, cost);"
TABLE = f"{STARTS} array[Job] of var 1..2: x; constraint pm_wct(time, w, x, s, cost);"
LATE = "s[j] + p[j] - due[j]"


def total(term, shop=SHOP):
    return f"{shop} solve minimize sum (j in Job) ({term});"


def rule(text, shop=SHOP):
    return f"{shop} constraint {text}; solve minimize cost;"


# Each list has one optimum.
SPELLINGS = {
    "tardiness": [
        total(f"w[j] * max(0, {LATE})"),
        total(f"if {LATE} > 0 then w[j] * ({LATE}) else 0 endif"),
        total(f"w[j] * ({LATE} > 0) * ({LATE})"),
        total(
            "w[j] * late[j]",
            f"""{SHOP} array[Job] of var 0..200: late;
            constraint forall (j in Job) (late[j] >= {LATE});""",
        ),
        f"{SHOP} solve maximize sum (j in Job) (w[j] * min(0, -({LATE})));",
    ],
    "just in time": [
        total(f"w[j] * abs({LATE})"),
        total(f"w[j] * max({LATE}, -({LATE}))"),
    ],
    "fee": [total(f"w[j] * ({LATE} > 0)"), total(f"if {LATE} <= 0 then 0 else w[j] endif")],
    "tariff": [
        total("s[j] + p[j] * price[s[j]]"),
        total("s[j] + p[j] * [3, 9, 1][s[j] div 8 mod 3 + 1]"),
    ],
    "tardiness by machine": [total("w[j] * max(0, s[j] + time[j, x[j]] - due[j])", TABLE)],
    "acceptance": [
        """array[Job] of var opt 1..2: x; constraint pm_wct(p, w, x, cost);
        solve minimize cost + sum (j in Job) (4 * due[j] * absent(x[j]));""",
        """array[Job] of var opt 0..110: s; constraint pm_wct(p, w, 2, s, cost);
        solve minimize cost + sum (j in Job) (4 * due[j] * absent(s[j]));""",
    ],
    "operator": [
        rule("disjunctive(s, [1 | j in Job])"),
        rule("cumulative(s, [1 | j in Job], [2 | j in Job], 3)"),
    ],
    "precedences": [
        rule("forall (j in 1..4) (s[j] + time[j, x[j]] <= s[j + 4])", TABLE),
        rule(
            "forall (j in 1..4) (end[j] <= s[j + 4])",
            f"{TABLE} array[Job] of var int: end = [s[j] + time[j, x[j]] | j in Job];",
        ),
    ],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_are_read_and_proven(name):
    optima = set()
    for spelling in SPELLINGS[name]:
        result = minizinc(DATA + spelling, "-s", "--fzn-flags", "-node 2000")
        assert (result.status, result.statistics["constraintsUnread"]) == (OPTIMAL, 0), spelling
        optima.add(abs(result.statistics["objective"]))
    assert len(optima) == 1


def test_cost_with_earliness_and_tardiness():
    objective = f"cost + sum (j in Job) (j mod 5 * max(0, {LATE}) + j mod 7 * max(0, -({LATE})))"
    best = minizinc(f"{DATA}{SHOP} solve minimize {objective};", "-s", "--fzn-flags", "-node 2000")
    assert best.status == OPTIMAL
    for budget, solutions in ((0, 1), (-1, 0)):
        most = int(best.statistics["objective"]) + budget
        model = f"{DATA}{SHOP} constraint {objective} <= {most};"
        result = minizinc(model, "-s", "--fzn-flags", "-node 2000")
        assert len(result.blocks) == solutions
        assert result.statistics["nodes"] < 2000


def test_objective_beyond_32_bits():
    term = f"w[j] * max(0, {LATE})"
    narrow, wide = (minizinc(DATA + total(f"{k} * {term}"), "-s") for k in (1, 10**10))
    assert wide.status == OPTIMAL, wide.err
    assert wide.statistics["objective"] == 10**10 * narrow.statistics["objective"] > 0


def test_negative_demand_makes_room():
    result = flatzinc(
        """var 0..9: a; var 0..9: b; var 0..99: cost :: output_var; var -1..0: gift;
        constraint fzn_pm_wct_cumulative([2, 2], [1, 1], 2, [a, b], cost);
        constraint gecode_cumulatives([a, b, 0], [2, 2, 9], [1, 1, gift], 1);
        solve minimize cost;"""
    )
    assert (result.status, result.solutions[-1]) == (OPTIMAL, {"cost": 4})


def peak_memory(text, path):
    """Returns the first schedule, and the solver's greatest size in MB."""
    path.write_text(text)
    with subprocess.Popen([EXECUTABLE, "-n", "1", path], stdout=subprocess.PIPE, text=True) as own:
        out = own.stdout.read()
        _, status, usage = os.wait4(own.pid, 0)
    return Result(status, out, "").solutions[0], usage.ru_maxrss / 1024


def test_horizon_in_seconds(tmp_path):
    """A table of each job's cost at each second would take gigabytes."""
    rng = random.Random(2)
    p = [rng.randint(5000, 15000) for _ in range(40)]
    model = f"""array[1..40] of int: p = {p}; array[1..40] of var 0..{sum(p)}: s; var int: cost;
        constraint pm_wct(p, [1 | j in 1..40], 3, s, cost);
        solve minimize sum (j in 1..40) (j mod 4 * max(0, s[j] + p[j] - 2000 * j));"""
    _, idle = peak_memory("var 1..2: x :: output_var; solve satisfy;", tmp_path / "idle.fzn")
    schedule, used = peak_memory(flatten(model), tmp_path / "seconds.fzn")
    tasks = list(zip(schedule["s"], p, strict=True))
    assert all(sum(s <= moment < s + time for s, time in tasks) <= 3 for moment, _ in tasks)
    assert used - idle < 500


def with_barred_machines(huge):
    """Every fifth job has no weight, and the last such job has only one machine."""
    return f"""array[1..10] of var 1..3: x; var int: cost; constraint x[10] = 1;
        array[1..10] of int: w = [j mod 5 | j in 1..10];
        array[1..10, 1..3] of int: p = array2d(1..10, 1..3, [
          if (j + k) mod 4 = 0 then {huge} else 1 + (j * j * k + 7 * k) mod 17 endif
        | j in 1..10, k in 1..3]);"""


def test_huge_durations_do_not_widen_the_tables(tmp_path):
    rest = "constraint pm_wct(p, w, x, cost); solve minimize cost;"
    sizes = [
        peak_memory(flatten(with_barred_machines(huge) + rest), tmp_path / "huge.fzn")[1]
        for huge in (100, 10**6)
    ]
    assert sizes[1] - sizes[0] < 100


def test_a_cost_that_could_overflow_does_not_put_the_tardiness_in_doubt():
    rest = """array[1..10] of var 0..200: s; constraint pm_wct(p, w, x, s, cost);
        solve minimize sum (j in 1..10) (min(w[j], 1) * max(0, s[j] + p[j, x[j]] - 2 * j));"""
    results = [flatzinc(flatten(with_barred_machines(huge) + rest), "-s") for huge in (900, 10**9)]
    assert [result.status for result in results] == [OPTIMAL, OPTIMAL]
    assert results[0].statistics["objective"] == results[1].statistics["objective"] > 0
