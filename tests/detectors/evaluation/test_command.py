"""`ngramdb evaluate`, on each kind of file that it reads and writes."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from detectors.apps.output.records import finding_record
from detectors.edits import m2
from detectors.edits.m2 import Edit, Sentence
from detectors.finding import Evidence, Finding

SOURCE = [
    "My aunt keep bees .",
    "They fly to orchard every morning .",
    "Honey <b> tastes sweet .",
    "We sell jars at the market .",
    "Nobody minds being stung .",
]
KEEPS, THE = Edit(2, 3, "keeps", "R:VERB:SVA"), Edit(3, 3, "the", "M:DET")
FLIES = Edit(1, 2, "flies", "R:VERB:SVA")


def write_m2(name, edits, lines=SOURCE):
    sentences = [
        Sentence(tuple(line.split()), {0: tuple(edits.get(at, ()))})
        for at, line in enumerate(lines)
    ]
    Path(name).write_text(m2.dumps(sentences))
    return sentences


def write_lines(name, lines, encoding="utf-8"):
    Path(name).write_text("".join(f"{line}\n" for line in lines), encoding)


def write_findings(name, text):
    evidence = (Evidence("they flies", "occurrences", 1234),)
    findings = [
        Finding(
            at, at + len(old), old, "agreement", "Disagrees.", (new,), sure, evidence, "VERB:SVA"
        )
        for old, new, sure in (("keep", "keeps", 0.9), ("fly", "flies", 0.4))
        for at in [text.index(old)]
    ]
    write_lines(name, [json.dumps(finding_record(finding)) for finding in findings])


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_lines("source.txt", SOURCE)
    for name, edits in (("gold", {0: [KEEPS], 1: [THE]}), ("half", {0: [KEEPS], 1: [FLIES]})):
        write_lines(f"{name}.txt", [" ".join(s.corrected()) for s in write_m2(f"{name}.m2", edits)])
    write_findings("half.jsonl", Path("source.txt").read_text())


@pytest.fixture
def evaluate(run):
    return lambda options: run("evaluate", *options.split())


def counts(outcome):
    assert outcome.status == 0, outcome.err
    return [(row["tp"], row["fp"], row["fn"]) for row in outcome.records]


def test_json_has_a_row_for_each_system_in_order(evaluate):
    for systems in ("--hyp half.m2 gold.m2", "--hyp half.m2 --hyp gold.m2"):
        rows = evaluate(f"--ref gold.m2 {systems} --format json").records
        figures = [(r["system"], r["precision"], r["recall"], r["f05"], r["rank"]) for r in rows]
        assert figures == [("half.m2", 0.5, 0.5, 0.5, 2), ("gold.m2", 1, 1, 1, 1)]


@pytest.mark.parametrize("reference", ["gold.m2", "gold.txt --source source.txt"])
@pytest.mark.parametrize("system", ["half.m2", "half.txt", "half.jsonl"])
def test_every_kind_of_file_gives_the_same_counts(evaluate, reference, system):
    assert counts(evaluate(f"--ref {reference} --hyp {system} --format json")) == [(1, 1, 1)]


def test_each_reference_file_is_an_annotator(evaluate):
    command = "--ref gold.m2 --ref half.txt --hyp half.m2 --format json"
    assert counts(evaluate(command)) == [(2, 0, 0)]
    assert counts(evaluate(f"{command} --annotator 0")) == [(1, 1, 1)]


def test_findings_point_into_a_source_with_blank_lines(evaluate):
    write_lines("spaced.txt", [SOURCE[0], "", *SOURCE[1:]])
    write_findings("spaced.jsonl", Path("spaced.txt").read_text())
    command = "--ref gold.m2 --hyp spaced.jsonl --format json"
    assert "--source" in evaluate(command).err
    assert counts(evaluate(f"{command} --source spaced.txt")) == [(1, 1, 1)]


def test_untokenised_english_is_noticed_and_can_be_tokenised(evaluate):
    Path("raw.txt").write_text(Path("half.txt").read_text().replace(" .", "."))
    command = "--ref gold.m2 --hyp raw.txt --format json"
    assert "Try --lang en" in evaluate(command).err
    assert counts(evaluate(f"{command} --lang en"))[0][::2] == (1, 1)


def test_japanese_is_cut_into_words(evaluate):
    pytest.importorskip("fugashi")
    write_lines("ja.txt", ["私は本が読みます。", "駅を着きました。"], "shift_jis")
    write_lines("ja-gold.txt", ["私は本を読みます。", "駅に着きました。"])
    write_lines("ja-half.txt", ["私は本を読みます。", "駅で着きました。"], "utf-16")
    command = "--source ja.txt --ref ja-gold.txt --hyp ja-half.txt --format json"
    assert counts(evaluate(command)) == [(1, 1, 1)]
    assert counts(evaluate(f"{command} --mode span")) == [(2, 0, 0)]


def test_japanese_cut_otherwise_is_not_an_edit(evaluate):
    pytest.importorskip("fugashi")
    write_m2("ja.m2", {0: [Edit(4, 5, "を", "R:PART")]}, ["図 書 館で 本 が 読み ます 。"])
    write_lines("ja.txt", ["図書館で本を読みます。"])
    assert counts(evaluate("--ref ja.m2 --hyp ja.txt --format json")) == [(1, 0, 0)]


@pytest.mark.parametrize("name", ["bad.m2", "bad.txt"])
@pytest.mark.parametrize(
    ("lines", "sentence"),
    [
        (SOURCE[:1] + SOURCE[2:], 2),
        (SOURCE[:4], 5),
        ([*SOURCE, "One more ."], 6),
        (SOURCE[:1] + SOURCE[2:] + SOURCE[1:2], 2),
        ([*SOURCE[:2], SOURCE[3], SOURCE[2], SOURCE[4]], 3),
        ([], 1),
    ],
    ids=["dropped", "short", "long", "moved", "swapped", "empty"],
)
def test_the_first_sentence_that_differs_is_named(evaluate, name, lines, sentence):
    write_m2("bad.m2", {}, lines)
    write_lines("bad.txt", lines)
    outcome = evaluate(f"--ref gold.m2 --hyp {name}")
    assert (outcome.status, outcome.out) == (2, "")
    assert f"{name} does not line up with the reference at sentence {sentence}." in outcome.err


def test_a_rare_sentence_cut_short_is_named_and_scored(evaluate):
    write_m2("long.m2", {}, SOURCE * 20)
    write_m2("cut.m2", {}, ["My aunt ke", *(SOURCE * 20)[1:]])
    outcome = evaluate("--ref long.m2 --hyp cut.m2")
    assert outcome.status == 0
    assert "sentence 1 is cut short" in outcome.err


def test_weighted_scores_stand_beside_the_unweighted(evaluate):
    command = "--ref gold.m2 --hyp half.m2 --by-type --format json"
    half, gold = evaluate(f"{command} gold.m2 --write-weights w.txt").records
    assert (half["tp"], half["fp"], half["fn"], half["unweighted"]["tp"]) == (0, 0.5, 0.5, 1)
    assert (half["accuracy"], gold["accuracy"]) == (0, 1)
    assert [(k, v["mean"]) for k, v in gold["difficulty"].items()] == [
        ("DET", 0.5),
        ("VERB:SVA", 0),
    ]
    assert counts(evaluate(f"{command} --weights w.txt")) == [(0, 0.5, 0.5)]


def test_the_tables_show_types_ranks_and_tests(evaluate):
    out = evaluate("--ref gold.m2 --hyp half.m2 gold.m2 --weighted --by-type --bootstrap 50").out
    rows = [line.split() for line in out.splitlines()]
    assert ["VERB:SVA", "1", "1", "0", "0.5000", "1.0000", "0.6667", "0.5556"] in rows
    assert ["gold.m2", "+1.0000"] in [row[:2] for row in rows]
    assert "Unweighted rank" in out


def test_mistakes_are_listed_with_their_evidence(evaluate):
    command = "--ref gold.m2 --hyp half.jsonl --mistakes"
    out = evaluate(command).out
    assert "They [fly → flies] to orchard" in out
    assert "1,234 occurrences: they flies" in out
    assert "to [∅ → the] orchard" in out
    [row] = evaluate(f"{command} --types DET --format json").records
    assert [(m["kind"], m["sentence"], m["correction"]) for m in row["mistakes"]] == [
        ("miss", 2, "the")
    ]


def test_the_heat_map_shades_errors_and_keeps_text_as_text(evaluate):
    evaluate("--ref gold.m2 --hyp half.m2 gold.m2 --heat-map map.html")
    page = Path("map.html").read_text("utf-8")
    assert 'class="shade0" title="R:VERB:SVA: 2 of 2 right, weight 0.00"><del>keep</del>' in page
    assert 'class="shade2" title="M:DET: 1 of 2 right, weight 0.50"><ins>the</ins>' in page
    assert "Honey &lt;b&gt; tastes" in page


def test_the_plot_has_a_point_for_each_threshold(evaluate):
    Path("gold.m2").rename("a&b.m2")
    evaluate("--ref a&b.m2 --hyp half.jsonl a&b.m2 --plot plot.svg")
    assert [
        title.text for title in ElementTree.parse("plot.svg").findall("{*}circle/{*}title")
    ] == [
        "0.90: precision 1.000, recall 0.500, F0.5 0.833",
        "0.40: precision 0.500, recall 0.500, F0.5 0.500",
        "a&b.m2: precision 1.000, recall 1.000, F0.5 1.000",
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--ref gold.txt --hyp half.txt", "--source"),
        ("--ref gold.m2 --hyp absent.m2", "absent.m2"),
        ("--ref gold.m2 --hyp half.m2 --source half.txt", "at sentence 1"),
        ("--ref gold.m2 --hyp half.m2 --annotator 3", "no annotator 3"),
        ("--ref gold.m2 --hyp half.m2 --types ARTICLE", "DET, VERB:SVA"),
        ("--ref gold.m2 --hyp half.m2 --weighted --mode span", "Leave out --mode"),
        ("--ref gold.m2 --hyp half.m2 --plot gold.m2", "overwritten"),
        ("--ref gold.m2 --hyp half.m2 --bootstrap 1000000", "100,000 samples"),
        ("--ref gold.m2 --hyp other.jsonl", "other.jsonl, line 1: this is not a finding"),
    ],
)
def test_unusable_input_is_refused_with_its_cause(evaluate, options, message):
    write_lines("other.jsonl", ['{"text": "Hello"}'])
    outcome = evaluate(options)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize("options", ["", " --weighted"])
@pytest.mark.parametrize(("verb", "hits"), [("sings", 1), ("sang", 1), ("sung", 0)])
def test_any_alternative_correction_is_right(evaluate, verb, hits, options):
    edit = "A 1 2|||SVA|||sings||sang|||REQUIRED|||-NONE-|||0"
    write_lines("either.m2", ["S She sing well .", edit])
    write_lines("made.txt", [f"She {verb} well ."])
    write_lines("kept.txt", ["She sing well ."])
    outcome = evaluate(f"--ref either.m2 --hyp made.txt --hyp kept.txt --format json{options}")
    assert (outcome.records[0]["tp"] > 0) == hits


def test_a_span_of_minus_one_is_no_edit_whatever_its_type(evaluate):
    write_lines("none.m2", ["S Bees fly .", "A -1 -1|||-NONE-|||-NONE-|||REQUIRED|||-NONE-|||0"])
    write_lines("kept.txt", ["Bees fly ."])
    header, row = evaluate("--ref none.m2 --hyp kept.txt --format csv").out.splitlines()
    assert (header.split(",")[:4], row.split(",")[1:4]) == (["system", "tp", "fp", "fn"], ["0"] * 3)


@pytest.mark.parametrize("pairs", [10**6, 100])
def test_one_endless_sentence_does_not_stop_the_scoring(evaluate, monkeypatch, pairs):
    monkeypatch.setattr("detectors.evaluation.inputs.parallel.MOST_TOKEN_PAIRS", pairs)
    write_lines("endless.txt", [SOURCE[0] + " bees" * 1024, *SOURCE[1:]])
    (record,) = evaluate("--ref gold.m2 --hyp endless.txt --format json").records
    assert (record["tp"], record["fp"]) == (0, 1)


def test_a_folder_of_inline_tags_is_scored_by_the_verb_papers_measure(run, tmp_path):
    (talks := tmp_path / "talks").mkdir()
    (talks / "1.txt").write_text(
        '<A>She go?</A><B><F>Er</F> she <v_agr crr="goes">go</v_agr>. '
        'I <v_lxc crr="am"></v_lxc> ill.</B>'
    )
    (talks / "2.txt").write_text('<B>We <v_tns crr="met">meet</v_tns> him.</B>', "utf-16")
    said = tmp_path / "said.txt"
    assert run("evaluate", "--ref", talks, "--write-source", said).status == 0
    assert said.read_text() == "she go .\nI ill .\nWe meet him .\n"
    flags = {0: [Edit(1, 2, "went", "R:VERB:SVA")], 2: [Edit(1, 2, "see", "R:VERB")]}
    write_m2(tmp_path / "found.m2", flags, said.read_text().splitlines())
    options = "--mode", "typed", "--types", "VERB:SVA,VERB:TENSE,VERB", "--format", "json"
    [row] = run("evaluate", "--ref", talks, "--hyp", tmp_path / "found.m2", *options).records
    assert (row["tp"], row["fp"], row["fn"]) == (1, 1, 1)

    (talks / "notes.txt").write_text("Recorded in spring.")
    assert "notes.txt has no inline tags" in run("evaluate", "--ref", talks, "--hyp", said).err
