"""Solves a network's flow problem with HiGHS or CBC, to a zero gap."""

import math
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import highspy

from bench.instance import RULE_FAMILIES, Answer, Instance
from bench.peers.answer import assignment_answer
from bench.peers.heuristic import starting_schedule
from bench.peers.network import build
from bench.peers.program import Program
from bench.peers.rule_flow import RuleFlow

# Neither solver finishes the first linear program of a larger model in time.
ARCS_PER_SECOND = 50_000
# Costs are integers, so a gap below one is closed.
CLOSED_GAP = 0.999
TOLERANCE = 0.01


class Outcome(NamedTuple):
    proven: bool = False
    flow: list[int] | None = None
    bound: float = -math.inf
    value: float = math.inf

    @property
    def whole_bound(self) -> int | None:
        return math.ceil(self.bound - TOLERANCE) if math.isfinite(self.bound) else None


def solve(peer: str, instance: Instance, limit: float, threads: int) -> Answer:
    """The time excludes the starting solution and building the model."""
    if instance.family in RULE_FAMILIES:
        return _solve_with_rule(peer, instance, limit, threads)
    machine, start = starting_schedule(instance)
    network = build(instance, machine, start, _most_arcs(limit))
    if network is None:
        cost = instance.cost(start)
        return Answer("feasible", limit, cost, None, {"start": start}, note="model too large")
    first = [network.first[arc] for arc in network.arcs]
    outcome, seconds = _run(peer, network.program(instance.m), first, limit, threads)
    if outcome.flow:
        start = min(start, network.starts(outcome.flow), key=instance.cost)
    cost = instance.cost(start)
    bound = outcome.whole_bound
    if outcome.proven or bound == cost:
        return Answer("optimal", seconds, cost, cost, {"start": start})
    return Answer("feasible", seconds, cost, bound, {"start": start})


def _solve_with_rule(peer: str, instance: Instance, limit: float, threads: int) -> Answer:
    flow = RuleFlow(instance)
    if len(flow.program.cost) > _most_arcs(limit):
        return Answer("unknown", limit, note="model too large")
    outcome, seconds = _run(peer, flow.program, [], limit, threads)
    if not outcome.flow:
        return Answer("unknown", seconds, bound=outcome.whole_bound)
    bound = math.floor(outcome.value + TOLERANCE) if outcome.proven else outcome.whole_bound
    return assignment_answer(instance, flow.machines(outcome.flow), bound, seconds)


def _most_arcs(limit: float) -> int:
    return int(ARCS_PER_SECOND * max(limit, 10))


def _run(
    peer: str, program: Program, first: list[int], limit: float, threads: int
) -> tuple[Outcome, float]:
    """Starts from the values `first`, unless that is empty. Returns the seconds too."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "flow.lp")
        model.write_text(program.lp_format())
        began = time.perf_counter()
        if peer == "highs":
            outcome = _highs(model, first, limit, threads)
        else:
            outcome = _cbc(model, len(program.cost), first, limit, threads)
        return outcome, time.perf_counter() - began


def _highs(model: Path, first: list[int], limit: float, threads: int) -> Outcome:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", limit)
    highs.setOptionValue("threads", threads)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", CLOSED_GAP)
    # The interior-point method is much faster than simplex on these degenerate networks.
    highs.setOptionValue("mip_lp_solver", "ipm")
    highs.readModel(str(model))
    if first:
        solution = highspy.HighsSolution()
        solution.col_value = [float(units) for units in first]
        highs.setSolution(solution)
    highs.run()
    solution = highs.getSolution()
    flow = [round(units) for units in solution.col_value] if solution.value_valid else None
    proven = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    info = highs.getInfo()
    return Outcome(proven, flow, info.mip_dual_bound, info.objective_function_value)


def _cbc(model: Path, variables: int, first: list[int], limit: float, threads: int) -> Outcome:
    start, solution = model.with_suffix(".start"), model.with_suffix(".solution")
    start.write_text("".join(f"{i} x{i} {units}\n" for i, units in enumerate(first)))
    command = ["cbc", model, "-timeMode", "elapsed", "-seconds", limit, "-ratioGap", 0]
    command += ["-allowableGap", CLOSED_GAP, "-threads", threads if threads > 1 else 0]
    command += [*(["-mipstart", start] if first else []), "-solve", "-solution", solution]
    try:
        # CBC does not look at the clock while it solves its first linear program.
        log = subprocess.check_output(list(map(str, command)), text=True, timeout=limit + 1)
    except subprocess.TimeoutExpired:
        return Outcome()
    headline, *rows = solution.read_text().splitlines()
    if "no integer solution" in headline or "nfeasible" in headline:
        return Outcome()
    flow = [0] * variables
    for row in rows:
        name, units = row.split()[-3:-1]
        flow[int(name[1:])] = round(float(units))
    bound = re.search(r"Lower bound:\s+(\S+)", log)
    proven, value = headline.startswith("Optimal"), float(headline.split()[-1])
    return Outcome(proven, flow, float(bound[1]) if bound else -math.inf, value)
