"""A source's own lemmas and tags."""

import pytest

import build_counts
import ngramdb


def conllu(*rows, text=None):
    lines = ["\t".join([*row.split(), *"__________"][:10]) for row in rows]
    return "\n".join([f"# text = {text}"] * bool(text) + lines) + "\n\n"


def vertical(*rows):
    return (
        "<text>\n<s>\n" + "".join("\t".join(row.split()) + "\n" for row in rows) + "</s>\n</text>\n"
    )


def readings(tmp_path, content, name="corpus.txt", **options):
    """Of the one sentence, as its lemmas, its classes and its tags."""
    (tmp_path / name).write_text(content, "utf-8")
    build_counts.build(tmp_path / name, tmp_path / "db", **options)
    with ngramdb.open(tmp_path / "db") as db:
        whole = " ".join(["*"] * db.size.tokens)
        return [db.search(whole, by=by)[0].phrase for by in ("lemma", "class", "tag")]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            conllu("1 She she PRON PRP", "2 went wend VERB Vpast", "3 home home NOUN Nc"),
            ["she wend home", "PRON VERB NOUN", "PRP Vpast Nc"],
        ),
        (
            conllu("1 Dogs _ NOUN _", "2 bark _ NOUN _", "3 loudly _ _ _"),
            ["dog bark loudly", "NOUN NOUN ADV", "NNS NN RB"],
        ),
        (
            conllu("1 I i PRON A", "2-3 don't", "2 do DO AUX B", "3 n't no PART C", text="I don't"),
            ["i do no", "PRON AUX PART", "A B C"],
        ),
        (
            conllu(
                "1 well w ADV A",
                "2 - - PUNCT B",
                "3 known k VERB C",
                "4 men m NOUN D",
                text="well-known men",
            ),
            ["well-known m", "VERB NOUN", "C D"],
        ),
        (
            vertical("She PP she", "went VVD go", "home RB home", ". SENT ."),
            ["she go home .", "PRON VERB ADV PUNCT", "PP VVD RB SENT"],
        ),
        (
            vertical("Dogs dog NN2", "barked bark VVD", "loudly <unknown> AV0"),
            ["dog bark loudly", "NOUN VERB ADV", "NN2 VVD AV0"],
        ),
        (
            vertical("Dogs Nfp dog-n", "barked Vmis bark-v"),
            ["dog bark", "NOUN VERB", "Nfp Vmis"],
        ),
        (vertical("Dogs NN2", "barked VVD"), ["dog bark", "NOUN VERB", "NN2 VVD"]),
    ],
    ids=[
        "own",
        "classes alone",
        "a range",
        "a compound",
        "TreeTagger",
        "lemma first",
        "lempos",
        "tags alone",
    ],
)
def test_tags_are_kept_as_written_and_completed(tmp_path, content, expected):
    assert readings(tmp_path, content) == expected


def test_a_japanese_treebank_keeps_its_tags(tmp_path):
    content = conllu(
        "1 駅 駅 NOUN 名詞-普通名詞",
        "2 に に ADP 助詞-格助詞",
        "3 行っ 逝く VERB 動詞-一般",
        "4 た た AUX 助動詞",
    )
    assert readings(tmp_path, content, language="ja") == [
        "駅 に 逝く た",
        "NOUN ADP VERB AUX",
        "名詞-普通名詞 助詞-格助詞 動詞-一般 助動詞",
    ]


def test_a_sources_own_tag_can_be_asked_for_and_gives_relations(tmp_path):
    readings(tmp_path, vertical("She PP she", "made VVD make", "tea NN tea"))
    with ngramdb.open(tmp_path / "db") as db:
        assert [db.count(q).occurrences for q in ("_VVD_", "_VBD_", "make =object=> tea")] == [
            1,
            0,
            1,
        ]
