"""The Markdown tables. Each takes a suite's results, and is empty when it has nothing to say."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from statistics import fmean, geometric_mean, median
from typing import TypeVar

from bench.results import Result
from bench.solvers import ALL, OURS, RELAXATION

Key = TypeVar("Key", bound=Hashable)
Runs = list[Result]
Pair = tuple[Result, Result]
NOT_RUN = "·"
SMALLEST_COMPARED = 50
QUICK_SECONDS = 0.2


def grouped(runs: Runs, key: Callable[[Result], Key]) -> dict[Key, Runs]:
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return dict(groups)


def by_solver(runs: Runs) -> dict[str, Runs]:
    """A solver that ran with several thread counts appears once for each."""
    counts = {(run.solver, run.threads) for run in runs}

    def label(run: Result) -> str:
        varied = sum(solver == run.solver for solver, _ in counts) > 1
        return f"{run.solver} ({run.threads}T)" if varied else run.solver

    return grouped(sorted(runs, key=lambda run: (ALL.index(run.solver), run.threads)), label)


def _table(caption: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    body = list(rows)
    rule = ["---"] + ["--:"] * (len(header) - 1)
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (header, rule, *body)]
    return "\n".join([caption, "", *lines]) if body else ""


def _by_group(caption: str, runs: Runs, cell: Callable[[Runs], str]) -> str:
    columns = by_solver(runs)
    rows = []
    for group in grouped(sorted(runs, key=_row_order), lambda run: run.group):
        cells = ([run for run in own if run.group == group] for own in columns.values())
        rows.append([group, *(cell(own) if own else NOT_RUN for own in cells)])
    return _table(caption, ["instances", *columns], rows)


def _row_order(run: Result) -> tuple[str, int, int]:
    return run.group.split(",")[0], run.n, run.m


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _percent(share: float) -> str:
    return f"{100 * share:.2g}%" if share < 0.1 else f"{share:.0%}"


def _mean_seconds(runs: Runs) -> float:
    return geometric_mean(run.charged_seconds for run in runs)


def _share_proven(runs: Runs) -> str:
    return f"{sum(run.proven for run in runs)}/{len(runs)}"


def settings(runs: Runs) -> str:
    rows = (
        [
            label,
            len(own),
            sum(run.proven for run in own),
            ", ".join(f"{limit:g}" for limit in sorted({run.limit for run in own})),
            own[0].threads,
            _figure(max(run.megabytes for run in own)),
        ]
        for label, own in by_solver(runs).items()
    )
    header = ["solver", "instances", "proven", "limit (s)", "threads", "peak MB"]
    return _table("What ran:", header, rows)


def proofs(runs: Runs) -> str:
    def cell(own: Runs) -> str:
        return f"{_share_proven(own)}, {_figure(_mean_seconds(own))} s"

    caption = "Proven/run, and the geometric mean time, with the limit for an unproven run:"
    return _by_group(caption, runs, cell)


def proofs_by_size(runs: Runs) -> str:
    def cell(own: Runs) -> str:
        worst = max(1.0 if run.gap is None else run.gap for run in own)
        return f"{_share_proven(own)}, {_percent(worst)}"

    merged = [replace(run, group=f"all, n = {run.n}") for run in runs]
    caption = "Proven/run, and the largest gap, which is 100% without a schedule or a bound:"
    return _by_group(caption, merged, cell)


def proofs_by_family(runs: Runs) -> str:
    merged = [replace(run, group=run.group.split(",")[0]) for run in runs]
    return _by_group("Proven/run, over all sizes:", merged, _share_proven)


def gaps(runs: Runs) -> str:
    def cell(own: Runs) -> str:
        known = [run.gap for run in own if run.gap is not None]
        if not known:
            return "no bound"
        rest = f", {len(own) - len(known)} without" if len(known) < len(own) else ""
        return f"{_percent(fmean(known))} ({_percent(max(known))}){rest}"

    return _by_group("Mean (and largest) gap between a run's cost and its own bound:", runs, cell)


def costs(runs: Runs) -> str:
    solved = grouped([run for run in runs if run.cost is not None], lambda run: run.instance)
    best = {name: min(run.cost or 0 for run in own) for name, own in solved.items()}

    def cell(own: Runs) -> str:
        above = _above(own, best)
        if not above:
            return "no schedule"
        return f"{_percent(fmean(above))}, best in {above.count(0)}/{len(own)}"

    return _by_group("Mean cost above the best that any solver found:", runs, cell)


def _above(runs: Runs, costs: dict[str, int]) -> list[float]:
    """The share by which each schedule exceeds its instance's cost, which may be 0."""
    pairs = ((run.cost, costs[run.instance]) for run in runs if run.cost is not None)
    return [(cost - other) / max(other, 1) for cost, other in pairs]


