"""Builds from the sources: through ./run, through FetchContent, and without Gecode and FFTW."""

import json
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from commands import (
    JOBS,
    NOBODY,
    Install,
    build_project,
    check_c_example,
    check_cpp_example,
    optimum,
    run,
)

UNOPTIMISED = "-DCMAKE_BUILD_TYPE=None"
CONSUMER = """
cmake_minimum_required(VERSION 3.21)
project(Consumer LANGUAGES C CXX)
include(FetchContent)
FetchContent_Declare(PmWct GIT_REPOSITORY "{url}" GIT_TAG main)
FetchContent_MakeAvailable(PmWct)
add_executable(schedule "${{pmwct_SOURCE_DIR}}/examples/c/schedule.c")
target_link_libraries(schedule PRIVATE PmWct::dp)
add_executable(conflicts "${{pmwct_SOURCE_DIR}}/examples/cpp/conflicts.cpp")
target_link_libraries(conflicts PRIVATE PmWct::gecode)
"""


@pytest.mark.skipif(os.geteuid() != 0, reason="needs root, to become another user")
def test_run_builds_and_solves_for_a_user_who_is_not_root(sources):
    with tempfile.TemporaryDirectory() as home:
        checkout = shutil.move(sources, Path(home, "my checkout"))
        Path(home, "jobs.json").write_text(json.dumps(JOBS))
        run("chown", "-R", NOBODY, home)
        env = {"HOME": home, "PATH": "/usr/bin:/bin", "CMAKE_BUILD_TYPE": "None"}
        command = (checkout / "run", checkout / "examples/basic.mzn", "jobs.json")
        output = run(*command, cwd=home, env=env, user=NOBODY, group=NOBODY, extra_groups=[])
    assert f"cost = {optimum()}\n----------\n==========" in output


def test_fetch_content_from_a_git_url(sources):
    git = ("git", "-C", sources, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--message=Import")
    Path("CMakeLists.txt").write_text(CONSUMER.format(url=sources.as_uri()))
    out = build_project(".")
    check_c_example(out / "schedule")
    check_cpp_example(out / "conflicts")
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (out / "CMakeCache.txt").read_text()


def test_core_alone_needs_no_gecode_no_fftw_and_no_cpp_compiler(sources, tmp_path):
    out = build_project(
        sources,
        UNOPTIMISED,
        "-DPM_WCT_WITH_GECODE=OFF",
        "-DPM_WCT_WITH_FFTW=OFF",
        "-DPM_WCT_TESTS=OFF",
        "-DCMAKE_CXX_COMPILER=/bin/false",
    )
    run("cmake", "--install", out, "--prefix", "core")
    install = Install(tmp_path / "core")
    for method in ("auto", "deviation", "lawler-moore"):
        install.check_command_line("--method", method)
    for binary in (install.prefix / "bin/pm-wct", install.lib / "libpm_wct_dp.so"):
        libraries = run("ldd", binary)
        assert "fftw" not in libraries
        assert "gecode" not in libraries
    assert "fftw" not in (install.lib / "pkgconfig/pm_wct_dp.pc").read_text()

    out.rename("core-build")
    found = f"-DCMAKE_PREFIX_PATH={install.prefix}"
    check_c_example(build_project(sources / "examples/c", found) / "schedule")
