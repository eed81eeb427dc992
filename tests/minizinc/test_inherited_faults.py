"""Models that Gecode alone gets wrong, or cannot take, have their right answers."""

import itertools
import math

import pytest
from cases import smith_cost
from oracle.draw import Case, Draw, Variable
from oracle.natives import NATIVES, RELATIONS
from oracle.solver import LEVELS, flatzinc_of
from tools import OPTIMAL, flatten, flatzinc, solve


def test_table_with_two_jobs_on_one_machine():
    layouts = "[|1, 1, 2, 2|2, 1, 1, 1|3, 2, 2, 1|1, 2, 3, 3|1, 3, 3, 2|]"
    result = solve(f"""include "table.mzn";
        array[1..4] of var 1..3: machine;
        var int: cost;
        constraint pm_wct([1, 1, 5, 5], [1, 1, 9, 9], machine, cost);
        constraint machine[1] = machine[2] /\\ table(machine, {layouts});
        solve minimize cost;""")
    assert result.status == OPTIMAL
    assert result.solutions[-1] == {"machine": [1, 1, 2, 2], "cost": 138}


def test_condition_on_a_load_of_even_durations():
    p, w = [2, 4, 6, 8], [4, 2, 5, 3]
    result = solve(f"""array[1..4] of int: p = {p};
        array[1..4] of var 1..2: machine;
        var int: cost;
        constraint pm_wct(p, {w}, machine, cost);
        constraint sum (j in 1..4) (p[j] * (machine[j] = 1)) = 10 -> machine[1] = machine[3];
        solve minimize cost;""")
    allowed = [
        list(machine)
        for machine in itertools.product([1, 2], repeat=4)
        if sum(p[j] for j in range(4) if machine[j] == 1) != 10 or machine[0] == machine[2]
    ]
    assert result.status == OPTIMAL
    assert result.solutions[-1]["machine"] in allowed
    assert result.solutions[-1]["cost"] == min(smith_cost(p, w, x) for x in allowed) == 92


def test_cardinality_at_the_domain_level():
    model = """include "global_cardinality.mzn";
        array[1..5] of var 1..3: machine;
        array[1..3] of var int: jobs;
        var int: cost;
        constraint pm_wct([3, 1, 4, 2, 5], [2, 3, 1, 4, 2], machine, cost);
        constraint jobs[1] in 1..3 /\\ jobs[2] in 2..4 /\\ jobs[3] in 1..3;
        constraint global_cardinality(machine ++ [1, 2, 3], [1, 2, 3], jobs) :: domain;
        solve :: int_search(machine ++ jobs, anti_first_fail, indomain_min) satisfy;"""
    expected = [
        list(x)
        for x in itertools.product([1, 2, 3], repeat=5)
        if x.count(1) <= 2 and 1 <= x.count(2) <= 3 and x.count(3) <= 2
    ]
    assert len(expected) == 130
    assert sorted(found["machine"] for found in solve(model, "-a").solutions) == expected


def ints(*values):
    return Variable("int", list(values), values[0])


def boolean():
    return Variable("bool", [False, True], False)


def flag():
    return Variable("flag", [0, 1], 0)


def sets(*elements):
    return Variable("set", list(elements), frozenset())


def halves():
    return Variable("float", list(range(-5, 7)), 0)


# Faults that few drawn cases show: a constraint, its variables, and its arguments.
RARE_CASES = [
    ("int_mod", [ints(-2, 0, 1, 2, 3, 4)], lambda x: [x, x, x]),
    ("gecode_increasing_bool", [boolean()], lambda x: [[x, x, False]]),
    ("gecode_decreasing_bool", [boolean()], lambda x: [[False, False, x, x]]),
    ("gecode_maximum_arg_int_offset", [ints(-1, 1, 2)], lambda x: [[x, 1], 1, x]),
    ("gecode_nooverlap", [ints(-2, 0, 3)], lambda x: [[x, x], [3, 2], [1, 1], [3, 2]]),
    (
        "gecode_table_bool",
        [boolean(), boolean()],
        lambda x, y: [[x, y, y], [True, True, True, True, False, False, False, True, False]],
    ),
    (
        "gecode_table_int_reif",
        [ints(-2, -1, 0, 1, 2, 3), ints(0, 1, 2), boolean()],
        lambda x, y, b: [[x, y, x], [3, 3, 1, -2, 0, 3, 3, 0, 3, 2, 3, -2, 1, 2, 3, 0, 3, 3], b],
    ),
    (
        "gecode_global_cardinality_low_up",
        [ints(-1, 0, 1, 2), ints(-1, 0, 1)],
        lambda x, y: [[x, y, 0, -1, -1], [-1, 3], [2, 0], [3, 1]],
    ),
    (
        "gecode_sort",
        [ints(2, 3, 4), ints(0, 1, 3, 4), ints(0, 2, 3, 4), ints(0, 1, 2, 3, 4)],
        lambda x, y, z, u: [[x, y, x, z], [z, u, u, x]],
    ),
    ("gecode_link_set_to_booleans", [boolean()], lambda b: [frozenset(), [b], 1]),
    ("gecode_link_set_to_booleans", [sets(0), boolean(), boolean()], lambda s, *b: [s, [*b], 0]),
    (
        "gecode_range",
        [ints(-1, 0, 1, 2), ints(-1, 1, 2), ints(-1, 0, 1, 2), sets(0, 1, 2)],
        lambda x, y, z, s: [[x, y, z], 0, s, s],
    ),
    ("array_set_seq", [sets(0, 1, 2)], lambda s: [[s, s, s]]),
    *(
        (
            f"bool_lin_{relation}_{form}",
            [boolean(), boolean(), ints(-3, 0, 2_000_000_000), boolean()],
            lambda a, b, limit, holds: [[2_000_000_000, 1_000_000_001], [a, b], limit, holds],
        )
        for relation in RELATIONS
        for form in ("reif", "imp")
    ),
    (
        "int_lin_le_reif",
        [flag(), flag(), ints(-3, 0, 3), boolean()],
        lambda a, b, x, holds: [[2_000_000_000, 1_000_000_001, 1], [a, b, x], 0, holds],
    ),
    (
        "int_le",
        [ints(-2_000_000_001, -2_000_000_000, 1_100_000_000, 2_000_000_000)],
        lambda x: [-9, x],
    ),
    ("set_card", [sets(0, 1)], lambda s: [s, -1]),
    ("float_log2", [halves()], lambda x: [x, x]),
    ("float_tan", [halves()], lambda x: [x, x]),
    ("float_div", [halves()], lambda x: [x, 0.0, 1.5]),
]


