"""A recent MiniZinc compiles the library without warnings, for our solver and for others."""

import functools
import json
import re
from pathlib import Path

import pytest
import test_globals
import test_rules
from cases import random_jobs
from oracle.bindings import BINDINGS
from oracle.compiler import Compiler
from tools import OPTIMAL, OTHER, OURS, ROOT, SHARE, Result, flatzinc, run, solve, split_flatzinc

LIBRARIES = {
    str(path.relative_to(SHARE)): path.read_text() for path in SHARE.rglob("*") if path.is_file()
}
EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.json"))

P, W = random_jobs(5, 6)
FORMS = {
    "function": "cost = pm_wct(p, w, machine) /\\ pm_wct_break_symmetry(p, w, machine)",
    "starts": "cost = sum (j in Job) (w[j] * pm_wct_start(p, w, machine)[j])",
    "excess": "pm_wct_excess(p, w, 2, machine, cost) :: domain_propagation",
    "timed": "pm_wct(p, w, machine, start, cost)",
    "cumulative": "pm_wct(p, w, 2, start, cost)",
    "table": "cost = pm_wct(table, w, machine) + pm_wct_start(table, w, machine)[b]",
    "timed table": "pm_wct(table, w, machine, start, cost)",
    "optional": "cost = pm_wct(p, w, chosen) + pm_wct(table, w, chosen)",
    "optional starts": "pm_wct_start(table, w, chosen)[a] = cost /\\ occurs(chosen[a])",
    "timed optional": "pm_wct(table, w, chosen, begin, cost)",
    "timed by start": "pm_wct(p, w, machine, begin, cost)",
    "cumulative optional": "pm_wct(p, w, 2, begin, cost)",
    "reified shops": """cost > 900 \\/ (pm_wct(table, w, chosen, start, cost) /\\
        not pm_wct(table, w, chosen, cost + 1) /\\ not pm_wct(p, w, 1, begin, cost))""",
    "shifts": """pm_wct(p, w, 2, start, cost) /\\ pm_wct_shifts(p, start, [0, 9], [7, 26]) /\\
        (cost > 900 \\/ pm_wct_shifts(p, start, [0], [25]))""",
    "reified": """cost > 900 \\/ (pm_wct(p, w, machine, start, cost) /\\
        pm_wct(p, w, 2, start, cost) /\\ not pm_wct(p, w, machine, cost) /\\
        not pm_wct_excess(p, w, 2, machine, cost) /\\ pm_wct_break_symmetry(p, w, machine))""",
}


def current(model, *arguments, data=""):
    request = {
        "files": {**LIBRARIES, "model.mzn": model, "data.json": data},
        "args": [*arguments, "model.mzn", *(["data.json"] if data else [])],
        "outputFiles": ["model.fzn", "model.ozn"],
    }
    node = run("node", Path(__file__).with_name("wasm_minizinc.cjs"), text=json.dumps(request))
    reply = json.loads(node.out)
    assert (reply["code"], reply["stderr"]) == (0, ""), reply["stderr"]
    return reply


def compiled(model, data=""):
    """Returns the FlatZinc for our solver, and the output model."""
    files = current(model, "--solver", "solvers/pm-wct.msc", "-c", data=data)["outputFiles"]
    return files["model.fzn"], files["model.ozn"]


def optimum(result):
    assert result.status == OPTIMAL, result.err
    return result.statistics["objective"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_example_runs_on_our_solver(name):
    model, data = (ROOT / "examples" / f"{name}.{kind}" for kind in ("mzn", "json"))
    text, _ = compiled(model.read_text(), data.read_text())
    assert optimum(flatzinc(text, "-s")) == optimum(run("minizinc", *OURS, "-s", model, data))


@pytest.mark.parametrize("form", FORMS)
def test_form_has_the_same_optimum_everywhere(form):
    model = f"""include "pm_wct.mzn";
        enum Job = {{a, b, c, d, e}};
        array[Job] of int: p = {P};
        array[Job] of int: w = {W};
        array[Job] of var 1..2: machine;
        array[Job] of var 0..20: start;
        array[Job, 1..2] of int: table = array2d(Job, 1..2, {[*P, *W]});
        array[Job] of var opt 1..2: chosen;
        array[Job] of var opt 0..20: begin;
        constraint count (k in chosen) (absent(k)) <= 1 /\\ count (s in begin) (absent(s)) <= 1;
        var 0..999: cost;
        constraint machine[a] != machine[b] /\\ start[c] >= 2;
        constraint {FORMS[form]};
        solve minimize cost;"""
    expected = optimum(solve(model, "-s"))
    assert optimum(flatzinc(compiled(model)[0], "-s")) == expected
    for solver in ("chuffed", "highs") if form in ("function", "cumulative") else ("chuffed",):
        reply = current(model, "--solver", solver, "-I", "pm_wct", "--output-mode", "json")
        result = Result(0, reply["stdout"], "")
        assert (result.status, result.solutions[-1]["cost"]) == (OPTIMAL, expected)


@pytest.mark.parametrize("name", test_rules.SPELLINGS)
def test_sums_of_conditions_are_read_alike(name):
    model = test_rules.SHOP + test_rules.SPELLINGS[name][0]
    expected = test_rules.statistics(model, "-n", 1)["rootObjectiveBound"]
    found = flatzinc(compiled(f'include "pm_wct.mzn"; {model}')[0], "-s", "-n", 1).statistics
    assert found["constraintsUnread"] == 0
    assert found["rootObjectiveBound"] == pytest.approx(expected, rel=0.0005)


@functools.cache
def flattened_globals():
    model = 'include "gecode.mzn";\n' + test_globals.model_text(test_globals.ALL_CASES)
    flat, output = compiled(model)
    # The compiler renames some arrays, and only its output model has their old names.
    for old, new in re.findall(r"\b(case\w+) = .*?(X_INTRODUCED_\d+_)", output):
        flat = flat.replace(new, old)
    return flat


@pytest.mark.parametrize("number", range(len(test_globals.ALL_CASES)))
def test_global_reaches_gecode_and_keeps_its_meaning(number):
    constraint, native = test_globals.ALL_CASES[number]
    part = split_flatzinc(flattened_globals(), f"case{number}_")
    expected = test_globals.solution_set(test_globals.part(number, OTHER))
    assert len(test_globals.solution_set(part)) == len(expected), constraint
    # Recent versions reverse the array, and call increasing.
    assert native is None or f"{native.replace('decreasing', 'increasing')}(" in part, constraint


COMPILER = Compiler(lambda model: compiled(model)[0])


@pytest.mark.parametrize("name", BINDINGS)
def test_binding_agrees_with_its_evaluator(solver, name):
    COMPILER.check(solver, name)
