import pytest

from detectors.edits import m2
from detectors.edits.m2 import Edit
from detectors.finding import Finding
from ngramdb.errors import InputError

SAMPLE = """\
S Zoë go to to café .
A 1 2|||R:VERB:SVA|||goes|||REQUIRED|||-NONE-|||0
A 3 4|||U:PREP||||||REQUIRED|||-NONE-|||0
A 4 4|||M:DET|||the|||REQUIRED|||-NONE-|||0
A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||1

S Bye
A 1 1|||M:PUNCT|||||||REQUIRED|||-NONE-|||0

"""


def test_a_file_is_written_as_it_was_read():
    sentences = m2.parse(SAMPLE)
    assert m2.dumps(sentences) == SAMPLE
    assert [" ".join(s.corrected()) for s in sentences] == ["Zoë goes to the café .", "Bye |"]
    assert sentences[0].edits[1] == ()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_from_windows_read_the_same(tmp_path, encoding):
    (tmp_path / "gold.m2").write_text(SAMPLE, encoding, newline="\r\n")
    assert m2.read(tmp_path / "gold.m2") == m2.parse(SAMPLE)


def test_the_conll_scorers_spellings_are_read():
    first, second = m2.parse("S Fine .\n\nS a a\nA 0 1|||Rloc-|||-NONE-|||REQUIRED|||-NONE-|||0")
    assert first.edits == {0: ()}
    assert second.corrected() == ["a"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("He go .", "line 1: 'He go .' is not M2"),
        ("A 0 1|||R:X|||y|||REQUIRED|||-NONE-|||0", "line 1"),
        ("S a\nA 0 1|||R:X|||y", "line 2"),
        ("S a\nA 0 2|||R:X|||y|||REQUIRED|||-NONE-|||0", "line 2: the span 0 2 does not fit"),
        ("S a\nA 1 0|||R:X|||y|||REQUIRED|||-NONE-|||0", "line 2: the span 1 0 does not fit"),
    ],
)
def test_a_bad_line_is_named(text, message):
    with pytest.raises(InputError, match=f"gold.m2, {message}"):
        m2.parse(text, "gold.m2")


@pytest.mark.parametrize(
    ("written", "suggestions", "expected"),
    [
        ("shop", ["the shop", "a shop"], [Edit(4, 4, "the", "M:X")]),
        ("to to", ["to"], [Edit(3, 4, "", "U:X")]),
        ("go", ["goes"], [Edit(1, 2, "goes", "R:X")]),
        ("Boy", ["The boy"], [Edit(0, 1, "The boy", "M:X")]),
        ("hop", ["hops"], [Edit(4, 5, "shops", "R:X")]),
        ("go to to", ["went to a"], [Edit(1, 2, "went", "R:X"), Edit(3, 4, "a", "R:X")]),
        ("go to", [], [Edit(1, 3, "go to", "UNK")]),
    ],
)
def test_findings_become_minimal_typed_edits(written, suggestions, expected):
    text = "Hi .\r\n\r\nBoy go to to shop .\r\n"
    start = text.index(written)
    finding = Finding(start, start + len(written), written, "", "", tuple(suggestions), 1, (), "X")
    first, second = m2.from_findings(text, [finding])
    assert first.edits == {0: ()}
    assert list(second.edits[0]) == expected


def test_a_verb_and_the_word_that_it_loses_are_one_edit():
    finding = Finding(8, 14, "to eat", "verb-form", "", ("eating",), 1, (), "VERB:FORM")
    [sentence] = m2.from_findings("I enjoy to eat .", [finding])
    assert sentence.edits[0] == (Edit(2, 4, "eating", "R:VERB:FORM"),)
