"""A moved install serves the command line, MiniZinc, CMake, pkg-config and Python."""

import os
import re
import shlex
from pathlib import Path

import pytest
from commands import (
    BUILD,
    EXAMPLE_PYTHON,
    ROOT,
    build_project,
    check_c_example,
    check_cpp_example,
    check_due_dates_example,
    check_rules_example,
    optimum,
    run,
)


def exported(library):
    lines = run("nm", "--dynamic", "--defined-only", "--demangle", library).splitlines()
    return {re.split(r"[(\[]", line.split(" ", 2)[2])[0] for line in lines}


def declared(headers):
    text = "".join(header.read_text() for header in headers)
    names = set(re.findall(r"(?m)^PM_WCT_API [^(]*?(\w+)\(", text))
    for name, public in re.findall(r"(?ms)^class PM_WCT_API (\w+) \{(.*?)^private:", text):
        members = re.findall(r"(?m)^  (?!friend|//)\S*? ?&?(operator\S=|~?\w+)\(", public)
        names |= {f"{name}::{member}" for member in members}
    return names


def test_programs_solve(install):
    install.check_command_line()
    install.check_minizinc()


def test_no_file_names_the_checkout_or_the_first_prefix(install):
    places = (str(ROOT), str(BUILD), str(install.prefix.parent))
    for pattern in ("*.cmake", "*.pc", "*.msc"):
        files = list(install.prefix.rglob(pattern))
        assert files
        assert not [file for file in files if any(place in file.read_text() for place in places)]
    for binary in [*install.prefix.glob("bin/*"), *install.lib.glob("*.so")]:
        assert str(BUILD) not in run("readelf", "--dynamic", binary)


def test_every_user_may_read_the_install(install):
    assert all(path.stat().st_mode & 0o004 for path in install.prefix.glob("*/**/*"))


@pytest.mark.parametrize("name", ["libpm_wct_dp", "libpm_wct_gecode"])
def test_libraries_are_versioned(install, name):
    assert f"soname: [{name}.so.1]" in run("readelf", "--dynamic", install.lib / f"{name}.so")


def test_only_public_symbols_are_exported(install):
    headers = install.prefix / "include/pm_wct"
    assert exported(install.lib / "libpm_wct_dp.so") == declared(headers.glob("*.h"))
    public = {f"PmWct::{name}" for name in declared(headers.glob("*.hh"))}
    assert exported(install.lib / "libpm_wct_gecode.so") == public


@pytest.mark.parametrize(
    ("language", "program", "check"),
    [
        ("c", "schedule", check_c_example),
        ("c", "rules", check_rules_example),
        ("c", "due_dates", check_due_dates_example),
        ("cpp", "conflicts", check_cpp_example),
        ("cpp", "rules", check_rules_example),
        ("cpp", "due_dates", check_due_dates_example),
    ],
)
def test_find_package_links_shared_and_static(install, sources, language, program, check):
    project = sources / "examples" / language
    found = f"-DCMAKE_PREFIX_PATH={install.prefix}"
    shared = build_project(project, found, target=program) / program
    check(shared)
    assert "libpm_wct" in run("readelf", "--dynamic", shared)

    lists = project / "CMakeLists.txt"
    lists.write_text(re.sub(r"(PmWct::\w+)", r"\1_static", lists.read_text()))
    static = build_project(project, found, target=program) / program
    check(static)
    assert "libpm_wct" not in run("readelf", "--dynamic", static)


def flags(install, *arguments):
    return shlex.split(run("pkg-config", "--cflags", "--libs", *arguments, env=install.env))


def test_pkg_config_for_c(install):
    compile_example = ("cc", "-std=c11", ROOT / "examples/c/schedule.c")
    run(*compile_example, *flags(install, "pm_wct_dp"))
    check_c_example("./a.out", env=install.loader_env)
    run(*compile_example, "-static", *flags(install, "--static", "pm_wct_dp"))
    check_c_example("./a.out")


def test_pkg_config_for_gecode(install):
    run("c++", "-std=c++17", ROOT / "examples/cpp/conflicts.cpp", *flags(install, "pm_wct_gecode"))
    check_cpp_example("./a.out", env=install.loader_env)


@pytest.mark.skipif(
    "CI" not in os.environ and not Path(BUILD, "venv-example/requirements.txt").exists(),
    reason="./run test installs minizinc-python",
)
def test_python_example(install):
    output = run(EXAMPLE_PYTHON, ROOT / "examples/python/schedule.py", env=install.env)
    assert f"OPTIMAL_SOLUTION: cost {optimum(lambda x: x[0] == x[1])}," in output
