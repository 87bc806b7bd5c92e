"""Reads the query language by recursive descent. NEAR binds tightest, then AND, then OR."""

import itertools
import math
import re
from collections.abc import Callable

from ngramdb.errors import QueryError
from ngramdb.query.lexer import Piece, error_at, pieces
from ngramdb.query.syntax import And, Expression, Near, Or, Pattern, Phrase, Query, Slot, as_pattern
from ngramdb.text.language import MARKERS, Language

MAX_CHARACTERS = 1_000_000
MAX_NESTING = 32
MAX_PHRASES = 1_000
MAX_SLOTS = 32
MAX_VARIANTS = 256
MAX_SHAPES = 32
MAX_DISTANCE = 1_000

Tokenize = Callable[[str], list[str]]
WordsLike = Callable[[str], frozenset[str]]
"""The corpus's words that fit a shape such as `un*able`."""
Choices = list[tuple[Slot, ...]]
"""The ways to fill one element of a pattern."""

_ANY = Slot(None)
_STAR_AS_LETTERS = "qxzqxz"
"""Stands for a `*` inside a word while the word is tokenised."""
_NO_WORD = frozenset(["\0"])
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


def parse(
    query: str,
    language: Language,
    tokenize: Tokenize | None = None,
    words_like: WordsLike = lambda shape: frozenset(),
) -> Query:
    if len(query) > MAX_CHARACTERS:
        raise QueryError(f"A query may have {MAX_CHARACTERS:,} characters at most. Shorten it.")
    if phrases := _plain_phrases(query, language):
        parts = tuple(Phrase(tuple(phrase.split(" "))) for phrase in phrases)
        return Query(And(parts) if len(parts) > 1 else parts[0], tuple(" ".join(phrases).split()))
    return _Parser(query, language, tokenize or language.tokenize, words_like).whole()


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
    def __init__(
        self, query: str, language: Language, tokenize: Tokenize, words_like: WordsLike
    ) -> None:
        self.query, self.language, self.tokenize = query, language, tokenize
        self.words_like = words_like
        self.pending = pieces(query)[::-1]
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
        return Query(expression, tuple(self.shown))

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

    def spans(self, side: Expression, operator: Piece) -> Phrase | Pattern:
        if isinstance(side, Phrase | Pattern):
            return side
        if not isinstance(side, Or):
            raise self.error("each side of NEAR must be a phrase, or phrases with OR.", operator)
        options = [as_pattern(self.spans(option, operator)) for option in side.options]
        return self.pattern([v for option in options for v in option.variants], operator)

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

    def phrase(self) -> Phrase | Pattern:
        first = self.next
        self.phrases += 1
        if self.phrases > MAX_PHRASES:
            raise self.error(f"a query may join {MAX_PHRASES:,} phrases at most.")
        elements: list[str | Choices] = []
        while self.next.kind not in _ENDS_OF_PHRASE:
            elements += self.elements(join_words=True)
        if not elements:
            raise self.misplaced() if first.kind == "NOT" else self.error("a word is missing.")
        if len(tokens := [e for e in elements if isinstance(e, str)]) == len(elements):
            return Phrase(tuple(tokens))
        return self.pattern(self.expand(elements, first), first)

    def elements(self, join_words: bool) -> list[str | Choices]:
        """What the next piece stands for: plain tokens, or choices."""
        if self.next.kind in _WILDCARDS:
            self.shown.append(self.next.kind)
            return [_WILDCARDS[self.pending.pop().kind]]
        if self.next.kind == "[" and join_words:
            return [self.alternatives()]
        if _is_shape(self.next):
            return self.shaped_words()
        if not (tilde := self.take("~")):
            tokens = self.tokens(join_words)
            self.shown += tokens
            return list(tokens)
        if _is_shape(self.next):
            raise self.error("a word takes either `~` or `*`, and not both.", tilde)
        if self.next.kind not in ("word", "quoted") or not (tokens := self.tokens(join_words)):
            raise self.error(f"a word must follow `~`. {_LITERALLY}", tilde)
        self.shown += ["~" + tokens[0], *tokens[1:]]
        return [[(Slot(self.language.inflections(tokens[0])),)], *tokens[1:]]

    def shaped_words(self) -> list[str | Choices]:
        """A word with `*` in it. It may be several tokens, as in `un*able,` and `*n't`."""
        self.shapes += 1
        if self.shapes > MAX_SHAPES:
            raise self.error(f"a query may have {MAX_SHAPES} words with `*` in them at most.")
        text = self.pending.pop().text.replace("*", _STAR_AS_LETTERS)
        tokens = [token.replace(_STAR_AS_LETTERS, "*") for token in self.language.tokenize(text)]
        self.shown += tokens
        return [
            [(Slot(self.words_like(token) or _NO_WORD, by_shape=True),)] if "*" in token else token
            for token in tokens
        ]

    def tokens(self, join_words: bool) -> list[str]:
        if self.next.kind not in ("word", "quoted", "verbatim", *MARKERS):
            raise self.misplaced()
        kind, text, _ = self.pending.pop()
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
        words = [forms for (forms, *_), *rest in options if forms and not rest]
        choices = [option for option in options if len(option) > 1 or not option[0].forms]
        if not words:
            return [*choices, ()] if closing == "]?" else choices
        by_shape = any(option[0].by_shape for option in options)
        return [(Slot(frozenset().union(*words), closing == "]?", by_shape),), *choices]

    def expand(self, elements: list[str | Choices], first: Piece) -> Choices:
        """One variant for each way of choosing among alternatives of several tokens."""
        choices = [[(Slot(frozenset([e])),)] if isinstance(e, str) else e for e in elements]
        self.check_width(len(choices), math.prod(map(len, choices[: MAX_SLOTS + 1])), first)
        return [sum(chosen, ()) for chosen in itertools.product(*choices)]

    def pattern(self, variants: Choices, first: Piece) -> Pattern:
        self.check_width(max(map(len, variants)), len(variants), first)
        if any(all(slot.optional for slot in variant) for variant in variants):
            raise self.error("this pattern may match nothing at all. Add a word or a `*`.", first)
        return Pattern(tuple(dict.fromkeys(variants)))

    def check_width(self, slots: int, variants: int, first: Piece) -> None:
        if slots > MAX_SLOTS:
            problem = f"too wide: the limit is {MAX_SLOTS} tokens in a pattern, and `**` is three."
            raise self.error(f"{problem} Shorten it, or use NEAR.", first)
        if variants > MAX_VARIANTS:
            problem = f"too wide: the limit is {MAX_VARIANTS} combinations of phrases in brackets."
            raise self.error(f"{problem} Ask several queries.", first)
