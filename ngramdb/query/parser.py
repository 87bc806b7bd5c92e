"""Reads the query language by recursive descent. NEAR binds tightest, then AND, then OR."""

import itertools
import re

from ngramdb.errors import QueryError
from ngramdb.query.classes import with_classes
from ngramdb.query.conditions import Has, both, has
from ngramdb.query.corpus import Corpus
from ngramdb.query.cql import CqlReader
from ngramdb.query.lexer import Piece, error_at, pieces
from ngramdb.query.relating import read_relation
from ngramdb.query.sites import without_sites
from ngramdb.query.syntax import (
    MAX_NESTING,
    NO_WORD,
    And,
    Choices,
    Expression,
    Near,
    Or,
    Pattern,
    Phrase,
    Query,
    Related,
    Slot,
    Spans,
    as_pattern,
    check_width,
    combinations,
)
from ngramdb.text.language import MARKERS, Language

MAX_CHARACTERS = 1_000_000
MAX_PHRASES = 1_000
MAX_SHAPES = 32
MAX_DISTANCE = 1_000

_ANY = Slot(None)
_STAR_AS_LETTERS = "qxzqxz"
"""Stands for a `*` inside a word while the word is tokenised."""
"""A form that no corpus has. A slot with no forms at all would be a wildcard."""
_WILDCARDS: dict[str, Choices] = {"*": [(_ANY,)], "**": [(Slot(None, optional=True),) * 3]}
_ENDS_OF_PHRASE = {"AND", "OR", "NOT", "NEAR", "(", ")", "end"}
_WORD = r"(?:[a-z0-9]|(?!(?:AND|OR|NOT|NEAR)\b)[A-Z])[a-zA-Z0-9]*+"
_PLAIN = re.compile(rf"{_WORD}(?: (?:AND )?{_WORD}){{0,15}}")
_SEPARATED = re.compile(r"[^\W\d][,|、]|\|\w")
_LITERALLY = "To count it as text, put it in quotes."
_MISPLACED = {
    '"': 'this quote is not closed. Close it, or write \\" for a quote mark.',
    "NOT": "NOT must follow AND, as in `tea AND NOT coffee`.",
    "NEAR": "NEAR joins two phrases. Join several NEARs with AND.",
    "(": f"put AND or OR before a bracket. {_LITERALLY}",
}


def parse(query: str, language: Language, corpus: Corpus | None = None) -> Query:
    if len(query) > MAX_CHARACTERS:
        raise QueryError(f"A query may have {MAX_CHARACTERS:,} characters at most. Shorten it.")
    if "site:" in query and (found := without_sites(query))[1]:
        understood = _Parser(found[0], language, corpus or Corpus()).whole()
        return understood._replace(sites=found[1])
    if phrases := _plain_phrases(query, language):
        parts = tuple(Phrase(tuple(phrase.split(" "))) for phrase in phrases)
        return Query(And(parts) if len(parts) > 1 else parts[0], tuple(" ".join(phrases).split()))
    return _Parser(query, language, corpus or Corpus()).whole()


def _plain_phrases(query: str, language: Language) -> list[str] | None:
    """A short cut for the commonest queries: a few whole words, perhaps with AND between."""
    if not (language.SEPARATOR and _PLAIN.fullmatch(query)):
        return None
    lines = query.replace(" AND ", "\n").lower()
    return lines.split("\n") if language.tokenize(lines) == lines.split() else None


def readings(language: Language, text: str) -> list[list[str]]:
    """The tokens that some text in a query may mean. Spaces settle a doubtful cut."""
    return [language.tokenize(text)] if " " in text else language.readings(text)


def _is_shape(piece: Piece) -> bool:
    return piece.kind == "word" and "*" in piece.text


