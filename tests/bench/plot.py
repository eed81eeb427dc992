"""Draws instances proven against time."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from bench.results import Result
from bench.tables import by_solver


def draw(runs: list[Result], title: str, path: Path) -> None:
    """Shows shares, since slow solvers may have run on a sample."""
    figure = Figure(figsize=(8.5, 4.2), layout="constrained")
    axes = figure.subplots()
    earliest = min(run.charged_seconds for run in runs) / 2
    for label, own in by_solver(runs).items():
        times = sorted(run.seconds for run in own if run.proven)
        shares = [100 * count / len(own) for count in range(len(times) + 1)]
        axes.step(
            [earliest, *times, max(run.limit for run in own)],
            [*shares, shares[-1]],
            where="post",
            label=f"{label}: {len(times)} of {len(own)}",
        )
    axes.set(xscale="log", xlabel="seconds", ylabel="instances proven (%)", ylim=(-2, 102))
    axes.set_title(title)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "pm_wct"}):
        figure.savefig(path, metadata={"Date": None})
