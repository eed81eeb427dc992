"""Float objectives, warm starts, restart flags, shifts and first schedules."""

import itertools

import pytest
from cases import cost_of, random_jobs, smith_cost
from tools import OPTIMAL, OTHER, OURS, flatten, flatzinc, solve

P, W = [3, 5, 2, 4], [1, 2, 3, 2]
MACHINE = "array[1..4] of var 1..2: machine;"
START = "array[1..4] of var 0..40: start;"
FORMS = {
    "assignment": f"{MACHINE} constraint pm_wct({P}, {W}, machine, cost);",
    "excess": f"{MACHINE} constraint pm_wct_excess({P}, {W}, 2, machine, cost);",
    "timed": f"{MACHINE} {START} constraint pm_wct({P}, {W}, machine, start, cost);",
    "cumulative": f"{START} constraint pm_wct({P}, {W}, 2, start, cost);",
}
SMALL = f"var int: cost; {FORMS['assignment']}"


@pytest.mark.parametrize(
    ("objective", "value"),
    [
        ("cost / 4", lambda cost, _: cost),
        ("cost / 3 + 2.5 * sum(machine)", lambda cost, x: 2 * cost + 15 * sum(x)),
        ("cost / sum(machine)", lambda cost, x: cost / sum(x)),
        ("sqrt(cost) + machine[1]", lambda cost, x: cost**0.5 + x[0]),
    ],
)
def test_float_objective(objective, value):
    # MiniZinc itself wants bounds for a root, and for a division by a variable.
    domain = "int" if objective.startswith(("cost / 4", "cost / 3")) else "0..999"
    result = solve(f"var {domain}: cost; {FORMS['assignment']} solve minimize {objective};")
    assert (result.status, result.err) == (OPTIMAL, "")
    found = result.solutions[-1]
    plans = itertools.product([1, 2], repeat=4)
    least = min(value(smith_cost(P, W, x), x) for x in plans)
    assert value(found["cost"], found["machine"]) == least


def test_mean_cost_is_proven_as_quickly_as_the_total():
    p, w = random_jobs(40, 9)
    model = f"array[1..40] of var 1..3: machine; var int: cost = pm_wct({p}, {w}, machine);"
    total, mean = (solve(f"{model} solve minimize {x};", "-s") for x in ("cost", "cost / 40"))
    assert (mean.status, mean.solutions) == (OPTIMAL, total.solutions)
    assert mean.statistics["nodes"] == total.statistics["nodes"]


@pytest.mark.parametrize("goal", ["maximize x", "minimize y - 2 * x"])
def test_unbounded_float_objective_names_the_limit(goal):
    result = solve(f"var float: x; var 0.0..1.0: y; constraint x + y >= 1.0; solve {goal};")
    assert result.code != 0
    assert "unbounded" in result.err


@pytest.mark.parametrize("form", FORMS)
def test_warm_start_is_the_first_solution(form):
    plan = {"machine": [2, 2, 2, 1], "start": [20, 0, 9, 3]}
    plan = {name: values for name, values in plan.items() if name in FORMS[form]}
    hints = ", ".join(f"warm_start({name}, {values})" for name, values in plan.items())
    model = f"var int: cost; {FORMS[form]} solve"
    result = solve(f"{model} :: warm_start_array([{hints}]) minimize cost;", "-a")
    assert (result.status, result.err) == (OPTIMAL, "")
    assert plan.items() <= result.solutions[0].items()
    costs = [solution["cost"] for solution in result.solutions]
    assert costs == sorted(set(costs), reverse=True)
    assert costs[-1] == solve(f"{model} minimize cost;").solutions[-1]["cost"] < costs[0]


def test_warm_start_keeps_what_still_fits():
    result = solve(
        f"""{SMALL} var bool: b; var set of 1..3: s; constraint machine[1] != machine[2];
        solve :: seq_search([warm_start(machine, [2, 2, 7, 2]), warm_start([b], [true]),
                             warm_start([s], [2..3])]) minimize cost;""",
        "-a",
    )
    first = result.solutions[0]
    assert [first["machine"][j] for j in (0, 1, 3)] == [2, 1, 2]
    assert (first["b"], first["s"]) == (True, {"set": [[2, 3]]})
    assert (result.status, result.solutions[-1]["cost"]) == (OPTIMAL, 35)


