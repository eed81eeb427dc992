"""The benchmark's checker rejects each kind of wrong schedule, and its tables count fairly."""

from dataclasses import replace

import pytest

from bench import report, results, runner, tables
from bench.check import faults
from bench.generate import Values, generate
from bench.instance import EMBEDDED_FAMILIES, SIDE_FAMILIES, Instance
from bench.results import Result
from bench.solvers import Setting
from bench.suites import Entry

JOBS = {"m": 2, "p": [2, 3, 4], "w": [4, 3, 2]}
SCHEDULE = {"machine": [1, 2, 1], "start": [1, 2, 3], "prep_start": [0, 1, 2]}
COST = 4 * 3 + 3 * 5 + 2 * 7
DOWN = {"down_machine": [2], "down_length": [2]}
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


def test_a_schedule_may_give_only_machines_or_only_starts():
    instance = Instance("plain", JOBS)
    assert faults(instance, {"machine": [1, 2, 1]}, 29) == []
    assert faults(instance, {"start": [0, 0, 2]}, 29) == []
    assert faults(instance, {"start": [0, 0, 1]}, 27) == ["at most m jobs at once"]
    assert faults(instance, {"start": [0, 0]}, 17) == ["one value per job"]


@pytest.mark.parametrize("family", ["plain", "release", *SIDE_FAMILIES, *EMBEDDED_FAMILIES])
def test_the_seed_decides_the_instance(family):
    first, again, other = (generate(family, 30, 3, Values.up_to(20), seed) for seed in (1, 1, 2))
    assert first == again != other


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
