"""An install that has moved to a path with a space, and a copy of the sources."""

import os
import shutil

import pytest
from commands import BUILD, ROOT, Install, run

SOURCES = ("CMakeLists.txt", "LICENSE", "run", "cmake", "docs", "dp", "examples", "mzn",
           "propagator", "scripts", "tests")  # fmt: skip


@pytest.fixture(scope="session")
def install(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return Install((folder / "first").rename(folder / "moved here"))


@pytest.fixture
def sources(tmp_path):
    copy = tmp_path / "sources"
    copy.mkdir()
    for name in SOURCES:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, copy / name)
    return copy


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if "CMAKE_BUILD_PARALLEL_LEVEL" not in os.environ:
        monkeypatch.setenv("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
    if shutil.which("ninja"):
        monkeypatch.setenv("CMAKE_GENERATOR", "Ninja")
