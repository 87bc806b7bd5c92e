"""The command, around rules whose findings are known."""

import io
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from detectors.apps.commands import running
from tests.files import saved
from tests.toy_rules import toy_rules  # noqa: F401
from tests.word import docx, paragraph

ESSAY = "My Week\n\nAt the café, “it’s late” and she go\nhome. We walk to park.\n"


def places(outcome):
    return [(r["path"], r["line"], r["column"], r["text"]) for r in outcome.records]


def feed(monkeypatch, text):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


def test_text_shows_the_sentence_the_mark_and_the_counts(check):
    outcome = check(saved("a.md", "Hello there. With `tea`, she **go**\nhome."))
    assert outcome.status == 1
    assert outcome.out.splitlines() == [
        "a.md:1:32: agreement: Write “goes”.",
        "    With `tea`, she go home.",
        "                    ^^ → goes",
        "    go     2 ▌",
        "    goes  80 ████████████████████",
        "",
    ]
    assert outcome.err.startswith("1 finding in 1 file.")


def test_a_long_sentence_is_cut_around_the_mark(check, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    _, sentence, carets, *_ = check(saved("a.txt", "and " * 50 + "she go " + "on " * 50)).out.split(
        "\n"
    )
    assert len(sentence) <= 60
    assert sentence[carets.index("^") :].startswith("go on")


def test_json_has_the_promised_fields(check):
    (record,) = check(saved("a.txt", "🍣🍣 She go home."), "--format", "json").records
    assert record.pop("fingerprint")
    assert record.pop("evidence")[1] == {
        "query": "goes",
        "unit": "occurrences",
        "domain": None,
        "count": 80,
    }
    assert record == {
        **{"path": "a.txt", "start": 7, "end": 9, "line": 1, "column": 8, "text": "go"},
        **{"rule": "agreement", "category": "VERB:SVA", "message": "Write “goes”."},
        **{"suggestions": ["goes"], "confidence": 0.9},
    }


@pytest.mark.parametrize("text", ["She goes home.", "", "123"])
def test_a_clean_file_exits_with_zero(check, text):
    assert check(saved("a.txt", text))[:2] == (0, "")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "euc_jp"]
)
def test_however_it_is_saved_an_essay_is_checked_and_fixed_alike(check, encoding, newline):
    text = ESSAY.replace("\n", newline)
    path = saved("a.txt", text.encode(encoding))
    outcome = check(path, "--format", "json")
    assert places(outcome) == [("a.txt", 3, 34, "go"), ("a.txt", 4, 18, "park")]
    assert [text[r["start"] : r["end"]] for r in outcome.records] == ["go", "park"]
    check(path, "--fix")
    assert path.read_bytes() == text.replace("she go", "she goes").encode(encoding)


def test_a_folder_is_read_in_every_format_and_the_rest_is_named(check):
    saved("class/a.html", "<p>Hi.\n<p>She <b>go</b>.<script>she go</script>")
    saved("class/b.docx", docx(paragraph("Title") + paragraph("She g", "o.")))
    saved("class/more/c.md", "```\nshe go\n```\nShe go.")
    for unread in ("scan.pdf", ".git/d.txt", "~$b.docx"):
        saved(f"class/{unread}", "She go.")
    outcome = check("class", "class/a.html", "--format", "json")
    assert places(outcome) == [
        ("class/a.html", 2, 11, "go"),
        ("class/b.docx", 2, 5, "go"),
        ("class/more/c.md", 4, 5, "go"),
    ]
    assert "scan.pdf" in outcome.err


def test_a_database_in_a_folder_is_passed_over(check):
    saved("project/a.txt", "She go.")
    saved("project/counts/manifest.json", "{}")
    saved("project/counts/tables-1/runs.parquet", "")
    saved("project/site/manifest.json", "{}")
    saved("project/site/b.txt", "She go.")
    outcome = check("project", "--format", "json")
    assert [record["path"] for record in outcome.records] == ["project/a.txt", "project/site/b.txt"]
    assert "project/counts" not in outcome.err


