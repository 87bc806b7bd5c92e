"""Web archives, written here byte by byte as the WARC standard has them."""

import datetime
import gzip
import subprocess
import sys
import zlib
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import build_counts
import ngramdb
from ngramdb.errors import InputError
from ngramdb.text import main_text

PLAIN = {"tags": False, "max_order": 1, "cooccurrence_words": 0}
DATE = "2024-05-18T01:58:10Z"
SAMPLES = Path(__file__).parents[4] / "shared/samples"


def record(kind, block, url="https://example.org/a", content_type="text/plain"):
    head = (
        f"WARC/1.0\r\nWARC-Type: {kind}\r\nWARC-Target-URI: {url}\r\nWARC-Date: {DATE}\r\n"
        f"Content-Type: {content_type}\r\nContent-Length: {len(block)}\r\n\r\n"
    )
    return head.encode() + block + b"\r\n\r\n"


def response(body, *headers, status="200 OK", media="text/html", url="https://example.org/a"):
    lines = [f"HTTP/1.1 {status}", *[f"Content-Type: {media}"] * bool(media), *headers, "", ""]
    return record("response", "\r\n".join(lines).encode() + body, url, "application/http")


def page(text):
    return f"<html><nav><a href=/>Sign in</a></nav><main><p>{text}</p></main></html>"


def chunked(body):
    return b"%x\r\n%s\r\n%x\r\n%s\r\n0\r\n\r\n" % (9, body[:9], len(body) - 9, body[9:])


@pytest.fixture
def read(tmp_path):
    def build(content, name="pages.warc", **options):
        (tmp_path / name).write_bytes(content)
        db = tmp_path / "db"
        report = build_counts.build(tmp_path / name, db, overwrite=True, **PLAIN, **options)
        with ngramdb.open(db) as opened:
            rows = opened.sql("SELECT text, metadata FROM documents ORDER BY document").fetchall()
        return report, [text for text, _ in rows], [fields for _, fields in rows]

    return build


@pytest.mark.skipif(not SAMPLES.exists(), reason="needs ../shared")
def test_the_sample_archives(tmp_path):
    report = build_counts.build(SAMPLES / "pages.warc.gz", tmp_path / "warc", **PLAIN)
    assert (report.size.documents, sum(report.left_out_records.values())) == (2, 4)
    with ngramdb.open(tmp_path / "warc") as db:
        queries = "the river", "café", "sign in", "not found"
        assert [db.count(query).occurrences for query in queries] == [2, 1, 0, 0]
    report = build_counts.build(SAMPLES / "pages.warc.wet.gz", tmp_path / "wet", **PLAIN)
    with ngramdb.open(tmp_path / "wet") as db:
        assert (report.size.documents, db.count("warc-type").occurrences) == (3, 0)
        queries = '"the river" site:example.org', "river site:com"
        assert [db.count(query).documents for query in queries] == [1, 1]


def test_a_page_is_the_same_however_it_was_sent(read):
    text = "We drank tea in a café."
    body = page(text).encode()
    western = page(text).encode("cp1252")
    replies = [
        response(body),
        response(body, media=""),
        response(body, media="Text/HTML; charset=ISO-8859-1"),
        response(western, media='text/html; Charset="latin1"'),
        response(western, media="text/html; charset=utf-8"),
        response(b"<meta charset=windows-1252>" + western, media="text/html; charset=nonsense"),
        response(page(text).encode("utf-16")),
        response(chunked(body), "Transfer-Encoding: chunked"),
        response(gzip.compress(body), "Content-Encoding: gzip"),
        response(zlib.compress(body), "Content-Encoding: deflate"),
        response(
            chunked(gzip.compress(body)), "Content-Encoding: gzip", "Transfer-Encoding: chunked"
        ),
        response(body, "Content-Encoding: gzip", "Transfer-Encoding: chunked"),
        response(text.replace(" in", "\r\nin").encode(), media="text/plain"),
        record("resource", body, content_type="text/html"),
        record("conversion", text.encode(), url="<https://example.org/a>"),
    ]
    _, texts, fields = read(b"".join(replies))
    assert texts == [text] * len(replies)
    assert fields == [{"url": "https://example.org/a", "date": DATE}] * len(replies)


@pytest.mark.parametrize("encoding", ["cp932", "euc_jp", "iso2022_jp"])
def test_a_japanese_page_need_not_name_its_encoding(read, encoding):
    text = "駅の前でお茶を飲みました。"
    assert read(response(page(text).encode(encoding)))[1] == [text]


