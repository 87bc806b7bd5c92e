"""A teacher's table of answers, and the sheets that are made of it."""

import csv
import io
import re
import zipfile
from pathlib import Path
from urllib.parse import unquote

import openpyxl
import pytest

from detectors import messages
from detectors.catalogue import RULES
from tests.files import saved
from tests.toy_rules import toy_rules  # noqa: F401

ROWS = [
    ["Timestamp", "Name", "Your essay,\nin English"],
    ["2026/12/01", "生徒 1", '"Hi," I said; she go.\nWe walk to park.'],
    ["2026/12/01", "Student 2", "So he go home."],
    ["2026/12/02", "Student 3", ""],
]
COLUMNS = ("--text-column", "your essay, in english", "--name-column", "Name")
SHEETS = ("--format", "html", "--output", "out")


def delimited(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def zipped(name, text):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(name, text)
    return data.getvalue()


def found(outcome):
    return [(r["name"], r["row"], r["line"], r["column"], r["text"]) for r in outcome.records]


EXPORTS = {
    "excel.csv": delimited(ROWS).encode("utf-8-sig"),
    "japanese.csv": delimited(ROWS).encode("cp932"),
    "german.csv": delimited(ROWS, ";"),
    "declared.csv": "sep=;\r\n" + delimited(ROWS, ";"),
    "a.tsv": delimited(ROWS, "\t"),
    "unicode.txt": delimited(ROWS, "\t").encode("utf-16"),
    "a.xlsx": workbook(Notes=[["Nothing here"]], Answers=ROWS),
    "Form.csv.zip": zipped("Form.csv", delimited(ROWS)),
}


def test_an_emoji_that_excel_escaped_is_one_character(check):
    table = saved("a.xlsx", workbook(Answers=[["Essay"], ["_xD83D__xDE00_ She go."]]))
    assert check(table, "--text-column", "Essay", "--format", "json").records[0]["start"] == 6


@pytest.mark.parametrize("name", EXPORTS)
def test_each_row_is_a_text_however_the_table_was_saved(check, name):
    encoding = ["--encoding", "shift_jis"] * (name == "japanese.csv")
    outcome = check(saved(name, EXPORTS[name]), *COLUMNS, *encoding, "--format", "json")
    assert found(outcome) == [
        ("生徒 1", 2, 1, 19, "go"),
        ("生徒 1", 2, 2, 12, "park"),
        ("Student 2", 3, 1, 7, "go"),
    ]
    assert outcome.status == 1
    assert "row 4 (Student 3) has no text" in outcome.err


def test_a_title_may_stand_above_the_headings_and_a_column_go_by_its_number(check):
    path = saved("a.csv", delimited([["Class 2B"], [], *ROWS]))
    outcome = check(path, "--text-column", "3", "--format", "json")
    assert [record["row"] for record in outcome.records] == [4, 4, 5]
    assert "headings are in row 3" in outcome.err


def test_a_tsv_that_quotes_nothing_keeps_its_rows(check):
    path = saved("a.tsv", 'Name\tText\nA\t"So he go\nB\tShe go"\n')
    outcome = check(path, "--text-column", "Text", "--name-column", "Name", "--format", "json")
    assert [record["name"] for record in outcome.records] == ["A", "B"]


@pytest.mark.parametrize("name", ["excel.csv", "a.tsv", "a.xlsx"])
@pytest.mark.parametrize("options", [[], ["--text-column", "Essay"]])
def test_a_table_is_never_one_essay(check, name, options):
    content = workbook(Answers=ROWS) if name == "a.xlsx" else EXPORTS[name]
    outcome = check(saved(name, content), *options)
    assert outcome[:2] == (2, "")
    assert "1  Timestamp\n  2  Name\n  3  Your essay, in English" in outcome.err


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("Name,Text\nA,Yes, she go.", [], "row 2: there are 2 headings, but the row has 3"),
        ("Name,Text\nA,One line.\nShe go.", [], "row 3: there are 2 headings"),
        ('Name,Text\nA,"She go.\nB,Fine.', [], "row 2: a quoted cell is not closed"),
        ("Text,Text\nA,B", [], "2 columns named 'Text'"),
        ("Name,Text\n", [], "no rows"),
        ("\n", [], "is empty"),
        (workbook(A=ROWS)[:-200], [], "not a readable Excel workbook"),
        ("Name,Text\nA,She go.", ["--fix"], "only checked"),
        ("Name,Text\nA,She go.", ["--output", "out"], "--format html"),
    ],
    ids=range(9),
)
def test_a_table_that_cannot_be_read_for_certain_is_refused(check, content, options, words):
    outcome = check(saved("a.csv", content), "--text-column", "Text", *options)
    assert outcome[:2] == (2, "")
    assert words in outcome.err


