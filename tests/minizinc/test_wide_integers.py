"""Gecode's integer limit never decides a result in silence, and seldom raises a false alarm."""

import itertools
import random

import pytest
from cases import smith_cost
from tools import OPTIMAL, UNSATISFIABLE, flatzinc, solve

LIMIT = 2147483646
P, W = [86400, 43200, 7200, 3600, 50000], [5000, 3000, 2000, 4000, 1000]
LARGE = f"""array[1..5] of var 1..2: machine; var int: cost;
    constraint pm_wct({P}, {W}, machine, cost);"""
FIRST = "sum (k in machine) (k = 1)"
PLANS = [(smith_cost(P, W, x), x.count(1)) for x in itertools.product([1, 2], repeat=5)]
OPEN = """array[1..4] of int: p = [3, 5, 2, 4]; array[1..4] of var int: start; var int: cost;
    include "disjunctive.mzn"; constraint pm_wct(p, [1, 2, 3, 0], 2, start, cost);"""


def assert_names_the_limit(result):
    assert result.code != 0
    assert result.status not in (OPTIMAL, UNSATISFIABLE)
    assert any("Error" in line and str(LIMIT) in line for line in result.err.splitlines())


def test_scaled_objective():
    result = solve(f"{LARGE} solve minimize 10 * cost + {FIRST};", "-s", "--output-objective")
    assert (result.status, result.err) == (OPTIMAL, "")
    assert result.solutions[-1]["_objective"] == 7304000002
    assert result.statistics["objective"] == result.statistics["objectiveBound"] == 7304000002


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        ("solve minimize total;", min(7 * c - k for c, k in PLANS)),
        ("solve maximize total;", max(7 * c - k for c, k in PLANS)),
        (
            f"solve minimize 10000000000 * {FIRST} + total;",
            min((k, 7 * c - k) for c, k in PLANS)[1],
        ),
        (
            "constraint total >= 6000000000; solve minimize cost;",
            min(7 * c - k for c, k in PLANS if 7 * c - k >= 6e9),
        ),
        (
            f"constraint 9 * cost + {FIRST} <= 8000000000; solve maximize total;",
            max(7 * c - k for c, k in PLANS if 9 * c + k <= 8e9),
        ),
    ],
)
def test_sums_beyond_32_bits_are_exact(items, expected):
    result = solve(f"{LARGE} var int: total :: add_to_output = 7 * cost - {FIRST}; {items}")
    assert (result.status, result.solutions[-1]["total"]) == (OPTIMAL, expected)


def test_parallel_search_with_a_wide_objective():
    result = solve(f"{LARGE} solve maximize -10 * cost - {FIRST};", "-s", "-p", 2)
    assert (result.status, result.statistics["objective"]) == (OPTIMAL, -7304000002)


@pytest.mark.parametrize(
    "model",
    [
        f"{LARGE} solve minimize cost * (2 + {FIRST});",
        f"{LARGE} solve minimize max(10 * cost, {FIRST});",
        f"{LARGE} solve maximize (2 * cost) div 7;",
        f"{LARGE} var int: square = cost * cost; constraint square mod 2 = 0;",
        "var 1..99999: x; var int: square = x * x; constraint square mod 7 != 3; solve maximize x;",
        "var 0..9000000000: x; solve maximize x;",
        "var int: x; solve maximize x;",
        "var int: x; var int: y; constraint x > 0 /\\ y > x; solve maximize x + 2 * y;",
        "array[1..5] of var int: t; constraint forall (i in 1..4) (t[i] + 1100000000 <= t[i + 1]);",
        f"{OPEN} solve maximize cost;",
        f"{OPEN} solve maximize start[1];",
        f"{OPEN} solve maximize start[4];",
        f"{OPEN} constraint disjunctive(start, p); solve maximize start[4] + 5;",
        f"{OPEN} constraint start[3] >= 400000000 * start[1] /\\ start[1] > 1;",
        f"{OPEN} constraint start[3] >= 400000000 * (2 + start[1] mod 2);",
    ],
)
def test_result_that_the_limit_may_decide_is_an_error(model):
    assert_names_the_limit(solve(model))


def test_doubtful_optimum_is_printed_without_a_proof_or_a_bound():
    text = """var 1..99999: x :: output_var; var int: square;
        constraint int_times(x, x, square); solve maximize x;"""
    result = flatzinc(text, "-s")
    assert_names_the_limit(result)
    assert "x = 46340;" in result.out
    assert "square" in result.err
    assert "objectiveBound" not in result.statistics


