"""Solves a network's flow problem with HiGHS or CBC, from a starting solution, to a zero gap."""

import math
import re
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import highspy

from bench.instance import Answer, Instance
from bench.peers.heuristic import starting_schedule
from bench.peers.network import IDLE, Network, build

# Neither solver finishes the first linear program of a larger model in time.
ARCS_PER_SECOND = 50_000
# Costs are integers, so a gap below one is closed.
CLOSED_GAP = 0.999


class Outcome(NamedTuple):
    proven: bool = False
    flow: list[int] | None = None
    bound: float = -math.inf


def solve(peer: str, instance: Instance, limit: float, threads: int) -> Answer:
    """The time excludes the starting solution and building the model."""
    machine, start = starting_schedule(instance)
    network = build(instance, machine, start, int(ARCS_PER_SECOND * max(limit, 10)))
    if network is None:
        cost = instance.cost(start)
        return Answer("feasible", limit, cost, None, {"start": start}, note="model too large")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "flow.lp")
        model.write_text(_lp_format(network, instance.m))
        first = [network.first[arc] for arc in network.arcs]
        began = time.perf_counter()
        outcome = (_highs if peer == "highs" else _cbc)(model, first, limit, threads)
        seconds = time.perf_counter() - began
    if outcome.flow:
        start = min(start, network.starts(outcome.flow), key=instance.cost)
    cost = instance.cost(start)
    bound = math.ceil(outcome.bound - 0.01) if math.isfinite(outcome.bound) else None
    if outcome.proven or bound == cost:
        return Answer("optimal", seconds, cost, cost, {"start": start})
    return Answer("feasible", seconds, cost, bound, {"start": start})


def _lp_format(network: Network, m: int) -> str:
    balance, demand = defaultdict(list), defaultdict(list)
    for i, arc in enumerate(network.arcs):
        balance[arc.tail].append(f"+ x{i}")
        balance[arc.head].append(f"- x{i}")
        demand[arc.kind].append(f"+ x{i}")
    lines = ["Minimize", "cost:"]
    lines += [f"+ {network.cost(arc)} x{i}" for i, arc in enumerate(network.arcs)]
    lines.append("Subject To")
    for t, terms in balance.items():
        if t != network.sink:
            lines += [f"time{t}:", *terms, f"= {m if t == 0 else 0}"]
    for kind, job_type in enumerate(network.types):
        lines += [f"type{kind}:", *demand[kind], f"= {len(job_type.jobs)}"]
    lines.append("Bounds")
    for i, arc in enumerate(network.arcs):
        copies = m if arc.kind == IDLE else min(m, len(network.types[arc.kind].jobs))
        lines.append(f"0 <= x{i} <= {copies}")
    lines += ["Generals", *(f"x{i}" for i, arc in enumerate(network.arcs) if arc.kind != IDLE)]
    return "\n ".join(lines) + "\nEnd\n"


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
    solution = highspy.HighsSolution()
    solution.col_value = [float(units) for units in first]
    highs.setSolution(solution)
    highs.run()
    solution = highs.getSolution()
    flow = [round(units) for units in solution.col_value] if solution.value_valid else None
    proven = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Outcome(proven, flow, highs.getInfo().mip_dual_bound)


def _cbc(model: Path, first: list[int], limit: float, threads: int) -> Outcome:
    start, solution = model.with_suffix(".start"), model.with_suffix(".solution")
    start.write_text("".join(f"{i} x{i} {units}\n" for i, units in enumerate(first)))
    command = ["cbc", model, "-timeMode", "elapsed", "-seconds", limit, "-ratioGap", 0]
    command += ["-allowableGap", CLOSED_GAP, "-threads", threads if threads > 1 else 0]
    command += ["-mipstart", start, "-solve", "-solution", solution]
    try:
        # CBC does not look at the clock while it solves its first linear program.
        log = subprocess.check_output(list(map(str, command)), text=True, timeout=limit + 1)
    except subprocess.TimeoutExpired:
        return Outcome()
    headline, *rows = solution.read_text().splitlines()
    if "no integer solution" in headline or "nfeasible" in headline:
        return Outcome()
    flow = [0] * len(first)
    for row in rows:
        name, units = row.split()[-3:-1]
        flow[int(name[1:])] = round(float(units))
    bound = re.search(r"Lower bound:\s+(\S+)", log)
    return Outcome(headline.startswith("Optimal"), flow, float(bound[1]) if bound else -math.inf)
