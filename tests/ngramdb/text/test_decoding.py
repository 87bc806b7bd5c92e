import gzip
import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ngramdb.errors import InputError
from ngramdb.text.decoding import decode, open_text, read_text

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]
ASCII_LINES = b"plain words on a line\n" * 50_000


class Pipe(io.RawIOBase):
    """A stream that cannot seek, and gives less than it is asked for."""

    def __init__(self, data):
        self.data = io.BytesIO(data)

    def read(self, size=-1):
        return self.data.read(min(size, 4097))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *[("She go home.\r\n", encoding) for encoding in UNICODE],
        *[("説明画面が表示します。", encoding) for encoding in UNICODE],
        *[("はい。", encoding) for encoding in ["utf-16-le", "cp932", "euc_jp", "iso2022_jp"]],
        *[("ﾃﾞｰﾀをファイルに保存します。", encoding) for encoding in ["cp932", "euc_jp"]],
        *[("I don’t know “why”.", encoding) for encoding in ["cp1252", "cp932", "euc_jp"]],
        *[("In my town we say もったいない a lot.", encoding) for encoding in ["cp932", "euc_jp"]],
        ("We went to 京都 and 奈良.", "cp932"),
        ("It’s", "cp1252"),
        ("A café.", "cp1252"),
        ("The end of the café", "cp1252"),
        ("Zoë’s fiancé paid £5 – or €6… at 20°C.", "cp1252"),
        ("“I’m sure,” he said—“it’s São João.”", "cp1252"),
        ("“CAFÉ” is on the sign of the café…” he said.", "cp1252"),
        ("I don´t like Müller´s Größe.", "cp1252"),
        ("10,0,0,0\n20,0,0,0\na0b0c0d0\n", "ascii"),
        ("\x1b[31mred\x1b[0m", "ascii"),
        ("", "utf-8"),
        ("", "utf-16"),
    ],
)
def test_short_text_is_read_right(text, encoding):
    assert decode(text.encode(encoding), "essay").text == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("I don’t like “it”.", "mac_roman"),
        ("A café in the rain.", "cp437"),
        ("He said привет to me.", "cp1251"),
        ("我们今天去学校学习中文，老师说这本书很有意思。", "gbk"),
        ("나는 학교에 갑니다.", "euc_kr"),
    ],
)
def test_other_code_pages_are_asked_for_not_misread(text, encoding):
    data = f"Title\n{text}".encode(encoding)
    with pytest.raises(InputError, match=r"essay, line 2.*--encoding"):
        decode(data, "essay")
    assert decode(data, "essay", encoding).text == f"Title\n{text}"


def test_the_language_settles_a_phrase_of_kanji():
    assert decode("東京都".encode("euc_jp"), "queries", language="ja").text == "東京都"


def test_a_byte_order_mark_outranks_the_option():
    assert decode("café".encode("utf-16"), "essay", "cp1252").text == "café"


@pytest.mark.parametrize(
    ("tail", "encoding"),
    [("a café\n", "utf-8"), ("a café\n", "cp1252"), ("花が咲く。\n", "cp932"), ("花が", "euc_jp")],
)
def test_the_first_byte_beyond_ascii_may_come_late(tail, encoding):
    stream = open_text(Pipe(ASCII_LINES + tail.encode(encoding)), "corpus")
    assert stream.read() == ASCII_LINES.decode() + tail


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp932", "euc_jp"])
def test_characters_may_straddle_blocks(encoding):
    text = "a" + "赤い花が咲いた。\r\n" * 40_000
    assert list(open_text(Pipe(text.encode(encoding)), "corpus")) == text.splitlines(keepends=True)


@pytest.mark.parametrize(
    ("data", "line"),
    [
        ("café\n".encode() + ASCII_LINES + b"caf\xe9\n", 50_002),
        (b"caf\xe9\n" + ASCII_LINES + "café\n".encode(), 50_002),
        ("“café”\nnaïve\n".encode() + b"it\x92s\n", 3),
        ("one\n花が咲く".encode()[:-1], 2),
        (ASCII_LINES + "more".encode("utf-16-le"), 50_001),
        ("one\ntwo".encode("utf-16")[:-1], 2),
    ],
    ids=["late cp1252", "late utf-8", "one bad byte", "cut short", "late utf-16", "odd length"],
)
def test_mixed_or_damaged_text_is_refused_at_its_line(data, line):
    with pytest.raises(InputError, match=f"corpus, line {line}:"):
        open_text(Pipe(data), "corpus").read()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.7\nplain enough", "PDF"),
        (b"{\\rtf1 Hello}", "Rich Text"),
        (gzip.compress(b"words"), "compressed"),
        (b"\x89PNG\r\n\x1a\n", "image"),
        (b"\x7fELF\x02\x01\x01" + bytes(100), "binary"),
        (random.Random(0).randbytes(5000), "binary"),
        (bytes(range(1, 32)) * 20, "binary"),
    ],
    ids=range(7),
)
def test_what_is_not_text_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        decode(data, "essay")


@pytest.mark.parametrize("encoding", ["klingon", "base64", "utf-16", "ascii"])
def test_a_wrong_encoding_option_is_explained(encoding):
    with pytest.raises(InputError, match="ncoding"):
        decode("café".encode(), "essay", encoding)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("“café”\n".encode() + b"a\xe9\nb\0\n", ["“café”\n", "a\udce9\n", "b\udc00\n"]),
        (b"one\nt\xffo\nthree\n", ["one\n", "t\udcffo\n", "three\n"]),
        (b"one\nt\0o\n", ["one\n", "t\udc00o\n"]),
        ("one\ntwo".encode("utf-16")[:-1], ["one\n", "tw\udc6f"]),
        (b"a caf\xe9\n", ["a café\n"]),
    ],
    ids=range(5),
)
def test_faults_can_be_kept_for_the_caller_to_skip(data, expected):
    assert list(open_text(Pipe(data), "corpus", keep_faults=True)) == expected


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("é\r\n".encode("utf-16"))))
    assert read_text("-") == "é\r\n"


@given(st.text(st.characters(exclude_categories=["Cc", "Cs", "Cf"])))
def test_utf8_is_never_taken_for_anything_else(text):
    assert decode(text.encode(), "essay").text == text


@given(st.binary(max_size=30))
def test_any_bytes_are_read_or_explained(data):
    try:
        decoded = decode(data, "essay")
    except InputError as error:
        assert "essay" in str(error)
    else:
        assert data.removeprefix(decoded.bom).decode(decoded.encoding) == decoded.text
