"""What the global constraints mean, and how to draw their arguments.

Arguments are in the order of Gecode's FlatZinc constraints. An evaluator that depends on an
array's indices takes the first one as an argument.
"""

import itertools

from .draw import MANY, Array, Constraint


def indices(array, first):
    return range(first, first + len(array))


def union(sets):
    return frozenset().union(*sets)


def disjoint(sets):
    return len(union(sets)) == sum(map(len, sets))


def distinct(x):
    return len(set(x)) == len(x)


def windows(x, length):
    return [x[start : start + length] for start in range(len(x) - length + 1)]


def rows(flat, width):
    return [flat[start : start + width] for start in range(0, len(flat), width)]


def values_of(array):
    return [variable.value for variable in array]


def around(d, values, accepted, first=1):
    """An array of integers that starts from `values`, and may reach just beyond `accepted`."""
    margin = d.margin()
    return d.ints(values, accepted.start - margin, accepted.stop - 1 + margin, first)


def on_array(kind, holds):
    """A constraint on one array of `kind`, which is the name of a method of Draw."""
    return Constraint(lambda d: (getattr(d, kind)(d.size()),), holds)


def lexicographic(kind, compare):
    def arguments(d):
        x = getattr(d, kind)(d.size())
        start = values_of(x)[: d.size()]
        return x, getattr(d, kind)(start + [None] * d.size(0, 4 - len(start)))

    return Constraint(arguments, compare)


def member(kind):
    return Constraint(
        lambda d: (getattr(d, kind + "s")(d.size()), getattr(d, kind)()), lambda x, y: y in x
    )


def arg_extreme(kind, best, firsts):
    def arguments(d):
        first = d.choice(firsts)
        return getattr(d, kind)(d.size(1), first=first), first, d.int(first - 2, first + 4)

    return Constraint(arguments, lambda x, first, i: i == first + x.index(best(x)))


def table(kind, least_width):
    def arguments(d):
        x = getattr(d, kind + "s")(d.size(least_width))
        count = d.choice([0, 1, 3, 6, 90])
        cells = [d.choice([item.value, d.choice(item.domain)]) for _ in range(count) for item in x]
        return x, Array(kind, cells)

    return Constraint(arguments, lambda x, cells: x in rows(cells, len(x)))


def bin_packing_load(firsts, least):
    def arguments(d):
        first, bins, n = d.choice(firsts), d.size(1, 3), d.size(least)
        chosen, weights = d.numbers(n, first, first + bins - 1), d.numbers(n, 0, 3)
        load = d.ints(loads(range(first, first + bins), chosen, weights), -1, 5, first)
        return load, around(d, chosen, range(first, first + bins)), weights, first

    def holds(load, chosen, weights, first):
        bins = indices(load, first)
        return all(b in bins for b in chosen) and load == loads(bins, chosen, weights)

    return Constraint(arguments, holds, MANY)


def loads(bins, chosen, weights):
    return [sum(w for c, w in zip(chosen, weights, strict=True) if c == b) for b in bins]


def cardinality(closed, cover_of):
    def arguments(d):
        x, cover = d.ints(d.size(1, 6), -1, 2), cover_of(d)
        return x, cover, d.ints([values_of(x).count(value) for value in cover], -1, 4)

    def holds(x, cover, counts):
        # MiniZinc's definition has the sum, which matters when the cover repeats a value.
        counted = counts == [x.count(value) for value in cover] and sum(counts) <= len(x)
        return counted and (not closed or set(x) <= set(cover))

    return Constraint(arguments, holds, MANY)


def cardinality_limits(closed, cover_of, least):
    def arguments(d):
        x, cover = d.ints(d.size(1, 6), -1, 2), cover_of(d)
        counts = [values_of(x).count(value) for value in cover]
        low = Array("int", [max(least, count - d.randint(0, 2)) for count in counts])
        return x, cover, low, Array("int", [count + d.randint(0, 2) for count in counts])

    def holds(x, cover, low, up):
        within = all(a <= x.count(v) <= b for v, a, b in zip(cover, low, up, strict=True))
        return within and (not closed or set(x) <= set(cover))

    return Constraint(arguments, holds)


def is_circuit(first, successors):
    node, seen = first, []
    for _ in successors:
        if node not in indices(successors, first):
            return False
        seen.append(node)
        node = successors[node - first]
    return node == first and distinct(seen)


def draw_circuit(d, first, least):
    order = d.sample(range(n := d.size(least, 5)), n)
    successors = [first + order[(order.index(node) + 1) % n] for node in range(n)]
    return around(d, successors, indices(order, first), first)


def fits_capacity(start, duration, use, capacity):
    tasks = list(zip(start, duration, use, strict=True))
    peaks = [sum(r for s, d, r in tasks if s <= time < s + d) for time in start]
    return all(peak <= capacity for peak in peaks)


def apart(start, duration, i, j):
    return start[i] + duration[i] <= start[j] or start[j] + duration[j] <= start[i]


def one_at_a_time(start, duration, strict):
    tasks = [i for i in range(len(start)) if strict or duration[i] != 0]
    pairs = itertools.combinations(tasks, 2)
    return min(duration, default=0) >= 0 and all(apart(start, duration, *p) for p in pairs)


def only(present, *arrays):
    return [list(itertools.compress(array, present)) for array in arrays]


