"""Seeded small models of every form, and their solutions by brute force."""

import itertools
import math
import random
from dataclasses import dataclass
from fractions import Fraction

FORMS = ("assignment", "excess", "timed", "cumulative", "break_symmetry")


def smith_order(p, w):
    return sorted(range(len(p)), key=lambda j: -Fraction(w[j], p[j]) if p[j] else -math.inf)


def smith_starts(p, w, machine):
    start, load = [0] * len(p), dict.fromkeys(machine, 0)
    for j in smith_order(p, w):
        start[j] = load[machine[j]]
        load[machine[j]] += p[j]
    return start


def cost_of(p, w, start):
    return sum(weight * (begin + time) for time, weight, begin in zip(p, w, start, strict=True))


def smith_cost(p, w, machine):
    return cost_of(p, w, smith_starts(p, w, machine))


def base(p, w, m):
    own = cost_of(p, w, [0] * len(p))
    return math.ceil(Fraction(smith_cost(p, w, [1] * len(p)), m) + Fraction((m - 1) * own, 2 * m))


def random_jobs(n, largest, seed=0):
    rng = random.Random(seed)
    return [[rng.randint(1, largest) for _ in range(n)] for _ in "pw"]


@dataclass
class Case:
    """An argument is a constant or a name in `domains`, so names that repeat are aliases."""

    form: str
    p: list
    w: list
    m: int
    domains: dict
    machine: list
    start: list
    cost: str | int

    def value_of_cost(self, values):
        """What the cost must be under these values, or None if nothing can satisfy the form."""
        p, w = self.p, self.w
        machine, start = ([values.get(x, x) for x in row] for row in (self.machine, self.start))
        if self.form == "assignment":
            return smith_cost(p, w, machine)
        if self.form == "excess":
            in_range = all(1 <= k <= self.m for k in machine)
            return smith_cost(p, w, machine) - base(p, w, self.m) if in_range else None
        for moment in start:
            running = [j for j, begin in enumerate(start) if begin <= moment < begin + p[j]]
            room = len({machine[j] for j in running}) if self.form == "timed" else self.m
            if moment < 0 or len(running) > room:
                return None
        return cost_of(p, w, start)

    def holds(self, values):
        if self.form != "break_symmetry":
            return self.value_of_cost(values) == values.get(self.cost, self.cost)
        used = [values.get(self.machine[j], self.machine[j]) for j in smith_order(self.p, self.w)]
        first_uses = list(dict.fromkeys(used))
        machines = sorted({k for x in self.machine for k in self.domains.get(x, [x])})
        return first_uses == machines[: len(first_uses)]

    def assignments(self):
        rows = itertools.product(*self.domains.values())
        return [dict(zip(self.domains, row, strict=True)) for row in rows]

    def solutions(self):
        return [values for values in self.assignments() if self.holds(values)]

    def arguments(self, wrap=str):
        p, w, machine, start = (
            wrap(f"[{', '.join(map(str, row))}]")
            for row in (self.p, self.w, self.machine, self.start)
        )
        rest = {
            "assignment": [machine, self.cost],
            "excess": [self.m, machine, self.cost],
            "timed": [machine, start, self.cost],
            "cumulative": [self.m, start, self.cost],
            "break_symmetry": [machine],
        }
        return ", ".join(map(str, [p, w, *rest[self.form]]))

    def declarations(self):
        return "".join(
            f"var {{{', '.join(map(str, domain))}}}: {name} :: output_var;\n"
            for name, domain in self.domains.items()
        )

    def flatzinc(self):
        name = "fzn_pm_wct" + ("" if self.form == "assignment" else f"_{self.form}")
        return f"{self.declarations()}constraint {name}({self.arguments()});\nsolve satisfy;\n"

    def minizinc_call(self, first_index):
        name = f"pm_wct_{self.form}" if self.form in ("excess", "break_symmetry") else "pm_wct"
        jobs = f"{first_index}..{first_index + len(self.p) - 1}"
        return f"{name}({self.arguments(lambda row: f'array1d({jobs}, {row})')})"


def random_case(form, seed, prefix="x", most_jobs=5):
    rng = random.Random(f"{form} {seed}")
    timed = form in ("timed", "cumulative")
    n = rng.randint(0, most_jobs - 2 * timed) if seed % 4 == 0 else most_jobs - 2 * timed
    m = rng.randint(1, 3)
    domains = {}

    def argument(values, earlier):
        if rng.random() < 0.1:
            return rng.choice(values)
        if earlier and rng.random() < 0.12:
            return rng.choice(earlier)
        name = f"{prefix}{len(domains)}"
        domains[name] = sorted(rng.sample(values, rng.randint(2, min(4, len(values)))))
        return name

    machines = [0, 1, 2, 3] if form == "excess" else rng.sample([-4, 0, 1, 2, 7], rng.randint(2, 3))
    machine, start = [], []
    for _ in range(n):
        if form != "cumulative":
            machine.append(argument(machines, machine))
        if timed:
            start.append(argument([-1, 0, 1, 2, 3, 5], machine + start))
    p, w = ([rng.choice([0, 1, 1, 2, 2, 3, 4]) for _ in range(n)] for _ in "pw")
    case = Case(form, p, w, m, domains, machine, start, 0)
    if form != "break_symmetry":
        costs = {case.value_of_cost(values) for values in case.assignments()} - {None}
        some = rng.sample(sorted(costs), min(len(costs), rng.randint(1, 5)))
        case.cost = f"{prefix}cost"
        domains[case.cost] = sorted({*some, -1, rng.randint(0, 30)})
    return case
