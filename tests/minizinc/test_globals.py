"""The standard globals reach Gecode's propagators, and mean what their decompositions mean.

All cases are flattened as one model, since starting MiniZinc costs more than solving them.
"""

import functools
import re

import pytest
from tools import (
    EXECUTABLE,
    OPTIMAL,
    OTHER,
    OURS,
    UNSATISFIABLE,
    flatten,
    run,
    solve,
    split_flatzinc,
)

# A case declares the variables that it mentions.
VARIABLES = {
    "x": "array[1..3] of var 0..2",
    "y": "array[1..3] of var {0, 1, 3}",
    "u": "array[2..4] of var 1..4",
    "v": "array[0..2] of var 0..3",
    "z": "array[-1..1] of var -1..1",
    "a": "array[1..3] of var bool",
    "b": "array[1..3] of var bool",
    "i": "var -1..3",
    "j": "var 0..2",
    "s": "var set of 1..3",
    "t": "var set of 0..3",
    "f": "array[1..3] of var set of 1..2",
    "g": "array[1..2] of var set of 1..3",
    "h": "array[0..1] of var set of 1..3",
}
OPTIONAL = "[if a[k] then y[k] else <> endif | k in 1..3]"
AUTOMATON = "[|1, 2|0, 1|]"

# Each constraint, with the native constraint that it must reach, if any.
CASES = [
    ("all_different(y)", "all_different_int"),
    ("all_equal(y)", "all_equal_int"),
    ("among(i, y, {1, 3})", "among"),
    ("i = arg_max(v)", "maximum_arg_int_offset"),
    ("i = arg_min(z)", "minimum_arg_int_offset"),
    ("maximum_arg(x, x[1])", "maximum_arg_int_offset"),
    ("i = arg_max(a)", "maximum_arg_bool_offset"),
    ("i = arg_min(a)", "minimum_arg_bool_offset"),
    ("s = array_union(g)", "array_set_union"),
    ("bin_packing(4, y, [2, 3, 0])", "bin_packing_load"),
    ("bin_packing_capa([3, 2], x, [2, 1, 1])", "bin_packing_load"),
    ("bin_packing_load(v, y, [2, 1, 1])", "bin_packing_load"),
    ("bin_packing_load(array1d(-1..1, x), array1d(z), [2, 1, 0])", "bin_packing_load"),
    ("count_eq(y, i, j)", "count"),
    ("count_geq(y, 1, 1)", "at_most_int"),
    ("count_gt(y, 1, 2)", "at_most_int"),
    ("count_leq(y, 1, 2)", "at_least_int"),
    ("count_lt(y, 1, 1)", "at_least_int"),
    ("cumulative(y, [2, 0, 2], [1, 5, 2], i)", "cumulatives"),
    ("cumulative(y, x, [1, 1, 2], 2)", "cumulatives"),
    ("cumulative(y, [2, 1, 3], x, 2)", "cumulatives"),
    ("cumulative(y, [j, 1, 3], [2, 2 - j, 1], i)", "cumulatives"),
    ("cumulative([i, i, j], [2, 1, 2], [1, 1, 1], 2)", "cumulatives"),
    (f"cumulative({OPTIONAL}, [2, 0, 2], [1, 4, 2], 2)", "schedule_cumulative_optional"),
    (f"cumulative({OPTIONAL}, [2, 1, 2], [1, 4, 1], 2)", "schedule_cumulative_optional"),
    (f"cumulative({OPTIONAL}, [2, j, 2], [1, 1, 2], 2)", "cumulatives"),
    ("decreasing(y)", "decreasing_int"),
    ("decreasing(a)", "decreasing_bool"),
    ("diffn(x, y, [2, 1, 1], [1, 2, 2])", "nooverlap"),
    ("diffn(x, y, [2, j + 1, j], [1, 2, 2])", "nooverlap"),
    ("disjoint(s, t)", "disjoint"),
    ("disjunctive(y, [2, 0, 1])", "schedule_unary"),
    ("disjunctive(y, x)", "cumulatives"),
    ("disjunctive_strict(y, [2, 0, 1])", "schedule_unary"),
    ("disjunctive_strict(y, [j + 1, 1, i])", "cumulatives"),
    (f"disjunctive({OPTIONAL}, [2, 0, 1])", "schedule_unary_optional"),
    (f"disjunctive({OPTIONAL}, [2, j, 1])", "cumulatives"),
    (f"disjunctive_strict({OPTIONAL}, [2, 0, 1])", "schedule_unary_optional"),
    ("distribute([i, j], [1, 3], y)", "count"),
    ("global_cardinality(y, [3, 2, 0], x)", "global_cardinality"),
    ("global_cardinality(y, [1, 0], [y[1], i]) :: domain", "global_cardinality"),
    ("global_cardinality(y, [1, 1], [i, j])", "count"),
    ("global_cardinality(y, [1, 3], [-1, 1], [1, 7])", "global_cardinality_low_up"),
    ("global_cardinality(y, [1, 1], [0, 1], [2, 3])", "at_most_int"),
    ("global_cardinality_closed(y, [1, 3], [i, j])", "global_cardinality"),
    ("global_cardinality_closed(y, [1, 3], [0, 1], [2, 2])", "global_cardinality_low_up"),
    ("increasing(y)", "increasing_int"),
    ("increasing(a)", "increasing_bool"),
    ("int_set_channel(x, g)", "int_set_channel"),
    ("int_set_channel(x, h)", None),
    ("inverse(array1d(-1..1, u), array1d(2..4, z))", "inverse_offsets"),
    ("inverse(v, v)", "inverse_offsets"),
    ("inverse_set(f, g)", "inverse_set"),
    ("lex_less(x, y)", "array_int_lt"),
    ("lex_less([i, j], y)", "array_int_lt"),
    ("lex_lesseq(y, [i, j])", "array_int_lq"),
    ("lex_less(a, b)", "array_bool_lt"),
    ("lex_lesseq(a, b)", "array_bool_lq"),
    ("link_set_to_booleans(s, a)", "link_set_to_booleans"),
    ("i = max(y) /\\ j = min(y)", "array_int_maximum"),
    ("member(y, i)", "member_int"),
    ("member(a, b[1])", "member_bool"),
    ("nvalue(i, y)", "nvalue"),
    ("partition_set(g, {1, 3})", "array_set_partition"),
    ("range(y, s, t)", "range"),
    ("roots([y[k] + 1 | k in 1..3], s, t)", "array_set_element_union"),
    ("roots(y, s, t)", None),
    ("sort(y, x)", "sort"),
    ("table(y, [|0, 1, 3|1, 0, 1|3, 3, 0|2, 2, 2|])", "table_int"),
    ("table([i, i, j], [|0, 1, 2|1, 1, 1|3, 3, 0|])", "table_int"),
    ("table(a, [|true, false, true|false, true, false|])", "table_bool"),
    ("a[1] xor a[2]", None),
]
# The standard library of MiniZinc 2.6 reifies these wrongly or not at all.
ROOT_CASES = [
    ("circuit(u)", "circuit"),
    ("circuit(z)", "circuit"),
    (f"regular(u, 2, 2, {AUTOMATON}, 1, {{1}})", "regular"),
    (f"regular(y, 2, 0..1, array2d(1..2, 0..1, {AUTOMATON}), 1, {{1, 2}})", "regular"),
    ("sliding_sum(1, 1, 2, a ++ b)", "among_seq_int"),
    ("sliding_sum(1, 3, 2, y)", None),
    ("sum_set([1, 3, 3, 7], [2, -1, 2, 5], s, i)", "set_weights"),
    ("value_precede(3, 1, y)", "precede"),
    ("value_precede(1, 1, y)", None),
    ("value_precede(1, 2, f)", "precede_set"),
    ("value_precede_chain([3, 0, 1], y)", "precede"),
]
ALL_CASES = CASES + ROOT_CASES


