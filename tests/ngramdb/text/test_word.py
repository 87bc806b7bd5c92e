"""Reading what Word does to text, and writing changes back."""

import itertools
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ngramdb.text.prose import Change, Wording, extract, revised
from tests import word
from tests.prose import blocks
from tests.word import W, characters, docx, paragraph, parts_of, run, text_of

RAISED = '<w:vertAlign w:val="superscript"/>'
THEIRS = 'w:id="1" w:author="Aki"'
NO_BREAK = f"<w:pPr><w:rPr><w:del {THEIRS}/></w:rPr></w:pPr>"
STYLES = """<w:style w:styleId="a1"><w:rPr><w:vanish/></w:rPr></w:style>
<w:style w:styleId="a2"><w:basedOn w:val="a1"/></w:style>
<w:style w:styleId="a3"><w:name w:val="HTML Code"/><w:basedOn w:val="a3"/></w:style>"""


def raised(text):
    return run(text, properties=RAISED)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (paragraph("memory", raised("1"), raised("2 "), "in May", raised("a.")), "memory in May."),
        (paragraph("my 2", raised("n"), raised("d "), "year"), "my 2nd year"),
        (paragraph(NO_BREAK, "He ") + paragraph(NO_BREAK) + paragraph("plays."), "He plays."),
        (paragraph('<w:pPr><w:framePr w:dropCap="drop"/></w:pPr>', "W") + paragraph("e"), "We"),
        (paragraph('<w:pPr><w:framePr w:w="9"/></w:pPr>', "A") + paragraph("b"), "A|b"),
        (paragraph("a ", run("b ", "a2"), run("c", "a2", '<w:vanish w:val="0"/>')), "a c"),
        (paragraph('<w:pPr><w:pStyle w:val="a1"/></w:pPr>', "a") + paragraph("b"), "b"),
        (paragraph("<w:pPr><w:rPr><w:vanish/></w:rPr></w:pPr>", "a ", run("b", "a3")), "a X"),
    ],
)
def test_text_reads_as_it_is_seen(body, expected):
    assert blocks(extract(docx(body, styles=STYLES), "a.docx")) == expected


def test_notes_follow_the_body():
    separator = f'<w:footnote w:type="separator">{paragraph("no")}</w:footnote>'
    data = docx(
        paragraph("Body."),
        endnotes=f"<w:endnote>{paragraph('End.')}</w:endnote>",
        footnotes=f"{separator}<w:footnote>{paragraph('Foot.')}</w:footnote>",
    )
    assert extract(data, "a.docx").source == "Body.\nFoot.\nEnd."


_LINES = [
    "She go to park every days.",
    "We enjoy to swim in the Kyoto, and rest.",
    "画面が出る𠮷。",
]
_MENDS = {
    "She": "Then she",
    "go": "goes",
    "park": "the park",
    "days.": "day!",
    "to swim": "swimming",
    "the Kyoto": "Kyoto",
    "and rest": "rest and",
    "が": "を",
    "る𠮷": "𠮷 & <x>",
}
_LOOKS = ["", "<w:b/>", "<w:i/>", f"<w:b/><w:rPrChange {THEIRS}><w:rPr/></w:rPrChange>"]
_AROUND = ["{}", "{}", "<w:hyperlink>{}</w:hyperlink>", f"<w:ins {THEIRS}>{{}}</w:ins>"]
_BETWEEN = [
    "",
    "",
    '<w:proofErr w:type="gramStart"/>',
    f"<w:del {THEIRS}><w:r><w:delText>old</w:delText></w:r></w:del>",
    '<w:r><w:footnoteReference w:id="2"/></w:r>',
]


@st.composite
def documents(draw):
    """The lines above, in runs that are split and formatted at random."""

    def split(line):
        cuts = sorted(draw(st.sets(st.integers(1, len(line) - 1), max_size=12)))
        for start, end in itertools.pairwise([0, *cuts, len(line)]):
            # Word also puts several pieces into one run.
            mark = draw(st.sampled_from(["", "</w:t><w:lastRenderedPageBreak/><w:t>"]))
            text = line[start] + mark + line[start + 1 : end]
            xml = run(text, properties=draw(st.sampled_from(_LOOKS)))
            yield draw(st.sampled_from(_AROUND)).format(xml) + draw(st.sampled_from(_BETWEEN))

    first, second, third = (paragraph(*split(line)) for line in _LINES)
    table = f"<w:tbl><w:tr><w:tc>{third}</w:tc></w:tr></w:tbl>"
    return docx(first + second + table, styles=STYLES, footnotes="<w:footnote/>")


