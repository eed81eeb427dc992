"""Runs one command under a deadline, and measures its time and peak memory."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Finished:
    """`megabytes` is the peak resident size of the largest process that the command started."""

    code: int
    stdout: str
    stderr: str
    seconds: float
    megabytes: float
    killed: bool


def run(command: list[str], deadline: float) -> Finished:
    """Waits for the command, and kills its process group after `deadline` seconds."""
    with tempfile.TemporaryDirectory() as folder:
        stdout, stderr, usage = (Path(folder, name) for name in ("stdout", "stderr", "usage"))
        # A child of this process would inherit its peak memory; a child of GNU time does not.
        measured = ["/usr/bin/time", "--quiet", "--format=%M", f"--output={usage}", *command]
        with stdout.open("w") as out, stderr.open("w") as err:
            began = time.perf_counter()
            child = subprocess.Popen(measured, stdout=out, stderr=err, process_group=0)
            watchdog = threading.Timer(deadline, _kill_group, [child.pid])
            watchdog.start()
            code = child.wait()
            seconds = time.perf_counter() - began
            watchdog.cancel()
        megabytes = int(usage.read_text().strip() or 0) / 1024
        killed = seconds >= deadline
        return Finished(code, stdout.read_text(), stderr.read_text(), seconds, megabytes, killed)


def _kill_group(leader: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)