def case_text(number, constraint, reified):
    used = sorted(set(re.findall(r"\w+", constraint)) & VARIABLES.keys())
    call = re.sub(rf"\b({'|'.join(used)})\b", rf"case{number}_\1", constraint)
    lines = [f"{VARIABLES[name]}: case{number}_{name};" for name in used]
    if reified:
        lines.append(f"var bool: case{number}_holds;")
        call = f"case{number}_holds <-> ({call})"
    return "\n".join([*lines, f"constraint {call};"])


def model_text(cases, reified=False):
    texts = (case_text(number, case[0], reified) for number, case in enumerate(cases))
    return 'include "globals.mzn";\n' + "\n".join(texts)


@functools.cache
def flattened(solver, reified):
    return flatten(model_text(CASES if reified else ALL_CASES, reified), solver=solver)


def part(number, solver, reified=False):
    return split_flatzinc(flattened(solver, reified), f"case{number}_")


def solution_set(text):
    """Stock Gecode lists the decompositions, and is quicker at it than a sanitised build."""
    program = EXECUTABLE if "constraint gecode_" in text else "fzn-gecode"
    result = run(program, "-a", "-", text=text)
    assert result.status == OPTIMAL, result.err
    return {frozenset(block.splitlines()) for block in result.blocks}


@pytest.mark.parametrize("number", range(len(ALL_CASES)), ids=[case[0] for case in ALL_CASES])
def test_binding(number):
    native = ALL_CASES[number][1]
    ours = part(number, OURS)
    if native:
        assert re.search(rf"^constraint (gecode_)?{native}\(", ours, re.MULTILINE)
    expected = solution_set(part(number, OTHER))
    assert len(expected) > 1
    assert solution_set(ours) == expected

    if number < len(CASES):
        reified = solution_set(part(number, OURS, reified=True))
        true, false = (f"case{number}_holds = {value};" for value in ("true", "false"))
        assert {lines - {true} for lines in reified if true in lines} == expected
        assert not {lines - {false} for lines in reified if false in lines} & expected


def test_one_node_is_no_circuit():
    assert solve('include "circuit.mzn"; var 0..2: x; constraint circuit([x]);').status == (
        UNSATISFIABLE
    )


def test_tasks_may_have_unbounded_starts():
    result = solve("""
        include "globals.mzn";
        array[1..3] of var int: start;
        constraint forall (s in start) (s >= 0);
        constraint disjunctive(start[1..2], [2, 3]);
        constraint cumulative(start, [2, 3, 1], [1, 1, 1], 2);
        solve :: int_search(start, input_order, indomain_min) satisfy;""")
    assert result.solutions == [{"start": [0, 2, 0]}]


def test_builtins_that_gecode_lacks():
    result = solve("""
        include "gecode.mzn";
        var -3..3: base; var 0..3: exponent; var 1..3: i; var 0.0..9.0: x; var -2.0..2.0: y;
        constraint pow(base, exponent) = -8 /\\ pow(base, 2) = 4;
        constraint x = [1.5, 2.5, 4.0][i] /\\ (x != 1.5 \\/ i = 3) /\\ max([x, y, 3.0]) = 3.0;
        constraint sinh(y) = 0.0;
        solve :: int_default_search(afc_max, indomain_min) satisfy;""")
    assert result.solutions == [
        {"base": -2, "exponent": 3, "i": 2, "x": 2.5, "y": pytest.approx(0, abs=1e-9)}
    ]
