"""An integer linear program that belongs to no solver."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Sense = Literal["<=", "=", ">="]
Terms = Iterable[tuple[int, int]]
# No peer finishes the first linear program of a larger model in time.
ARCS_PER_SECOND = 50_000


class Row(NamedTuple):
    """`terms` maps a variable to its coefficient."""

    terms: dict[int, int]
    sense: Sense
    right: int


@dataclass
class Program:
    """Minimises `cost` over variables from 0 to `upper`, each known by its position.

    Once the others are integers, some optimum has integers for the `implied` variables too.
    """

    cost: list[int] = field(default_factory=list)
    upper: list[int] = field(default_factory=list)
    implied: set[int] = field(default_factory=set)
    rows: list[Row] = field(default_factory=list)

    def variable(self, upper: int = 1, cost: int = 0, implied: bool = False) -> int:
        if implied:
            self.implied.add(len(self.cost))
        self.cost.append(cost)
        self.upper.append(upper)
        return len(self.cost) - 1

    def require(self, terms: Terms, sense: Sense, right: int) -> None:
        """Adds a row from pairs of a variable and its coefficient."""
        merged: Counter[int] = Counter()
        for variable, coefficient in terms:
            merged[variable] += coefficient
        self.rows.append(Row(dict(merged), sense, right))

    def lp_format(self) -> str:
        """Variable i is named xi, and is the i-th to appear."""
        lines = ["Minimize", "cost:", *(f"{cost:+} x{i}" for i, cost in enumerate(self.cost))]
        lines.append("Subject To")
        for number, row in enumerate(self.rows):
            terms = (f"{coefficient:+} x{i}" for i, coefficient in row.terms.items())
            lines += [f"row{number}:", *terms, f"{row.sense} {row.right}"]
        lines += ["Bounds", *(f"0 <= x{i} <= {upper}" for i, upper in enumerate(self.upper))]
        lines += ["Generals", *(f"x{i}" for i in range(len(self.cost)) if i not in self.implied)]
        return "\n ".join(lines) + "\nEnd\n"


def most_arcs(limit: float) -> int:
    """The size of the largest flow model that is worth trying for `limit` seconds."""
    return int(ARCS_PER_SECOND * max(limit, 10))


def times(coefficient: int, variables: Iterable[int]) -> list[tuple[int, int]]:
    return [(variable, coefficient) for variable in variables]
