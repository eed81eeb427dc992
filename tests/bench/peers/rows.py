"""The rule families as linear rows over "job j is on machine k", for every peer."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

from bench.instance import Instance
from bench.peers.program import Program, Sense, times

On = list[list[int]]
# Later jobs seldom open a machine, and their rows would be dense.
ORDERED_JOBS_PER_MACHINE = 3


def assignment(instance: Instance) -> tuple[Program, On]:
    """The rule and its charges, without the cost. `on[j][k]` is a 0/1 variable of the program."""
    program = Program()
    on = choose_pools(program, instance, [[k] for k in range(instance.m)])
    add_rule(program, instance, on)
    break_symmetry(program, instance, on)
    return program, on


def choose_pools(program: Program, instance: Instance, pools: list[list[int]]) -> On:
    """Puts each job in one pool of machines, which share their variable in `on[j]`."""
    pool_of = {k: index for index, pool in enumerate(pools) for k in pool}
    on = []
    for _ in range(instance.n):
        choices = [program.variable() for _ in pools]
        program.require(times(1, choices), "=", 1)
        on.append([choices[pool_of[k]] for k in range(instance.m)])
    return on


def add_rule(program: Program, instance: Instance, on: On) -> None:
    """Every machine that the rule speaks of must be a pool of its own."""
    _RULES[instance.family](program, instance, on)


def interchangeable(instance: Instance) -> list[list[int]]:
    """Classes of machines such that some optimum first uses each class in the given order."""
    data, machines = instance.data, range(instance.m)
    if instance.has_interchangeable_machines:
        return [list(machines)]
    match instance.family:
        case "rent":
            # Any schedule can move to the cheapest machines.
            return [sorted(machines, key=data["rent"].__getitem__)]
        case "floor":
            return _equal([k == 0 for k in machines])
        case "memory":
            return _equal(data["room"])
        case "quota":
            return _equal(data["least"])
    return [[k] for k in machines]


def break_symmetry(program: Program, instance: Instance, on: On) -> None:
    """An early job takes a machine only if a job before it took the previous one of the class."""
    order = instance.smith_order()
    if instance.family == "replicas":
        # With a whole group in front, these rows fix the machine of each of its jobs.
        group = instance.data["group"]
        largest = max((group[j] for j in order), key=group.count)
        order.sort(key=lambda j: group[j] != largest)
    for machines in interchangeable(instance):
        for previous, k in pairwise(machines):
            if on[0][previous] == on[0][k]:
                continue
            for rank, j in enumerate(order[: ORDERED_JOBS_PER_MACHINE * instance.m]):
                opened = times(-1, (on[i][previous] for i in order[:rank]))
                program.require([(on[j][k], 1), *opened], "<=", 0)


def _equal(labels: list[int]) -> list[list[int]]:
    """The positions of each label."""
    places = defaultdict(list)
    for place, label in enumerate(labels):
        places[label].append(place)
    return list(places.values())


def _weighted(on: On, k: int, weights: list[int]) -> list[tuple[int, int]]:
    return [(row[k], weight) for row, weight in zip(on, weights, strict=True)]


def _any(program: Program, variables: list[int], cost: int = 0) -> int:
    """A new variable that is 1 if one of the others is."""
    some = program.variable(cost=cost)
    for variable in variables:
        program.require([(variable, 1), (some, -1)], "<=", 0)
    return some


def _apart(program: Program, instance: Instance, on: On) -> None:
    for a, b in instance.data["pair"]:
        for both in zip(on[a - 1], on[b - 1], strict=True):
            program.require(times(1, both), "<=", 1)


def _fees(program: Program, instance: Instance, on: On) -> None:
    for row, fees in zip(on, instance.data["fee"], strict=True):
        for variable, fee in zip(row, fees, strict=True):
            program.cost[variable] += fee


def _floor(program: Program, instance: Instance, on: On) -> None:
    program.require(_weighted(on, 0, instance.p), ">=", instance.data["least"])


def _makespan_rate(program: Program, instance: Instance, on: On) -> None:
    makespan = program.variable(sum(instance.p), instance.data["rate"])
    program.require([(makespan, instance.m)], ">=", sum(instance.p))
    for k in range(instance.m):
        program.require([*_weighted(on, k, instance.p), (makespan, -1)], "<=", 0)


def _memory(program: Program, instance: Instance, on: On) -> None:
    for k, room in enumerate(instance.data["room"]):
        program.require(_weighted(on, k, instance.data["size"]), "<=", room)


def _quota(program: Program, instance: Instance, on: On) -> None:
    for k, least in enumerate(instance.data["least"]):
        if least > 0:
            program.require(times(1, (row[k] for row in on)), ">=", least)


def _rent(program: Program, instance: Instance, on: On) -> None:
    (by_rent,) = interchangeable(instance)
    used = [_any(program, [row[k] for row in on], instance.data["rent"][k]) for k in by_rent]
    for cheaper, dearer in pairwise(used):
        program.require([(dearer, 1), (cheaper, -1)], "<=", 0)


def _replan(program: Program, instance: Instance, on: On) -> None:
    stays = (row[k - 1] for row, k in zip(on, instance.data["before"], strict=True))
    program.require(times(1, stays), ">=", instance.n - instance.data["moves"])


def _replicas(program: Program, instance: Instance, on: On) -> None:
    for jobs in _equal(instance.data["group"]):
        for k in range(instance.m):
            sense: Sense = "=" if len(jobs) == instance.m else "<="
            program.require(times(1, (on[j][k] for j in jobs)), sense, 1)


def _together(program: Program, instance: Instance, on: On) -> None:
    for a, b in instance.data["pair"]:
        for one, other in zip(on[a - 1], on[b - 1], strict=True):
            program.require([(one, 1), (other, -1)], "=", 0)


def _tools(program: Program, instance: Instance, on: On) -> None:
    for k in range(instance.m):
        held = [_any(program, [on[j][k] for j in jobs]) for jobs in _equal(instance.data["tool"])]
        program.require(times(1, held), "<=", instance.data["slots"])


_RULES: dict[str, Callable[[Program, Instance, On], None]] = {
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
