"""Random corpora and queries, and a counter too plain to be wrong. It shares no code with ngramdb.

A corpus is a list of (domain, sentences), and a sentence a list of words. A query is its text and
a function that gives its truth for a list of sentences. A pattern also has `spans`.
"""

import itertools
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

INFLECTIONS = {"cat": {"cat", "cats"}, "go": {"go", "goes", "going", "went", "gone"}}
WORDS = ["the", "the", "the", "cat", "cats", "go", "went", "of", "red", ",", "é", "7"]
SHAPES = ["cat*", "*e", "*t*", "c*s", "é*", "*e*t", "z*"]
MARKERS = ("<s>", "</s>")


def random_corpus(rng, documents=40, words=WORDS):
    def sentence():
        return rng.choices(words, k=rng.choice([1, 2, 3, 5, 8, 13]))

    return [
        (rng.choice(["news", "chat", "law"]), [sentence() for _ in range(rng.randrange(6))])
        for _ in range(documents)
    ]


def text_of(sentences):
    return "\n".join(" ".join(sentence) for sentence in sentences)


def marked(sentence):
    return ["<s>", *sentence, "</s>"]


def ngram_counts(corpus, max_order):
    """(domain, n-gram) -> occurrences, and the same -> documents. Domain None is all."""
    occurrences, documents = Counter(), Counter()
    for domain, sentences in corpus:
        found = [
            (name, tuple(tokens[start : start + order]))
            for tokens in map(marked, sentences)
            for order in range(1, max_order + 1)
            for start in range(len(tokens) - order + 1)
            for name in (domain, None)
        ]
        occurrences.update(found)
        documents.update(set(found))
    return occurrences, documents


class Query(NamedTuple):
    text: str
    holds: Callable
    spans: Callable | None = None


def _has_shape(word, shape):
    """Whether the stars can be filled with letters so as to give the word."""
    if not shape.startswith("*"):
        return shape == word or (word[:1] == shape[:1] and _has_shape(word[1:], shape[1:]))
    return _has_shape(word, shape[1:]) or (word[:1].isalpha() and _has_shape(word[1:], shape))


def _random_element(rng):
    """Its text, and the sequences that it stands for, with None for any token."""
    word, other = rng.choice([*WORDS, "absent"]), rng.choice(WORDS)
    lemma = rng.choice(list(INFLECTIONS))
    marker, shape = rng.choice(MARKERS), rng.choice(SHAPES)
    return rng.choice(
        [(word, [(word,)])] * 8
        + [
            (f'"{word} {other}"', [(word, other)]),
            ("*", [(None,)]),
            ("**", [(None,) * n for n in range(4)]),
            (f"[{word} {other}]", [(word,), (other,)]),
            (f"[{word}]?", [(word,), ()]),
            (f'[{word} "{other} the"]?', [(word,), (other, "the"), ()]),
            (f"[{word} {marker}]", [(word,), (marker,)]),
            (f"[* {marker}]", [(None,), (marker,)]),
            (f"~{lemma}", [(form,) for form in INFLECTIONS[lemma]]),
            (marker, [(marker,)]),
            (shape, [(w,) for w in [*WORDS, "absent"] if _has_shape(w, shape)] or [("absent",)]),
        ]
    )


def random_pattern(rng):
    elements = [_random_element(rng) for _ in range(rng.randint(1, 4))]
    sequences = {sum(chosen, ()) for chosen in itertools.product(*(e[1] for e in elements))}
    if () in sequences:
        return random_pattern(rng)

    def fits(wanted, token):
        return token not in MARKERS if wanted is None else wanted == token

    def spans(sentence):
        tokens = marked(sentence)
        return {
            (start, start + len(sequence))
            for sequence in sequences
            for start in range(len(tokens) - len(sequence) + 1)
            if all(map(fits, sequence, tokens[start:]))
        }

    return Query(" ".join(e[0] for e in elements), lambda unit: any(map(spans, unit)), spans)


def random_near(rng):
    left, right, distance = random_pattern(rng), random_pattern(rng), rng.randrange(4)

    def holds(unit):
        return any(
            0 <= b[0] - a[1] <= distance or 0 <= a[0] - b[1] <= distance
            for sentence in unit
            for a, b in itertools.product(left.spans(sentence), right.spans(sentence))
        )

    return Query(f"{left.text} NEAR/{distance} {right.text}", holds)


def random_query(rng, depth=2):
    kind = rng.choice(["pattern", "pattern", "near", *(["AND", "OR", "AND NOT"] if depth else [])])
    if kind in ("pattern", "near"):
        return random_pattern(rng) if kind == "pattern" else random_near(rng)
    a, b = random_query(rng, depth - 1), random_query(rng, depth - 1)
    holds = {
        "AND": lambda unit: a.holds(unit) and b.holds(unit),
        "OR": lambda unit: a.holds(unit) or b.holds(unit),
        "AND NOT": lambda unit: a.holds(unit) and not b.holds(unit),
    }
    return Query(f"({a.text}) {kind} ({b.text})", holds[kind])


def count(corpus, query, domain=None):
    documents = [sentences for name, sentences in corpus if domain in (None, name)]
    sentences = [sentence for document in documents for sentence in document]
    return (
        sum(len(query.spans(sentence)) for sentence in sentences) if query.spans else None,
        sum(query.holds([sentence]) for sentence in sentences),
        sum(query.holds(document) for document in documents),
    )


def matches(corpus, pattern):
    return Counter(
        " ".join(marked(sentence)[start:end])
        for _, sentences in corpus
        for sentence in sentences
        for start, end in pattern.spans(sentence)
    )


def places(corpus, pattern, domain=None):
    """Each match as (document, sentence, tokens before it, its tokens, tokens after it)."""
    return [
        (document, number, tokens[1:start], tokens[start:end], tokens[end:-1])
        for document, (name, sentences) in enumerate(corpus)
        if domain in (None, name)
        for number, sentence in enumerate(sentences)
        for tokens in [marked(sentence)]
        for start, end in pattern.spans(sentence)
    ]


def _starts(corpus, phrase, domain=None):
    """(document, the marked sentence, where the phrase starts in it) for each occurrence."""
    return [
        (document, tokens, start)
        for document, (name, sentences) in enumerate(corpus)
        if domain in (None, name)
        for tokens in map(marked, sentences)
        for start in range(len(tokens))
        if tokens[start : start + len(phrase)] == phrase
    ]


def following(corpus, phrase, domain=None):
    """The longest end of a phrase that something follows, and how often each token does."""
    for skipped in range(len(phrase) + 1):
        context = phrase[skipped:]
        after = Counter(
            token
            for _, tokens, start in _starts(corpus, context, domain)
            for token in tokens[start + len(context) :][:1]
            if token != "<s>"
        )
        if after:
            return context, after
    return [], Counter()


def attested_spans(corpus, sentence):
    """(start, end) -> the document of each occurrence, for every part of a sentence that occurs."""
    found = {}
    for start in range(len(sentence)):
        alive = _starts(corpus, sentence[start : start + 1])
        for end in range(start + 1, len(sentence) + 1):
            last = end - start - 1
            alive = [(d, t, at) for d, t, at in alive if t[at + last] == sentence[end - 1]]
            if alive:
                found[start, end] = [document for document, _, _ in alive]
    return found
