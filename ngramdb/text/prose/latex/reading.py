"""Walking through LaTeX's tokens, and telling the reader what each stands for."""

import functools
import re
import unicodedata
from collections.abc import Callable

from pylatexenc.latex2text import LatexNodes2Text

from ngramdb.text.prose.latex import commands
from ngramdb.text.prose.latex.tokens import Token, pair, tokenize
from ngramdb.text.prose.model import PLACEHOLDER
from ngramdb.text.prose.reader import MarkupError, Reader

_SPECIALS = {"``": "“", "''": "”", "--": "–", "---": "—"}
_ACCENTED = re.compile(r"\s*(?:[A-Za-z]|\{\\?[A-Za-z]\}|\\[ij]\b ?)")
_FINAL_STOP = re.compile(r"(?<!\\)(?<!\\right)([.,;])(?:\s|\\[\\,;]|\\label\{[^{}]*\})*\Z")
_NOT_IN_PROSE = re.compile(r"[=_^#]")
_FRONT_MATTER = (("macro", "title"), ("macro", "abstract"))
_TOKENS_SAMPLED = 30
"""How much of an unknown environment is looked at, to tell prose from formulas or code."""


def read(reader: Reader) -> None:
    _Walk(reader).read_document()


@functools.lru_cache(maxsize=1024)
def _as_unicode(latex: str) -> str:
    return unicodedata.normalize("NFC", LatexNodes2Text().latex_to_text(latex).strip())


