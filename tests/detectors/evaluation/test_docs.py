"""The examples in docs/evaluation.md print what the page says."""

import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
PAGE = ROOT / "docs/evaluation.md"


@pytest.fixture(autouse=True)
def in_the_examples(monkeypatch):
    monkeypatch.chdir(ROOT / "examples/evaluation")


def test_the_commands(run):
    examples = re.findall(r"\$ ngramdb (.*)\n(?:\.\.\.\n)?([^`]*)```", PAGE.read_text("utf-8"))
    assert len(examples) == 2
    for command, output in examples:
        assert run(*command.split()).out.endswith(output)


def test_the_python():
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert attempted and not failed
