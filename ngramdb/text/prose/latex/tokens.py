"""A LaTeX source as tokens, with each opening token paired to its closing one.

The tokens are pylatexenc's. Its tree is not used, because it recurses, and takes the rest of a
file for a formula after a definition such as `\\def\\be{\\begin{equation}}`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from pylatexenc.latexwalker import LatexWalker

from ngramdb.text.prose.latex import commands
from ngramdb.text.prose.reader import MAX_NESTING, MarkupError

_PLAIN = re.compile(
    r"""(?P<paragraph>(?:[ \t]*+(?>\r\n?|\n)){2,}+[ \t]*)
      | (?P<space>\s+|\\(?=[\r\n]|\Z))
      | (?P<comment>%[^\r\n]*+(?:(?>\r\n?|\n)[ \t]*+(?![\r\n]))?)
      | (?P<text>[^\s\\{}\[\]$%&~|`'-]+(?:[ ][^\s\\{}\[\]$%&~|`'-]+)*+)
      | (?P<bracket>[\[\]])
    """,
    re.VERBOSE,
)
_NAME = re.compile(r"\s*\{([^{}\\\r\n]{1,60})\}")
_RAW_ARGUMENT = re.compile(
    r"""\*?(?:\[[^\]\r\n]{0,200}\])?
        (?: \{(?:[^{}\r\n]|\{[^{}\r\n]*+\}){0,2000}+\} | ([^\sA-Za-z{])[^\r\n]{0,500}?\1 )""",
    re.VERBOSE,
)
_SHORTHAND = re.compile(
    r"\\(?:(?:re)?newcommand\*?|def)\s*+\{?\\([A-Za-z]++)\}?\s*+\{\s*+\\(begin|end)\{(\w+)\*?\}\s*+\}"
)
_NEW_VERBATIM = re.compile(
    r"\\(?:lstnewenvironment|DefineVerbatimEnvironment|newtcblisting)\{(\w+)"
)
_SHORT_VERB = re.compile(
    r"\\(?:\w+ShortVerb|lstMakeShortInline)\*?\{?\\?\||\\documentclass.{0,99}\{(?:ltx\w+|l3doc)\}"
)
"""What makes `|this|` verbatim."""
_BETWEEN_BARS = re.compile(r"\|[^|\r\n]{1,200}\|")
_ASSIGNMENT = re.compile(r"\\let\s*+\\[A-Za-z@]++\s*+=?\s*+\\[A-Za-z@]++|\\newif\s*+\\[A-Za-z@]++")
"""The conditionals that these name are not run."""
_ONLY_DEFINED = re.compile(r"(?<=\{)\\iffalse\}(?!\\fi)")
_CONDITIONAL = re.compile(
    rf"""%[^\r\n]* | {_ASSIGNMENT.pattern} | \\[^A-Za-z]
       | \\(?P<closes>fi|else)(?![A-Za-z])
       | \\(?P<opens>if(?!f\b)[A-Za-z@]*+)(?!\s*+\{{)  # not \iff, nor \ifthenelse{{…}}
    """,
    re.VERBOSE,
)
_KINDS = {
    "brace_open": "{",
    "brace_close": "}",
    "char": "text",
    "mathmode_inline": "math",
    "mathmode_display": "math",
}
_MATH_OPENERS = {"$": "$", "$$": "$$", "\\)": "\\(", "\\]": "\\["}


class Token(NamedTuple):
    kind: str
    """Bracket, text, space, paragraph, comment, macro, specials, math, begin, end or verbatim."""
    name: str
    start: int
    end: int


def tokenize(source: str) -> list[Token]:
    return list(_Lexer(source))


class _Lexer:
    def __init__(self, source: str) -> None:
        self._source = source
        self._walker = LatexWalker(source)
        self._state = self._walker.make_parsing_state()
        defined = {name: (side, what) for name, side, what in _SHORTHAND.findall(source)}
        self._shorthands = commands.SHORTHANDS | defined
        self._bars_are_verbatim = bool(_SHORT_VERB.search(source))
        self._verbatim = set(_NEW_VERBATIM.findall(source))

    def __iter__(self) -> Iterator[Token]:
        position, in_formula = 0, False
        while position < len(self._source):
            token = self._token(position)
            if token.kind == "math" and token.name == "$$" and in_formula:  # as in $a$$b$
                token = Token("math", "$", position, position + 1)
            if token.kind == "paragraph" or (token.kind == "math" and token.name == "$"):
                in_formula = token.kind == "math" and not in_formula
            yield token
            position = token.end

    def _token(self, start: int) -> Token:
        if plain := _PLAIN.match(self._source, start):
            kind = plain[0] if plain["bracket"] else str(plain.lastgroup)
            return Token(kind, "", *plain.span())
        if self._bars_are_verbatim and (short := _BETWEEN_BARS.match(self._source, start)):
            return Token("verbatim", "verb", *short.span())
        found = self._walker.get_token(start, environments=False, parsing_state=self._state)
        if found.tok == "macro":
            # TeX's names are ASCII, so Japanese may follow one with no space.
            name = re.split("(?<=[A-Za-z])[^A-Za-z]", found.arg, maxsplit=1)[0]
            return self._macro(name, start, start + 1 + len(name))
        name = self._source[start : start + found.len]
        return Token(_KINDS.get(found.tok, found.tok), name, start, start + found.len)

    def _macro(self, name: str, start: int, end: int) -> Token:
        source = self._source
        if name in self._shorthands:
            side, environment = self._shorthands[name]
            return Token(side, environment, start, end)
        if name in ("begin", "end") and (named := _NAME.match(source, end)):
            environment = named[1].rstrip("*")
            is_verbatim = environment in self._verbatim or commands.VERBATIM.fullmatch(environment)
            if name == "begin" and is_verbatim:
                return self._verbatim_block(f"\\end{{{named[1]}}}", start, named.end())
            return Token(name, environment, start, named.end())
        if assignment := _ASSIGNMENT.match(source, start):
            return Token("verbatim", "", *assignment.span())
        if name == "iffalse" and not _ONLY_DEFINED.match(source, start):
            return self._false_branch(start, end)
        if name in commands.RAW_MACROS and (raw := _RAW_ARGUMENT.match(source, end)):
            if name == "mintinline":  # Its first argument is the language.
                raw = _RAW_ARGUMENT.match(source, raw.end()) or raw
            return Token("verbatim", name, start, raw.end())
        return Token("macro", name, start, end + (name.isalpha() and source[end : end + 1] == "*"))

    def _false_branch(self, start: int, end: int) -> Token:
        depth = 1
        for found in _CONDITIONAL.finditer(self._source, end):
            depth += bool(found["opens"]) - (found["closes"] == "fi")
            if depth == 0 or (depth == 1 and found["closes"] == "else"):
                return Token("verbatim", "", start, found.end())
        raise MarkupError(self._source, start, "no \\fi closes this. Add one.")

    def _verbatim_block(self, closer: str, start: int, end: int) -> Token:
        if (found := self._source.find(closer, end)) >= 0:
            return Token("verbatim", "", start, found + len(closer))
        raise MarkupError(self._source, start, f"no {closer} closes this. Add one.")


def pair(tokens: list[Token], source: str) -> dict[int, int]:
    """For each opening token, the index of the one that closes it, if any does.

    Only braces are sure to nest, so all else is paired within its own braces. As in TeX, neither
    a formula nor an optional argument runs past its paragraph.
    """
    closers: dict[int, int] = {}
    braces: list[int] = []
    groups: list[defaultdict[str, list[int]]] = [defaultdict(list)]
    for index, token in enumerate(tokens):
        opened, closed = groups[-1], None
        if token.kind == "{":
            braces.append(index)
            groups.append(defaultdict(list))
            if len(braces) > MAX_NESTING:
                problem = f"braces are nested over {MAX_NESTING} deep. Close those that are open."
                raise MarkupError(source, token.start, problem)
        elif token.kind == "}" and braces:
            closers[braces.pop()] = index
            groups.pop()
        elif token.kind == "paragraph":
            for opener in ("[", *_MATH_OPENERS.values()):
                opened.pop(opener, None)
        elif token.kind == "math":
            closed = opened.get(_MATH_OPENERS.get(token.name, "")) or None
            if not closed:
                opened[token.name].append(index)
        elif token.kind in ("[", "begin"):
            opened[token.kind + token.name].append(index)
        elif token.kind in ("]", "end"):
            closed = opened.get("[" if token.kind == "]" else "begin" + token.name)
        if closed:
            closers[closed.pop()] = index
    return closers
