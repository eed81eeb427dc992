"""Runs benchmark suites, then rebuilds the tables and plots from all saved results."""

import re
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from random import Random

from bench import report, results, runner, solvers
from bench.suites import SUITES, Entry, Suite, read_folder

SUITE_NAMES = (*SUITES, report.CROSSOVER)
FOLDER_SUITES = [name for name, suite in SUITES.items() if suite.folder_family]


def _counts(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split(",")))


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="tests/bench/run", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"all, or any of: {', '.join(SUITE_NAMES)}")
    add("--instances", type=Path, metavar="DIR", help=f"JSON files for: {', '.join(FOLDER_SUITES)}")
    add("--reference", type=Path, action="append", default=[], metavar="CSV",
        help="known costs, in columns instance (or file), best_cost (or cost), proven")  # fmt: skip
    add("--solvers", type=lambda text: text.split(","), help=f"of: {','.join(solvers.ALL)}")
    add("--limit", type=float, metavar="SECONDS", help="default: the suite's own")
    add("--seeds", type=int, metavar="N", help="generate from seeds 1..N; default: the suite's own")
    add("--only", default="", metavar="REGEX", help="the instances whose name matches")
    add("--sample", type=int, metavar="N", help="run the peers on N instances, a seeded draw")
    add("--threads", type=_counts, default=(2,), metavar="N[,N]",
        help="for every solver (default: 2); 1,2 compares the two")  # fmt: skip
    add("--jobs", type=int, default=1, metavar="N", help="cases to run side by side (default: 1)")
    add("--resume", action="store_true", help="skip saved runs, except on a ladder")
    add("--build", type=Path, default=Path("build"), metavar="DIR", help="default: build")
    add("--baseline", type=Path, metavar="DIR", help="run our solvers on this build too")
    add("--results", type=Path, metavar="DIR", help="raw results (default: BUILD/bench)")
    add("--out", type=Path, metavar="DIR", help="tables and plots (default: RESULTS)")
    add("--no-report", action="store_true", help="run and check, but write no tables")
    return parser


def _options() -> Namespace:
    parser = _parser()
    options = parser.parse_args()
    if options.suites == ["all"]:
        options.suites = list(SUITE_NAMES)
    unknown = {*options.suites} - {*SUITE_NAMES} | {*(options.solvers or [])} - {*solvers.ALL}
    if unknown:
        parser.error(f"no such suite or solver: {', '.join(sorted(unknown))}")
    if options.instances and not any(options.instances.glob("*.json")):
        parser.error(f"{options.instances} holds no JSON files")
    if options.instances and not {*options.suites} <= {*FOLDER_SUITES}:
        parser.error(f"--instances is for the suites {', '.join(FOLDER_SUITES)}")
    for path in options.reference:
        if not path.is_file():
            parser.error(f"{path} is not a file")
    if options.baseline and not (options.baseline / "bin/pm-wct").is_file():
        parser.error(f"{options.baseline} is not a build: it has no bin/pm-wct")
    options.build = options.build.resolve()
    options.results = options.results or options.build / "bench"
    return options


def _entries(suite: Suite, options: Namespace) -> list[Entry]:
    if options.instances and suite.folder_family:
        entries = read_folder(suite.folder_family, options.instances)
    else:
        seeds = range(1, (options.seeds or suite.seeds) + 1)
        entries = [entry for seed in seeds for entry in suite.entries(seed)]
    return [entry for entry in entries if re.search(options.only, entry.name)]


def _sample(entries: list[Entry], size: int) -> list[Entry]:
    """A seeded draw that spreads over the groups by their size, and contains every smaller one."""
    random = Random(0)
    place: dict[Entry, float] = {}
    for group in dict.fromkeys(entry.group for entry in entries):
        members = [entry for entry in entries if entry.group == group]
        random.shuffle(members)
        place |= {entry: (i + 0.5) / len(members) for i, entry in enumerate(members)}
    return sorted(place, key=place.__getitem__)[:size]


def _builds(options: Namespace, saved: Path) -> tuple[runner.Build, ...]:
    build = runner.Build(options.build, saved)
    if not options.baseline:
        return (build,)
    other = runner.Build(options.baseline.resolve(), results.baseline_file(saved), report.BASELINE)
    return build, other


def _saved_runs(build: runner.Build) -> set[tuple[str, solvers.Setting]]:
    runs = results.load(build.saved)
    return {(run.instance, solvers.Setting(run.solver, run.limit, run.threads)) for run in runs}


def _cases(suite: Suite, options: Namespace, saved: Path) -> Iterator[runner.Case]:
    entries = _entries(suite, options)
    sample = _sample(entries, options.sample or len(entries))
    builds = _builds(options, saved)
    done = {build: _saved_runs(build) if options.resume else set() for build in builds}
    for place, entry in enumerate(entries):
        # Builds and thread counts take turns to go first, so that none always finds warm caches.
        turn = -1 if place % 2 else 1
        for solver in options.solvers or suite.solvers:
            own = builds[::turn] if solver in solvers.OURS else builds[:1]
            for threads in suite.threads.get(solver, options.threads)[::turn]:
                setting = solvers.Setting(solver, options.limit or suite.limit, threads)
                drawn = solver in solvers.OURS or entry in sample
                missing = any((entry.name, setting) not in done[build] for build in own)
                if entry.ladder or (drawn and missing):
                    yield runner.Case(entry, setting, own)


def main() -> int:
    options = _options()
    options.results.mkdir(parents=True, exist_ok=True)
    for name in options.suites:
        if name == report.CROSSOVER:
            table = subprocess.check_output([options.build / "bin/minkowski-crossover"], text=True)
            (options.results / f"{name}.md").write_text(table)
        else:
            saved = options.results / f"{name}.jsonl"
            cases = list(_cases(SUITES[name], options, saved))
            runner.run(cases, options.jobs)
    if not options.no_report:
        report.write(options.results, options.out or options.results, options.reference)
    if options.baseline:
        print(f"\n{report.against_baseline(options.results, options.suites or SUITES)}")
    if len(options.threads) > 1:
        print(f"\n{report.against_one_thread(options.results, options.suites or SUITES)}")
    faults = [
        fault
        for name in options.suites or SUITES
        for fault in report.contradictions(
            report.of_both_builds(options.results / f"{name}.jsonl"), options.reference
        )
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


sys.exit(main())
