"""Solves a tiny linear program as FlatZinc, so that the tests need no peer."""

import os
import re
import subprocess
from pathlib import Path

from bench.minizinc import ROOT
from bench.peers.program import Program

BUILD = Path(os.environ.get("PM_WCT_BUILD", ROOT / "build")).resolve()


def minimum(program: Program, folder: Path) -> tuple[int, list[int]]:
    """The least cost of a program, and its variables' values there."""
    names = [f"x{i}" for i in range(len(program.cost))]
    variables = f"[{', '.join(names)}]"
    lines = [f"var 0..{top}: x{i} :: output_var;" for i, top in enumerate(program.upper)]
    lines.append("var 0..1000000: total :: output_var;")
    for terms, sense, right in program.rows:
        sign = -1 if sense == ">=" else 1
        left = f"{[sign * c for c in terms.values()]}, [{', '.join(names[i] for i in terms)}]"
        lines.append(
            f"constraint int_lin_{'eq' if sense == '=' else 'le'}({left}, {sign * right});"
        )
    lines.append(f"constraint int_lin_eq({[*program.cost, -1]}, [{', '.join(names)}, total], 0);")
    search = f"int_search({variables}, input_order, indomain_min, complete)"
    model = folder / "program.fzn"
    model.write_text("\n".join([*lines, f"solve :: {search} minimize total;"]))
    out = subprocess.check_output([BUILD / "bin/fzn-pm-wct", model], text=True)
    assert "==========" in out
    values = {name: int(value) for name, value in re.findall(r"(\w+) = (\d+);", out)}
    return values["total"], [values[name] for name in names]
