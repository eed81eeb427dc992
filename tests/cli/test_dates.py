"""Dates and times of day in rules, and when the plan starts."""

import random
from datetime import datetime, timedelta

import pytest
from program import refusal, run, solve, table

START = ["--rules", "--start", "2026-03-02 08:00"]


def releases(cells, *flags):
    """Returns the minute at which each job starts, given a machine of its own."""
    jobs = table("minutes;release", *(f"1;{cell}" for cell in cells))
    return solve(jobs, "-m", len(cells), *flags)["start"]


def test_spellings_of_a_date():
    cells = [
        "2026-03-13 14:30",
        "2026-03-13T14:30:00.000",
        "2026/3/13 14:30",
        "13.03.2026 14:30",
        "13/03/26, 2:30 pm",
        "13-03-2026 14:30",
        "13 Mar 2026 14:30",
        "13-Mar-26 02:30PM",
        "Friday, March 13th, 2026 at 2:30 PM",
    ]
    assert releases(cells, *START) == [11 * 1440 + 390] * len(cells)


def test_the_calendar_agrees_with_pythons():
    draw = random.Random(1)
    first = datetime(1900, 1, 1)
    days = [first + timedelta(days=draw.randrange(2_900_000)) for _ in range(40)]
    days += [datetime(year, 3, 1) - timedelta(days=1) for year in (1900, 2000, 2024, 2100)]
    jobs = table("days,due", *(f"0,{day:%Y-%m-%d} 0:00" for day in days))
    lines = run(jobs, "-m", 1, "--rules", "--start", "1900-01-01").stdout.splitlines()
    assert [line.split()[5] for line in lines[1:45]] == [f"{day:%Y-%m-%d}" for day in days]
    for day in days[-8:]:
        assert releases([f"{day:%Y-%m-%d}"], "--rules", "--start", "1900-01-01") == [
            (day - first).days * 1440
        ]


@pytest.mark.parametrize(
    ("cells", "flags", "days"),
    [
        (["03/04/2026", "13/04/2026"], [], [0, 10]),
        (["03/04/2026", "03/14/2026"], [], [0, 10]),
        (["03/04/2026", "04/04/2026"], ["--date-order", "day-first"], [0, 1]),
        (["03/04/2026", "04/04/2026"], ["--date-order", "month-first"], [0, 31]),
        (["03.04.2026", "04.04.2026"], [], [0, 1]),
        (["2026-03-03T00:00Z", "2026-03-04 05:30 +05:30", "2026-03-04T19:00-0500"], [], [0, 1, 2]),
    ],
)
def test_orders_and_zones(cells, flags, days):
    assert releases(cells, "--rules", *flags) == [1440 * day for day in days]


def test_times_of_day_and_lengths_count_from_the_start():
    assert releases(["9:30", "2 pm", "25:00", "7:00", "45", "2 h", ""], *START) == [
        90,
        360,
        1020,
        0,
        45,
        120,
        0,
    ]
    assert releases(["9:30"], "--rules", "--start", "8:00") == [90]
    assert releases(["9:30"], "--rules") == [570]


def test_a_day_is_due_at_its_end():
    jobs = table("hours,due", "20,2026-03-02")
    answer = solve(jobs, "-m", 1, "--objective", "tardiness", *START)
    assert (answer["cost"], answer["unit"], answer["plan_start"]) == (4, "h", "2026-03-02 08:00")


def test_dates_in_json():
    data = {"m": 2, "p": [1.5, "20 min"], "w": [1, 1], "release": ["2026-03-02 09:00", None]}
    answer = solve(data, "--unit", "hours", *START)
    assert (answer["start"], answer["unit"]) == ([60, 0], "min")


@pytest.mark.parametrize(
    ("rows", "flags", "remark"),
    [
        (["hours,release", "1,2026-03-03", "1,2026-03-02"], [], "line 3, column 2: note: the rel"),
        (["hours,deadline", "1,2026-03-03"], START, "the day's end"),
        (["hours,due", "1,2026-03-03 9:00"], [], "without --start no job is marked"),
        (["hours,release", "1,2:00"], START, "before the plan's start"),
        (["hours,release", "1,2026-03-03 9:00Z"], START, "has a time zone"),
        (["p,deadline", "1,46083.5"], [], "a spreadsheet's date"),
    ],
)
def test_every_assumption_gets_a_note(rows, flags, remark):
    done = run(table(*rows), "-m", 1, "--rules", *flags)
    assert done.returncode == 0 and remark in done.stderr


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["03/04/2026"], "--date-order day-first"),
        (["13/04/2026", "04/14/2026"], "in another order"),
        (["26-03-02"], "four digits"),
        (["2026-02-29"], "not a day of the calendar"),
        (["2026-13-01"], "not a day of the calendar"),
        (["1899-12-31"], "before 1900"),
        (["2026-03-02 25:00"], "no valid time of day"),
        (["2026-03-02 08:00:00.5"], "fraction of a second"),
        (["2 March"], "nor a date such as"),
        (["46083"], "lost its format"),
        (["2026-03-03", "12"], "lost its format"),
        (["2026-03-03", "9:00"], "has no date"),
        (["2026-03-03 9:00Z", "2026-03-03 9:00+01:00"], "second time zone"),
    ],
)
def test_bad_dates_name_the_cell(cells, message):
    said = refusal(table("hours;deadline", *(f"1;{cell}" for cell in cells)), "-m", 1, *START)
    assert f'line {len(cells) + 1}, column 2: the deadline "{cells[-1]}"' in said.splitlines()[-1]
    assert message in said


def test_a_day_number_is_not_taken_for_hours():
    assert "lost its format" in refusal("hours,deadline\n1,46083.5\n", "-m", 1, "--rules")


def test_dates_need_a_start_and_a_unit():
    assert "give --start" in refusal("hours,deadline\n1,2026-03-03\n", "-m", 1, "--rules")
    assert "give --unit" in refusal("p,deadline\n1,2026-03-03\n", "-m", 1, *START)
