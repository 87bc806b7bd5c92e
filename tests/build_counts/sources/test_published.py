"""Corpora in the formats in which they are published, read by their content."""

import gzip
import io
import json
import sys
import tarfile
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import ngramdb
from build_counts.settings import Budget
from build_counts.sources.formats.recognition import recognise, suspicion
from ngramdb.runtime.compression import zstd


def conllu(*words):
    return (
        "".join(
            f"{place}\t{form}\t_\tX\t_\t_\t0\tpunct\t_\t{notes}\n" for place, form, notes in words
        )
        + "\n"
    )


TIGHT = "SpaceAfter=No"
TREEBANK = (
    "# newdoc id = a\n# meta::year = 1990\n# text = Owls hunt\n# text_fr = Non\n"
    + conllu((1, "Owls", "_"), (2, "hunt", "_"))
    + conllu(
        ("1-2", "Don't", "_"),
        (1, "Do", "_"),
        (2, "n't", "_"),
        ("2.1", "you", "_"),
        (3, "go", TIGHT),
        (4, "!", "_"),
    )
    + "# newdoc id = b\n"
    + conllu((1, "#", TIGHT), (2, "1", "_"))
)
VERTICAL = (
    '<corpus>\n<text id="a" year="1990">\n<s>\nSalt\tNN\n&amp;\tCC\n<name type="x">\n'
    "oil\tNN\n</name>\n"
    "<g/>\n.\tSENT\n</s>\n<s>\n<\tSYM\n</s>\n</text>\n"
    "<text id='b'>\n<s>\nEnd\tNN\n</s>\n</text>\n</corpus>\n"
)
WIKI = (
    '<doc id="7" url="u" title="A &quot;B&quot;">\nOwl\n\n'
    'It eats &lt;a href="m"&gt;mice&lt;/a&gt; &amp; voles.\n\n</doc>\n'
    '<doc id="8" url="v" title="Redirect">\n</doc>\n'
)
RULE = "-" * 55
AOZORA = (
    f"題名\n作者\n\n{RULE}\n【テキスト中に現れる記号について】\n《》：ルビ\n{RULE}\n"
    "［＃２字下げ］山《やま》の｜小屋《こや》で※［＃「てへん＋劣」、第3水準1-84-77］いだ。"
    "※［＃「口＋世」、U+546D、9-3］［＃「※［＃「口＋世」、U+546D、9-3］」に傍点］\n\n底本：「全集」\n入力：係\n"
)
GUTENBERG = (
    "Title: Owls\nAuthor: Anonymous\n\n*** START OF THE PROJECT GUTENBERG EBOOK OWLS ***\n"
    "They fly.\n"
    "*** END OF THE PROJECT GUTENBERG EBOOK OWLS ***\nThe licence.\n"
)
RECORDS = [{"text": "One café.", "year": 1990}, {"text": "Two.", "id": "x"}]
FROM_RECORDS = [("1", "One café.", {"year": "1990"}), ("x", "Two.", {})]


@pytest.fixture
def build(run, tmp_path):
    def build_from(name, data, *options):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return run("build", tmp_path / name, "--db", tmp_path / "db", "--overwrite", *options)

    return build_from


@pytest.fixture
def stored(tmp_path):
    def rows(columns="id, trim(text, chr(10)), metadata"):
        with ngramdb.open(tmp_path / "db") as db:
            return db.sql(f"SELECT {columns} FROM documents ORDER BY document").fetchall()

    return rows


@pytest.mark.parametrize("saved", ["plain", "windows"])
@pytest.mark.parametrize(
    ("text", "name", "documents"),
    [
        (TREEBANK, "CoNLL-U", [("a", "Owls hunt\nDon't go!", {"year": "1990"}), ("b", "#1", {})]),
        (VERTICAL, "vertical", [("a", "Salt & oil.\n<", {"year": "1990"}), ("b", "End", {})]),
        (
            WIKI,
            "WikiExtractor",
            [("7", "Owl\nIt eats mice & voles.", {"url": "u", "title": 'A "B"'})],
        ),
        (
            "4\tOwls hunt.\n9\tMice hide.\n",
            "Leipzig",
            [("4", "Owls hunt.", {}), ("9", "Mice hide.", {})],
        ),
        (
            AOZORA,
            "Aozora",
            [("a.txt", "山の小屋で挘いだ。呭", {"title": "題名", "author": "作者"})],
        ),
        (
            GUTENBERG,
            "Gutenberg",
            [("a.txt", "They fly.", {"title": "Owls", "author": "Anonymous"})],
        ),
        (json.dumps(RECORDS, indent=1), "JSON", FROM_RECORDS),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 14 else "",
)
def test_a_format_is_known_by_its_content_and_named(build, stored, text, name, documents, saved):
    data = text if saved == "plain" else text.replace("\n", "\r\n").encode("utf-16")
    assert name in build("a.txt", data, "--max-order", 1).err
    assert stored() == documents


@pytest.mark.parametrize(
    ("name", "options", "counts", "size"),
    [
        ("leipzig-sentences.txt", [], {"<s> it": 2}, {}),
        ("treebank.conllu", [], {}, {"tokens": 4}),
        ("vertical.vrt", [], {}, {"tokens": 4}),
        ("wikiextractor.txt", [], {"doc id": 0, "weather & soil": 1}, {"documents": 2}),
        ("aozora.txt", ["--lang", "ja"], {"少年が図書館で": 1, "傍点": 0}, {}),
        ("hyphenated.txt", [], {"discussing": 1}, {}),
        ("long-window.jsonl.zst", [], {}, {"documents": 1}),
    ],
)
def test_the_shared_samples(run, shared, tmp_path, name, options, counts, size):
    assert run("build", shared / "samples" / name, "--db", tmp_path / "db", *options).status == 0
    with ngramdb.open(tmp_path / "db") as db:
        assert {query: db.count(query).occurrences for query in counts} == counts
        assert db.info().items() >= size.items()


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("The\tDT\nowl\tNN\nflew\tVBD\n", "columns"),
        ("1,Owls hunt,x\n2,Mice hide,y\n3,Rain fell,z\n", "columns"),
        ("EU NNP B-NP B-ORG\nsaid VBD B-VP O\n", "columns of tags"),
        ("The/DT owl/NN flew/VBD\nIt_PRP fell_VBD ._.\n", "tagged words"),
        ("( (S\n (NP (DT The) (NN owl))\n (VP (VBD flew))))\n", "trees"),
        ("{{Infobox\nThe [[owl]] flew.\n", "wiki markup"),
        ('<TEI>\n<p n="1">Owls hunt.</p>\n</TEI>', "markup"),
        ("Owls hunt, and mice hide.\nRain fell, and we left.\n\tIt was late, too.\n", None),
        ("1. Mix well\n2. Bake if x < 3 or y > 4\n", None),
        ("[Applause] Thank you.\nI paid 1,000.\n", None),
    ],
)
def test_unknown_columns_and_markup_are_suspected_and_prose_is_not(text, kind):
    assert recognise(text) is None
    assert kind in suspicion(text) if kind else suspicion(text) is None


