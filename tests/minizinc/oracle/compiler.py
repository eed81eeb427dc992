"""Compiles many cases as one MiniZinc model, since starting MiniZinc costs more than a case does.

The compiler may rename, merge or fix a variable. So each is passed to a predicate with no body,
whose call in the FlatZinc shows what became of it.
"""

import itertools
import operator
import re
from collections import defaultdict
from dataclasses import dataclass

from .bindings import BINDINGS, GLOBALS
from .draw import STEP, Array, Case, Cell, draw_case
from .solver import basic_type, declaration, float_range, seeds, solve_item, text

HEADER = """include "globals.mzn";
predicate observe_int(int: case_number, int: position, var int: x);
predicate observe_bool(int: case_number, int: position, var bool: x);
predicate observe_set(int: case_number, int: position, var set of int: x);
"""
CONTEXTS = [
    ("{}", None),
    ("{} :: domain", None),
    ("{} :: bounds", None),
    ("{holds} <-> ({})", operator.eq),
    ("{holds} -> ({})", operator.le),
]


@dataclass
class Use:
    """A case of a binding, as the constraint `call`."""

    number: int
    call: str
    case: Case
    expected: set

    def model(self):
        items = []
        for position, variable in enumerate(self.case.variables):
            items += [declaration(variable), *definition(variable)]
            observed = f"{self.number}, {position}, {variable.name}"
            items.append(f"constraint observe_{basic_type(variable)}({observed})")
        arguments = []
        for position, argument in enumerate(self.case.arguments):
            name = f"case{self.number}_argument{position}"
            if isinstance(argument, Array):
                index = f"{argument.first}..{argument.first + len(argument) - 1}"
                value = f"array1d({index}, {text(argument)})"
                items.append(f"array[{index}] of {argument.element_type}: {name} = {value}")
            arguments.append(name if isinstance(argument, Array) else f"({text(argument)})")
        items.append(f"constraint {self.call.format(*arguments, holds=arguments[-1])}")
        return "".join(f"{item};\n" for item in items)


def definition(variable):
    name, real = variable.name, text(variable)
    if variable.kind == "bool" and len(variable.domain) == 1:
        return [f"constraint {name} = {text(variable.value)}"]
    if variable.kind not in ("float", "cell"):
        return []
    tie = f"{real} = {STEP} * {name}"
    if variable.kind == "cell":
        offset = f"{real} - {Cell.WIDTH} * {name}"
        tie = f"{offset} >= {Cell.SHIFT} /\\ {offset} <= {Cell.SHIFT + Cell.WIDTH}"
    return [f"var {float_range(variable)}: {real}", f"constraint {tie}"]


def draw_use(name, seed, number):
    call, constraint = BINDINGS[name]
    context, agrees = CONTEXTS[seed % (len(CONTEXTS) if name in GLOBALS else 3)]
    if agrees:
        constraint = constraint.reified(agrees)
    case = draw_case(constraint, f"{name} {seed}", f"case{number}_v")
    if "::" in context:
        call = f"({call})"
    return Use(number, context.replace("{}", call), case, case.solutions())


def model_of(uses):
    return HEADER + "".join(use.model() for use in uses)


class Flattened:
    """The FlatZinc of many uses."""

    def __init__(self, flatzinc):
        self.items = []
        self.names = []
        self.items_with = defaultdict(list)
        self.observed = defaultdict(dict)
        self.variables = set()
        for line in flatzinc.splitlines():
            if found := re.match(r"constraint observe_\w+\((\d+),(\d+),(.*?)\)", line):
                self.observed[int(found[1])][int(found[2])] = found[3]
            elif line.startswith(("var", "array", "constraint")):
                self.add(re.sub(r":: *output_(var|array\(.*?\))", "", line))

    def add(self, item):
        """A variable brings in every item that mentions it, and a constant only its own."""
        declared = set()
        if not item.startswith("constraint"):
            declared = {re.match(r"[^:]*: *(\w+)", item)[1]}
            # The compiler shares an array of variables that are all fixed.
            if item.startswith("var") or self.variables & set(re.findall(r"\w+", item)):
                self.variables |= declared
        names = {word for word in re.findall(r"\w+", item) if word in self.items_with} | declared
        for name in (names & self.variables) | declared:
            self.items_with[name].append(len(self.items))
        self.items.append(item)
        self.names.append(names)

    def around(self, terms):
        """The items tied to these pairs of a type and a term, which are printed as shown0..."""
        reached, waiting = set(), [term for _, term in terms if term in self.variables]
        while waiting:
            for index in set(self.items_with[waiting.pop()]) - reached:
                reached.add(index)
                waiting += self.names[index]
        items = [self.items[index] for index in sorted(reached)]
        outputs = [
            f"array [1..1] of var {kind.replace('set', 'set of int')}: "
            f"shown{k} :: output_array([1..1]) = [{term}];"
            for k, (kind, term) in enumerate(terms)
        ]
        constraints = [item for item in items if item.startswith("constraint")]
        declarations = [item for item in items if not item.startswith("constraint")]
        return "\n".join([*declarations, *outputs, *constraints])

    def part(self, use):
        """The FlatZinc of one use, which prints each of its variables."""
        observed = self.observed[use.number]
        terms = [(variable, observed[k]) for k, variable in enumerate(use.case.variables)]
        items = self.around([(basic_type(variable), term) for variable, term in terms])
        free = [(variable, term) for variable, term in terms if term in self.variables]
        return f"{items}\n{solve_item(use.case.draw, free)}"


class Compiler:
    """`compile_model` takes a model and flags. It gives FlatZinc, or None to ask for -O0."""

    BINDINGS_IN_A_MODEL = 8

    def __init__(self, compile_model):
        self.compile_model = compile_model
        self.compiled = {}

    def compile(self, names):
        numbers = itertools.count()
        drawn = {name: [draw_use(name, s, next(numbers)) for s in seeds(20)] for name in names}
        # A case with no solution might end the compilation of all.
        uses = {name: [use for use in drawn[name] if use.expected] for name in names}
        model = model_of(itertools.chain(*uses.values()))
        flatzinc = self.compile_model(model)
        if flatzinc is None and len(names) > 1:
            for name in names:
                self.compile([name])
            return
        flattened = Flattened(flatzinc or self.compile_model(model, "-O0"))
        self.compiled.update({name: (uses[name], flattened) for name in names})

    def check(self, solver, name):
        if name not in self.compiled:
            names = list(BINDINGS)
            self.compile(names[names.index(name) :][: self.BINDINGS_IN_A_MODEL])
        uses, flattened = self.compiled[name]
        assert uses
        for use in uses:
            solver.check(use.case, flattened.part(use), use.expected, use.model())
