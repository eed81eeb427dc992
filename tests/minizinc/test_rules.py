"""What the bound reads: each spelling of a rule, every linear objective, and what it tells."""

import itertools
import random

import pytest
from cases import random_jobs, smith_cost
from tools import OPTIMAL, UNSATISFIABLE, flatten, flatzinc, minizinc

N = 18
P, W = random_jobs(N, 20, seed=2)
RNG = random.Random(5)
DATA = f"""
    include "all_different.mzn"; include "among.mzn"; include "bin_packing_capa.mzn";
    include "bin_packing_load.mzn"; include "count.mzn"; include "global_cardinality.mzn";
    include "increasing.mzn"; include "nvalue.mzn"; include "table.mzn";
    set of int: Job = 1..{N}; set of int: Machine = 1..3;
    array[Job] of int: p = {P}; array[Job] of int: w = {W};
    array[Job] of int: size = {[RNG.randint(1, 9) for _ in P]};
    array[Machine] of int: room = [12, 60, 60];
    array[Machine] of int: rent = [2500, 900, 1200];
    array[Job, Machine] of int: fee = array2d(Job, Machine, {[RNG.randint(0, 99) for _ in 3 * P]});
    array[Job] of var Machine: machine;
    var int: cost;"""
SHOP = DATA + "constraint pm_wct(p, w, machine, cost);"
MATRIX = "array[Job, Machine] of var 0..1: on;"
FORWARDS = MATRIX + "constraint forall (j in Job, k in Machine) (on[j, k] = (machine[j] = k));"
BACKWARDS = f"""{MATRIX} constraint forall (j in Job) (
    sum(on[j, ..]) = 1 /\\ machine[j] = sum (k in Machine) (k * on[j, k]));"""
INDEXED = f"{MATRIX} constraint forall (j in Job) (sum(on[j, ..]) = 1 /\\ on[j, machine[j]] = 1);"


def rule(text, matrix=""):
    return f"{matrix} constraint {text}; solve minimize cost;"


def charge(text, declarations=""):
    return f"{declarations} solve minimize cost + {text};"


# A sum of conditions, a global, and a 0/1 matrix.
SPELLINGS = {
    "memory": [
        rule("forall (k in Machine) (sum (j in Job) (size[j] * (machine[j] = k)) <= room[k])"),
        rule("bin_packing_capa(room, machine, size)"),
        rule("forall (k in Machine) (sum (j in Job) (size[j] * on[j, k]) <= room[k])", BACKWARDS),
    ],
    "quota": [
        rule("sum (j in Job) (machine[j] = 1) >= 13"),
        rule(f"global_cardinality(machine, [1], [13], [{N}])"),
        rule("sum(on[.., 1]) >= 13", INDEXED),
    ],
    "floor": [
        rule("sum (j in Job where machine[j] = 1) (p[j]) >= 130"),
        rule("bin_packing_load(machine, p)[1] >= 130"),
        rule("sum (j in Job) (p[j] * on[j, 1]) >= 130", FORWARDS),
    ],
    "fees": [
        charge("sum (j in Job, k in Machine) (fee[j, k] * (machine[j] = k))"),
        charge(
            "sum(paid)",
            """array[Job] of var int: paid;
            constraint forall (j in Job) (table([machine[j], paid[j]],
                array2d(Machine, 1..2, [[k, fee[j, k]][i] | k in Machine, i in 1..2])));""",
        ),
        charge("sum (j in Job, k in Machine) (fee[j, k] * on[j, k])", BACKWARDS),
        charge("sum (j in Job) (fee[j, machine[j]])"),
    ],
    "rent": [
        charge("sum (k in Machine) (rent[k] * exists (j in Job) (machine[j] = k))"),
        charge("sum (k in Machine) (rent[k] * (count(machine, k) > 0))"),
        charge(
            "sum (k in Machine) (rent[k] * open[k])",
            f"""{INDEXED} array[Machine] of var 0..1: open;
            constraint forall (k in Machine) (sum(on[.., k]) <= {N} * open[k]);""",
        ),
    ],
    "makespan": [
        charge("40 * max (k in Machine) (sum (j in Job) (size[j] * (machine[j] = k)))"),
        charge("40 * max(bin_packing_load(machine, size))"),
        charge(
            "40 * last",
            f"""{BACKWARDS} var 0..sum(size): last;
            constraint forall (k in Machine) (sum (j in Job) (size[j] * on[j, k]) <= last);""",
        ),
    ],
}


def statistics(model, *flags):
    result = flatzinc(flatten(model), "-s", *flags)
    assert result.code == 0, result.err
    return {"status": result.status, **result.statistics}


@pytest.fixture(scope="module")
def plain_optimum():
    return statistics(SHOP + "solve minimize cost;")["objective"]


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_have_the_same_root_bound(name, plain_optimum):
    runs = [statistics(SHOP + spelling, "-n", 1) for spelling in SPELLINGS[name]]
    bounds = [run["rootObjectiveBound"] for run in runs]
    assert [run["constraintsUnread"] for run in runs] == [0] * len(runs)
    assert max(bounds) <= 1.0005 * min(bounds)
    assert min(bounds) > 1.005 * plain_optimum


