"""An instance of one problem family, and what a solver answers to it."""

import json
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal

SIDE_FAMILIES = ("eligibility", "conflicts", "capacity", "pinned", "makespan")
EMBEDDED_FAMILIES = ("deadlines", "precedences", "operator", "maintenance", "two_stage")
RULE_FAMILIES = (
    "apart", "fees", "floor", "makespan_rate", "memory", "quota",
    "rent", "replan", "replicas", "together", "tools",
)  # fmt: skip
# The peers solve these through one description of a shop. The first three have no start variables.
SEQUENCED_FAMILIES = ("mixed_machines", "speeds", "order_acceptance")
ASSIGNED_FAMILIES = (*SEQUENCED_FAMILIES, "eligible_release", "mixed_release", "mixed_rules")
SHOP_FAMILIES = (
    *ASSIGNED_FAMILIES, "due_dates", "just_in_time", "tariff", "operator", "two_stage",
)  # fmt: skip
UNEQUAL_MACHINES = (
    "eligibility", "capacity", "pinned", "maintenance",
    "fees", "floor", "memory", "quota", "rent", "replan",
    *ASSIGNED_FAMILIES,
)  # fmt: skip

# The machine of a job that does not run.
TURNED_DOWN = 0

Data = dict[str, Any]
Status = Literal["optimal", "feasible", "infeasible", "unknown", "error"]


@dataclass(frozen=True)
class Instance:
    """MiniZinc JSON data for the family's model. Jobs and machines in it count from 1."""

    family: str
    data: Data

    @staticmethod
    def read(family: str, path: Path) -> "Instance":
        return Instance(family, json.loads(path.read_text()))

    @property
    def p(self) -> list[int]:
        """Only where a job takes the same time on every machine."""
        return list(self.data["p"])

    def duration(self, j: int, k: int) -> int:
        """The time of job j on machine k, both counted from 0."""
        if "speed" in self.data:
            return int(-(-self.data["size"][j] // self.data["speed"][k]))
        own = self.data["p"][j]
        return int(own[k] if isinstance(own, list) else own)

    @property
    def p_max(self) -> int:
        if self.family not in SHOP_FAMILIES:
            return max(self.p)
        return max(self.duration(j, k) for j in range(self.n) for k in range(self.m))

    @property
    def w(self) -> list[int]:
        return list(self.data["w"])

    @property
    def m(self) -> int:
        return int(self.data["m"])

    @property
    def n(self) -> int:
        return len(self.data["w"])

    @property
    def release(self) -> list[int]:
        return list(self.data.get("release", [0] * self.n))

    @property
    def chooses_starts(self) -> bool:
        """Whether the solver picks start times, which otherwise follow from Smith's order."""
        return self.family not in ("plain", *SIDE_FAMILIES, *RULE_FAMILIES, *SEQUENCED_FAMILIES)

    @property
    def has_interchangeable_machines(self) -> bool:
        return self.family not in UNEQUAL_MACHINES

    def as_assigned(self, machine: list[int]) -> "Instance":
        """The jobs with the time on their own machine. One that is turned down has p = w = 0."""
        if self.family not in ASSIGNED_FAMILIES:
            return self
        runs = [k != TURNED_DOWN for k in machine]
        p = [self.duration(j, k - 1) if runs[j] else 0 for j, k in enumerate(machine)]
        w = [weight if runs[j] else 0 for j, weight in enumerate(self.w)]
        return Instance(self.family, self.data | {"p": p, "w": w})

    def smith_order(self) -> list[int]:
        """The jobs, counted from 0, by falling w/p."""
        p, w = self.p, self.w
        return sorted(range(self.n), key=lambda j: (p[j] > 0, -Fraction(w[j], p[j] or 1)))

    def smith_starts(self, machine: list[int]) -> list[int]:
        """The start times when each machine runs its jobs in Smith's order without gaps."""
        p = self.p
        loads = dict.fromkeys(machine, 0)
        start = [0] * self.n
        for j in self.smith_order():
            start[j] = loads[machine[j]]
            loads[machine[j]] += p[j]
        return start

    def cost(self, start: list[int]) -> int:
        return sum(w * (s + p) for p, w, s in zip(self.p, self.w, start, strict=True))

    def eastman_bound(self, m: int) -> int:
        """The bound of Eastman, Even and Isaacs on m machines, from the cost on one."""
        one_machine = self.cost(self.smith_starts([0] * self.n))
        own_time = self.cost([0] * self.n)
        return -(-(2 * one_machine + (m - 1) * own_time) // (2 * m))


@dataclass
class Answer:
    """A solver's claim. `schedule` holds `machine`, `start` or both, by job.

    `cost` and `bound` are of the whole objective, with what the family charges beside Σ wC.
    """

    status: Status
    seconds: float
    cost: int | None = None
    bound: int | None = None
    schedule: dict[str, list[int]] | None = None
    megabytes: float = 0.0
    note: str = ""
    overhead: float = 0.0
