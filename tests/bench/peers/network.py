"""Schedules as m paths through time: the arc-flow model and the time-indexed model.

The arc-flow model follows Kramer, Dell'Amico and Iori, "Enhanced arc-flow formulations to
minimize weighted completion time on identical parallel machines" (2019).
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bench.instance import Instance
from bench.peers.program import Program

IDLE = -1


class JobType(NamedTuple):
    p: int
    w: int
    release: int
    jobs: list[int]


class Arc(NamedTuple):
    """A machine runs a job of type `kind` from `tail` to `head`, or is IDLE."""

    kind: int
    tail: int
    head: int


@dataclass(frozen=True)
class Network:
    """m units flow from time 0 to `sink`. `first` is the flow of the starting schedule."""

    types: list[JobType]
    arcs: list[Arc]
    sink: int
    first: Counter[Arc]

    def cost(self, arc: Arc) -> int:
        return 0 if arc.kind == IDLE else self.types[arc.kind].w * arc.head

    def program(self, m: int) -> Program:
        """The flow problem, with a variable for each of `arcs`."""
        program = Program()
        balance, demand = defaultdict(list), defaultdict(list)
        for arc in self.arcs:
            copies = m if arc.kind == IDLE else min(m, len(self.types[arc.kind].jobs))
            units = program.variable(copies, self.cost(arc), implied=arc.kind == IDLE)
            balance[arc.tail].append((units, 1))
            balance[arc.head].append((units, -1))
            demand[arc.kind].append((units, 1))
        for t, terms in balance.items():
            if t != self.sink:
                program.require(terms, "=", m if t == 0 else 0)
        for kind, job_type in enumerate(self.types):
            program.require(demand[kind], "=", len(job_type.jobs))
        return program

    def starts(self, flow: list[int]) -> list[int]:
        """Each job's start under an integer flow on `arcs`."""
        waiting = [list(kind.jobs) for kind in self.types]
        start = [0] * sum(map(len, waiting))
        for arc, units in zip(self.arcs, flow, strict=True):
            for _ in range(0 if arc.kind == IDLE else units):
                start[waiting[arc.kind].pop()] = arc.tail
        return start


def build(
    instance: Instance, machine: list[int], start: list[int], most_arcs: int
) -> Network | None:
    """The network, with the given schedule among its flows; None past `most_arcs` arcs."""
    types = job_types(instance)
    tails = _time_indexed_tails if instance.chooses_starts else _arc_flow_tails
    arcs: set[Arc] = set()
    for kind, times in enumerate(tails(instance, types)):
        arcs.update(Arc(kind, t, t + types[kind].p) for t in times)
        if len(arcs) > most_arcs:
            return None
    paths: list[list[Arc]] = [[] for _ in range(instance.m)]
    for kind, job_type in enumerate(types):
        for j in job_type.jobs:
            paths[machine[j]].append(Arc(kind, start[j], start[j] + job_type.p))
    arcs.update(*paths)
    nodes = sorted({0} | {arc.tail for arc in arcs} | {arc.head for arc in arcs})
    # Without release dates a machine idles only at its end, which is never early.
    earliest = 0 if instance.chooses_starts else _earliest_end(instance, paths)
    idle = [Arc(IDLE, a, b) for a, b in pairwise(nodes) if a >= earliest]
    first = Counter(arc for path in paths for arc in path)
    for path in paths:
        busy = {t for arc in path for t in range(arc.tail, arc.head)}
        first.update(arc for arc in idle if arc.tail not in busy)
    return Network(types, sorted(arcs) + idle, nodes[-1], first)


def job_types(instance: Instance) -> list[JobType]:
    """The classes of equal jobs, in Smith's order."""
    keys = list(zip(instance.p, instance.w, instance.release, strict=True))
    types: dict[tuple[int, int, int], JobType] = {}
    for j in instance.smith_order():
        types.setdefault(keys[j], JobType(*keys[j], [])).jobs.append(j)
    return list(types.values())


def _earliest_end(instance: Instance, paths: list[list[Arc]]) -> int:
    """No machine of an optimal schedule, or of the starting one, ends before this time."""
    optimal = sum(sorted(instance.p, reverse=True)[instance.m - 1 :]) // instance.m
    return min(optimal, *(max((arc.head for arc in path), default=0) for path in paths))


def _time_indexed_tails(instance: Instance, types: list[JobType]) -> Iterator[list[int]]:
    """After the last release, no machine of an optimal schedule idles while a job waits."""
    last, total = max(instance.release), sum(instance.p)
    for kind in types:
        yield list(range(kind.release, last + (total - kind.p) // instance.m + 1))


def _arc_flow_tails(instance: Instance, types: list[JobType]) -> Iterator[list[int]]:
    return reachable_tails(types, lambda kind: _window(instance, types, kind))


def reachable_tails(
    types: list[JobType], window: Callable[[JobType], tuple[int, int]]
) -> Iterator[list[int]]:
    """A type starts inside its window, at loads that earlier types and its own copies reach."""
    reached = {0}
    for kind in types:
        earliest, latest = window(kind)
        tails = {t for t in reached if earliest <= t <= latest}
        fresh = tails
        for _ in kind.jobs[1:]:
            fresh = {t + kind.p for t in fresh if t + kind.p <= latest} - tails
            tails = tails | fresh
        reached.update(t + kind.p for t in tails)
        yield list(tails)


def _window(instance: Instance, types: list[JobType], kind: JobType) -> tuple[int, int]:
    """In some optimal schedule a job starts no later than every longer and lighter one."""
    m, total = instance.m, sum(instance.p)
    others = [other for other in types if other is not kind]
    before = sorted(o.p for o in others if o.p <= kind.p and o.w >= kind.w for _ in o.jobs)
    after = sum(o.p * len(o.jobs) for o in others if o.p >= kind.p and o.w <= kind.w)
    finished = sum(before[: max(0, len(before) - m + 1)])
    horizon = (total + (m - 1) * max(instance.p)) // m
    return -(-finished // m), min((total - kind.p) // m, horizon + (after + kind.p) // -m)
