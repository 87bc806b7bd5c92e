import pytest

from detectors.learning.annotations import read_annotated
from detectors.training import inline_tags
from detectors.training.pseudo_errors import Edit
from ngramdb.errors import InputError

M2 = """S The life is hard in city .
A 0 2|||U:DET|||Life|||REQUIRED|||-NONE-|||0
A 5 5|||M:DET|||the|||REQUIRED|||-NONE-|||0
A 5 6|||R:NOUN:NUM|||cities|||REQUIRED|||-NONE-|||1
A 4 6|||R:OTHER|||downtown|||REQUIRED|||-NONE-|||1
"""


@pytest.mark.parametrize(
    ("source", "written", "corrected"),
    [
        (
            "<B><F>Er</F>. <R>We</R> <SC>We <F>um</F> <.></.> ran</SC> We will <.></.> run "
            '<prp_lxc2 odr="1" crl="">to</prp_lxc2> home. <CO>And</CO>.</B>',
            ["We will run to home ."],
            ["We will run home ."],
        ),
        (
            '<A>Any pets?</A><B>I have <at crr="a"></at>\ndog</B>',
            ["Any pets ?", "I have dog"],
            ["Any pets ?", "I have a dog"],
        ),
        (
            '<B>I like <pn_lxc crr="it"/></B><B>Yes</B>',
            ["I like", "Yes"],
            ["I like it", "Yes"],
        ),
        (
            'I <o_lxc crr="don\'t mind">am <at crr="">a</at> no care</o_lxc> R&amp;D.',
            ["I am a no care R&D ."],
            ["I do n't mind R&D ."],
        ),
        ('<SC>two <n_num crr="cats">cat</n_num></SC> One cat.', ["One cat ."], ["One cat ."]),
    ],
)
def test_inline_tags(source, written, corrected):
    sentences = inline_tags.parse(source, "talk")
    assert [" ".join(sentence.tokens) for sentence in sentences] == written
    assert [" ".join(sentence.corrected) for sentence in sentences] == corrected


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("Fine.\n<B>Hello", "line 2: <B> is never closed"),
        ("<B><F>er</B></F>", "line 1: </B> closes nothing here. Close <F> first"),
        ("<B>\n\n<at crr=the>a</at></B>", "line 3: a broken tag"),
        ("<F>" * 33, "nest over 32 deep"),
    ],
)
def test_broken_markup_is_refused_with_its_line(source, message):
    with pytest.raises(InputError, match=message):
        inline_tags.parse(source, "talk")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_m2_gives_each_annotators_smallest_edits(tmp_path, encoding):
    (tmp_path / "gold").write_bytes(M2.replace("\n", "\r\n").encode(encoding))
    first, second = read_annotated(tmp_path / "gold")
    assert first.edits == (Edit(0, 1, (), "DET"), Edit(5, 5, ("the",), "DET"))
    assert second.edits == (Edit(4, 6, ("downtown",), "OTHER"),)


def test_plain_text_is_not_annotation(tmp_path):
    (tmp_path / "essay").write_text("Just an essay.")
    with pytest.raises(InputError, match="holds no annotation"):
        read_annotated(tmp_path / "essay")
