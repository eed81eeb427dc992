"""Runs the pm-wct program for the tests, and checks the schedules that it prints."""

import itertools
import json
import os
import random
import subprocess
from fractions import Fraction
from pathlib import Path

FOLDER = Path(os.environ["PM_WCT_BUILD"]) / "bin"
ON_WINDOWS = (FOLDER / "pm-wct.exe").exists()
EMULATOR = os.environ.get("PM_WCT_EMULATOR", "").split()
PROGRAM = [*EMULATOR, str(FOLDER / ("pm-wct.exe" if ON_WINDOWS else "pm-wct"))]


def run(data, *flags):
    """Feeds `data` (bytes, text or a dictionary) to standard input."""
    if isinstance(data, dict):
        data = json.dumps(data)
    if isinstance(data, str):
        data = data.encode()
    done = subprocess.run(
        [*PROGRAM, "-", *map(str, flags)], input=data, capture_output=True, timeout=120
    )
    done.stdout = done.stdout.decode()
    done.stderr = done.stderr.decode()
    return done


def solve(data, *flags):
    done = run(data, "--json", *flags)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout, parse_float=Fraction)


def refusal(data, *flags, status=2):
    """Returns the message of a run that must print nothing else."""
    done = run(data, *flags)
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    return done.stderr


def table(heading, *rows):
    """Returns a heading and rows as the lines of a file."""
    return "".join(f"{row}\n" for row in [heading, *rows])


def random_instance(n, m, most):
    draw = random.Random(n)
    values = range(1, most + 1)
    return {"m": m, "p": draw.choices(values, k=n), "w": draw.choices(values, k=n)}


def check_schedule(instance, answer):
    jobs = sorted(
        zip(answer["machine"], answer["start"], instance["p"], instance["w"], strict=True)
    )
    assert all(1 <= machine <= instance["m"] and start >= 0 for machine, start, _, _ in jobs)
    for (machine, start, p, _), following in itertools.pairwise(jobs):
        assert machine != following[0] or start + p <= following[1]
    assert answer["cost"] == sum(w * (start + p) for _, start, p, w in jobs)
    assert answer["bound"] <= answer["cost"]
    assert answer["status"] == ("optimal" if answer["bound"] == answer["cost"] else "feasible")
