"""Solves one instance with one peer and prints its answer as JSON.

OR-Tools carries its own copy of HiGHS, so a process imports only the solver that it uses.
"""

import json
import sys
from dataclasses import asdict
from importlib import import_module
from pathlib import Path

from bench.instance import Instance


def main() -> None:
    peer, family, data, limit, threads = sys.argv[1:]
    module = import_module("bench.peers.cpsat" if peer.startswith("cpsat") else "bench.peers.mip")
    answer = module.solve(peer, Instance.read(family, Path(data)), float(limit), int(threads))
    print(json.dumps(asdict(answer)))


main()
