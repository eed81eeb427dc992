"""The source keeps to the map in docs/how-it-works.md: one-way dependencies, one meaning a name."""

import re
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SOURCES = {".c", ".h", ".cpp", ".hh"}


def sources(tree):
    return sorted(path for path in (ROOT / tree).rglob("*") if path.suffix in SOURCES)


def mapped_folders():
    """The map's rows, which name each folder of the core and those that it may use."""
    page = (ROOT / "docs/how-it-works.md").read_text()
    rows = re.findall(r"(?m)^\| `(\w+)/` \|[^|]*\|([^|]*)\|$", page)
    return {folder: set(re.findall(r"`(\w+)`", uses)) for folder, uses in rows}


def included_folders(tree):
    used = defaultdict(set)
    for path in sources(tree):
        own = path.relative_to(ROOT / tree).parts[0]
        used[own] |= set(re.findall(r'#include "(\w+)/', path.read_text())) - {own}
    return used


def test_the_map_names_every_folder_of_the_core():
    assert set(mapped_folders()) == {path.name for path in (ROOT / "dp/src").iterdir()}


def test_a_folder_uses_only_what_the_map_allows():
    allowed = {}
    for folder, uses in mapped_folders().items():
        assert uses <= set(allowed), f"{folder} must stand below what it uses"
        allowed[folder] = uses.union(*(allowed[used] for used in uses))
    for folder, used in included_folders("dp/src").items():
        assert used <= allowed[folder], folder


def test_the_two_kinds_of_propagator_do_not_use_each_other():
    used = included_folders("propagator/src")
    assert {"machine_domains", "start_domains"} <= set(used)
    assert used["machine_domains"] | used["start_domains"] <= {"rules"}


def test_other_folders_reach_the_rules_only_through_their_hooks():
    for path in sources("propagator/src"):
        if path.parent.name != "rules":
            assert set(re.findall(r'#include "rules/(.*)"', path.read_text())) <= {"hooks.hh"}, path


@pytest.mark.parametrize(
    ("tree", "forbidden"), [("dp", r"gecode"), ("propagator", r"flatzinc|\.\./"), ("mzn", r"\.\./")]
)
def test_no_part_reaches_up_or_into_another(tree, forbidden):
    for path in sources(tree):
        assert not re.search(rf'#include [<"].*({forbidden})', path.read_text()), path


def test_no_type_name_of_the_core_has_two_meanings():
    places = defaultdict(list)
    for path in sources("dp/src") + sources("dp/include"):
        text = path.read_text()
        names = re.findall(r"(?m)^\} (\w+);|^(?:struct|union) (\w+) \{", text)
        for name in map("".join, names):
            places[name].append(path.name)
    assert "pm_wct_relaxation" in places
    assert {name: files for name, files in places.items() if len(files) > 1} == {}