class _Walk:
    """A method that is given a token's index reads it, and returns the index to go on from."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._tokens = tokenize(reader.source)
        self._closers = pair(self._tokens, reader.source)
        self._notes: list[int] = []
        """The opening brace of each footnote that is still to be read."""
        self._groups: list[int] = []
        """The closing brace of each group that is being read."""
        self._labelled = 0
        """How many lists and tables are open."""

    def read_document(self) -> None:
        tokens = self._tokens
        outermost = self._outermost()
        ends = {token.kind: index for index, token in outermost[::-1] if token.name == "document"}
        first, stop = ends.get("begin", 0), ends.get("end", len(tokens))
        for index, token in outermost:
            if index >= first:
                break
            # Of the preamble, only the title and the abstract are for a reader.
            if token.kind == "comment":
                self._reader.skip(token.start)
                self._reader.comment(token.end)
            elif token[:2] in _FRONT_MATTER and token.start >= self._reader.position:
                self._reader.skip(token.start)
                self._macro(index)
        self._read(first, stop)
        self._read_notes()

    def _outermost(self) -> list[tuple[int, Token]]:
        found, index = [], 0
        while index < len(self._tokens):
            found.append((index, token := self._tokens[index]))
            index = (self._closers.get(index, index) if token.kind == "{" else index) + 1
        return found

    def _read(self, index: int, stop: int) -> None:
        while index < stop:
            self._reader.skip(self._tokens[index].start)
            index = self._token(index)

    def _read_group(self, opener: int) -> None:
        self._groups.append(self._closers[opener])
        self._read(opener + 1, self._closers[opener])
        self._groups.pop()

    def _read_notes(self) -> None:
        reader = self._reader
        resume, reader.in_label = reader.position, False
        while self._notes:
            notes, self._notes = self._notes, []
            for opener in notes:
                reader.jump(self._tokens[opener].end)
                self._read_group(opener)
        reader.jump(resume)
        reader.in_label = self._labelled > 0

    def _token(self, index: int) -> int:
        reader, token = self._reader, self._tokens[index]
        match token.kind:
            case "macro":
                return self._macro(index)
            case "begin":
                return self._begin(index)
            case "math":
                return self._formula(index)
            case "{" if index in self._closers:
                self._read_group(index)
                return self._closers[index] + 1
            case "verbatim" if token.name == "href":
                return self._call(index, "T", reader.skip)
            case "verbatim":
                (reader.code if token.name else reader.block)(token.end)
            case "text" | "[" | "]":
                self._text(token)
            case "space":
                reader.space(token.end)
            case "comment":
                reader.comment(token.end)
            case "specials" if token.name == "~":
                reader.space(token.end)
            case "specials" if token.name != "&":
                reader.replace(token.end, _SPECIALS.get(token.name, token.name))
            case "end":
                self._count_lists(token.name, -1)
                reader.block(token.end)
            case "paragraph" | "specials":
                reader.block(token.end)
                if token.kind == "paragraph" and not self._groups:
                    self._read_notes()
        return index + 1

    def _text(self, token: Token) -> None:
        if token.name == "`":
            self._reader.replace(token.end, "‘")
        else:
            self._reader.keep(token.end)

    def _formula(self, index: int) -> int:
        closer = self._closer(index)
        end = self._tokens[closer].end
        if self._tokens[index].name in ("$", "\\(", "math"):
            self._reader.code(end)
            return closer + 1
        # A displayed formula holds its sentence's punctuation, and may end the sentence without.
        last = self._tokens[closer].start
        stop = _FINAL_STOP.search(
            self._reader.source, max(self._tokens[index].end, last - 80), last
        )
        self._reader.space(self._reader.position)
        self._reader.replace(end, PLACEHOLDER + (stop[1] if stop else ""))
        self._reader.line_break(end)
        return closer + 1

    def _begin(self, index: int) -> int:
        name = self._tokens[index].name
        if commands.FORMULAS.fullmatch(name):
            return self._formula(index)
        is_prose = commands.PROSE.fullmatch(name)
        after = self._arguments(index, "[")[0] if is_prose else self._adjacent_arguments(index)
        known = is_prose or commands.TABLES.fullmatch(name)
        if commands.UNREAD.fullmatch(name) or not (known or self._looks_like_prose(after)):
            after = self._closer(index) + 1
        else:
            self._count_lists(name, +1)
        self._reader.block(self._tokens[after - 1].end)
        return after

    def _count_lists(self, name: str, change: int) -> None:
        if commands.LISTS.fullmatch(name) or commands.TABLES.fullmatch(name):
            self._labelled = max(self._labelled + change, 0)
            self._reader.in_label = self._labelled > 0

    def _looks_like_prose(self, index: int) -> bool:
        for _ in range(_TOKENS_SAMPLED):
            if index >= len(self._tokens) or (token := self._tokens[index]).kind == "end":
                break
            if token.kind == "text" and _NOT_IN_PROSE.search(self._reader.source, *token[2:]):
                return False
            index = self._closers.get(index, index) + 1
        return True

    def _macro(self, index: int) -> int:
        reader, token = self._reader, self._tokens[index]
        name = token.name
        if name in commands.INLINE:
            return self._call(index, commands.INLINE[name], reader.skip)
        if name in commands.HEADINGS:
            reader.block(token.start)
            outer, reader.in_label = reader.in_label, True
            after = self._call(index, commands.HEADINGS[name], reader.block)
            reader.in_label = outer
            return after
        if name in commands.PASSAGES:
            reader.block(token.start)
            return self._call(index, commands.PASSAGES[name], reader.block)
        if name == "textsuperscript":
            return self._raised(index)
        if name in commands.NOTES:
            after, text = self._arguments(index, commands.NOTES[name])
            self._notes += [] if text is None else [text]
            return after
        if name in commands.SILENT:
            return self._call(index, commands.SILENT[name], reader.skip)
        if name in commands.BREAKS:
            return self._call(index, commands.BREAKS[name], reader.block)
        if name in commands.PRIMITIVE_DEFINITIONS:
            return self._definition(index)
        if name in commands.LINE_BREAKS:
            return self._call(index, "[", reader.block if self._labelled else reader.line_break)
        if name in commands.SPACES:
            return self._call(index, "", reader.space)
        if name in commands.TYPEWRITER and self._groups:
            reader.code(self._tokens[self._groups[-1]].start)
            return self._groups[-1]
        if name in commands.ACCENTS and (letter := _ACCENTED.match(reader.source, token.end)):
            return self._character(index, letter.end())
        if name in commands.SYMBOLS:
            joins_word = name.isalpha() and len(name) <= 2 and self._kind(index + 1) == "space"
            return self._character(index, self._tokens[index + joins_word].end)
        after = self._adjacent_arguments(index)
        end = self._tokens[after - 1].end
        if commands.CITATION.fullmatch(name) and not name.startswith(("citet", "textcite")):
            reader.citation(end, aside=name in commands.BRACKETED_CITATIONS)
        else:
            reader.code(end)
        return after

    def _call(self, index: int, signature: str, finish: Callable[[int], None]) -> int:
        """Read a macro's text, if it has any, and pass over the rest of it with `finish`."""
        after, text = self._arguments(index, signature)
        if text is not None:
            self._read_group(text)
        finish(self._tokens[after - 1].end)
        return after

    def _raised(self, index: int) -> int:
        after, text = self._arguments(index, "T")
        if text is not None:
            self._reader.raised(self._tokens[text].end, self._tokens[after - 1].start)
        self._reader.skip(self._tokens[after - 1].end)
        return after

    def _character(self, index: int, end: int) -> int:
        """An accent takes one letter, which may be the first of a longer token."""
        reader = self._reader
        reader.replace(end, _as_unicode(reader.source[self._tokens[index].start : end]))
        while index < len(self._tokens) and self._tokens[index].end <= end:
            index += 1
        return index

    def _definition(self, index: int) -> int:
        while index < len(self._tokens) - 1 and self._kind(index) not in ("{", "paragraph"):
            index += 1
        last = self._closer(index) if self._kind(index) == "{" else index
        self._reader.block(self._tokens[last].end)
        return last + 1

    def _arguments(self, index: int, signature: str) -> tuple[int, int | None]:
        """The index after a macro's arguments, and that of the brace that opens its text."""
        after, text = index + 1, None
        for wanted in signature:
            at = after
            while self._kind(at) in ("space", "comment"):
                at += 1
            if wanted == "[":
                if self._kind(at) == "[" and at in self._closers:
                    after = self._closers[at] + 1
            elif self._kind(at) == "{":
                after, text = self._closer(at) + 1, at if wanted == "T" else text
            elif wanted == "{" and self._kind(at) in ("macro", "begin", "end"):
                after = at + 1  # as in \setlength\parindent{0pt}
        return after, text

    def _adjacent_arguments(self, index: int) -> int:
        """The index after all that may be the arguments of something unknown."""
        index += 1
        while self._kind(index) == "{" or (self._kind(index) == "[" and index in self._closers):
            index = self._closer(index) + 1
        return index

    def _kind(self, index: int) -> str:
        return self._tokens[index].kind if index < len(self._tokens) else ""

    def _closer(self, index: int) -> int:
        if index not in self._closers:
            source, token = self._reader.source, self._tokens[index]
            problem = f"this {source[token.start : token.end]} has no partner. Add or remove one."
            raise MarkupError(source, token.start, problem)
        return self._closers[index]