class _Parser:
    def __init__(self, query: str, language: Language, corpus: Corpus) -> None:
        self.query, self.language, self.corpus = query, language, corpus
        self.tokenize = corpus.tokenize or language.tokenize
        self.warnings: list[str] = []
        self.pending = with_classes(pieces(query), corpus, self.warnings)[::-1]
        self.shown: list[str] = []
        self.phrases = self.shapes = 0

    @property
    def next(self) -> Piece:
        return self.pending[-1]

    def take(self, kind: str) -> Piece | None:
        return self.pending.pop() if self.pending[-1].kind == kind else None

    def error(self, problem: str, piece: Piece | None = None) -> QueryError:
        return error_at(self.query, (piece or self.next).start, problem)

    def misplaced(self) -> QueryError:
        default = f"`{self.next.text}` has no meaning here. {_LITERALLY}"
        return self.error(_MISPLACED.get(self.next.kind, default))

    def whole(self) -> Query:
        expression = self.either(depth=0)
        if self.next.kind != "end":
            raise self.misplaced()
        return Query(expression, tuple(self.shown), tuple(dict.fromkeys(self.warnings)))

    def either(self, depth: int) -> Expression:
        options = [self.both(depth)]
        while self.take("OR"):
            options.append(self.both(depth))
        return options[0] if len(options) == 1 else Or(tuple(options))

    def both(self, depth: int) -> Expression:
        required, excluded = [self.near(depth)], list[Expression]()
        while self.take("AND"):
            (excluded if self.take("NOT") else required).append(self.near(depth))
        if len(required) == 1 and not excluded:
            return required[0]
        return And(tuple(required), tuple(excluded))

    def near(self, depth: int) -> Expression:
        left = self.operand(depth)
        if not (operator := self.take("NEAR")):
            return left
        digits = operator.text.removeprefix("NEAR/")
        if not (digits.isdecimal() and len(digits) < 10 and int(digits) <= MAX_DISTANCE):
            raise self.error(f"give a distance from 0 to {MAX_DISTANCE}, as in NEAR/3.", operator)
        right = self.operand(depth)
        return Near(self.spans(left, operator), self.spans(right, operator), int(digits))

    def spans(self, side: Expression, operator: Piece) -> Spans:
        if isinstance(side, Spans):
            return side
        options = [self.spans(o, operator) for o in side.options] if isinstance(side, Or) else []
        patterns = [as_pattern(option) for option in options if not isinstance(option, Related)]
        if not options or len(patterns) < len(options):
            raise self.error("each side of NEAR must be a phrase, or phrases with OR.", operator)
        return self.pattern([v for pattern in patterns for v in pattern.variants], operator)

    def operand(self, depth: int) -> Expression:
        if not (bracket := self.take("(")):
            return self.phrase()
        if depth >= MAX_NESTING:
            raise self.error(f"brackets may nest {MAX_NESTING} deep at most.", bracket)
        inner = self.either(depth + 1)
        if self.next.kind == "end":
            raise self.error(f"this bracket is not closed. {_LITERALLY}", bracket)
        if not self.take(")"):
            raise self.misplaced()
        return inner

    def phrase(self) -> Spans:
        first = self.next
        self.phrases += 1
        if self.phrases > MAX_PHRASES:
            raise self.error(f"a query may join {MAX_PHRASES:,} phrases at most.")
        if self.take("cql"):
            reader = CqlReader(self.query, first, self.language.fold, self.warnings)
            pattern = self.pattern(reader.variants(), first)
            self.shown += reader.shown
            return pattern
        if "=>" in self.query and (related := self.relation()):
            return related
        elements: list[str | Choices] = []
        while self.next.kind not in _ENDS_OF_PHRASE:
            elements += self.elements(join_words=True)
        if not elements:
            raise self.misplaced() if first.kind == "NOT" else self.error("a word is missing.")
        if len(tokens := [e for e in elements if isinstance(e, str)]) == len(elements):
            return Phrase(tuple(tokens))
        return self.pattern(self.expand(elements, first), first)

    def relation(self) -> Related | None:
        """The phrase that comes next, if it is one."""
        coming = reversed(self.pending)
        own = [*itertools.takewhile(lambda piece: piece.kind not in _ENDS_OF_PHRASE, coming)]
        if all(piece.kind != "relation" for piece in own):
            return None
        del self.pending[-len(own) :]
        related, shown = read_relation(own, self.language, self.corpus, self.error)
        self.shown += shown
        return related

    def elements(self, join_words: bool) -> list[str | Choices]:
        """What the next piece stands for, with any class after it: plain tokens, or choices."""
        elements = self.unclassed(join_words)
        if not (piece := self.take("of_class")):
            return elements
        if not elements or not (word_class := self.corpus.word_class(piece.text)):
            raise self.error(f"a word must stand before this class. {_LITERALLY}", piece)
        *others, last = elements
        slot = Slot(frozenset([last])) if isinstance(last, str) else last[0][0]
        if not isinstance(last, str) and self.shown[-1].startswith("~") and not slot.condition:
            slot = Slot(None, condition=has("lemma", self.shown[-1][1:]))
        self.shown[-1] += f"_{piece.text}"
        return [*others, [(slot._replace(condition=both(slot.condition, word_class)),)]]

    def unclassed(self, join_words: bool) -> list[str | Choices]:
        if self.next.kind in _WILDCARDS:
            self.shown.append(self.next.kind)
            return [_WILDCARDS[self.pending.pop().kind]]
        if piece := self.take("class"):
            self.shown.append(f"_{piece.text}_")
            return [[(Slot(None, condition=self.corpus.word_class(piece.text)),)]]
        if self.next.kind == "[" and join_words:
            return [self.alternatives()]
        if _is_shape(self.next):
            return self.shaped_words()
        if tilde := self.take("~"):
            return self.inflected(tilde, join_words)
        tokens = self.tokens(join_words)
        self.shown += tokens
        return list(tokens)

    def inflected(self, tilde: Piece, join_words: bool) -> list[str | Choices]:
        """The words after a `~`, of which the first may have any inflection."""
        if _is_shape(self.next):
            raise self.error("a word takes either `~` or `*`, and not both.", tilde)
        if self.next.kind not in ("word", "quoted") or not (tokens := self.tokens(join_words)):
            raise self.error(f"a word must follow `~`. {_LITERALLY}", tilde)
        # In 勉強する, which is written as one word, it is する that inflects.
        at = int(tokens[1:2] == ["する"] and len(self.language.inflections(tokens[0])) == 1)
        slot = Slot(self.language.inflections(tokens[at]))
        if self.corpus.stored_tags and (lemmas := self.language.lemmas(tokens[at])):
            slot = Slot(None, condition=Has("lemma", lemmas))
        self.shown += [*tokens[:at], "~" + tokens[at], *tokens[at + 1 :]]
        return [*tokens[:at], [(slot,)], *tokens[at + 1 :]]

    def shaped_words(self) -> list[str | Choices]:
        """A word with `*` in it. It may be several tokens, as in `un*able,` and `*n't`."""
        self.shapes += 1
        if self.shapes > MAX_SHAPES:
            raise self.error(f"a query may have {MAX_SHAPES} words with `*` in them at most.")
        text = self.pending.pop().text.replace("*", _STAR_AS_LETTERS)
        tokens = [token.replace(_STAR_AS_LETTERS, "*") for token in self.language.tokenize(text)]
        self.shown += tokens
        return [
            [(Slot(self.corpus.words_like(token) or NO_WORD, by_shape=True),)]
            if "*" in token
            else token
            for token in tokens
        ]

    def tokens(self, join_words: bool) -> list[str]:
        if self.next.kind not in ("word", "quoted", "verbatim", *MARKERS):
            raise self.misplaced()
        kind, text, *_ = self.pending.pop()
        if kind in MARKERS or kind == "verbatim":
            return self.language.fold(text).split()
        words = [text]
        while join_words and kind == self.next.kind == "word" and not _is_shape(self.next):
            words.append(self.pending.pop().text)  # tokenised together, for the sake of "No. 5"
        return self.tokenize(" ".join(words))

    def alternatives(self) -> Choices:
        bracket = self.pending.pop()
        shown_before = len(self.shown)
        options: Choices = []
        while self.next.kind not in ("]", "]?"):
            if self.next.kind == "end":
                raise self.error(f"this `[` is not closed. {_LITERALLY}", bracket)
            if self.next.kind == "word" and _SEPARATED.search(self.next.text):
                raise self.error(f"put only spaces between alternatives. {_LITERALLY}")
            start = len(self.shown)
            options += filter(None, self.expand(self.elements(join_words=False), bracket))
            if len(self.shown) > start + 1:
                self.shown[start:] = [f'"{" ".join(self.shown[start:])}"']
        if not options:
            raise self.error(f"put alternatives between the brackets. {_LITERALLY}", bracket)
        closing = self.pending.pop().kind
        self.shown[shown_before:] = [f"[{' '.join(self.shown[shown_before:])}{closing}"]
        plain = [option[0] for option in options if _is_plain_word(option)]
        choices = [option for option in options if not _is_plain_word(option)]
        if not plain:
            return [*choices, ()] if closing == "]?" else choices
        forms = frozenset().union(*(slot.forms or () for slot in plain))
        return [(Slot(forms, closing == "]?", any(slot.by_shape for slot in plain)),), *choices]

    def expand(self, elements: list[str | Choices], first: Piece) -> Choices:
        """One variant for each way of choosing among alternatives of several tokens."""
        choices: list[Choices] = [
            [(Slot(frozenset([e])),)] if isinstance(e, str) else e for e in elements
        ]
        return combinations(choices, lambda problem: self.error(problem, first))

    def pattern(self, variants: Choices, first: Piece) -> Pattern:
        check_width(0, len(variants), lambda problem: self.error(problem, first))
        if any(all(slot.optional for slot in variant) for variant in variants):
            raise self.error("this pattern may match nothing at all. Add a word or a `*`.", first)
        return Pattern(tuple(dict.fromkeys(variants)))


def _is_plain_word(option: tuple[Slot, ...]) -> bool:
    return len(option) == 1 and bool(option[0].forms) and not option[0].condition
