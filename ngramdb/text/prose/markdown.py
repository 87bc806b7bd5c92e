"""Markdown. The parser gives no positions inside a block, so its inline rules are traced."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from ngramdb.errors import InputError
from ngramdb.text.prose import admonitions, html
from ngramdb.text.prose.reader import MAX_NESTING, NEWLINE, Reader

_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*[\r\n]+[\w-]+[ \t]*[:=].*?[\r\n](?:\1|\.\.\.)[ \t]*(?=[\r\n]|\Z)", re.DOTALL
)
_LABEL_TAG = re.compile(r"h\d|li|t[dh]")
_CHUNK = re.compile(r"[^\s|]+(?:[ \t]+[^\s|]+)*|\|")
_EXTENSIONS = re.compile(
    rf"""(?P<code>
            \$\$[^$]+\$\$ | \$(?!\s)[^$\n]+(?<!\s)\$(?!\d)      # formulas, but not prices
          | \[\[[^\[\]\n]+\]\] | \[-?@[^\[\]]+\]                  # a wiki link, a citation
          | \{{[\w:-]+\}}`[^`]+`                                # a role of MyST
          | \{{\{{[^{{}}]*\}}\}}                                # a template's variable
          | <(?P<tag>{"|".join(sorted(html.CODE_TAGS))})\b[^<>]*> .{{0,500}}? </(?P=tag)>
        )
      | <(?P<silent>{"|".join(sorted(html.SILENT_TAGS))})\b[^<>]*> .{{0,500}}? </(?P=silent)>
      | \[\^[^\]\s]{{1,50}}\]:? | \A\[[ xX]\][ ] | \A\[![A-Z]+\]  # footnote, task, alert
      | \{{%[^{{}}]*%\}} | \{{[#.:][^{{}}]*\}}                  # a template's tag, attributes
    """,
    re.VERBOSE | re.DOTALL,
)

_InlineRule = Callable[[StateInline, bool], bool]


class _Mark(NamedTuple):
    """A span of a block's content that does not read as it is written."""

    start: int
    end: int
    read: Callable[[Reader, int], None]
    delimiter: Token | None = None
    """For `*`, `_` and `~`, which are markup only if the parser later pairs them."""


def read(reader: Reader) -> None:
    source = reader.source
    starts = [0, *(newline.end() for newline in NEWLINE.finditer(source)), len(source)]
    front = _FRONT_MATTER.match(source)
    body = "\n" * len(NEWLINE.findall(front[0])) + source[front.end() :] if front else source
    references: dict[str, object] = {}
    labels = 0
    for token in _parser().parse(body, references):
        if token.level >= MAX_NESTING - 1:
            raise InputError(f"Lists or quotes are nested over {MAX_NESTING} deep. Flatten them.")
        labels += token.nesting * bool(_LABEL_TAG.fullmatch(token.tag))
        if token.map and token.type in ("inline", "html_block"):
            start, end = (starts[line] for line in token.map)
            reader.in_label = labels > 0
            if token.type == "inline":
                _read_inline(reader, token.content, max(start, reader.position), end, references)
            else:
                reader.block(start)
                html.read(reader, end)


def _read_inline(
    reader: Reader, content: str, start: int, end: int, references: dict[str, object]
) -> None:
    if not content.strip():
        return
    marks: list[_Mark] = []
    parser = _parser()
    parser.inline.parse(content, parser, {**references, "content": content, "marks": marks}, [])
    places = _places(content, reader.source, start, end)
    reader.block(places[0])
    struck = 0
    for mark in sorted(marks, key=lambda mark: mark.start):
        if mark.delimiter and mark.delimiter.type == "text" and mark.delimiter.content:
            continue
        if struck:
            reader.skip(places[mark.end])
        else:
            reader.keep(places[mark.start])
            mark.read(reader, places[mark.end])
        if mark.delimiter and mark.delimiter.tag == "s":
            struck += mark.delimiter.nesting
    reader.keep(places[-1])


def _places(content: str, source: str, start: int, end: int) -> list[int]:
    """Where each character of a block's content, and its end, stand in the source.

    The content lacks the source's indentation, its quote and list marks, and escapes before `|`.
    """
    places: list[int] = []
    for chunk in _CHUNK.finditer(content):
        places += [start] * (chunk.start() - len(places))
        found = max(source.find(chunk[0], start, end), start)
        start = found + len(chunk[0])
        places += range(found, start)
    return places + [start] * (len(content) + 1 - len(places))


@functools.cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING})
    parser.enable(["table", "strikethrough"]).disable(["inline", "text_join", "fragments_join"])
    rules: dict[str, _InlineRule] = {
        "newline": rules_inline.newline,
        "escape": rules_inline.escape,
        "backticks": rules_inline.backtick,
        "strikethrough": rules_inline.strikethrough.tokenize,
        "emphasis": rules_inline.emphasis.tokenize,
        "link": rules_inline.link,
        "image": rules_inline.image,
        "autolink": rules_inline.autolink,
        "html_inline": rules_inline.html_inline,
        "entity": rules_inline.entity,
    }
    for name, rule in rules.items():
        parser.inline.ruler.at(name, functools.partial(_traced, name, rule))
    parser.inline.ruler.after("text", "extension", _extension)
    admonitions.enable(parser)
    return parser


def _extension(state: StateInline, silent: bool) -> bool:
    """Common additions to CommonMark that are not prose."""
    found = _EXTENSIONS.match(state.src, state.pos, state.posMax)
    if found:
        if _is_traced(state, silent):
            state.env["marks"].append(
                _Mark(*found.span(), Reader.code if found["code"] else html.read_silent)
            )
        state.pos = found.end()
    return bool(found)


def _is_traced(state: StateInline, silent: bool) -> bool:
    """A rule runs silently to look ahead, and on another string for an image's description."""
    return not silent and state.src is state.env["content"]


def _traced(name: str, rule: _InlineRule, state: StateInline, silent: bool) -> bool:
    start, known = state.pos, len(state.tokens)
    matched = rule(state, silent)
    if matched and _is_traced(state, silent):
        state.env["marks"] += _marks(name, state, start, state.tokens[known:])
    return matched


def _marks(name: str, state: StateInline, start: int, tokens: list[Token]) -> list[_Mark]:
    end = state.pos
    written = state.src[start:end]
    made = tokens[-1].type if tokens else None
    if name in ("emphasis", "strikethrough"):
        size = 1 if name == "emphasis" else 2
        pairs = zip(range(end, start + size - 1, -size), reversed(tokens), strict=False)
        return [_Mark(stop - size, stop, Reader.skip, token) for stop, token in pairs]
    if name == "link":
        label_end = state.md.helpers.parseLinkLabel(state, start, True)
        is_its_own_name = state.src[label_end:end] in ("]", "][]")
        opening = _open_named_link if is_its_own_name else Reader.skip
        return [_Mark(start, start + 1, opening), _Mark(label_end, end, _close_link)]
    if made == "hardbreak" or written.lower().startswith("<br"):
        return [_Mark(start, end, Reader.line_break)]
    if name == "escape":
        return [_Mark(start, start + 1, Reader.skip)] if tokens[-1].content != written else []
    if name == "backticks":
        return [_Mark(start, end, Reader.code)] if made == "code_inline" else []
    if name == "html_inline":
        return [_Mark(start, end, Reader.comment if written.startswith("<!--") else Reader.skip)]
    readings = {
        "newline": Reader.space,
        "image": Reader.picture,
        "autolink": Reader.code,
        "entity": html.read_entity,
    }
    return [_Mark(start, end, readings[name])]


def _open_named_link(reader: Reader, end: int) -> None:
    """The text of `[this link]` is also the name by which its target is found."""
    reader.skip(end)
    reader.pinned = True


def _close_link(reader: Reader, end: int) -> None:
    reader.pinned = False
    reader.skip(end)
