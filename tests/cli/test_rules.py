"""--rules and --objective, against brute force."""

import functools
import itertools
import math
import random
from fractions import Fraction
from typing import NamedTuple

import pytest
from program import refusal, run, solve, table

SEEDS = 150


class Job(NamedTuple):
    p: tuple  # on each machine, or None
    w: int
    release: int
    deadline: int | None
    due: int | None
    allowed: tuple  # machines from 1


def draw_jobs(draw):
    m = draw.randint(1, 3)
    differ, released, pressed, choosy = (draw.random() < 0.5 for _ in range(4))
    factor = draw.choice([1, 1, 3])
    jobs = []
    for _ in range(draw.randint(1, 6)):
        p = [factor * draw.randint(0, 7) for _ in range(m)]
        p = [x if k == 0 or draw.random() < 0.8 else None for k, x in enumerate(p)]
        draw.shuffle(p)
        release = factor * draw.randint(0, 8) * released
        machines = draw.sample(range(1, m + 1), draw.randint(1, m) if choosy else m)
        jobs.append(
            Job(
                p=tuple(p if differ else [max(x or 0 for x in p)] * m),
                w=draw.randint(0, 6),
                release=release,
                deadline=release + draw.randint(4, 14 * factor)
                if pressed and draw.random() < 0.7
                else None,
                due=draw.randint(-2, 12 * factor) if draw.random() < 0.9 else None,
                allowed=tuple(machines),
            )
        )
    return m, differ, jobs


def cost_of(job, k, start, objective):
    """Returns infinity if the job may not start then on machine k."""
    if job.p[k] is None or k + 1 not in job.allowed or start < job.release:
        return math.inf
    end = start + job.p[k]
    if job.deadline is not None and end > job.deadline:
        return math.inf
    if objective == "completion":
        return job.w * end
    return 0 if job.due is None else job.w * max(0, end - job.due)


def brute_force(m, jobs, objective):
    @functools.cache
    def best(k, time, left):
        """Machine k is free from `time`, and those before it are done."""
        if not left or k == m:
            return math.inf if left else 0
        least = best(k + 1, 0, left)
        for j in left:
            p = jobs[j].p[k]
            start = max(time, jobs[j].release) if p else jobs[j].release
            if (cost := cost_of(jobs[j], k, start, objective)) < math.inf:
                least = min(least, cost + best(k, start + p if p else time, left - {j}))
        return least

    return best(0, 0, frozenset(range(len(jobs))))


def checked_cost(jobs, machines, starts, objective):
    placed = list(zip(jobs, (k - 1 for k in machines), starts, strict=True))
    busy = sorted((k, start, start + job.p[k]) for job, k, start in placed if job.p[k])
    assert all(a[0] != b[0] or a[2] <= b[1] for a, b in itertools.pairwise(busy))
    return sum(cost_of(job, k, start, objective) for job, k, start in placed)


def as_table(m, differ, jobs):
    """Times and weights are in quarters, with decimal commas."""

    def cell(value):
        return "" if value is None else str(value / 4).replace(".", ",")

    durations = ";".join(f"M{k + 1}" for k in range(m)) if differ else "duration"
    rows = [
        [*map(cell, [*job.p[: m if differ else 1], *job[1:5]]), " ".join(map(str, job.allowed))]
        for job in jobs
    ]
    return table(f"{durations};weight;release;deadline;due;allowed", *map(";".join, rows))


def as_json(differ, jobs):
    data = {name: [getattr(job, name) for job in jobs] for name in Job._fields}
    return data if differ else data | {"p": [job.p[0] for job in jobs]}


@pytest.mark.parametrize("objective", ["completion", "tardiness"])
def test_small_instances_equal_brute_force(objective):
    impossible = 0
    for seed in range(SEEDS):
        m, differ, jobs = draw_jobs(random.Random(seed))
        data, scale = (as_table(m, differ, jobs), 4) if seed % 3 else (as_json(differ, jobs), 1)
        flags = ["-m", m, "--rules", "--objective", objective]
        least = brute_force(m, jobs, objective)
        if least == math.inf:
            assert "no schedule meets" in refusal(data, *flags, status=1), data
            impossible += 1
            continue
        answer = solve(data, *flags)
        assert answer["cost"] == answer["bound"] == Fraction(least, scale**2), data
        starts = [scale * start for start in answer["start"]]
        assert checked_cost(jobs, answer["machine"], starts, objective) == least, data
    assert 0 < impossible < SEEDS / 2


RULED = table("job,p,Release date,Deadline,Due,Machines", "a,2,5,soon,1,2", "b,1,0,?,x,9")


