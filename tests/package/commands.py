"""Runs commands, and checks the answers of the programs that the package tests build."""

import json
import os
import re
import subprocess
from itertools import accumulate, permutations, product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PM_WCT_BUILD", ROOT / "build"))
EXAMPLE_PYTHON = BUILD / "venv-example/bin/python"
NOBODY = 65534

# The jobs of the C, C++ and Python examples.
JOBS = {"m": 3, "p": [4, 7, 2, 9, 5, 3, 8, 6], "w": [5, 8, 1, 9, 2, 6, 3, 7]}


def run(*command, **options):
    """Returns all that the command printed; it must succeed."""
    done = subprocess.run(
        list(map(str, command)),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
        **options,
    )
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}"
    return done.stdout


def build_project(source, *settings, target="all"):
    run("cmake", "-S", source, "-B", "out", *settings)
    run("cmake", "--build", "out", "--target", target)
    return Path("out").resolve()


def optimum(allowed=lambda machine: True, fees=lambda machine: 0):
    """The least cost and fees of JOBS, by brute force."""
    p, w = JOBS["p"], JOBS["w"]
    return min(
        fees(machine)
        + sum(
            min(p[i] * w[j], p[j] * w[i])
            for j in range(len(p))
            for i in range(j + 1)
            if machine[i] == machine[j]
        )
        for machine in product(range(JOBS["m"]), repeat=len(p))
        if allowed(machine)
    )


def check_c_example(program, **options):
    best = optimum()
    assert f"cost {best}, bound {best}" in run(program, **options)


def check_cpp_example(program, **options):
    best = optimum(lambda x: all(x[a] != x[b] for a, b in ((0, 1), (3, 5), (0, 3), (2, 7))))
    assert best > optimum()
    assert re.findall(r"cost (\d+)", run(program, **options))[-1] == str(best)


def check_rules_example(program):
    def weight_on(k, sizes, machine):
        return sum(size for size, own in zip(sizes, machine, strict=True) if own == k)

    best = optimum(
        lambda x: weight_on(0, [3, 6, 2, 8, 4, 5, 7, 4], x) <= 8,
        lambda x: 3 * weight_on(2, JOBS["p"], x),
    )
    assert f"total {best}," in run(program)


def check_due_dates_example(program):
    p, w, due = [(4, 6), (7, 9), (2, 5), (9, 12), (5, 6)], [5, 8, 1, 9, 2], [6, 9, 4, 12, 8]

    def tardiness(jobs, k):
        ends = accumulate(p[j][k] for j in jobs)
        return sum(w[j] * max(0, end - due[j]) for j, end in zip(jobs, ends, strict=True))

    best = min(
        tardiness(order[:cut], 0) + tardiness(order[cut:], 1)
        for order, cut in product(permutations(range(5)), range(6))
    )
    assert f"tardiness {best}," in run(program)


class Install:
    """A prefix, with the environment of a user who has told every tool about it."""

    def __init__(self, prefix):
        self.prefix = prefix
        self.lib = next(prefix.rglob("libpm_wct_dp.so")).parent
        self.env = os.environ | {
            "PREFIX": str(prefix),
            "PATH": f"{prefix / 'bin'}:{os.environ['PATH']}",
            "MZN_SOLVER_PATH": str(prefix / "share/minizinc/solvers"),
            "CMAKE_PREFIX_PATH": str(prefix),
            "PKG_CONFIG_PATH": str(self.lib / "pkgconfig"),
        }
        self.loader_env = self.env | {"LD_LIBRARY_PATH": str(self.lib)}

    def check_command_line(self, *flags):
        program = self.prefix / "bin/pm-wct"
        answer = json.loads(run(program, "-", "--json", *flags, input=json.dumps(JOBS)))
        assert (answer["status"], answer["cost"]) == ("optimal", optimum())

    def check_minizinc(self):
        Path("jobs.json").write_text(json.dumps(JOBS))
        model = self.prefix / "share/doc/pm-wct/examples/basic.mzn"
        output = run("minizinc", "--solver", "pm-wct", model, "jobs.json", env=self.env)
        assert f"cost = {optimum()}\n----------\n==========" in output
