import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from ngramdb.errors import InputError
from ngramdb.text import prose
from ngramdb.text.english import sentences
from ngramdb.text.prose import extract, from_parts, from_text
from tests.prose import blocks
from tests.word import docx, paragraph, run


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "We took the train to\r\nKyoto in the morning.",
            "We took the train to Kyoto in the morning.",
        ),
        ("My Trip\nWe took the early train to Kyoto.", "My Trip|We took the early train to Kyoto."),
        ("We\ntook the early train to Kyoto.", "We took the early train to Kyoto."),
        ("Bring:\n- a map\n2) some tea", "Bring:|a map|some tea"),
        ("> We took the\n> train.\n>\n> It was late.", "We took the train.|It was late."),
        ("See https://example.org/a_b?c=d, or mail me@example.org.", "See X, or mail X."),
        ("Run `make all` but don`t say can`t.", "Run X but don`t say can`t."),
        ("tem\u00adples", "temples"),
        ("She ~~go~~ goes in ~~5 or ~~6 days.", "She goes in ~~5 or ~~6 days."),
        ("ボタンを押すと画面が表\n示されます。", "ボタンを押すと画面が表示されます。"),
    ],
)
def test_plain_text(source, expected):
    assert blocks(from_text(source)) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Pass it a `Path`.", "Pass it a X."),
        ("既定値である`auto`を使います。", "既定値であるXを使います。"),
        ("# Title #\nText\n\nOther\n=====", "Title|Text|Other"),
        ("a **b** _c_ ~~d~~ 2 * 3 snake_case_name", "a b c 2 * 3 snake_case_name"),
        (
            "She ~~go~~ goes ~~*to* [a](u)~~ <s>b</s> <strike>c</strike> home ~~d",
            "She goes home ~~d",
        ),
        ("!!! note\n\n    a\n\n\n    b\n\n        code\n\nc", "a|b|c"),
        ('a\n???+ tip "Title"\n    - b\n\n    !!! note\n        c', "a|b|c"),
        ('=== "Tab"\n\n\ta\n\n- b\n\n    !!! warning\n\n        c', "a|b|c"),
        (":::note\na\n:::\n\n> [!NOTE]\n> b", "a|b"),
        ("````{note}\n:class: x\na {ref}`r`\n```py\ncode\n```\n````\nb", "a X|b"),
        ("```\n!!! note\n\n    code\n```\na [[Wiki page]] [@key, p. 3]", "a X X"),
        ("a [*b* c](http://x.org 'title') [d][e] [f]\n\n[e]: http://y.org", "a b c d [f]"),
        ("![badge](a.png) Press ![key](b.png) or <http://x.org>.", "Press X or X."),
        ("a\n\n```\ncode are\n```\n\n    code are\n\nb", "a|b"),
        ("> a\r\n> b\r\n\r\n- c\r\n\td\r\n  1. e", "a b|c d|e"),
        ("| a | a |\n|---|---|\n| `b\\|c` | |\n| d | a |", "a|a|X|d|a"),
        ("---\ntitle: it are\n---\na", "a"),
        ("---\nNot front matter\n\n---\na", "Not front matter|a"),
        ("a \\*b\\* &amp; c&rsquo;s \\d", "a *b* & c’s \\d"),
        ("a $x^2$ costs $5 or $6.[^1]\n\n$$\ny\n$$", "a X costs $5 or $6.|X"),
        ("- [x] a <kbd>Ctrl</kbd> <b>b</b> <!-- c -->", "a X b"),
        ("<div>\n<p>a <i>b</i></p>\n</div>\n\nc", "a b|c"),
        ("Dear Sam  \nWe met\\\nyesterday.", "Dear Sam|We met yesterday."),
    ],
)
def test_markdown(source, expected):
    assert blocks(from_text(source, "markdown")) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("<!DOCTYPE html><title>a</title><h1>b</h1><p>c<p>d", "a|b|c|d"),
        ("<p>She <B>go</B>\n\n  home<sup>1</sup>.", "She go home."),
        ("2<sup>nd</sup> 3<SUP><i>rd</i></SUP> H<sub>2</sub>O<sup>a</sup>", "2nd 3rd H2O"),
        ("<style>p {}</style><script>if (a<b) c</script><pre>d</pre>e", "e"),
        ("a <code>b <b>c</b></code> <a href='x>y'>d</a>", "a X d"),
        ("a&nbsp;b &lt; c &#x1F363; R&D http://x.org/?a=1&amp;b=2", "a b < c 🍣 R&D X"),
        ("<ruby>花<rp>(</rp><rt>はな</rt><rp>)</rp></ruby>が\n咲く", "花が咲く"),
        ("<![if !supportLists]>a<![endif]> <code>never closed", "a never closed"),
        ("She <s>go <b>to</b></s> <strike>is</strike> <del>a</del> goes", "She goes"),
        ("<td>a<td>b</table>c < d", "a|b|c < d"),
    ],
)
def test_html(source, expected):
    assert blocks(from_text(source, "html")) == expected


@pytest.mark.parametrize(
    ("text", "declared", "actual"),
    [("привет", "koi8-r", "koi8-r"), ("it’s", "utf-8", "cp1252"), ("it’s", "iso-8859-1", "utf-8")],
)
def test_a_page_is_believed_about_its_encoding_unless_the_bytes_disagree(text, declared, actual):
    assert extract(f'<meta charset="{declared}">{text}'.encode(actual), "a.html").text == text


