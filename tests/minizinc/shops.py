"""Seeded small shops, with tables of durations and absent jobs, and their meaning in Python."""

import itertools
import math

from batch import written
from cases import cost_of, smith_starts

LIMIT = 2**31 - 2


class Shop:
    """An argument is None, a constant, or a name in `domains`, so names that repeat are aliases.

    `form` is "assignment", "timed" or "cumulative", and `optional` names the arrays that are so.
    """

    def __init__(self, rng, prefix, form, n, *, table=False, optional=(), times=range(-1, 5)):
        self.rng, self.prefix, self.form, self.n = rng, prefix, form, n
        self.table, self.optional = table, optional
        self.m = rng.choice([1, 2, 2, 2, 3])
        self.first = rng.choice([1, 1, 1, 0, -1, 3])
        self.machines = range(self.first, self.first + self.m)
        self.w = [rng.choice([0, 1, 1, 2, 3, 5]) for _ in range(n)]
        self.p = [self.row() for _ in range(n)]
        self.domains, self.items, self.goal = {}, [], None
        self.machine = self.arguments("machine", self.machines) if form != "cumulative" else []
        self.start = self.arguments("start", times) if form != "assignment" else []

    def row(self):
        times = [self.rng.choice([0, 1, 1, 1, 2, 2, 3]) for _ in self.machines]
        return times if self.table and self.rng.random() < 0.9 else times[:1] * self.m

    def variable(self, values):
        name = f"{self.prefix}v{len(self.domains)}"
        self.domains[name] = list(values)
        return name

    def arguments(self, array, values):
        rng, drawn = self.rng, []
        for _ in range(self.n):
            absence = [None] * (array in self.optional and rng.random() < 0.8)
            if rng.random() < 0.08:
                drawn.append(rng.choice([*values, *absence, *absence]))
            elif drawn and rng.random() < 0.06:
                drawn.append(rng.choice(drawn))
            else:
                some = [value for value in values if rng.random() < 0.88] or [values[-1]]
                drawn.append(self.variable(some + absence))
        return drawn

    def shrink(self, most):
        """Takes values away until there are at most that many assignments."""
        while math.prod(map(len, self.domains.values())) > most:
            domain = max(self.domains.values(), key=lambda own: len(own) + self.rng.random())
            if len(domain) == 2 and None in domain:
                domain.remove(None)
                continue
            domain.remove(self.rng.choice([value for value in domain if value is not None]))
        # MiniZinc picks the overload by the entries, so an array needs one that may be absent.
        arrays = {array: getattr(self, array) for array in self.optional}
        self.optional = [name for name, own in arrays.items() if any(map(self.may_lack, own))]

    def may_lack(self, argument):
        return None in self.domains.get(argument, [argument])

    def assignments(self):
        rows = itertools.product(*self.domains.values())
        return [dict(zip(self.domains, row, strict=True)) for row in rows]

    def schedule(self, values):
        """Each job's duration and start, both None if it does not run. None if there is none."""
        machine, start = ([values.get(x, x) for x in row] for row in (self.machine, self.start))
        if self.table and any(k is not None and k not in self.machines for k in machine):
            return None
        deciding = machine if "machine" in self.optional or not start else start
        jobs = [j for j in range(self.n) if deciding[j] is not None]
        p = [None] * self.n
        for j in jobs:
            p[j] = self.p[j][machine[j] - self.first if self.table else 0]
        if self.form == "assignment":
            start = smith_starts([time or 0 for time in p], self.w, machine)
        elif any(start[j] is None or start[j] < 0 for j in jobs):
            return None
        for moment in (start[j] for j in jobs if self.start):
            running = [j for j in jobs if start[j] <= moment < start[j] + p[j]]
            if len(running) > (len({machine[j] for j in running}) if machine else self.m):
                return None
        return p, [None if time is None else own for time, own in zip(p, start, strict=True)]

    def cost(self, values):
        if (schedule := self.schedule(values)) is None:
            return None
        p, start = ([value or 0 for value in row] for row in schedule)
        return cost_of(p, self.w, start)

    def declare(self, fixed=False):
        """Names the arguments in `items`, and returns their list but for the cost."""
        first_job = self.rng.choice([1, 1, 0, -2])
        jobs, own = f"{first_job}..{first_job + self.n - 1}", self.prefix
        columns = f"{jobs}, {self.first}..{self.machines[-1]}"
        table = [time for row in self.p for time in row]
        self.items += [
            f"array[{columns}] of int: {own}p = array2d({columns}, {table})"
            if self.table
            else f"array[{jobs}] of int: {own}p = array1d({jobs}, {[row[0] for row in self.p]})",
            f"array[{jobs}] of int: {own}w = array1d({jobs}, {self.w})",
        ]
        arrays = {"assignment": ["machine"], "timed": ["machine", "start"], "cumulative": ["start"]}
        for array in arrays[self.form]:
            kind = f"{'var ' * (not fixed)}{'opt ' * (array in self.optional)}int"
            entries = written(getattr(self, array))
            self.items.append(f"array[{jobs}] of {kind}: {own}{array} = array1d({jobs}, {entries})")
        count = [str(self.m)] * (self.form == "cumulative")
        return ", ".join([f"{own}p", f"{own}w", *count, *(own + x for x in arrays[self.form])])


# A form, whether p is a table, and the optional arrays.
KINDS = [
    ("assignment", True, ()),
    ("assignment", False, ("machine",)),
    ("assignment", True, ("machine",)),
    ("timed", True, ()),
    ("cumulative", False, ("start",)),
    *itertools.product(["timed"], [False, True], [("machine",), ("start",), ("machine", "start")]),
]
