"""The latest start of a job on a machine, in any optimal schedule of a rule family.

A bound follows from the rule itself, or from a move that keeps the rule and lowers the objective:
a job goes to the end of a machine that is free before its start. Both need p, w > 0.
"""

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction

from bench.instance import Instance

# Takes a job and the jobs that may run before it, and returns a time for each machine.
Window = Callable[[Instance, int, list[int]], list[int]]


def latest_starts(instance: Instance, order: list[int]) -> list[list[int]]:
    """By job and machine, when every machine follows `order`, which must obey Smith's rule."""
    p = instance.p
    latest: list[list[int]] = [[] for _ in order]
    for rank, j in enumerate(order):
        earlier = order[:rank]
        everything = sum(p[i] for i in earlier)
        latest[j] = [min(t, everything) for t in _WINDOWS[instance.family](instance, j, earlier)]
    return latest


def _balanced(instance: Instance, j: int, machines: int) -> int:
    """A job that may use this many machines starts while all of them are busy."""
    return (sum(instance.p) - instance.p[j]) // max(machines, 1)


def _longest(instance: Instance, jobs: list[int], count: int) -> int:
    p = instance.p
    return sum(sorted((p[j] for j in jobs), reverse=True)[: max(count, 0)])


def _apart(instance: Instance, j: int, _: list[int]) -> list[int]:
    """Each of the job's pairs closes at most one machine to it."""
    closed = sum(j + 1 in pair for pair in instance.data["pair"])
    return [_balanced(instance, j, instance.m - closed)] * instance.m


def _fees(instance: Instance, j: int, _: list[int]) -> list[int]:
    """The job starts after another machine's end by at most the fee that it saves, over w."""
    m, fees = instance.m, instance.data["fee"][j]
    others = sum(instance.p) - instance.p[j]
    return [(others + (sum(fees) - m * fee) // instance.w[j]) // m for fee in fees]


def _floor(instance: Instance, j: int, _: list[int]) -> list[int]:
    """A job may leave the first machine if the jobs before it reach the floor."""
    free = _balanced(instance, j, instance.m)
    return [max(free, instance.data["least"] - 1)] + [free] * (instance.m - 1)


def _makespan_rate(instance: Instance, j: int, _: list[int]) -> list[int]:
    """A move to an earlier start never raises the makespan."""
    return [_balanced(instance, j, instance.m)] * instance.m


def _memory(instance: Instance, j: int, earlier: list[int]) -> list[int]:
    """The jobs before it fill the rest of the room, at best as a fractional knapsack."""
    p, size = instance.p, instance.data["size"]
    densest = sorted(earlier, key=lambda i: Fraction(size[i], p[i]))

    def filled(room: int) -> int:
        load = 0
        for i in densest:
            if size[i] > room:
                return load + int(p[i] * room // size[i])
            load, room = load + p[i], room - size[i]
        return load

    return [filled(room - size[j]) if room >= size[j] else -1 for room in instance.data["room"]]


def _quota(instance: Instance, j: int, earlier: list[int]) -> list[int]:
    """A job may leave a machine that has more jobs than its quota."""
    free = _balanced(instance, j, instance.m)
    return [max(free, _longest(instance, earlier, least - 1)) for least in instance.data["least"]]


def _rent(instance: Instance, j: int, _: list[int]) -> list[int]:
    """A job may move to any machine in use."""
    return [_balanced(instance, j, _fewest_rented(instance))] * instance.m


def _fewest_rented(instance: Instance) -> int:
    """On fewer machines, even the bound of Eastman, Even and Isaacs exceeds a list schedule."""
    p, w, order = instance.p, instance.w, instance.smith_order()
    counts = range(1, instance.m + 1)
    rent = {count: sum(sorted(instance.data["rent"])[:count]) for count in counts}
    best = math.inf
    for count in counts:
        loads, cost = [0] * count, 0
        for j in order:
            k = loads.index(min(loads))
            loads[k] += p[j]
            cost += w[j] * loads[k]
        best = min(best, cost + rent[count])
    return next(count for count in counts if instance.eastman_bound(count) + rent[count] <= best)


def _replan(instance: Instance, j: int, earlier: list[int]) -> list[int]:
    """A machine has its old jobs, and at most `moves` new ones."""
    p, before, moves = instance.p, instance.data["before"], instance.data["moves"]
    return [
        sum(p[i] for i in earlier if before[i] == k)
        + _longest(instance, [i for i in earlier if before[i] != k], moves - (before[j] != k))
        for k in range(1, instance.m + 1)
    ]


def _replicas(instance: Instance, j: int, earlier: list[int]) -> list[int]:
    """At most one job of each other group runs before it."""
    p, group = instance.p, instance.data["group"]
    longest = {group[i]: p[i] for i in sorted(earlier, key=p.__getitem__) if group[i] != group[j]}
    return [sum(longest.values())] * instance.m


def _together(instance: Instance, j: int, earlier: list[int]) -> list[int]:
    """The first of some tied jobs may move with all the others; only those others start later."""
    p = instance.p
    tied = {i: {i} for i in range(instance.n)}
    for a, b in instance.data["pair"]:
        joined = tied[a - 1] | tied[b - 1]
        tied |= dict.fromkeys(joined, joined)
    seen: set[int] = set()
    last_first_end = following = 0
    for i in earlier:
        if tied[i] & seen:
            following += p[i]
        else:
            last_first_end = max(last_first_end, _balanced(instance, i, instance.m) + p[i])
        seen.add(i)
    latest = last_first_end + following if tied[j] & seen else _balanced(instance, j, instance.m)
    return [latest] * instance.m


def _tools(instance: Instance, j: int, earlier: list[int]) -> list[int]:
    """The jobs before it need its own tool, or one in the other slots."""
    p, tool = instance.p, instance.data["tool"]
    work: Counter[int] = Counter()
    for i in earlier:
        work[tool[i]] += p[i]
    own = work.pop(tool[j], 0)
    others = sum(load for _, load in work.most_common(instance.data["slots"] - 1))
    return [own + others] * instance.m


_WINDOWS: dict[str, Window] = {
    "apart": _apart,
    "fees": _fees,
    "floor": _floor,
    "makespan_rate": _makespan_rate,
    "memory": _memory,
    "quota": _quota,
    "rent": _rent,
    "replan": _replan,
    "replicas": _replicas,
    "together": _together,
    "tools": _tools,
}
