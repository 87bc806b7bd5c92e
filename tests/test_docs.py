"""The manual stays true: its examples run, its links work, and its reference is current.

After changing a command's options, run `python -m tests.test_docs` to write the reference again.
"""

import contextlib
import io
import os
import re
import shutil
import textwrap
from collections import Counter
from pathlib import Path
from unittest import mock

import pytest

import build_counts
import ngramdb
from ngramdb import cli

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    folder = tmp_path_factory.mktemp("docs")
    shutil.copytree(ROOT / "examples", folder / "examples")
    build_counts.build(folder / "examples/corpus", folder / "counts")
    return folder


def test_the_sql_queries_give_rows(workspace):
    queries = blocks("docs/sql.md", "sql")
    assert len(queries) == 8
    with ngramdb.open(workspace / "counts") as db:
        for query in queries:
            assert db.sql(query).fetchall(), query


@pytest.mark.parametrize("page", ["README.md", "docs/queries.md", "docs/building.md"])
def test_python_examples_run(workspace, monkeypatch, page):
    monkeypatch.chdir(workspace)
    assert blocks(page, "python")
    for block in blocks(page, "python"):
        exec(block, {})


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


ENTRY = re.compile(r"^  (?:-\w, )?(\S+).*\n(?:   .*\n)*", re.MULTILINE)
ARGUMENT_TYPE = re.compile(r"(?<=[A-Z]) <(?:str|path|list\[\w+\])>")
INTRODUCTION = """# Commands

This page is made from each command's `--help`. An argument in braces is required.

Results go to standard output, and summaries, progress and warnings to standard error. The exit
status is 0 for success, 1 when `check` has findings or `verify` finds damage, and 2 for any
failure. `NGRAMDB_DEBUG=1` shows the traceback of a failure.

Several commands share these options:
"""


def help_of(command):
    with (
        mock.patch.dict(os.environ, COLUMNS="100"),
        contextlib.redirect_stdout(io.StringIO()) as output,
    ):
        cli.run([command, "--help"])
    return output.getvalue()


def entries(section):
    """The name, usage and meaning of each argument or option, if it has anything to say."""
    for entry in ENTRY.finditer(ARGUMENT_TYPE.sub("", section)):
        usage, *lines = re.split(r"\s{2,}", entry[0].strip())
        meaning = re.sub(r"(?<=\w-) ", "", " ".join(lines))
        if not usage.startswith("-"):
            meaning = meaning.removesuffix("[required]").strip()
        if meaning and usage != "--help":
            yield entry[1], usage, meaning


def listing(options):
    margin = " " * 28
    text = ""
    for _, usage, meaning in options:
        lines = textwrap.wrap(meaning, 72, break_on_hyphens=False)
        text += f"{usage:<28}" if len(usage) < 27 else f"{usage}\n{margin}"
        text += f"\n{margin}".join(lines) + "\n"
    return text


def command_reference():
    """An option that several commands describe alike is described once."""
    commands = {}
    for name in sorted(cli._registered()):
        head, *sections = re.split(r"^(?:Arguments|Options):\n", help_of(name), flags=re.MULTILINE)
        commands[name] = head, list(entries("".join(sections)))
    uses = Counter(o for _, options in commands.values() for o in options if o[0].startswith("--"))
    shared = {option[0]: option for option, count in reversed(uses.most_common()) if count > 1}
    page = f"{INTRODUCTION}\n```\n{listing(sorted(shared.values()))}```\n"
    for name, (head, options) in commands.items():
        usage, summary, *_ = head.removeprefix("Usage: ").replace(" [OPTIONS]", "").split("\n\n")
        own = listing(option for option in options if option not in shared.values())
        common = ", ".join(f"`{option[0]}`" for option in options if option in shared.values())
        block = f"{usage}\n\n{own}".strip()
        page += f"\n## {name}\n\n{' '.join(summary.split())}\n\n```\n{block}\n```\n"
        page += f"\n[Shared](#commands): {common}\n"
    return page


def test_the_command_reference_is_current():
    assert (ROOT / "docs/commands.md").read_text() == command_reference()


if __name__ == "__main__":
    (ROOT / "docs/commands.md").write_text(command_reference())
