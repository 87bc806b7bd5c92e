"""What the rules find in whole sentences, as the built-in tagger or MeCab reads them."""

import numpy as np
import pytest

from ngramdb.grammar.language import links_in, load_grammar
from ngramdb.grammar.tagging import tag_text
from ngramdb.text import load_language


def relations(text, code="en"):
    grammar, language = load_grammar(code), load_language(code)
    [words] = tag_text(grammar, language, text, False)
    roles = [grammar.role_of(language.fold(w.text), *w.reading[:3]) for w in words]

    def name(place, label):
        return grammar.LABELS[label] if label >= 0 else words[place - 1].reading.lemma

    rows = links_in(grammar, np.array([0, *roles, 0], np.uint16)).tolist()
    return {f"{name(h, a)} ={grammar.RELATIONS[r].name}=> {name(d, b)}" for r, h, d, a, b in rows}


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("She made a hard decision.", "make =object=> decision"),
        ("The decision was made in May.", "make =object=> decision"),
        ("It was a dream that I had.", "have =object=> dream"),
        ("This is the book I read.", "read =object=> book"),
        ("We made a lot of mistakes.", "make =object=> mistake"),
        ("He gave his sister a present.", "give =object=> present"),
        ("He gave his sister a present.", "give =pattern=> two objects"),
        ("Did you see the film?", "see =form=> past"),
        ("Heavy rain fell all night.", "fall =subject=> rain"),
        ("The price of these tickets has risen.", "rise =subject=> price"),
        ("I met the man who wrote it.", "write =subject=> man"),
        ("The dog ran out and barked.", "bark =subject=> dog"),
        ("We had heavy rain.", "rain =modifier=> heavy"),
        ("They live in a rain forest.", "forest =compound=> rain"),
        ("I highly recommend it.", "recommend =adverb=> highly"),
        ("It is highly likely.", "likely =adverb=> highly"),
        ("It depends on the weather.", "depend =on=> weather"),
        ("She is afraid of losing her job.", "afraid =of=> lose"),
        ("He gave up his job.", "give =particle=> up"),
        ("They enjoy playing tennis.", "enjoy =pattern=> -ing"),
        ("I want to go.", "want =pattern=> to"),
        ("She told me that it was late.", "tell =pattern=> object + that"),
        ("I think the train is late.", "think =pattern=> that"),
        ("The train arrived.", "arrive =pattern=> no object"),
        ("I have known him since 2010.", "know =form=> present perfect"),
        ("I have known him since 2010.", "present perfect =time=> since + a date"),
        (
            "She has been working here for six years.",
            "present perfect progressive =time=> for + a duration",
        ),
        ("We left two days ago.", "past =time=> ago"),
        ("Last week we went home.", "past =time=> last + a period"),
        ("I will call you tomorrow.", "future =time=> tomorrow"),
        ("I have never seen it.", "present perfect =time=> never"),
    ],
)
def test_english_relations_are_found(text, found):
    assert found in relations(text)


@pytest.mark.parametrize(
    ("text", "absent"),
    [
        ("I saw him in a dream.", "see =object=> dream"),
        ("We went last week.", "go =object=> week"),
        ("I think the train is late.", "think =object=> train"),
        ("She became a teacher.", "become =object=> teacher"),
        ("People who eat meat are happy.", "be =subject=> meat"),
        ("In the morning I ran.", "run =object=> morning"),
        ("This is the house that I lived in.", "live =object=> house"),
        ("We bought a bottle of wine.", "buy =of=> wine"),
    ],
)
def test_mere_neighbours_are_not_related(text, absent):
    assert absent not in relations(text)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("電車に乗った。", {"乗る =に=> 電車"}),
        ("図書館で英語を勉強しました。", {"勉強 =で=> 図書館", "勉強 =を=> 英語"}),
        ("本を赤い机に置く。", {"置く =を=> 本", "置く =に=> 机", "机 =modifier=> 赤い"}),
        ("田中さんが来た。", {"来る =が=> 田中"}),
        ("猫が好きです。", {"好き =が=> 猫"}),
        ("町の歴史だ。", {"歴史 =の=> 町"}),
        ("式が行われた。", set()),
    ],
)
def test_japanese_relations_are_found(text, found):
    assert relations(text, "ja") == found
