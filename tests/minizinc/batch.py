"""Flattens many small models in one call of MiniZinc, and solves each on its own.

A model has `domains`, where None stands for absence, and `items`, the text that uses them.
"""

import os
import re

from oracle.compiler import Flattened
from oracle.solver import parse_line
from tools import OPTIMAL, OURS, Result, flatten

HEADER = """include "cumulative.mzn"; include "disjunctive.mzn"; include "all_different.mzn";
predicate observe_int(int: case_number, int: position, var int: x);
opt int: absence = <>;
"""


def seeds(count):
    """PM_WCT_SEEDS="100 2000" tries other models."""
    return range(*map(int, os.environ.get("PM_WCT_SEEDS", f"0 {count}").split()))


def written(value):
    if isinstance(value, list):
        return f"[{', '.join(map(written, value))}]"
    return "absence" if value is None else str(value)


def text_of(number, model):
    lines, observed = [], []
    for name, domain in model.domains.items():
        values = ", ".join(str(value) for value in domain if value is not None)
        lines.append(f"var {'opt ' * (None in domain)}{{{values}}}: {name}")
        observed += [f"bool2int(occurs({name}))", f"deopt({name})"] if None in domain else [name]
    lines += model.items
    for position, term in enumerate([*observed, model.goal or 0]):
        lines.append(f"constraint observe_int({number}, {position}, {term})")
    return "".join(f"{line};\n" for line in lines)


class Part:
    """One model's share of the FlatZinc."""

    def __init__(self, flattened, number, model):
        self.model = model
        self.source = text_of(number, model)
        *self.terms, self.goal = (term for _, term in sorted(flattened.observed[number].items()))
        self.free = [term for term in self.terms if term in flattened.variables]
        self.has_goal = self.goal in flattened.variables
        self.items = flattened.around([("int", term) for term in [*self.terms, self.goal]])
        self.without_goal = re.sub(rf"(shown{len(self.terms)} .*= )\[.*\];", r"\1[0];", self.items)

    def run(self, solver, flags, solve, items=None):
        """Returns each solution's values with its goal, and the statistics."""
        result = Result(0, solver.reply(flags, f"{items or self.items}\nsolve {solve};"), "")
        assert result.status == OPTIMAL, f"{result.out}\n{flags} {solve}\n{self.source}"
        return [self.read(block) for block in result.blocks], result.statistics

    def read(self, block):
        shown = (value for _, value in sorted(map(parse_line, block.strip().splitlines())))
        values = []
        for domain in self.model.domains.values():
            occurs = None not in domain or next(shown)
            value = next(shown)
            values.append(value if occurs else None)
        return tuple(values), next(shown)

    def assert_lists(self, solver, expected, flags=""):
        listed, _ = self.run(solver, f"-a {flags}", "satisfy", self.without_goal)
        found = {values for values, _ in listed}
        false, lost = list(found - set(expected))[:3], list(set(expected) - found)[:3]
        assert not false and not lost, f"false {false}, lost {lost}\n{self.source}"


def flatten_all(models, library=OURS):
    """Each model must have a solution, or the compiler might give up on all."""
    text = "".join(text_of(number, model) for number, model in enumerate(models))
    flattened = Flattened(flatten(HEADER + text, solver=library))
    return [Part(flattened, number, model) for number, model in enumerate(models)]
