"""What an editor is told, around rules whose findings are known."""

from pathlib import Path

import pytest

from detectors import Checker
from detectors.apps.files import words
from detectors.apps.lsp.documents import Documents, Text
from tests.files import saved
from tests.toy_rules import toy_rules  # noqa: F401


@pytest.fixture(scope="module")
def database(make_database):
    return make_database(["She goes home."]).path


@pytest.fixture
def documents(database):
    return Documents({"db": database})


def offers(documents, source, name="a.txt", language_id=""):
    return documents.check(Text(f"file:///{name}", Path(name).absolute(), language_id, source, len))


def starts(offered):
    return [(o.diagnostic.range.start.line, o.diagnostic.range.start.character) for o in offered]


@pytest.mark.parametrize(
    ("name", "language_id", "source", "expected"),
    [
        ("a.txt", "text", "Fine.\x0c\u2028 So.\r\n\r\nShe go.", [(2, 4)]),
        ("untitled", "markdown", "`he go` She *go*.", [(0, 13)]),
        ("a.tex", "", "$he go$ She \\emph{go}.", [(0, 18)]),
        ("a.txt", "restructuredtext", "A::\n\n  he go\n\nShe go.", [(4, 4)]),
        ("notes.rst", "text", "A::\n\n  he go\n\nShe go.", [(4, 4)]),
        ("a.html", "html", "<a title='he go'>She go</a>", [(0, 21)]),
        ("a.md", "markdown", "<!-- ngramdb: off -->\n\nShe go.", []),
    ],
)
def test_every_format_is_read(documents, name, language_id, source, expected):
    assert starts(offers(documents, source, name, language_id)) == expected


@pytest.mark.parametrize(
    ("name", "language_id", "source", "line", "reason"),
    [
        ("a.tex", "tex", "She go.\nSo $x", 1, "has no partner"),
        ("a.py", "python", "he go", 0, "not checked"),
        ("a.txt", "text", "Wir fahren morgen mit dem Zug nach Berlin.", 0, "neither English"),
    ],
)
def test_a_text_that_cannot_be_checked_says_why(documents, name, language_id, source, line, reason):
    ((diagnostic, actions),) = offers(documents, source, name, language_id)
    assert (diagnostic.range.start.line, actions) == (line, [])
    assert reason in diagnostic.message


def test_only_what_changed_is_checked_again_with_its_neighbours(documents, monkeypatch):
    seen, suspect = [], Checker.suspect
    monkeypatch.setattr(
        Checker, "suspect", lambda self, prose: seen.append(prose.text) or suspect(self, prose)
    )
    lines = [f"On day {number} he go home." for number in range(9)]
    assert len(offers(documents, "\n\n".join(lines))) == 9
    lines[4] = "It was fine."
    edited = "\n" + "\n\n".join(lines)
    assert starts(offers(documents, edited)) == [(2 * n + 1, 12) for n in range(9) if n != 4]
    offers(documents, edited)
    assert seen[1:] == ["\n\n".join(lines[3:6])]


def test_a_word_is_added_to_the_projects_file_as_that_file_is_written(documents):
    saved("pyproject.toml", '[tool.ngramdb]\naccept-file = "words.txt"\nmessages = "ja"')
    listed = saved("words.txt", "Kyoto\r\nNara".encode("utf-16"))
    ((diagnostic, (fix, add)),) = offers(documents, "She go home.")
    assert diagnostic.message == "「goes」と書きます。（コーパスでの出現数: “go” 2; “goes” 80）"
    assert (fix.title, add.title) == ("「goes」に変更", "「She go」を words.txt に追加")
    words.add_word(words.file_to_add_to(documents.settings(listed)), add.command.arguments[1])
    assert listed.read_bytes() == "Kyoto\r\nNara\r\nShe go\r\n".encode("utf-16")
    assert starts(offers(documents, "She go home. He go home.")) == [(0, 16)]


def test_a_project_cannot_have_words_added_to_a_file_outside_it(documents):
    saved("book/pyproject.toml", '[tool.ngramdb]\naccept-file = "../profile"')
    assert words.file_to_add_to(documents.settings(Path("book/a.txt"))) == words.personal_file()
