"""Runs cases, checks every schedule, and saves each result as it comes."""

import tempfile
import threading
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from bench import check, results
from bench.instance import Answer, Instance
from bench.results import Result
from bench.solvers import Setting, solve
from bench.suites import Entry


@dataclass(frozen=True)
class Build:
    """A build's folder, and the file that its results are appended to."""

    folder: Path
    saved: Path
    label: str = ""


@dataclass(frozen=True)
class Case:
    """Runs on each of its builds in turn."""

    entry: Entry
    setting: Setting
    builds: tuple[Build, ...]


def run(cases: list[Case], at_once: int) -> None:
    """Runs `at_once` cases side by side. A ladder ends at a case that no build proves."""
    climbs = defaultdict(list)
    for case in cases:
        climbs[case.entry.ladder or case.entry.name, case.setting].append(case)
    lock = threading.Lock()

    def record(case: Case, build: Build) -> Result:
        result = _measure(case, build.folder)
        with lock:
            results.append(build.saved, result)
            print(_progress(result, build.label), flush=True)
        return result

    def climb(steps: list[Case]) -> None:
        for case in steps:
            outcomes = [record(case, build) for build in case.builds]
            if not any(result.proven for result in outcomes):
                return

    with ThreadPoolExecutor(at_once) as pool:
        list(pool.map(climb, climbs.values()))


def _measure(case: Case, build: Path) -> Result:
    instance = case.entry.make()
    with tempfile.TemporaryDirectory() as scratch:
        answer = _checked(instance, solve(instance, case.setting, build, Path(scratch)))
    return Result(
        instance=case.entry.name,
        group=case.entry.group,
        n=instance.n,
        m=instance.m,
        p_max=instance.p_max,
        solver=case.setting.solver,
        threads=case.setting.threads,
        limit=case.setting.limit,
        status=answer.status,
        seconds=answer.seconds,
        megabytes=answer.megabytes,
        cost=answer.cost,
        bound=answer.bound,
        note=answer.note,
        overhead=answer.overhead,
    )


def _checked(instance: Instance, answer: Answer) -> Answer:
    if answer.status == "infeasible":
        return Answer("error", answer.seconds, note="claims that there is no schedule")
    if answer.cost is None:
        return answer
    if broken := check.faults(instance, answer.schedule or {}, answer.cost):
        return Answer("error", answer.seconds, note=f"the schedule breaks: {sorted(set(broken))}")
    return answer


def _progress(result: Result, label: str) -> str:
    solver = f"{result.solver} {label}"
    return (
        f"{result.instance:32} {solver:24} {result.status:8} {result.seconds:8.3f} s"
        f"  cost {result.cost}  bound {result.bound}  {result.note}"
    )
