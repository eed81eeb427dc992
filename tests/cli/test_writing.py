"""The table, CSV and SVG outputs, hostile job names, and write errors."""

import csv
import io
import subprocess
from xml.etree import ElementTree

import pytest
from program import ON_WINDOWS, PROGRAM, random_instance, refusal, run, solve, table

SVG = "{http://www.w3.org/2000/svg}"
TABLE = "job,p,w\nlong,10,1\nurgent,2,8\n"
NAMES = ["=1+1", "@SUM(A1)", '<script>"&\\', "\x1b[2Jred\x9b", "two\nlines", "\u202eabc", "焊接"]


def hostile_table():
    text = io.StringIO()
    csv.writer(text).writerows([("job", "p"), *((name, 5) for name in NAMES)])
    return text.getvalue()


def bars(svg):
    return list(ElementTree.fromstring(svg).iter(SVG + "rect"))


def texts(svg, kind=None):
    found = ElementTree.fromstring(svg).iter(SVG + "text")
    return [text.text for text in found if text.get("class") == kind]


def test_the_table():
    assert run(TABLE, "-m", 1).stdout == (
        "Machine  Start    End  Weight  Job\n"
        "      1      0      2       8  urgent\n"
        "      1      2     12       1  long\n"
        "\n"
        "2 jobs on 1 machine, done at time 12.\n"
        "Optimal: cost 28, bound 28, gap 0%\n"
    )


def test_the_table_says_what_ended_the_work():
    last = run(random_instance(50, 5, 100), "--time-limit", 0).stdout.splitlines()[-1]
    assert last.startswith("Feasible (time limit reached): cost ") and "gap 0%" not in last


def test_files_beside_json(tmp_path):
    answer = solve(TABLE, "-m", 1, "--csv", tmp_path / "a.csv", "--svg", tmp_path / "a.svg")
    written = (tmp_path / "a.csv").read_text()
    assert written == "job,machine,start,end,duration,weight\nlong,1,2,12,10,1\nurgent,1,0,2,2,8\n"
    assert solve(written, "-m", 1) == answer
    urgent, long = bars((tmp_path / "a.svg").read_text())
    assert urgent.findtext(SVG + "title") == "urgent: weight 8, from 0 to 2"
    assert float(long.get("width")) == pytest.approx(5 * float(urgent.get("width")), rel=0.02)
    assert float(long.get("x")) >= float(urgent.get("x")) + float(urgent.get("width"))


def test_the_table_with_dates_and_machine_names():
    jobs = table("job;w;M1 (h);Sägewerk (h);due", "a;1;1,5;;2.3.2026 9:00", "b;0,5;;17;")
    assert run(
        jobs, "--machine-columns", "M1,Sägewerk", "--rules", "--start", "2026-03-02 8:00"
    ).stdout == (
        " Machine             Start               End               Due  Late  Weight  Job\n"
        "      M1  2026-03-02 08:00  2026-03-02 09:30  2026-03-02 09:00   0.5     1.0  a\n"
        "\n"
        "Sägewerk  2026-03-02 08:00  2026-03-03 01:00                             0.5  b\n"
        "\n"
        "2 jobs on 2 machines, done at 2026-03-03 01:00, with 1 late. The cost counts hours.\n"
        "Optimal: cost 10, bound 10, gap 0%\n"
    )


@pytest.mark.parametrize("cells", [("1.1250", "2"), ("1:20", "0:00:45"), ("20 min", "1 h")])
def test_written_csv_reads_back(cells):
    jobs = table("job,p", *(f"j{cell},{cell}" for cell in cells))
    written = run(jobs, "-m", 1, "--csv", "-").stdout
    assert solve(written, "-m", 1)["cost"] == solve(jobs, "-m", 1)["cost"]


@pytest.mark.parametrize(
    ("names", "jobs", "labels"),
    [
        (["Order 2026-00417", "Order 2026-00418"], 12, ["Order …00417", "Order …00418"]),
        (["Order 2026-00417", "Order 2026-00518"], 30, ["…417", "…518"]),
        (["Shaft for the pump", "Shell for the pump"], 12, ["Shaft for t…", "Shell for t…"]),
        (["Big lot 17 of steel", "Big lot 18 of steel"], 20, ["Bi…17…", "Bi…18…"]),
        (["订单订单订单订单甲", "订单订单订单订单乙"], 20, ["…单甲", "…单乙"]),
    ],
)
def test_labels_keep_what_tells_jobs_apart(names, jobs, labels):
    chart = run(
        table("job,p", *(f"{name},1" for name in names), f"z,{jobs - 2}"), "-m", 1, "--svg", "-"
    )
    assert texts(chart.stdout, "job") == [*labels, "z"]


