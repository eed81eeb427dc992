"""The CP-SAT model of a shop: an optional interval for each job and pool.

A pool is one cumulative, so its machines add no symmetry. A stage with several pools has a
redundant cumulative over all its jobs, which gives CP-SAT's completion-time cuts.
"""

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr

from bench.peers.shop.description import Job, Place, Plan, Shop
from bench.peers.shop.windows import latest_starts

Cost = LinearExpr | int


class ShopIntervals:
    """With a plan `first`, every variable has a hint. A job that is turned down starts at 0."""

    def __init__(self, shop: Shop, first: Plan | None) -> None:
        self.shop = shop
        self.model = CpModel()
        self._hinted = first is not None
        self.on: list[dict[int, IntVar]] = []
        self.start: list[IntVar] = []
        self.end: list[IntVar] = []
        self.runs: list[IntervalVar] = []
        pooled = shop.pooled(first or [None] * len(shop.jobs))
        jobs = zip(shop.jobs, latest_starts(shop, first), pooled, strict=True)
        self.model.minimize(sum(self._add_job(*own) for own in jobs))
        self._add_machines()
        self._add_rules()

    def _integer(self, low: int, high: int, first: int) -> IntVar:
        variable = self.model.new_int_var(low, high, "")
        if self._hinted:
            self.model.add_hint(variable, int(first))
        return variable

    def _add_job(self, job: Job, latest: dict[int, int], first: Place | None) -> Cost:
        """Returns the job's cost."""
        model = self.model
        pool, begin = first or (-1, 0)
        on = {k: self._integer(0, 1, k == pool) for k in latest}
        start = self._integer(job.release, max(job.release, *latest.values()), begin)
        for k, chosen in on.items():
            model.add(start <= latest[k]).only_enforce_if(chosen)
        # Only a job with a penalty can be absent.
        absent = self._integer(0, job.penalty is not None, first is None)
        model.add_exactly_one([*on.values(), absent])
        model.add(start == 0).only_enforce_if(absent)
        lengths = [job.durations[k] for k in on]
        taken = job.durations.get(pool, 0)
        shortest = min(lengths) if job.penalty is None else 0
        length = self._integer(shortest, max(lengths), taken)
        model.add(length == LinearExpr.weighted_sum(list(on.values()), lengths))
        last = max(0, *(t + job.durations[k] for k, t in latest.items()))
        end = self._integer(job.release + shortest, last, begin + taken)
        self.runs.append(model.new_interval_var(start, length, end, ""))
        self.on.append(on)
        self.start.append(start)
        self.end.append(end)
        cost = job.weight * end + (job.penalty or 0) * absent
        cost += sum(job.fees[k] * chosen for k, chosen in on.items() if job.fees)
        return cost + self._lateness(job, end, last, begin + taken) + self._bill(job, start, begin)

    def _lateness(self, job: Job, end: IntVar, last: int, first: int) -> Cost:
        """The price of missing the due date. The job ends by `last`, and in the hint at `first`."""
        cost: Cost = 0
        if job.tardiness or job.earliness:
            late_by = self._integer(0, max(0, last - job.due), max(0, first - job.due))
            self.model.add_max_equality(late_by, [0, end - job.due])
            cost += job.tardiness * late_by
            if job.earliness:
                early_by = self._integer(0, job.due, max(0, job.due - first))
                self.model.add(end + early_by - late_by == job.due)
                cost += job.earliness * early_by
        if job.late_fee:
            late = self._integer(0, 1, first > job.due)
            self.model.add(end <= job.due).only_enforce_if(~late)
            self.model.add(end > job.due).only_enforce_if(late)
            cost += job.late_fee * late
        return cost

    def _bill(self, job: Job, start: IntVar, first: int) -> Cost:
        if not job.bill:
            return 0
        bill = self._integer(min(job.bill), max(job.bill), job.bill[first])
        self.model.add_element(start, job.bill, bill)
        return bill

    def _add_machines(self) -> None:
        shop, model = self.shop, self.model
        for k, machines in shop.pools.items():
            busy = [
                model.new_optional_fixed_size_interval_var(
                    self.start[j], shop.jobs[j].durations[k], self.on[j][k], ""
                )
                for j in shop.users(k)
            ]
            self._limit(busy, len(machines))
        for index, stage in enumerate(shop.stages):
            if sum(k in stage for k in shop.pools) > 1:
                own = [run for j, run in enumerate(self.runs) if shop.stage(j) == index]
                self._limit(own, len(stage))

    def _add_rules(self) -> None:
        shop, model = self.shop, self.model
        for jobs, k, most in shop.limits():
            model.add(sum(self.on[j][k] for j in jobs) <= most)
        for a, b in shop.precedences:
            model.add(self.end[a] <= self.start[b])
        for held, capacity in shop.resources:
            pairs = zip(self.start, held, strict=True)
            uses = [model.new_fixed_size_interval_var(s, time, "") for s, time in pairs if time]
            self._limit(uses, capacity)

    def _limit(self, intervals: list[IntervalVar], capacity: int) -> None:
        if capacity == 1:
            self.model.add_no_overlap(intervals)
        else:
            self.model.add_cumulative(intervals, [1] * len(intervals), capacity)

    @property
    def decisions(self) -> list[IntVar]:
        """The variables whose values `plan` takes."""
        return [
            v for start, on in zip(self.start, self.on, strict=True) for v in (start, *on.values())
        ]

    def plan(self, values: list[int]) -> Plan:
        remaining = iter(values)
        pooled: Plan = []
        for on in self.on:
            start = next(remaining)
            chosen = [k for k in on if next(remaining)]
            pooled.append(Place(chosen[0], start) if chosen else None)
        return self.shop.spread(pooled)