def against_reference(runs: Runs, known: dict[str, int]) -> str:
    def cell(own: Runs) -> str:
        above = _above(own, known)
        if not above:
            return "no schedule"
        return f"{_percent(max(above))}, reached in {sum(a <= 0 for a in above)}/{len(own)}"

    listed = [run for run in runs if run.instance in known]
    return _by_group("Largest cost above the reference table's:", listed, cell)


def bounds(runs: Runs) -> str:
    """The one table that takes the runs of the relaxation too."""
    relaxed = {run.instance: run.bound for run in runs if run.solver == RELAXATION and run.bound}
    searches = [run for run in runs if run.solver != RELAXATION]
    best = {
        name: max(run.bound or 0 for run in own)
        for name, own in grouped(searches, lambda run: run.instance).items()
    }

    def cell(own: Runs) -> str:
        highest = sum(run.bound == best[run.instance] for run in own)
        shares = [
            (run.bound or 0) / relaxed[run.instance] for run in own if run.instance in relaxed
        ]
        return f"{f'{min(shares):.2%}' if shares else NOT_RUN}, best in {highest}/{len(own)}"

    caption = "Lowest bound as a share of the linear program's, and how often it is the best:"
    return _by_group(caption, searches, cell)


def speed_up(runs: Runs) -> str:
    large = [run for run in runs if run.n >= SMALLEST_COMPARED]
    ours = {run.instance: run.charged_seconds for run in large if run.solver == "auto"}
    compared = [run for run in large if run.solver not in OURS and run.instance in ours]
    peers = by_solver(compared)
    if len(peers) > 1:
        shared = grouped(compared, lambda run: run.instance).values()
        peers["the fastest on each instance"] = [
            min(own, key=lambda run: run.charged_seconds)
            for own in shared
            if len(own) == len(peers)
        ]
    rows = (
        [
            peer,
            len(own),
            _figure(_mean_seconds(own) / geometric_mean(ours[r.instance] for r in own)),
        ]
        for peer, own in peers.items()
        if own
    )
    caption = (
        f"Speed-up of `auto` for n ≥ {SMALLEST_COMPARED}, as a geometric mean."
        " A time-out or a refusal counts as the limit:"
    )
    return _table(caption, ["peer", "instances", "speed-up"], rows)


