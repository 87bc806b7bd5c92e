"""What `check` must leave alone: markup, code, other languages, and the user's own words."""

import os
import re
from pathlib import Path

import pytest

from detectors import Checker
from tests.files import saved
from tests.toy_rules import toy_rules  # noqa: F401

GERMAN = "Wir fahren morgen früh mit dem Zug nach Berlin, und he go steht auf dem Schild."

# Each GO is prose, and must become "goes". Each "go" must stay.
DOCUMENTS = {
    "paper.tex": r"""\documentclass{she go}
\newcommand{\motto}{she go}
\begin{document}
\section{Where he GO}\label{he go}
So he \emph{GO}\footnote{Then she GO.} home % and she go
while $he go$ and \verb|she go|, as he GO.
\begin{equation} he go \end{equation}
\begin{lstlisting}
she go
\end{lstlisting}
% ngramdb: ignore
And he go.
Last he go. % ngramdb: ignore agreement
And he GO.
\end{document}
""",
    "guide.rst": """Where he go
===========

So he **GO** home, not ``she go``, `he go`_ or :ref:`he go`::

    she go

.. code-block:: text

    she go

.. note:: Then she GO.

+-------+
| he go |
+-------+

.. ngramdb: off

And he go.
""",
    "notes.md": """She ~~go~~ went, and <s>he go</s> he GO. See [he go].

!!! note

    Then she GO.

        she go

[he go]: u
""",
    "code.txt": "if x_1 == f(y): he go --now\n\nSee he go/come, as she GO home today.\n",
}


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("name", DOCUMENTS)
def test_fix_changes_prose_alone(check, name, newline):
    text = DOCUMENTS[name].replace("\n", newline)
    path = saved(name, text.replace("GO", "go"))
    check(path, "--fix")
    assert path.read_bytes().decode() == text.replace("GO", "goes")


def test_a_fix_that_would_make_new_markup_is_left_out_and_the_rest_are_made(check):
    path = saved("a.md", "She go.\n\nthe Kyoto\n\nSee !the [Kyoto](u), as he go.")
    check(path, "--fix")
    assert path.read_text() == "She goes.\n\nKyoto\n\nSee !the [Kyoto](u), as he goes."


def test_a_finding_stays_when_its_suggestion_would_empty_a_link(check):
    (record,) = check(saved("a.md", "See [the](u) Kyoto."), "--format", "json").records
    assert (record["text"], record["suggestions"]) == ("the](u) Kyoto", [])


@pytest.mark.parametrize("name", ["a.org", "a.py", "a.adoc", "a.json", "a.typ", "Makefile"])
def test_an_unknown_suffix_is_checked_with_a_warning_but_fixed_only_with_a_format(check, name):
    path = saved(name, "She go.")
    outcome = check(path)
    assert outcome.status == 1 and "--as" in outcome.err and "--fix would" not in outcome.err
    assert "+She goes." in check(path, "--diff").out
    assert (check(path, "--fix").status, path.read_text()) == (2, "She go.")
    outcome = check(path, "--fix", "--as", "text")
    assert (outcome.status, path.read_text()) == (0, "She goes.")
    assert "suffix" not in outcome.err


@pytest.mark.parametrize(
    "text",
    [
        GERMAN,
        "Nous avons passé une semaine à la campagne.",
        "Mañana vamos a visitar a mis abuelos.",
        "Saya suka makan nasi goreng setiap hari.",
        "Hôm nay tôi đi học bằng xe đạp.",
        "오늘은 학교에 갑니다.",
    ],
)
def test_another_language_gets_a_message_and_no_corrections(check, text):
    path = saved("a.txt", text)
    outcome = check(path, "--fix")
    assert (outcome.status, outcome.out, path.read_text()) == (2, "", text)
    assert "neither English nor Japanese" in outcome.err


@pytest.mark.parametrize(
    "text", ["Hanako eat takoyaki, he go.", "Mi frend iz veri hapy, he go", "Taro, Jiro: he go"]
)
def test_poor_english_is_still_english(check, text):
    assert check(saved("a.txt", text)).status == 1


def test_a_foreign_paragraph_is_named_and_the_rest_is_checked(check):
    english = "This is what she said to them when they were in the town, and then she go."
    outcome = check(saved("a.txt", f"{english}\n\n{GERMAN}\n"), "--format", "json")
    assert [record["line"] for record in outcome.records] == [1]
    assert "a.txt, line 3: this paragraph was not checked" in outcome.err


def test_python_warns_of_another_language():
    with pytest.warns(UserWarning, match="neither English nor Japanese"):
        assert Checker().check(GERMAN) == []


def test_accepted_words_add_up_from_every_place(check):
    path = saved("book/a.txt", "She go. He go. So it do. I am off to park. See the Kyoto.")

    def flagged(*options):
        records = check(path, "--sensitivity", "high", "--format", "json", *options).records
        return len(records)

    assert flagged() == 5
    saved("book/pyproject.toml", '[tool.ngramdb]\naccept = ["she go"]\naccept-file = "w.list"')
    assert "w.list: No such file" in check(path).err
    saved("book/w.list", "# Ours\r\n\r\nhe go  # dialect\r\n".encode("utf-16"))
    assert flagged() == 3
    saved(Path(os.environ["XDG_CONFIG_HOME"], "ngramdb", "words.txt"), "it do")
    assert flagged() == 2
    assert flagged("--accept", "to park", "--accept-file", saved("more", "The Kyoto")) == 0


def test_on_a_terminal_the_diff_marks_the_changed_words(check, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    path = saved("a.txt", "Fine.\nShe go home.\nSee the Kyoto.\n")
    coloured = check(path, "--diff").out
    assert re.findall(r"\x1b\[(3.);7m(.*?)\x1b", coloured) == [
        ("31", "go"),
        ("31", " the"),
        ("32", "goes"),
    ]
    monkeypatch.setenv("NO_COLOR", "1")
    assert check(path, "--diff").out == re.sub(r"\x1b\[.*?m", "", coloured)


def test_many_files_show_progress_on_a_terminal_and_in_a_long_log(check, monkeypatch):
    files = [saved(f"{number}.txt", "Fine.") for number in range(3)]
    assert "Checking" not in check(*files).err
    monkeypatch.setattr("ngramdb.runtime.progress.SECONDS_BETWEEN_LINES", 0)
    assert "Checking 2/3\n" in check(*files).err
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert re.search("Checking .*━.*2/3", check(*files).err)
