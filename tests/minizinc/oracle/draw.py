"""Draws small cases of a constraint, and lists their solutions by trying every assignment.

A case starts as fixed arguments that mostly satisfy the constraint. Each place that may hold a
variable then stays a constant, repeats an earlier variable, or gets a new one around its value.
"""

import itertools
import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field

# How many assignments a case may have: usually, and where few of them are solutions.
USUAL, MANY = 400, 5000
# A float variable is a multiple of STEP. A result that may be anything lies in a Cell.
STEP = 0.5


@dataclass(frozen=True)
class Cell:
    """Equals each number in an interval, at whose ends no result of a case falls."""

    number: int
    WIDTH = 0.25
    SHIFT = -0.1037

    def __eq__(self, value):
        return math.floor((value - self.SHIFT) / self.WIDTH) == self.number

    def __hash__(self):
        return self.number


@dataclass(eq=False)
class Variable:
    """`kind` is int, flag (an int that mirrors a Boolean), bool, set, float or cell.

    `domain` has the values, or for a set the elements. Floats and cells are counted in integers.
    """

    kind: str
    domain: list
    value: object
    name: str = ""

    def values(self):
        if self.kind != "set":
            return self.domain
        sizes = range(len(self.domain) + 1)
        return [frozenset(s) for n in sizes for s in itertools.combinations(self.domain, n)]

    def size(self):
        return 2 ** len(self.domain) if self.kind == "set" else len(self.domain)

    def needed(self):
        return self.value if self.kind == "set" else {self.value}


class Array(list):
    """An array with its MiniZinc type, which an empty one cannot show, and its first index."""

    def __init__(self, element_type, items, first=1):
        super().__init__(items)
        self.element_type = element_type
        self.first = first


class Draw(random.Random):
    """Makes arguments. A Variable that it returns only marks a place, with all values allowed."""

    def size(self, least=0, most=4):
        return self.choice(
            [least, *range(max(least, 1), most + 1), *range(max(least, 2), most + 1)]
        )

    def margin(self):
        """How far domains reach beyond the values that a constraint can accept."""
        return self.choice([0, 0, 1])

    def subset(self, low=-1, high=3):
        return frozenset(v for v in range(low, high + 1) if self.random() < 0.45)

    def numbers(self, n, low=-3, high=4, first=1):
        return Array("int", [self.randint(low, high) for _ in range(n)], first)

    def int(self, low=-3, high=4, value=None, kind="int"):
        value = self.randint(low, high) if value is None else value
        return Variable(kind, list(range(min(low, value), max(high, value) + 1)), value)

    def bool(self, value=None):
        return Variable("bool", [False, True], self.random() < 0.5 if value is None else value)

    def set(self, low=-1, high=3, value=None):
        value = self.subset(low, high) if value is None else frozenset(value)
        return Variable("set", sorted({*range(low, high + 1), *value}), value)

    def float(self, low=-5, high=6):
        return self.int(low, high, kind="float")

    def cell(self, value):
        """A place for a result, around `value` unless that is undefined."""
        number = 0 if math.isnan(value) else math.floor((value - Cell.SHIFT) / Cell.WIDTH)
        return self.int(number - 12, number + 12, number, "cell")

    def ints(self, n, low=-2, high=3, first=1):
        """`n` is the length, or else the values to start from."""
        values = [None] * n if isinstance(n, int) else n
        return Array("var int", [self.int(low, high, value) for value in values], first)

    def bools(self, n, first=1):
        values = [None] * n if isinstance(n, int) else n
        return Array("var bool", [self.bool(value) for value in values], first)

    def sets(self, n, low=0, high=2, first=1):
        values = [None] * n if isinstance(n, int) else n
        return Array("var set of int", [self.set(low, high, value) for value in values], first)

    def floats(self, n):
        return Array("var float", [self.float() for _ in range(n)])


