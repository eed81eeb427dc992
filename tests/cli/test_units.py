"""Durations and weights as people type them are read exactly, and printed in their own units."""

from fractions import Fraction

import pytest
from program import refusal, run, solve, table

SECONDS = {"s": 1, "min": 60, "h": 3600, "days": 86400, "weeks": 604800}


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("1:30", 5400),
        ("01:30:15", 5415),
        ("0:00:01,25", Fraction(5, 4)),
        ("100:05 h", 360300),
        ("1,5 h", 5400),
        ("1.5Hrs.", 5400),
        ("1h30", 5400),
        ("1h 30m", 5400),
        ("1 hour, 30 minutes", 5400),
        ("PT1H30M", 5400),
        ("1 200\xa0min", 72000),
        ("2 days 01:30:00", 178200),
        ("0.5 weeks", 302400),
    ],
)
def test_spellings_of_a_duration(text, seconds):
    answer = solve(table("job;duration", f"a;{text}"), "-m", 1)
    assert answer["cost"] * SECONDS[answer["unit"]] == seconds


@pytest.mark.parametrize(
    ("heading", "cells", "total", "unit"),
    [
        ("hours", ["2", "45 min"], "2.75", "h"),
        ("Duration [h]", ["2", "20 min"], "140", "min"),
        ("Time in minutes", ["2", "1 h"], "62", "min"),
        ("duration_h", ["2", "0:30"], "150", "min"),
        ("Duration\uff08h\uff09", ["2", "45 min"], "2.75", "h"),
        ("duration\n-;[h]", ["2", "45 min"], "2.75", "h"),
        ("Est. hours", ["2", "1 day"], "26", "h"),
        ("Duration (mm:ss)", ["2", "1:30"], "210", "s"),
        ("p", ["0", "1 h", "30 min"], "90", "min"),
        ("Duration (h)", ["2", "3"], "5", None),
        ("time", ["0,1", "0,2"], "0.3", None),
    ],
)
def test_units_in_headings_and_cells(heading, cells, total, unit):
    answer = solve(table(f"job;{heading}", *(f"a;{cell}" for cell in cells)), "-m", len(cells))
    assert (answer["cost"], answer.get("unit")) == (Fraction(total), unit)


def test_decimals_are_exact():
    jobs = {"m": 1, "p": [0.1, 0.2, 1e-9], "w": [0.7, 0.1, 1000000.5]}
    printed = run(jobs, "--json").stdout
    assert '"cost": 0.1010000013,' in printed and "[0.000000001, 0.100000001, 0]" in printed


@pytest.mark.parametrize(
    ("cells", "cost"),
    [(["$1,200.50", "3"], "1203.5"), (["2,5 kg", "1 KG"], "3.5"), (["2 €", ""], "3")],
)
def test_weights_with_labels(cells, cost):
    jobs = table("p;w", *(f"1;{cell}" for cell in cells))
    assert solve(jobs, "-m", 2)["cost"] == Fraction(cost)


def test_a_column_settles_its_own_decimal_mark():
    jobs = table("p;w", "1,500;1", "2,5;1")
    assert solve(jobs, "-m", 2)["cost"] == 4
    assert "line 2, column 1: note:" in run(jobs, "-m", 2).stderr
    assert solve(table("p;w", "1,500;1", "2.5;1"), "-m", 2)["cost"] == Fraction("1502.5")


def test_totals_of_decimals_and_clocks_are_no_jobs():
    for cells in [("0.1", "0.2", "0.3"), ("0:40", "0:50", "1:30"), ("0:40", "0:50", "")]:
        rows = (f"{name},{cell}" for name, cell in zip(["a", "b", "Total"], cells, strict=True))
        assert solve(table("job,p", *rows), "-m", 1)["name"] == ["a", "b"]


@pytest.mark.parametrize("title", ["Duration", "Hours"])
def test_neither_a_title_nor_a_job_named_p_is_the_header(title):
    assert solve(table(title, "job,hours", "O,1", "P,2", "Q,3"), "-m", 3)["cost"] == 6


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["p;w", "3;1,5", "1,500;1"], 'line 3, column 1: the processing time "1,500" is ambig'),
        (["p;w", "1:30;1", "45;1"], 'line 3, column 1: the processing time "45" has no unit'),
        (["minutes;w", "1:30;1"], "could be h:mm or mm:ss"),
        (["p;w", "1;500", "1;5k"], 'line 3, column 2: the weight "5k" is not in the same unit'),
        (["p;w", "1;20%", "1;0.5"], "is not in the same unit"),
        (["p;w", "1;$2", "1;2 €"], "is not in the same unit"),
        (["p;w", "1;5-"], "is not a number"),
        (["p;w", "0.5;1", f"{10**18};1"], "the limit is 2^63 - 1 steps of 0.1"),
        (["p;w", "1;0.5", f"1;{10**18}"], "line 3, column 2: the weight"),
        (["p;w", "0.3333333333333333;1", "9;1000"], "line 2, column 1: note:"),
        (["hours;minutes", "1;30"], "could be the processing time"),
    ],
)
def test_what_cannot_be_read_exactly_is_refused(rows, message):
    assert message in refusal(table(*rows), "-m", 1)
