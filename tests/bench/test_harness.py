"""The benchmark's checker rejects each kind of wrong schedule, and its tables count fairly."""

import json
from dataclasses import replace

import pytest

from bench import report, results, runner, tables
from bench.check import faults
from bench.generate import Values, generate
from bench.generate_shops import RECIPES
from bench.instance import EMBEDDED_FAMILIES, RULE_FAMILIES, SIDE_FAMILIES, Instance
from bench.results import Result
from bench.solvers import Setting
from bench.suites import SUITES, Entry, read_folder

JOBS = {"m": 2, "p": [2, 3, 4], "w": [4, 3, 2]}
SCHEDULE = {"machine": [1, 2, 1], "start": [1, 2, 3], "prep_start": [0, 1, 2]}
COST = 4 * 3 + 3 * 5 + 2 * 7
DOWN = {"down_machine": [2], "down_length": [2]}
TABLE = {"p": [[5, 1], [9, 2], [1, 9]]}
TARIFF = {"power": [1, 10, 100], "price": [1, 2, 3, 4, 5, 6, 7]}
NO_FEES = {"fee": [], "due": [], "late_fee": []}
RUN = Result("a", "group", 50, 2, 9, "auto", 2, 10, "optimal", 0.01, 1, 100, 100, "")


@pytest.mark.parametrize(
    ("kept", "broken", "rule"),
    [
        ({"m": 2}, {"m": 1}, "machines in 1..m"),
        ({"w": [4, 3, 2]}, {"w": [4, 3, 3]}, "cost"),
        ({"release": [1, 2, 3]}, {"release": [1, 3, 3]}, "release dates"),
        ({"eligible": [{"set": [1]}]}, {"eligible": [{"set": [2]}]}, "eligibility"),
        ({"conflict": [[1, 2]]}, {"conflict": [[1, 3]]}, "conflicts"),
        ({"capacity": [2, 1]}, {"capacity": [1, 2]}, "capacity"),
        ({"pinned": [0, 2, 0]}, {"pinned": [0, 1, 0]}, "pinned jobs"),
        ({"cap": 7}, {"cap": 6}, "makespan cap"),
        ({"deadline": [3, 5, 7]}, {"deadline": [3, 4, 7]}, "deadlines"),
        ({"precedence": [[1, 3]]}, {"precedence": [[1, 2]]}, "precedences"),
        ({"setup": [1, 1, 1], "operators": 1}, {"setup": [2, 1, 1]}, "operators"),
        (DOWN | {"down_start": [0]}, {"down_start": [1]}, "no overlap on a machine"),
        ({"prep": [1, 1, 1], "prep_machines": 1}, {"prep": [1, 1, 2]}, "stage order"),
        ({"prep": [1, 1, 1], "prep_machines": 1}, {"prep_machines": 0}, "first stage capacity"),
    ],
)
def test_each_rule_is_checked(kept, broken, rule):
    assert faults(Instance("any", JOBS | kept), SCHEDULE, COST) == []
    assert faults(Instance("any", JOBS | kept | broken), SCHEDULE, COST) == [rule]


@pytest.mark.parametrize(
    ("family", "kept", "broken"),
    [
        ("apart", {"pair": [[1, 2]]}, {"pair": [[1, 2], [1, 3]]}),
        ("floor", {"least": 6}, {"least": 7}),
        ("memory", {"size": [1, 5, 2], "room": [3, 5]}, {"room": [3, 4]}),
        ("quota", {"least": [2, 1]}, {"least": [1, 2]}),
        ("replan", {"before": [1, 1, 1], "moves": 1}, {"before": [2, 1, 1]}),
        ("replicas", {"group": [1, 1, 2]}, {"group": [1, 2, 1]}),
        ("together", {"pair": [[1, 3]]}, {"pair": [[1, 3], [2, 3]]}),
        ("tools", {"tool": [1, 2, 1], "slots": 1}, {"tool": [1, 2, 2]}),
    ],
)
def test_each_rule_family_is_checked(family, kept, broken):
    schedule = {"machine": [1, 2, 1]}
    assert faults(Instance(family, JOBS | kept), schedule, 29) == []
    assert faults(Instance(family, JOBS | kept | broken), schedule, 29) == [family]
    assert faults(Instance(family, JOBS | kept), {"start": [0, 0, 2]}, 29) == ["machines in 1..m"]


@pytest.mark.parametrize(
    ("family", "data", "charges"),
    [
        ("fees", {"fee": [[1, 2], [4, 8], [16, 32]]}, 1 + 8 + 16),
        ("makespan_rate", {"rate": 10}, 60),
        ("rent", {"m": 3, "rent": [1, 2, 4]}, 1 + 2),
    ],
)
def test_the_objective_includes_the_charges(family, data, charges):
    instance, schedule = Instance(family, JOBS | data), {"machine": [1, 2, 1]}
    assert faults(instance, schedule, 29 + charges) == []
    assert faults(instance, schedule, 29) == ["cost"]


