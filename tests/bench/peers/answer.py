"""Turns a peer's schedule into its answer."""

from bench.check import objective
from bench.instance import Answer, Instance, Status


def schedule_answer(
    instance: Instance, schedule: dict[str, list[int]], bound: int | None, seconds: float
) -> Answer:
    """Gives the schedule its true objective, which an unfinished search may overstate.

    The bound stays the model's own, so a wrong model proves nothing or contradicts a schedule.
    """
    machine = schedule.get("machine", [])
    start = schedule.get("start") or instance.as_assigned(machine).smith_starts(machine)
    cost = objective(instance, machine, start)
    status: Status = "optimal" if bound == cost else "feasible"
    return Answer(status, seconds, cost, bound, schedule)
