"""The forms with a table of durations or absent jobs mean what brute force says, on any solver."""

import json
import random

import pytest
from batch import HEADER, flatten_all, seeds
from cases import random_jobs
from shops import KINDS, LIMIT, Shop
from tools import OPTIMAL, OTHER, OURS, UNSATISFIABLE, flatzinc, minizinc, solve

SOLVERS = pytest.mark.parametrize("library", [OURS, OTHER], ids=["ours", "other"])
CONTEXTS = {
    "plain": ("{1}", lambda holds, flag: holds and flag),
    "reified": ("{0} = 1 <-> {1}", lambda holds, flag: holds == flag),
    "half": ("{0} = 1 -> {1}", lambda holds, flag: holds or not flag),
    "negated": ("{0} = 1 -> not ({1})", lambda holds, flag: not holds or not flag),
}


def draw_shop(seed, kinds, most):
    rng = random.Random(seed)
    form, table, optional = kinds[seed % len(kinds)]
    n = rng.choice([0, 1, 2, 3, 3, 3, 3] if form != "assignment" else [0, 1, 3, 4, 4, 5, 5])
    shop = Shop(rng, f"shop{seed}_", form, n, table=table, optional=optional)
    for name in shop.machine:
        # A machine without a column, or a gap among identical ones.
        if name in shop.domains and rng.random() < 0.15:
            shop.domains[name].insert(0, rng.choice([shop.first - 1, shop.first + shop.m + 1]))
    shop.shrink(most)
    return shop


def constrain(shop, context, call, holds):
    """Returns the solutions."""
    text, agrees = CONTEXTS[context]
    flag = shop.variable([1] if context == "plain" else [0, 1])
    shop.items.append(f"constraint {text.format(flag, call)}")
    return [tuple(at.values()) for at in shop.assignments() if agrees(holds(at), at[flag])]


def with_cost(shop, context, as_function=False):
    costs = sorted({shop.cost(at) for at in shop.assignments()} - {None})
    most = 5 if context == "plain" else 1
    some = {*shop.rng.sample(costs, min(len(costs), most)), shop.rng.randint(-1, 9)}
    cost, arguments = shop.variable(sorted(some)), shop.declare()
    call = f"{cost} = pm_wct({arguments})" if as_function else f"pm_wct({arguments}, {cost})"
    return constrain(shop, context, call, lambda at: shop.cost(at) == at[cost])


def with_start(shop, context):
    job, time = shop.rng.randrange(shop.n), shop.rng.choice([0, 0, 1, 2, 3])
    own = f"array1d(pm_wct_start({shop.declare()}))[{job + 1}]"
    # MiniZinc requires an entry to be defined if absent() asks about it, in any context.
    if shop.optional and shop.rng.random() < 0.3 and all(map(shop.schedule, shop.assignments())):
        call, time = f"absent({own})", None
    else:
        call = f"{own} = {time}"

    def holds(at):
        schedule = shop.schedule(at)
        return schedule is not None and schedule[1][job] == time

    return constrain(shop, context, call, holds)


def check(solver, library, drawn, flags=""):
    cases = [(shop, expected) for shop, expected in drawn if expected]
    assert len(cases) > len(drawn) / 2
    parts = flatten_all([shop for shop, _ in cases], library)
    for part, (shop, expected) in zip(parts, cases, strict=True):
        part.assert_lists(solver, expected, f"-c-d {shop.rng.choice([1, 8, 100])} {flags}")


def shops(count, kinds=KINDS, most=150):
    return [draw_shop(seed, kinds, most) for seed in seeds(count)]


@SOLVERS
def test_predicates(solver, library):
    check(solver, library, [(shop, with_cost(shop, "plain")) for shop in shops(110, most=300)])


def test_predicates_in_parallel(solver):
    check(solver, OURS, [(shop, with_cost(shop, "plain")) for shop in shops(22)], "-p 2")


@SOLVERS
def test_reified_predicates(solver, library):
    contexts = list(CONTEXTS)[1:]
    drawn = [(shop, with_cost(shop, contexts[i % 3])) for i, shop in enumerate(shops(66, most=40))]
    check(solver, library, drawn)


@SOLVERS
def test_functions(solver, library):
    drawn = []
    for i, shop in enumerate(shops(72, KINDS[:3], most=40)):
        context = list(CONTEXTS)[i % 4]
        by_start = shop.n > 0 and shop.rng.random() < 0.5
        drawn.append(
            (shop, with_start(shop, context) if by_start else with_cost(shop, context, True))
        )
    check(solver, library, drawn)


def test_huge_durations(solver):
    """The cost is unbounded, so the solutions are those whose cost fits Gecode's integers."""
    drawn = []
    for shop in shops(44, [kind for kind in KINDS if kind[1]]):
        for j, row in enumerate(shop.p):
            if shop.m > 1 and shop.rng.random() < 0.6:
                row[shop.rng.randrange(shop.m)] = 2 * 10**9 if j > 0 else 10**6
        cost = f"{shop.prefix}cost"
        shop.items += [f"var 0..{LIMIT}: {cost}", f"constraint pm_wct({shop.declare()}, {cost})"]
        shop.goal = cost
        costs = {tuple(at.values()): shop.cost(at) for at in shop.assignments()}
        if fitting := {x: own for x, own in costs.items() if own is not None and own <= LIMIT}:
            drawn.append((shop, fitting))
    assert len(drawn) > 20
    for part, (_, costs) in zip(flatten_all([shop for shop, _ in drawn]), drawn, strict=True):
        assert dict(part.run(solver, "-a", "satisfy")[0]) == costs, part.source
        if part.has_goal:
            found, _ = part.run(solver, "", f"minimize {part.goal}")
            assert found[-1][1] == min(costs.values()), part.source


