"""On any input, a reader gives prose that lies in its source or refuses, in linear time."""

import contextlib
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ngramdb.errors import InputError
from ngramdb.text.prose import from_text
from tests.prose import blocks

COMMON = ["ab", "cd ef", " ", "  ", "\n", "\n\n", "\r\n", "\t", ".", "\\", "é🍣", "花"]
SYNTAX = {
    "latex": [
        *"{}[]$%&~`'|",
        *("$$", r"\[", r"\]", r"\(", r"\)", r"\\", r"\'", r"\ss", r"\tt", r"\def", r"\be", r"\ee"),
        *(r"\emph{", r"\footnote{", r"\section{", r"\title{", r"\cite", r"\item", r"\unknown"),
        *(r"\verb|", r"\href{", r"\iffalse", r"\fi", r"\label", r"\begin", "{ab}"),
        *(
            f"\\{side}{{{name}}}"
            for side in ("begin", "end")
            for name in ("document", "equation", "itemize", "verbatim", "mine")
        ),
    ],
    "rst": [
        *"*`|_:<>[]+-=",
        *("**", "``", "`_", "::", ".. ", ".. note:: ", ".. figure:: ", "- ", "1. ", ":a: ", ":r:`"),
        *("[1]_", ">>> ", "====", "== ==", "+--+", "| ", "\n  ", "\n    "),
    ],
    "markdown": [
        "!!! note",
        "\n    ",
        ":::",
        "```{note}",
        "```",
        "~~",
        "[[",
        "]]",
        "[@",
        "> ",
        "- ",
    ],
}


def soup(kind, **sizes):
    return st.lists(st.sampled_from(COMMON + SYNTAX[kind]) | st.characters(), **sizes).map("".join)


@pytest.mark.parametrize("kind", SYNTAX)
@settings(max_examples=400)
@given(data=st.data())
def test_positions_lie_in_the_source(kind, data):
    source = data.draw(soup(kind, min_size=5))
    try:
        read = from_text(source, kind)
    except InputError as refusal:
        assert str(refusal).startswith("line ")
        return
    assert read.text == "".join(piece.reading for piece in read.pieces)
    for piece in read.pieces:
        assert 0 <= piece.start <= piece.end <= len(source)
        assert not piece.literal or source[piece.start : piece.end] == piece.reading
    places = [at for p in read.pieces if p.literal for at in range(p.start, p.end)]
    assert len(places) == len(set(places))
    assert all(0 <= start < end <= len(read.text) for start, end in read.labels)


def outcome(source, kind):
    try:
        return blocks(from_text(source, kind))
    except InputError as refusal:
        return str(refusal).split(":")[0]


@pytest.mark.parametrize("kind", SYNTAX)
@settings(max_examples=200)
@given(data=st.data())
def test_line_ends_make_no_difference(kind, data):
    source = data.draw(soup(kind, min_size=5)).replace("\r", "")
    assert outcome(source.replace("\n", "\r\n"), kind) == outcome(source, kind)


def steps(source, kind):
    """The lines of Python that reading runs. Unlike a time, that is the same on every machine."""
    count = 0

    def trace(*_):
        nonlocal count
        count += 1
        return trace

    outer = sys.gettrace()
    sys.settrace(trace)
    try:
        with contextlib.suppress(InputError):
            from_text(source, kind)
    finally:
        sys.settrace(outer)
    return count


@pytest.mark.parametrize("kind", ["latex", "rst"])
@settings(max_examples=60)
@given(data=st.data())
def test_work_grows_in_step_with_the_input(kind, data):
    unit = data.draw(soup(kind, min_size=1, max_size=6))
    assert steps(unit * 160, kind) <= 5 * steps(unit * 40, kind)
