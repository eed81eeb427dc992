"""Options, limits, interrupts and exit statuses."""

import json
import os
import pty
import re
import signal
import subprocess

import pytest
from program import ON_WINDOWS, PROGRAM, check_schedule, random_instance, refusal, run, solve

SMALL = {"m": 2, "p": [3, 3, 2, 2, 2], "w": [3, 3, 2, 2, 2]}
HARD = random_instance(2000, 17, 10**6)
HARD_WITH_RULES = random_instance(300, 7, 100) | {"release": [j * 37 % 1000 for j in range(300)]}


@pytest.mark.parametrize("method", ["auto", "deviation", "lawler-moore"])
def test_each_method_prints_the_optimum(method):
    answer = solve(SMALL, "--method", method, "--threads", 2, "--isa", "portable")
    assert list(answer) == ["status", "cost", "bound", "machine", "start"]
    assert (answer["status"], answer["cost"]) == ("optimal", 51)
    check_schedule(SMALL, answer)


@pytest.mark.parametrize(
    ("instance", "cost"),
    [
        ({"m": 3, "p": [], "w": []}, 0),
        ({"m": 2**63 - 1, "p": [4, 0, 5], "w": [2, 9, 0]}, 8),
        ({"m": 1, "p": [2**63 - 1], "w": [1]}, 2**63 - 1),
    ],
)
def test_extreme_instances_in_every_format(instance, cost):
    assert solve(instance)["cost"] == cost
    assert f"Optimal: cost {cost}," in run(instance).stdout
    assert f"Optimal: cost {cost}," in run(instance, "--svg", "-").stdout
    assert run(instance, "--csv", "-").stdout.count("\n") == 1 + len(instance["p"])


def test_many_jobs():
    instance = random_instance(100_000, 3, 10)
    answer = solve(instance, "--method", "deviation")
    assert answer["status"] == "optimal"
    check_schedule(instance, answer)


def test_the_flag_overrules_the_files_machines():
    assert solve(SMALL, "-m", 5)["cost"] == 30


def test_short_forms_of_options_keep_their_meaning():
    answer = solve("a;b\n1,000;1\n", "--machine", 2, "--de=comma", "--sta", "--p", "a", "--rul")
    assert answer["cost"] == 1 and "states" in answer


def test_statistics_appear_only_on_request():
    answer = solve(SMALL, "--stats", "--method", "lawler-moore")
    assert answer["states"] > 0 and answer["read_seconds"] >= 0 and answer["solve_seconds"] >= 0
    assert "states, read in" in run(SMALL, "--stats").stderr
    assert run(SMALL).stderr == ""


@pytest.mark.parametrize("seconds", [0, 0.05])
@pytest.mark.parametrize("instance", [HARD, HARD_WITH_RULES], ids=["plain", "rules"])
def test_a_time_limit_leaves_a_schedule(instance, seconds):
    answer = solve(instance, "--rules", "--time-limit", seconds)
    assert answer["status"] == "feasible"
    check_schedule(instance, answer)


@pytest.mark.parametrize("method", ["deviation", "lawler-moore"])
def test_a_method_that_cannot_fit_says_so(method):
    assert "too large for this method" in refusal(HARD, "--method", method, status=1)


def test_a_memory_limit_that_holds_nothing():
    assert "--memory-limit" in refusal(HARD, "--memory-limit", "1K", status=1)


@pytest.mark.skipif(ON_WINDOWS, reason="needs a Unix terminal and signals")
@pytest.mark.parametrize(
    ("instance", "number"),
    [(HARD, signal.SIGINT), (HARD, signal.SIGTERM), (HARD_WITH_RULES, signal.SIGINT)],
)
def test_progress_shows_on_a_terminal_and_a_signal_prints_the_best_schedule(
    tmp_path, instance, number
):
    path = tmp_path / "jobs.json"
    path.write_text(json.dumps(instance))
    screen, terminal = pty.openpty()
    command = [*PROGRAM, path, "--json", "--rules", "--time-limit", "100"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"Ctrl-C" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(number)
        output, _ = process.communicate(timeout=50)
    os.close(screen)
    assert process.returncode == 0
    assert b"gap" in shown
    check_schedule(instance, json.loads(output))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["-m", "0"], "number of machines"),
        (["-m", "2.5"], "number of machines"),
        (["-m", "99999999999999999999"], "number of machines"),
        (["-m"], "needs a value"),
        (["--method", "fast"], "auto, deviation, lawler-moore"),
        (["--time-limit", "-1"], "--time-limit"),
        (["--time-limit", "nan"], "--time-limit"),
        (["--time-limit", "5m"], "--time-limit"),
        (["--memory-limit", "500"], "such as 500M"),
        (["--threads", "257"], "from 1 to 256"),
        (["--isa", "neon"], "portable"),
        (["--encoding", "no-such"], "unknown encoding"),
        (["--objective", "makespan"], "completion, tardiness"),
        (["--objective", "tardiness"], "needs due dates"),
        (["--unit", "shifts"], "minutes, hours"),
        (["--date-order", "iso"], "day-first, month-first"),
        (["--start", "soon"], '--start "soon" is not a date'),
        (["--p-column", "a", "--machine-columns", "b,c"], "either"),
        (["--colour"], 'unknown option "--colour"'),
        (["second.json"], "one input file"),
        (["--csv", "--json"], "expected a name"),
        (["--json", "--svg", "-"], "only one of"),
    ],
)
def test_bad_usage_names_its_cause(flags, cause):
    assert cause in refusal(SMALL, *flags)


def test_overflow_is_bad_input():
    assert "too large" in refusal({"m": 1, "p": [2**62, 2**61], "w": [3, 3]})


def test_files_that_cannot_be_read(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(2**30 + 1)
    folder = "cannot open" if ON_WINDOWS else "cannot read"
    for name, cause in [("absent", "cannot open"), (".", folder), ("huge.csv", "1 GiB")]:
        done = subprocess.run([*PROGRAM, tmp_path / name], capture_output=True, text=True)
        assert done.returncode == 2 and cause in done.stderr


def test_the_help_and_the_man_page_list_the_same_options(request):
    def options(text):
        return set(re.findall(r"--[a-z][a-z-]*", text))

    page = (request.path.parents[2] / "dp/cli/pm-wct.1").read_text().replace("\\-", "-")
    assert options(run("", "--help").stdout) == options(page)
    assert run("", "--version").stdout.startswith("pm-wct ")