def test_the_report_counts_what_is_no_page(read, capsys):
    body = page("Tea.").encode()
    records = {
        "request records": record("request", b"GET / HTTP/1.1\r\n\r\n"),
        "revisit records": record("revisit", b""),
        "redirects": response(body, status="301 Moved"),
        "error pages": response(body, status="404 Not Found"),
        "images and other media": response(b"\x89PNG", media="image/png"),
        "logs, look-ups and robots.txt files": record("resource", b"Saved", "metadata://wget.log"),
        "pages without text": response(b"<script>go()</script>"),
        "unreadable replies": response(
            b"\x1f\x8b\x08" + bytes(range(99)), "Content-Encoding: gzip"
        ),
        "pages nested too deeply": response(b"<div>" * 100_000 + body),
        "pages of over 20 MB": response(gzip.compress(b" " * 21_000_000), "Content-Encoding: gzip"),
    }
    report, texts, _ = read(b"".join([*records.values(), response(body)]))
    assert (texts, report.left_out_records) == (["Tea."], dict.fromkeys(records, 1))
    assert "left out of web archives: 10 (" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["download", "pages.txt", "pages.html"])
def test_an_archive_is_known_by_its_content(read, name):
    assert read(gzip.compress(record("conversion", b"Tea.")), name)[1] == ["Tea."]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("kept", [0.02, 0.1, 0.5, 0.8])
def test_an_archive_that_is_cut_off(read, pack, kept):
    whole = [record("conversion", f"Page {number}.".encode()) for number in range(3)]
    last = pack(record("conversion", " ".join(map(str, range(60))).encode()))
    content = b"".join(map(pack, whole)) + last[: int(len(last) * kept) + 4]
    offset = sum(map(len, whole))
    with pytest.raises(InputError, match=rf"pages.warc, offset {offset}: .*cut off.*--skip-bad"):
        read(content)
    report, texts, _ = read(content, skip_bad=True)
    assert (texts, report.bad_records) == (["Page 0.", "Page 1.", "Page 2."], 1)


def test_a_wrong_length_is_noticed(read):
    content = record("conversion", b"Tea for two.").replace(b"Length: 12", b"Length: 3")
    with pytest.raises(InputError, match=r"offset 0: .*damaged"):
        read(content + record("conversion", b"More."))


def test_processes_read_a_large_archive_as_one_does(read, tmp_path):
    padding = f"<!--{' ' * 50_000}-->"
    pages = (response((padding + page(f"Page {number}.")).encode()) for number in range(150))
    report, texts, _ = read(b"".join(pages))
    assert texts == [f"Page {number}." for number in range(150)]
    command = [Path(sys.executable).with_name("ngramdb"), "build", tmp_path / "pages.warc"]
    options = ["--db", tmp_path / "spread", "--no-tags", "--max-order=1", "--cooccurrence-words=0"]
    assert report.fingerprint in subprocess.check_output(command + options, text=True)


def test_loose_pages_lose_their_menus_only_on_request(read):
    content = page("Tea.").encode()
    assert "Sign in" in read(content, "a.html")[1][0]
    assert read(content, "a.html", main_text=True)[1] == ["Tea."]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("<p><b>駅前</b>の<ruby>店<rt>みせ</rt></ruby>に<b>行く</b>", "駅前の店に行く"),
        ("<p><i>Tea</i>&mdash;<i>hot</i>&nbsp;and re&shy;fresh&shy;ing", "Tea—hot and refreshing"),
        ("<p><b>1</b> &gt; <b>né</b>", "1 > né"),
        ("<p>Tea.<p>Also in <a href=/fr rel=alternate hreflang=fr>French</a>", "Tea."),
        ("<h2>Tea<a href=#tea>¶</a></h2>", "Tea"),
        ("<main><ul><li>Boil water.<li>Pour it.</ul></main>", "Boil water.\nPour it."),
        ("<ul><li><a href=/>Home</a><li><a href=/a>About</a></ul><p>Tea.", "Tea."),
        ("<table><tr><td>green tea<td>two cups</table>", "green tea\ntwo cups"),
        ("<p>Run <code>ls</code>.<pre>$ ls -l</pre>", "Run ls."),
    ],
)
def test_main_text(source, text):
    assert main_text(source) == text


def test_a_parquet_date_out_of_range_is_left_out_with_a_warning(read, tmp_path, capsys):
    days = pa.array([0, 2**30, -(2**30)], pa.int32()).cast(pa.date32())
    moments = pa.array([0, 0, 2**60], pa.int64()).cast(pa.timestamp("ms"))
    pq.write_table(pa.table({"text": list("abc"), "day": days, "at": moments}), tmp_path / "t")
    _, texts, fields = read((tmp_path / "t").read_bytes(), "rows.parquet")
    assert (texts, fields[0]["day"]) == (list("abc"), str(datetime.date(1970, 1, 1)))
    assert list(map(sorted, fields)) == [["at", "day"], ["at"], []]
    warnings = capsys.readouterr().err
    assert "rows.parquet, row 2, like 1 more: the date or time in 'day'" in warnings
    assert "rows.parquet, row 3: the date or time in 'at'" in warnings
