"""Search annotations, flags, objectives and statistics."""

import functools
import itertools

import pytest
from cases import base, random_jobs, smith_cost
from tools import OPTIMAL, flatten, flatzinc, solve

P, W = random_jobs(8, 9)
ASSIGNMENTS = [x for x in itertools.product([1, 2, 3], repeat=8) if x[0] != x[1]]
COSTS = [smith_cost(P, W, machine) for machine in ASSIGNMENTS]
BEST = min(COSTS)
MODEL = f"""
    array[1..8] of var 1..3: machine; var int: cost; var 1..3: extra;
    constraint pm_wct({P}, {W}, machine, cost);
    constraint machine[1] != machine[2];
"""
LAST_FIRST = "int_search(machine, input_order, indomain_max)"
EXTRA = "int_search([extra], input_order, indomain_max)"


@functools.cache
def flat(goal):
    return flatten(f"{MODEL}solve {goal};")


def assert_optimal(result, cost=BEST):
    assert (result.status, result.err) == (OPTIMAL, "")
    assert result.solutions[-1]["cost"] == cost


def first_solution(annotation, *flags):
    result = flatzinc(flat(f"{annotation} minimize cost"), "-n", 1, *flags)
    assert (len(result.solutions), result.status, result.err) == (1, None, "")
    return result.solutions[0]


def test_users_annotation_is_obeyed():
    assert first_solution(f":: {LAST_FIRST}")["machine"] == [3, 2, 3, 3, 3, 3, 3, 3]
    before_ours = first_solution(f":: seq_search([{LAST_FIRST}, pm_wct_search])")
    assert before_ours["machine"] == [3, 2, 3, 3, 3, 3, 3, 3]


def test_guided_search_is_the_default_and_what_free_search_selects():
    guided = first_solution(":: pm_wct_search")
    assert guided["cost"] < 1.1 * BEST
    assert first_solution("") == guided
    assert first_solution(f":: {LAST_FIRST}", "-f") == guided


@pytest.mark.parametrize(
    "annotation",
    [
        EXTRA,
        f"seq_search([pm_wct_search, {LAST_FIRST}, {EXTRA}])",
        f"seq_search([{EXTRA}, seq_search([pm_wct_search]), {LAST_FIRST}])",
    ],
)
def test_guided_search_takes_its_place_in_a_sequence(annotation):
    solution = first_solution(f":: {annotation}")
    assert solution["cost"] < 1.1 * BEST
    assert solution["extra"] == 3


RESTARTS = [
    ("", ["-restart", "luby", "-restart-scale", 1]),
    ("", ["-restart", "geometric", "-restart-scale", 2, "-nogoods", "-r", 7]),
    (f":: {LAST_FIRST} :: restart_linear(1)", []),
    (":: pm_wct_search :: restart_luby(2) :: relax_and_reconstruct(machine, 60)", ["-node", 9999]),
]


@pytest.mark.parametrize(("annotation", "flags"), RESTARTS)
def test_restarts(annotation, flags):
    result = flatzinc(flat(f"{annotation} minimize cost"), "-s", *flags)
    assert_optimal(result)
    assert result.statistics["restarts"] > 0 or result.statistics["solutions"] == 1


@pytest.mark.parametrize(("annotation", "flags"), [("", []), (f":: {LAST_FIRST}", []), *RESTARTS])
def test_parallel_optimisation(annotation, flags):
    assert_optimal(flatzinc(flat(f"{annotation} minimize cost"), "-p", 2, *flags))


def test_a_parallel_search_goes_on_from_the_sequential_one():
    def score(cost, machine):
        return (cost + sum(997 * j**4 * k for j, k in enumerate(machine, 1))) % 1000003

    terms = "sum(j in 1..8)(997 * pow(j, 4) * machine[j])"
    rule = f"var int: total; constraint total = (cost + {terms}) mod 1000003;"
    text = flatten(f"{MODEL}{rule}solve :: {LAST_FIRST} maximize total;")
    result = flatzinc(text, "-p", 2, "-a", "-s")
    totals = [solution["total"] for solution in result.solutions]
    assert result.status == OPTIMAL and result.statistics["failures"] > 300
    assert totals == sorted(set(totals)) and totals[-1] == max(map(score, COSTS, ASSIGNMENTS))


def test_neighbourhoods_keep_part_of_the_last_solution():
    goal = f":: {LAST_FIRST} :: relax_and_reconstruct(machine, 100) minimize cost"
    result = flatzinc(flat(goal), "-a", "-fail", 50)
    assert result.status is None
    assert result.solutions[-1]["cost"] > 1.5 * BEST


