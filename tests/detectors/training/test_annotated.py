import gzip
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from detectors.edits import inline_tags
from detectors.edits.annotation import Edit
from detectors.training.annotated import from_pair, read_annotated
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
        (
            '<B><laughter>I <v_tns crr="went">go</laughter></v_tns> home.</B>',
            ["I go home ."],
            ["I went home ."],
        ),
        ('<B>two <n_num odr="1"crr="cats">cat</n_lxc>.</B>', ["two cat ."], ["two cats ."]),
        ('<B>I saw <at odr="12 crr="a"> cat.</B>', ["I saw cat ."], ["I saw a cat ."]),
        (
            '<B>I live <at crr="a"></at> <prp_lxc1 crr="in"></prp_lxc1> flat</B>',
            ["I live flat"],
            ["I live in a flat"],
        ),
        ('<SC>two <n_num crr="cats">cat</n_num></SC> One cat.', ["One cat ."], ["One cat ."]),
    ],
)
def test_inline_tags(source, written, corrected):
    sentences = inline_tags.parse(source, "talk").sentences
    assert [" ".join(sentence.tokens) for sentence in sentences] == written
    assert [" ".join(sentence.corrected) for sentence in sentences] == corrected


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("Fine.\n<B>Hello", "line 2: <B> is never closed"),
        ("<B>er</F></B>", "line 1: </F> closes nothing here"),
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
    [[first, second]] = read_annotated(tmp_path / "gold")
    assert first.edits == (Edit(0, 1, (), "DET"), Edit(5, 5, ("the",), "DET"))
    assert second.edits == (Edit(4, 6, ("downtown",), "OTHER"),)


def test_plain_text_is_not_annotation(tmp_path):
    (tmp_path / "essay").write_text("Just an essay.")
    with pytest.raises(InputError, match="holds no annotation"):
        read_annotated(tmp_path / "essay")


def test_the_learner_is_told_from_the_interviewer_and_nested_tags_are_kept():
    nested = '<v_tns crr="married">have <v_fml crr="married">marry</v_fml></v_tns>'
    source = f"<A>Well?</A><B>We {nested}.</B>"
    transcript = inline_tags.parse(source, "talk")
    assert transcript.by_learner == [False, True]
    assert [edit.kind for edit in transcript.sentences[1].edits] == ["v_tns"]
    assert [edit.kind for edit in transcript.marks[1]] == ["v_tns", "v_fml"]


def test_every_real_transcript_is_read(shared):
    paths = [*shared.glob("learners/nict-jle/*"), *shared.glob("eval/en/nict-jle/*")]
    assert len(paths) == 133
    for path in paths:
        assert any(sentence.edits for text in read_annotated(path) for sentence in text)


TEXTS = st.lists(st.sampled_from(["He", "go", "goes", "a", ",", ".", "\n"]), min_size=1).map(
    " ".join
)


@given(TEXTS.filter(str.strip), TEXTS)
def test_the_edits_of_a_pair_give_its_correction(source, corrected):
    text = from_pair(source, corrected)
    assert [token for sentence in text for token in sentence.tokens] == source.split()
    assert [token for sentence in text for token in sentence.corrected] == corrected.split()


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("a.jsonl", str.encode),
        ("a.jsonl", lambda t: t.encode("utf-16")),
        ("a.jsonl", lambda t: t.replace("\r\n", "\r").encode()),
        ("a.gz", lambda t: gzip.compress(t.encode())),
    ],
)
def test_json_lines(tmp_path, name, pack):
    line = json.dumps({"source": "He go. It is.", "corrected": "He goes. It is."})
    (tmp_path / name).write_bytes(pack(f"{line}\r\n\r\n{line}"))
    texts = read_annotated(tmp_path / name)
    assert [[sentence.edits for sentence in text] for text in texts] == [
        [(Edit(1, 2, ("goes",)),), ()]
    ] * 2


@pytest.mark.parametrize(
    "line", ['{"source": "Hi."}', '{"source": 1, "corrected": "1"}', "[1]", "{"]
)
def test_a_bad_json_line_is_named(tmp_path, line):
    (tmp_path / "a.jsonl").write_text('{"source": "", "corrected": ""}\n' + line)
    with pytest.raises(InputError, match=r"a\.jsonl, line 2"):
        read_annotated(tmp_path / "a.jsonl")
