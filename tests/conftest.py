"""Fixtures for all tests: small databases, the command line, and the data kept outside the repo."""

import itertools
import json
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

import ngramdb
from ngramdb import cli
from ngramdb.runtime import jit

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

jit._announcer.done = True  # Which test compiles first must not change what a command prints.

ROOT = Path(__file__).parent.parent


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture(autouse=True)
def no_default_database(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.delenv("NGRAMDB", raising=False)
    monkeypatch.delenv("NGRAMDB_DEBUG", raising=False)


@pytest.fixture
def run(capsys):
    """Run the command line in this process: `run("count", "tea", "--db", path)`."""

    def run_command(*arguments):
        capsys.readouterr()
        status = cli.run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run_command


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the reference corpus and test sets in ../shared")
    return folder


@pytest.fixture(scope="session")
def make_database(tmp_path_factory):
    """Build and open a database from a list of documents, or from such lists by domain."""
    opened = []

    def make(documents, **settings):
        import build_counts

        folder = tmp_path_factory.mktemp("database")
        domains = documents if isinstance(documents, dict) else {"default": documents}
        numbers = itertools.count()
        for domain, texts in domains.items():
            (folder / "corpus" / domain).mkdir(parents=True)
            rows = [json.dumps({"id": next(numbers), "text": text}) + "\n" for text in texts]
            (folder / "corpus" / domain / "texts.jsonl").write_text("".join(rows))
        build_counts.build([folder / "corpus"], folder / "db", **settings)
        opened.append(ngramdb.open(folder / "db"))
        return opened[-1]

    yield make
    for database in opened:
        database.close()
