"""Seeded instances of every family. Each one has a solution by construction."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from bench.generate_rules import RULE_DATA
from bench.instance import Data, Instance


@dataclass(frozen=True)
class Values:
    """The ranges of p and w. With `w_follows_p`, w is p plus a number from its range."""

    p: tuple[int, int]
    w: tuple[int, int]
    w_follows_p: bool = False

    @staticmethod
    def up_to(largest: int) -> "Values":
        return Values((1, largest), (1, largest))


SMALL = Values.up_to(20)
# The six classes of Kowalczyk and Leus, and the two of Bülbül and Şen.
CLASSES = {
    "kl-c1": Values((1, 10), (10, 100)),
    "kl-c2": Values((1, 100), (1, 100)),
    "kl-c3": Values((10, 20), (10, 20)),
    "kl-c4": Values((90, 100), (90, 100)),
    "kl-c5": Values((90, 100), (-5, 5), w_follows_p=True),
    "kl-c6": Values((10, 100), (-5, 5), w_follows_p=True),
    "bs-p20": Values((1, 20), (1, 20)),
    "bs-p100": Values((1, 100), (1, 20)),
}


def generate(family: str, n: int, m: int, values: Values, seed: int) -> Instance:
    """The same arguments always give the same instance."""
    random = Random(f"{family} {n} {m} {values.p} {values.w} {seed}")
    jobs = draw_jobs(family, n, m, values, random)
    return Instance(family, jobs.data | SIDE_DATA[family](jobs, random))


def draw_jobs(family: str, n: int, m: int, values: Values, random: Random) -> Instance:
    """Only m, p and w."""
    p = [random.randint(*values.p) for _ in range(n)]
    w = [random.randint(*values.w) + (length if values.w_follows_p else 0) for length in p]
    return Instance(family, {"m": m, "p": p, "w": w})


def _eligibility(jobs: Instance, random: Random) -> Data:
    """Each job may use each machine with chance 0.6, and at least one."""
    machines = range(1, jobs.m + 1)
    drawn = [[k for k in machines if random.random() < 0.6] for _ in range(jobs.n)]
    return {"eligible": [{"set": own or [random.choice(machines)]} for own in drawn]}


def _conflicts(jobs: Instance, random: Random) -> Data:
    """n/2 distinct pairs, drawn again until a greedy colouring separates them."""
    while True:
        pairs = _pairs(jobs.n, jobs.n // 2, random)
        colour: dict[int, int] = {}
        for j in range(1, jobs.n + 1):
            taken = {colour[a] for a, b in pairs if b == j}
            colour[j] = min(set(range(len(taken) + 1)) - taken)
        if max(colour.values()) < jobs.m:
            return {"conflict": pairs}


def _pairs(n: int, count: int, random: Random) -> list[tuple[int, int]]:
    pairs: set[tuple[int, int]] = set()
    while len(pairs) < count:
        a, b = sorted(random.sample(range(1, n + 1), 2))
        pairs.add((a, b))
    return sorted(pairs)


def _capacity(jobs: Instance, _: Random) -> Data:
    """The first machine takes at most n/m - 2 jobs, the others n/m + 2."""
    share = -(-jobs.n // jobs.m)
    return {"capacity": [max(share - 2, 0)] + [share + 2] * (jobs.m - 1)}


def _pinned(jobs: Instance, random: Random) -> Data:
    """A fifth of the jobs are pinned to a random machine."""
    chosen = set(random.sample(range(jobs.n), jobs.n // 5))
    return {"pinned": [random.randint(1, jobs.m) if j in chosen else 0 for j in range(jobs.n)]}


def _makespan(jobs: Instance, _: Random) -> Data:
    """The cap is the makespan of the longest-job-first schedule, so nearly the least possible."""
    p = jobs.p
    return {"cap": max(_list_ends(jobs, sorted(range(jobs.n), key=lambda j: -p[j]), [0] * jobs.n))}


def _list_ends(jobs: Instance, order: list[int], release: list[int]) -> list[int]:
    p = jobs.p
    free = [0] * jobs.m
    end = [0] * jobs.n
    for j in order:
        k = free.index(min(free))
        end[j] = free[k] = max(free[k], release[j]) + p[j]
    return end


def _release(jobs: Instance, random: Random) -> Data:
    """Release dates spread over 20%, 60% or 100% of the mean load."""
    latest = sum(jobs.p) * random.choice((20, 60, 100)) // (100 * jobs.m)
    return {"release": [random.randint(0, latest) for _ in range(jobs.n)]}


def _deadlines(jobs: Instance, random: Random) -> Data:
    """Each deadline is up to half the mean load after the job's end in first-come order."""
    release = _release(jobs, random)["release"]
    ends = _list_ends(jobs, sorted(range(jobs.n), key=lambda j: release[j]), release)
    slack = sum(jobs.p) // (2 * jobs.m)
    return {"release": release, "deadline": [end + random.randint(0, slack) for end in ends]}


def _precedences(jobs: Instance, random: Random) -> Data:
    """n/4 pairs, each from a lower to a higher index."""
    return {"precedence": _pairs(jobs.n, jobs.n // 4, random)}


def _operator(jobs: Instance, random: Random) -> Data:
    """One operator attends the first one to three time units of each job."""
    return {"setup": [min(p, random.randint(1, 3)) for p in jobs.p], "operators": 1}


def _maintenance(jobs: Instance, random: Random) -> Data:
    """Each machine is down once before the mean load, for up to the longest job's length."""
    return {
        "down_machine": list(range(1, jobs.m + 1)),
        "down_start": [random.randint(0, sum(jobs.p) // jobs.m) for _ in range(jobs.m)],
        "down_length": [random.randint(1, max(jobs.p)) for _ in range(jobs.m)],
    }


def _two_stage(jobs: Instance, random: Random) -> Data:
    """One machine prepares every job, a little faster than the second stage takes them."""
    longest = max(1, max(jobs.p) // (jobs.m + 1))
    return {"prep": [random.randint(1, longest) for _ in range(jobs.n)], "prep_machines": 1}


SIDE_DATA: dict[str, Callable[[Instance, Random], Data]] = {
    "plain": lambda _jobs, _random: {},
    "eligibility": _eligibility,
    "conflicts": _conflicts,
    "capacity": _capacity,
    "pinned": _pinned,
    "makespan": _makespan,
    "release": _release,
    "deadlines": _deadlines,
    "precedences": _precedences,
    "operator": _operator,
    "maintenance": _maintenance,
    "two_stage": _two_stage,
    **RULE_DATA,
}
