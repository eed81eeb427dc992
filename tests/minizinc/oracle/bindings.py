"""An evaluator for each predicate that mzn/globals defines, with a MiniZinc call that reaches it.

In a call, {k} is argument k. Arrays carry their own first index.
"""

import itertools
import math
import operator as op

from . import globals as g
from .draw import MANY, Array, Constraint, Draw
from .floats import float_comparison, float_function, float_linear
from .natives import NATIVES, SETS, element, quotient, scalars

FIRSTS = [-3, 0, 1, 1, 2]
FAR = [*FIRSTS, 1_000_000_000]
OPTIONAL = "[if {0}[i] then {1}[i] else <> endif | i in index_set({1})]"


def cover(d):
    return d.choice([d.numbers(d.size(), -1, 3), Array("int", d.sample(range(-1, 4), d.size()))])


def count(compare):
    return Constraint(
        lambda d: (d.ints(d.size(), 0, 2), d.randint(0, 3), d.randint(-1, 4)),
        lambda x, y, c: compare(c, x.count(y)),
    )


def bin_capacities(one_for_all):
    def arguments(d):
        first, bins, n = d.choice(FAR), d.size(1, 3), d.size(1)
        capacity = d.randint(0, 4) if one_for_all else d.numbers(bins, 0, 4, first)
        chosen = g.around(d, n, range(first, first + bins))
        if one_for_all and d.random() < 0.3:
            chosen[0].domain.append(first + 1_000_000)
        return capacity, chosen, d.numbers(n, 0, 3), first

    def holds(capacity, chosen, weights, first):
        if one_for_all:
            return max(g.loads(chosen, chosen, weights)) <= capacity
        bins = g.indices(capacity, first)
        fit = map(op.le, g.loads(bins, chosen, weights), capacity)
        return all(b in bins for b in chosen) and all(fit)

    return Constraint(arguments, holds)


def amounts(d, n, least=0):
    """Durations, uses or sizes, which are all fixed half of the time."""
    array = d.ints(n, d.choice([least, 1]), 3)
    return d.choice([array, Array("int", g.values_of(array))])


def cumulative(optional):
    def arguments(d):
        n = d.size(0, 3)
        tasks = d.ints(n), amounts(d, n), amounts(d, n), d.int(0, 4)
        return (d.bools(n), *tasks) if optional else tasks

    if optional:
        return Constraint(arguments, lambda p, *t: g.fits_capacity(*g.only(p, *t[:3]), t[3]))
    return Constraint(arguments, g.fits_capacity)


def disjunctive(strict, optional):
    def arguments(d):
        n = d.size(1, 3)
        tasks = d.ints(n), amounts(d, n, d.choice([-1, 0, 0]))
        return (d.bools(n), *tasks) if optional else tasks

    def holds(present, start, duration):
        return min(duration) >= 0 and g.one_at_a_time(*g.only(present, start, duration), strict)

    if optional:
        return Constraint(arguments, holds)
    return Constraint(arguments, lambda s, duration: holds([True] * len(s), s, duration))


def draw_rectangles(d):
    n = d.size(0, 3)
    return d.ints(n), amounts(d, n, -1), d.ints(n), amounts(d, n)


def draw_union(d):
    """MiniZinc 2.6 itself may take the union for undefined if one of the sets must be empty."""
    values = [d.subset(0, 2) | {d.randint(0, 2)} for _ in range(d.size(0, 3))]
    return d.sets(values), d.set(0, 3)


def draw_roots(d):
    low = d.choice([-1, 1])
    x = d.ints(d.size(1, 3), low, 3, d.choice(FIRSTS))
    return x, x.first, d.set(x.first, x.first + len(x) - 1), d.set(0, 3)


def draw_sliding_sum(d):
    x = d.ints(d.size(1, 6), *d.choice([(0, 1), (0, 1), (-1, 2)]), d.choice(FIRSTS))
    return d.randint(-1, 2), d.randint(0, 4), d.randint(1, 4), x


def precede_chain(chain, x):
    return all(g.precedes(x, s, t) for s, t in itertools.pairwise(chain))


