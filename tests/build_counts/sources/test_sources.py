import bz2
import gzip
import io
import lzma
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import ngramdb
from build_counts.settings import Budget
from build_counts.steps.tokenising import shards
from tests.databases import contents

TEXTS = ['The café, he said, is "shut".', "One line\nand another"]
JSONL = '{"text": "The café, he said, is \\"shut\\"."}\n\n{"text": "One line\\nand another"}\n'
CSV = 'n,text\n1,"The café, he said, is ""shut""."\n2,"One line\nand another"\n'


def parquet():
    buffer = io.BytesIO()
    pq.write_table(pa.table({"n": [1, 2], "text": TEXTS}), buffer)
    return buffer.getvalue()


@pytest.fixture
def build(run, tmp_path):
    def build_from(name, data, *options):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        source = tmp_path / name.split("/")[0]
        return run("build", source, "--db", tmp_path / "db", "--overwrite", *options)

    return build_from


@pytest.fixture
def stored(tmp_path):
    def column(name="text"):
        with ngramdb.open(tmp_path / "db") as db:
            return [value for (value,) in db.sql(f"SELECT {name} FROM documents").fetchall()]

    return column


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.jsonl.gz", gzip.compress(JSONL.encode())),
        ("a.jsonl.bz2", bz2.compress(JSONL.encode())),
        ("a.jsonl.xz", lzma.compress(JSONL.encode())),
        ("a.jsonl.zst", pa.compress(JSONL.encode(), "zstd", asbytes=True)),
        ("no-suffix", JSONL.encode("utf-16")),
        ("a.csv", CSV.encode("utf-8-sig")),
        ("a.csv", CSV.replace("\n", "\r\n").encode("cp1252")),
        (
            "a.csv",
            'sep=;\nN; Text\n1;"The café, he said, is ""shut""."\n;\n2;"One line\nand another"',
        ),
        ("a.tsv", 'text\tn\nThe café, he said, is "shut".\t1\n"One line\nand another"\t2\n'),
        ("a.parquet", parquet()),
        ("a.parquet.gz", gzip.compress(parquet())),
    ],
    ids=lambda value: value[:14] if isinstance(value, str) else "",
)
def test_every_format_gives_the_same_documents(build, stored, name, data):
    assert build(name, data).status == 0
    assert stored() == TEXTS


def test_tsv_may_start_a_field_with_a_quote(build, stored):
    build("a.tsv", 'n\ttext\n1\t"Hi," he said.\n2\t"Open\n3\tA "b" c\n')
    assert stored() == ['"Hi," he said.', '"Open', 'A "b" c']


def test_tsv_dialogue_does_not_merge_rows(build, stored):
    build("a.tsv", 'n\ttext\n1\t"I will go.\n2\tSoon.\n3\tNow."\n')
    assert stored() == ['"I will go.', "Soon.", 'Now."']


@pytest.mark.parametrize(
    ("name", "data", "warning"),
    [("a.txt", "赤い花が咲いた。", "looks Japanese"), ("a.xml", "<w>Tea</w>", "tags are counted")],
)
def test_text_that_would_be_miscounted_gets_a_warning(build, name, data, warning):
    assert warning in build(name, data).err


def test_standard_input(run, stored, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(JSONL.encode()))))
    assert run("build", "-", "--db", tmp_path / "db", "--domain", "piped").status == 0
    assert (stored(), stored("domain")) == (TEXTS, ["piped"] * 2)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.md", "Some **bold** words.\n\n```\ncode\n```\n"),
        ("a.html", "<p>Some <b>bold</b> words."),
    ],
)
def test_markup_is_not_counted(build, stored, name, data):
    build(name, data)
    assert [text.strip() for text in stored()] == ["Some bold words."]


@pytest.mark.parametrize(
    ("name", "data", "options", "sentences"),
    [
        ("a.txt", "one\ntwo", [], 1),
        ("a.txt", "one\ntwo", ["--lines"], 2),
        ("a.txt", "one\ntwo", ["--format", "lines"], 2),
        ("a.jsonl", '{"body": "one\\ntwo"}', ["--text-column", "body"], 2),
        ("a.jsonl", '{"text": "one\\ntwo"}', ["--no-lines"], 1),
    ],
)
def test_what_a_newline_means(build, tmp_path, name, data, options, sentences):
    build(name, data, *options)
    assert ngramdb.open(tmp_path / "db").size.sentences == sentences


def test_domains_come_from_folders_or_a_column(build, stored):
    build("corpus/news/2020/a.txt", "One.")
    build("corpus/.DS_Store", b"\0\0\0\1")
    assert "hidden" in build("corpus/b.txt", "Two.").err
    assert (stored("domain"), stored("source")) == (["default", "news"], ["b.txt", "2020/a.txt"])
    build("a.csv", "text,genre\nOne,x\nTwo,y\n", "--domain-column", "genre")
    assert stored("domain") == ["x", "y"]


@pytest.mark.parametrize(
    ("name", "data", "fault"),
    [
        ("a.jsonl", '{"text": "good"}\n{"text": \n', "line 2: not valid JSON"),
        ("a.jsonl", '{"text": "good"}\n\n{"body": "x"}\n', "line 3: no field 'text' (found: body)"),
        ("a.jsonl", '{"text": "good"}\n{"text": null}\n', "line 2: the field 'text' is null"),
        ("a.jsonl", '{"text": "good"}\n[1]\n', "line 2: not a JSON object"),
        ("a.jsonl", '{"text": "good"}\n' + "[" * 100_000, "line 2: the JSON nests too deeply"),
        (
            "a.jsonl",
            b'{"text": "good", "by": "\xc3\xa9"}\n{"text": "\xff"}\n',
            "line 2: the byte 0xFF",
        ),
        ("a.csv", 'n,text\n1,"open\n2,good\n', "line 2: a quoted field is not closed"),
        ("a.csv", "n,text\n1,good\n2,a,b\n", "line 3: the row has 3 fields"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_record_stops_the_build_or_is_counted(build, stored, name, data, fault):
    refused = build(name, data)
    assert refused.status == 2
    assert f"{name}, {fault}" in refused.err
    assert "--skip-bad" in refused.err or "--encoding" in refused.err
    assert "Skipped 1 bad record." in build(name, data, "--skip-bad").err
    assert stored() == ["good"]


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.jsonl.gz", gzip.compress(JSONL.encode())[:-12], "cut short"),
        ("a.jsonl.zst", pa.compress(JSONL.encode(), "zstd", asbytes=True)[:-5], "cut short"),
        ("a.parquet", parquet()[:-20], "not a whole Parquet"),
        ("a.csv", "n,body\n1,x\n", "--text-column"),
        ("a.pdf", "%PDF-1.4", "PDF"),
        ("a.txt", " \n", "no text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_is_refused(build, name, data, message):
    outcome = build(name, data)
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err


def test_a_document_past_the_limit_is_refused(build, monkeypatch):
    monkeypatch.setattr(Budget, "largest_document", 10)
    assert "--format lines" in build("a.txt", "word " * 5).err
    assert "line 1: one document may have" in build("a.jsonl", JSONL).err


@pytest.mark.parametrize("lines", ["--lines", "--no-lines"])
def test_cutting_a_long_document_changes_nothing(build, tmp_path, monkeypatch, lines):
    text = "The red cat of the U.S. The cat ran\nfar and wide 12 times. " * 40 + "\n\nThe end " * 40
    build("a.txt", text, lines)
    whole = contents(tmp_path / "db")
    monkeypatch.setattr(shards, "_LONGEST_PIECE", 100)
    build("a.txt", text, lines)
    assert contents(tmp_path / "db") == whole
