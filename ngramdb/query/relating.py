"""Reads `make =object=> decision`: two lemmas, or labels, in a relation."""

import re
from collections.abc import Callable, Sequence

from ngramdb.errors import QueryError
from ngramdb.query.conditions import AnyOf, Condition, Has, Like, both, has
from ngramdb.query.corpus import Corpus
from ngramdb.query.lexer import Piece, braced
from ngramdb.query.syntax import Related, shape_expression
from ngramdb.text.language import Language

Error = Callable[[str, Piece], QueryError]

_ONE_WORD = (
    "each side of a relation is one lemma, such as `make` or `make_VERB`, or else a class, "
    "`*`, or alternatives in brackets."
)
_ASPECTS = ("perfect", "progressive")


def read_relation(
    pieces: Sequence[Piece], language: Language, corpus: Corpus, error: Error
) -> tuple[Related, list[str]]:
    """The relation that the pieces of one phrase stand for, and its three parts as understood."""
    place, arrow = next((at, each) for at, each in enumerate(pieces) if each.kind == "relation")
    known = {relation.name: relation for relation in corpus.grammar.RELATIONS}
    if (relation := known.get(name := language.fold(arrow.text[1:-2]))) is None:
        raise error(f"there is no such relation. Choose from: {', '.join(known)}.", arrow)
    sides = [
        _Side(language, corpus, error, arrow).read(own, end.labels)
        for own, end in zip((pieces[:place], pieces[place + 1 :]), relation.ends, strict=True)
    ]
    (head, shown_head), (dependent, shown_dependent) = sides
    return Related(name, head, dependent), [shown_head, f"={name}=>", shown_dependent]


class _Side:
    def __init__(self, language: Language, corpus: Corpus, error: Error, arrow: Piece) -> None:
        self._language, self._corpus, self._error, self._arrow = language, corpus, error, arrow

    def read(self, pieces: Sequence[Piece], labels: Sequence[str]) -> tuple[Condition | None, str]:
        kinds = [piece.kind for piece in pieces]
        if kinds == ["*"]:
            return None, "*"
        if kinds[:1] == ["["] and kinds[-1] == "]":
            pieces = pieces[1:-1]
        elif sum(kind not in ("~", "of_class") for kind in kinds) != 1:
            raise self._error(_ONE_WORD, pieces[0] if pieces else self._arrow)
        options: list[Condition | None] = []
        shown: list[str] = []
        for piece in (piece for piece in pieces if piece.kind != "~"):
            word_class = self._corpus.word_class(piece.text) if "class" in piece.kind else None
            if labels:
                options.append(self._label(piece, labels))
                shown.append(f'"{piece.text.lower()}"')
            elif word_class and piece.kind == "of_class":
                options[-1] = both(options[-1], word_class)
                shown[-1] += f"_{piece.text}"
            elif word_class or piece.kind == "*":
                options.append(word_class)
                shown.append(f"_{piece.text}_" if word_class else "*")
            else:
                lemma, condition = self._lemma(piece)
                options.append(condition)
                shown.append(lemma)
        if not options:
            raise self._error(_ONE_WORD, self._arrow)
        return _any_of(options), shown[0] if len(shown) == 1 else f"[{' '.join(shown)}]"

    def _label(self, piece: Piece, labels: Sequence[str]) -> Has:
        """An aspect alone stands for it in every tense."""
        text = " ".join(piece.text.lower().split())
        found = [each for each in labels if each == text or (text in _ASPECTS and text in each)]
        if not found:
            listed = ", ".join(f'"{label}"' for label in labels)
            raise self._error(f"this relation takes a label here: {listed}.", piece)
        return has("lemma", *found)

    def _lemma(self, piece: Piece) -> tuple[str, Condition]:
        if piece.kind not in ("word", "quoted", "verbatim"):
            raise self._error(_ONE_WORD, piece)
        if len(words := self._language.fold(piece.text).split()) != 1:
            raise self._error(_ONE_WORD, piece)
        if piece.kind == "word" and "*" in words[0]:
            return words[0], Like("lemma", shape_expression(words[0]))
        lemma = words[0] if piece.kind == "verbatim" else self._corpus.grammar.headword(words[0])
        return lemma, has("lemma", lemma)


def _any_of(options: Sequence[Condition | None]) -> Condition | None:
    conditions = [option for option in options if option is not None]
    if len(conditions) < len(options):
        return None
    lemmas = [
        each.values for each in conditions if isinstance(each, Has) and each.attribute == "lemma"
    ]
    if len(lemmas) == len(conditions):
        return Has("lemma", frozenset().union(*lemmas))
    return conditions[0] if len(conditions) == 1 else AnyOf(tuple(conditions))


def write_relation(relation: str, head: str, dependent: str) -> str:
    """
    >>> write_relation("form", write_side("know"), write_side("present perfect", is_label=True))
    'know =form=> "present perfect"'
    """
    return f"{head} ={relation}=> {dependent}"


def write_side(word: str, *, is_label: bool = False) -> str:
    if is_label:
        return f'"{word}"'
    is_plain = re.fullmatch(r"[^\W_]+(?:-[^\W_]+)*", word) and not re.fullmatch(".+する", word)
    return word if is_plain else braced(word)
