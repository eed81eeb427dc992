"""-a lists exactly the solutions that brute force finds, in every form and by every route."""

import itertools
from collections import Counter

import pytest
from cases import FORMS, base, random_case, random_jobs, smith_cost, smith_starts
from oracle.solver import seeds
from tools import (
    OPTIMAL,
    OTHER,
    OURS,
    UNSATISFIABLE,
    flatten,
    flatzinc,
    minizinc,
    solve,
    split_flatzinc,
)

SOLVERS = pytest.mark.parametrize("solver", [OURS, OTHER], ids=["ours", "other"])


def assert_lists(result, expected):
    assert result.status == (OPTIMAL if expected else UNSATISFIABLE), result.err
    found = Counter(frozenset(values.items()) for values in result.solutions)
    assert found == Counter(frozenset(values.items()) for values in expected)


@pytest.mark.parametrize("form", FORMS)
def test_any_recomputation_distance(form):
    for seed, distance in zip(seeds(18), itertools.cycle([1, 3, 1000])):
        case = random_case(form, seed)
        result = flatzinc(case.flatzinc(), "-a", "-c-d", distance, "-a-d", distance)
        assert_lists(result, case.solutions())


@pytest.mark.parametrize("form", FORMS)
def test_parallel_enumeration(form):
    for seed in range(20, 25):
        case = random_case(form, seed)
        assert_lists(flatzinc(case.flatzinc(), "-a", "-p", 2), case.solutions())


@SOLVERS
@pytest.mark.parametrize("reified", [False, True], ids=["plain", "reified"])
def test_through_minizinc(solver, reified):
    """Independent cases are flattened together, and solved one by one."""
    model, checks = "", {}
    for form, seed in itertools.product(FORMS, range(8)):
        prefix = f"{form}{seed}_"
        case = random_case(form, seed, prefix, most_jobs=5 - reified)
        call = case.minizinc_call(first_index=seed - 3)
        if reified:
            model += f"var bool: {prefix}holds;\n"
            call = f"{prefix}holds <-> {call}"
            expected = [{**x, f"{prefix}holds": case.holds(x)} for x in case.assignments()]
        elif not (expected := case.solutions()):
            continue
        model += case.declarations().replace(" :: output_var", "") + f"constraint {call};\n"
        checks[prefix] = expected
    text = flatten(model, solver=solver)
    assert len(checks) > 25
    for prefix, expected in checks.items():
        result = flatzinc(split_flatzinc(text, prefix), "-a")
        # The compiler leaves out variables that it has fixed or merged with another.
        shown = result.solutions[0].keys()
        assert_lists(result, [{name: values[name] for name in shown} for values in expected])


@SOLVERS
def test_enums_and_functions(solver):
    p, w = [3, 0, 2, 4], [3, 0, 5, 4]
    result = solve(
        f"""
        enum Job = {{cut, check, bend, weld}};
        enum Machine = {{left, middle, right}};
        array[Job] of int: p = {p};
        array[Job] of int: w = {w};
        array[Job] of var {{left, right}}: machine :: add_to_output;
        var int: cost :: add_to_output = pm_wct(p, w, machine);
        array[Job] of var int: start :: add_to_output = pm_wct_start(p, w, machine);""",
        "-a",
        solver=solver,
    )
    assert (result.status, len(result.solutions), result.err) == (OPTIMAL, 16, "")
    for solution in result.solutions:
        machine = [value["e"] for value in solution["machine"]]
        assert solution["start"] == smith_starts(p, w, machine)
        assert solution["cost"] == smith_cost(p, w, machine)


def test_start_variables_on_few_machines():
    p, w = random_jobs(7, 4)
    result = solve(
        f"""array[1..7] of var 3..4: machine :: add_to_output;
        array[1..7] of var int: start :: add_to_output = pm_wct_start({p}, {w}, machine);""",
        "-a",
    )
    assert len(result.solutions) == 2**7
    assert all(x["start"] == smith_starts(p, w, x["machine"]) for x in result.solutions)


@SOLVERS
def test_no_jobs(solver):
    result = solve(
        """array[1..0] of int: p = [];
        array[1..0] of var 1..2: x;
        array[1..5] of var int: cost :: add_to_output;
        constraint pm_wct(p, p, x, cost[1]) /\\ pm_wct(p, p, x, x, cost[2]);
        constraint pm_wct(p, p, 2, x, cost[3]) /\\ pm_wct_excess(p, p, 2, x, cost[4]);
        constraint pm_wct_break_symmetry(p, p, x);
        constraint cost[5] = pm_wct(p, p, x) + pm_wct_base(p, p, 2) +
            sum(pm_wct_start(p, p, x));""",
        "-a",
        solver=solver,
    )
    assert (result.solutions, result.status) == ([{"cost": [0] * 5}], OPTIMAL)


def test_fixed_functions_are_exact():
    big = 2**31 - 2
    instances = [
        (*random_jobs(41, 4), 3),
        # Ratios that floating point cannot tell apart, and zeros.
        ([big - 1, big - 2, 0, 5, 0], [big - 2, big - 3, 0, 0, 1], 7),
        ([big - 2, big - 1], [big - 3, big - 2], 4),
    ]
    lines, expected = [], []
    for p, w, m in instances:
        machine = [j % 7 % 3 * (len(p) > 9) - 1 for j in range(len(p))]
        lines.append(f'"\\(pm_wct_start({p}, {w}, {machine})) \\(pm_wct_base({p}, {w}, {m}))\\n"')
        expected.append(f"{smith_starts(p, w, machine)} {base(p, w, m)}")
    result = minizinc(f"output [{', '.join(lines)}];")
    assert result.blocks[0].splitlines() == expected