LATE = "sum (j in 1..4) (start[j] + p[j] > 4)"
ENDS = "[start[j] + p[j] | j in 1..4]"


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        ("solve minimize cost;", 21),
        ("solve minimize 1000 * cost + start[4];", 21005),
        (f"solve minimize {LATE};", 2),
        (f"solve minimize max({ENDS});", 7),
        ("var int: last; constraint forall (s in start) (last >= s); solve minimize cost;", 21),
        ("constraint disjunctive(start, p); solve minimize cost;", 30),
        ("var int: fee = if cost > 20 then 2 * cost else 0 endif; solve minimize fee;", 42),
        ("solve minimize abs(cost - 10) div 2 + cost * cost;", 446),
        ("constraint forall (s in start) (s mod 2 = 0); solve minimize cost;", 21),
        ("constraint forall (j in 1..3) (start[j] < 2);", None),
        ("constraint start[1] = start[2] /\\ start[2] = start[3] /\\ start[1] < 50;", None),
    ],
)
def test_unbounded_variables_raise_no_false_alarm(items, expected):
    result = solve(OPEN + items, "-s")
    assert (result.code, result.err) == (0, "")
    assert result.status == (UNSATISFIABLE if expected is None else OPTIMAL)
    assert result.statistics.get("objective") == expected


def truncated(x, y):
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def random_definition(rng, x, y, z):
    """Returns a constraint that defines z, and the function that it applies to x and y."""
    a, b = rng.choice([-70000, -3, 1, 9, 50000]), rng.choice([-1, 2, 40000])
    return rng.choice(
        [
            (f"int_lin_eq([{a}, {b}, -1], [{x}, {y}, {z}], 5)", lambda u, v: a * u + b * v - 5),
            (f"int_lin_eq([{a}, {b}, 1], [{x}, {y}, {z}], 0)", lambda u, v: -a * u - b * v),
            (f"int_times({x}, {y}, {z})", lambda u, v: u * v),
            (f"int_max({x}, {y}, {z})", max),
            (f"int_min({x}, {y}, {z})", min),
            (f"int_abs({x}, {z})", lambda u, _: abs(u)),
            (f"int_div({x}, {a}, {z})", lambda u, _: truncated(u, a)),
            (f"int_mod({x}, {a}, {z})", lambda u, _: u - a * truncated(u, a)),
        ]
    )


def random_model(rng):
    """Returns FlatZinc with three decisions and four results, and all their values."""
    names = ["a", "b", "c"]
    domains = [sorted(rng.sample([-60000, -2, 0, 1, 7, 300, 46341, 90000], 3)) for _ in names]
    text = "".join(
        f"var {{{str(values)[1:-1]}}}: {name} :: output_var;"
        for name, values in zip(names, domains, strict=True)
    )
    text += "".join(f"var int: {name} :: output_var;" for name in "defg")
    rows = [dict(zip(names, row, strict=True)) for row in itertools.product(*domains)]
    for name in "defg":
        x, y = rng.sample(names, 2)
        constraint, function = random_definition(rng, x, y, name)
        text += f"constraint {constraint};"
        for row in rows:
            row[name] = function(row[x], row[y])
        names.append(name)
    return text, rows


def check_against_brute_force(seed):
    """Returns whether the solver gave an exact answer to a model that overflows."""
    rng = random.Random(seed)
    text, rows = random_model(rng)
    overflows = any(abs(value) > LIMIT for row in rows for value in row.values())
    x, y, goal = (rng.choice("abcdefg") for _ in range(3))
    gap = rng.choice([-1000000000, -5, 0, 100000, 2000000000])
    text += f"constraint int_lin_le([1, -1], [{x}, {y}], {gap});"
    rows = [row for row in rows if row[x] - row[y] <= gap]
    best = rng.choice([min, max, None])
    result = flatzinc(
        text + (f"solve {best.__name__}imize {goal};" if best else "solve satisfy;"), "-a"
    )
    if result.code != 0:
        assert str(LIMIT) in result.err or "64-bit" in result.err, seed
        assert result.status is None, seed
        return None if overflows else pytest.fail(f"false alarm for seed {seed}")
    assert result.status == (OPTIMAL if rows else UNSATISFIABLE), seed
    assert all(solution in rows for solution in result.solutions), seed
    if not best:
        assert len(result.solutions) == len(rows), seed
    elif rows:
        assert result.solutions[-1][goal] == best(row[goal] for row in rows), seed
    return overflows


def test_seeded_arithmetic_is_exact_or_an_error():
    outcomes = [check_against_brute_force(seed) for seed in range(60)]
    assert min(outcomes.count(outcome) for outcome in (True, False, None)) > 5


def test_a_named_array_of_large_weights_is_refused_only_where_gecode_needs_it():
    text = """array [1..2] of int: a = [5000000000, -7000000000];
        var 1..2: x :: output_var; var 1..2: y :: output_var;
        constraint int_lin_le(a, [x, y], -5000000000);"""
    assert flatzinc(text + "solve satisfy;", "-a").solutions == [{"x": 1, "y": 2}]
    refused = flatzinc(text + "constraint array_int_element(x, a, y); solve satisfy;")
    assert "5000000000 does not fit" in refused.err