@pytest.mark.parametrize(
    ("jobs", "flags", "wanted"),
    [
        ("hours\n0.75", [], {"0.1", "0.7", "Time (h)"}),
        ("p\n2:30", [], {"0:15", "2:30", "Time (h:mm)"}),
        ("hours\n9", ["--start", "2026-03-02 19:10"], {"20:00", "2026-03-02", "2026-03-03"}),
        ("days\n60", ["--start", "2026-03-04"], {"2026-03-09", "2026-04-27"}),
        (
            "job,Saw & drill,Mill\na,1,2",
            ["--machine-columns", "Saw & drill,Mill"],
            {"Saw & drill", "Mill"},
        ),
    ],
)
def test_the_axes_speak_the_inputs_language(jobs, flags, wanted):
    assert wanted <= set(texts(run(jobs, "-m", 2, "--svg", "-", *flags).stdout))


def test_the_chart_marks_late_jobs():
    chart = run(
        "job,p,due\na,2,2\nb,3,4\n", "-m", 1, "--objective", "tardiness", "--svg", "-"
    ).stdout
    assert [bar.findtext(SVG + "title") for bar in bars(chart)] == [
        "a: weight 1, from 0 to 2",
        "b: weight 1, from 2 to 5, late by 1",
    ]
    assert chart.count('class="late"') == 1 and "Late jobs: 1" in texts(chart)


def test_a_chart_shares_bars_only_among_very_many_jobs():
    def count(n):
        return len(bars(run(random_instance(n, 2, 10), "--svg", "-", "--time-limit", 0).stdout))

    assert count(1000) == 1000
    assert count(50_000) < 2000


@pytest.mark.parametrize("flags", [[], ["--json"], ["--csv", "-"], ["--svg", "-"]])
def test_no_control_character_gets_through(flags):
    output = run(hostile_table(), "-m", 2, *flags).stdout
    assert "焊接" in output
    assert not set(output) & set("\x1b\x9b\u202e")


def test_names_stay_text():
    assert solve(hostile_table(), "-m", 2)["name"] == NAMES
    rows = csv.reader(io.StringIO(run(hostile_table(), "-m", 2, "--csv", "-").stdout))
    names = [row[0] for row in rows]
    assert names[:4] == ["\ufeffjob", "'=1+1", "'@SUM(A1)", NAMES[2]] and names[5] == NAMES[4]
    chart = run(hostile_table(), "-m", 2, "--svg", "-").stdout
    assert "<script" not in chart
    assert any(bar.findtext(SVG + "title").startswith(NAMES[2]) for bar in bars(chart))
    assert "\x1b" not in refusal("p\n\x1b[2J\n", "-m", 2)


def test_write_errors_are_reported(tmp_path):
    assert "cannot write" in refusal(TABLE, "-m", 1, "--svg", tmp_path / "no" / "a.svg", status=1)
    assert "cannot write" in refusal(TABLE, "-m", 1, "--csv", tmp_path, status=1)


@pytest.mark.skipif(ON_WINDOWS, reason="needs /dev/full")
def test_a_full_disk_is_reported():
    done = run(TABLE, "-m", 1, "--csv", "/dev/full")
    assert done.returncode == 1 and "/dev/full: cannot write" in done.stderr
    assert "Optimal" in done.stdout
    command = ["sh", "-c", '"$@" - -m 1 >/dev/full', "sh", *PROGRAM]
    done = subprocess.run(command, input=TABLE, capture_output=True, text=True)
    assert done.returncode == 1 and "standard output: cannot write" in done.stderr


def test_file_names_may_have_any_letters(tmp_path):
    path = tmp_path / "Aufträge 计划.csv"
    path.write_text(TABLE)
    chart = path.with_suffix(".svg")
    subprocess.run([*PROGRAM, path, "-m1", "--svg", chart], capture_output=True, check=True)
    assert "<svg" in chart.read_text()


def test_no_file_is_lost(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text(TABLE)
    done = subprocess.run([*PROGRAM, path, "-m1", "--csv", path], capture_output=True, text=True)
    assert done.returncode == 2 and "this is the input file" in done.stderr
    refusal("no table", "--csv", path)
    assert "same file" in refusal(TABLE, "-m1", "--csv", tmp_path / "a", "--svg", tmp_path / "a")
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == TABLE
