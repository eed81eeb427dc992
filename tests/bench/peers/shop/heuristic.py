"""A starting plan for the peers, by a local search of fixed effort."""

import math
from collections import Counter
from collections.abc import Callable
from itertools import product
from random import Random

from bench.peers.shop.description import Place, Plan, Shop

# Both searches end within a few seconds.
MOST_PLACEMENTS = 200_000
MOST_PASSES = 8
FARTHEST_MOVE = 8


def starting_plan(shop: Shop) -> Plan | None:
    """None if the search finds no plan that keeps the rules."""
    return _assign(shop) if shop.sequenced else _search_lists(shop)


def _assign(shop: Shop) -> Plan:
    """Each job in turn moves to where it adds the least cost, until none moves."""
    members: dict[int, set[int]] = {k: set() for k in shop.stages[0]}
    home: dict[int, int | None] = {}
    order = sorted(range(len(shop.jobs)), key=_inefficiency(shop))
    for _ in range(MOST_PASSES):
        before = dict(home)
        for j in order:
            for own in members.values():
                own.discard(j)
            job = shop.jobs[j]
            added, k = min((_added_cost(shop, j, k, members[k]), k) for k in job.durations)
            home[j] = k if job.penalty is None or added <= job.penalty else None
            if home[j] is not None:
                members[k].add(j)
        if home == before:
            break
    plan: Plan = [None] * len(shop.jobs)
    for k, own in members.items():
        load = 0
        for j in filter(own.__contains__, shop.smith_order(k)):
            plan[j] = Place(k, load)
            load += shop.jobs[j].durations[k]
    return plan


def _added_cost(shop: Shop, j: int, k: int, others: set[int]) -> int:
    """Two jobs that share a machine pay for the cheaper of their orders."""
    jobs = shop.jobs
    p, w = jobs[j].durations[k], jobs[j].weight
    return p * w + sum(min(p * jobs[i].weight, jobs[i].durations[k] * w) for i in others)


def _inefficiency(shop: Shop) -> Callable[[int], float]:
    jobs = shop.jobs
    return lambda j: -(jobs[j].weight + jobs[j].tardiness) / min(jobs[j].durations.values())


def _search_lists(shop: Shop) -> Plan | None:
    """Moves and swaps jobs in the best of a few lists, and keeps each change that does no harm."""
    priorities: list[Callable[[int], float]] = [_inefficiency(shop), lambda j: shop.jobs[j].due]
    lists = [_dispatch_order(shop, priority) for priority in priorities]
    order, waits = min(product(lists, (False, True)), key=lambda pair: _Listed(shop, *pair).cost)
    best, random, n = _Listed(shop, order, waits), Random(0), len(order)
    for _ in range(min(2 * n * n, MOST_PLACEMENTS // len(shop.jobs))):
        changed, a = list(order), random.randrange(n)
        b = random.randint(max(0, a - FARTHEST_MOVE), min(n - 1, a + FARTHEST_MOVE))
        if random.random() < 0.5:
            changed.insert(b, changed.pop(a))
        else:
            changed[a], changed[b] = changed[b], changed[a]
        listed = _Listed(shop, changed, waits)
        if listed.cost <= best.cost:
            order, best = changed, listed
    return best.plan if math.isfinite(best.cost) else None


def _dispatch_order(shop: Shop, priority: Callable[[int], float]) -> list[int]:
    """The last stage's jobs, as one machine that is as fast as the whole stage would take them."""
    jobs, last = shop.jobs, len(shop.stages) - 1
    waiting = sorted((j for j in range(len(jobs)) if shop.stage(j) == last), key=priority)
    order, now = [], 0.0
    while waiting:
        now = max(now, min(jobs[j].release for j in waiting))
        order.append(next(j for j in waiting if jobs[j].release <= now))
        waiting.remove(order[-1])
        now += min(jobs[order[-1]].durations.values()) / len(shop.stages[last])
    return order


class _Listed:
    """Each job of a list, after its predecessors, goes last on the machine where it costs least.

    With `waits`, a job that pays for earliness does not end early. A dead end has an infinite cost.
    """

    def __init__(self, shop: Shop, order: list[int], waits: bool) -> None:
        self.shop, self.waits = shop, waits
        self.plan: Plan = [None] * len(shop.jobs)
        self.cost = 0.0
        self._end = [0] * len(shop.jobs)
        self._free = {k: 0 for stage in shop.stages for k in stage}
        self._room = dict.fromkeys(self._free, len(shop.jobs)) | shop.capacity
        self._closed: set[tuple[int, int]] = set()
        self._in_use: list[Counter[int]] = [Counter() for _ in shop.resources]
        if not all(map(self._place, order)):
            self.cost = math.inf

    def _place(self, j: int) -> bool:
        if self.plan[j]:
            return True
        job, before = self.shop.jobs[j], self.shop.predecessors[j]
        if not all(map(self._place, before)):
            return False
        ready = max([job.release, *(self._end[i] for i in before)])
        options = []
        for k, p in job.durations.items():
            punctual = job.due - p if self.waits and job.earliness else 0
            start = self._with_units(j, max(ready, self._free[k], punctual))
            allowed = self._room[k] and (j, k) not in self._closed
            if allowed and (not job.bill or start < len(job.bill)):
                options.append((job.cost(k, start), start + p, -self._free[k], k, start))
        if options:
            cost, end, _, k, start = min(options)
            self.cost += cost
            self._book(j, Place(k, start), end)
        return bool(options)

    def _with_units(self, j: int, start: int) -> int:
        """The first time from `start` at which the resources have room for the job."""
        while self._in_use and any(
            in_use[t] >= capacity
            for (held, capacity), in_use in zip(self.shop.resources, self._in_use, strict=True)
            for t in range(start, start + held[j])
        ):
            start += 1
        return start

    def _book(self, j: int, place: Place, end: int) -> None:
        k, start = self.plan[j] = place
        self._end[j] = self._free[k] = end
        self._room[k] -= 1
        self._closed.update((i, k) for i in self.shop.rivals[j])
        for (held, _), in_use in zip(self.shop.resources, self._in_use, strict=True):
            in_use.update(range(start, start + held[j]))