FEES = "sum (j in Job) (fee[j, machine[j]])"
FEW_NODES = ("-node", 300)


@pytest.fixture(scope="module")
def optimum_with_fees():
    run = statistics(SHOP + charge(FEES), *FEW_NODES)
    assert run["status"] == OPTIMAL
    return run["objective"]


@pytest.mark.parametrize(
    ("model", "factor", "constant"),
    [
        (f"{SHOP} solve maximize 50000 - cost - {FEES};", -1, 50000),
        (f"{SHOP} var 0..99999: t; constraint t >= cost + {FEES}; solve minimize t;", 1, 0),
        (f"{SHOP} solve minimize {2**30} * (cost + {FEES});", 2**30, 0),
        (
            f"""{DATA} constraint pm_wct_excess(p, w, 3, machine, cost);
            solve minimize pm_wct_base(p, w, 3) + cost + {FEES};""",
            1,
            0,
        ),
        (
            f"""{DATA} array[Job] of var 0..sum(p): start;
            constraint pm_wct(p, w, machine, start, cost);
            solve minimize sum (j in Job) (w[j] * (start[j] + p[j])) + {FEES};""",
            1,
            0,
        ),
        (
            f"""{DATA} constraint cost = 0;
            array[Job] of var int: start = pm_wct_start(p, w, machine);
            solve minimize sum (j in Job) (w[j] * (start[j] + p[j])) + {FEES};""",
            1,
            0,
        ),
    ],
    ids=["profit", "inequality", "wide", "excess", "timed", "pm_wct_start"],
)
def test_each_form_of_an_objective_is_proven(model, factor, constant, optimum_with_fees):
    run = statistics(model, *FEW_NODES)
    assert run["status"] == OPTIMAL
    assert run["objective"] == run["objectiveBound"] == factor * optimum_with_fees + constant
    gap = (run["objective"] - run["rootObjectiveBound"]) / factor
    assert 0 <= gap < 0.005 * optimum_with_fees


def test_a_budget_on_cost_and_fees_is_met_or_refuted(optimum_with_fees):
    for budget, status in [(optimum_with_fees, None), (optimum_with_fees - 1, UNSATISFIABLE)]:
        run = statistics(f"{SHOP} constraint cost + {FEES} <= {budget}; solve satisfy;", *FEW_NODES)
        assert (run["status"], run["solutions"]) == (status, 0 if status else 1)


@pytest.mark.parametrize(
    "starts",
    [
        "var 0..sum(p): start; constraint pm_wct(p, w, machine, start, cost)",
        "var int: start = pm_wct_start(p, w, machine); constraint pm_wct(p, w, machine, cost)",
    ],
)
def test_the_last_end_is_read_as_the_greatest_load(starts):
    by_loads = statistics(SHOP + charge("90 * max(bin_packing_load(machine, p))"))
    last_end = charge("90 * max (j in Job) (start[j] + p[j])")
    by_ends = statistics(f"{DATA} array[Job] of {starts}; {last_end}", *FEW_NODES)
    assert (by_ends["status"], by_ends["objective"]) == (OPTIMAL, by_loads["objective"])


@pytest.mark.parametrize("times", [1, 3])
def test_flow_time_is_proven_like_the_cost(times):
    p, w = random_jobs(30, 15, seed=4)
    release = random_jobs(30, 70, seed=6)[0]
    model = f"""set of int: Job = 1..30; array[Job] of int: p = {p}; array[Job] of int: w = {w};
        array[Job] of int: r = {release}; array[Job] of var 0..400: start; var int: cost;
        constraint pm_wct(p, [{times} * v | v in w], 3, start, cost);
        constraint forall (j in Job) (start[j] >= r[j]);"""
    direct = statistics(model + "solve minimize cost;")
    written_out = "solve minimize sum (j in Job) (w[j] * (start[j] + p[j] - r[j]));"
    flow = statistics(model + written_out, "-node", int(2 * direct["nodes"]) + 20)
    assert flow["status"] == OPTIMAL
    waiting = sum(weight * time for weight, time in zip(w, release, strict=True))
    assert flow["objective"] == direct["objective"] / times - waiting


def test_a_stopped_search_reports_a_bound_on_the_whole_objective(optimum_with_fees):
    run = statistics(SHOP + charge(FEES), "-n", 1)
    assert run["status"] is None
    assert 0.995 * optimum_with_fees < run["objectiveBound"] <= optimum_with_fees


def test_breaking_symmetry_keeps_the_planner_in_charge():
    apart = "forall (j in 1..6) (all_different(machine[3 * j - 2..3 * j]))"
    free = statistics(SHOP + rule(apart))
    broken = statistics(
        SHOP + rule(f"{apart} /\\ pm_wct_break_symmetry(p, w, machine)"), *FEW_NODES
    )
    assert (broken["status"], broken["objective"]) == (OPTIMAL, free["objective"])