def test_naming_the_format_turns_recognition_off(build, stored):
    assert build("a.txt", "1\tOwls hunt.\n", "--format", "text").err.count("Leipzig") == 0
    assert stored("text") == [("1\tOwls hunt.\n",)]


def test_zstd_with_the_longest_window(build, stored):
    packer = zstd.ZstdCompressor(options={zstd.CompressionParameter.window_log: 27})
    data = bytearray(packer.compress(b'{"text": "Owls hunt."}\n') + packer.flush())
    data[5] = (31 - 10) << 3  # The frame's header names its window.
    assert build("a.jsonl.zst", bytes(data)).status == 0
    assert stored("text") == [("Owls hunt.",)]


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


FILES = {
    "corpus/news/a.txt": b"Owls hunt.",
    "corpus/chat/b.json.gz": gzip.compress(json.dumps(RECORDS).encode()),
    "corpus/chat/more.zip": zipped({"inner/c.md": b"Mice **hide**."}),
    "corpus/eng_news_2020_10K-words.txt": b"1\tthe\t9\n",
    "corpus/.DS_Store": b"\0\1",
}


@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize("pack", [zipped, lambda files: gzip.compress(tarred(files))])
def test_an_archive_counts_as_its_folder_does(run, build, tmp_path, monkeypatch, pack, piped):
    for name, data in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data)
    run("build", tmp_path / "corpus", "--db", tmp_path / "unpacked")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(pack(FILES))))
    outcome = run("build", "-", "--db", tmp_path / "db") if piped else build("all", pack(FILES))
    assert outcome.err.count("left out") == 2
    with ngramdb.open(tmp_path / "db") as db, ngramdb.open(tmp_path / "unpacked") as unpacked:
        assert (db.fingerprint, db.size.documents) == (unpacked.fingerprint, 4)
        assert list(db.domains) == ["chat", "news"]


TWO_FILES = {"a.txt": b"Owls hunt. " * 100, "b.txt": b"Mice hide."}


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.zip", zipped(TWO_FILES)[:-30], "a.zip is cut short"),
        ("a.tar", tarred(TWO_FILES)[:900], "cut short"),
        ("a.tar", tarred(TWO_FILES)[:2048], "cut short"),
        ("a.zip", zipped({"a": zipped({"b": zipped({"c": zipped(TWO_FILES)})})}), "nest 3 deep"),
        ("a.xlsx", zipped({"[Content_Types].xml": b"<a/>"}), "office document"),
        ("a.zip", zipped({"b.jsonl": b'{"text": 1}'}), "a.zip/b.jsonl, line 1"),
        ("a.json", '[{"text": "a"}, {"text": ', "record 2: not valid JSON"),
        ("a.json", '[{"text": "a"}, 3]', "record 2: not a JSON object"),
        ("a.json", "[" * 1_000_000, "nests too deeply"),
        ("a.conllu", TREEBANK + "1\tcut", "line 19: expected a comment"),
        ("wiki_00", WIKI[:-7], "line 7: this <doc> is not closed"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_damage_is_refused_and_placed(build, name, data, message):
    outcome = build(name, data)
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err


def test_a_document_past_the_limit_is_refused(build, monkeypatch):
    monkeypatch.setattr(Budget, "largest_document", 100)
    assert "line 1: one document may have" in build("a.vrt", "<s>\n" + "owl\tNN\n" * 50).err
    assert "a record may have 100" in build("a.json", json.dumps([{"text": "x" * 9000}])).err


def test_metadata_is_text_and_what_is_not_kept_is_named(build, stored):
    table = pa.table(
        {"text": ["Owls."], "year": [1990.0], "photo": [b"\xff"], "html": ["x" * 3000]}
    )
    pq.write_table(table, buffer := io.BytesIO())
    warnings = build("a.parquet", buffer.getvalue()).err
    assert ("'photo'" in warnings, "'html'" in warnings) == (True, True)
    assert stored("metadata") == [({"year": "1990"},)]
    build("a.parquet", buffer.getvalue(), "--no-metadata")
    assert stored("metadata") == [({},)]