@pytest.mark.parametrize(
    ("family", "data", "schedule", "cost"),
    [
        ("mixed_machines", TABLE, {"machine": [1, 2, 1]}, 2 * 1 + 4 * 6 + 3 * 2),
        ("speeds", {"size": [3, 3, 7], "speed": [2, 1]}, {"machine": [1, 2, 1]}, 29),
        ("order_acceptance", {"penalty": [1, 20, 4]}, {"machine": [1, 0, 1]}, 8 + 20 + 12),
        ("order_acceptance", {"penalty": [1, 20, 4]}, {"machine": [0, 0, 0]}, 25),
        ("due_dates", {"due": [4, 4, 4]}, SCHEDULE, 3 * 1 + 2 * 3),
        ("just_in_time", {"due": [5, 4, 7], "storage": [10, 10, 10]}, SCHEDULE, 10 * 2 + 3 * 1),
        ("tariff", TARIFF, SCHEDULE, COST + 1 * 5 + 10 * 12 + 100 * 22),
        ("mixed_rules", NO_FEES, SCHEDULE, COST),
        ("mixed_rules", NO_FEES | {"fee": [[1, 2], [4, 8], [16, 32]]}, SCHEDULE, COST + 25),
        ("mixed_rules", NO_FEES | {"due": [3, 4, 9], "late_fee": [1, 2, 4]}, SCHEDULE, COST + 2),
    ],
)
def test_each_shop_has_its_own_objective(family, data, schedule, cost):
    instance = Instance(family, JOBS | data)
    assert faults(instance, schedule, cost) == []
    assert faults(instance, schedule, cost - 1) == ["cost"]


@pytest.mark.parametrize(
    ("family", "data", "schedule", "rule"),
    [
        ("mixed_machines", TABLE, {"machine": [1, 0, 1]}, "machines in 1..m"),
        ("mixed_machines", TABLE, {"machine": [1, 3, 1]}, "machines in 1..m"),
        ("mixed_release", TABLE, {"start": [0, 0, 5]}, "machines in 1..m"),
        ("mixed_release", TABLE, SCHEDULE, "no overlap on a machine"),
        ("order_acceptance", {"penalty": [1, 1, 1]}, {"machine": [1, -1, 1]}, "machines in 1..m"),
        ("due_dates", {"due": [4, 4, 4]}, {"start": [0, 0, 1]}, "at most m jobs at once"),
        (
            "just_in_time",
            {"due": [0] * 3, "storage": [1] * 3},
            {"start": [-2, 0, 0]},
            "release dates",
        ),
        ("tariff", TARIFF, {"start": [0, 0, 4]}, "end of the tariff"),
    ],
)
def test_a_broken_schedule_of_a_shop_is_rejected(family, data, schedule, rule):
    assert set(faults(Instance(family, JOBS | data), schedule, 0)) - {"cost"} == {rule}


def test_a_file_of_rules_names_its_family(tmp_path):
    for name in ("fees-1", "makespan-n3-m2-1", "makespan_rate"):
        (tmp_path / f"{name}.json").write_text(json.dumps(JOBS))
    entries = read_folder(SUITES["rules"].folder_family, tmp_path)
    assert [entry.make().family for entry in entries] == ["fees", *["makespan_rate"] * 2]
    (tmp_path / "other-1.json").write_text(json.dumps(JOBS))
    with pytest.raises(SystemExit, match=r"other-1\.json: the name must start with"):
        read_folder(SUITES["rules"].folder_family, tmp_path)


def test_proofs_are_summed_by_size_and_by_family():
    runs = [
        replace(RUN, group="fees, n = 50, m = 2"),
        replace(RUN, group="fees, n = 120, m = 2", n=120),
        replace(RUN, group="rent, n = 50, m = 2", status="feasible", bound=98),
    ]
    by_size = ["| all, n = 50 | 1/2, 2% |", "| all, n = 120 | 1/1, 0% |"]
    assert tables.proofs_by_size(runs).splitlines()[4:] == by_size
    assert tables.proofs_by_family(runs).splitlines()[4:] == ["| fees | 2/2 |", "| rent | 0/1 |"]


def test_a_schedule_may_give_only_machines_or_only_starts():
    instance = Instance("plain", JOBS)
    assert faults(instance, {"machine": [1, 2, 1]}, 29) == []
    assert faults(instance, {"start": [0, 0, 2]}, 29) == []
    assert faults(instance, {"start": [0, 0, 1]}, 27) == ["at most m jobs at once"]
    assert faults(instance, {"start": [0, 0]}, 17) == ["one value per job"]


