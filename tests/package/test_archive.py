"""The Linux archive runs where the system's Gecode, Qt and FFTW cannot be loaded."""

import json
import os
import shlex
import subprocess
from pathlib import Path

from commands import BUILD, JOBS, ROOT, optimum, run


def loaded_libraries(program):
    lines = [line.split(" (0x")[0].split(" => ") for line in run("ldd", program).splitlines()]
    return {line[0].strip(): Path(line[1]) for line in lines if len(line) == 2}


def without_system_libraries(folder):
    """Returns an environment in which looking beyond an RPATH finds an empty file, and fails."""
    folder.mkdir()
    for program in ("pm-wct", "fzn-pm-wct"):
        for name in loaded_libraries(BUILD / "bin" / program):
            if not name.startswith(("libc.", "libm.", "libpthread.", "libstdc++.", "libgcc_s.")):
                (folder / name).touch()
    return os.environ | {"LD_LIBRARY_PATH": str(folder)}


def test_the_unpacked_archive_solves_a_model(tmp_path):
    archive = run(ROOT / "scripts/archive", BUILD, tmp_path).splitlines()[-1]
    top = tmp_path / "un packed"
    top.mkdir()
    run("tar", "-xf", archive, "-C", top, "--strip-components=1")
    bare = without_system_libraries(tmp_path / "empty")
    control = subprocess.run([BUILD / "bin/fzn-pm-wct", "-help"], env=bare, capture_output=True)
    assert b"error while loading shared libraries" in control.stderr

    answer = json.loads(run(top / "bin/pm-wct", "-", "--json", input=json.dumps(JOBS), env=bare))
    assert (answer["status"], answer["cost"]) == ("optimal", optimum())

    # Debian's MiniZinc itself needs the system's Gecode, so only the solver goes without.
    solver = top / "bin/fzn-pm-wct"
    real = solver.rename(solver.with_name("real"))
    path = shlex.quote(bare["LD_LIBRARY_PATH"])
    solver.write_text(f'#!/bin/sh\nLD_LIBRARY_PATH={path} exec {shlex.quote(str(real))} "$@"\n')
    solver.chmod(0o755)
    Path("jobs.json").write_text(json.dumps(JOBS))
    configuration = top / "share/minizinc/solvers/pm-wct.msc"
    model = top / "share/doc/pm-wct/examples/basic.mzn"
    output = run("minizinc", "--solver", configuration, model, "jobs.json")
    assert f"cost = {optimum()}\n----------\n==========" in output

    licences = " ".join(path.name for path in (top / "share/doc/pm-wct/licences").iterdir())
    assert all(name in licences for name in ("gecode", "lbfgs", "yajl", "SOURCES"))
