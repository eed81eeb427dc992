"""An evaluator for each constraint that fzn-pm-wct takes from Gecode, by its FlatZinc name.

The arguments of a global stay within what its binding in mzn/globals passes on.
"""

import itertools
import math
import operator as op

from . import globals as g
from .draw import MANY, Array, Constraint, fixed
from .floats import float_comparison, float_function, float_linear

RELATIONS = {"eq": op.eq, "ne": op.ne, "le": op.le, "lt": op.lt, "ge": op.ge, "gt": op.gt}
OFFSETS = [0, 1, 1, 3]


def dot(weights, x):
    return sum(a * b for a, b in zip(weights, x, strict=True))


def quotient(x, y):
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def scalars(kinds, holds):
    """`kinds` names a method of Draw for each argument."""
    return Constraint(lambda d: [getattr(d, kind)() for kind in kinds.split()], holds)


def function(kind, result):
    return scalars(f"{kind} {kind} {kind}", lambda x, y, z: z == result(x, y))


def linear(compare, booleans):
    def term(d, share_of_flags):
        return d.int(0, 1, kind="flag") if d.random() < share_of_flags else d.int()

    def arguments(d):
        n, factor = d.size(0, 5), d.choice([1, 1, 2, 3, 10_000_000])
        spread, share = d.choice([(1, 1), (-1, -1), (-1, 1), (-3, 4)]), d.choice([0, 0.7, 1])
        weights = [factor * weight for weight in d.numbers(n, *spread)]
        x = d.bools(n) if booleans else [term(d, share) for _ in range(n)]
        if booleans and factor < 10 and d.random() < 0.4:
            return weights, x, d.int()
        near = dot(weights, g.values_of(x)) + d.choice([0, 0, 0, 1, -1, factor])
        return weights, x, d.choice([0, near, near])

    return Constraint(arguments, lambda weights, x, limit: compare(dot(weights, x), limit))


def element(kind, variable):
    def arguments(d):
        items = getattr(d, kind + "s")(d.size(1))
        constants = Array(kind, map(fixed, items))
        return d.int(-1, 5), items if variable else constants, getattr(d, kind)()

    return Constraint(arguments, lambda i, x, y: 1 <= i <= len(x) and x[i - 1] == y)


def chosen_sets(holds, *more):
    """A constraint on the sets whose indices are in its first argument."""

    def arguments(d):
        sets = d.sets(d.size(1, 3))
        sets = d.choice([sets, g.values_of(sets)])
        return d.set(1, len(sets)), sets, d.set(0, 2), *more

    return Constraint(arguments, lambda i, x, *rest: holds([x[k - 1] for k in i], *rest))


def is_intersection(sets, result, universe=None):
    """Without a universe, no sets intersect in more elements than a case has."""
    sets = sets or [universe]
    return sets[0] is not None and result == frozenset.intersection(*sets)


def in_sequence(sets):
    return all(max(a) < min(b) for a, b in itertools.pairwise(filter(None, sets)))


def reifiable():
    """The constraints that also have the forms _reif and _imp."""
    for name, compare in RELATIONS.items():
        yield f"int_{name}", scalars("int int", compare)
        yield f"bool_{name}", scalars("bool bool", compare)
        yield f"int_lin_{name}", linear(compare, booleans=False)
        yield f"bool_lin_{name}", linear(compare, booleans=True)
    yield "int_in", scalars("int subset", lambda x, s: x in s)
    yield "set_in", scalars("int set", lambda x, s: x in s)
    yield "count", g.COUNT
    yield "gecode_table_int", g.table("int", 1)
    yield "gecode_table_bool", g.table("bool", 1)
    yield "bool_clause", Constraint(
        lambda d: (d.bools(d.size(0, 3)), d.bools(d.size(0, 3))), lambda x, y: any(x) or not all(y)
    )  # fmt: skip


