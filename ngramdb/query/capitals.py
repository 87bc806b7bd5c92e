"""The capitals with which a query writes its words, for finding `US` and not `us`."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from ngramdb.errors import QueryError
from ngramdb.query.lexer import Piece
from ngramdb.query.syntax import And, Expression, Or, Phrase
from ngramdb.text.language import Language, Token

_BROKEN_WORD = re.compile(r"[-\u2010\u2011][ \t]*\n|\xad")


class Capitals:
    """Words that the query does not write out, such as a wildcard's, may have any capitals."""

    def __init__(self, expression: Expression, pieces: Sequence[Piece], language: Language) -> None:
        if isinstance(expression, And | Or):
            raise QueryError("Capitals cannot be matched with AND or OR. Use [a b] or NEAR.")
        if any(piece.kind == "cql" for piece in pieces):
            raise QueryError("Capitals cannot be matched in CQL. Write the words, as in US_PROPN.")
        self._required = isinstance(expression, Phrase)
        """Whether every match holds all the words."""
        self.typed: dict[str, list[str]] = {}
        """For each form, its spellings in the query's order."""
        kinds = ("word", "quoted", "verbatim")
        texts = [piece.text for piece in pieces if piece.kind in kinds]
        encoded = language.encode(texts, [False] * len(texts))
        for number in encoded.ids.tolist():
            if (form := encoded.words[number]) != form.upper() and number > 1:
                self.typed.setdefault(form, []).append(encoded.spellings[number])
        self._spellings = {spelling for each in self.typed.values() for spelling in each}

    def may_be_in(self, text: str) -> bool:
        """A quick test that lets most documents without a match be passed over."""
        plain = [each for each in self._spellings if each.isascii() and each.isalpha()]
        if not self._required or all(each in text for each in plain) or _BROKEN_WORD.search(text):
            return True
        return not unicodedata.is_normalized("NFKC", text)

    def are_known(self, spellings: Sequence[Mapping[str, int]] | None) -> bool:
        """Whether the corpus has each typed spelling, given its spellings of the `typed` words."""
        if spellings is None or not self._required:
            return True
        return self._spellings <= {spelling for each in spellings for spelling in each}

    def fit(self, text: str, tokens: Sequence[Token]) -> bool:
        written: dict[str, list[list[bool]]] = {}
        for token in tokens:
            if token.form in self.typed:
                written.setdefault(token.form, []).append(_cases(text[token.start : token.end]))
        for form, found in written.items():
            wanted = list(map(_cases, self.typed[form]))
            if found != wanted and (
                len(found) == len(wanted) or any(f not in wanted for f in found)
            ):
                return False
        return True


def _cases(word: str) -> list[bool]:
    return [c.isupper() for c in unicodedata.normalize("NFKC", word) if c.lower() != c.upper()]
