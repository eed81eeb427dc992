"""Bad models, FlatZinc and flags get a message that names the cause."""

import pytest
from tools import EXECUTABLE, OPTIMAL, UNSATISFIABLE, flatzinc, minizinc, run, solve

MACHINES = "array[1..3] of var 1..2: machine; var int: cost;\n"
LARGE = "[30000, 30000, 30000]"
TABLE = "[| 1, 2 | 3, 4 | 5, 6 |]"


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        ("pm_wct([1, 2], [1, 2, 3], machine, cost)", "p and w must have the same index set"),
        ("pm_wct([1, 2], [1, 2], machine, cost)", "p and machine must have the same index set"),
        ("pm_wct([1, 2, 3], [1, 2, 3], 2, array1d(0..2, machine), cost)", "p and start must"),
        ("pm_wct([1, -2, 3], [1, 2, 3], machine, cost)", "p must not be negative, but p[2] = -2"),
        ("cost = pm_wct([1, 2, 3], [1, 2, -3], machine)", "w must not be negative"),
        ("cost = 1 \\/ pm_wct([-1], [1], [cost], [cost], cost)", "p must not be negative"),
        ("pm_wct_excess([1, 2, 3], [1, 2, 3], 0, machine, cost)", "must be at least 1"),
        ("let {var int: x} in pm_wct([1], [1], [x], cost)", "unbounded"),
        ("pm_wct_break_symmetry([1], [1], [cost])", "unbounded"),
        (f"pm_wct({LARGE}, {LARGE}, machine, cost)", "pm_wct_excess"),
        (f"cost = pm_wct({LARGE}, {LARGE}, machine)", "pm_wct_excess"),
        (f"pm_wct({LARGE}, {LARGE}, 2, [cost, 0, 0], cost)", "pm_wct_excess"),
        (f"cost >= pm_wct_base({LARGE}, {LARGE}, 2)", "pm_wct_excess"),
        ("pm_wct([| 1, 2 | 3, 4 |], [1, 2, 3], machine, cost)", "p and w must have the same index"),
        ("cost = pm_wct([| 1, 2 | 3, 4 |], [1, 2], machine)", "p and machine must have the same"),
        (f"pm_wct({TABLE}, [1, 2, 3], machine, [cost], cost)", "p and start must have the same"),
        ("pm_wct([| 1, 2 | 3, -4 | 5, 6 |], [1, 2, 3], machine, cost)", "but p[2, 2] = -4"),
        (f"cost = pm_wct_start({TABLE}, [1, -2, 3], machine)[1]", "w must not be negative"),
        ("pm_wct(array2d(1..3, 1..0, []), [1, 2, 3], machine, cost)", "a column for each machine"),
        (
            "pm_wct([1, 2, 3], [1, 2, 3], [machine[1], <>], cost)",
            "p and machine must have the same",
        ),
        ("pm_wct([1, -2], [1, 2], [machine[1], <>], [0, cost], cost)", "but p[2] = -2"),
        (
            "pm_wct([1, 2, 3], [1, 2, 3], machine, [cost, <>], cost)",
            "p and start must have the same",
        ),
        ("pm_wct([1, 2], [1, 2], 0, [cost, <>], cost)", "must be at least 1"),
        ("let {var opt int: x} in pm_wct([1], [1], [x], cost)", "unbounded"),
        (f"pm_wct({TABLE}, [1, 1000000000, 1], machine, cost)", "does not fit"),
        ("pm_wct([3000000000, 1, 1], [1, 1, 1], machine, cost)", "does not fit"),
    ],
)
def test_bad_model(constraint, cause):
    result = minizinc(f"{MACHINES}constraint {constraint};")
    assert result.code != 0
    assert cause in result.err
    assert result.status != UNSATISFIABLE


def clipped_model(side_constraint, cost_domain="int"):
    jobs = [19000] * 3
    return f"""array[1..3] of var 1..2: machine; var {cost_domain}: cost;
        constraint pm_wct({jobs}, {jobs}, machine, cost) /\\ {side_constraint};
        solve minimize cost;"""


@pytest.mark.parametrize("domain", ["int", "0..9000000000"])
def test_clipped_range_warns_and_solves(domain):
    result = solve(clipped_model("true", domain))
    assert (result.status, result.solutions[-1]["cost"]) == (OPTIMAL, 4 * 19000**2)
    assert "Warning" in result.err
    assert "pm_wct_excess" in result.err


def test_cost_that_side_constraints_push_too_high_is_an_error():
    result = solve(clipped_model("forall (j in 1..2) ((machine[j] + machine[j + 1]) mod 2 = 0)"))
    assert result.code != 0
    assert result.status != UNSATISFIABLE
    assert "no solution has a cost that fits" in result.err


def test_true_unsatisfiability_survives_a_clipped_range():
    result = solve(clipped_model("forall (i, j in 1..3 where i < j) (machine[i] != machine[j])"))
    assert result.status == UNSATISFIABLE
    assert "Warning" in result.err


def test_cost_that_a_constraint_keeps_too_low_is_unsatisfiable():
    result = solve(clipped_model("cost + machine[1] <= 50"))
    assert result.status == UNSATISFIABLE


def test_bounded_cost_is_not_clipped():
    result = solve(clipped_model("true", "0..2000000000"))
    assert (result.status, result.err) == (OPTIMAL, "")


def test_machines_may_get_their_bounds_later():
    result = solve("""array[1..2] of var int: machine; var int: cost;
        constraint pm_wct([1, 2], [1, 2], machine, cost);
        constraint forall (k in machine) (k >= 1) /\\ sum(machine) <= 3;
        solve minimize cost;""")
    assert (result.status, result.solutions[-1]["cost"]) == (OPTIMAL, 5)


