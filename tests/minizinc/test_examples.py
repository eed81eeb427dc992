"""Every NAME.mzn under examples/ is proven optimal on NAME.json, and passes NAME.mzc.mzn."""

import json

import pytest
from tools import OPTIMAL, OURS, ROOT, run

MODELS = sorted(path for path in (ROOT / "examples").rglob("*.mzn") if path.suffixes == [".mzn"])
CHECKERS = ["basic", "capacity", "conflicts", "eligibility", "makespan", "pinned"]


@pytest.mark.parametrize("model", MODELS, ids=lambda path: path.stem)
def test_example(model):
    checker = model.with_suffix(".mzc.mzn")
    files = [model, model.with_suffix(".json"), *([checker] if checker.exists() else [])]
    result = run("minizinc", *OURS, *files)
    assert (result.code, result.status, result.err) == (0, OPTIMAL, "")
    assert "cost" in result.out
    assert "INCORRECT" not in result.out
    assert ("CORRECT" in result.out) == checker.exists()


@pytest.mark.parametrize("name", CHECKERS)
def test_checker_rejects_everything_on_one_machine(name):
    data = ROOT / "examples" / f"{name}.json"
    jobs = len(json.loads(data.read_text())["p"])
    checker = data.with_suffix(".mzc.mzn").read_text()
    model = f"{checker}machine = {[1] * jobs}; cost = 0;"
    result = run("minizinc", *OURS, data, "--input-from-stdin", text=model)
    assert result.out.startswith("INCORRECT")
    assert ("wrong cost" in result.out) == (name == "basic")
