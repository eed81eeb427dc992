"""Seeded instances of the shops. Each one has a solution by construction."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product
from random import Random

from bench.generate import SIDE_DATA, SMALL, Values, draw_jobs
from bench.instance import Data, Instance

# Each rule of mixed_rules, with the keys that are empty when it is off.
MIXED_RULES = {
    "apart": ("conflict",),
    "precedence": ("precedence",),
    "fee": ("fee",),
    "late": ("due", "late_fee"),
    "eligible": ("eligible",),
    "limit": ("capacity",),
}


@dataclass(frozen=True)
class Recipe:
    """`complete` turns m, p and w, as drawn from `values`, into all the data of `family`."""

    name: str
    family: str
    values: Values
    complete: Callable[[Instance, Random], Data]

    def draw(self, n: int, m: int, seed: int) -> Instance:
        """The same arguments always give the same instance."""
        random = Random(f"{self.name} {n} {m} {seed}")
        jobs = draw_jobs(self.family, n, m, self.values, random)
        return Instance(self.family, self.complete(jobs, random))


def _numbers(count: int, low: int, high: int, random: Random) -> list[int]:
    return [random.randint(low, high) for _ in range(count)]


def _mean_load(jobs: Instance) -> int:
    return sum(jobs.p) // jobs.m


def _unrelated(longest: int, jobs: Instance, random: Random) -> Data:
    """Each job and machine have a time of their own."""
    return jobs.data | {"p": [_numbers(jobs.m, 1, longest, random) for _ in range(jobs.n)]}


def _speeds(jobs: Instance, random: Random) -> Data:
    return {"m": jobs.m, "size": jobs.p, "w": jobs.w, "speed": _numbers(jobs.m, 1, 3, random)}


def _nearly_equal(jobs: Instance, random: Random) -> Data:
    """A machine adds up to two time units to a job."""
    return jobs.data | {"p": [_numbers(jobs.m, p, p + 2, random) for p in jobs.p]}


def _optional(jobs: Instance, random: Random) -> Data:
    """Penalties up to the mean weight times the mean load turn down about a third."""
    highest = sum(jobs.w) * _mean_load(jobs) // jobs.n
    return jobs.data | {"penalty": _numbers(jobs.n, 1, highest, random)}


def _release(jobs: Instance, random: Random) -> list[int]:
    """Up to half the mean load."""
    return _numbers(jobs.n, 0, _mean_load(jobs) // 2, random)


def _eligible(jobs: Instance, random: Random) -> Data:
    """Two or three machines a job."""
    machines = range(1, jobs.m + 1)
    counts = [min(count, jobs.m) for count in _numbers(jobs.n, 2, 3, random)]
    eligible = [{"set": sorted(random.sample(machines, count))} for count in counts]
    return jobs.data | {"release": _release(jobs, random), "eligible": eligible}


def _eligible_unrelated(jobs: Instance, random: Random) -> Data:
    return _eligible(jobs, random) | _unrelated(SMALL.p[1], jobs, random)


def _tardiness(factor: int, spread: int, jobs: Instance, random: Random) -> Data:
    """Due dates by the tardiness factor and their range, in percent, as for one machine over m."""
    total = sum(jobs.p)
    low, high = (total * (200 - 2 * factor + side) // 200 for side in (-spread, spread))
    due = [max(0, date) // jobs.m for date in _numbers(jobs.n, low, high, random)]
    return jobs.data | {"due": due}


def _just_in_time(jobs: Instance, random: Random) -> Data:
    """Due dates from 40% to 120% of the mean load. Storage costs up to half the largest weight."""
    storage = _numbers(jobs.n, 1, (max(jobs.w) + 1) // 2, random)
    return _tardiness(20, 80, jobs, random) | {"storage": storage}


def _tariff(jobs: Instance, random: Random) -> Data:
    """The horizon leaves half the mean load spare, and has eight periods at three price levels."""
    horizon = 3 * _mean_load(jobs) // 2 + max(jobs.p)
    levels = [random.choice((2, 5, 9)) for _ in range(8)]
    price = [levels[len(levels) * t // horizon] for t in range(horizon)]
    return jobs.data | {"power": _numbers(jobs.n, 1, 10, random), "price": price}


def _mix(rules: tuple[str, ...], jobs: Instance, random: Random) -> Data:
    """Draws all six rules around a hidden assignment that keeps them, and switches some off."""
    n, m = jobs.n, jobs.m
    first = 3 * n // (4 * m)
    capacity = [first] + [-((first - n) // (m - 1)) + 1] * (m - 1)
    hidden = random.sample([k for k, most in enumerate(capacity, 1) for _ in range(most)], n)
    pairs = [(a + 1, b + 1) for a, b in combinations(range(n), 2) if hidden[a] != hidden[b]]
    release = _release(jobs, random)
    slack = _numbers(n, 0, _mean_load(jobs) // 3, random)
    data = {
        "conflict": sorted(random.sample(pairs, min(n // 2, len(pairs)))),
        **SIDE_DATA["precedences"](jobs, random),
        **SIDE_DATA["fees"](jobs, random),
        "due": [sum(parts) for parts in zip(release, jobs.p, slack, strict=True)],
        "late_fee": _numbers(n, 1, 200, random),
        "eligible": [
            {"set": [k for k in range(1, m + 1) if k == own or random.random() < 0.5]}
            for own in hidden
        ],
        "capacity": capacity,
    }
    off: Data = {key: [] for rule, keys in MIXED_RULES.items() if rule not in rules for key in keys}
    return jobs.data | {"release": release} | data | off


# The tardiness factor and the range of due dates, as in the OR-Library's files.
TARDINESS = [
    Recipe(
        f"tardiness-tf{factor}-rdd{spread}",
        "due_dates",
        Values((1, 100), (1, 10)),
        partial(_tardiness, factor, spread),
    )
    for factor, spread in product((20, 60, 100), repeat=2)
]
MIXES = [
    Recipe("+".join(rules), "mixed_rules", SMALL, partial(_mix, rules))
    for rules in combinations(MIXED_RULES, 3)
]
RECIPES = {
    recipe.name: recipe
    for recipe in (
        # The ranges of Yu, Li, Baldacci, Sun, Tang, Wu and Zhu.
        Recipe("unrelated", "mixed_machines", Values((1, 30), (1, 100)), partial(_unrelated, 30)),
        Recipe("speeds", "speeds", Values((1, 60), (1, 20)), _speeds),
        Recipe("nearly_equal", "mixed_machines", Values((1, 30), (1, 20)), _nearly_equal),
        Recipe("optional", "order_acceptance", SMALL, _optional),
        Recipe("eligible", "eligible_release", SMALL, _eligible),
        Recipe("eligible_unrelated", "mixed_release", SMALL, _eligible_unrelated),
        Recipe("just_in_time", "just_in_time", SMALL, _just_in_time),
        Recipe("tariff", "tariff", SMALL, _tariff),
        *TARDINESS,
        *MIXES,
    )
}
