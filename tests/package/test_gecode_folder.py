"""PM_WCT_GECODE_DIR finds a built Gecode in each usual layout, and explains any other folder."""

import subprocess
from pathlib import Path

import pytest
from commands import ROOT, run

HEADER = "gecode/int.hh"
BUILT = ("gecode/support/config.hpp", "libgecodeflatzinc.so")


def folder_with(*files):
    for name in files:
        path = Path("other gecode", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    return Path("other gecode").resolve()


def refusal(*command):
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode != 0
    return " ".join(done.stderr.split())


@pytest.mark.parametrize(
    ("files", "libraries"),
    [
        ((HEADER, *BUILT), "."),
        ((HEADER, *(f"out/{name}" for name in BUILT)), "out"),
        ((HEADER, *(f"build/release/{name}" for name in BUILT)), "build/release"),
        ((f"include/{HEADER}", f"lib64/{BUILT[1]}"), "lib64"),
    ],
)
def test_layout(files, libraries):
    folder = folder_with(*files)
    naming = ("-DCMAKE_SHARED_LIBRARY_PREFIX=lib", "-DCMAKE_SHARED_LIBRARY_SUFFIX=.so")
    script = ROOT / "cmake/GecodeFolder.cmake"
    output = run("cmake", *naming, f"-DPM_WCT_GECODE_DIR={folder}", "-P", script)
    assert f"Using the Gecode in {folder / libraries}\n" in output


@pytest.mark.parametrize(
    ("file", "message"),
    [(HEADER, "Gecode is not built in"), ("README", "is not a Gecode source folder")],
)
def test_a_folder_without_a_built_gecode_is_refused(file, message):
    setting = f"-DPM_WCT_GECODE_DIR={folder_with(file)}"
    assert message in refusal("cmake", "-S", ROOT, "-B", "out", setting)


def test_run_wants_a_folder():
    assert "'missing' is no folder" in refusal(ROOT / "run", "test", "--gecode", "missing")
