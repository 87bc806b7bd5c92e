"""Version 1 of the Japanese tokeniser, on which the later ones build. Implements `Language`."""

from collections.abc import Iterator, Sequence

import numpy as np

from ngramdb.text.japanese import capitals, mecab, splitting
from ngramdb.text.japanese.folding import Aligned, align, fold
from ngramdb.text.japanese.inflection import inflections as inflections
from ngramdb.text.japanese.inflection import lemmas as lemmas
from ngramdb.text.language import MARKERS, SENTENCE_END, SENTENCE_START, Encoded, Outline, Token

TOKENIZER = "mecab-ipadic-2.7.0-nfkc/1"
SEPARATOR = ""

_ANALYSES_TRIED = 200
_LONGEST_AMBIGUOUS_PHRASE = 60


def tokenize(text: str) -> list[str]:
    """The forms of a phrase. One that is already cut into words by spaces keeps those words.

    >>> tokenize("説明画面を"), tokenize("で は ない"), tokenize("では ない")
    (['説明', '画面', 'を'], ['で', 'は', 'ない'], ['では', 'ない'])
    """
    chunks = fold(text).split()
    if len(chunks) > 1 and all(map(_is_word, chunks)):
        return chunks
    return [morpheme.form for morpheme in mecab.morphemes(" ".join(chunks))]


def readings(text: str) -> list[list[str]]:
    """The ways in which a corpus may have cut a phrase, that of `tokenize` first.

    MeCab cuts by context, and a query has none: では alone is one word, after a noun two.
    """
    best = tokenize(text)
    chunks = fold(text).split()
    if not chunks or len(text) > _LONGEST_AMBIGUOUS_PHRASE:
        return [best]
    cuts = [best, *mecab.segmentations(" ".join(chunks), _ANALYSES_TRIED)]
    return [list(cut) for cut in dict.fromkeys(map(tuple, cuts))]


def sentences(text: str, *, lines: bool = False) -> list[list[Token]]:
    aligned = align(text)
    found = []
    position = 0
    for analysis in filter(None, mecab.brief(list(_sentence_texts(aligned.text, lines)))):
        tokens, position = _tokens(analysis, aligned, position)
        found.append(tokens)
    return found


def outline(text: str, lines: bool) -> Outline:
    aligned = align(text)
    texts = [each for each in _sentence_texts(aligned.text, lines) if each.strip()]
    # Splitting changes only white space, so the other characters show where a sentence begins.
    codes = np.frombuffer(aligned.text.encode("utf-32-le"), np.uint32)
    visible = np.flatnonzero(codes > ord(" "))
    before = np.cumsum([0, *(len(each) - each.count(" ") for each in texts)])

    def sentence(number: int) -> list[Token]:
        (analysis,) = mecab.brief([texts[number]])
        return _tokens(analysis, aligned, int(visible[before[number]]))[0]

    return Outline(len(texts), sentence)


def _tokens(analysis: str, aligned: Aligned, position: int) -> tuple[list[Token], int]:
    """The tokens of the sentence at a position of the folded text, and where it ends."""
    tokens = []
    for form, functional in map(mecab.read_brief, analysis.split("\n")):
        first, position = _locate(form, aligned, position)
        tokens.append(Token(aligned.starts[first], aligned.ends[position - 1], form, functional))
    return tokens, position


def encode(texts: Sequence[str], lines: Sequence[bool]) -> Encoded:
    numbering = _Numbering({SENTENCE_START: 0, SENTENCE_END: 1})
    documents = []
    for text, by_line in zip(texts, lines, strict=True):
        analyses = mecab.brief(list(_sentence_texts(fold(text), by_line)))
        body = f"\n{SENTENCE_END}\n{SENTENCE_START}\n".join(filter(None, analyses))
        tokens = f"{SENTENCE_START}\n{body}\n{SENTENCE_END}".split("\n") if body else []
        documents.append(np.fromiter(map(numbering.__getitem__, tokens), np.uint32, len(tokens)))
    words, functional = zip(*map(mecab.read_brief, numbering), strict=True)
    ids = np.concatenate([np.empty(0, np.uint32), *documents])
    lengths = np.array([len(document) for document in documents], np.int64)
    tags = list(map(mecab.read_analysis, numbering))
    encoded = Encoded(list(words), ids, np.array(functional)[ids], lengths, list(words), tags)
    _number_spellings(encoded, tags, texts)
    return encoded


def _number_spellings(encoded: Encoded, tags: list[tuple[str, str]], texts: Sequence[str]) -> None:
    """Give each spelling with capitals an id of its own."""
    words, numbers = encoded.words, dict[tuple[str, int], int]()
    cased = np.array(list(map(capitals.has_case, words)))
    cased[: len(MARKERS)] = False
    places = np.flatnonzero(cased[encoded.ids])
    by_document = np.split(places, places.searchsorted(np.cumsum(encoded.lengths)))
    for text, own in zip(texts, by_document, strict=False):
        forms = [words[number] for number in encoded.ids[own].tolist()]
        for place, form, spelling in zip(
            own, forms, capitals.as_written(forms, text), strict=False
        ):
            if spelling != form:
                if (key := (spelling, int(encoded.ids[place]))) not in numbers:
                    numbers[key] = len(words)
                    words.append(form)
                    encoded.spellings.append(spelling)
                    tags.append(tags[key[1]])
                encoded.ids[place] = numbers[key]


class _Numbering(dict[str, int]):
    def __missing__(self, key: str) -> int:
        self[key] = number = len(self)
        return number


def _sentence_texts(folded: str, lines: bool) -> Iterator[str]:
    for start, end in splitting.paragraphs(folded, lines):
        yield from splitting.split(splitting.unwrap(folded[start:end]))


def _is_word(chunk: str) -> bool:
    return bool(mecab.entries(chunk)) or len(mecab.morphemes(chunk)) == 1


def _locate(form: str, aligned: Aligned, position: int) -> tuple[int, int]:
    """The span of the next token in the folded text, where a wrapped line may divide it."""
    first = aligned.text.index(form[0], position)
    if aligned.text.startswith(form, first):
        return first, first + len(form)
    last = first
    for character in form[1:]:
        last = aligned.text.index(character, last + 1)
    return first, last + 1