def test_neighbourhoods_leave_no_nogoods():
    goal = f":: {LAST_FIRST} :: restart_constant(2) :: relax_and_reconstruct(machine, 50)"
    text = flat(f"{goal} minimize cost")
    for seed in range(4):
        flags = ["-a", "-s", "-node", 500, "-r", seed]
        plain, with_nogoods = flatzinc(text, *flags), flatzinc(text, "-nogoods", *flags)
        assert with_nogoods.solutions == plain.solutions
        assert with_nogoods.statistics["objectiveBound"] <= BEST


def test_restarts_do_not_repeat_solutions():
    text = flatten(f"{MODEL}constraint cost <= {BEST + 3} /\\ extra = 1;")
    result = flatzinc(text, "-a", "-restart", "constant", "-restart-scale", 1)
    assert len(result.solutions) == sum(cost <= BEST + 3 for cost in COSTS)


@pytest.mark.parametrize("limit", ["-node", "-fail"])
def test_search_limits_prove_nothing(limit):
    result = flatzinc(flat(f":: {LAST_FIRST} minimize cost"), limit, 1, "-s")
    assert result.status in (None, "=====UNKNOWN=====")
    assert result.statistics["objectiveBound"] <= BEST


def test_maximised_cost():
    assert_optimal(flatzinc(flat("maximize cost")), max(COSTS))


def test_cost_as_one_term():
    result = flatzinc(flat("minimize cost + 9 * sum(machine)"), "-s")
    best = min(cost + 9 * sum(x) for cost, x in zip(COSTS, ASSIGNMENTS, strict=True))
    assert result.status == OPTIMAL
    assert result.statistics["objective"] == result.statistics["objectiveBound"] == best


def test_several_constraints():
    result = solve(f"""{MODEL}
        var int: total :: add_to_output = cost + pm_wct({W}, {P[::-1]}, machine);
        solve minimize total;""")
    best = min(c + smith_cost(W, P[::-1], x) for c, x in zip(COSTS, ASSIGNMENTS, strict=True))
    assert (result.status, result.solutions[-1]["total"]) == (OPTIMAL, best)


def test_statistics():
    result = solve(f"{MODEL}solve minimize cost;", "-s", "-r", 1, "-t", 100000, "-c-d", 4)
    statistics = result.statistics
    assert statistics["objective"] == statistics["objectiveBound"] == BEST
    assert base(P, W, 3) <= statistics["rootBound"] <= BEST
    assert statistics["dpStates"] > 0
    assert {"nodes", "failures", "propagations", "solveTime", "peakDepth"} <= statistics.keys()


def test_propagation_annotations_choose_the_level():
    states = {}
    for level in ("value_propagation", "bounds", "domain"):
        model = MODEL.replace("machine, cost)", f"machine, cost) :: {level}")
        result = flatzinc(flatten(f"{model}solve :: {LAST_FIRST} minimize cost;"), "-s")
        assert_optimal(result)
        states[level] = result.statistics["dpStates"]
    assert states["value_propagation"] < states["domain"]
    assert states["bounds"] < states["domain"]


def test_symmetry_breaking_keeps_the_optimum():
    model = f"{MODEL}constraint pm_wct_break_symmetry({P}, {W}, machine); solve minimize cost;"
    assert_optimal(solve(model))


def test_excess_carries_a_cost_beyond_32_bits():
    p, w = random_jobs(2000, 200)
    p = [time // 10 + 1 for time in p]
    w = [weight * 5 for weight in w]
    result = solve(f"""array[1..2000] of var 1..2: machine; var int: excess;
        constraint pm_wct_excess({p}, {w}, 2, machine, excess);
        solve minimize excess;""")
    assert (result.status, result.err) == (OPTIMAL, "")
    best = result.solutions[-1]
    assert smith_cost(p, w, best["machine"]) == base(p, w, 2) + best["excess"] > 2**31


def test_flattening_adds_one_constraint_and_no_variables():
    lines = flat("minimize cost").splitlines()
    assert sum(line.startswith("constraint") for line in lines) == 2
    assert sum(line.startswith("var") for line in lines) == 10


def test_start_time_search_raises_the_bound_soundly():
    raised = 0
    for seed in range(4):
        p, w = random_jobs(20, 10, seed)
        starts = "".join(f"var {j * 7 % 20 * 2}..400: s{j};" for j in range(20))
        names = ", ".join(f"s{j}" for j in range(20))
        text = f"""{starts} var int: cost :: output_var;
            constraint fzn_pm_wct_cumulative({p}, {w}, 2, [{names}], cost);
            solve minimize cost;"""
        proof = flatzinc(text, "-s").statistics
        stopped = flatzinc(text, "-s", "-node", max(1, int(proof["nodes"]) - 2)).statistics
        assert stopped["rootBound"] <= stopped["objectiveBound"] <= proof["objective"]
        raised += stopped["objectiveBound"] > stopped["rootBound"]
    assert raised > 0