@pytest.mark.parametrize(
    "family", ["plain", "release", *SIDE_FAMILIES, *EMBEDDED_FAMILIES, *RULE_FAMILIES]
)
def test_the_seed_decides_the_instance(family):
    first, again, other = (generate(family, 30, 3, Values.up_to(20), seed) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("name", RECIPES)
def test_the_seed_decides_the_shop(name):
    first, again, other = (RECIPES[name].draw(30, 3, seed) for seed in (1, 1, 2))
    assert first == again != other


def test_a_folder_of_shops_is_grouped_by_machines_too(tmp_path):
    (tmp_path / "yu-1.json").write_text(json.dumps(JOBS | TABLE))
    (entry,) = read_folder(SUITES["unrelated"].folder_family, tmp_path)
    assert (entry.group, entry.make().p_max) == ("yu, n = 3, m = 2", 9)


def test_a_cost_of_zero_is_a_schedule():
    runs = [replace(RUN, cost=0, bound=0), replace(RUN, solver="highs", cost=2, bound=0)]
    assert "| 0%, best in 1/1 | 200%, best in 0/1 |" in tables.costs(runs)
    assert "| 0%, reached in 1/1 | 200%, reached in 0/1 |" in tables.against_reference(
        runs, {"a": 0}
    )


def test_bounds_are_compared_with_the_linear_program():
    relaxed = replace(RUN, solver="highs-lp", status="unknown", cost=None, bound=80)
    runs = [RUN, replace(RUN, solver="highs", bound=60), relaxed]
    assert "| group | 125.00%, best in 1/1 | 75.00%, best in 0/1 |" in tables.bounds(runs)


def test_a_published_table_without_proofs_lists_optima(tmp_path):
    reference = tmp_path / "published.csv"
    reference.write_text("file,cost,published_seconds\na,0,1.5\nb,,\n")
    assert report.read_references([reference]) == {"a": (0, True)}


def test_speed_up_counts_a_time_out_as_the_limit():
    peer = replace(RUN, solver="cbc", status="feasible", seconds=25)
    assert "| cbc | 1 | 1,000 |" in tables.speed_up([RUN, peer])


def test_a_bound_above_a_known_cost_is_reported(tmp_path):
    reference = tmp_path / "known.csv"
    for row, count in (("100,yes", 0), ("101,no", 0), ("101,yes", 1), ("99,no", 1), (",no", 0)):
        reference.write_text(f"instance,best_cost,proven\na,{row}\n")
        assert len(list(report.contradictions([RUN], [reference]))) == count
    assert list(report.contradictions([RUN, replace(RUN, solver="cbc", cost=99, bound=0)], []))


def test_builds_are_compared_on_the_cases_that_both_ran(tmp_path):
    saved = tmp_path / "side.jsonl"
    for name, seconds in (("a", 1), ("b", 2.5), ("only here", 9), ("other limit", 9)):
        results.append(saved, replace(RUN, instance=name, seconds=seconds))
    for other in (
        replace(RUN, seconds=4),
        replace(RUN, instance="b", status="feasible", seconds=11, cost=99),
        replace(RUN, instance="other limit", limit=60),
    ):
        results.append(results.baseline_file(saved), other)
    summary = report.against_baseline(tmp_path, ["plain", "side"])
    assert summary.splitlines()[4:] == ["| side | 2 | 2 | 1 | 1.58 | 6.32 | 0.25 |"]
    (fault,) = report.contradictions(report.of_both_builds(saved), [])
    assert "auto (baseline) has the cost 99" in fault


def test_threads_are_compared_on_the_instances_that_either_proves():
    times = {"quick": (0.1, 0.2), "slow": (2, 1), "late": (11, 1.25), "open": (11, 11)}
    runs = [
        replace(RUN, instance=name, threads=count, seconds=seconds)
        for name, own in times.items()
        for count, seconds in enumerate(own, 1)
    ]
    flattened = [replace(RUN, threads=count, seconds=4 - count, overhead=1.5) for count in (1, 2)]
    table = tables.threads({"plain": runs, "side": runs[:2], "rules": runs[1::2]})
    assert tables.threads({"release": flattened}).splitlines()[4].endswith("| 1.5 | 1 | 3 |")
    assert table.splitlines()[4:] == [
        "| plain | 3 | 2 | 2 | 4 | 2 | 4 |",
        "| side | 1 | 0.5 | 0 | · | 0 | · |",
        "| all | 4 | 1.41 | 2 | 4 | 2 | 4 |",
    ]


def test_builds_climb_a_ladder_together_until_neither_proves(tmp_path, monkeypatch):
    reach = {"new": 2, "old": 1}
    order = []

    def measure(case, folder):
        order.append(f"{folder.name} {case.entry.name}")
        return replace(RUN, seconds=1 if int(case.entry.name) <= reach[folder.name] else 99)

    monkeypatch.setattr(runner, "_measure", measure)
    builds = tuple(runner.Build(tmp_path / name, tmp_path / f"{name}.jsonl") for name in reach)
    steps = [Entry(step, "group", None, "ladder") for step in "1234"]
    runner.run([runner.Case(step, Setting("auto", 10, 1), builds) for step in steps], 1)
    assert order == ["new 1", "old 1", "new 2", "old 2", "new 3", "old 3"]