def test_standard_input(check, monkeypatch):
    feed(monkeypatch, "She *go* to park.")
    assert places(check("--as", "markdown", "--only", "agreement", "--format", "json")) == [
        ("-", 1, 6, "go")
    ]
    feed(monkeypatch, "She go.\r\n")
    assert check("-", "--fix")[:2] == (0, "She goes.\r\n")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"%PDF-1.4", "PDF"),
        (b"\0\1\2\3" * 9, "binary"),
        ("説明画面が表示します。", "is in Japanese, but the database"),
        ("Она идёт домой.", "neither English nor Japanese"),
        ("A.\n<!-- ngramdb: off tenses -->", "line 2: Unknown rule 'tenses'"),
        ("<!-- ngramdb: stop -->", "off, on or ignore"),
        (None, "No such file"),
    ],
    ids=range(7),
)
def test_one_bad_file_fails_the_run_but_the_rest_are_checked(check, content, words):
    if content:
        saved("bad.txt", content)
    outcome = check("bad.txt", saved("good.txt", "She go."), "--format", "json")
    assert outcome.status == 2
    assert "bad.txt" in outcome.err and words in outcome.err
    assert places(outcome) == [("good.txt", 1, 5, "go")]


@pytest.mark.parametrize(
    "arguments",
    [
        ["a.txt", "--db", "empty"],
        ["empty"],
        ["a.txt", "--lang", "ja"],
        ["a.txt", "--only", "tense", "--skip", "tense"],
        ["a.txt", "--diff", "--format", "json"],
        ["a.html", "--fix"],
    ],
)
def test_a_run_that_cannot_check_never_looks_clean(check, arguments):
    Path("empty").mkdir()
    saved("a.txt", "Fine.")
    saved("a.html", "Fine.")
    outcome = check(*arguments)
    assert outcome[:2] == (2, "")
    assert outcome.err.startswith("ngramdb: ") and "Unexpected" not in outcome.err


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("She go to park .\n\nFine .\nSee the Kyoto .\n", ["--tokenized"]),
        ("She go to *park*. Fine. See _the_ Kyoto.", []),
    ],
)
def test_m2_has_minimal_typed_edits(check, text, options):
    out = check(saved("a.md", text), "--format", "m2", *options).out
    assert re.sub(r"\|\|\|REQUIRED.*", "", out).split("\n\n") == [
        "S She go to park .\nA 1 2|||R:VERB:SVA|||goes\nA 3 3|||M:DET|||the",
        "S Fine .\nA -1 -1|||noop|||-NONE-",
        "S See the Kyoto .\nA 1 2|||U:DET|||",
        "",
    ]


def test_fix_reports_what_is_left_at_its_new_place(check):
    outcome = check(saved("a.txt", "She go to park."), "--fix", "--format", "json")
    assert (outcome.status, places(outcome)) == (1, [("a.txt", 1, 13, "park")])


def test_fix_keeps_markup_links_and_permissions(check):
    path = saved("real/a.md", "> She **go** `she go`  \r\n\r\nSee *the* Kyoto, the Kyoto")
    path.chmod(0o640)
    Path("link.md").symlink_to(path)
    check("link.md", "--fix")
    assert path.read_bytes() == b"> She **goes** `she go`  \r\n\r\nSee *the* Kyoto, Kyoto"
    assert Path("link.md").is_symlink()
    assert path.stat().st_mode & 0o777 == 0o640
    assert list(path.parent.iterdir()) == [path]


def test_fix_keeps_the_rarer_spelling_of_a_character(check):
    rare = b"\xfa\x40"  # ⅰ, which Python would write as EE EF.
    path = saved("a.txt", rare + b" She go " + rare)
    check(path, "--fix", "--encoding", "shift_jis")
    assert path.read_bytes() == rare + b" She goes " + rare


def test_fix_does_not_overwrite_an_edit_made_meanwhile(check, monkeypatch):
    path, fixed = saved("a.txt", "She go."), running.fixed
    monkeypatch.setattr(running, "fixed", lambda file: saved(path, "Newer.") and fixed(file))
    assert check(path, "--fix").status == 2
    assert path.read_text() == "Newer."
    assert list(Path().iterdir()) == [path]