@pytest.mark.parametrize(("name", "variables", "arguments"), RARE_CASES)
def test_rare_case_under_many_searches(solver, name, variables, arguments):
    for number, variable in enumerate(variables):
        variable.name = f"v{number}"
    case = Case(NATIVES[name], Draw(0), arguments(*variables), variables)
    expected = case.solutions()
    for level in LEVELS * 25:
        solver.check(case, flatzinc_of(name, case, level), expected)


@pytest.mark.parametrize("place", ["{}", "seq_search([pm_wct_search, {}])"])
@pytest.mark.parametrize("split", ["indomain_split", "indomain_reverse_split"])
def test_splitting_large_values_keeps_the_order_of_the_search(split, place):
    searches = f"""seq_search([int_search([first], input_order, indomain_max),
        int_search([x, y], first_fail, {split})])"""
    model = f"""var 0..1: first; var 2000000000..2000000002: x; var -2000000001..-2000000000: y;
        solve :: {place.format(searches)} satisfy;"""
    step = -1 if "reverse" in split else 1
    assert solve(model, "-a").solutions == [
        {"first": first, "x": x, "y": y}
        for first in (1, 0)
        for y in range(-2000000001, -1999999999)[::step]
        for x in range(2000000000, 2000000003)[::step]
    ]


def test_search_on_a_float_without_bounds_ends():
    model = "var float: x :: output_var; solve :: float_search([x], 1.0, input_order, {}) satisfy;"
    for direction in ("indomain_split", "indomain_reverse_split"):
        result = flatzinc(model.format(f"{direction}, complete"), "-node", "5000")
        assert len(result.blocks) == 1


@pytest.mark.parametrize(
    ("expression", "x", "value"),
    [
        ("pow(x, 3.0)", -1.5, -3.375),
        ("pow(x, -2.0)", 4.0, 0.0625),
        ("pow(x, 0.5)", 2.0, math.sqrt(2)),
        ("pow(2.0, x)", 10.5, 2**10.5),
        ("pow(x, x)", -3.0, -1 / 27),
        ("tanh(x)", -900.0, -1.0),
        ("asinh(x)", -1e9, math.asinh(-1e9)),
        ("acosh(x)", 3.0, math.acosh(3)),
        ("atanh(x)", 0.5, math.atanh(0.5)),
    ],
)
def test_float_function_is_precise(expression, x, value):
    # The compiler cannot see through the product, so the solver has to compute.
    result = solve(f"""var -1e10..1e10: x; var -1e10..1e10: y; var 0..1: zero;
        constraint zero * zero < 1 /\\ x = {x} + zero /\\ y = {expression};""")
    assert result.solutions[0]["y"] == pytest.approx(value, rel=1e-9)


def test_float_function_is_inverted():
    result = solve("var 0.0..9.0: x; constraint pow(x, 2.5) = 32.0 /\\ asinh(x) > 2.0;")
    assert result.solutions[0]["x"] == pytest.approx(4)


@pytest.mark.parametrize(
    "bins", ["2000000000..2000000001", "-2000000001..-2000000000", "{7, 2000000000}"]
)
def test_bin_packing_with_large_machine_numbers(bins):
    p, w = [4, 3, 3, 2], [1, 5, 5, 2]
    model = f"""include "bin_packing.mzn";
        array[1..4] of var {bins}: machine;
        var int: cost;
        constraint pm_wct({p}, {w}, machine, cost) /\\ bin_packing(6, machine, {p});
        solve minimize cost;"""
    assert "bin_packing_load(" in flatten(model)
    result = solve(model)
    assert result.status == OPTIMAL
    assert result.solutions[-1]["cost"] == smith_cost(p, w, [1, 2, 2, 1])
