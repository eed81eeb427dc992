"""Machines that differ: a two-dimensional p, or a column of durations for each machine."""

import pytest
from program import refusal, run, solve, table

ROWS = ["a,3,2,7", "b,1,,4", "c,2,5,1"]
COST = 13


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        ("M1,M2", ["M1", "M2"]),
        ("p_1,p_2", ["p_1", "p_2"]),
        ("Machine C,Machine D", ["Machine C", "Machine D"]),
        ("Duration (Saw),Duration (Mill)", ["Saw", "Mill"]),
        ("duration C,duration D", ["C", "D"]),
        ("Time on Saw (min),Time on Mill (min)", ["Saw", "Mill"]),
        ("Saw (h),Big mill (h)", ["Saw", "Big mill"]),
        ("D,R", ["D", "R"]),
        ("7,8", ["7", "8"]),
    ],
)
def test_machines_get_their_names_from_the_headings(headings, names):
    header = f"job,weight,{headings},remark"
    answer = solve(
        table("Week 12", header, *(f"{row},see 5" for row in ROWS), header, "Total,6,7,12")
    )
    assert (answer["cost"], answer["machine"], answer["machine_names"]) == (COST, [1, 2, 2], names)


def test_json():
    data = {"p": [[2, 7], [None, 4], [5, 1]], "w": [3, 1, 2]}
    assert solve(data) == solve(data | {"m": 2}, "-m", 2)
    assert solve(data)["cost"] == COST


def test_a_single_duration_column_wins_unless_a_flag_says_otherwise():
    jobs = table("job,weight,M1,M2,duration", *(f"{row},1" for row in ROWS))
    assert solve(jobs, "-m", 3) == solve("job,w,p\na,3,1\nb,1,1\nc,2,1", "-m", 3)
    assert "--machine-columns" in run(jobs, "-m", 3).stderr
    assert solve(jobs, "--machine-columns", "m2, m1")["machine"] == [2, 1, 1]


def test_guessed_machines_get_a_note():
    notes = run(table("job,weight,Saw,Mill,qty", *(f"{row},1" for row in ROWS))).stderr
    assert '"Saw", "Mill", taken as 2 machines' in notes


@pytest.mark.parametrize("huge", [999_999_999, 2**32 + 1, 2**63 - 1, "1e30", "9.22337E+18", "-"])
@pytest.mark.parametrize("objective", ["completion", "tardiness"])
def test_a_huge_duration_rules_out_the_machine(huge, objective):
    jobs = table("w,M1,M2,due", "3,2,7,0", f"1,{huge},4,0", "2,5,1.0,0", f"0,{huge},0.5,0")
    answer = solve(jobs, "--objective", objective)
    assert (answer["status"], answer["cost"]) == ("optimal", COST)


def test_equal_columns_are_identical_machines():
    p, w = [3, 2**40, 2, 2], [3, 1, 2, 5]
    flags = ["--method", "lawler-moore", "--time-limit", 0]
    assert solve({"p": [[x] * 300 for x in p], "w": w}, *flags) == solve({"m": 300, "p": p, "w": w})


@pytest.mark.parametrize(
    ("data", "flags", "message"),
    [
        ({"p": [[1, 2]], "w": [1]}, ["--method", "deviation"], "cannot handle machines that"),
        ({"p": [[1, 2]], "w": [1]}, ["--method", "lawler-moore"], "use --method auto"),
        ({"p": [[1, 2]], "w": [1], "m": 3}, [], '"m" is 3, but each job has durations for 2'),
        ({"p": [[1, 2]], "w": [1]}, ["-m", 1], "-m is 1, but"),
        ({"p": [[1, 2], [1]], "w": [1, 1]}, [], "p[2] and p[1] must have the same length"),
        ({"p": [[1, 2], 1], "w": [1, 1]}, [], "p[2] must be an array"),
        ({"p": [[1, [2]]], "w": [1]}, [], "p[1][2] must be a number"),
        ({"p": [[1, 2], [1, -2]], "w": [1, 1]}, [], "p[2][2] = -2 is negative"),
        ({"p": [[]], "w": [1]}, [], "p[1] is empty"),
        ({"p": [[4 * 10**9, 5 * 10**9]], "w": [1]}, [], "p[1][2] = 5000000000 is too long"),
        ({"p": [list(range(257))], "w": [1]}, [], "the limits are 256 machines"),
        ({"p": [[1] * 10_001], "w": [1]}, [], "more than 10,000 machines"),
        ({"p": [list(range(256))] * 1025, "w": [1] * 1025}, [], "262144 jobs times machines"),
        ("job,M1,M2\na,1,2\nb,,\n", [], "line 3, column 2: the processing time"),
        ("job,M1,M2\na,1,x\n", [], 'line 2, column 3: the processing time "x" is not a number'),
        ("job,M1,m1\na,1,2\n", [], 'two machines are named "m1"'),
        ("job,M1,M2\na,1,2\n", ["--machine-columns", "M1,M3"], 'no column "M3"'),
        ("job,Dauer,Gewicht\na,1,2\n", ["-m", 2], "give --p-column"),
        ("job,Duration (h),Duration (min)\na,1,60\n", ["-m", 2], "could be the processing time"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_tables_name_the_cause(data, flags, message):
    assert message in refusal(data, *flags)
