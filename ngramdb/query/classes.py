"""Finds the classes in a query's words: `_NOUN_` for any word of one, and `book_VERB`."""

import re
from collections.abc import Iterator

from ngramdb.query.corpus import Corpus
from ngramdb.query.lexer import Piece

_CLASS = re.compile(
    r"""(?<![A-Za-z0-9_])_(?P<class>[^\s_]+)_(?![A-Za-z0-9_])
      | (?<!_)_(?P<of_class>[A-Z][A-Z0-9$]*+|[^\W\x00-\x7f][^\s_]*+)(?![A-Za-z0-9_])""",
    re.VERBOSE,
)


def with_classes(pieces: list[Piece], corpus: Corpus, warnings: list[str]) -> list[Piece]:
    """Cut pieces of the kinds `class` and `of_class` out of the words."""
    found: list[Piece] = []
    for piece in pieces:
        if piece.kind == "word" and "_" in piece.text:
            before = found[-1] if found else Piece("", "", -1)
            # A closing quote or a `*` may stand straight before a class, as in `*_NOUN`.
            is_attached = before.kind in ("*", "quoted", "verbatim") and not piece.is_spaced
            found += _cut(piece, is_attached, corpus, warnings)
        else:
            found.append(piece)
    return found


def _cut(piece: Piece, is_attached: bool, corpus: Corpus, warnings: list[str]) -> Iterator[Piece]:
    text, done = piece.text, 0
    matches = [
        match
        for match in _CLASS.finditer(text)
        if (match["class"] or match.start() or is_attached)
        and corpus.word_class(match[str(match.lastgroup)])
    ]
    if matches and text.isascii() and corpus.has_text(text):
        if not corpus.stored_tags:  # It has nothing else to mean, and meant this before tags.
            matches = []
        else:
            warnings.append(f'{text} names a class. The corpus also has it as a word: "{text}".')
    for match in matches:
        if match.start() > done:
            yield Piece("word", text[done : match.start()], piece.start + done)
        kind = str(match.lastgroup)
        yield Piece(kind, match[kind], piece.start + match.start())
        done = match.end()
    if done < len(text):
        yield Piece("word", text[done:], piece.start + done)
