"""What each suite runs: its instances, solvers, time limit and threads."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from pathlib import Path

from bench.generate import CLASSES, SMALL, Values, generate
from bench.generate_shops import MIXES, RECIPES, TARDINESS, Recipe
from bench.instance import EMBEDDED_FAMILIES, RULE_FAMILIES, SHOP_FAMILIES, SIDE_FAMILIES, Instance

SIDE_SIZES = {"eligibility": (60, 4)} | dict.fromkeys(SIDE_FAMILIES[1:], (30, 3))
LADDER = (10, 15, 20, 30, 50, 75, 100, 150, 250, 500, 1000)
SIDE_PEERS = ("gecode", "cpsat-boolean", "cpsat-interval")
RULE_PEERS = ("cpsat-boolean", "cpsat-flow", "highs")
START_PEERS = ("gecode", "cpsat-interval", "cpsat-cumulative")
SEQUENCE_PEERS = ("cpsat-shop", "cpsat-flow", "highs")
TIME_PEERS = ("cpsat-shop", "highs", "highs-lp")
UNRELATED_SIZES = {
    40: (4,),
    60: (4, 8, 12),
    80: (4, 8, 12, 16, 20),
    100: (4, 8, 12, 16, 20),
    200: (8, 12, 16, 20),
    300: (16, 20),
}


@dataclass(frozen=True)
class Entry:
    """An instance, made on demand. Entries of one `group` share a row in the tables.

    A solver leaves a `ladder` at the first entry that it does not prove.
    """

    name: str
    group: str
    make: Callable[[], Instance]
    ladder: str = ""


@dataclass(frozen=True)
class Suite:
    """`entries` takes a seed. A suite with a `folder_family` can read a folder instead."""

    title: str
    entries: Callable[[int], Iterator[Entry]]
    solvers: tuple[str, ...]
    limit: float
    seeds: int = 1
    threads: dict[str, tuple[int, ...]] = field(default_factory=dict)
    folder_family: Callable[[Path], str] | None = None


def read_folder(family_of: Callable[[Path], str], folder: Path) -> list[Entry]:
    """The folder's JSON files, grouped by the start of their name and their size."""
    makers = {path: partial(Instance.read, family_of(path), path) for path in folder.glob("*.json")}
    sized = sorted((*_size(make()), path) for path, make in makers.items())
    return [Entry(path.stem, f"{_label(path)}, {size}", makers[path]) for _, size, path in sized]


def _size(instance: Instance) -> tuple[int, str]:
    """The number of jobs, and the size as the tables name it."""
    machines = f", m = {instance.m}" if instance.family in SHOP_FAMILIES else ""
    return instance.n, f"n = {instance.n}{machines}"


def _label(path: Path) -> str:
    return path.stem.split("-")[0]


def _rule_family(path: Path) -> str:
    """Among the rules, `makespan` can only mean the one with a rate."""
    family = "makespan_rate" if _label(path) == "makespan" else _label(path)
    if family not in RULE_FAMILIES:
        raise SystemExit(f"{path}: the name must start with one of {', '.join(RULE_FAMILIES)}")
    return family


def _seeded(family: str, n: int, m: int, values: Values, seed: int, ladder: str = "") -> Entry:
    name = f"{family}-p{values.p[1]}-n{n}-m{m}-s{seed}"
    group = f"{family}, n = {n}, m = {m}"
    return Entry(name, group, partial(generate, family, n, m, values, seed), ladder)


def _classed(label: str, n: int, m: int, seed: int) -> Entry:
    make = partial(generate, "plain", n, m, CLASSES[label], seed)
    return Entry(f"{label}-n{n}-m{m}-s{seed}", f"{label[:2]}, n = {n}", make)


