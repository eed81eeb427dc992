"""Turns a peer's assignment for a rule family into its answer."""

from bench.check import objective
from bench.instance import Answer, Instance, Status


def assignment_answer(
    instance: Instance, machine: list[int], bound: int | None, seconds: float
) -> Answer:
    """Gives the assignment its true objective, which an unfinished search may overstate.

    The bound stays the model's own, so a wrong model proves nothing or contradicts a schedule.
    """
    cost = objective(instance, machine, instance.smith_starts(machine))
    status: Status = "optimal" if bound == cost else "feasible"
    return Answer(status, seconds, cost, bound, {"machine": machine})
