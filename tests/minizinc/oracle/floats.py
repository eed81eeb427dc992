"""What the float built-ins mean, and how to draw their arguments."""

import math

from .draw import Array, Constraint, fixed


def total(function):
    """Returns NaN where `function` is undefined."""

    def value(*arguments):
        try:
            return function(*arguments)
        except (ValueError, ZeroDivisionError):
            return math.nan

    return value


def float_function(function, count=1, exact=False):
    """The last argument is the result. An `exact` one may also be a constant or an operand."""
    function = total(function)

    def arguments(d):
        operands = [d.float() for _ in range(count)]
        if exact and d.random() < 0.5:
            return *operands, d.float()
        return *operands, d.cell(function(*map(fixed, operands)))

    def holds(*values):
        result = function(*values[:-1])
        return not math.isnan(result) and values[-1] == result

    return Constraint(arguments, holds)


def float_comparison(compare):
    return Constraint(lambda d: (d.float(), d.float()), compare)


def float_linear(compare):
    def arguments(d):
        n = d.size(0, 3)
        weights = Array("float", [d.choice([-2.0, -1.0, -0.5, 0.0, 1.0, 1.5]) for _ in range(n)])
        return weights, d.floats(n), d.randint(-4, 4) / 2

    def holds(weights, x, limit):
        return compare(sum(a * b for a, b in zip(weights, x, strict=True)), limit)

    return Constraint(arguments, holds)
