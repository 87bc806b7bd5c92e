"""Random treebanks and queries of them, with a matcher that shares no code with ngramdb.

A corpus is a list of (domain, sentences), and a sentence a list of `Token`s.
"""

import itertools
import re
from collections import Counter
from typing import NamedTuple


class Token(NamedTuple):
    word: str
    lemma: str
    upos: str
    tag: str


# Some words have several readings, and some lemmas are no word of the corpus.
TOKENS = [
    Token(*each.split())
    for each in [
        *["the the DET DT", "we we PRON PRP", "of of ADP IN", "on on ADP IN", ", , PUNCT ,"],
        *["book book NOUN NN", "book book VERB VBP", "books book NOUN NNS", "books book VERB VBZ"],
        *["saw see VERB VBD", "saw saw NOUN NN", "axes axe NOUN NNS", "axes axis NOUN NNS"],
        *["better good ADJ JJR", "better well ADV RBR", "red red ADJ JJ", "was be AUX VBD"],
        *["seen see VERB VBN", "yesterday yesterday NOUN NN", "to to PART TO", "go go VERB VB"],
    ]
]
START, END = (Token(*[marker] * 4) for marker in ("<s>", "</s>"))


def random_corpus(rng, documents=30):
    def sentence():
        return rng.choices(TOKENS, k=rng.choice([1, 2, 3, 5, 8, 13, 70]))

    return [
        (rng.choice(["news", "chat"]), [sentence() for _ in range(rng.randint(1, 5))])
        for _ in range(documents)
    ]


def write_treebank(folder, corpus):
    """A CoNLL-U file for each document. Returns their paths."""
    paths = [folder / domain / f"{number}.conllu" for number, (domain, _) in enumerate(corpus)]
    for path, (_, sentences) in zip(paths, corpus, strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        blocks = (
            "".join("\t".join([str(at), *token, *"_____"]) + "\n" for at, token in enumerate(s, 1))
            for s in sentences
        )
        path.write_text("\n".join(blocks))
    return paths


def _real(test):
    return lambda token: token not in (START, END) and test(token)


ANY = _real(lambda token: True)


def _our_item(rng):
    """Its text, and the sequences of tests that it stands for."""
    a, b = rng.choices(TOKENS, k=2)
    in_class = _real(lambda t: t.upos == a.upos)
    return rng.choice(
        [(f"_{a.upos}_", [(in_class,)])] * 4
        + [
            (a.word, [(lambda t: t.word == a.word,)]),
            (f"_{a.tag}_", [(lambda t: t.tag == a.tag,)]),
            (f"{a.word}_{b.upos}", [(lambda t: t.word == a.word and t.upos == b.upos,)]),
            (f"~{a.lemma}_{a.upos}", [(lambda t: t.lemma == a.lemma and t.upos == a.upos,)]),
            (f"b*_{a.upos}", [(lambda t: t.word[0] == "b" and t.upos == a.upos,)]),
            (f"[_{a.upos}_ the]?", [(in_class,), (lambda t: t.word == "the",), ()]),
            ("*", [(ANY,)]),
            ("**", [(ANY,) * n for n in range(4)]),
            ("<s>", [(START.__eq__,)]),
            ("</s>", [(END.__eq__,)]),
        ]
    )


def _condition(rng, depth=2):
    kind = rng.choice(["test"] * 3 + (["&", "|", "!"] if depth else []))
    if kind == "test":
        field = rng.choice(Token._fields)
        value, other = (getattr(each, field) for each in rng.choices(TOKENS, k=2))
        expression = rng.choice([value, value, f"{value[0]}.*", f"{value}|{other}"])
        operator = rng.choice(["=", "=", "!="])
        return (
            f'{field}{operator}"{expression}"',
            lambda t: bool(re.fullmatch(expression, getattr(t, field))) == (operator == "="),
        )
    (a, first), (b, second) = _condition(rng, depth - 1), _condition(rng, depth - 1)
    return {
        "&": (f"({a} & {b})", lambda t: first(t) and second(t)),
        "|": (f"({a} | {b})", lambda t: first(t) or second(t)),
        "!": (f"!({a})", lambda t: not first(t)),
    }[kind]


def _cql_item(rng, has_attribute):
    text, test = _condition(rng)
    text, tests = f"[{text}]", (_real(test),)
    if not has_attribute:
        text, tests = rng.choice(
            [
                (text, tests),
                ("[]", (ANY,)),
                ('"book"', (lambda t: t.word == "book",)),
                (f'("the" {text})', (lambda t: t.word == "the", *tests)),
            ]
        )
    repeat, times = rng.choice(
        [("", [1])] * 4 + [("?", [0, 1]), ("{0,2}", [0, 1, 2]), ("{2}", [2])]
    )
    return text + repeat, [tests * n for n in times]


class Pattern(NamedTuple):
    text: str
    items: list

    def divisions(self, sentence):
        """For each span that fits, all the ways to give its tokens to the items."""
        tokens, found = [START, *sentence, END], {}
        for chosen in itertools.product(*self.items):
            tests = sum(chosen, ())
            for start in range(len(tokens) - len(tests) + 1):
                if all(test(token) for test, token in zip(tests, tokens[start:], strict=False)):
                    cuts = itertools.accumulate(map(len, chosen), initial=start)
                    found.setdefault((start, start + len(tests)), []).append(list(cuts))
        return tokens, found


def random_pattern(rng):
    size = rng.randint(1, 3)
    if rng.random() < 0.5:
        items = [_our_item(rng) for _ in range(size)]
    else:
        marked = rng.randrange(size)
        items = [_cql_item(rng, at == marked) for at in range(size)]
    if all(() in options for _, options in items):
        return random_pattern(rng)
    return Pattern(" ".join(text for text, _ in items), [options for _, options in items])


def count(corpus, spans_of, domain=None):
    """`spans_of` gives a sentence's matches."""
    found = [[len(spans_of(s)) for s in own] for name, own in corpus if domain in (None, name)]
    return sum(map(sum, found)), sum(n > 0 for own in found for n in own), sum(map(any, found))


def groups(corpus, pattern, field, slot=None):
    """Each phrase's fewest and most matches. They differ if a match divides in two ways."""
    fewest, most = Counter(), Counter()
    for tokens, found in (pattern.divisions(s) for _, sentences in corpus for s in sentences):
        for span, ways in found.items():
            spans = {span} if slot is None else {(way[slot - 1], way[slot]) for way in ways}
            phrases = {" ".join(getattr(t, field) for t in tokens[a:b]) for a, b in spans}
            most.update(phrases)
            fewest.update(phrases if len(phrases) == 1 else ())
    return fewest, most
