"""Rebuilds the tables and plots from the raw results, and looks for contradictions."""

import csv
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bench import results, tables
from bench.results import Result
from bench.solvers import RELAXATION
from bench.suites import SUITES

Table = Callable[[list[Result]], str]
COMPARISON: tuple[Table, ...] = (tables.proofs, tables.gaps, tables.costs)
TABLES: dict[str, tuple[Table, ...]] = {
    "plain": (tables.proofs, tables.gaps, tables.speed_up),
    "minizinc": (tables.proofs,),
    "scaling": (tables.growth,),
    "baseline": (tables.proofs, tables.speed_up),
    "large-values": (tables.proofs, tables.gaps),
    "large": (tables.proofs, tables.gaps),
    "kernels": (tables.gains,),
    "map": (tables.reach,),
    "ladder": (tables.most_jobs,),
    "rules": (tables.proofs_by_size, tables.proofs_by_family, *COMPARISON),
    "rules-large": (tables.proofs_by_size, *COMPARISON),
    "unrelated": (tables.proofs_by_size, *COMPARISON),
    "eligible": (tables.proofs_by_size, *COMPARISON),
    "mixes": (tables.proofs_by_size, *COMPARISON),
}
PLOTTED = ("plain", "side", "rules", "release", "unrelated", "tardiness")
CROSSOVER = "crossover"
BASELINE = "(baseline)"


class Known(NamedTuple):
    cost: int
    proven: bool


def read_references(references: list[Path]) -> dict[str, Known]:
    """The costs by instance. A table with no column `proven` lists optima."""
    known = {}
    for path in references:
        for row in csv.DictReader(path.read_text().splitlines()):
            if cost := row["best_cost" if "best_cost" in row else "cost"]:
                name = row["instance" if "instance" in row else "file"]
                known[name] = Known(int(cost), row.get("proven", "yes") == "yes")
    return known


def write(saved: Path, out: Path, references: list[Path]) -> None:
    """Writes `tables.md` and the plots into the folder `out`."""
    # Matplotlib is slow to load, and only reports need it.
    from bench import plot

    out.mkdir(parents=True, exist_ok=True)
    known = {name: row.cost for name, row in read_references(references).items()}
    parts = []
    if summary := against_baseline(saved, SUITES):
        parts += ["## Against the baseline build", summary]
    if summary := against_one_thread(saved, SUITES):
        parts += ["## Against one thread", summary]
    for name, suite in SUITES.items():
        if runs := results.load(saved / f"{name}.jsonl"):
            parts += [f"## {suite.title}", tables.settings(runs)]
            searches = [run for run in runs if run.solver != RELAXATION]
            parts += [table(searches) for table in TABLES.get(name, COMPARISON)]
            parts.append(tables.against_reference(searches, known))
            if RELAXATION in suite.solvers or len(searches) < len(runs):
                parts.append(tables.bounds(runs))
            pairs = _pairs(saved / f"{name}.jsonl")
            parts.append(tables.builds("instances", tables.pairs_by_group(pairs)))
            if name in PLOTTED and searches:
                plot.draw(searches, suite.title, out / f"{name}.svg")
                parts.append(f"![Instances proven against time]({name}.svg)")
    if (crossover := saved / f"{CROSSOVER}.md").exists():
        parts += ["## Minkowski sums: FFT against bitsets", crossover.read_text().strip()]
    (out / "tables.md").write_text("\n\n".join(filter(None, parts)) + "\n")


def against_baseline(saved: Path, suites: Iterable[str]) -> str:
    """A table that compares the two builds on each suite; empty if none ran on both."""
    return tables.builds("suite", {name: _pairs(saved / f"{name}.jsonl") for name in suites})


def against_one_thread(saved: Path, suites: Iterable[str]) -> str:
    """A table of what more threads gain on each suite; empty if none ran with one and with more."""
    return tables.threads({name: results.load(saved / f"{name}.jsonl") for name in suites})


def _pairs(file: Path) -> list[tables.Pair]:
    return tables.paired(results.load(file), results.load(results.baseline_file(file)))


def of_both_builds(file: Path) -> list[Result]:
    """A suite's runs, followed by those of the baseline under a name of their own."""
    others = results.load(results.baseline_file(file))
    return results.load(file) + [replace(run, solver=f"{run.solver} {BASELINE}") for run in others]


def contradictions(runs: list[Result], references: list[Path]) -> Iterator[str]:
    """Failed runs, and bounds above a cost, among the runs and the reference tables."""
    known = read_references(references)
    for run in runs:
        if run.status == "error":
            yield f"{run.instance}: {run.solver} failed: {run.note}"
    for name, own in tables.grouped(runs, lambda run: run.instance).items():
        costs = [(run.cost, run.solver) for run in own if run.cost is not None]
        bounds = [(run.bound, run.solver) for run in own if run.bound is not None]
        if row := known.get(name):
            costs.append((row.cost, "the reference"))
            bounds += costs[-1:] if row.proven else []
        if costs and bounds and max(bounds)[0] > min(costs)[0]:
            (bound, prover), (cost, finder) = max(bounds), min(costs)
            yield f"{name}: {prover} has the bound {bound}, but {finder} has the cost {cost}"