def fully_reifiable():
    """The constraints that also have the form _reif."""
    for name in ("eq", "ne", "le", "lt"):
        yield f"set_{name}", scalars("set set", set_order(RELATIONS[name]))
    yield "equal", scalars("set set", op.eq)
    yield "set_subset", scalars("set set", op.le)
    yield "set_superset", scalars("set set", op.ge)
    yield "gecode_member_int", g.member("int")
    yield "gecode_member_bool", g.member("bool")
    for name in ("eq", "le", "lt"):
        yield f"float_{name}", float_comparison(RELATIONS[name])
        yield f"float_lin_{name}", float_linear(RELATIONS[name])


def set_order(compare):
    """FlatZinc orders sets by their sorted lists of elements."""
    return lambda s, t: compare(sorted(s), sorted(t))


def connectives():
    for name, result in {"and": op.and_, "or": op.or_, "xor": op.xor}.items():
        operands = scalars("bool bool", result)
        yield f"bool_{name}", operands.reified(op.eq)
        yield f"bool_{name}_imp", operands.reified(op.le)
    for name, result in {"and": all, "or": any}.items():
        yield f"array_bool_{name}", g.on_array("bools", result).reified(op.eq)
        yield f"array_bool_{name}_imp", g.on_array("bools", result).reified(op.le)
    odd = g.on_array("bools", lambda x: sum(x) % 2 == 1)
    yield "array_bool_xor", odd
    yield "array_bool_xor_imp", odd.reified(op.le)
    yield "bool_left_imp", function("bool", op.ge)
    yield "bool_right_imp", function("bool", op.le)
    yield "bool_not", scalars("bool bool", op.ne)
    yield "bool2int", scalars("bool int", op.eq)


ARITHMETIC = {
    "int_plus": function("int", op.add),
    "int_minus": function("int", op.sub),
    "int_times": function("int", op.mul),
    "int_min": function("int", min),
    "int_max": function("int", max),
    "int_div": function("int", lambda x, y: quotient(x, y) if y else None),
    "int_mod": function("int", lambda x, y: x - y * quotient(x, y) if y else None),
    "int_abs": scalars("int int", lambda x, y: abs(x) == y),
    "int_negate": scalars("int int", lambda x, y: -x == y),
    "gecode_int_pow": Constraint(
        lambda d: (d.int(), d.randint(0, 5), d.int(-9, 17)), lambda x, n, y: x**n == y
    ),
    "array_int_minimum": Constraint(
        lambda d: (d.int(), d.ints(d.size(1))), lambda y, x: y == min(x)
    ),
    "array_int_maximum": Constraint(
        lambda d: (d.int(), d.ints(d.size(1))), lambda y, x: y == max(x)
    ),
    **{f"array_{kind}_element": element(kind, False) for kind in ("int", "bool", "set")},
    **{f"array_var_{kind}_element": element(kind, True) for kind in ("int", "bool", "set")},
}

FLOATS = {
    "int2float": scalars("int float", op.eq),
    "float_ne": float_comparison(op.ne),
    "float_abs": float_function(abs, exact=True),
    "float_sqrt": float_function(math.sqrt, exact=True),
    "float_plus": float_function(op.add, 2, exact=True),
    "float_times": float_function(op.mul, 2, exact=True),
    "float_div": float_function(op.truediv, 2, exact=True),
    "float_min": float_function(min, 2, exact=True),
    "float_max": float_function(max, 2, exact=True),
    "float_ln": float_function(math.log, exact=True),
    **{
        f"float_{name}": float_function(getattr(math, name), exact=True)
        for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log2", "log10")
    },
}

