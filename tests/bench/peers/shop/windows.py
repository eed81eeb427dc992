"""The latest start of each job in each pool, such that some optimal plan keeps all of them.

That plan is an optimum with the least sum of ends. Each bound says that a later job could move to
an earlier end at no higher cost. In a sequenced shop the move lowers the cost, so the bounds hold
in every optimum, whichever way ties in Smith's order go.
"""

import math
from fractions import Fraction
from itertools import accumulate

from bench.peers.shop.description import Job, Plan, Resource, Shop, placed

# A machine's pace is this number over the time that it would need for all its jobs.
PACE_SCALE = 10**9


def latest_starts(shop: Shop, first: Plan | None) -> list[dict[int, int]]:
    """By job and pool. The windows also hold the plan `first`."""
    ends = _Ends(shop)
    latest = [
        {k: end - job.durations[k] for k, end in ends.latest(j).items()}
        for j, job in enumerate(shop.jobs)
    ]
    for j, (k, start) in placed(shop.pooled(first or [])):
        latest[j][k] = max(latest[j][k], start)
    return latest


def _settled(job: Job) -> int:
    """From this time on the job is released, and waiting gains it nothing."""
    return max(job.release, job.due - min(job.durations.values()) if job.earliness else 0)


class _Ends:
    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.settled = max(map(_settled, shop.jobs))
        # Past `settled`, some job runs at every moment until the last one ends.
        self.horizon = self.settled + sum(max(job.durations.values()) for job in shop.jobs)
        self.stage = [shop.stage(j) for j in range(len(shop.jobs))]
        machines = [k for stage in shop.stages for k in stage]
        self.needs = {k: sum(job.durations.get(k, 0) for job in shop.jobs) for k in machines}
        self.paces = [
            dict.fromkeys(machines, 1),
            {k: PACE_SCALE // (need + 1) + 1 for k, need in self.needs.items()},
        ]
        self._known: dict[int, dict[int, int]] = {}
        self._work: dict[tuple[int, frozenset[int]], list[int]] = {}

    def latest(self, j: int) -> dict[int, int]:
        """The job's latest end in each of its pools."""
        if j not in self._known:
            self._known[j] = self._derive(j)
        return self._known[j]

    def _derive(self, j: int) -> dict[int, int]:
        shop, job = self.shop, self.shop.jobs[j]
        pools = shop.choices(j)
        if job.bill:
            return {k: len(job.bill) - 1 + job.durations[k] for k in pools}
        if any(other.bill for other in shop.jobs):
            raise ValueError("either every job has a bill, or none")
        if shop.sequenced and job.weight == 0:
            return dict.fromkeys(pools, self.horizon)
        if shop.resources:
            return dict.fromkeys(pools, self._with_resources(j))
        common = min(self.horizon, self._by_weight(j)) if shop.sequenced else self.horizon
        ready = self._ready(j)
        shared = ready + self._among_machines(j)
        return {
            k: min(common, ready + self._on_own_machine(j, k), shared + self._worth_of_fee(job, k))
            for k in pools
        }

    def _ready(self, j: int) -> int:
        """By then the job is free to start, and so is any that waits for an earlier stage only."""
        earlier = (i for i, stage in enumerate(self.stage) if stage < self.stage[j])
        before = (*earlier, *self.shop.predecessors[j])
        return max([self.settled, *(max(self.latest(i).values()) for i in before)])

    def _gaps(self, j: int) -> int:
        """The idle time in gaps too short for the job. Each one ends where a successor starts."""
        stage = self.stage
        held = {b for a, b in self.shop.precedences if stage[a] == stage[b] == stage[j]}
        return len(held - {j}) * (max(self.shop.jobs[j].durations.values()) - 1)

    def _on_own_machine(self, j: int, k: int) -> int:
        """The time from `_ready` to the job's end, if every job that fits goes before it."""
        jobs = self.shop.jobs
        if k not in self.shop.capacity:
            return self.needs[k] + self._gaps(j)
        others = sorted((jobs[i].durations[k] for i in self.shop.users(k) if i != j), reverse=True)
        room = max(0, self.shop.capacity[k] - 1)
        return sum(others[:room]) + self._gaps(j) + jobs[j].durations[k]

    def _among_machines(self, j: int) -> int:
        """Like `_on_own_machine`, as the job starts while all the machines open to it are busy.

        Their loads are averaged with weights, once equal and once by their pace.
        """
        job, count = self.shop.jobs[j], self._open_machines(j)
        waits = []
        for index, pace in enumerate(self.paces):
            work = self._weighted_work(index, frozenset(job.durations))
            own = sorted(pace[k] for k in job.durations)
            waits.append((sum(work) - work[j] + self._gaps(j) * own[-1]) // sum(own[:count]))
        return min(waits) + max(job.durations.values())

    def _weighted_work(self, index: int, machines: frozenset[int]) -> list[int]:
        """The most that each job adds to the weighted loads of the machines."""
        if (index, machines) not in self._work:
            pace = self.paces[index]
            self._work[index, machines] = [
                max(pace[k] * job.durations.get(k, 0) for k in machines) for job in self.shop.jobs
            ]
        return self._work[index, machines]

    def _open_machines(self, j: int) -> int:
        """The job's own machine is open to it. A pair closes one, and so does a full machine."""
        shop, machines = self.shop, self.shop.jobs[j].durations
        rooms = sorted(most for k, most in shop.capacity.items() if k in machines)
        full = sum(taken < len(shop.jobs) for taken in accumulate(rooms))
        return max(1, len(machines) - full - len(shop.rivals[j]))

    def _worth_of_fee(self, job: Job, k: int) -> int:
        """The wait that the job accepts to stay away from a dearer machine."""
        saving = max(job.fees.values()) - job.fees[k] if job.fees else 0
        if saving == 0:
            return 0
        return -(-saving // job.weight) if job.weight else self.horizon

    def _by_weight(self, j: int) -> int:
        """The job costs no more than its penalty, or than going first on any machine k.

        That costs p[k] times its own weight and the weight on k, and all k hold all weights.
        """
        job = self.shop.jobs[j]
        weights = sum(other.weight for other in self.shop.jobs)
        weights += (len(job.durations) - 1) * job.weight
        cost = math.floor(weights / sum(Fraction(1, p) for p in job.durations.values()))
        return (cost if job.penalty is None else min(cost, job.penalty)) // job.weight

    def _with_resources(self, j: int) -> int:
        """In one pool, the next job could start whenever a machine and units are free."""
        shop = self.shop
        if len(shop.pools) > 1 or shop.precedences:
            return self.horizon
        machines = Resource([job.durations[0] for job in shop.jobs], len(shop.pools[0]))
        waits = ((sum(held) - held[j]) // units for held, units in (machines, *shop.resources))
        return min(self.horizon, self.settled + sum(waits) + machines.held[j])
