"""Starting solutions for the peers, for the plain problem and for release dates."""

from random import Random

import numpy as np
from numpy.typing import NDArray

from bench.instance import Instance

Integers = NDArray[np.int64]


def starting_schedule(instance: Instance) -> tuple[list[int], list[int]]:
    """A good schedule: each job's machine, counted from 0, and its start."""
    machine, start = _dispatch(instance)
    if instance.family == "plain":
        machine = _iterated_local_search(instance, machine)
        start = instance.smith_starts(machine)
    return machine, start


def _dispatch(instance: Instance) -> tuple[list[int], list[int]]:
    """The first free machine takes the most efficient job that is released."""
    p, release = instance.p, instance.release
    waiting = instance.smith_order()
    free = [0] * instance.m
    machine, start = [0] * instance.n, [0] * instance.n
    while waiting:
        k = free.index(min(free))
        now = max(free[k], min(release[j] for j in waiting))
        job = next(j for j in waiting if release[j] <= now)
        waiting.remove(job)
        machine[job], start[job], free[k] = k, now, now + p[job]
    return machine, start


def _iterated_local_search(instance: Instance, first: list[int]) -> list[int]:
    """Descends by moves and swaps, from small random changes to the best assignment."""
    n, m = instance.n, instance.m
    product = np.outer(instance.p, instance.w)
    delay = np.minimum(product, product.T)
    np.fill_diagonal(delay, 0)
    random = Random(0)
    best = np.array(first)
    least = _descend(delay, best, m)
    for _ in range(min(500, 5_000_000 // n**2)):
        machine = best.copy()
        for _ in range(3):
            machine[random.randrange(n)] = random.randrange(m)
        cost = _descend(delay, machine, m)
        if cost <= least:
            best, least = machine, cost
    return [int(k) for k in best]


def _descend(delay: Integers, machine: Integers, m: int) -> int:
    """Improves `machine` in place; two jobs that share a machine cost their `delay`."""
    jobs = np.arange(len(machine))
    shared = delay @ np.eye(m, dtype=np.int64)[machine]
    while True:
        move = shared - shared[jobs, machine][:, None]
        job, target = np.unravel_index(move.argmin(), move.shape)
        changes = [(job, target)]
        if move[job, target] >= 0:
            swap = move[:, machine] + move[:, machine].T - 2 * delay
            swap[machine[:, None] == machine] = 0
            a, b = np.unravel_index(swap.argmin(), swap.shape)
            if swap[a, b] >= 0:
                return int(shared[jobs, machine].sum())
            changes = [(a, machine[b]), (b, machine[a])]
        for job, target in changes:
            shared[:, machine[job]] -= delay[job]
            shared[:, target] += delay[job]
            machine[job] = target