SETS = {
    "set_union": function("set", op.or_),
    "set_intersect": function("set", op.and_),
    "set_diff": function("set", op.sub),
    "set_symdiff": function("set", op.xor),
    "set_card": scalars("set int", lambda s, n: len(s) == n),
    "set_convex": scalars("set", lambda s: not s or max(s) - min(s) < len(s)),
    "gecode_disjoint": g.DISJOINT,
    "gecode_array_set_union": g.UNION,
    "gecode_array_set_partition": Constraint(
        g.UNION.arguments, lambda x, s: g.union(x) == s and g.disjoint(x)
    ),
    "array_set_seq": Constraint(lambda d: (d.sets(d.size(1, 3)),), in_sequence),
    "array_set_seq_union": Constraint(
        lambda d: (d.sets(d.size(1, 3)), d.set(0, 2)),
        lambda x, s: in_sequence(x) and g.union(x) == s,
    ),
    "gecode_array_set_element_union": chosen_sets(lambda x, s: g.union(x) == s),
    "gecode_array_set_element_partition": chosen_sets(
        lambda x, s: g.union(x) == s and g.disjoint(x)
    ),
    "gecode_array_set_element_intersect": chosen_sets(is_intersection),
    "gecode_array_set_element_intersect_in": chosen_sets(is_intersection, frozenset({0, 1, 2})),
    "gecode_int_set_channel": g.int_set_channel(OFFSETS, [1, 3], 1),
    "gecode_inverse_set": g.inverse_set(OFFSETS, 0),
    "gecode_link_set_to_booleans": g.link_set_to_booleans(OFFSETS),
    "gecode_range": g.image(OFFSETS),
    "gecode_precede_set": Constraint(
        lambda d: (d.sets(d.size(1, 3)), *d.sample(range(4), 2)), g.precedes_in_sets
    ),
    "gecode_set_weights": Constraint(
        lambda d: ([-1, 0, 1, 2, 3], d.numbers(5), d.set(), d.int()),
        lambda elements, weights, s, total: total == dot(weights, [e in s for e in elements]),
    ),
}


def draw_cumulative(d):
    n = d.size()
    duration, use = d.ints(n, 1, 3), d.ints(n, 0, 3)
    duration, use = (d.choice([array, g.values_of(array)]) for array in (duration, use))
    return d.ints(n), duration, use, d.int(0, 4)


def draw_rectangles(d):
    n = d.size(2, 4)
    width, height = d.ints(n, 1, 3), d.ints(n, 1, 3)
    if d.random() < 0.5:
        width, height = g.values_of(width), g.values_of(height)
    return d.ints(n), width, d.ints(n), height


def draw_sequence(d, x, values):
    length = d.randint(1, len(x))
    return x, values, length, *sorted(d.numbers(2, 0, length))


def in_every_window(x, values, length, low, up):
    return all(low <= sum(v in values for v in window) <= up for window in g.windows(x, length))


def draw_tour(d, with_legs):
    successors = g.draw_circuit(d, 0, 2)
    costs = d.numbers(len(successors) ** 2, -1, 2)
    legs = legs_of(costs, g.values_of(successors))
    return costs, successors, *([d.ints(legs)] if with_legs else []), d.int(value=sum(legs))


def legs_of(costs, successors):
    return [costs[i * len(successors) + j] for i, j in enumerate(successors)]


def inverse_offsets():
    """Here each offset is the least value of its array, and so the other array's first index."""
    inverse = g.inverse(OFFSETS, 1)

    def crossed(f, f_offset, invf, invf_offset):
        return f, invf_offset, invf, f_offset

    return Constraint(
        lambda d: crossed(*inverse.arguments(d)),
        lambda *values: inverse.holds(*crossed(*values)),
        MANY,
    )


def distinct_cover(d):
    return Array("int", d.sample(range(-1, 4), d.size(1, 5)))


def count_limit(compare):
    return Constraint(
        lambda d: (d.randint(-1, 4), d.ints(d.size(), 0, 2), d.randint(0, 3)),
        lambda n, x, y: compare(x.count(y), n),
    )


SCHEDULING = {
    "gecode_cumulatives": Constraint(draw_cumulative, g.fits_capacity),
    "gecode_schedule_cumulative_optional": Constraint(
        lambda d: (
            d.ints(n := d.size()),
            d.numbers(n, 1, 3),
            d.numbers(n, 1, 3),
            d.bools(n),
            d.randint(0, 4),
        ),
        lambda s, p, r, present, limit: g.fits_capacity(*g.only(present, s, p, r), limit),
    ),
    "gecode_schedule_unary": Constraint(
        lambda d: (d.ints(n := d.size(), -2, 5), d.numbers(n, 1, 3)),
        lambda s, p: g.one_at_a_time(s, p, True),
    ),
    "gecode_schedule_unary_optional": Constraint(
        lambda d: (d.ints(n := d.size()), d.numbers(n, 1, 3), d.bools(n)),
        lambda s, p, present: g.one_at_a_time(*g.only(present, s, p), True),
    ),
    "gecode_nooverlap": Constraint(draw_rectangles, g.no_overlap),
    "gecode_bin_packing_load": g.bin_packing_load([-2, *OFFSETS, 1_000_000_000], 0),
}

