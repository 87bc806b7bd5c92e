"""The advice that the system gets, as it reports it."""

import re
import sys
from pathlib import Path

import pytest

from ngramdb.store.arrays import paging

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def reads_ahead(db, name):
    mapping = rf"{re.escape(str(db.path))}/segments/[^\n]*/{name}\n.*?VmFlags:([^\n]*)"
    flags = re.search(mapping, Path("/proc/self/smaps").read_text(), re.DOTALL)[1]
    return "rr" not in flags.split()


def test_only_scans_read_ahead(make_database, monkeypatch):
    monkeypatch.setattr(paging, "_BYTES_FOR_A_SEEK", 100)
    db = make_database(["The cat sat. " * 500, "A rare kite flew."], max_order=1)
    assert not reads_ahead(db, "tokens")
    for ask, scans in [
        (lambda: db.search("the * sat"), True),
        (lambda: db.occurrences([("the", "cat")]), False),
        (lambda: db.count("the cat"), True),
        (lambda: db.count("rare kite"), False),
        (lambda: db.hits(["cat sat"]), True),
        (lambda: db.search("rare * flew"), False),
    ]:
        ask()
        assert reads_ahead(db, "tokens") == reads_ahead(db, "suffixes") == scans
