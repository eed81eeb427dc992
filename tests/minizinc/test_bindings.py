"""Each predicate that mzn/globals defines has the solutions that its evaluator gives."""

import re

import pytest
from oracle.bindings import BINDINGS
from oracle.compiler import Compiler
from tools import OURS, ROOT, UNSATISFIABLE, run, solve


def compile_model(model, *flags):
    arguments = ("-c", "--output-fzn-to-stdout", "--no-output-ozn", "--input-from-stdin")
    result = run("minizinc", *OURS, *arguments, *flags, text=model)
    # The optimiser of MiniZinc 2.6.4 aborts on some Boolean variables that it has merged.
    if "simplify_bool_constraint" in result.err and not flags:
        return None
    assert (result.code, result.err) == (0, ""), result.err
    return result.out


COMPILER = Compiler(compile_model)


@pytest.mark.parametrize("name", BINDINGS)
def test_binding(solver, name):
    COMPILER.check(solver, name)


def test_each_predicate_that_the_library_defines_has_an_evaluator():
    library = "".join(path.read_text() for path in (ROOT / "mzn/globals").glob("*.mzn"))
    defined = set(re.findall(r"^predicate\s+(\w+)\s*\([^;=]*=", library, re.MULTILINE))
    # A global's cases include reified ones, and the rest of the library calls the gecode_ helpers.
    bound = {re.sub(r"^(fzn_.*)_reif$", r"\1", name) for name in defined}
    assert len(bound) > 60
    assert {name for name in bound - BINDINGS.keys() if not name.startswith("gecode_")} == set()


# One of these would spoil a model that has many cases.
@pytest.mark.parametrize(
    "constraint",
    [
        "inverse([x, y], [x])",
        "global_cardinality([x, y], [1], [2], [1])",
        "regular([x], 1, 2, [|1, 1|], 1, {})",
        "table([x, y], array2d(1..0, 1..2, []))",
        "bin_packing_load([], [x], [1])",
        "cumulative([x, y], [1, 1], [x, y], -1)",
    ],
)
def test_impossible_arguments(constraint):
    model = f'include "globals.mzn"; var 1..2: x; var 1..2: y; constraint {constraint};'
    assert solve(model).status == UNSATISFIABLE
