"""Solves a network's flow problem with HiGHS or CBC, to a zero gap, or only its relaxation."""

import math
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import highspy

from bench.instance import RULE_FAMILIES, SHOP_FAMILIES, Answer, Instance
from bench.peers.answer import schedule_answer
from bench.peers.heuristic import starting_schedule
from bench.peers.network import build
from bench.peers.program import Program, most_arcs
from bench.peers.rule_flow import RuleFlow
from bench.peers.shop import flow as shop_flow
from bench.peers.shop.families import plan_answer, schedule_of, shop_of
from bench.peers.shop.heuristic import starting_plan
from bench.solvers import RELAXATION

# Costs are integers, so a gap below one is closed.
CLOSED_GAP = 0.999
TOLERANCE = 0.01
# The interior-point method stops within a relative gap of a tenth of this.
RELATIVE_ERROR = 1e-7


class Outcome(NamedTuple):
    proven: bool = False
    flow: list[int] | None = None
    bound: float = -math.inf
    value: float = math.inf

    @property
    def whole_bound(self) -> int | None:
        return math.ceil(self.bound - TOLERANCE) if math.isfinite(self.bound) else None

    @property
    def final_bound(self) -> int | None:
        return math.floor(self.value + TOLERANCE) if self.proven else self.whole_bound


def solve(peer: str, instance: Instance, limit: float, threads: int) -> Answer:
    """The time excludes the starting solution and building the model."""
    if peer == RELAXATION:
        return _relax(instance, limit, threads)
    if instance.family in SHOP_FAMILIES:
        return _solve_shop(peer, instance, limit, threads)
    if instance.family in RULE_FAMILIES:
        return _solve_with_rule(peer, instance, limit, threads)
    machine, start = starting_schedule(instance)
    network = build(instance, machine, start, most_arcs(limit))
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
    if len(flow.program.cost) > most_arcs(limit):
        return Answer("unknown", limit, note="model too large")
    outcome, seconds = _run(peer, flow.program, [], limit, threads)
    if not outcome.flow:
        return Answer("unknown", seconds, bound=outcome.whole_bound)
    schedule = {"machine": flow.machines(outcome.flow)}
    return schedule_answer(instance, schedule, outcome.final_bound, seconds)


def _solve_shop(peer: str, instance: Instance, limit: float, threads: int) -> Answer:
    shop = shop_of(instance)
    first = starting_plan(shop)
    flow = shop_flow.build(shop, first, most_arcs(limit))
    if flow is None:
        return plan_answer(instance, first, None, limit, "model too large")
    outcome, seconds = _run(peer, flow.program, flow.first, limit, threads)
    if not outcome.flow:
        return plan_answer(instance, first, outcome.whole_bound, seconds)
    schedule = schedule_of(instance, flow.plan(outcome.flow))
    return schedule_answer(instance, schedule, outcome.final_bound, seconds)


def _relax(instance: Instance, limit: float, threads: int) -> Answer:
    flow = shop_flow.build(shop_of(instance), None, most_arcs(limit))
    if flow is None:
        return Answer("unknown", limit, note="model too large")
    outcome, seconds = _run(RELAXATION, flow.program, [], limit, threads)
    return Answer("unknown", seconds, bound=outcome.whole_bound)


def _run(
    peer: str, program: Program, first: list[int], limit: float, threads: int
) -> tuple[Outcome, float]:
    """Starts from the values `first`, unless that is empty. Returns the seconds too."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "flow.lp")
        model.write_text(program.lp_format())
        began = time.perf_counter()
        if peer == RELAXATION:
            outcome = _highs_relaxation(model, limit, threads)
        elif peer == "highs":
            outcome = _highs(model, first, limit, threads)
        else:
            outcome = _cbc(model, len(program.cost), first, limit, threads)
        return outcome, time.perf_counter() - began


def _load(model: Path, limit: float, threads: int) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", limit)
    highs.setOptionValue("threads", threads)
    highs.readModel(str(model))
    return highs


def _highs_relaxation(model: Path, limit: float, threads: int) -> Outcome:
    highs = _load(model, limit, threads)
    highs.setOptionValue("solve_relaxation", True)
    highs.setOptionValue("solver", "ipm")
    highs.setOptionValue("run_crossover", "choose")
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return Outcome()
    value = highs.getInfo().objective_function_value
    return Outcome(bound=value - RELATIVE_ERROR * abs(value))


def _highs(model: Path, first: list[int], limit: float, threads: int) -> Outcome:
    highs = _load(model, limit, threads)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", CLOSED_GAP)
    # The interior-point method is much faster than simplex on these degenerate networks.
    highs.setOptionValue("mip_lp_solver", "ipm")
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