def test_without_flags_rules_are_noted_and_never_read():
    done = run(RULED, "-m", 1)
    assert done.stdout == run("job,p\na,2\nb,1\n", "-m", 1).stdout
    for heading in ["Release date", "Deadline", "Machines"]:
        assert f'"{heading}" is ignored; --rules' in done.stderr
    assert '"Due" is ignored; --objective tardiness' in done.stderr
    data = {"m": 1, "p": [1], "w": [1], **dict.fromkeys("abcefg"), "deadline": {}}
    assert '"deadline" is ignored; --rules' in run(data).stderr


def test_each_flag_reads_only_its_columns():
    data = {"m": 1, "p": [2], "w": [1], "release": [5], "due": [1]}
    assert solve(data, "--objective", "tardiness")["cost"] == 1
    assert solve(data, "--rules")["cost"] == 7
    assert solve(data, "--rules", "--objective", "tardiness")["cost"] == 6


def test_rule_columns_named_by_flags():
    jobs = table("p,ab,bis,deadline,wo", "2,5,9,1,2")
    flags = ["--release-column", "ab", "--deadline-column", "bis", "--allowed-column", "wo"]
    answer = solve(
        jobs, "-m", 2, "--rules", "--objective", "tardiness", "--due-column", "deadline", *flags
    )
    assert (answer["cost"], answer["machine"]) == (6, [2])


@pytest.mark.parametrize(
    "allowed",
    [
        "2, 4-5",
        "2 4 5",
        "M2/M4/M5",
        [2, 4, 5],
        {"set": [2, [4, 5]]},
        [False, True, False, True, True],
    ],
)
def test_spellings_of_allowed_machines(allowed):
    data = {"m": 5, "p": [1] * 4, "w": [1] * 4, "eligible": [allowed] * 4}
    answer = solve(data, "--rules")
    assert (answer["cost"], set(answer["machine"])) == (5, {2, 4, 5})


def test_allowed_machines_by_name():
    answer = solve(
        table("p,allowed", "1,Line 1", "1,line 1; Big press", "1,A B", "1,A", "1,any"), "--rules"
    )
    assert (answer["machine_names"], answer["cost"]) == (["Line 1", "Big press", "A", "B"], 6)
    assert solve("job,Saw,Mill,allowed\na,1,5,mill\n", "--rules")["cost"] == 5


def test_more_identical_machines_than_jobs():
    assert solve({"m": 2**62, "p": [1, 2], "w": [1, 1], "r": [3, 4]}, "--rules")["cost"] == 10


def test_a_far_deadline_or_due_date_is_none():
    data = {"m": 1, "p": [1, 2], "w": [1, 1], "deadline": [2**63 - 2, 1e30], "due": [2**62, 1]}
    assert solve(data, "--rules", "--objective", "tardiness")["cost"] == 1


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            ["job,hours,release,deadline", "a,1,0,9", "Weld,2.5,7,9"],
            'job 2, "Weld", cannot start before 7 and takes 2.5 h',
        ),
        (["job,M1,M2,allowed", "a,1,,M2"], 'job 1, "a", may run on no machine'),
        (["p,deadline", "2,3", "2,3", "2,3"], "though each job alone could"),
    ],
)
def test_a_plan_that_cannot_be_met_says_why(rows, message):
    assert message in refusal(table(*rows), "-m", 2, "--rules", status=1)


@pytest.mark.parametrize(
    ("data", "flags", "message"),
    [
        ("p;allowed\n1;1,3\n", [], 'column 2: the list of machines "1,3" goes beyond'),
        ("p;allowed\n1;1.2\n", [], "is not a list of machines"),
        ("p;allowed\n1;1\n1;Saw\n", [], "line 3, column 2: the list"),
        ("M2;M3;allowed\n1;2;2\n", [], "use the headings"),
        ("M2;M3;allowed\n1;2;M1\n", [], "no column of durations"),
        ("p;release;ready\n1;2;3\n", [], "--release-column"),
        ("p;release\n1;2\n", ["--method", "deviation"], "cannot handle release dates"),
        (f"p;w;due\n{2**40};{2**40};0\n", ["--objective", "tardiness"], "too large"),
        ({"p": [1], "w": [1], "allowed": [[1, 0]]}, [], "machines count from 1"),
        ({"p": [1], "w": [1], "allowed": [[1, 1]]}, [], "has a machine twice"),
        ({"p": [1], "w": [1], "allowed": [{"e": "A"}]}, [], "allowed[1] must be a list"),
        ({"p": [1], "w": [1], "release": [1, 2]}, [], '"p" and "release" must have the same'),
        ({"p": [1], "w": [1], "release": 1}, [], '"release" must be an array'),
        ({"p": [1], "w": [1]}, ["--release-column", "from"], 'no key "from"'),
    ],
)
def test_bad_rules_name_the_cause(data, flags, message):
    assert message in refusal(data, "-m", 2, "--rules", *flags)