def pages():
    return {path.name: path.read_text() for path in Path("out").iterdir()}


def test_a_sheet_holds_nothing_of_another_student_and_sets_the_doubtful_apart(check):
    assert check(saved("marks/a.csv", delimited(ROWS)), *COLUMNS, *SHEETS)[:2] == (1, "")
    assert set(pages()) == {"index.html", "生徒-1.html", "Student-2.html", "Student-3.html"}
    sheet = pages()["生徒-1.html"]
    assert not re.search(r'Student|So he|marks|a\.csv|href="[^#]', sheet)
    sure, doubtful = sheet.split("<aside>")[1].split('<div class="doubtful">')
    assert "<ins>goes</ins>" in sure and "the park" not in sure
    assert "<ins>the park</ins>" in doubtful
    assert "No text was handed in." in pages()["Student-3.html"]


def test_the_index_ranks_the_errors_and_names_what_was_not_checked(check):
    rows = [*ROWS, ["", "Student 4", "Wir fahren morgen mit dem Zug nach Berlin."]]
    assert check(saved("a.csv", delimited(rows)), *COLUMNS, *SHEETS).status == 2
    index = pages()["index.html"]
    # The two essays have 9 and 4 words.
    assert re.findall(r"<h3>(.*?)<.*?<b>([\d.]+) .*?in (\d) of 3.*?width:(\d+)%", index) == [
        ("Agreement", "153.8", "2", "100"),
        ("Article", "76.9", "1", "50"),
    ]
    assert "We walk to <del>park</del> <ins>the park</ins>." in index
    assert re.search(r"Not checked</h2><p>.*Student 4", index)


def test_names_stay_in_the_folder_and_never_become_markup(check):
    names = [
        "../up",
        "/tmp/root",
        "index",
        "INDEX",
        "NUL",
        "",
        "..",
        "<img src=x>",
        "a#b?",
        "é" * 300,
    ]
    rows = [["Name", "Text"], *([name, "She go."] for name in [*names, "Same", "same"])]
    check(saved("a.csv", delimited(rows)), "--text-column", "2", "--name-column", "1", *SHEETS)
    assert sorted(path.name for path in Path().iterdir()) == ["a.csv", "out"]
    written = pages()
    assert len({name.casefold() for name in written}) == len(rows)
    assert not any("<img" in page for page in written.values())
    linked = {unquote(link) for link in re.findall(r'href="([^"#]*)', written["index.html"])}
    assert linked == set(written) - {"index.html"}


def test_sheets_replace_only_sheets(check):
    saved("out/a.txt", "She go.")
    assert [check("out", *SHEETS).status for _ in range(2)] == [1, 1]
    assert set(pages()) == {"a.txt", "a.html", "index.html"}
    mine = saved("out/a.html", "<p>My own page.")
    assert "would be overwritten" in check("out/a.txt", *SHEETS).err
    assert mine.read_text() == "<p>My own page."


def test_in_japanese_only_the_essays_and_names_are_english(check):
    outcome = check(saved("a.csv", delimited(ROWS)), *COLUMNS, *SHEETS, "--messages", "ja")
    assert "作文3件をチェックしました（指摘3件）。" in outcome.err
    theirs = {*re.findall("[A-Za-z]+", delimited(ROWS[1:])), "goes", "the", "ngramdb"}
    for page in pages().values():
        shown = re.sub(r"<style>.*</style>|<[^>]*>|&\w+;|\b[0-9a-f]{16,}", " ", page, flags=re.S)
        assert set(re.findall("[A-Za-z]+", shown)) <= theirs


def test_every_rule_has_a_japanese_title_and_summary():
    for rule in RULES:
        assert not messages.rule_title("ja", rule.name).isascii()
        assert not messages.rule_summary("ja", rule).isascii()