def test_fix_leaves_a_read_only_file(check):
    path = saved("a.txt", "She go.")
    path.chmod(0o444)
    assert "read-only" in check(path, "--fix").err
    assert path.read_text() == "She go."


@pytest.mark.skipif(not shutil.which("patch"), reason="needs patch")
def test_patch_makes_of_the_diff_what_fix_would(check):
    text = "\ufeffShe go.\r\n" + "Fine.\r\n" * 9 + "He go."
    path = saved("a.txt", text)
    outcome = check(path, "--diff")
    assert (outcome.status, path.read_bytes()) == (1, text.encode())
    subprocess.run(["patch", "--binary", "-p0"], input=outcome.out.encode(), check=True)
    assert path.read_bytes() == text.replace(" go", " goes").encode()


@pytest.mark.parametrize("options", [[], ["--diff"], ["--format", "json"], ["--format", "html"]])
def test_control_codes_in_a_text_are_not_obeyed(check, options):
    out = check(saved("a\x1b.txt", "So \x1b[2J she go."), *options).out
    assert "goes" in out and "\x1b" not in out


def test_the_report_is_self_contained_and_shows_markup_as_text(check):
    text = "<script>alert(1)</script> She go.\n\nA last & clean paragraph."
    page = check(saved("<i>.txt", text), "--format", "html").out
    assert not re.search(r"<script|<i>|<link|src=|url\(|https?:", page)
    assert "&lt;script&gt;alert(1)&lt;/script&gt; She <a" in page
    assert "<mark>go</mark><rt>goes</rt>" in page
    assert "A last &amp; clean paragraph." in page


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], ["go", "do"]),
        (["--sensitivity", "default"], ["go"]),
        (["--only", "article"], ["park"]),
        (["--skip", "agreement"], []),
    ],
)
def test_options_outrank_the_nearest_project(check, options, expected):
    saved("pyproject.toml", '[tool.ngramdb]\nskip = ["agreement"]')
    saved(
        "book/pyproject.toml",
        '[tool.ngramdb]\nskip = ["article"]\nsensitivity = "high"\nexclude = ["old/"]',
    )
    saved("book/one/a.txt", "She go to park and it do rain.")
    saved("book/old/b.txt", "She go.")
    assert [r["text"] for r in check("book", "--format", "json", *options).records] == expected


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("skips = []", "Unknown setting 'skips'"),
        ('skip = ["tenses"]', "Unknown rule"),
        ("skip = 3", "a list of strings"),
        ('sensitivity = "max"', "low, default, high"),
        ("skip = [", "not valid TOML"),
    ],
)
def test_a_bad_setting_is_explained(check, line, words):
    saved("pyproject.toml", f"[tool.ngramdb]\n{line}")
    outcome = check(saved("a.txt", "Fine."))
    assert outcome.status == 2
    assert "pyproject.toml" in outcome.err and words in outcome.err


def test_without_a_database_each_file_gets_its_languages_starter_counts(run):
    pytest.importorskip("fugashi")
    english, japanese = (
        saved("a.txt", "She go."),
        saved("b.txt", "説明画面が表示します。".encode("cp932")),
    )
    records = run("check", english, japanese, "--format", "json").records
    assert [(r["text"], r["start"]) for r in records] == [("go", 4), ("が", 4)]
    assert records[0]["fingerprint"] != records[1]["fingerprint"]


def test_several_processes_give_what_one_does(check):
    paths = [saved(f"{n}.txt", ESSAY * n) for n in range(1, 8)]
    paths.insert(3, saved("broken.docx", "no archive"))
    one, two = (check(*paths, "--format", "json", "--jobs", jobs) for jobs in "12")
    assert (two.status, two.out, two.err) == (one.status, one.out, one.err)
    assert "broken.docx" in two.err
    assert len({record["path"] for record in two.records}) == 7


def test_texts_are_checked_in_turn_when_a_process_dies(check, monkeypatch):
    paths = [saved(f"{n}.txt", ESSAY) for n in range(7)]
    expected = check(*paths, "--jobs", "1").out
    monkeypatch.setattr("detectors.apps.files.ahead._start", lambda _: os._exit(1))
    assert check(*paths, "--jobs", "2").out == expected
