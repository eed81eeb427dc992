"""The linear model of a shop: each pool's machines are paths through time.

A sequenced shop gets the arc-flow model, whose arcs start only at loads that the Smith order
reaches. Any other gets the time-indexed model, with its rows for the machines written as a flow.
"""

from collections import defaultdict
from collections.abc import Iterator

from bench.peers.network import JobType, reachable_tails
from bench.peers.program import Program, times
from bench.peers.shop.description import Place, Plan, Resource, Shop
from bench.peers.shop.windows import latest_starts

# The starts that the model offers, by job and pool.
Starts = dict[tuple[int, int], list[int]]
# Pairs of a time, and a variable with its coefficient.
Events = list[tuple[int, tuple[int, int]]]


class ShopFlow:
    """`program` has the optimum of the shop. `first` has its values in a plan, or is empty."""

    def __init__(self, shop: Shop, starts: Starts, first: Plan | None) -> None:
        self.shop = shop
        self.program = Program()
        self.first: list[int] = []
        self._pooled = shop.pooled(first or [None] * len(shop.jobs))
        self.on: list[dict[int, int]] = []
        self.arcs: list[dict[Place, int]] = []
        for j in range(len(shop.jobs)):
            self._add_job(j, starts)
        for k, machines in shop.pools.items():
            self._add_pool(k, len(machines))
        for jobs, k, most in shop.limits():
            self.program.require(times(1, (self.on[j][k] for j in jobs)), "<=", most)
        for a, b in shop.precedences:
            self._add_precedence(a, b)
        for resource in shop.resources:
            self._add_resource(resource)
        if first is None:
            self.first = []

    def _variable(self, first: int, upper: int = 1, cost: int = 0, implied: bool = False) -> int:
        self.first.append(int(first))
        return self.program.variable(upper, cost, implied)

    def _add_job(self, j: int, starts: Starts) -> None:
        shop, job, first = self.shop, self.shop.jobs[j], self._pooled[j]
        on = {k: self._variable(first is not None and first.machine == k) for k in shop.choices(j)}
        arcs: dict[Place, int] = {}
        for k, chosen in on.items():
            # For one machine with given jobs, no fractional flow costs less than Smith's order.
            implied = shop.sequenced and len(shop.pools[k]) == 1
            own = {
                Place(k, t): self._variable(first == (k, t), cost=job.cost(k, t), implied=implied)
                for t in starts[j, k]
            }
            self.program.require([*times(1, own.values()), (chosen, -1)], "=", 0)
            arcs |= own
        choices = list(on.values())
        if job.penalty is not None:
            choices.append(self._variable(first is None, cost=job.penalty))
        self.program.require(times(1, choices), "=", 1)
        self.on.append(on)
        self.arcs.append(arcs)

    def _add_pool(self, pool: int, machines: int) -> None:
        """A job takes an idle machine at its start, and gives it back at its end."""
        events: Events = []
        for job, arcs in zip(self.shop.jobs, self.arcs, strict=True):
            for (k, t), arc in arcs.items():
                if k == pool:
                    events += [(t, (arc, -1)), (t + job.durations[k], (arc, 1))]
        self._add_stock(events, machines, machines)

    def _add_precedence(self, a: int, b: int) -> None:
        """At each time, no more of b has started than of a has ended."""
        durations = self.shop.jobs[a].durations
        ends = [(t + durations[k], (arc, 1)) for (k, t), arc in self.arcs[a].items()]
        self._add_stock(ends + [(t, (arc, -1)) for (_, t), arc in self.arcs[b].items()], 0, 1)

    def _add_stock(self, events: Events, initial: int, most: int) -> None:
        """The sum of `initial` and the events so far is never negative.

        A variable holds that sum at each time, which keeps the rows sparse.
        """
        changes = defaultdict(list)
        for t, term in events:
            changes[t].append(term)
        level = initial
        carried: list[tuple[int, int]] = []
        for t in sorted(changes):
            level += sum(sign * self.first[arc] for arc, sign in changes[t])
            stock = self._variable(level, most, implied=True)
            self.program.require(
                [*carried, *changes[t], (stock, -1)], "=", 0 if carried else -initial
            )
            carried = [(stock, 1)]

    def _add_resource(self, resource: Resource) -> None:
        holders = defaultdict(list)
        for held, arcs in zip(resource.held, self.arcs, strict=True):
            for (_, start), arc in arcs.items():
                for t in range(start, start + held):
                    holders[t].append(arc)
        for own in holders.values():
            self.program.require(times(1, own), "<=", resource.capacity)

    def plan(self, values: list[int]) -> Plan:
        """Where a machine's arcs may be fractional, only the assignment means anything."""
        pooled: Plan = []
        for on, arcs in zip(self.on, self.arcs, strict=True):
            start = next((t for (_, t), arc in arcs.items() if values[arc]), 0)
            pooled.append(
                next((Place(k, start) for k, chosen in on.items() if values[chosen]), None)
            )
        return self.shop.spread(pooled)


def build(shop: Shop, first: Plan | None, most_arcs: int) -> ShopFlow | None:
    """The model, with the plan `first` among its solutions; None past `most_arcs` arcs."""
    latest = latest_starts(shop, first)
    starts: Starts = {}
    for k in shop.pools:
        for j, own in _starts(shop, k, latest):
            starts[j, k] = own
            most_arcs -= len(own)
            if most_arcs < 0:
                return None
    return ShopFlow(shop, starts, first)


def _starts(shop: Shop, k: int, latest: list[dict[int, int]]) -> Iterator[tuple[int, list[int]]]:
    jobs = shop.jobs
    if not shop.sequenced:
        return ((j, list(range(jobs[j].release, latest[j][k] + 1))) for j in shop.users(k))
    order = shop.smith_order(k)
    types = [JobType(jobs[j].durations[k], jobs[j].weight, 0, [j]) for j in order]
    tails = reachable_tails(types, lambda kind: (0, latest[kind.jobs[0]][k]))
    return zip(order, map(sorted, tails), strict=True)
