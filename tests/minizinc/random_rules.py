"""Seeded models with rules and objectives. Each expression is written in MiniZinc and in Python."""

import itertools
import random
from typing import NamedTuple

from cases import base, cost_of, smith_starts

GLOBALS = """all_different all_equal among bin_packing_capa bin_packing_load bin_packing_load_fn
    count count_fn global_cardinality increasing member nvalue table value_precede_chain"""
HEADER = "".join(f'include "{name}.mzn"; ' for name in GLOBALS.split()) + (
    """
    function var int: distinct(array[int] of var int: x) :: promise_total =
        let { var 1..length(x): n; constraint nvalue(n, x); } in n;
    predicate gecode_int_lin_le_imp(array[int] of int: a, array[int] of var int: x, int: c,
                                    var bool: b);
    predicate gecode_int_eq_imp(var int: x, var int: y, var bool: b);
    predicate gecode_int_ne_imp(var int: x, var int: y, var bool: b);"""
)
CHANNELS = [
    "forall (j in Job, k in Machine) (on[j, k] = bool2int(x[j] = k))",
    "forall (j in Job, k in Machine) (on[j, k] = 1 <-> x[j] = k)",
    "forall (j in Job) (sum(on[j, ..]) = 1 /\\ x[j] = sum (k in Machine) (k * on[j, k]))",
    "forall (j in Job) (sum(on[j, ..]) = 1 /\\ on[j, x[j]] = 1)",
    "forall (j in Job) (sum(on[j, ..]) = 1 /\\ forall (k in Machine) (on[j, k] = 1 -> x[j] = k))",
]
CONNECTIVES = {"/\\": "and", "\\/": "or", "->": "<=", "<->": "==", "xor": "!="}


class Text(NamedTuple):
    mzn: str
    python: str


def join(mzn, python, *parts):
    """Fills both templates, or the first twice if `python` is None."""
    return Text(
        f"({mzn.format(*(part.mzn for part in parts))})",
        f"({(python or mzn).format(*(part.python for part in parts))})",
    )


def listed(parts):
    return Text(*("[" + ", ".join(side) + "]" for side in zip(*parts, strict=True)))


def plain(value):
    return Text(str(value), str(value))


def total(parts):
    return join("sum({})", None, listed(parts))


