import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from ngramdb.text.prose import Prose, from_text
from ngramdb.text.prose.rewriting import rewrite


def mended(source, kind, old, new):
    read = from_text(source, kind)
    span = read.text.index(old), read.text.index(old) + len(old)
    start, end = read.locate(*span)
    rewritten = rewrite(read, *span, new)
    return None if rewritten is None else source[:start] + rewritten + source[end:]


@pytest.mark.parametrize(
    ("kind", "source", "old", "new", "expected"),
    [
        ("markdown", "eat a **apple**", "a apple", "an apple", "eat an **apple**"),
        ("markdown", "to [park](x) now", "to park", "to the park", "to the [park](x) now"),
        ("markdown", "> depends\r\n> of it", "depends of", "depends on", "> depends\r\n> on it"),
        ("markdown", "he *don&rsquo;t* go", "don’t", "doesn’t", "he *doesn&rsquo;t* go"),
        ("markdown", "discuss about *it*", "about it", "it", "discuss *it*"),
        ("markdown", "*park*", "park", "the park", "*the park*"),
        ("markdown", "I enjoy to [swim](u).", "to swim", "swimming", "I enjoy [swimming](u)."),
        ("markdown", "enjoy to **run** now", "to run", "running", "enjoy **running** now"),
        ("markdown", "I did _went_.", "did went", "went", "I _went_."),
        ("markdown", "is more *good*", "more good", "better", "is *better*"),
        ("markdown", "*Park* is", "Park", "The park", "*The park* is"),
        (
            "markdown",
            "*all* *students* *have*",
            "students have",
            "student has",
            "*all* *student* *has*",
        ),
        ("markdown", "She ~~went~~ go", "She go", "She goes", "She ~~went~~ goes"),
        ("markdown", "**電車**を乗る", "電車を", "電車に", "**電車**に乗る"),
        (
            "html",
            "enjoy to <a href=u>swim</a>",
            "to swim",
            "swimming",
            "enjoy <a href=u>swimming</a>",
        ),
        ("latex", r"enjoy to \emph{swim}.", "to swim", "swimming", r"enjoy \emph{swimming}."),
        ("latex", "in the % why\n  Kyoto", "the Kyoto", "Kyoto", "in % why\n  Kyoto"),
        ("latex", r"two caf\'e~here", "café", "cafés", r"two caf\'es~here"),
        ("rst", "enjoy to `swim <u>`_.", "to swim", "swimming", "enjoy `swimming <u>`_."),
        ("rst", "- it\n  **depend** of", "depend of", "depends on", "- it\n  **depends** on"),
    ],
)
def test_a_replacement_keeps_the_markup(kind, source, old, new, expected):
    assert mended(source, kind, old, new) == expected


@pytest.mark.parametrize(
    ("kind", "source", "old", "new"),
    [
        ("markdown", "See *the* Kyoto", "the Kyoto", "Kyoto"),
        ("markdown", "See [the](u) Kyoto", "the Kyoto", "Kyoto"),
        ("markdown", "**go to** home", "to home", "home"),
        ("markdown", "go *to home*", "go to", "go"),
        ("markdown", "See [this guides].\n\n[this guides]: u", "guides", "guide"),
        ("markdown", "the<br>kyoto", "the kyoto", "Kyoto"),
        ("markdown", "a star", "star", "*"),
        ("html", "See <b>the</b> Kyoto", "the Kyoto", "Kyoto"),
        ("latex", r"See \emph{the} Kyoto", "the Kyoto", "Kyoto"),
        ("latex", "ten percent", "percent", "%"),
        ("rst", "It work\n=======", "work", "works"),
        ("rst", "See `this guides`_ now", "guides", "guide"),
        ("rst", "See guides_ now", "guides", "guide"),
        ("rst", "`a guides <u>`_ and `a guides`_", "guides", "guide"),
        ("rst", "+---------+\n| it work |\n+---------+", "work", "works"),
        ("rst", "Like this::\n\n  code", "this:", "this."),
    ],
)
def test_a_replacement_that_would_harm_the_markup_is_refused(kind, source, old, new):
    assert mended(source, kind, old, new) is None


WORDS = st.sampled_from(["to", "the", "swim", "swimming", "go", "goes"])
PHRASES = st.lists(WORDS, min_size=1, max_size=3).map(" ".join)
MARKED = st.builds(str.format, st.sampled_from(["{}", "*{}*", "**{}**", "[{}](u)"]), PHRASES)


@given(st.text("ab ,.花", min_size=1).filter(str.strip), st.text("ab ,.花"))
def test_without_markup_a_replacement_is_written_as_it_is(old, new):
    assert rewrite(Prose.verbatim(f"x {old}"), 2, 2 + len(old), new) == new


@given(st.lists(MARKED, min_size=1, max_size=4).map(" ".join), PHRASES, st.data())
def test_any_replacement_renders_as_asked_and_with_the_same_elements(source, new, data):
    words = from_text(source, "markdown").text.split()
    first = data.draw(st.integers(0, len(words) - 1))
    old = " ".join(words[first : first + data.draw(st.integers(1, 3))])
    expected = " ".join(words).replace(old, new, 1)
    after = mended(source, "markdown", old, new)
    if after is not None:
        was, now = (MarkdownIt().parseInline(text)[0].children for text in (source, after))
        assert "".join(token.content for token in now) == expected
        assert [t.type for t in now if t.tag] == [t.type for t in was if t.tag]