def growth(runs: Runs) -> str:
    sizes = dict(sorted(grouped(runs, lambda run: (run.m, run.n)).items()))
    seconds = {size: median(run.charged_seconds for run in own) for size, own in sizes.items()}
    rows = (
        [
            m,
            f"{n:,}",
            _share_proven(own),
            _figure(seconds[m, n]),
            _figure(seconds[m, n] / seconds[m, n // 10]) if (m, n // 10) in sizes else NOT_RUN,
            _figure(max(run.megabytes for run in own)),
        ]
        for (m, n), own in sizes.items()
    )
    header = ["m", "n", "proven", "median time (s)", "times that of n/10", "peak MB"]
    return _table("Whole runs of the program, with reading and printing:", header, rows)


def gains(runs: Runs) -> str:
    unproven = {run.instance for run in runs if not run.proven}
    columns = by_solver([run for run in runs if run.instance not in unproven])
    seconds = {label: _mean_seconds(own) for label, own in columns.items()}
    first = next(iter(seconds.values()), 0.0)
    rows = (
        [label, len(columns[label]), _figure(own), _figure(first / own)]
        for label, own in seconds.items()
    )
    caption = "Geometric mean time over the instances that every variant proves:"
    return _table(caption, ["variant", "instances", "time (s)", "gain over the first"], rows)


def reach(runs: Runs) -> str:
    def cell(own: Runs) -> str:
        if all(run.proven for run in own):
            return f"{_figure(max(run.seconds for run in own))} s"
        return f"gap {_percent(max(1.0 if run.gap is None else run.gap for run in own))}"

    machines = sorted({run.m for run in runs})
    rows = []
    # The largest p drawn is rounded up to the power of ten that bounds its range.
    sizes = grouped(runs, lambda run: (10 ** len(str(run.p_max - 1)), run.n))
    for (p_max, n), own in sorted(sizes.items()):
        cells = grouped(own, lambda run: run.m)
        row = [cell(cells[m]) if m in cells else NOT_RUN for m in machines]
        rows.append([f"{p_max:,}", f"{n:,}", *row])
    header = ["p, w up to", "n", *(f"m = {m}" for m in machines)]
    return _table("Time to a proof, or the gap at the limit (the worst seed):", header, rows)


def most_jobs(runs: Runs) -> str:
    def cell(own: Runs) -> int:
        failed = [run.n for run in own if not run.proven]
        return max((run.n for run in own if all(run.n < n for n in failed)), default=0)

    columns = by_solver(runs)
    rows = (
        [f"{family}, m = {m}", *(cell([r for r in own if r in group]) for own in columns.values())]
        for (family, m), group in grouped(runs, lambda r: (r.group.split(",")[0], r.m)).items()
    )
    return _table("The largest n up to which every run is proven:", ["family", *columns], rows)


def paired(runs: Runs, baseline: Runs) -> list[Pair]:
    """Each run with the baseline's run of the same instance and setting, if there is one."""

    def case(run: Result) -> tuple[str, str, int, float]:
        return run.instance, run.solver, run.threads, run.limit

    others = {case(run): run for run in baseline}
    return [(run, others[case(run)]) for run in runs if case(run) in others]


def pairs_by_group(pairs: list[Pair]) -> dict[str, list[Pair]]:
    groups = grouped(sorted((run for run, _ in pairs), key=_row_order), lambda run: run.group)
    return {group: [pair for pair in pairs if pair[0].group == group] for group in groups}


def builds(heading: str, pairs: dict[str, list[Pair]]) -> str:
    def cells(own: list[Pair]) -> list[object]:
        sides = [run for run, _ in own], [other for _, other in own]
        proven = [sum(run.proven for run in side) for side in sides]
        seconds, before = map(_mean_seconds, sides)
        return [len(own), *proven, _figure(seconds), _figure(before), f"{seconds / before:.3g}"]

    caption = (
        "This build against the baseline. Times are geometric means, with the limit for an"
        " unproven run; a ratio below 1 means that this build is faster:"
    )
    header = [heading, "runs", "proven", "baseline proven", "time (s)", "baseline (s)", "ratio"]
    return _table(caption, header, ([name, *cells(own)] for name, own in pairs.items() if own))


def _with_one_thread(runs: Runs) -> list[Pair]:
    """Each of our runs on several threads with the same on one, if either has a proof."""
    alone = [run for run in runs if run.threads == 1 and run.solver in OURS]
    counts = {run.threads for run in runs} - {1}
    pairs = paired(runs, [replace(run, threads=count) for run in alone for count in counts])
    return [pair for pair in pairs if any(run.proven for run in pair)]


def _without_overhead(run: Result) -> Result:
    return replace(run, seconds=run.seconds - run.overhead, limit=run.limit - run.overhead)


def threads(suites: dict[str, Runs]) -> str:
    def cells(own: list[Pair], least_seconds: float = 0) -> list[object]:
        gains = [
            alone.charged_seconds / run.charged_seconds
            for run, alone in own
            if alone.seconds > least_seconds
        ]
        return [len(gains), f"{geometric_mean(gains):.3g}" if gains else NOT_RUN]

    def row(name: str, own: list[Pair]) -> list[object]:
        net = [(_without_overhead(run), _without_overhead(alone)) for run, alone in own]
        return [name, *cells(own), *cells(own, QUICK_SECONDS), *cells(net, QUICK_SECONDS)]

    pairs = {name: _with_one_thread(runs) for name, runs in suites.items()}
    pairs["all"] = [pair for own in pairs.values() for pair in own]
    rows = (row(name, own) for name, own in pairs.items() if own)
    caption = (
        "How many times as fast more threads are than one, in the geometric mean, on the instances"
        " that either proves:"
    )
    slow = f"over {QUICK_SECONDS} s on one thread"
    header = ["suite", "instances", "gain", slow, "gain", "the same without MiniZinc", "gain"]
    return _table(caption, header, rows)
