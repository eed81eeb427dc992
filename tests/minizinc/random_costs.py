"""Seeded shops with costs over time, resources, precedences and a second stage.

Each expression is written in MiniZinc and in Python. `points` has the solutions so far.
"""

import itertools
import random

from random_rules import Text, join, listed, plain, total
from shops import KINDS, Shop

PLAIN = [("timed", False, ()), ("cumulative", False, ())]


def fits(start, length, demand, capacity):
    tasks = list(zip(start, length, demand, strict=True))
    return all(sum(r for s, d, r in tasks if s <= time < s + d) <= capacity for time in start)


def are_apart(start, length, machine):
    return all(fits(start, length, [own == k for own in machine], 1) for k in machine)


HELPERS = {"fits": fits, "are_apart": are_apart}


def choose(condition, one, other):
    return join("if {0} then {1} else {2} endif", "{1} if {0} else {2}", condition, one, other)


class Model(Shop):
    def __init__(self, seed, most=1500):
        rng = random.Random(seed)
        form, table, optional = rng.choice([*KINDS, *KINDS[3:5], *PLAIN * 5])
        has_stage = form != "assignment" and rng.random() < 0.2
        n = 5 if form == "assignment" else rng.choice([2, 3] if has_stage else [3, 3, 4])
        times = range(rng.choice([-1, 0, 0]), 8 - 3 * has_stage)
        super().__init__(rng, f"m{seed}_", form, n, table=table, optional=optional, times=times)
        if rng.random() < 0.2:
            # The durations share a factor that the costs and lags do not.
            self.p = [[2 * min(time, 2) for time in row] for row in self.p]
        self.later = [self.variable(range(2, 8)) for _ in range(n * has_stage)]
        self.spare = self.variable([1, 2]) if rng.random() < 0.3 else 1
        self.shrink(most)
        self.total = f"{self.prefix}cost"
        self.given = self.declare()
        self.items += [f"var int: {self.total}", f"constraint pm_wct({self.given}, {self.total})"]
        self.points = []
        for at in self.assignments():
            if (cost := self.cost(at)) is not None:
                self.points.append({**at, self.total: cost, "start": self.schedule(at)[1]})
        self.charges = []
        if self.points:
            if has_stage:
                self.add_stage()
            for _ in range(rng.randint(0, 3)):
                self.require(self.rule())
        self.sense, self.values = "satisfy", [0] * len(self.points)
        if self.points:
            self.add_goal()

    def evaluate(self, text):
        code = compile(text.python, "model", "eval")
        return [eval(code, HELPERS, at) for at in self.points]

    def require(self, rule):
        """Leaves out a rule that no solution obeys."""
        kept = list(itertools.compress(self.points, self.evaluate(rule)))
        if kept:
            self.points = kept
            self.items.append(f"constraint {rule.mzn}")
        return bool(kept)

    def solutions(self):
        rows = (tuple(at[name] for name in self.domains) for at in self.points)
        return dict(zip(rows, self.values, strict=True))

    def named(self, text, kind="int"):
        name = f"{self.prefix}n{len(self.items)}"
        self.items.append(f"var {kind}: {name} = {text.mzn}")
        return Text(name, text.python)

    def occurs(self, argument):
        if argument is None or not self.may_lack(argument):
            return Text(str(argument is not None).lower(), str(argument is not None))
        return Text(f"occurs({argument})", f"({argument} is not None)")

    def runs(self, j):
        by_machine = "machine" in self.optional or not self.start
        return self.occurs(self.machine[j] if by_machine else self.start[j])

    def is_on(self, j, k):
        own = self.machine[j]
        return self.occurs(None) if own is None else join(f"{{}} == {k}", None, plain(own))

    def begin(self, j):
        """It means nothing unless has_begin holds."""
        if not self.start:
            own = f"array1d(pm_wct_start({self.given}))[{j + 1}]"
            fixed = self.machine[j] is None
            return Text("0" if fixed else f"deopt({own})", f"(start[{j}] or 0)")
        own = self.start[j]
        if own is None or not self.may_lack(own):
            return plain(f"({own or 0})")
        return Text(f"deopt({own})", f"({own} or 0)")

    def has_begin(self, j):
        is_sure = self.start and not self.may_lack(self.start[j])
        return self.occurs(0) if is_sure and self.rng.random() < 0.4 else self.runs(j)

    def duration(self, j):
        if not self.table:
            return plain(self.p[j][0])
        if self.may_lack(self.machine[j]) or self.rng.random() < 0.3:
            pairs = zip(self.machines, self.p[j], strict=True)
            return total([join(f"{p} * {{}}", None, self.is_on(j, k)) for k, p in pairs])
        return join(
            f"array1d({self.first}..{self.machines[-1]}, {self.p[j]})[{{}}]",
            f"{self.p[j]}[{{}} - {self.first}]",
            plain(self.machine[j]),
        )

    def end(self, j):
        end = join("{} + {}", None, self.begin(j), self.duration(j))
        return self.named(end) if self.rng.random() < 0.3 else end

    def shape(self, time, depth=1):
        """A function of `time`."""
        rng = self.rng
        a, b, k = rng.randint(0, 7), rng.randint(2, 4), rng.randint(-6, 9)
        table = [rng.randint(-5, 12) for _ in range(6)]
        sign = rng.choice(["<=", ">", "==", "!=", ">=", "<"])
        mzn, python = rng.choice(
            [
                ("{0}", None),
                (f"max(0, {{0}} - {a})", None),
                (f"max(0, {a} - {{0}})", None),
                (f"min({b}, {{0}} - {a})", None),
                (f"max([{a} - {{0}}, {b}, 2 * {{0}} - 7])", None),
                (f"abs({b} * {{0}} - {a})", None),
                (f"bool2int({{0}} {sign} {a})", f"int({{0}} {sign} {a})"),
                (f"({{0}} > {a} \\/ {{0}} < {b}) * 2", f"({{0}} > {a} or {{0}} < {b}) * 2"),
                (f"bool2int({{0}} in {{{{{a}, {b}, 5}}}})", f"int({{0}} in ({a}, {b}, 5))"),
                (f"({{0}} > {a}) * ({{0}} - {b})", None),
                (f"({{0}} - {a}) * ({{0}} + {k})", None),
                (f"({{0}} - {a}) div {b}", f"int(({{0}} - {a}) / {b})"),
                (f"({{0}} - {a}) mod {b}", f"({{0}} - {a}) - {b} * int(({{0}} - {a}) / {b})"),
                (f"{a + 9} div (abs({{0}}) + 1)", f"{a + 9} // (abs({{0}}) + 1)"),
                (f"{table}[min(5, abs({{0}})) + 1]", f"{table}[min(5, abs({{0}}))]"),
                (f"{table}[abs({{0}}) mod 6 + 1]", f"{table}[abs({{0}}) % 6]"),
                (
                    f"if {{0}} {sign} {a} then {k} * {{0}} else {b} - {{0}} endif",
                    f"{k} * {{0}} if {{0}} {sign} {a} else {b} - {{0}}",
                ),
            ]
        )
        value = join(mzn, python, time)
        return self.shape(value, 0) if depth and rng.random() < 0.15 else value

    def charge(self, j):
        rng = self.rng
        value = self.shape(rng.choice([self.begin, self.end])(j))
        if self.machine and rng.random() < 0.25:
            there = self.is_on(j, rng.choice(self.machines))
            other = rng.choice([plain(0), self.shape(self.begin(j))])
            value = rng.choice([choose(there, value, other), join("{} * {}", None, there, value)])
        return choose(self.has_begin(j), value, plain(rng.randint(-2, 9)))

    def floor(self, jobs):
        """A variable that only inequalities keep up. It must have a positive weight."""
        name, least = f"{self.prefix}n{len(self.items)}", self.rng.choice([0, 0, -2, 1])
        self.items.append(f"var {least}..9999: {name}")
        parts = [plain(least)]
        for j in jobs:
            late = join(f"{{}} - {self.rng.randint(0, 6)}", None, self.end(j))
            late, counts = self.rng.choice([late, late, self.shape(late, 0)]), self.has_begin(j)
            self.items.append(f"constraint {counts.mzn} -> {name} >= {late.mzn}")
            parts.append(choose(counts, late, plain(least)))
        return Text(name, f"max({listed(parts).python})")

    def if_both(self, i, j, rule):
        both = [self.has_begin(i), self.has_begin(j)]
        return join("({} /\\ {}) -> {}", "not ({} and {}) or {}", *both, rule)

    def precedence(self):
        i, j = self.rng.sample(range(self.n), 2)
        sign, lag = self.rng.choice(["<=", "<=", "<=", "<", "=="]), self.rng.randint(-4, 2)
        first = self.rng.choice([self.end, self.end, self.begin])(i)
        return self.if_both(i, j, join(f"{{}} + {lag} {sign} {{}}", None, first, self.begin(j)))

    def resource(self):
        rng, tasks = self.rng, []
        for j in rng.choices(range(self.n), k=rng.randint(0, 1)) + list(range(self.n)):
            if self.start and not self.may_lack(self.start[j]) and rng.random() < 0.85:
                start = join(f"{{}} + {rng.choice([0, 0, 0, 1, -1])}", None, self.begin(j))
                length = rng.choice([plain(1), plain(2), plain(self.spare), self.duration(j)])
                tasks.append((start, length))
        for start in (rng.randint(-1, 4), self.spare, *self.later[:1]):
            if len(tasks) < 2 or rng.random() < 0.25:
                tasks.append((plain(start), plain(rng.randint(0, 2))))
        start, length = map(listed, zip(*tasks, strict=True))
        if rng.random() < 0.4:
            return join(
                "disjunctive({}, {})",
                f"fits({{}}, {{}}, {[1] * 9}[:{len(tasks)}], 1)",
                start,
                length,
            )
        if rng.random() < 0.15:
            return join("all_different({})", f"len(set({{}})) == {len(tasks)}", start)
        demand = listed([plain(rng.choice([1, 1, 1, 2, 0, self.spare])) for _ in tasks])
        capacity = plain(rng.choice([2, 2, 3, f"{self.spare} + 1"]))
        return join(
            "cumulative({}, {}, {}, {})", "fits({}, {}, {}, {})", start, length, demand, capacity
        )

    def add_stage(self):
        rng, n = self.rng, self.n
        p, w = ([rng.choice([0, 1, 1, 2, 2]) for _ in range(n)] for _ in "pw")
        m, later, cost = rng.randint(1, 2), listed(list(map(plain, self.later))), "later_cost"
        machine = [rng.randint(1, 2) for _ in range(n)]
        anonymous = f"fits({{0}}, {p}, {[1] * n}, {m})"
        mzn, python = rng.choice(
            [
                (f"pm_wct({p}, {w}, {m}, {{0}}, {self.prefix}{cost})", anonymous),
                (f"pm_wct({p}, {w}, {m}, {{0}}, {self.prefix}{cost})", anonymous),
                (f"cumulative({{0}}, {p}, {[1] * n}, {m})", anonymous),
                (
                    f"pm_wct({p}, {w}, {machine}, {{0}}, {self.prefix}{cost})",
                    f"are_apart({{0}}, {p}, {machine})",
                ),
            ]
        )
        self.items.append(f"var 0..999: {self.prefix}{cost}")
        if self.require(join(mzn, python, later)) and cost in mzn:
            ends = " + ".join(f"{w[j]} * ({self.later[j]} + {p[j]})" for j in range(n))
            self.charges.append(Text(self.prefix + cost, f"({ends})"))
        for j, start in enumerate(self.later):
            self.require(self.if_both(j, j, join(f"{{}} <= {start}", None, self.end(j))))
            if rng.random() < 0.4:
                self.charges.append(self.shape(plain(start)))

    def on_machines(self):
        rng = self.rng
        if not self.machine:
            return join(f"{{}} >= {rng.randint(1, 2)}", None, total(self.each(self.runs)))
        k, (i, j) = rng.choice(self.machines), rng.sample(range(self.n), 2)
        load = total(self.each(lambda j: join(f"{j + 1} * {{}}", None, self.is_on(j, k))))
        return rng.choice(
            [
                join(f"{{}} {rng.choice(['<=', '>='])} {rng.randint(1, 5)}", None, load),
                join("{} + {} <= 1", None, self.is_on(i, k), self.is_on(j, k)),
                join("{} <= {}", None, self.is_on(i, k), self.runs(j)),
            ]
        )

    def each(self, term):
        return [term(j) for j in range(self.n)]

    def rule(self):
        rng = self.rng
        i, j = rng.sample(range(self.n), 2)

        def unread():
            value = join(
                "({} * {}) mod 3 != 1",
                "abs({0} * {1}) % 3 != 1 or {0} * {1} < 0",
                self.begin(i),
                self.begin(j),
            )
            return self.if_both(i, j, value)

        def window():
            return join(f"{{}} <= {rng.randint(0, 5)}", None, self.charge(i))

        makers = [self.precedence, self.resource, self.on_machines]
        return rng.choice([*makers, *makers, unread, window])()

    def last_end(self):
        ends = self.each(lambda j: choose(self.runs(j), self.end(j), plain(0)))
        return join("max({})", None, listed(ends))

    def add_goal(self):
        rng = self.rng
        terms = [(rng.choice([0, 0, 1, 1, 1, 2, -1]), plain(self.total))]
        terms += [(rng.choice([1, 1, 3, -1]), charge) for charge in self.charges]
        for j in range(self.n):
            if rng.random() < 0.2:
                terms.append((rng.randint(1, 6), self.floor(rng.choice([[j], [j, j], [j, 0]]))))
            elif rng.random() < 0.75:
                terms.append((rng.randint(-3, 7), self.charge(j)))
            if self.optional:
                terms.append((-rng.randint(0, 14), self.runs(j)))
            if self.machine and rng.random() < 0.2:
                terms.append((rng.randint(-4, 9), self.is_on(j, rng.choice(self.machines))))
        if rng.random() < 0.15:
            terms.append((rng.randint(1, 9), self.last_end()))
        value = total([join(f"{weight} * {{}}", None, term) for weight, term in terms])
        if rng.random() < 0.2:
            values = sorted(self.evaluate(value))
            self.require(join(f"{{}} <= {values[rng.randrange(len(values)) // 8]}", None, value))
            self.values = [0] * len(self.points)
            return
        self.sense = rng.choice(["minimize", "minimize", "maximize"])
        value = value if self.sense == "minimize" else join("40 - {}", None, value)
        self.goal, self.values = self.named(value).mzn, self.evaluate(value)
