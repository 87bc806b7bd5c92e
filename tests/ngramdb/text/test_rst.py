import re

import pytest
from docutils import core, nodes
from hypothesis import assume, given
from hypothesis import strategies as st

from ngramdb.text.prose import from_text
from tests.prose import blocks


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("=====\n Title\n=====\n\nPart\n----\na\r\nb\n\n----\n\nc", "Title|Part|a b|c"),
        (
            "a *b* **c** ``it are`` :func:`f` `t`:sub: |x| 2 * 3 a_b '*'",
            "a b c X X X X 2 * 3 a_b '*'",
        ),
        (
            "See `the\nsite <http://a.b>`_, `a b`_, c_ or http://a.b/c_.",
            "See the site, a b, c or X.",
        ),
        ("Nets [1]_ and trees [Ab20]_ are in [Cd21]_.", "Nets and trees (X) are in X."),
        ("a \\*b\\* H\\ :sub:`2`\\ O", "a *b* H2O"),
        ("the 2\\ :sup:`nd` note\\ :sup:`4` here", "the 2nd note here"),
        (
            "A. Einstein wrote a\nbook.\n\nN. Bohr read it.",
            "A. Einstein wrote a book.|N. Bohr read it.",
        ),
        ("A. One\n\nB. Two\nC. Three", "One|Two|Three"),
        ("Run::\n\n    code\n.. note:: a\n\nRun::\n\n.. note:: b", "Run:|a|Run:|b"),
        (
            "Like this::\n\n    it are\n\n    code\n\nb ::\n\n  c\n\n::\n\n> d\n> e\n\nf",
            "Like this:|b|f",
        ),
        ("- a::\n\n    code\n\n  b\n\n#. c\n   d\n\n   (i) e", "a:|b|c d|e"),
        (">>> it are\nTrue\n\na\n\n    A quote.", "a|A quote."),
        (".. code-block:: python\n   :linenos:\n\n   if results is None:\n\na", "a"),
        (
            ".. math::\n\n   y = a x\n\n.. unknown:: b\n\n   it are\n\n.. it\n   are\n\n..\n\n  a",
            "a",
        ),
        (".. note:: a\n   b\n\n   c::\n\n      code\n\n.. warning::\n   d", "a b|c:|d"),
        (".. figure:: a.png\n   :alt: b\n\n   c\n\n.. versionadded:: 1.2 d", "c|d"),
        (".. py:function:: f(a, b)\n\n   c\n\n   :param a: d\n      e\n   :type a: int", "c|d e"),
        (".. _target: http://a.b\n.. |x| replace:: b\n.. [1] a\n   b", "a b"),
        ("term\n   a\n\n-v, --verbose  b\n\n| c\n| d", "term|a|b|c|d"),
        (
            "+---+-----+\n| a | b   |\n|   | |x| |\n+===+=====+\n| c | d   |\n+---+-----+",
            "a|b X|c|d",
        ),
        ("=== ====\na   b c\n=== ====\nd    e\n     f\n=== ====\n\ng", "a|b c|d|e f|g"),
        ("既定値は``auto``で、**画面**を表\n示します。", "既定値はXで、画面を表示します。"),
    ],
)
def test_reading(source, expected):
    assert blocks(from_text(source, "rst")) == expected


def indented(marker, body):
    return marker + body.replace("\n", "\n" + " " * len(marker))


INLINE = ["ab", "cd", "*ef gh*", "**ij**", "``code are``", ":math:`code`", "`kl <u>`__", "\\*", ","]
LINES = st.lists(st.sampled_from(INLINE), min_size=1, max_size=4).map(" ".join)
PARAGRAPHS = st.lists(LINES, min_size=1, max_size=2).map("\n".join)
LEAVES = PARAGRAPHS | st.sampled_from(
    ["mn::\n\n  code\n\n  code", ".. code::\n\n  code", ">>> code\ncode", ".. code\n   code"]
)
MARKERS = st.sampled_from(["- ", "1. ", ".. note:: ", ":field: ", ".. [#] "])
DOCUMENTS = st.recursive(
    LEAVES,
    lambda inner: (
        st.builds(indented, MARKERS, inner.map("op\n\n{}".format))
        | st.lists(inner, min_size=2, max_size=3).map("\n\n".join)
    ),
    max_leaves=6,
)


def words_of(node):
    if isinstance(node, nodes.Text):
        return re.findall("[a-z]+", node.astext())
    code = (nodes.literal, nodes.math, nodes.FixedTextElement, nodes.field_name)
    if isinstance(node, (*code, nodes.system_message)):
        return []
    return [word for child in node.children for word in words_of(child)]


@given(DOCUMENTS)
def test_it_reads_the_words_that_docutils_sets_as_prose(source):
    settings = {"report_level": 5, "docinfo_xform": False, "syntax_highlight": "none"}
    tree = core.publish_doctree(source, settings_overrides=settings)
    assume(all(message["level"] < 2 for message in tree.findall(nodes.system_message)))
    assert re.findall("[a-z]+", from_text(source, "rst").text) == words_of(tree)