def test_search_goes_on_where_unread_constraints_refuse_the_planner():
    pairs = [(j, j % N + 1) for j in range(1, N + 1)]
    runs = [
        statistics(
            SHOP + charge(FEES, "".join(f"constraint {text.format(*pair)};" for pair in pairs))
        )
        for text in ("machine[{}] != machine[{}]", "(machine[{}] - machine[{}] + 3) mod 3 != 0")
    ]
    assert [(run["status"], run["constraintsUnread"]) for run in runs] == [
        (OPTIMAL, 0),
        (OPTIMAL, N),
    ]
    assert (
        runs[0]["objective"] == runs[1]["objective"] > statistics(SHOP + charge(FEES))["objective"]
    )


def test_unread_constraints_are_counted_and_named():
    model = SHOP + rule("machine[1] != machine[2] /\\ increasing(machine[3..5])")
    run = statistics(model, "-n", 1)
    assert (run["constraintsRead"], run["constraintsUnread"]) == (1, 1)
    assert "does not read 1: increasing_int (1)" in minizinc(model, "-v", "-n", 1).err
    assert minizinc(model, "-n", 1).err == ""


def test_a_model_without_pm_wct_has_no_census():
    assert "constraintsRead" not in statistics("var 1..3: x; solve minimize x;")


@pytest.mark.parametrize(
    ("call", "holds"),
    [
        ("int_eq_{}(a, b, c)", lambda x: x[0] == x[1]),
        ("int_le_{}(2, a, c)", lambda x: x[0] >= 2),
        ("int_lin_le_{}([-1, -1, -1], [a, b, d], -6, c)", lambda x: sum(x) >= 6),
        ("int_lin_eq_{}([1, -1], [b, d], 0, c)", lambda x: x[1] == x[2]),
        ("count_{}([a, b, d], 1, 3, c)", lambda x: x.count(1) == 3),
    ],
)
@pytest.mark.parametrize("suffix", ["reif", "imp"])
@pytest.mark.parametrize("price", [-200, -1, 200])
def test_a_conditional_rule_is_no_fact(call, holds, suffix, price):
    p, w = [4, 5, 6], [7, 8, 9]
    result = flatzinc(
        f"""var 1..2: a; var 1..2: b; var 1..2: d; var bool: c; var 0..1: i; var int: cost;
        var int: total :: output_var;
        constraint fzn_pm_wct({p}, {w}, [a, b, d], cost);
        constraint {call.format(suffix)};
        constraint bool2int(c, i);
        constraint int_lin_eq([1, {price}, 5, -1], [cost, i, a, total], 0);
        solve minimize total;"""
    )
    least = min(
        smith_cost(p, w, x) + 5 * x[0] + price * c
        for x in itertools.product([1, 2], repeat=3)
        for c in {holds(x), suffix == "reif" and holds(x)}
    )
    assert (result.status, result.solutions[-1]["total"]) == (OPTIMAL, least)


def test_an_objective_beyond_64_bits_cuts_no_solution():
    p, w = [3, 5, 2, 4], [100, 200, 300, 200]
    result = flatzinc(
        flatten(
            f"""include "pm_wct.mzn"; array[1..4] of var 1..2: x; var int: cost;
            constraint pm_wct({p}, {w}, x, cost); constraint x[1] != x[2];
            solve :: int_search(x, input_order, indomain_min) minimize 10000000000000000 * cost;"""
        )
    )
    least = min(smith_cost(p, w, x) for x in itertools.product([1, 2], repeat=4) if x[0] != x[1])
    assert (result.status, result.solutions[-1]["cost"]) == (OPTIMAL, least)


def test_a_count_of_the_machines_in_use_lists_no_solution_twice():
    p, w = [1, 2, 3], [3, 2, 1]
    model = f"""include "pm_wct.mzn"; include "nvalue_fn.mzn"; array[1..3] of var 1..3: x;
        constraint pm_wct({p}, {w}, x) + 2 * nvalue(x) <= 18;"""
    listed = [tuple(solution["x"]) for solution in flatzinc(flatten(model), "-a").solutions]
    assert sorted(listed) == [
        x
        for x in itertools.product([1, 2, 3], repeat=3)
        if smith_cost(p, w, x) + 2 * len(set(x)) <= 18
    ]


@pytest.mark.parametrize(
    ("goal", "value"),
    [
        ("minimize cost / 4 + 1.5", lambda cost, x: cost / 4 + 1.5),
        ("maximize 90.25 - 0.5 * cost - 0.75 * x[1]", lambda cost, x: 90.25 - cost / 2 - 0.75 * x),
    ],
)
def test_a_linear_float_objective_has_its_bound(goal, value):
    p, w = [3, 5, 2, 4], [1, 2, 3, 2]
    model = f"""include "pm_wct.mzn"; array[1..4] of var 1..2: x; var int: cost;
        constraint pm_wct({p}, {w}, x, cost); constraint x[1] != x[2]; solve {goal};"""
    least = min(smith_cost(p, w, x) for x in itertools.product([1, 2], repeat=4) if x[0] != x[1])
    statistics = flatzinc(flatten(model), "-s").statistics
    assert float(statistics["objective"]) == float(statistics["objectiveBound"]) == value(least, 1)