@dataclass
class Constraint:
    """`arguments` takes a Draw. `holds` takes their values."""

    arguments: Callable
    holds: Callable
    assignments: int = USUAL

    def reified(self, agrees):
        """Adds a last, Boolean argument, which `agrees` compares with the truth."""
        return Constraint(
            lambda draw: (*self.arguments(draw), draw.bool()),
            lambda *values: agrees(values[-1], bool(self.holds(*values[:-1]))),
            self.assignments,
        )


@dataclass
class Case:
    constraint: Constraint
    draw: Draw
    arguments: list = field(default_factory=list)
    variables: list = field(default_factory=list)

    def solutions(self):
        """The set of tuples, with a value for each variable, that satisfy the constraint."""
        names = ", ".join(variable.name for variable in self.variables)
        # Compiling the call makes it ten times faster than putting the values in one by one.
        holds = eval(
            f"lambda {names}: holds(*{python_text(self.arguments)})",
            {"holds": self.constraint.holds, "Cell": Cell},
        )
        assignments = itertools.product(*(variable.values() for variable in self.variables))
        return {values for values in assignments if holds(*values)}


def python_text(term):
    if isinstance(term, list):
        return f"[{', '.join(map(python_text, term))}]"
    if isinstance(term, Variable):
        forms = {"float": f"{term.name} * {STEP}", "cell": f"Cell({term.name})"}
        return forms.get(term.kind, term.name)
    return repr(term)


def replaced(term, replace):
    """Copies arguments, with `replace` applied to each Variable."""
    if isinstance(term, Array):
        return Array(term.element_type, [replaced(item, replace) for item in term], term.first)
    if isinstance(term, list | tuple):
        return [replaced(item, replace) for item in term]
    return replace(term) if isinstance(term, Variable) else term


def fixed(variable):
    """The value that a variable starts from, as an evaluator takes it."""
    if variable.kind == "cell":
        return Cell(variable.value)
    return variable.value * STEP if variable.kind == "float" else variable.value


def starting_arguments(constraint, draw):
    for _ in range(1 if draw.random() < 0.1 else 100):
        arguments = constraint.arguments(draw)
        if constraint.holds(*replaced(arguments, fixed)):
            break
    return arguments


def new_variable(place, draw):
    share = draw.choice([0.5, 0.8, 1, 1])
    domain = [v for v in place.domain if v in place.needed() or draw.random() < share]
    return Variable(place.kind, domain, place.value)


def fill(place, variables, draw, constants, repeats):
    """Returns what stands in a place, and adds it to `variables` if it is a new one."""
    if place.kind != "cell" and draw.random() < constants:
        return fixed(place)
    if draw.random() < repeats:
        fitting = [v for v in variables if v.kind == place.kind and {*v.domain} <= {*place.domain}]
        if draw.random() < 0.8:
            fitting = [v for v in fitting if v.value == place.value]
        if fitting:
            return draw.choice(fitting)
    variables.append(new_variable(place, draw))
    return variables[-1]


def shrink(variables, most, draw):
    """Removes values until the assignments are few. Returns the sets that must be fixed for it."""
    free = list(variables)
    while math.prod(variable.size() for variable in free) > most:
        variable = draw.choices(free, [variable.size() - 1 for variable in free])[0]
        if spare := [value for value in variable.domain if value not in variable.needed()]:
            variable.domain.remove(draw.choice(spare))
        else:
            free.remove(variable)
    return [variable for variable in variables if variable not in free]


def draw_case(constraint, seed, prefix="v"):
    draw = Draw(seed)
    constants, repeats = draw.choice([0, 0.15, 0.5]), draw.choice([0, 0.5, 1])
    variables = []
    arguments = replaced(
        starting_arguments(constraint, draw),
        lambda place: fill(place, variables, draw, constants, repeats),
    )
    gone = shrink(variables, constraint.assignments, draw)
    arguments = replaced(arguments, lambda v: fixed(v) if v in gone else v)
    variables = [variable for variable in variables if variable not in gone]
    for number, variable in enumerate(variables):
        variable.name = f"{prefix}{number}"
    return Case(constraint, draw, arguments, variables)
