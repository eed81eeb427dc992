"""Describes an instance as a shop, and a plan for that shop as the instance's schedule."""

from dataclasses import replace

from bench.instance import SHOP_FAMILIES, TURNED_DOWN, Answer, Instance
from bench.peers.answer import schedule_answer
from bench.peers.shop.description import Job, Plan, Resource, Shop


def shop_of(instance: Instance) -> Shop:
    """A first stage adds its own jobs and machines after those of the instance."""
    if instance.family not in SHOP_FAMILIES:
        raise SystemExit(f"this solver is only for the families {', '.join(SHOP_FAMILIES)}")
    data, n, m = instance.data, instance.n, instance.m
    jobs = [_job(instance, j) for j in range(n)]
    stages = [range(m)]
    precedences = [(a - 1, b - 1) for a, b in data.get("precedence", [])]
    if "prep" in data:
        stages.insert(0, range(m, m + data["prep_machines"]))
        jobs += [Job(dict.fromkeys(stages[0], prep)) for prep in data["prep"]]
        precedences += [(n + j, j) for j in range(n)]
    if any(min(job.durations.values()) <= 0 for job in jobs):
        raise SystemExit("the peers need positive processing times")
    return Shop(
        jobs,
        stages,
        sequenced=not instance.chooses_starts,
        precedences=precedences,
        resources=[Resource(data["setup"], data["operators"])] if "setup" in data else [],
        apart=[(a - 1, b - 1) for a, b in data.get("conflict", [])],
        capacity=dict(enumerate(data.get("capacity", []))),
    )


def _job(instance: Instance, j: int) -> Job:
    own = {key: row[j] for key, row in instance.data.items() if key in _BY_JOB and row}
    machines = [k - 1 for k in own["eligible"]["set"]] if "eligible" in own else range(instance.m)
    job = Job(
        {k: instance.duration(j, k) for k in machines},
        weight=own["w"],
        release=own.get("release", 0),
        due=own.get("due", 0),
        earliness=own.get("storage", 0),
        late_fee=own.get("late_fee", 0),
        fees={k: own["fee"][k] for k in machines} if "fee" in own else {},
        penalty=own.get("penalty"),
    )
    if instance.family in ("due_dates", "just_in_time"):
        return replace(job, weight=0, tardiness=job.weight)
    if instance.family == "tariff":
        price, p = instance.data["price"], job.durations[0]
        bill = [own["power"] * sum(price[t : t + p]) for t in range(len(price) - p + 1)]
        return replace(job, bill=bill)
    return job


_BY_JOB = ("w", "eligible", "release", "due", "storage", "late_fee", "fee", "penalty", "power")


def schedule_of(instance: Instance, plan: Plan) -> dict[str, list[int]]:
    n = instance.n
    start = [place.start if place else 0 for place in plan]
    schedule = {
        "machine": [place.machine + 1 if place else TURNED_DOWN for place in plan[:n]],
        "start": start[:n] if instance.chooses_starts else [],
        "prep_start": start[n:],
    }
    return {name: values for name, values in schedule.items() if values}


def plan_answer(
    instance: Instance, plan: Plan | None, bound: int | None, seconds: float, note: str = ""
) -> Answer:
    if plan is None:
        return Answer("unknown", seconds, bound=bound, note=note)
    answer = schedule_answer(instance, schedule_of(instance, plan), bound, seconds)
    return replace(answer, note=note)
