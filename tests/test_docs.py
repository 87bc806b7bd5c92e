"""The manual stays true: its examples run, its links work, and its reference is current.

After changing a command's options, run `python -m tests.test_docs` to write the reference again.
"""

import contextlib
import io
import os
import re
import shutil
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
    assert len(queries) == 9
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


OPTION = re.compile(r"^  (?:-\w, )?(--[\w-]+).*\n(?:   .*\n)*", re.MULTILINE)
INTRODUCTION = """# Commands

This page is made from each command's `--help`. Results go to standard output, and progress and
warnings to standard error. The exit status is 0 for success, 1 when `check` has findings or
`verify` finds damage, and 2 for any failure. `NGRAMDB_DEBUG=1` shows the traceback of a failure.

Several commands share these options:
"""


def help_of(command):
    with (
        mock.patch.dict(os.environ, COLUMNS="100"),
        contextlib.redirect_stdout(io.StringIO()) as output,
    ):
        cli.run([command, "--help"])
    return output.getvalue()


def on_one_line(option):
    usage, *meaning = re.split(r"\s{2,}", option[0].strip())
    return f"{usage:<26}  {' '.join(meaning)}"


def command_reference():
    """An option that several commands describe alike is described once."""
    helps = {name: help_of(name) for name in sorted(cli._registered())}
    uses = Counter((o[1], on_one_line(o)) for text in helps.values() for o in OPTION.finditer(text))
    shared = dict(reversed([option for option, count in uses.most_common() if count > 1]))
    page = INTRODUCTION + "\n```\n" + "\n".join(sorted(shared.values())) + "\n```\n"
    for name, text in helps.items():
        common = [o for o in OPTION.finditer(text) if shared.get(o[1]) == on_one_line(o)]
        for option in common:
            text = text.replace(option[0], "")
        names = ", ".join(f"`{option[1]}`" for option in common)
        page += f"\n## {name}\n\n```\n{text}```\n\n[Shared options](#commands): {names}\n"
    return page


def test_the_command_reference_is_current():
    assert (ROOT / "docs/commands.md").read_text() == command_reference()


if __name__ == "__main__":
    (ROOT / "docs/commands.md").write_text(command_reference())
