"""Learns the rules for lemmas from a treebank, and from the dictionary where that is silent."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import lemminflect
from rapidfuzz.distance import Prefix

from ngramdb.grammar.english.lemmas import INFLECTED, LONGEST_ENDING, WHOLE, Rules, lemma_by
from ngramdb.grammar.english.tagsets import TAGS, translate
from ngramdb.text.language import load_language
from scripts.tagger.treebanks import TreebankWord

LEAST_GAIN = 2
"""An ending gets a rule if that mends so many more words than it spoils."""
_AS_WRITTEN = ("NNP", "NNPS", "ADD", "CD", "FW", "UH")
_OPEN = ("NN", "VB", "JJ", "RB")

Truth = Mapping[str, Mapping[str, str]]
"""By tag and form, the lemma."""


def learn_rules(treebank: Sequence[list[TreebankWord]], corpus_words: Sequence[str]) -> Rules:
    """`corpus_words` has the commonest first."""
    rules: dict[str, dict[str, tuple[int, str]]] = {}
    for tag, lemmas in sorted(_truth(treebank, corpus_words).items()):
        own = rules[tag] = {}
        for size in range(1, LONGEST_ENDING + 1) if tag in INFLECTED else ():
            own |= _endings(rules, tag, lemmas, size)
        wrong = [form for form, lemma in lemmas.items() if lemma_by(rules, form, tag) != lemma]
        own |= {WHOLE + form: _change(form, lemmas[form]) for form in wrong}
    return {tag: dict(sorted(own.items())) for tag, own in rules.items() if own}


def _truth(treebank: Sequence[list[TreebankWord]], corpus_words: Sequence[str]) -> Truth:
    fold = load_language("en").fold
    seen: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for word in (word for sentence in treebank for word in sentence):
        if word.tag in TAGS and word.tag not in _AS_WRITTEN and word.lemma != "_":
            seen[word.tag, fold(word.text)][fold(word.lemma)] += 1
    truth: defaultdict[str, dict[str, str]] = defaultdict(dict)
    ranks = {word: rank for rank, word in enumerate(corpus_words)}
    for tag, form in itertools.product(sorted(INFLECTED), corpus_words):
        if lemmas := _listed(form, tag):
            # Of `leaf` and `leave`, the noun is the rarer word. Elsewhere the commoner is meant.
            truth[tag][form] = min(
                lemmas, key=lambda lemma: (not lemma.endswith("f"), ranks.get(lemma, len(ranks)))
            )
    for (tag, form), given in seen.items():
        ((lemma, count),) = given.most_common(1)
        # The treebank gives a misspelt or shortened word the lemma that was meant.
        is_typed = form.isalpha() and (tag in _OPEN or count < 3)
        is_like = count >= 3 or form.startswith(lemma[:-1])
        is_closed = any(map(str.isalpha, form)) and not is_typed
        if tag in INFLECTED and form == lemma and (count < 3 or form in truth[tag]):
            continue  # A slip, or a plural such as `supplies` that it takes for a word of its own.
        if is_like if tag in INFLECTED else is_closed:
            truth[tag][form] = lemma
    # The tagger may take one past form for the other.
    truth["VBD"], truth["VBN"] = truth["VBN"] | truth["VBD"], truth["VBD"] | truth["VBN"]
    return truth


def _listed(form: str, tag: str) -> list[str]:
    """The dictionary's lemmas. It may have `calory` and lack `calorie`."""
    word_class = (translate(tag) or "X")[0]
    lemmas = lemminflect.getAllLemmas(form, word_class).get(word_class, ())
    found = [each for each in lemmas if form in lemminflect.getInflection(each, tag, False)]
    return found + [form[:-1]] * bool(found and form.endswith("ies"))


def _endings(
    rules: Rules, tag: str, lemmas: Mapping[str, str], size: int
) -> dict[str, tuple[int, str]]:
    votes: defaultdict[str, Counter[tuple[int, str]]] = defaultdict(Counter)
    right: Counter[str] = Counter()
    for form, lemma in lemmas.items():
        if len(form) > size:
            right[form[-size:]] += lemma_by(rules, form, tag) == lemma
            if (change := _change(form, lemma))[0] <= size:
                votes[form[-size:]][change] += 1
    best = {ending: changes.most_common(1)[0] for ending, changes in votes.items()}
    return {
        ending: change for ending, (change, n) in best.items() if n >= right[ending] + LEAST_GAIN
    }


def _change(form: str, lemma: str) -> tuple[int, str]:
    shared = Prefix.similarity(form, lemma)
    return len(form) - shared, lemma[shared:]