class Model:
    """Has machines x, starts s, a cost, a free integer z and a free Boolean b."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.form = rng.choice(["assignment"] * 4 + ["excess", "timed"])
        self.n = 3 if self.form == "timed" else rng.randint(4, 6)
        self.m = 2 if self.form == "timed" or self.n == 6 else rng.choice([2, 3, 3, 8 - self.n])
        longest = 2 if self.form == "timed" else 9
        self.p, self.w = (
            [rng.randint(0 if rng.random() < 0.2 else 1, most) for _ in range(self.n)]
            for most in (longest, 9)
        )
        self.uses_matrix = False
        self.points = list(self.all_points())
        self.witness = rng.choice(self.points)
        self.rules = [self.rule() for _ in range(rng.randint(1, 4))]
        self.sense, self.objective = self.goal()

    def all_points(self):
        p, w, jobs = self.p, self.w, range(self.n)
        origin = base(p, w, self.m) if self.form == "excess" else 0
        for x in itertools.product(range(1, self.m + 1), repeat=self.n):
            timed = self.form == "timed"
            for s in (
                itertools.product(range(4), repeat=self.n) if timed else [smith_starts(p, w, x)]
            ):
                if not any(
                    x[i] == x[j] and max(s[i], s[j]) < min(s[i] + p[i], s[j] + p[j])
                    for i, j in itertools.combinations(jobs, 2)
                ):
                    for z, b in itertools.product(range(3), (False, True)):
                        yield {"x": x, "s": s, "cost": cost_of(p, w, s) - origin, "z": z, "b": b}

    def at_witness(self, text):
        return eval(text.python, dict(self.witness))

    def job(self, j=None):
        j = self.rng.randrange(self.n) if j is None else j
        return Text(f"x[{j + 1}]", f"x[{j}]")

    def start(self, j):
        return Text(
            f"{'s' if self.form == 'timed' else 'pm_wct_start(p, w, x)'}[{j + 1}]", f"s[{j}]"
        )

    def jobs(self, count=None):
        count = count or self.rng.choice([self.n, self.rng.randint(2, self.n)])
        return [self.job(j) for j in sorted(self.rng.sample(range(self.n), count))]

    def machine(self):
        return self.rng.randint(1, self.m)

    def numbers(self, count, least, most):
        return [self.rng.randint(least, most) for _ in range(count)]

    def placed(self, j, k):
        if self.rng.random() < 0.15:
            self.uses_matrix = True
            return Text(f"on[{j + 1}, {k}]", f"(x[{j}] == {k})")
        return Text(f"bool2int(x[{j + 1}] = {k})", f"(x[{j}] == {k})")

    def load(self, k, sizes=None):
        sizes = sizes or self.rng.choice([self.p, self.numbers(self.n, -2, 6)])
        return total(
            [join(f"{size} * {{}}", None, self.placed(j, k)) for j, size in enumerate(sizes)]
        )

    def lookup(self, index):
        values = self.numbers(self.m, -9, 30)
        return join(f"{values}[{{}}]", f"{values}[{{}} - 1]", index)

    def leaf(self):
        rng, k, machines = self.rng, self.machine(), range(1, self.m + 1)
        return rng.choice(
            [
                self.job,
                lambda: plain("z"),
                lambda: plain(rng.randint(-2, 4)),
                lambda: self.lookup(self.job()),
                lambda: total([self.lookup(job) for job in self.jobs()]),
                lambda: self.load(k),
                lambda: self.placed(rng.randrange(self.n), k),
                lambda: join(f"count({{}}, {k})", f"{{}}.count({k})", listed(self.jobs())),
                lambda: join("distinct({})", "len(set({}))", listed(self.jobs())),
                lambda: join("max({})", None, listed([self.load(own, self.p) for own in machines])),
                lambda: join(
                    "{}[{}]",
                    "{}[{} - 1]",
                    listed([join("bool2int({})", "{}", self.condition(0)) for _ in machines]),
                    self.job(),
                ),
            ]
        )()

    def number(self, depth):
        if depth == 0 or self.rng.random() < 0.3:
            return self.leaf()
        one, other = self.number(depth - 1), self.number(depth - 1)
        factor = self.rng.randint(-3, 5)
        mzn, python = self.rng.choice(
            [
                (f"{{0}} + {factor} * {{1}}", None),
                ("{0} - {1}", None),
                ("max({0}, {1})", None),
                ("min({0}, {1})", None),
                ("abs({0} - {1})", None),
                ("{0} * {1}", None),
                ("{0} * bool2int({2})", "{0} * {2}"),
                ("bool2int({2})", "int({2})"),
                ("abs({0}) div 2", "abs({0}) // 2"),
                ("abs({0}) mod 3", "abs({0}) % 3"),
                ("if {2} then {0} else {1} endif", "{0} if {2} else {1}"),
            ]
        )
        return join(mzn, python, one, other, self.condition(depth - 1))

    def compare(self, one, other):
        sign = self.rng.choice(["<=", ">=", "<", ">", "==", "!="])
        return join(f"{{}} {sign} {{}}", None, one, other)

    def near(self, number):
        return self.compare(number, plain(self.at_witness(number) + self.rng.randint(-1, 1)))

    def condition(self, depth):
        rng, k = self.rng, self.machine()
        some = set(self.numbers(2, 1, self.m))
        choices = [
            lambda: plain("b"),
            lambda: self.compare(self.job(), plain(k)),
            lambda: self.compare(*self.jobs(2)),
            lambda: join("{} in {}", None, self.job(), plain(some)),
            lambda: join(f"exists (v in {{}}) (v = {k})", f"{k} in {{}}", listed(self.jobs())),
        ]
        if depth > 0:
            sign = rng.choice(list(CONNECTIVES))
            choices += 2 * [
                lambda: self.near(self.number(depth - 1)),
                lambda: self.compare(self.number(depth - 1), self.number(depth - 1)),
                lambda: join(
                    f"{{}} {sign} {{}}",
                    f"{{}} {CONNECTIVES[sign]} {{}}",
                    self.condition(depth - 1),
                    self.condition(depth - 1),
                ),
            ]
        return rng.choice(choices)()

    def half_reified(self):
        one, other = self.number(1), self.number(0)
        most = self.at_witness(one) - self.rng.randint(0, 3)
        mzn, python = self.rng.choice(
            [
                (f"gecode_int_lin_le_imp([1], [{{0}}], {most}, b)", f"{{0}} <= {most}"),
                ("gecode_int_eq_imp({0}, {1}, b)", "{0} == {1}"),
                ("gecode_int_ne_imp({0}, {1}, b)", "{0} != {1}"),
            ]
        )
        return join(mzn, f"not b or {python}", one, other)

    def huge(self):
        """Its terms add up to as much as 2^62."""
        most = 2 ** self.rng.choice([29, 40, 58]) // self.m
        sizes = self.numbers(self.n, most // 2, most)
        number = total([join(f"{size} * {{}}", None, self.job(j)) for j, size in enumerate(sizes)])
        return join(f"{{}} <= {self.at_witness(number)}", None, number)

    def global_constraint(self):
        rng, k, cover = self.rng, self.machine(), list(range(1, self.m + 1))
        sizes, room = self.numbers(self.n, 0, 5), self.numbers(self.m, 3, 12)
        low, high = self.numbers(self.m, 0, 2), self.numbers(self.m, 2, 4)
        loads = f"[sum(a for a, v in zip({sizes}, x) if v == k) for k in {cover}]"
        pairs = [pair for pair in itertools.product(cover, repeat=2) if rng.random() < 0.6] or [
            (1, 1)
        ]
        rows = "[|" + "|".join(f"{a}, {b}" for a, b in pairs) + "|]"
        mixed = listed([*self.jobs(2), self.number(0)][: rng.randint(2, 3)])
        mzn, python = rng.choice(
            [
                ("all_different({0})", "len(set({0})) == len({0})"),
                ("all_equal({0})", "len(set({0})) == 1"),
                ("increasing({0})", "sorted({0}) == {0}"),
                (f"member({{0}}, {k})", f"{k} in {{0}}"),
                (f"among(z, {{0}}, 1..{k})", f"z == sum(1 <= v <= {k} for v in {{0}})"),
                (f"count({{0}}, {k}) <= 1", f"{{0}}.count({k}) <= 1"),
                (f"count({{0}}, {k}) >= 2", f"{{0}}.count({k}) >= 2"),
                (f"table({{1}}, {rows})", f"tuple({{1}}) in {pairs}"),
                (
                    f"bin_packing_capa({room}, x, {sizes})",
                    f"min(map(int.__sub__, {room}, {loads})) >= 0",
                ),
                (f"min(bin_packing_load(x, {sizes})) >= z", f"min({loads}) >= z"),
                (
                    f"global_cardinality(x, {cover}, {low}, {high})",
                    f"all(a <= x.count(k) <= c for k, a, c in zip({cover}, {low}, {high}))",
                ),
                (
                    f"value_precede_chain({cover}, x)",
                    "all(v <= 1 + max((0, *x[:j])) for j, v in enumerate(x))",
                ),
            ]
        )
        return join(mzn, python, mixed, listed(self.jobs(2)))

    def rule(self):
        """Nearly always one that the witness obeys."""
        make = self.rng.choice(
            [
                *3 * [lambda: self.condition(2)],
                *3 * [lambda: self.near(self.number(1))],
                *3 * [self.global_constraint],
                lambda: join("{} == {}", None, *self.jobs(2)),
                lambda: join("{} <= 9 * z", None, self.load(self.machine())),
                lambda: self.near(join("cost + {}", None, self.number(0))),
                self.half_reified,
                self.huge,
            ]
        )
        rule = make()
        return rule if self.at_witness(rule) or self.rng.random() < 0.02 else self.rule()

    def goal(self):
        rng = self.rng
        written_out = total(
            [join(f"{w} * {{}}", None, self.start(j)) for j, w in enumerate(self.w)]
        )
        cost = written_out if rng.random() < 0.2 else plain("cost")
        ends = [
            join(f"{{}} + {p + rng.randint(-1, 1)}", None, self.start(j))
            for j, p in enumerate(self.p)
        ]
        last_end = join("max({})", None, listed(ends))
        factor = rng.choice([0, 1, 1, 1, 1, 3, -1, 2**40])
        terms = [join(f"{factor} * {{}}", None, cost)]
        for _ in range(rng.randint(0, 2)):
            term = rng.choice([self.number(1), self.number(0), Text("bool2int(b)", "b"), last_end])
            terms.append(join(f"{rng.randint(-9, 20)} * {{}}", None, term))
        if rng.random() < 0.3:
            return "maximize", join("100 - {}", None, total(terms))
        return "minimize", total(terms)

    def text(self, goal):
        shown = "s, " if self.form == "timed" else ""
        arguments = {"excess": f"_excess(p, w, {self.m}, x, cost)"}
        channel = random.Random(len(self.objective.mzn)).choice(CHANNELS)
        matrix = f"array[Job, Machine] of var 0..1: on; constraint {channel};"
        return f"""{HEADER}
            set of int: Job = 1..{self.n}; set of int: Machine = 1..{self.m};
            array[Job] of int: p = {self.p}; array[Job] of int: w = {self.w};
            array[Job] of var Machine: x :: add_to_output; var 0..9999: cost;
            var 0..2: z :: add_to_output; var bool: b :: add_to_output;
            {"array[Job] of var 0..3: s :: add_to_output;" if shown else ""}
            {matrix if self.uses_matrix else ""}
            constraint pm_wct{arguments.get(self.form, f"(p, w, x, {shown}cost)")};
            {" ".join(f"constraint {rule.mzn};" for rule in self.rules)}
            solve {goal};"""

    def solutions(self):
        """The objective of each solution, by its values of x, any s, z and b."""
        holds = compile(" and ".join(rule.python for rule in self.rules), "rules", "eval")
        objective = compile(self.objective.python, "objective", "eval")
        return {
            (*at["x"], *(at["s"] if self.form == "timed" else ()), at["z"], int(at["b"])): int(
                eval(objective, dict(at))
            )
            for at in self.points
            if eval(holds, dict(at))
        }
