"""Reads the common part of CQL, the language of the Corpus Workbench and of Sketch Engine."""

import re
from collections.abc import Callable

from ngramdb.errors import QueryError
from ngramdb.query.conditions import AllOf, AnyOf, Attribute, Condition, Has, Like, Not
from ngramdb.query.lexer import Piece, error_at
from ngramdb.query.syntax import MAX_NESTING, MAX_SLOTS, Choices, Slot, combinations
from ngramdb.text.language import MARKERS

_ATTRIBUTES: dict[str, Attribute] = {
    **{"word": "word", "lc": "word", "lemma": "lemma", "lemma_lc": "lemma"},
    **{"tag": "tag", "pos": "tag", "xpos": "tag", "upos": "class", "class": "class"},
}
_SYMBOL = re.compile(
    r"""\s*(?:(?P<value>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')(?:\s*%(?P<flags>[a-z]+))?
      | (?P<repeat>\{\s*(?P<least>\d{0,9})\s*(?P<comma>,)?\s*(?P<most>\d{0,9})\s*\})
      | (?P<other></?[sS]>|<[^>]*>|::|!?==?|[\w.]+:?|\S))""",
    re.VERBOSE | re.DOTALL,
)
_WORDS = re.compile(r"(?:[^\\.^$*+?()\[\]{}]|\\[^\w\s])*")
"""Plain words, perhaps with | between them."""
_UNBOUNDED = "a repeat needs an upper limit here. Write it as in {0,3} or {1,3}."
_LACKING = {
    r"within|containing|meet|union|sort|cut|expand": "ngramdb's CQL has no `{}`. A match always "
    "lies within one sentence.",
    r"[\w.]+:|@|::|&": "ngramdb's CQL has no labels, and no conditions on them.",
    r"<.*>": "ngramdb's CQL has no structures but <s> and </s>.",
    r"[*+]": _UNBOUNDED,
}