def power(x, exponent):
    if exponent >= 0:
        return x**exponent
    return quotient(1, x**-exponent) if x else None


def table(kind):
    call = "table({0}, array2d(1..length({1}) div length({0}), index_set({0}), {1}))"
    return call, g.table(kind, 1)


def regular(symbols, firsts):
    call = f"regular({{0}}, {{1}}, {symbols}, array2d(1..{{1}}, {{6}}..{{6}}+{{2}}-1, {{3}}), "
    return call + "{4}, {5})", g.regular(0, firsts)


def orders():
    for kind in ("int", "bool"):
        for name in ("increasing", "decreasing"):
            yield f"fzn_{name}_{kind}", (name + "({0})", NATIVES[f"gecode_{name}_{kind}"])
        for name, compare in (("lex_less", op.lt), ("lex_lesseq", op.le)):
            yield f"fzn_{name}_{kind}", (name + "({0}, {1})", g.lexicographic(kind + "s", compare))
        for name, best in (("minimum_arg", min), ("maximum_arg", max)):
            extreme = g.arg_extreme(kind + "s", best, FIRSTS)
            yield f"fzn_{name}_{kind}", (f"{{2}} = arg_{name[:3]}({{0}})", extreme)


GLOBALS = {
    **dict(orders()),
    "fzn_all_different_int": ("all_different({0})", g.ALL_DIFFERENT),
    "fzn_all_equal_int": ("all_equal({0})", g.ALL_EQUAL),
    "fzn_among": ("among({0}, {1}, {2})", g.AMONG),
    "fzn_array_set_union": ("{1} = array_union({0})", Constraint(draw_union, g.UNION.holds)),
    "fzn_bin_packing": ("bin_packing({0}, {1}, {2})", bin_capacities(True)),
    "fzn_bin_packing_capa": ("bin_packing_capa({0}, {1}, {2})", bin_capacities(False)),
    "fzn_bin_packing_load": ("bin_packing_load({0}, {1}, {2})", g.bin_packing_load(FAR, 1)),
    "fzn_circuit": (
        "circuit({1})",
        Constraint(
            lambda d: (first := d.choice(FIRSTS), g.draw_circuit(d, first, 0)),
            lambda first, x: len(x) != 1 and g.is_circuit(first, x),
            MANY,
        ),
    ),
    "fzn_count_eq": ("count_eq({0}, {1}, {2})", g.COUNT),
    **{
        f"fzn_count_{name}_par": (f"count_{name}({{0}}, {{1}}, {{2}})", count(compare))
        for name, compare in {"geq": op.ge, "gt": op.gt, "leq": op.le, "lt": op.lt}.items()
    },
    "fzn_cumulative": ("cumulative({0}, {1}, {2}, {3})", cumulative(False)),
    "fzn_cumulative_opt": (f"cumulative({OPTIONAL}, {{2}}, {{3}}, {{4}})", cumulative(True)),
    "fzn_diffn": ("diffn({0}, {2}, {1}, {3})", Constraint(draw_rectangles, g.no_overlap)),
    "fzn_disjoint": ("disjoint({0}, {1})", g.DISJOINT),
    "fzn_disjunctive": ("disjunctive({0}, {1})", disjunctive(False, False)),
    "fzn_disjunctive_opt": (f"disjunctive({OPTIONAL}, {{2}})", disjunctive(False, True)),
    "fzn_disjunctive_strict": ("disjunctive_strict({0}, {1})", disjunctive(True, False)),
    "fzn_disjunctive_strict_opt": (
        f"disjunctive_strict({OPTIONAL}, {{2}})",
        disjunctive(True, True),
    ),
    "fzn_global_cardinality": ("global_cardinality({0}, {1}, {2})", g.cardinality(False, cover)),
    "fzn_global_cardinality_low_up": (
        "global_cardinality({0}, {1}, {2}, {3})",
        g.cardinality_limits(False, cover, -1),
    ),
    "fzn_int_set_channel": ("int_set_channel({0}, {2})", g.int_set_channel(FIRSTS, FIRSTS, 0)),
    "fzn_inverse": ("inverse({0}, {2})", g.inverse(FIRSTS, 0)),
    "fzn_inverse_set": ("inverse_set({0}, {1})", g.inverse_set(FIRSTS, 1)),
    "fzn_link_set_to_booleans": ("link_set_to_booleans({0}, {1})", g.link_set_to_booleans(FIRSTS)),
    "fzn_member_bool": ("member({0}, {1})", g.member("bool")),
    "fzn_member_int": ("member({0}, {1})", g.member("int")),
    "fzn_nvalue": ("nvalue({0}, {1})", g.NVALUE),
    "fzn_partition_set": (
        "partition_set({0}, {1})",
        Constraint(
            lambda d: (d.sets(d.size(0, 3)), d.subset(0, 2)),
            SETS["gecode_array_set_partition"].holds,
        ),
    ),
    "fzn_range": ("range({0}, {2}, {3})", g.image(FIRSTS)),
    "fzn_regular": regular("{2}", [1]),
    "fzn_regular_set": regular("{6}..{6}+{2}-1", FIRSTS),
    "fzn_roots": (
        "roots({0}, {2}, {3})",
        Constraint(
            draw_roots, lambda x, first, s, t: s == {i for i, v in enumerate(x, first) if v in t}
        ),
    ),
    "fzn_sliding_sum": (
        "sliding_sum({0}, {1}, {2}, {3})",
        Constraint(
            draw_sliding_sum,
            lambda low, up, length, x: all(low <= sum(w) <= up for w in g.windows(x, length)),
        ),
    ),
    "fzn_sort": ("sort({0}, {1})", g.SORT),
    "fzn_sum_set": (
        "sum_set({0}, {1}, {2}, {3})",
        Constraint(
            lambda d: (d.numbers(n := d.size(), -1, 4), d.numbers(n), d.set(), d.int()),
            SETS["gecode_set_weights"].holds,
        ),
    ),
    "fzn_table_bool": table("bool"),
    "fzn_table_int": table("int"),
    "fzn_value_precede_chain_int": (
        "value_precede_chain({0}, {1})",
        Constraint(lambda d: (d.numbers(d.size(), -1, 3), d.ints(d.size(), -1, 2)), precede_chain),
    ),
    "fzn_value_precede_int": (
        "value_precede({1}, {2}, {0})",
        Constraint(lambda d: (d.ints(d.size(), -1, 2), *d.numbers(2, -1, 2)), g.precedes),
    ),
    "fzn_value_precede_set": (
        "value_precede({1}, {2}, {0})",
        Constraint(lambda d: (d.sets(d.size(0, 3)), *d.numbers(2, 0, 3)), g.precedes_in_sets),
    ),
}


