"""Runs MiniZinc and fzn-pm-wct from the build tree that PM_WCT_BUILD names."""

import json
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PM_WCT_BUILD", ROOT / "build")).resolve()
SHARE = BUILD / "share" / "minizinc"
EXECUTABLE = BUILD / "bin" / "fzn-pm-wct"

OURS = ("--solver", str(SHARE / "solvers" / "pm-wct.msc"))
# Stock Gecode with only the standard decompositions and our portable library.
OTHER = ("--solver", "gecode", "-G", "std", "-I", str(SHARE / "pm_wct"))

OPTIMAL = "=========="
UNSATISFIABLE = "=====UNSATISFIABLE====="
# It only catches a hang, and leaves room for a sanitizer on a busy machine.
TIMEOUT = 300


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def status(self):
        """The closing line, such as OPTIMAL, or None."""
        found = re.search(r"^=====.*$", self.out, re.MULTILINE)
        return found and found[0]

    @property
    def statistics(self):
        pairs = re.findall(r"^%%%mzn-stat: (\w+)=([-\d.e]+)$", self.out, re.MULTILINE)
        return {name: float(value) for name, value in pairs}

    @property
    def blocks(self):
        """The text of each solution."""
        assert self.code == 0, self.err
        return re.sub(r"^%.*\n", "", self.out, flags=re.MULTILINE).split("----------\n")[:-1]

    @property
    def solutions(self):
        """Each solution as a dictionary, from JSON or from FlatZinc's integers and arrays."""
        return [parse_solution(block) for block in self.blocks]


def parse_solution(block):
    if block.lstrip().startswith("{"):
        return json.loads(block)
    pairs = re.findall(r"^(\w+) = (?:array1d\([^,]*, (.*)\)|(.*));$", block, re.MULTILINE)
    return {name: json.loads(array or scalar) for name, array, scalar in pairs}


def run(*command, text=None):
    words = [str(word) for word in command]
    done = subprocess.run(
        words, input=text or "", capture_output=True, text=True, timeout=TIMEOUT, check=False
    )
    return Result(done.returncode, done.stdout, done.stderr)


def minizinc(model, *flags, solver=OURS):
    """Solves the text of a model, with pm_wct.mzn included."""
    text = f'include "pm_wct.mzn";\n{model}'
    return run("minizinc", *solver, *flags, "--input-from-stdin", text=text)


def solve(model, *flags, solver=OURS):
    """Like minizinc, for a model whose variables are wanted in Result.solutions."""
    return minizinc(model, "--output-mode", "json", *flags, solver=solver)


def flatten(model, *flags, solver=OURS):
    result = minizinc(
        model, "-c", "--output-fzn-to-stdout", "--no-output-ozn", *flags, solver=solver
    )
    assert (result.code, result.err) == (0, ""), result.err
    return result.out


def flatzinc(text, *flags):
    return run(EXECUTABLE, *flags, "-", text=text)


def split_flatzinc(text, prefix):
    """Returns the part of a FlatZinc model that is tied to the variables named prefix..."""
    items = [line for line in text.splitlines() if line.startswith(("var", "array", "constraint"))]
    declared = [re.match(r"(?:var|array)[^:]*: (\w+)", item) for item in items]
    variables = {found[1] for found in declared if found and "var " in found[0]}
    mentions = [set(re.findall(r"\w+", item)) & variables for item in items]
    tied = {name for name in variables if name.startswith(prefix)}
    while (wider := tied.union(*(names for names in mentions if names & tied))) != tied:
        tied = wider
    kept = [item for item, names in zip(items, mentions, strict=True) if names & tied or not names]
    return "\n".join([*kept, "solve satisfy;"])