class CqlReader:
    """Reads one piece of the kind `cql`."""

    def __init__(
        self, query: str, piece: Piece, fold: Callable[[str], str], warnings: list[str]
    ) -> None:
        self._query, self._fold, self._warnings = query, fold, warnings
        self._end = piece.start + len(piece.text.rstrip("; \t\n"))
        self._pending = [*_SYMBOL.finditer(query, piece.start, self._end)][::-1]
        self.shown: list[str] = []

    @property
    def _next(self) -> str:
        return self._pending[-1][0].strip() if self._pending else ""

    @property
    def _place(self) -> int:
        return self._pending[-1].end() - len(self._next) if self._pending else self._end

    def _take(self, *symbols: str) -> str:
        return self._pending.pop()[0].strip() if self._next in symbols else ""

    def _expect(self, *symbols: str) -> str:
        if symbol := self._take(*symbols):
            return symbol
        raise self._unexpected(f"`{symbols[0]}`")

    def _unexpected(self, wanted: str) -> QueryError:
        for sign, problem in _LACKING.items():
            if re.fullmatch(sign, self._next):
                return self._error(problem.replace("`{}`", f"`{self._next}`"))
        return self._error(f'this is read as CQL, as in [lemma="go"], and {wanted} should be here.')

    def _error(self, problem: str, place: int | None = None) -> QueryError:
        return error_at(self._query, self._place if place is None else place, problem)

    def variants(self) -> Choices:
        variants = self._either(depth=0)
        if self._pending:
            raise self._unexpected("a token in brackets")
        return variants

    def _either(self, depth: int) -> Choices:
        if depth > MAX_NESTING:
            raise self._error(f"brackets may nest {MAX_NESTING} deep at most.")
        options = self._sequence(depth)
        while self._take("|"):
            options += self._sequence(depth)
        return options

    def _sequence(self, depth: int) -> Choices:
        start, items = self._place, list[Choices]()
        while not items or self._next not in ("", "|", ")"):
            first = self._place
            items.append(self._repeated(self._item(depth)))
            if not depth:
                self.shown.append(self._query[first : self._place].strip())
        return combinations(items, lambda problem: self._error(problem, start))

    def _item(self, depth: int) -> Choices:
        if self._take("("):
            options = self._either(depth + 1)
            self._expect(")")
            return options
        if self._next.lower() in MARKERS:
            return [(Slot(frozenset([self._take(self._next).lower()])),)]
        if self._take("["):
            condition = None if self._next == "]" else self._any_of(depth)
            self._expect("]")
        elif self._pending and self._pending[-1]["value"]:
            condition = self._test("word", is_literal=False)
        else:
            raise self._unexpected("a token in brackets, or a word in quotes,")
        if isinstance(condition, Has) and condition.attribute == "word":
            return [(Slot(condition.values),)]
        return [(Slot(None, condition=condition),)]

    def _repeated(self, item: Choices) -> Choices:
        start, least, most = self._place, 0, 1
        if self._pending and (repeat := self._pending[-1])["repeat"]:
            if not (limit := repeat["most"] if repeat["comma"] else repeat["least"]):
                raise self._error(_UNBOUNDED)
            least, most = int(repeat["least"] or 0), int(limit)
            if not least <= most <= MAX_SLOTS or not most:
                raise self._error(
                    f"give the least and then the most, which may be 1 to {MAX_SLOTS}."
                )
            self._pending.pop()
        elif not self._take("?"):
            return item
        is_one_slot = len(item) == len(item[0]) == 1
        optional: Choices = [(item[0][0]._replace(optional=True),)] if is_one_slot else [*item, ()]
        copies = [item] * least + [optional] * (most - least)
        return combinations(copies, lambda problem: self._error(problem, start))

    def _any_of(self, depth: int) -> Condition:
        options = [self._all_of(depth)]
        while self._take("|"):
            options.append(self._all_of(depth))
        return options[0] if len(options) == 1 else AnyOf(tuple(options))

    def _all_of(self, depth: int) -> Condition:
        parts = [self._comparison(depth)]
        while self._take("&"):
            parts.append(self._comparison(depth))
        return parts[0] if len(parts) == 1 else AllOf(tuple(parts))

    def _comparison(self, depth: int) -> Condition:
        if depth > MAX_NESTING:
            raise self._error(f"conditions may nest {MAX_NESTING} deep at most.")
        if self._take("!"):
            return Not(self._comparison(depth + 1))
        if self._take("("):
            inner = self._any_of(depth + 1)
            self._expect(")")
            return inner
        if not (name := self._take(*_ATTRIBUTES)):
            raise self._error("name an attribute here: word, lemma, tag (or pos), or upos.")
        operator = self._expect("=", "!=", "==", "!==")
        test = self._test(_ATTRIBUTES[name], is_literal="==" in operator)
        return Not(test) if "!" in operator else test

    def _test(self, attribute: Attribute, is_literal: bool) -> Condition:
        if not (self._pending and self._pending[-1]["value"]):
            raise self._unexpected("a value in quotes")
        written, flags = self._pending[-1].group("value", "flags")
        value, flags, is_folded = written[1:-1], flags or "", attribute in ("word", "lemma")
        if unknown := flags.strip("cl"):
            raise self._error(f"ngramdb's CQL has no flag %{unknown}. It has %c and %l.")
        if is_folded and "c" not in flags and any(map(str.isupper, re.sub(r"\\.", "", value))):
            self._warnings.append(f"Words and lemmas ignore case here, so {written} does too.")
        if is_literal or "l" in flags:
            value = re.sub(r"[\\.^$*+?()\[\]{}|]", r"\\\g<0>", re.sub(r"\\([\"'])", r"\1", value))
        test: Condition = Like(attribute, f"(?i){value}" if is_folded or "c" in flags else value)
        if _WORDS.fullmatch(value) and (is_folded or "c" not in flags):
            words = (re.sub(r"\\(.)", r"\1", w) for w in re.findall(r"(?:\\.|[^|])+", value))
            values = frozenset(map(self._fold, words) if is_folded else words)
            if values and all(each.split() == [each] and each not in MARKERS for each in values):
                test = Has(attribute, values)
        if isinstance(test, Like):
            self._check_expression(value)
        self._pending.pop()
        return test

    def _check_expression(self, expression: str) -> None:
        import pyarrow as pa
        import pyarrow.compute as pc

        try:
            for form in expression, f"^(?:{expression})$":
                pc.match_substring_regex(pa.array([""]), form)
        except (pa.ArrowInvalid, UnicodeEncodeError) as error:
            cause = str(error).removeprefix("Invalid regular expression: ")
            raise self._error(f"this is no regular expression that RE2 reads ({cause}).") from None
