"""Signs and numbers that a reader of sources could stumble over."""

import json

import pytest

import build_counts
import ngramdb
from tests.files import saved


def built(tmp_path, name, content, columns="text", **settings):
    build_counts.build([saved(tmp_path / name, content)], tmp_path / "db", **settings)
    with ngramdb.open(tmp_path / "db") as db:
        return db.sql(f"SELECT {columns} FROM documents").fetchall()


@pytest.mark.parametrize("shape", ["[{}]", "{}"])
def test_json_with_half_an_emoji_and_a_large_id(tmp_path, shape):
    text = "a \ud83d b \\ud83d \udc00" + "😀\ud83d." * 1000
    record = json.dumps({"id": 2**64 - 1, "text": text, "score": 0.5})
    whole = text.replace("\ud83d", "\ufffd").replace("\udc00", "\ufffd")
    found = built(tmp_path, "a.json", shape.format(record), "id, text, metadata")
    assert found == [(str(2**64 - 1), whole, {"score": "0.5"})]


def test_aozora_s_repeat_marks_and_translator(tmp_path):
    rule = "-" * 30
    book = (
        f"題\n作者\n訳者訳\n\n{rule}\n【記号について】\n{rule}\nいろ／＼と、しみ／″＼と［＃注］。\n"
    )
    assert built(tmp_path, "a.txt", book, "text, metadata", language="ja") == [
        ("いろいろと、しみじみと。\n", {"title": "題", "author": "作者", "translator": "訳者"})
    ]


def test_a_word_file_is_counted_as_it_is_seen(tmp_path, shared):
    build_counts.build([shared / "samples/word-features.docx"], tmp_path / "db")
    expected = {"memory in": 1, "brother play": 1, "winter": 1, "zebra": 0, "shops is": 1}
    with ngramdb.open(tmp_path / "db") as db:
        assert {query: db.count(query).occurrences for query in expected} == expected