def no_overlap(x, width, y, height):
    pairs = itertools.combinations(range(len(x)), 2)
    return all(apart(x, width, i, j) or apart(y, height, i, j) for i, j in pairs)


def inverse(firsts, least):
    def arguments(d):
        f_first = d.choice(firsts)
        g_first = d.choice([f_first, *firsts])
        order = d.sample(range(n := d.size(least)), n)
        f = around(d, [g_first + j for j in order], indices(order, g_first), f_first)
        back = [f_first + order.index(j) for j in range(n)]
        return f, f_first, around(d, back, indices(order, f_first), g_first), g_first

    def holds(f, f_first, g, g_first):
        return set(enumerate(f, f_first)) == {(i, j) for j, i in enumerate(g, g_first)}

    return Constraint(arguments, holds, MANY)


def pairs_in(sets, first):
    return {(i, element) for i, elements in enumerate(sets, first) for element in elements}


def transposed(d, pairs, row_indices, column_indices):
    """The array of sets that has, for each column, the rows that are paired with it."""
    values = [{i for i, j in pairs if j == column} for column in column_indices]
    low, high = row_indices.start - d.margin(), row_indices.stop - 1 + d.margin()
    return d.sets(values, low, high, column_indices.start)


def inverse_set(firsts, margin):
    def arguments(d):
        left, right = (indices(range(d.size(1 - margin, 3)), d.choice(firsts)) for _ in "fg")
        pairs = {pair for pair in itertools.product(left, right) if d.random() < 0.4}
        f = transposed(d, {(j, i) for i, j in pairs}, right, left)
        g = transposed(d, pairs, left, right)
        for array, allowed in ((f, right), (g, left)):
            for place in array:
                place.domain = [v for v in place.domain if margin or v in allowed]
        return f, g, left.start, right.start

    def holds(f, g, f_first, g_first):
        return pairs_in(f, f_first) == {(i, j) for j, i in pairs_in(g, g_first)}

    return Constraint(arguments, holds)


def int_set_channel(x_firsts, y_firsts, least):
    def arguments(d):
        left = indices(range(d.size(least, 3)), d.choice(x_firsts))
        right = indices(range(d.size(1, 3)), d.choice(y_firsts))
        values = [d.choice(right) for _ in left]
        x = around(d, values, right, left.start)
        y = transposed(d, set(enumerate(values, left.start)), left, right)
        return x, left.start, y, right.start

    def holds(x, x_first, y, y_first):
        return set(enumerate(x, x_first)) == {(i, j) for j, i in pairs_in(y, y_first)}

    return Constraint(arguments, holds, MANY)


def link_set_to_booleans(firsts):
    def arguments(d):
        first, n = d.choice(firsts), d.size(1, 5)
        chosen = d.set(first, first + n - 1)
        return chosen, d.bools([i in chosen.value for i in range(first, first + n)], first), first

    return Constraint(arguments, lambda s, b, first: s == {i for i, v in enumerate(b, first) if v})


def image(firsts):
    def arguments(d):
        x = d.ints(d.size(1, 3), -1, 2, d.choice(firsts))
        chosen = d.set(x.first, x.first + len(x) - 1)
        return x, x.first, chosen, d.set(-1, 2, {x[i - x.first].value for i in chosen.value})

    return Constraint(arguments, lambda x, first, s, t: t == {x[i - first] for i in s})


def regular(least, symbol_firsts):
    def arguments(d):
        states, symbols, first = d.size(1, 3), d.size(1, 3), d.choice(symbol_firsts)
        x = d.ints(d.size(least), first - 1, first + symbols)
        moves = d.numbers(states * symbols, 0, states)
        final = d.subset(1, states) | ({states} if least else set())
        return x, states, symbols, moves, d.randint(1, states), frozenset(final), first

    def holds(x, _states, symbols, moves, state, final, first=1):
        for symbol in x:
            if state == 0 or not 0 <= symbol - first < symbols:
                return False
            state = moves[(state - 1) * symbols + symbol - first]
        return state in final

    return Constraint(arguments, holds)


def precedes(x, s, t):
    return t not in x or s in x[: x.index(t)]


def precedes_in_sets(x, s, t):
    return next((s in one for one in x if (s in one) != (t in one)), True)


def draw_sort(d):
    x = d.ints(d.size(0, 5), 0, d.choice([2, 4]))
    return x, d.ints(sorted(values_of(x)), 0, 4)


ALL_DIFFERENT = on_array("ints", distinct)
ALL_EQUAL = on_array("ints", lambda x: len(set(x)) <= 1)
AMONG = Constraint(
    lambda d: (d.int(-1, 4), d.ints(d.size()), d.subset()),
    lambda n, x, values: n == sum(value in values for value in x),
)
COUNT = Constraint(
    lambda d: (d.ints(d.size(), 0, 3), d.int(0, 3), d.int(-1, 4)), lambda x, y, n: x.count(y) == n
)
DISJOINT = Constraint(lambda d: (d.set(), d.set()), lambda s, t: not s & t)
NVALUE = Constraint(lambda d: (d.int(-1, 4), d.ints(d.size())), lambda n, x: n == len(set(x)))
SORT = Constraint(draw_sort, lambda x, y: sorted(x) == y, MANY)
UNION = Constraint(lambda d: (d.sets(d.size(0, 3)), d.set(0, 3)), lambda x, s: union(x) == s)
