"""Checks a schedule against the definition of its family, sharing no code with any model."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from bench.instance import ASSIGNED_FAMILIES, RULE_FAMILIES, TURNED_DOWN, Instance

Span = tuple[int, int]


def faults(instance: Instance, schedule: dict[str, list[int]], cost: int) -> list[str]:
    """The rules that the schedule breaks; empty when it is valid and its objective is `cost`."""
    if any(len(values) != instance.n for values in schedule.values()):
        return ["one value per job"]
    machine = schedule.get("machine", [])
    if instance.family in (*RULE_FAMILIES, *ASSIGNED_FAMILIES) and not _assigned(instance, machine):
        return ["machines in 1..m"]
    jobs = instance.as_assigned(machine)
    start = schedule.get("start") or jobs.smith_starts(machine)
    spans = [(s, s + p) for s, p in zip(start, jobs.p, strict=True)]
    rules = [
        ("cost", objective(instance, machine, start) == cost),
        ("release dates", all(s >= r for s, r in zip(start, instance.release, strict=True))),
        *_machine_rules(instance, machine, spans),
        *_assignment_rules(instance, machine),
        (instance.family, _keeps_own_rule(instance, machine)),
        *_time_rules(instance, schedule, spans),
    ]
    return [name for name, holds in rules if not holds]


def objective(instance: Instance, machine: list[int], start: list[int]) -> int:
    """Σ wC and what the family charges beside it, or what it charges for missing due dates."""
    jobs = instance.as_assigned(machine)
    data, cost = instance.data, jobs.cost(start)
    end = [s + p for s, p in zip(start, jobs.p, strict=True)]
    match instance.family:
        case "fees":
            cost += _machine_fees(instance, machine)
        case "makespan_rate":
            cost += data["rate"] * max(end)
        case "rent":
            cost += sum(data["rent"][k - 1] for k in set(machine))
        case "order_acceptance":
            cost += sum(data["penalty"][j] for j, k in enumerate(machine) if k == TURNED_DOWN)
        case "due_dates":
            cost = _priced_excess(instance.w, end, data["due"])
        case "just_in_time":
            cost = _priced_excess(instance.w, end, data["due"])
            cost += _priced_excess(data["storage"], data["due"], end)
        case "tariff":
            runs = zip(data["power"], start, end, strict=True)
            cost += sum(power * sum(data["price"][s:e]) for power, s, e in runs)
        case "mixed_rules":
            cost += _machine_fees(instance, machine)
            cost += sum(data["late_fee"][j] for j, due in enumerate(data["due"]) if end[j] > due)
    return cost


def _machine_fees(instance: Instance, machine: list[int]) -> int:
    return sum(fees[machine[j] - 1] for j, fees in enumerate(instance.data["fee"]))


def _priced_excess(rates: list[int], times: list[int], limits: list[int]) -> int:
    return sum(
        rate * max(0, t - limit) for rate, t, limit in zip(rates, times, limits, strict=True)
    )


def _assigned(instance: Instance, machine: list[int]) -> bool:
    lowest = TURNED_DOWN if "penalty" in instance.data else 1
    return bool(machine) and min(machine) >= lowest and max(machine) <= instance.m


def _peak(spans: Iterable[Span]) -> int:
    """The most spans that cover one moment."""
    change: dict[int, int] = defaultdict(int)
    for begin, end in spans:
        change[begin] += 1
        change[end] -= 1
    running = peak = 0
    for moment in sorted(change):
        running += change[moment]
        peak = max(peak, running)
    return peak


def _machine_rules(
    instance: Instance, machine: list[int], spans: list[Span]
) -> Iterator[tuple[str, bool]]:
    if not machine:
        yield "at most m jobs at once", _peak(spans) <= instance.m
        return
    yield "machines in 1..m", _assigned(instance, machine)
    busy = defaultdict(list)
    for k, span in zip(machine, spans, strict=True):
        busy[k].append(span)
    for window, k in enumerate(instance.data.get("down_machine", [])):
        begin = instance.data["down_start"][window]
        busy[k].append((begin, begin + instance.data["down_length"][window]))
    yield "no overlap on a machine", all(_peak(own) <= 1 for own in busy.values())


def _assignment_rules(instance: Instance, machine: list[int]) -> Iterator[tuple[str, bool]]:
    data = instance.data
    for j, eligible in enumerate(data.get("eligible", [])):
        yield "eligibility", machine[j] in eligible["set"]
    for a, b in data.get("conflict", []):
        yield "conflicts", machine[a - 1] != machine[b - 1]
    taken = Counter(machine)
    for k, capacity in enumerate(data.get("capacity", []), 1):
        yield "capacity", taken[k] <= capacity
    for j, k in enumerate(data.get("pinned", [])):
        yield "pinned jobs", k in (0, machine[j])


def _keeps_own_rule(instance: Instance, machine: list[int]) -> bool:
    """The rule families go by their name, since some use the same keys for different rules."""
    data = instance.data

    def by_machine(key: str) -> list[list[int]]:
        jobs = list(zip(machine, data[key], strict=True))
        return [[value for own, value in jobs if own == k] for k in range(1, instance.m + 1)]

    match instance.family:
        case "apart":
            return all(machine[a - 1] != machine[b - 1] for a, b in data["pair"])
        case "floor":
            return bool(sum(by_machine("p")[0]) >= data["least"])
        case "memory":
            rooms = zip(by_machine("size"), data["room"], strict=True)
            return all(sum(sizes) <= room for sizes, room in rooms)
        case "quota":
            return all(machine.count(k) >= least for k, least in enumerate(data["least"], 1))
        case "replan":
            moved = sum(now != then for now, then in zip(machine, data["before"], strict=True))
            return bool(moved <= data["moves"])
        case "replicas":
            return all(len(set(groups)) == len(groups) for groups in by_machine("group"))
        case "together":
            return all(machine[a - 1] == machine[b - 1] for a, b in data["pair"])
        case "tools":
            return all(len(set(tools)) <= data["slots"] for tools in by_machine("tool"))
    return True


def _time_rules(
    instance: Instance, schedule: dict[str, list[int]], spans: list[Span]
) -> Iterator[tuple[str, bool]]:
    data = instance.data
    if "cap" in data:
        yield "makespan cap", all(end <= data["cap"] for _, end in spans)
    if "price" in data:
        yield "end of the tariff", all(end <= len(data["price"]) for _, end in spans)
    for j, deadline in enumerate(data.get("deadline", [])):
        yield "deadlines", spans[j][1] <= deadline
    for a, b in data.get("precedence", []):
        yield "precedences", spans[a - 1][1] <= spans[b - 1][0]
    if "setup" in data:
        setups = [(s, s + setup) for (s, _), setup in zip(spans, data["setup"], strict=True)]
        yield "operators", _peak(setups) <= data["operators"]
    if "prep" in data:
        first = [(s, s + d) for s, d in zip(schedule["prep_start"], data["prep"], strict=True)]
        yield "first stage capacity", _peak(first) <= data["prep_machines"]
        for (begin, end), (start, _) in zip(first, spans, strict=True):
            yield "stage order", begin >= 0 and end <= start
