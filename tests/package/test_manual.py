"""Runs every snippet of the manual. docs/contributing.md explains the fences."""

import re
import shlex
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest
from commands import BUILD, EXAMPLE_PYTHON, ROOT, run

PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^( *)```([^\n]*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
COMPILERS = {
    "c": ("cc", "-std=c11", "pm_wct_dp"),
    "cpp": ("c++", "-std=c++17", "pm_wct_gecode"),
}


class Snippet(NamedTuple):
    language: str
    marks: dict
    text: str
    follows_a_snippet: bool


def snippets(page):
    end = 0
    for match in FENCE.finditer(page):
        language, *marks = match[2].split() or [""]
        # One short paragraph may introduce the output of the snippet before it.
        close = end > 0 and not re.search(r"\n\n|^#", page[end : match.start()].strip())
        text = textwrap.dedent(match[3])
        yield Snippet(language, dict(mark.split("=") for mark in marks), text, close)
        end = match.end()


def execute(snippet, install):
    env = install.loader_env | {"PM_WCT_BUILD": str(BUILD)}
    if snippet.language == "sh":
        return run("bash", "-e", "-o", "pipefail", "-c", snippet.text, env=env)
    if snippet.language == "python":
        return run(EXAMPLE_PYTHON, "-c", snippet.text, env=env)
    if snippet.language == "minizinc":
        Path("snippet.mzn").write_text(snippet.text)
        output = run("minizinc", "--solver", "pm-wct", "snippet.mzn", env=env)
        assert "----------" in output
        assert "warning" not in output.lower()
        return output
    assert snippet.language in COMPILERS, f"no way to run this snippet:\n{snippet.text}"
    compiler, standard, package = COMPILERS[snippet.language]
    source = Path(f"snippet.{snippet.language}")
    source.write_text(snippet.text)
    flags = shlex.split(run("pkg-config", "--cflags", "--libs", package, env=env))
    run(compiler, standard, "-Wall", "-Werror", source, *flags, "-o", "snippet")
    return run("./snippet", env=env)


def assert_lines_in_order(wanted, text):
    """Ignores spacing; `...` in a wanted line matches anything."""
    rest = "".join(f"\n{''.join(line.split())}\n" for line in text.splitlines())
    for line in filter(None, ("".join(line.split()) for line in wanted.splitlines())):
        found = re.search("\n" + ".*".join(map(re.escape, line.split("..."))) + "\n", rest)
        assert found or line == "...", f"no line {line!r} in:\n{text}"
        rest = rest[found.end() :] if line != "..." else rest


def check_page(page, install):
    output = None
    all_snippets = list(snippets(page))
    assert 2 * len(all_snippets) == len(re.findall(r"(?m)^ *```", page))
    for i, snippet in enumerate(all_snippets):
        previous, output = output, None
        if name := snippet.marks.get("file"):
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(snippet.text)
            assert any(Path(name).parts[0] in later.text for later in all_snippets[i + 1 :]), name
        elif name := snippet.marks.get("from"):
            assert_lines_in_order(snippet.text, (ROOT / name).read_text())
        elif name := snippet.marks.get("checked-by"):
            assert (ROOT / name).exists()
            run("bash", "-n", input=snippet.text)
        elif snippet.language != "text":
            output = execute(snippet, install)
        elif previous is not None and snippet.follows_a_snippet:
            assert_lines_in_order(snippet.text, previous)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets(page, install):
    text = page.read_text()
    if "```python" in text and not EXAMPLE_PYTHON.exists():
        pytest.skip("./run test installs minizinc-python")
    Path("run").write_text(f'#!/bin/sh\nexec {shlex.quote(str(ROOT / "run"))} "$@"\n')
    Path("run").chmod(0o755)
    Path("examples").symlink_to(ROOT / "examples")
    Path("build").symlink_to(BUILD)
    check_page(text, install)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"`[^`]*`", "", FENCE.sub("", page.read_text()))
    for target in re.findall(r"\]\(([^)#:]+)[)#]", prose):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize(
    "page",
    [
        "```sh\nfalse\n```",
        "```sh\necho 12\n```\n\n```text\n1\n```",
        "```\nno language\n```",
        "```json file=unused.json\n{}\n```",
        "```c from=examples/c/schedule.c\nint absent;\n```",
    ],
)
def test_a_wrong_snippet_fails(page, install):
    with pytest.raises(AssertionError):
        check_page(page, install)
