"""Time limits and signals end a run with its best solution, and never with a false proof."""

import functools
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest
from cases import smith_cost
from tools import EXECUTABLE, TIMEOUT, Result, flatten, flatzinc, solve

# Large, nearly equal ratios: far beyond what the dynamic program can prove.
RANDOM = random.Random(1)
P = [RANDOM.randint(3000, 6000) for _ in range(300)]
W = [duration // 30 + RANDOM.randint(-1, 1) for duration in P]
HARD = f"""array[1..300] of var 1..23: machine; var 0..2000000000: cost;
    constraint pm_wct({P}, {W}, machine, cost);
    solve minimize cost;"""
# Gecode needs a billion rounds of propagation to refute this.
ENDLESS = """var int: x; var int: y;
    constraint int_lin_le([2, -3], [x, y], -1); constraint int_lin_le([-2, 3], [x, y], -1);
    solve satisfy;"""


@functools.cache
def hard_flatzinc():
    return flatten(HARD)


def assert_stopped_with_a_schedule(result):
    assert (result.status, result.err) == (None, "")
    best = result.solutions[-1]
    assert best["cost"] == smith_cost(P, W, best["machine"]) == result.statistics["objective"]
    assert result.statistics["objectiveBound"] < best["cost"]


def test_time_limit():
    assert_stopped_with_a_schedule(solve(HARD, "-t", 1000, "-s"))


def test_time_limit_that_ends_at_the_root():
    """Only a slow or busy machine misses the schedule in the moment that it is given."""
    result = flatzinc(hard_flatzinc(), "-t", 1, "-s")
    if result.solutions:
        assert_stopped_with_a_schedule(result)
    else:
        assert (result.code, result.status, result.err) == (0, "=====UNKNOWN=====", "")


def test_parallel_time_limit():
    assert_stopped_with_a_schedule(flatzinc(hard_flatzinc(), "-t", 1000, "-p", 2, "-s"))


def catches(process, number):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("SigCgt:")[1].split()[0], 16) >> (number - 1) & 1


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="needs Linux's /proc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_signal(number, tmp_path):
    model = tmp_path / "hard.fzn"
    model.write_text(hard_flatzinc())
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([EXECUTABLE, "-s", model], **pipes) as process:
        try:
            while process.poll() is None and not catches(process, number):
                time.sleep(0.01)
            time.sleep(0.2)
            process.send_signal(number)
            out, err = process.communicate(timeout=TIMEOUT)
        finally:
            process.kill()
    assert_stopped_with_a_schedule(Result(process.returncode, out, err))


def test_time_limit_ends_gecodes_own_propagation():
    result = flatzinc(ENDLESS, "-t", 10, "-s")
    assert (result.code, result.status) == (0, "=====UNKNOWN=====")
    assert result.statistics["solutions"] == 0
