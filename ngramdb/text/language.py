"""What a language supplies. One tokeniser serves the corpus, queries and checked text."""

import functools
import importlib
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ngramdb.errors import InputError

SENTENCE_START = "<s>"
SENTENCE_END = "</s>"
MARKERS = (SENTENCE_START, SENTENCE_END)

JAPANESE_SCRIPT = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff\uff66-\uff9f]")
_LATIN_WORD = re.compile("[A-Za-z]+")

_MODULES = {"en": "ngramdb.text.english", "ja": "ngramdb.text.japanese"}


class Token(NamedTuple):
    """A token as it is counted (`form`), and where it stands in the original, in code points."""

    start: int
    end: int
    form: str
    functional: bool
    """Whether it is a function word or punctuation, whose runs mark a text's register."""


class Encoded(NamedTuple):
    """A batch of documents as token ids, with markers around each sentence."""

    words: list[str]
    """The form of each id. The first two are MARKERS; a form may stand under several ids."""
    ids: NDArray[np.uint32]
    functional: NDArray[np.bool_]
    """For each entry of `ids`, as `Token.functional`. False for markers."""
    lengths: NDArray[np.int64]
    """How many entries of `ids` each document has."""
    spellings: list[str]
    """For each id, its form with the capitals that the text gave it."""
    analyses: Sequence[tuple[str, str]] = ()
    """For each id, its tag and its lemma, if the tokeniser finds those as it cuts."""


class Outline(NamedTuple):
    """A text that has been split, whose sentences are tokenised one at a time, by number."""

    sentences: int
    sentence: Callable[[int], list[Token]]


class Language(Protocol):
    """The module-level names of `ngramdb.text.english` and `ngramdb.text.japanese`.

    A form is never empty, holds no white space, and is never a marker.
    """

    TOKENIZER: str
    """Names the tokeniser and its version. It must change whenever any token would."""
    SEPARATOR: str
    """What stands between words in running text."""

    def fold(self, text: str) -> str:
        """Normalise as forms are normalised, leaving spaces, newlines and markers as they are."""

    def tokenize(self, text: str) -> list[str]:
        """The forms of a phrase, whatever sentence ends it holds."""

    def readings(self, text: str) -> list[list[str]]:
        """The ways in which a corpus may have cut a phrase, that of `tokenize` first."""

    def sentences(self, text: str, *, lines: bool = False) -> list[list[Token]]:
        """Split a text. A blank line ends a sentence; with `lines`, so does every newline."""

    def outline(self, text: str, lines: bool) -> Outline:
        """The same as `sentences`, for a caller who wants only a few of them."""

    def encode(self, texts: Sequence[str], lines: Sequence[bool]) -> Encoded:
        """The same tokens as `sentences`, in bulk."""

    def inflections(self, form: str) -> frozenset[str]:
        """Every inflection of the words that `form` may belong to, itself included."""

    def lemmas(self, form: str) -> frozenset[str]:
        """What `~form` asks for where tokens have lemmas. With none, it asks for `inflections`."""


@functools.cache
def load_language(code: str, tokenizer: str | None = None) -> Language:
    """A language with its newest tokeniser, or with the one that a database names."""
    if code not in _MODULES:
        raise InputError(f"Unknown language {code!r}. Choose one of: {', '.join(_MODULES)}.")
    newest = importlib.import_module(_MODULES[code])
    known = {each.TOKENIZER: each for each in (newest, *getattr(newest, "EARLIER", ()))}
    if tokenizer is not None and tokenizer not in known:
        raise InputError(f"There is no tokeniser {tokenizer!r}. For {code}: {', '.join(known)}.")
    return known[tokenizer or newest.TOKENIZER]


def sure_boundary(lines: bool) -> re.Pattern[str]:
    """Where a text can be cut without changing its tokens or sentences, in any language."""
    return re.compile(r"\n" if lines else r"\n[ \t]*\n")


def looks_japanese(text: str) -> bool:
    """Whether Japanese characters outnumber Latin words."""
    return len(JAPANESE_SCRIPT.findall(text)) > len(_LATIN_WORD.findall(text))
