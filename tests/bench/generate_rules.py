"""The data of the rule families. Each rule binds, and leaves a schedule when m > 1."""

from collections.abc import Callable
from itertools import combinations
from random import Random

from bench.instance import Data, Instance


def _apart(jobs: Instance, random: Random) -> Data:
    """n distinct pairs, which a hidden assignment separates."""
    hidden = random.sample(range(1, jobs.n + 1), jobs.n)
    pairs = [(a, b) for (i, a), (j, b) in combinations(enumerate(hidden), 2) if (i - j) % jobs.m]
    return {"pair": sorted(random.sample(pairs, min(jobs.n, len(pairs))))}


def _fees(jobs: Instance, random: Random) -> Data:
    """A fee below 100 for each job and machine."""
    return {"fee": [[random.randrange(100) for _ in range(jobs.m)] for _ in range(jobs.n)]}


def _floor(jobs: Instance, _: Random) -> Data:
    """The first machine carries one and a half times the mean load."""
    return {"least": 3 * sum(jobs.p) // (2 * jobs.m)}


def _makespan_rate(jobs: Instance, _: Random) -> Data:
    """A unit of makespan costs 2n."""
    return {"rate": 2 * jobs.n}


def _memory(jobs: Instance, random: Random) -> Data:
    """The first machine has half of the mean need, and the others 1.2 times the mean.

    The last one grows until 5% of the room is spare, and the jobs fit greedily.
    """
    size = [random.randint(1, 32) for _ in range(jobs.n)]
    room = [sum(size) // (2 * jobs.m)] + [6 * sum(size) // (5 * jobs.m)] * (jobs.m - 1)
    while 100 * sum(room) < 105 * sum(size) or not _fits_greedily(size, room):
        room[-1] += 1
    return {"size": size, "room": room}


def _fits_greedily(size: list[int], room: list[int]) -> bool:
    free = list(room)
    for need in sorted(size, reverse=True):
        free[free.index(max(free))] -= need
    return min(free) >= 0


def _quota(jobs: Instance, _: Random) -> Data:
    """The first machine takes one and a half times the mean number of jobs."""
    return {"least": [3 * jobs.n // (2 * jobs.m)] + [0] * (jobs.m - 1)}


def _rent(jobs: Instance, random: Random) -> Data:
    """A rent is 40% to 130% of what the last machine saves in the lower bound."""
    saving = jobs.eastman_bound(jobs.m - 1) - jobs.eastman_bound(jobs.m)
    return {"rent": [saving * random.randint(40, 130) // 100 for _ in range(jobs.m)]}


def _replan(jobs: Instance, random: Random) -> Data:
    """A tenth of the jobs may leave a random plan."""
    return {"before": [random.randint(1, jobs.m) for _ in range(jobs.n)], "moves": jobs.n // 10}


def _replicas(jobs: Instance, _: Random) -> Data:
    """Groups of m jobs, so that every machine takes one of each."""
    return {"group": [j // jobs.m + 1 for j in range(jobs.n)]}


def _together(jobs: Instance, random: Random) -> Data:
    """Half of the jobs form disjoint pairs."""
    chosen = random.sample(range(1, jobs.n + 1), 2 * ((jobs.n + 2) // 4))
    return {"pair": sorted(zip(chosen[::2], chosen[1::2], strict=True))}


def _tools(jobs: Instance, _: Random) -> Data:
    """The jobs need 3m tools in turn, and a machine holds four."""
    return {"tool": [j % (3 * jobs.m) + 1 for j in range(jobs.n)], "slots": 4}


RULE_DATA: dict[str, Callable[[Instance, Random], Data]] = {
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