DECLARATIONS = "var 1..2: x; var int: c; var bool: b;\n"


@pytest.mark.parametrize(
    ("items", "cause"),
    [
        ("constraint fzn_pm_wct([1], [1], [x]);", "takes 4 arguments, but has 3"),
        ("constraint fzn_pm_wct_timed([1], [1], [x], c);", "takes 5 arguments"),
        ("constraint fzn_pm_wct(1, [1], [x], c);", "p must be an array"),
        ("constraint fzn_pm_wct([x], [1], [x], c);", "p must be an array of fixed integers"),
        ("constraint fzn_pm_wct([1], [1.5], [x], c);", "w must be an array of fixed integers"),
        ("constraint fzn_pm_wct([1], [-1], [x], c);", "w must not be negative"),
        ("constraint fzn_pm_wct([1], [1, 2], [x], c);", "p and w must have the same length"),
        ("constraint fzn_pm_wct([1], [1], [], c);", "p and machine must have the same length"),
        ("constraint fzn_pm_wct([1], [1], [b], c);", "machine must be an array of integer"),
        ("constraint fzn_pm_wct([1], [1], [x], [c]);", "cost must be an integer variable"),
        ("constraint fzn_pm_wct([1], [1], [c], x);", "unbounded"),
        ("constraint fzn_pm_wct([1], [1], [y], c);", "undefined identifier y"),
        ("constraint fzn_pm_wct_excess([1], [1], x, [x], c);", "m must be a fixed integer"),
        ("constraint fzn_pm_wct_cumulative([1], [1], 0, [x], c);", "at least 1"),
        ("constraint fzn_pm_wct_break_symmetry([1], [1], [c]);", "unbounded"),
        ("constraint fzn_pm_wct_shop([1], [1], 1, 0, [x]);", "takes 6 arguments, but has 5"),
        ("constraint fzn_pm_wct_shop([1, 2, 3], [1, 1], 1, 0, [x, x], c);", "one row for each"),
        ("constraint fzn_pm_wct_shop([], [1], 1, 0, [x], c);", "one row for each"),
        ("constraint fzn_pm_wct_shop([1], [], 1, 0, [], c);", "one row for each"),
        ("constraint fzn_pm_wct_shop([1], 1, 1, 0, [x], c);", "w must be an array"),
        ("constraint fzn_pm_wct_shop([1, -2], [1], 1, 0, [x], c);", "p must not be negative"),
        ("constraint fzn_pm_wct_shop([1, 2], [1], x, 0, [x], c);", "first must be a fixed"),
        ("constraint fzn_pm_wct_shop([1, 2], [1], 2147483646, 0, [x], c);", "first is too large"),
        ("constraint fzn_pm_wct_shop([1, 2], [1], 1, [], [x], c);", "none must be a fixed"),
        ("constraint fzn_pm_wct_shop([1], [1], 1, 0, [c], x);", "unbounded"),
        ("constraint fzn_pm_wct_shop_timed([1, 2], [1], 1, 0, [x], [], c);", "w and start must"),
        ("constraint fzn_pm_wct_shop_timed([1], [1], 1, 0, [b], [x], c);", "machine must be an"),
        ("constraint fzn_pm_wct_shop_starts([1, 2], [1], 1, [], [x]);", "w and machine must"),
        ("constraint fzn_pm_wct_cumulative_opt([1], [1, 2], 1, [x], [x], c);", "p and w must"),
        ("constraint fzn_pm_wct_cumulative_opt([1], [1], 0, [x], [x], c);", "at least 1"),
        ("constraint fzn_pm_wct_cumulative_opt([1], [1], 1, [b], [x], c);", "runs must be an"),
        ("constraint pm_wtc([1], [1], [x], c);", "pm_wtc not found"),
        ("constraint int_le(x);", "line 2 of the FlatZinc: int_le takes 2 arguments, but has 1"),
        ("constraint int_le(x, b);", "integer literal expected"),
        ("constraint int_le(x, 2147483647);", "does not fit"),
        ("constraint int_le(x, 1", "syntax error"),
        ("var {}: y;", "empty domain"),
        ("solve :: int_search(x) satisfy;", "malformed search annotation"),
        ("solve :: restart_luby(0) satisfy;", "at least 1"),
        ("solve :: relax_and_reconstruct([x], 50, []) minimize x;", "one initial value"),
    ],
)
def test_malformed_flatzinc(items, cause):
    result = flatzinc(DECLARATIONS + items + ("" if "solve" in items else "\nsolve satisfy;"))
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


def test_large_numbers_that_are_not_integers_pass():
    text = """% 99999999999; int_le(x)
        var 0.0..99999999999.5: y99999999999;
        var 1..1: x :: output_var :: note("99999999999;");
        solve satisfy;"""
    result = flatzinc(text)
    assert (result.solutions, result.err) == ([{"x": 1}], "")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "usage"),
        (["-x", "-"], "unknown option -x"),
        (["-t", "10s", "-"], "-t takes a whole number"),
        (["-node", "-5", "-"], "out of range"),
        (["missing.fzn"], "cannot read missing.fzn"),
        (["."], "cannot read ."),
        (["-o", "missing/out", "-"], "cannot write missing/out"),
        (["-"], "syntax error"),
    ],
)
def test_bad_command_line(arguments, cause):
    result = run(EXECUTABLE, *arguments)
    assert result.code == 2
    assert cause in result.err
