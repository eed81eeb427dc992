"""The arc-flow model of a rule family: a network for each pool of machines, and the rule's rows.

A pool holds machines that the rule need not tell apart, and each of them is one path through time.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from bench.instance import Instance
from bench.peers import rows
from bench.peers.network import Arc, JobType, job_types, reachable_tails
from bench.peers.program import Program, times
from bench.peers.windows import latest_starts


@dataclass(frozen=True)
class Pool:
    """The variables of a network: one for each arc, and one for the paths that end at each load."""

    machines: list[int]
    arcs: dict[Arc, int]
    ends: dict[int, int]


class RuleFlow:
    """`program` has the optimum of the instance. Equal jobs share their arcs."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.program = Program()
        self.types = job_types(instance)
        pools = _pools(instance)
        self.on = rows.choose_pools(self.program, instance, pools)
        latest = latest_starts(instance, [j for kind in self.types for j in kind.jobs])
        self.pools = [self._network(machines, latest) for machines in pools]
        if rule := _RULES_ON_LOADS.get(instance.family):
            rule(self.program, instance, self.pools[0])
        else:
            rows.add_rule(self.program, instance, self.on)
            rows.break_symmetry(self.program, instance, self.on)

    def _network(self, machines: list[int], latest: list[list[int]]) -> Pool:
        def window(kind: JobType) -> tuple[int, int]:
            return 0, max(latest[j][k] for j in kind.jobs for k in machines)

        program, paths = self.program, len(machines)
        arcs: dict[Arc, int] = {}
        for index, tails in enumerate(reachable_tails(self.types, window)):
            kind = self.types[index]
            copies = min(paths, len(kind.jobs))
            # For one machine with given jobs, no fractional flow costs less than Smith's order.
            own = {
                Arc(index, t, t + kind.p): program.variable(
                    copies, kind.w * (t + kind.p), implied=paths == 1
                )
                for t in sorted(tails)
            }
            jobs = (self.on[j][machines[0]] for j in kind.jobs)
            program.require(times(1, own.values()) + times(-1, jobs), "=", 0)
            arcs |= own
        loads = sorted({0} | {arc.head for arc in arcs})
        ends = {t: program.variable(paths, implied=True) for t in loads}
        balance = {t: [(end, 1)] for t, end in ends.items()}
        for arc, variable in arcs.items():
            balance[arc.tail].append((variable, 1))
            balance[arc.head].append((variable, -1))
        for t, terms in balance.items():
            program.require(terms, "=", paths if t == 0 else 0)
        return Pool(machines, arcs, ends)

    def machines(self, values: list[int]) -> list[int]:
        """Each job's machine, counted from 1. A pool's first machine gets its longest path."""
        machine = [[values[i] for i in row].index(1) + 1 for row in self.on]
        for pool in (pool for pool in self.pools if len(pool.machines) > 1):
            inside = [values[row[pool.machines[0]]] for row in self.on]
            waiting = [[j for j in kind.jobs if inside[j]] for kind in self.types]
            for k, path in zip(pool.machines, _paths(pool, values), strict=False):
                for arc in path:
                    machine[waiting[arc.kind].pop()] = k + 1
        return machine


def _pools(instance: Instance) -> list[list[int]]:
    machines = list(range(instance.m))
    if instance.family == "rent":
        return rows.interchangeable(instance)
    if instance.family in _RULES_ON_LOADS:
        return [machines]
    free = [k for k in machines if instance.family == "quota" and instance.data["least"][k] <= 0]
    return [[k] for k in machines if k not in free] + ([free] if free else [])


def _paths(pool: Pool, values: list[int]) -> list[list[Arc]]:
    """The paths that run a job, longest first."""
    leaving: dict[int, list[Arc]] = defaultdict(list)
    for arc, variable in pool.arcs.items():
        leaving[arc.tail] += [arc] * values[variable]
    paths = []
    while leaving[0]:
        path = [leaving[0].pop()]
        while leaving[path[-1].head]:
            path.append(leaving[path[-1].head].pop())
        paths.append(path)
    return sorted(paths, key=lambda path: -path[-1].head)


def _ends_from(pool: Pool, load: int) -> list[tuple[int, int]]:
    return times(1, (end for t, end in pool.ends.items() if t >= load))


def _floor(program: Program, instance: Instance, pool: Pool) -> None:
    """Some path reaches the floor."""
    program.require(_ends_from(pool, instance.data["least"]), ">=", 1)


def _makespan_rate(program: Program, instance: Instance, pool: Pool) -> None:
    """Each step of the makespan above its trivial bound has a 0/1 variable."""
    total, rate = sum(instance.p), instance.data["rate"]
    least = max(-(-total // instance.m), *instance.p)
    reached = program.variable(cost=rate * least)
    program.require([(reached, 1)], "=", 1)
    for below, t in pairwise([least, *(t for t in pool.ends if t > least)]):
        step = program.variable(cost=rate * (t - below))
        program.require([*_ends_from(pool, t), (step, -(total // t))], "<=", 0)
        program.require([(step, 1), (reached, -1)], "<=", 0)
        reached = step


def _rent(program: Program, instance: Instance, pool: Pool) -> None:
    """Every path is empty or rents a machine, the cheapest first."""
    used = [program.variable(cost=instance.data["rent"][k]) for k in pool.machines]
    program.require(times(1, [pool.ends[0], *used]), "=", instance.m)
    for cheaper, dearer in pairwise(used):
        program.require([(dearer, 1), (cheaper, -1)], "<=", 0)


# These rules only ask where the paths end, so one network holds all machines.
_RULES_ON_LOADS: dict[str, Callable[[Program, Instance, Pool], None]] = {
    "floor": _floor,
    "makespan_rate": _makespan_rate,
    "rent": _rent,
}