GLOBALS = {
    "gecode_all_different_int": g.ALL_DIFFERENT,
    "all_different_offset": Constraint(
        lambda d: (d.numbers(n := d.size()), d.ints(n)),
        lambda offsets, x: g.distinct(list(map(op.add, offsets, x))),
    ),
    "gecode_all_equal_int": g.ALL_EQUAL,
    "gecode_among": g.AMONG,
    "gecode_among_seq_int": Constraint(
        lambda d: draw_sequence(d, d.ints(d.size(1, 7), 0, 2), d.subset(0, 2) | {1}),
        in_every_window,
    ),
    "gecode_among_seq_bool": Constraint(
        lambda d: draw_sequence(d, d.bools(d.size(1, 8)), d.bool().value),
        lambda x, value, *limits: in_every_window(x, {value}, *limits),
    ),
    "gecode_at_least_int": count_limit(op.ge),
    "gecode_at_most_int": count_limit(op.le),
    "gecode_circuit": Constraint(
        lambda d: (first := d.choice(OFFSETS), g.draw_circuit(d, first, 2)), g.is_circuit, MANY
    ),
    "gecode_circuit_cost": Constraint(
        lambda d: draw_tour(d, False),
        lambda costs, x, total: g.is_circuit(0, x) and total == sum(legs_of(costs, x)),
        MANY,
    ),
    "gecode_circuit_cost_array": Constraint(
        lambda d: draw_tour(d, True),
        lambda costs, x, y, z: g.is_circuit(0, x) and y == legs_of(costs, x) and z == sum(y),
        MANY,
    ),
    "gecode_global_cardinality": g.cardinality(False, distinct_cover),
    "gecode_global_cardinality_closed": g.cardinality(True, distinct_cover),
    "gecode_global_cardinality_low_up": g.cardinality_limits(False, distinct_cover, 0),
    "global_cardinality_low_up_closed": g.cardinality_limits(True, distinct_cover, 0),
    "gecode_inverse_offsets": inverse_offsets(),
    "gecode_nvalue": g.NVALUE,
    "gecode_precede": Constraint(
        lambda d: (d.ints(d.size(1, 5), -1, 2), *d.sample(range(-1, 3), 2)), g.precedes
    ),
    "gecode_regular": Constraint(
        lambda d: g.regular(1, [1]).arguments(d)[:-1], g.regular(1, [1]).holds
    ),
    "gecode_sort": g.SORT,
}


def orders():
    for kind in ("int", "bool"):
        array = kind + "s"
        yield f"gecode_increasing_{kind}", g.on_array(array, lambda x: x == sorted(x))
        yield f"gecode_decreasing_{kind}", g.on_array(array, lambda x: x == sorted(x)[::-1])
        yield f"gecode_array_{kind}_lt", g.lexicographic(array, op.lt)
        yield f"gecode_array_{kind}_lq", g.lexicographic(array, op.le)
        yield f"gecode_minimum_arg_{kind}_offset", g.arg_extreme(array, min, OFFSETS)
        yield f"gecode_maximum_arg_{kind}_offset", g.arg_extreme(array, max, OFFSETS)


def with_forms(constraints, forms):
    for name, constraint in constraints:
        yield name, constraint
        yield from ((name + suffix, constraint.reified(agrees)) for suffix, agrees in forms.items())


NATIVES = {
    **dict(with_forms(reifiable(), {"_reif": op.eq, "_imp": op.le})),
    **dict(with_forms(fully_reifiable(), {"_reif": op.eq})),
    **dict(connectives()),
    **dict(orders()),
    **ARITHMETIC,
    **FLOATS,
    **SETS,
    **SCHEDULING,
    **GLOBALS,
}