def assert_well_formed(data, original):
    body = word.tree(data)
    assert not body.findall(f".//{W}ins/{W}ins") + body.findall(f".//{W}del//{W}t")
    ours = [node.get(f"{W}id") for node in body.iter() if word.is_ours(node)]
    theirs = {node.get(f"{W}id") for node in word.tree(original).iter()}
    assert len(set(ours) - theirs) == len(ours)
    before, after = parts_of(original), parts_of(data)
    edited = {name for name in before if before[name] != after[name]}
    assert edited <= {"word/document.xml", "[Content_Types].xml"}


def plain(text):
    return re.sub(r"<(footnoteReference|lastRenderedPageBreak)>", "", text)


@settings(max_examples=100)
@given(documents(), st.sets(st.sampled_from(list(_MENDS)), min_size=1))
def test_our_changes_can_be_rejected_or_accepted(data, wrong):
    prose = extract(data, "a.docx")
    pattern = re.compile("|".join(map(re.escape, wrong)))
    changes = [Change(*f.span(), _MENDS[f[0]], f[0]) for f in pattern.finditer(prose.text)]
    tracked = revised(data, "a.docx", Wording.checked(prose), changes, tracked=True)
    fixed = revised(
        data, "a.docx", Wording.checked(prose), [c._replace(comment="") for c in changes]
    )
    corrected = pattern.sub(lambda found: _MENDS[found[0]], "\n".join(_LINES))
    assert characters(tracked, dropping="ins") == characters(data, dropping="ins")
    assert plain(text_of(tracked, dropping="del")) == corrected + "\n"
    assert extract(tracked, "a.docx").source == extract(fixed, "a.docx").source == corrected
    accepted = [each[:2] for each in characters(tracked, dropping="del")]
    assert accepted == [each[:2] for each in characters(fixed, dropping="del")]
    assert word.comments_in(tracked) == [change.comment for change in changes]
    marks = [(n.tag, n.get(f"{W}id")) for n in word.tree(tracked).iter() if "comment" in n.tag]
    for comment in word.tree(tracked, "comments"):
        own = [tag.removeprefix(f"{W}comment") for tag, n in marks if n == comment.get(f"{W}id")]
        assert own == ["RangeStart", "RangeEnd", "Reference"]
    assert_well_formed(tracked, data)
    assert_well_formed(fixed, data)


@settings(max_examples=100)
@given(documents(), st.data())
def test_free_editing_of_the_text_is_carried_back(data, drawn):
    wording = Wording.editable(extract(data, "a.docx"))
    body, cell = wording.text.rsplit("\n", 1)
    for _ in range(drawn.draw(st.integers(1, 3))):
        start = drawn.draw(st.integers(0, max(len(body) - 1, 0)))
        new = drawn.draw(st.sampled_from(["", "x", " new words ", "\n", "\nA line.\n", "\t"]))
        body = body[:start] + new + body[:-1][start + drawn.draw(st.integers(0, 30)) :] + "."
    edited = f"{body}\n{cell}"
    for tracked in (True, False):
        result = revised(data, "a.docx", wording, wording.changes_to(edited), tracked=tracked)
        read = plain(text_of(result, dropping="del")).replace("<tab>", "\t")
        assert re.findall(r"[^\n]+", read) == re.findall(r"[^\n]+", edited)
        assert not tracked or characters(result, "ins") == characters(data, "ins")
        assert_well_formed(result, data)


def mended(data, old, new, **options):
    prose = extract(data, "a.docx")
    start = prose.text.index(old)
    change = Change(start, start + len(old), new, "Why.")
    return revised(data, "a.docx", Wording.checked(prose), [change], **options)


def test_whole_words_are_tracked_and_take_the_formatting_of_the_old():
    data = docx(paragraph("I like to ", run("swim", properties="<w:b/>"), " and she go."))
    body = word.tree(mended(data, "she go", "she goes", tracked=True))
    assert ["".join(n.itertext()) for n in body.iter() if word.is_ours(n)] == ["go", "goes"]
    found = characters(mended(data, "to swim", "swimming"), "del")
    assert "".join(character for character, look, _ in found if look) == "swimming"


def test_what_is_not_read_stays_where_it_is():
    data = docx(paragraph("the ", run("zebra ", "a1"), "dog", raised("4"), " ran"), styles=STYLES)
    assert text_of(mended(data, "the dog", "my dogs"), "del") == "my zebra dogs4 ran\n"


def test_the_writer_s_comments_stay_beside_ours():
    theirs = f"<w:comment {THEIRS}>{paragraph('Mine.')}</w:comment>"
    data = docx(paragraph("She go."), comments=theirs)
    assert word.comments_in(mended(data, "go", None, tracked=True)) == ["Mine.", "Why."]
