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
class Case:
    entry: Entry
    setting: Setting


def run(cases: list[Case], build: Path, saved: Path, at_once: int) -> None:
    """Appends to the file `saved`, with `at_once` cases running side by side."""
    climbs = defaultdict(list)
    for case in cases:
        climbs[case.entry.ladder or case.entry.name, case.setting].append(case)
    lock = threading.Lock()

    def climb(steps: list[Case]) -> None:
        for case in steps:
            result = _measure(case, build)
            with lock:
                results.append(saved, result)
                print(_progress(result), flush=True)
            if not result.proven:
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
        p_max=max(instance.p),
        solver=case.setting.solver,
        threads=case.setting.threads,
        limit=case.setting.limit,
        status=answer.status,
        seconds=answer.seconds,
        megabytes=answer.megabytes,
        cost=answer.cost,
        bound=answer.bound,
        note=answer.note,
    )


def _checked(instance: Instance, answer: Answer) -> Answer:
    if answer.status == "infeasible":
        return Answer("error", answer.seconds, note="claims that there is no schedule")
    if answer.cost is None:
        return answer
    if broken := check.faults(instance, answer.schedule or {}, answer.cost):
        return Answer("error", answer.seconds, note=f"the schedule breaks: {sorted(set(broken))}")
    return answer


def _progress(result: Result) -> str:
    return (
        f"{result.instance:32} {result.solver:16} {result.status:8} {result.seconds:8.3f} s"
        f"  cost {result.cost}  bound {result.bound}  {result.note}"
    )