def _plain(seed: int) -> Iterator[Entry]:
    sizes = {
        "kl": list(product((20, 50, 100, 150), (3, 5, 8, 10, 12))),
        "bs": list(product((30, 100, 400, 1000), (2, 4, 6, 8, 16, 30))),
    }
    for label in CLASSES:
        yield from (_classed(label, n, m, seed) for n, m in sizes[label[:2]] if n > 3 * m // 2)


def _kernels(seed: int) -> Iterator[Entry]:
    for label, n, m in product(("kl-c2", "kl-c6", "bs-p100"), (150, 400), (3, 8)):
        yield _classed(label, n, m, seed)


def _scaling(seed: int) -> Iterator[Entry]:
    for m, n in product((2, 3, 4), (10**4, 10**5, 10**6)):
        yield _seeded("plain", n, m, Values.up_to(10), seed)


def _baseline(seed: int) -> Iterator[Entry]:
    yield _seeded("plain", 50_000, 2, Values.up_to(10), seed)


def _large_values(seed: int) -> Iterator[Entry]:
    for n in (25, 1000):
        yield _seeded("plain", n, 3, Values.up_to(10**6), seed)


def _map(seed: int) -> Iterator[Entry]:
    for p, n, m in product((10, 100, 1000, 10_000), (50, 200, 1000, 10_000), (2, 4, 8, 16)):
        yield _seeded("plain", n, m, Values.up_to(p), seed)


def _large(seed: int) -> Iterator[Entry]:
    sizes = [(200, 4, 10_000), (200, 8, 3600), (10_000, 8, 100), (1000, 4, 1000), (1000, 8, 1000)]
    yield _seeded("plain", 10_000, 16, Values.up_to(10), seed)
    for n, m, p in sizes:
        yield _seeded("plain", n, m, Values((1, p), (1, 100)), seed)


def _side(seed: int) -> Iterator[Entry]:
    for family, (n, m) in SIDE_SIZES.items():
        yield _seeded(family, n, m, SMALL, seed)


def _side_large(seed: int) -> Iterator[Entry]:
    yield from (_seeded(family, 200, 5, SMALL, seed) for family in SIDE_FAMILIES)
    yield _seeded("eligibility", 200, 8, SMALL, seed)


def _ladder(seed: int) -> Iterator[Entry]:
    for (family, (_, m)), n in product(SIDE_SIZES.items(), LADDER):
        yield _seeded(family, n, m, SMALL, seed, ladder=f"{family}-{seed}")


def _rules(sizes: list[tuple[int, int]], seed: int) -> Iterator[Entry]:
    for (n, m), family in product(sizes, RULE_FAMILIES):
        yield _seeded(family, n, m, SMALL, seed)


def _release(seed: int) -> Iterator[Entry]:
    for n, m, p in product((20, 50, 100), (2, 3, 5, 10), (10, 100)):
        make = partial(generate, "release", n, m, Values((1, p), (1, 10)), seed)
        yield Entry(f"release-p{p}-n{n}-m{m}-s{seed}", f"release, n = {n}", make)


def _embedded(seed: int) -> Iterator[Entry]:
    for family, n in product(EMBEDDED_FAMILIES, (15, 40)):
        yield _seeded(family, n, 3, SMALL, seed)


def _shops(recipes: list[Recipe], sizes: list[tuple[int, int]], seed: int) -> Iterator[Entry]:
    for (n, m), recipe in product(sizes, recipes):
        group = f"{recipe.name.split('-')[0]}, n = {n}, m = {m}"
        yield Entry(f"{recipe.name}-n{n}-m{m}-s{seed}", group, partial(recipe.draw, n, m, seed))


def _named(*names: str) -> list[Recipe]:
    return [RECIPES[name] for name in names]


def _resources(seed: int) -> Iterator[Entry]:
    for n, family in product((20, 25, 40), ("operator", "two_stage")):
        yield _seeded(family, n, 3, SMALL, seed)


SUITES = {
    "plain": Suite(
        "The plain problem",
        _plain,
        ("auto", "deviation", "lawler-moore", *SIDE_PEERS, "highs", "cbc"),
        limit=10,
        folder_family=lambda _: "plain",
    ),
    "minizinc": Suite(
        "The plain problem through MiniZinc",
        _plain,
        ("pm-wct", "pm-wct-starts", "pm-wct-machines"),
        limit=10,
        folder_family=lambda _: "plain",
    ),
    "scaling": Suite("Many jobs, with p, w ≤ 10", _scaling, ("auto",), limit=10, seeds=3),
    "baseline": Suite(
        "Against Lawler-Moore, with p, w ≤ 10", _baseline, ("auto", "lawler-moore"), limit=120
    ),
    "large-values": Suite("Values up to a million", _large_values, ("auto",), limit=10, seeds=3),
    "kernels": Suite(
        "Vector instructions and the second thread",
        _kernels,
        ("auto-portable", "auto-avx2", "auto"),
        limit=10,
        threads={"auto-portable": (1,), "auto-avx2": (1,), "auto": (1, 2)},
    ),
    "map": Suite("What is proven quickly", _map, ("auto",), limit=1),
    "large": Suite("Many jobs, and long jobs", _large, ("auto",), limit=10, seeds=5),
    "side": Suite("Side constraints", _side, ("pm-wct", *SIDE_PEERS), limit=60, seeds=10),
    "side-large": Suite(
        "Side constraints on 200 jobs", _side_large, ("pm-wct", *SIDE_PEERS), limit=10, seeds=10
    ),
    "ladder": Suite(
        "Side constraints: the most jobs proven", _ladder, ("pm-wct", *SIDE_PEERS), limit=60
    ),
    "rules": Suite(
        "A model's own rules",
        partial(_rules, [(30, 3), (60, 4), (120, 6)]),
        ("pm-wct", *RULE_PEERS),
        limit=30,
        seeds=2,
        folder_family=_rule_family,
    ),
    "rules-large": Suite(
        "A model's own rules on 200 jobs",
        partial(_rules, [(200, 8)]),
        ("pm-wct", *RULE_PEERS),
        limit=60,
        seeds=2,
    ),
    "release": Suite(
        "Release dates",
        _release,
        ("pm-wct-starts", "pm-wct-machines", *START_PEERS, "highs", "cbc"),
        limit=60,
        seeds=3,
        folder_family=lambda _: "release",
    ),
    "embedded": Suite(
        "The start-time examples, with pm_wct and without",
        _embedded,
        ("pm-wct", *START_PEERS),
        limit=60,
        seeds=3,
    ),
    "unrelated": Suite(
        "Unrelated machines",
        partial(
            _shops, _named("unrelated"), [(n, m) for n, own in UNRELATED_SIZES.items() for m in own]
        ),
        ("pm-wct", *SEQUENCE_PEERS),
        limit=10,
        seeds=4,
        folder_family=lambda _: "mixed_machines",
    ),
    "unrelated-large": Suite(
        "1,000 jobs on 30 unrelated machines",
        partial(_shops, _named("unrelated"), [(1000, 30)]),
        ("pm-wct", "cpsat-shop", "highs"),
        limit=60,
        seeds=3,
    ),
    "speeds": Suite(
        "Machine speeds, and nearly equal machines",
        partial(_shops, _named("speeds", "nearly_equal"), [(100, 6)]),
        ("pm-wct", *SEQUENCE_PEERS),
        limit=30,
        seeds=10,
    ),
    "optional": Suite(
        "Jobs that may be turned down",
        partial(_shops, _named("optional"), [(200, 5)]),
        ("pm-wct", *SEQUENCE_PEERS),
        limit=10,
        seeds=10,
    ),
    "eligible": Suite(
        "Eligibility with release dates",
        partial(
            _shops, _named("eligible", "eligible_unrelated"), list(product((60, 100), (4, 6, 8)))
        ),
        ("pm-wct", *TIME_PEERS),
        limit=20,
        seeds=3,
    ),
    "tardiness": Suite(
        "Weighted tardiness",
        partial(_shops, TARDINESS, list(product((40, 50, 100), (1, 2, 4)))),
        ("pm-wct", "cpsat-shop", "highs"),
        limit=60,
        folder_family=lambda _: "due_dates",
    ),
    "timing": Suite(
        "Costs that reward waiting",
        partial(_shops, _named("just_in_time", "tariff"), [(20, 2), (50, 4), (100, 4)]),
        ("pm-wct", *TIME_PEERS),
        limit=20,
        seeds=3,
    ),
    "resources": Suite(
        "A shared operator, and a first stage",
        _resources,
        ("pm-wct", "cpsat-cumulative", *TIME_PEERS),
        limit=20,
        seeds=5,
    ),
    "mixes": Suite(
        "Release dates with three more rules",
        partial(_shops, MIXES, [(50, 4)]),
        ("pm-wct", *TIME_PEERS),
        limit=20,
    ),
}
