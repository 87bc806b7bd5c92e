"""The server at its edges: an emptied file, and a database whose language is not installed."""

import build_counts
from detectors.apps.commands import serve
from detectors.apps.web.answers import drafts
from ngramdb.errors import NgramdbError


def test_an_emptied_file_gains_no_byte_order_mark():
    assert drafts.saved(b"Some text.", "a.txt", "") == b""


def test_a_database_is_served_in_its_own_language(run, tmp_path, monkeypatch):
    (text := tmp_path / "a.txt").write_text("猫が魚を食べた。", encoding="utf-8")
    build_counts.build(text, tmp_path / "db", language="ja")
    asked = []

    def checker(database, language, **options):
        asked.append((database.language, language))
        raise NgramdbError("That is far enough.")

    monkeypatch.setattr(serve, "_installed_languages", lambda: ["en"])
    monkeypatch.setattr("detectors.checker.Checker", checker)
    run("serve", "--db", tmp_path / "db", "--port", "0")
    assert asked == [("ja", None)]
