"""How ./run installs packages, against stand-ins for dpkg-query, apt-get and sudo."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from commands import NOBODY, ROOT

STAND_INS = {
    "dpkg-query": "case $4 in present) echo installed ;; removed) echo config-files ;; esac",
    "apt-get": 'echo "apt-get $*" >> calls; echo "Reading lists"; case $* in *broken) exit 9; esac',
    "sudo": 'echo "sudo $*" >> calls; "$@"',
}


def install_packages(packages, tools, as_root=False):
    """Returns the exit status, the messages and the calls, with only `tools` on the PATH."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "calls").touch()
        (folder / "calls").chmod(0o666)
        (folder / "env").symlink_to(shutil.which("env"))
        for tool in tools:
            (folder / tool).write_text(f"#!/bin/sh\n{STAND_INS[tool]}\n")
            (folder / tool).chmod(0o755)
        script = (ROOT / "scripts/packages.sh").read_text() + f"install_packages {packages}"
        done = subprocess.run(
            [shutil.which("bash"), "-euc", script],
            env={"PATH": name},
            cwd=folder,
            user=NOBODY if os.geteuid() == 0 and not as_root else None,
            capture_output=True,
            text=True,
            check=False,
        )
        calls = (folder / "calls").read_text()
    assert done.stdout == ""
    return done.returncode, done.stderr, calls


def test_present_packages_need_no_privileges():
    assert install_packages("present", STAND_INS) == (0, "", "")


def test_a_user_installs_only_what_is_missing_through_sudo():
    status, messages, calls = install_packages("present absent removed", STAND_INS)
    assert (status, messages) == (0, "Installing: absent removed\n")
    assert calls.splitlines()[-2].startswith("sudo ")
    assert calls.endswith(" absent removed\n")
    assert "present" not in calls


def test_a_failed_install_shows_its_log():
    status, messages, _ = install_packages("broken", STAND_INS)
    assert (status, messages) == (1, "Installing: broken\nReading lists\n")


@pytest.mark.skipif(os.geteuid() != 0, reason="needs root")
def test_root_needs_no_sudo():
    status, _, calls = install_packages("absent", STAND_INS, as_root=True)
    assert status == 0
    assert "apt-get install" in calls
    assert "sudo" not in calls


def test_a_user_without_sudo_learns_what_to_ask_for():
    status, messages, _ = install_packages("present absent", ["dpkg-query", "apt-get"])
    assert status == 1
    assert "apt-get install absent" in messages


def test_other_systems_get_a_list():
    status, messages, _ = install_packages("one two", [])
    assert status == 0
    assert "one two" in messages