def test_warm_start_is_listed_once():
    result = solve(f"{SMALL} solve :: warm_start(machine, [2, 1, 2, 2]) satisfy;", "-a")
    plans = [tuple(solution["machine"]) for solution in result.solutions]
    assert plans[0] == (2, 1, 2, 2)
    assert sorted(plans) == list(itertools.product([1, 2], repeat=4))


def test_warm_start_keeps_the_restarts():
    p, w = random_jobs(40, 30)
    model = f"""array[1..40] of var 1..3: machine; var int: cost = pm_wct({p}, {w}, machine);
        solve :: warm_start(machine, {[1] * 40})
        minimize cost + sum (j in 1..40) (j * 37 mod 90 * (machine[j] * machine[41 - j] mod 5));"""
    assert flatzinc(flatten(model), "-s", "-node", 1500).statistics["restarts"] > 0


def test_restart_flags_pass_through_minizinc():
    model = f"{SMALL} solve :: int_search(machine, input_order, indomain_max) maximize cost mod 7;"
    flags = ["--restart", "geometric", "--restart-base", 1.2, "--restart-scale", 1]
    result = solve(model, "-s", *flags, "--nogoods", "--nogoods-limit", 9)
    assert (result.status, result.err) == (OPTIMAL, "")
    assert result.statistics["restarts"] > solve(model, "-s").statistics["restarts"] == 0


@pytest.mark.parametrize(("solver", "holds"), [(OURS, True), (OURS, False), (OTHER, True)])
def test_shifts_admit_exactly_the_jobs_within_one(solver, holds):
    p, shifts = [0, 3], [(4, 7), (-1, 1), (5, 9), (9, 11), (3, 2)]
    opens, closes = map(list, zip(*shifts, strict=True))
    model = f"""array[1..2] of var -2..12: start;
        constraint {"" if holds else "not"} pm_wct_shifts({p}, start, {opens}, {closes});"""
    found = [tuple(x["start"]) for x in solve(model, "-a", solver=solver).solutions]
    assert sorted(found) == [
        start
        for start in itertools.product(range(-2, 13), repeat=2)
        if holds == all(any(a <= start[j] <= b - p[j] for a, b in shifts) for j in (0, 1))
    ]


def test_long_shifts_stay_small():
    text = flatten("""array[1..3] of int: p = [1000, 2000, 3000];
        array[1..3] of var 0..4000000: start; var int: cost;
        constraint pm_wct(p, [1, 1, 1], 3, start, cost);
        constraint pm_wct_shifts(p, start, [0, 2001000], [1999000, 4000000]);
        solve minimize cost;""")
    result = flatzinc(text)
    assert len(text) < 2000
    assert (result.status, result.solutions[-1]["cost"]) == (OPTIMAL, 6000)


def test_listed_domain_keeps_its_holes():
    result = solve("var 0..200 union 202..400 union 900..999: x;", "-a")
    expected = [*range(201), *range(202, 401), *range(900, 1000)]
    assert [solution["x"] for solution in result.solutions] == expected


@pytest.mark.parametrize("machines", ["1..8", "{1 + j mod 8, 1 + j div 3 mod 8}"])
def test_first_schedule_of_2000_jobs_takes_no_search(machines):
    jobs = range(1, 2001)
    p, w = [1 + j * 37 % 60 for j in jobs], [1 + j * 7 % 10 for j in jobs]
    text = flatten(f"""array[1..2000] of var 1..8: machine; array[1..2000] of var 0..65000: start;
        var int: cost; constraint pm_wct({p}, {w}, machine, start, cost);
        constraint forall (j in 1..2000) (start[j] >= j * 101 mod 4000);
        constraint forall (j in 1..2000) (machine[j] in {machines});
        solve minimize cost;""")
    (first,) = flatzinc(text, "-n", 1, "-node", 3).solutions
    runs = sorted(zip(first["machine"], first["start"], p, strict=True))
    assert all(a[0] < b[0] or a[1] + a[2] <= b[1] for a, b in itertools.pairwise(runs))
    assert first["cost"] == cost_of(p, w, first["start"]) < 1.1 * 30034318
