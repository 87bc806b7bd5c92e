"""A spaCy pipeline's tagger and parser, run over our own tokens and sentence bounds."""

import re
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from detectors.english.network.parsing import Parsed, softmax
from detectors.rule import PLACEHOLDER
from ngramdb.errors import InputError, require

if TYPE_CHECKING:
    from spacy.tokens import Doc

_UNUSED_COMPONENTS = ("ner", "lemmatizer", "attribute_ruler", "senter")
_BATCH_SENTENCES = 128
_COMPOUND = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+){1,4}")
_PREFIXES = frozenset({"anti", "co", "de", "e", "ex", "mid", "multi", "non", "pre", "re", "un"})
_SPELLINGS = {PLACEHOLDER: "Unix", "i": "I"}
_STRAIGHT_QUOTES = str.maketrans("‘’“”", "''\"\"")
# spaCy's own tokeniser gives clitics these norms, and the model was trained on them.
_NORMS = {
    "n't": "not",
    "ca": "can",
    "wo": "will",
    "sha": "shall",
    "'m": "am",
    "'re": "are",
    "'ve": "have",
    "'ll": "will",
}


class Pipeline:
    def __init__(self, name: str) -> None:
        spacy = require("spacy", "spacy")
        from thinc.api import NumpyOps

        threads = require("threadpoolctl", "spacy").ThreadpoolController()
        try:
            self._nlp = spacy.load(name, exclude=_UNUSED_COMPONENTS)
        except (OSError, ValueError, ImportError, AttributeError) as error:
            raise InputError(
                f"Cannot load the spaCy pipeline {name!r}. Give --parser the name of an installed "
                "English pipeline, or the folder of a saved one."
            ) from error
        if self._nlp.lang != "en" or not {"tagger", "parser"} <= set(self._nlp.pipe_names):
            raise InputError(
                f"The spaCy pipeline {name!r} is not an English one with a tagger and a parser. "
                "Give --parser one that is, such as en_core_web_sm."
            )
        # NumPy multiplies matrices nearly twice as fast as the BLIS in spaCy's wheels.
        for _, component in self._nlp.pipeline:
            for layer in component.model.walk() if hasattr(component, "model") else ():
                layer.ops = NumpyOps(use_blis=False)
        self._lock, self._threads = threading.Lock(), threads

    def parse(self, sentences: Sequence[Sequence[str]]) -> list[list[Parsed]]:
        parses = []
        for first in range(0, len(sentences), _BATCH_SENTENCES):
            with self._lock, self._threads.limit(limits=1):
                parses += self._parse_batch(sentences[first : first + _BATCH_SENTENCES])
        return parses

    def _parse_batch(self, sentences: Sequence[Sequence[str]]) -> list[list[Parsed]]:
        pieces = [_split(sentence) for sentence in sentences]
        docs = [self._doc(words) for words, _ in pieces]
        verbal: list[list[float]] = []
        component: Any
        for name, component in self._nlp.pipeline:
            if name == "tagger":
                scores = component.model.predict(docs)
                component.set_annotations(docs, [rows.argmax(axis=1) for rows in scores])
                is_verb = np.array([label.startswith("VB") for label in component.labels])
                verbal = [_probabilities(rows)[:, is_verb].sum(axis=1).tolist() for rows in scores]
            elif hasattr(component, "pipe"):
                docs = list(component.pipe(docs, batch_size=len(docs)))
            else:
                docs = [component(doc) for doc in docs]
        return [
            _rejoin(doc, owners, chances)
            for doc, (_, owners), chances in zip(docs, pieces, verbal, strict=True)
        ]

    def _doc(self, words: list[str]) -> "Doc":
        from spacy.tokens import Doc

        doc = Doc(self._nlp.vocab, words, sent_starts=[not at for at in range(len(words))])
        for index, word in enumerate(words):
            if norm := _NORMS.get(word.lower()):
                doc[index].norm_ = norm
        return doc


def _probabilities(scores: np.ndarray) -> np.ndarray:
    """Some taggers normalise their scores and some leave them as logits."""
    return softmax(scores) if scores.min() < 0 else scores / scores.sum(axis=1, keepdims=True)


def _split(sentence: Sequence[str]) -> tuple[list[str], list[int]]:
    """Spell a sentence as the treebank would, and say which of our tokens owns each piece."""
    shouting = len(sentence) > 2 and " ".join(sentence).isupper()
    words: list[str] = []
    owners: list[int] = []
    for index, token in enumerate(sentence):
        word = token.lower() if shouting else token
        if not word.isascii():
            word = word.encode(errors="replace").decode().translate(_STRAIGHT_QUOTES)
        parts = [_SPELLINGS.get(word, word)]
        if "-" in word and _COMPOUND.fullmatch(word) and word.split("-")[0] not in _PREFIXES:
            parts = re.split("(-)", word)
        words += parts
        owners += [index] * len(parts)
    return words, owners


def _rejoin(doc: "Doc", owners: list[int], verbal: list[float]) -> list[Parsed]:
    """Let the piece nearest to the root speak for each token, so that the result is a tree."""
    if len(owners) == owners[-1] + 1:
        names = doc.vocab.strings
        tags, deps, steps = doc.to_array(["TAG", "DEP", "HEAD"]).T
        heads = (steps.astype(np.int64) + owners).tolist()
        labels = (map(names.__getitem__, each.tolist()) for each in (tags, deps))
        return list(map(Parsed._make, zip(*labels, heads, verbal, strict=True)))
    groups: list[list[Any]] = [[] for _ in range(owners[-1] + 1)]
    for piece, owner in zip(doc, owners, strict=True):
        groups[owner].append(piece)
    parsed = []
    for group in groups:
        top = group[0]
        if len(group) > 1:
            top = min(reversed(group), key=lambda piece: sum(1 for _ in piece.ancestors))
        parsed.append(Parsed(top.tag_, top.dep_, owners[top.head.i], verbal[top.i]))
    return parsed