def float_extreme(best):
    return Constraint(lambda d: (d.float(), d.floats(d.size(1, 3))), lambda y, x: y == best(x))


def as_predicate(name, constraint):
    count = len(constraint.arguments(Draw(0)))
    return f"{name}({', '.join(f'{{{k}}}' for k in range(count))})", constraint


# These are called by their FlatZinc names, and so are not reified.
BUILT_INS = {
    name: as_predicate(name, constraint)
    for name, constraint in {
        "array_float_element": element("float", False),
        "array_var_float_element": element("float", True),
        "array_float_maximum": float_extreme(max),
        "array_float_minimum": float_extreme(min),
        "bool_xor": scalars("bool bool", op.ne),
        "float_lin_ne": float_linear(op.ne),
        "float_lin_ne_reif": float_linear(op.ne).reified(op.eq),
        "float_ne_reif": float_comparison(op.ne).reified(op.eq),
        "float_pow": float_function(math.pow, 2),
        **{
            f"float_{name}": float_function(getattr(math, name))
            for name in ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
        },
        "int_pow": Constraint(
            lambda d: (d.int(), d.int(-3, 3), d.int(-9, 9)), lambda x, n, y: power(x, n) == y
        ),
        "int_pow_fixed": Constraint(
            lambda d: (d.int(), d.randint(-3, 4), d.int(-9, 9)), lambda x, n, y: power(x, n) == y
        ),
    }.items()
}

BINDINGS = {**GLOBALS, **BUILT_INS}