def test_fixed_functions():
    lines, expected = [], []
    for shop in shops(45, KINDS[:3]):
        shop.p = [[time * shop.rng.choice([1, 10**9]) for time in row] for row in shop.p]
        shop.p = shop.p if shop.table else [row[:1] * shop.m for row in shop.p]
        at = shop.rng.choice(shop.assignments())
        shop.machine = [at.get(x, x) for x in shop.machine]
        if shop.schedule({}):
            arguments = shop.declare(fixed=True)
            shown = f"[\\(pm_wct({arguments})), \\(array1d(pm_wct_start({arguments})))]"
            lines += [*shop.items, f'output ["{shown}\\n"]']
            expected.append([shop.cost({}), shop.schedule({})[1]])
    printed = minizinc(HEADER + ";\n".join(lines)).blocks[0].replace("<>", "null")
    assert list(map(json.loads, printed.splitlines())) == expected


@SOLVERS
def test_enums(library):
    result = solve(
        """enum Job = {cut, bend, weld}; enum Machine = {old, new};
        array[Job, Machine] of int: p = [| 4, 1 | 2, 3 | 0, 2 |];
        array[Job] of int: w = [2, 3, 1];
        array[Job] of var opt Machine: machine :: add_to_output;
        array[Job] of var opt 0..9: start :: add_to_output = pm_wct_start(p, w, machine);
        var int: cost :: add_to_output = pm_wct(p, w, machine);
        constraint pm_wct(p, w, machine, cost) /\\ pm_wct(p, w, machine, start, cost);""",
        "-a",
        solver=library,
    )
    shop = Shop(random.Random(0), "", "assignment", 3, table=True, optional=["machine"])
    shop.p, shop.w, shop.first, shop.machines = [[4, 1], [2, 3], [0, 2]], [2, 3, 1], 0, range(2)
    assert (result.status, len(result.solutions)) == (OPTIMAL, 27), result.err
    for at in result.solutions:
        shop.machine = [own and ["old", "new"].index(own["e"]) for own in at["machine"]]
        assert (at["cost"], at["start"]) == (shop.cost({}), shop.schedule({})[1])


UNBOUNDED = """array[1..3, 1..2] of int: table = [| 4, 2000000000 | 2, 3 | 1000000, 2 |];
    array[1..3] of int: p = [4, 2, 3]; array[1..3] of int: w = [2, 3, 1];
    array[1..3] of var 1..2: x; array[1..3] of var opt 1..2: y;
    array[1..3] of var int: s; array[1..3] of var opt int: t; var int: cost;"""


@pytest.mark.parametrize(
    ("call", "fees", "optimum"),
    [
        ("table, w, x, cost", "0", 20),
        ("table, w, x, s, cost", "0", 20),
        ("table, w, x, s, cost", "9 * max(0, 5 - s[2])", 31),
        ("table, w, y, s, cost", "sum (j in 1..3) (7 * absent(y[j]))", 15),
        ("p, w, y, t, cost", "sum (j in 1..3) (7 * absent(y[j]))", 16),
        ("table, w, x, t, cost", "sum (j in 1..3) (7 * absent(t[j]))", 15),
        ("p, w, 1, t, cost", "sum (j in 1..3) (7 * absent(t[j]))", 17),
    ],
)
def test_unbounded_starts_and_cost(call, fees, optimum):
    result = solve(f"{UNBOUNDED} constraint pm_wct({call}); solve minimize cost + {fees};", "-s")
    assert (result.status, result.statistics["objective"]) == (OPTIMAL, optimum), result.err


@pytest.mark.parametrize("call", ["table, w, x, cost", "table, w, x, s, cost"])
def test_cost_beyond_the_integers_is_not_called_unsatisfiable(call):
    model = f"{UNBOUNDED} constraint pm_wct({call}) /\\ (x[1] + x[2]) mod 4 = 0;"
    result = solve(f"{model} solve minimize cost;")
    assert result.code != 0
    assert result.status != UNSATISFIABLE
    assert "fit" in result.err


def test_cost_that_is_a_start_fails_without_counting_up():
    result = flatzinc(
        """var 1..2: x; var 0..2000000000: cost;
        constraint fzn_pm_wct_shop_timed([1, 2], [1], 1, 0, [x], [cost], cost);
        solve satisfy;"""
    )
    assert result.status == UNSATISFIABLE


@pytest.mark.parametrize("start", ["", "start, "])
def test_equal_columns_take_the_route_of_identical_machines(start):
    p, w = random_jobs(20, 20)

    def statistics(durations):
        model = f"""array[1..20] of int: p = {p}; var int: cost;
            array[1..20] of var 1..3: machine; array[1..20] of var 0..400: start;
            constraint pm_wct({durations}, {w}, machine, {start}cost); solve minimize cost;"""
        found = solve(model, "-s").statistics
        return [found[name] for name in ("objective", "rootBound", "nodes", "dpStates")]

    assert statistics("array2d(1..20, 1..3, [p[j] | j in 1..20, k in 1..3])") == statistics("p")


@pytest.mark.parametrize("start", ["", "start, "])
def test_shop_beyond_the_planner_gets_a_schedule_in_few_nodes(start):
    """A node for each job would take quadratic time."""
    result = solve(
        f"""set of int: Job = 1..600; var int: cost;
        array[Job] of var 1..260: machine; array[Job] of var 0..{99 if start else 0}: start;
        constraint pm_wct(array2d(Job, 1..260, [1 + j * k mod 7 | j in Job, k in 1..260]),
                          [j mod 5 | j in Job], machine, {start}cost);
        constraint machine[1] + machine[300] = 400;
        solve minimize cost;""",
        *("-s", "--fzn-flags", "-n 1 -node 150"),
    )
    assert result.statistics["solutions"] == 1
