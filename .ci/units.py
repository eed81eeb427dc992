"""Reads source files from standard input, and prints the units that compile them.

Usage: units.py COMPILE_COMMANDS FOLDER. It writes those units' commands into the folder.
"""

import json
import re
import sys
from pathlib import Path

INCLUDE = re.compile(r'^#include "(.*\.cpp)"$', re.MULTILINE)


def main() -> None:
    folder = Path(sys.argv[2]).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    unit_of: dict[Path, dict[str, str]] = {}
    for number, entry in enumerate(json.loads(Path(sys.argv[1]).read_text())):
        sources = [entry["file"]]
        if Path(entry["file"]).parent.name == "Unity":
            sources = INCLUDE.findall(Path(entry["file"]).read_text())
            unit = folder / f"UnifiedSource{number}.cpp"
            note = "// NOLINT(bugprone-suspicious-include)"
            unit.write_text("".join(f'#include "{source}" {note}\n' for source in sources))
            entry["command"] = entry["command"].replace(entry["file"], str(unit))
            entry["file"] = str(unit)
        for source in sources:
            unit_of.setdefault(Path(source).resolve(), entry)
    wanted = [unit_of[Path(line).resolve()] for line in sys.stdin.read().splitlines()]
    units = {entry["file"]: entry for entry in wanted}
    (folder / "compile_commands.json").write_text(json.dumps(list(units.values())))
    print("\n".join(units))


main()
