"""The table, CSV and SVG outputs, hostile job names, and write errors."""

import csv
import io
import subprocess
from xml.etree import ElementTree

import pytest
from program import PROGRAM, random_instance, refusal, run, solve

SVG = "{http://www.w3.org/2000/svg}"
TABLE = "job,p,w\nlong,10,1\nurgent,2,8\n"
NAMES = ["=1+1", "@SUM(A1)", '<script>"&\\', "\x1b[2Jred\x9b", "two\nlines", "\u202eabc", "焊接"]


def hostile_table():
    table = io.StringIO()
    csv.writer(table).writerows([("job", "p"), *((name, 5) for name in NAMES)])
    return table.getvalue()


def bars(svg):
    return list(ElementTree.fromstring(svg).iter(SVG + "rect"))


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
    done = run(TABLE, "-m", 1, "--csv", "/dev/full")
    assert done.returncode == 1 and "/dev/full: cannot write" in done.stderr
    assert "Optimal" in done.stdout
    command = ["sh", "-c", '"$0" - -m 1 >/dev/full', PROGRAM]
    done = subprocess.run(command, input=TABLE, capture_output=True, text=True)
    assert done.returncode == 1 and "standard output: cannot write" in done.stderr


def test_no_file_is_lost(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text(TABLE)
    done = subprocess.run([PROGRAM, path, "-m1", "--csv", path], capture_output=True, text=True)
    assert done.returncode == 2 and "this is the input file" in done.stderr
    refusal("no table", "--csv", path)
    assert "same file" in refusal(TABLE, "-m1", "--csv", tmp_path / "a", "--svg", tmp_path / "a")
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == TABLE
