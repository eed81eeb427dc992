"""A shop: jobs, the machines that they may use, their costs, and the rules between them.

Jobs and machines count from 0. Every duration is positive, and no cost is negative.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple


class Place(NamedTuple):
    machine: int
    start: int


# The place of each job, or None for one that is turned down.
Plan = list[Place | None]


@dataclass(frozen=True)
class Job:
    """`durations` has the machines that the job may use. With a `penalty` it may be turned down.

    `weight` is the price of each time unit until the job ends, and `earliness` and `tardiness` are
    those of each unit from there to `due`. A `bill` has a price for each allowed start.
    """

    durations: dict[int, int]
    weight: int = 0
    release: int = 0
    due: int = 0
    earliness: int = 0
    tardiness: int = 0
    late_fee: int = 0
    bill: list[int] = field(default_factory=list)
    fees: dict[int, int] = field(default_factory=dict)
    penalty: int | None = None

    def cost(self, machine: int, start: int) -> int:
        end = start + self.durations[machine]
        cost = self.weight * end + self.fees.get(machine, 0)
        if end > self.due:
            cost += self.tardiness * (end - self.due) + self.late_fee
        else:
            cost += self.earliness * (self.due - end)
        return cost + self.bill[start] if self.bill else cost


class Resource(NamedTuple):
    """Job j holds one of `capacity` units for the first `held[j]` time units of its run."""

    held: list[int]
    capacity: int


class Limit(NamedTuple):
    """At most `most` of the jobs run on the machine."""

    jobs: list[int]
    machine: int
    most: int


@dataclass(frozen=True)
class Shop:
    """A job runs within one of the `stages`, which are sets of machines in the order of the work.

    In a `sequenced` shop each machine follows its own Smith order from time 0, and the jobs have
    only durations, weights and penalties. In any other shop no job has a penalty.
    """

    jobs: list[Job]
    stages: list[range]
    sequenced: bool = False
    precedences: list[tuple[int, int]] = field(default_factory=list)
    resources: list[Resource] = field(default_factory=list)
    apart: list[tuple[int, int]] = field(default_factory=list)
    capacity: dict[int, int] = field(default_factory=dict)

    def stage(self, j: int) -> int:
        machine = min(self.jobs[j].durations)
        return next(index for index, stage in enumerate(self.stages) if machine in stage)

    @cached_property
    def predecessors(self) -> list[list[int]]:
        return [[a for a, b in self.precedences if b == j] for j in range(len(self.jobs))]

    @cached_property
    def rivals(self) -> list[list[int]]:
        """For each job, those that must run on another machine."""
        pairs = [*self.apart, *((b, a) for a, b in self.apart)]
        return [[a for a, b in pairs if b == j] for j in range(len(self.jobs))]

    def limits(self) -> Iterator[Limit]:
        """The rules on the assignment, as linear rows."""
        for a, b in self.apart:
            shared = self.jobs[a].durations.keys() & self.jobs[b].durations.keys()
            yield from (Limit([a, b], k, 1) for k in sorted(shared))
        for k, most in self.capacity.items():
            yield Limit(self.users(k), k, most)

    def users(self, machine: int) -> list[int]:
        return [j for j, job in enumerate(self.jobs) if machine in job.durations]

    def smith_order(self, machine: int) -> list[int]:
        """The machine's users by falling w/p."""
        jobs = self.jobs
        users = self.users(machine)
        return sorted(users, key=lambda j: -Fraction(jobs[j].weight, jobs[j].durations[machine]))

    @cached_property
    def pools(self) -> dict[int, list[int]]:
        """The classes of machines that nothing tells apart, each under its first machine."""
        limited = {limit.machine for limit in self.limits()}
        classes = defaultdict(list)
        for k in sorted(k for stage in self.stages for k in stage):
            column = tuple((job.durations.get(k), job.fees.get(k)) for job in self.jobs)
            classes[k if k in limited else None, column].append(k)
        return {machines[0]: machines for machines in classes.values()}

    def choices(self, j: int) -> list[int]:
        """The pools that the job may use."""
        return [k for k in self.pools if k in self.jobs[j].durations]

    def pooled(self, plan: Plan) -> Plan:
        """The plan with each machine's pool in its place."""
        pool = {k: first for first, machines in self.pools.items() for k in machines}
        return [place and Place(pool[place.machine], place.start) for place in plan]

    def spread(self, pooled: Plan) -> Plan:
        """In the order of their starts, jobs take the machine of their pool that is free first."""
        free: dict[int, int] = defaultdict(int)
        plan = list(pooled)
        for j, (pool, start) in sorted(placed(pooled), key=lambda pair: pair[1].start):
            k = min(self.pools[pool], key=free.__getitem__)
            plan[j], free[k] = Place(k, start), start + self.jobs[j].durations[k]
        return plan


def placed(plan: Iterable[Place | None]) -> list[tuple[int, Place]]:
    """The jobs that run, with their places."""
    return [(j, place) for j, place in enumerate(plan) if place]