@pytest.mark.parametrize(
    ("kind", "source", "expected"),
    [
        ("text", "Bring:\n- a map.\n- tea\n\nShe go", ["Bring:", "a map.", "tea"]),
        ("text", "My Trip\n\nWe left.\n\nShe go", ["My Trip"]),
        (
            "markdown",
            "# A *b*.\n\nc.\n\n- d\n  e.\n\n| f. |\n|-|\n| g. |",
            ["A b.", "d e.", "f.", "g."],
        ),
        ("html", "<h1>a.</h1><p>b.<ul><li><p>c.</p></ul>d.<td>e.</td>f.", ["a.", "c.", "e."]),
        ("latex", r"\section{a.} b. \begin{itemize}\item c. \end{itemize} d.", ["a.", "c."]),
        ("rst", "a.\n==\n\nbb.\n\n- ab.\n\n  dd.\n\nee.", ["a.", "ab.", "dd."]),
    ],
)
def test_headings_items_and_cells_are_labels(kind, source, expected):
    read = from_text(source, kind)
    assert [read.text[start:end] for start, end in read.labels] == expected


@pytest.mark.parametrize("kind", ["text", "markdown", "html", "latex", "rst"])
@pytest.mark.parametrize("broken", ["discuss-\ning", "discuss-\r\ning", "discuss\xad\ning"])
def test_a_word_broken_at_a_line_s_end_is_one_token(kind, broken):
    (sentence,) = sentences(from_text(f"We are {broken} it.", kind).text)
    assert [token.form for token in sentence] == ["we", "are", "discussing", "it", "."]


def test_word_marks_its_headings_and_struck_words():
    heading = '<w:pPr><w:pStyle w:val="Heading1"/></w:pPr>'
    struck, unstruck = (
        f'<w:r><w:rPr><w:strike w:val="{value}"/></w:rPr><w:t>{text}</w:t></w:r>'
        for value, text in (("1", "go"), ("0", " goes."))
    )
    read = extract(docx(paragraph(heading, "Why?") + paragraph("She ", struck, unstruck)), "a.docx")
    assert (read.text, read.labels) == ("Why?\n\nShe goes.", ((0, 4),))


def test_word_paragraphs_are_joined_by_newlines():
    tabs = '<w:pPr><w:tabs><w:tab w:val="left"/></w:tabs></w:pPr>'
    tracked = f"<w:del><w:r><w:delText>went</w:delText></w:r></w:del><w:ins>{run('go')}</w:ins>"
    body = (
        paragraph(tabs, "Ti", "tle")
        + paragraph()
        + paragraph("She ", tracked, " to ", run("main()", "VerbatimChar"), "<w:r><w:br/></w:r>")
        + f"<w:tbl><w:tr><w:tc>{paragraph('A cell')}</w:tc></w:tr></w:tbl>"
    )
    read = extract(docx(body), "essay.DOCX")
    assert read.source == "Title\n\nShe go to main()\n\nA cell"
    assert blocks(read) == "Title|She go to X|A cell"


@pytest.mark.parametrize(
    "data",
    [b"plain text", docx("<w:p>"), docx("")[:-30], docx("&a;", '<!DOCTYPE d [<!ENTITY a "b">]>')],
    ids=["not a zip", "bad XML", "cut short", "entities"],
)
def test_a_broken_word_file_is_refused(data):
    with pytest.raises(InputError, match=r"essay\.docx is not a readable Word document"):
        extract(data, "essay.docx")


def test_limits_of_size_and_nesting(monkeypatch):
    monkeypatch.setattr(prose.docx.package, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to over"):
        extract(docx(paragraph("a" * 1000)), "essay.docx")
    with pytest.raises(InputError, match=r"a\.md: .*nested over 100"):
        extract(b"> " * 200 + b"a", "a.md")
    with pytest.raises(InputError, match="over 5 characters"):
        extract(b"six or more", "a.txt", limit=5)


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"a", "text"),
        (b"# a", "markdown"),
        (b"<HTML>a", "html"),
        (b"\\documentclass{article}a", "latex"),
        (b".. note:: a", "rst"),
        (docx(paragraph("a")), "docx"),
    ],
    ids=range(6),
)
def test_without_a_suffix_the_look_decides(data, kind):
    read = extract(data, "standard input")
    assert (read.kind, read.text.strip()) == (kind, "a")


def test_annotated_markup_reads_as_it_is_told_to():
    read = from_parts([("<p>", "\n\n"), ("She ", None), ("<b>", ""), ("go", None)])
    assert read.text == "\n\nShe go"
    assert read.locate(6, 8) == (10, 12)


MARKUP = ["*", "**", "_", "~~", "`", "[", "](x)", "> ", "- ", "1. ", "# ", "\\", "&amp;", "\t"]
SOUP = st.lists(st.sampled_from([*MARKUP, "\n", "\r\n", "\n\n", " ", " ", "ab", "cd"])).map("".join)


@given(SOUP)
def test_markdown_reads_as_its_rendering_does(source):
    rendered = MarkdownIt("commonmark").enable("strikethrough").render(source)
    expected = from_text(rendered, "html").text
    assert from_text(source, "markdown").text.split() == expected.split()


@given(
    st.lists(SOUP | st.text("<>/!-|p\0é")).map("".join),
    st.sampled_from(["text", "markdown", "html"]),
)
def test_every_letter_leads_back_to_itself(source, kind):
    read = from_text(source, kind)
    for offset, character in enumerate(read.text):
        if character.isalpha():
            assert source[slice(*read.locate(offset, offset + 1))] == character
