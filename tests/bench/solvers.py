"""Starts each solver in its own process, and reads its answer."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path

from bench import minizinc, process
from bench.instance import Answer, Instance

PEER_START_UP_SECONDS = 30
METHODS = ("auto", "deviation", "lawler-moore")
INSTRUCTION_SETS = {"auto-portable": "portable", "auto-avx2": "avx2"}
# It gives a bound, and no schedule.
RELAXATION = "highs-lp"
PYTHON_PEERS = (
    "cpsat-boolean", "cpsat-interval", "cpsat-cumulative", "cpsat-shop", "cpsat-flow",
    "highs", "cbc", RELAXATION,
)  # fmt: skip
OURS = (*INSTRUCTION_SETS, "auto", *minizinc.OURS)
ALL = (*OURS, "deviation", "lawler-moore", "gecode", *PYTHON_PEERS)


@dataclass(frozen=True)
class Setting:
    solver: str
    limit: float
    threads: int


def solve(instance: Instance, setting: Setting, build: Path, scratch: Path) -> Answer:
    """Runs the solver with its files under `scratch`. The answer is not checked yet."""
    data = scratch / "data.json"
    data.write_text(json.dumps(instance.data))
    if setting.solver in PYTHON_PEERS:
        return _python_peer(instance, data, setting)
    if setting.solver.startswith(METHODS):
        return _command_line(data, setting, build)
    command = minizinc.command(instance, setting.solver, build, scratch)
    command += ["-t", str(round(1000 * setting.limit)), "-p", str(setting.threads), str(data)]
    finished = process.run(command, setting.limit + 10)
    return _failure(finished) or minizinc.answer(finished)


def _failure(finished: process.Finished) -> Answer | None:
    if finished.killed:
        return Answer("unknown", finished.seconds, note="killed long after its limit")
    if finished.code != 0:
        return Answer("error", finished.seconds, note=(finished.stderr + finished.stdout)[-400:])
    return None


def _command_line(data: Path, setting: Setting, build: Path) -> Answer:
    """The time is that of the whole process, with reading and printing."""
    isa = INSTRUCTION_SETS.get(setting.solver)
    command = [str(build / "bin/pm-wct"), str(data), "--json"]
    command += ["--method", "auto" if isa else setting.solver, "--isa", isa or "best"]
    command += ["--time-limit", str(setting.limit), "--threads", str(setting.threads)]
    finished = process.run(command, setting.limit + 10)
    if finished.code == 1 and setting.solver not in OURS:
        return Answer("unknown", finished.seconds, note=finished.stderr.strip())
    if failure := _failure(finished):
        return failure
    out = json.loads(finished.stdout)
    schedule = {name: out[name] for name in ("machine", "start")}
    return Answer(
        out["status"], finished.seconds, out["cost"], out["bound"], schedule, finished.megabytes
    )


def _python_peer(instance: Instance, data: Path, setting: Setting) -> Answer:
    command = [sys.executable, "-m", "bench.peers", setting.solver, instance.family, str(data)]
    command += [str(setting.limit), str(setting.threads)]
    finished = process.run(command, setting.limit + PEER_START_UP_SECONDS)
    if failure := _failure(finished):
        return failure
    return Answer(**json.loads(finished.stdout) | {"megabytes": finished.megabytes})
