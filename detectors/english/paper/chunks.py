"""Chunks, and the patterns of chunks that pair a verb with its subject (section 3.2.1)."""

import functools
import weakref
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from detectors.english.analysis.document import Document, Sentence, Word
from detectors.english.lexicon.verbs import SUBORDINATORS

if TYPE_CHECKING:
    from nltk import RegexpParser

_GRAMMAR = r"""
WHNP: {<WDT|WP>}
NP:   {<EX|PRP>}
      {<PDT>?<DT|PRP\$><RB.?|CD|JJ.?|VBG|VBN>*(<NN.*>+<POS><CD|JJ.?>*)*<NN.*>+}
ADJP: {<RB.?>+<JJ.?>+}
NP:   {<CD|JJ.?>*(<NN.*>+<POS><CD|JJ.?>*)*<NN.*>+}
      {<DT>?<CD>+}
      {<DT>}
ADJP: {<JJ.?>+}
VP:   {<MD|VB.?>(<RB.?>*<VB.?>)*}
      {<TO>(<RB.?>*<VB.?>)+}
ADVP: {<RB.?>+}
PRT:  {<RP>}
PP:   {<IN|TO>}
"""


class Chunk(NamedTuple):
    label: str
    """NP, VP and so on. A word outside any chunk is a chunk labelled with its own form."""
    words: tuple[Word, ...]


class Clause(NamedTuple):
    """A verb phrase and its subject, as places in the sentence's chunks."""

    chunks: Sequence[Chunk]
    subject: range
    """One NP, or several that `and` joins, or `a lot of` and its NP."""
    verb: int

    @property
    def subject_words(self) -> list[Word]:
        return [word for place in self.subject for word in self.chunks[place].words]

    @property
    def verb_words(self) -> tuple[Word, ...]:
        return self.chunks[self.verb].words


_found: "weakref.WeakKeyDictionary[Document, list[Clause]]" = weakref.WeakKeyDictionary()


def clauses(document: Document) -> list[Clause]:
    """Every match of the three patterns. The three detectors share one chunking."""
    if document not in _found:
        _found[document] = [
            clause for sentence in document.sentences for clause in _match(chunk(sentence))
        ]
    return _found[document]


def chunk(sentence: Sentence) -> list[Chunk]:
    tagged = [(word, _chunk_tag(word)) for word in sentence.words]
    return [
        Chunk(node[0].form, (node[0],))
        if isinstance(node, tuple)
        else Chunk(node.label(), tuple(word for word, _ in node.leaves()))
        for node in _chunker().parse(tagged)
    ]


def label_at(chunks: Sequence[Chunk], place: int) -> str:
    return chunks[place].label if 0 <= place < len(chunks) else ""


def forms(words: Sequence[Word]) -> tuple[str, ...]:
    return tuple(word.form for word in words)


@functools.cache
def _chunker() -> "RegexpParser":
    from nltk import RegexpParser

    return RegexpParser(_GRAMMAR)


def _chunk_tag(word: Word) -> str:
    """The treebank tags `because` as it does `of`, but only the second opens a PP."""
    if word.tag == "IN" and word.form in SUBORDINATORS:
        return "SBAR"
    return word.tag if word.tag.rstrip("$").isalpha() else "O"


def _match(chunks: Sequence[Chunk]) -> Iterator[Clause]:
    for verb, phrase in enumerate(chunks):
        if phrase.label != "VP" or phrase.words[0].tag == "TO":
            continue
        before = verb - 2 if label_at(chunks, verb - 1) == "ADVP" else verb - 1
        if label_at(chunks, verb - 1) == "WHNP":
            antecedent = verb - 3 if label_at(chunks, verb - 2) == "," else verb - 2
            if label_at(chunks, antecedent) == "NP":
                yield Clause(chunks, range(antecedent, antecedent + 1), verb)
        elif label_at(chunks, before) != "NP":
            continue
        elif forms(chunks[before].words) != ("there",):
            yield Clause(chunks, _subject_ending_at(chunks, before), verb)
        elif label_at(chunks, verb + 1) == "NP":
            last = verb + 3 if _is_a_lot_of(chunks, verb + 1) else verb + 1
            yield Clause(chunks, range(verb + 1, last + 1), verb)


def _subject_ending_at(chunks: Sequence[Chunk], last: int) -> range:
    """In NP + PP + NP the first NP is the subject, and a list of NPs is one subject."""
    while label_at(chunks, last - 1) == "PP" and label_at(chunks, last - 2) == "NP":
        if _is_a_lot_of(chunks, last - 2):
            return range(last - 2, last + 1)
        last -= 2
    first = last
    if label_at(chunks, last - 1) == "and":
        member = last - 3 if label_at(chunks, last - 2) == "," else last - 2
        while label_at(chunks, member) == "NP":
            first = member
            member = member - 2 if label_at(chunks, member - 1) == "," else -1
    return range(first, last + 1)


def _is_a_lot_of(chunks: Sequence[Chunk], place: int) -> bool:
    return label_at(chunks, place + 2) == "NP" and forms(
        chunks[place].words + chunks[place + 1].words
    ) == ("a", "lot", "of")
