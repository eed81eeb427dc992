"""Runs the models of examples/ through MiniZinc, on our solver or on stock Gecode."""

import json
import re
from pathlib import Path
from typing import Any

from bench.instance import RULE_FAMILIES, TURNED_DOWN, Answer, Instance, Status
from bench.process import Finished

ROOT = Path(__file__).resolve().parents[2]
OURS = ("pm-wct", "pm-wct-starts", "pm-wct-machines")
MODEL_OF_SOLVER = {"pm-wct-starts": "release", "pm-wct-machines": "release_machines"}
FIRST_DECISIONS = {
    "maintenance": "stock_search(p, w, machine)",
    "two_stage": "stock_start_search(p, w, prep_start)",
}
STATUSES: dict[str, Status] = {"OPTIMAL_SOLUTION": "optimal", "UNSATISFIABLE": "infeasible"}


def command(instance: Instance, solver: str, build: Path, scratch: Path) -> list[str]:
    """The command line without data and limits. It may refer to files that it puts in `scratch`."""
    name = MODEL_OF_SOLVER.get(solver, "basic" if instance.family == "plain" else instance.family)
    folder = "examples/rules" if name in RULE_FAMILIES else "examples"
    model = ROOT / folder / f"{name}.mzn"
    flags = ["minizinc", "--json-stream", "--output-mode", "json", "--output-objective", "-s"]
    if solver == "gecode":
        return flags + _stock_gecode(instance, model, scratch)
    if solver in MODEL_OF_SOLVER and "release" not in instance.data:
        flags += ["-D", f"release = {instance.release};"]
    return [*flags, "--solver", str(build / "share/minizinc/solvers/pm-wct.msc"), str(model)]


def _stock_gecode(instance: Instance, model: Path, scratch: Path) -> list[str]:
    """The same model with a decomposition, a search annotation and broken symmetry."""
    text = model.read_text()
    if instance.chooses_starts:
        search = "stock_start_search(p, w, start)"
        if first := FIRST_DECISIONS.get(instance.family):
            search = f"seq_search([{first}, {search}])"
    else:
        search = "stock_search(p, w, machine)"
        if instance.has_interchangeable_machines:
            text += "constraint pm_wct_break_symmetry(p, w, machine);\n"
    annotated = scratch / "model.mzn"
    annotated.write_text(re.sub(r"(?m)^solve\b", f"solve :: {search}", text))
    # Debian's own library for Gecode does not reach its native global constraints.
    solver = {"id": "stock", "name": "stock", "version": "6", "executable": "fzn-gecode"}
    library = {"mznlib": str(ROOT / "mzn/globals"), "stdFlags": ["-a", "-p", "-s", "-t"]}
    configuration = scratch / "stock.msc"
    configuration.write_text(json.dumps(solver | library))
    includes = ["-I", str(Path(__file__).with_name("stock")), "-I", str(ROOT / "mzn/lib")]
    return ["--solver", str(configuration), *includes, str(annotated)]


def answer(finished: Finished) -> Answer:
    """The time is that of the whole run, with flattening."""
    result = Answer("unknown", finished.seconds, megabytes=finished.megabytes)
    statistics: dict[str, Any] = {}
    for message in _messages(finished.stdout):
        if message["type"] == "solution":
            values = message["output"]["json"]
            result.status, result.cost = "feasible", values["_objective"]
            names = {"machine", "start", "prep_start"} & values.keys()
            result.schedule = {
                name: [TURNED_DOWN if value is None else value for value in values[name]]
                for name in names
            }
        elif message["type"] == "statistics":
            statistics |= message["statistics"]
        elif message["type"] == "status":
            result.status = STATUSES.get(message["status"], result.status)
    result.bound = result.cost if result.status == "optimal" else statistics.get("objectiveBound")
    if "solveTime" in statistics:
        result.overhead = finished.seconds - statistics["solveTime"] - statistics.get("initTime", 0)
    return result


def _messages(stream: str) -> list[dict[str, Any]]:
    """MiniZinc 2.6 breaks some of its JSON messages over several lines."""
    decoder = json.JSONDecoder()
    messages = []
    while stream := stream.lstrip():
        message, end = decoder.raw_decode(stream)
        messages.append(message)
        stream = stream[end:]
    return messages
