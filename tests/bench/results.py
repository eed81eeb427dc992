"""The raw results: one line of JSON a run, in one file a suite."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from bench.instance import Status


@dataclass(frozen=True)
class Result:
    """One run. A `cost` belongs to a schedule that passed the independent check."""

    instance: str
    group: str
    n: int
    m: int
    p_max: int
    solver: str
    threads: int
    limit: float
    status: Status
    seconds: float
    megabytes: float
    cost: int | None
    bound: int | None
    note: str
    overhead: float = 0.0  # of the seconds, those that MiniZinc takes around the solver

    @property
    def proven(self) -> bool:
        return self.status == "optimal" and self.seconds <= self.limit

    @property
    def charged_seconds(self) -> float:
        """The time to a proof, or the limit."""
        return self.seconds if self.proven else self.limit

    @property
    def gap(self) -> float | None:
        if self.cost is None or self.bound is None:
            return None
        return (self.cost - self.bound) / max(self.cost, 1)


def baseline_file(saved: Path) -> Path:
    """The file beside `saved` that holds the same suite's runs on the baseline build."""
    return saved.with_suffix(".baseline.jsonl")


def append(path: Path, result: Result) -> None:
    with path.open("a") as file:
        file.write(json.dumps(asdict(result)) + "\n")


def load(path: Path) -> list[Result]:
    """The latest run of each instance, solver and thread count."""
    lines = path.read_text().splitlines() if path.exists() else []
    runs = (Result(**json.loads(line)) for line in lines)
    return list({(run.instance, run.solver, run.threads): run for run in runs}.values())
