"""Tells a corpus's format from the start of its text, whatever the file is called."""

import json
import re
from collections import Counter
from collections.abc import Sequence

from build_counts.settings import Format

NAMES: dict[Format, str] = {
    "conllu": "CoNLL-U",
    "vertical": "vertical text, a token a line",
    "wikiextractor": "WikiExtractor's output",
    "leipzig": "numbered sentences, as in the Leipzig corpora",
    "aozora": "Aozora Bunko text",
    "gutenberg": "a Project Gutenberg book",
    "jsonl": "JSON records",
}

TAG_LINE = re.compile(
    r"\s*<(?P<end>/?)(?P<name>[A-Za-z?!][\w:.-]*)(?P<attributes>\s[^\t]*?)?/?>\s*"
)
CONLLU_LINE = re.compile(r"\d+(?:[-.]\d+)?(?:\t[^\t]+){9}")
WIKI_OPENING = re.compile(r'<doc id="[^"]*"[^\t]* title="[^\t]*">\s*')
GUTENBERG_START = re.compile(r"^\*{3} ?START OF TH(?:E|IS) PROJECT GUTENBERG[^*]*\*{3}", re.M)

_MOST = 0.8
"""The share of lines that must fit a format. A few damaged ones are then reported as such."""
_NUMBERED = re.compile(r"\d+\t[^\t]*(?:\w \w|[ぁ-ヿ一-鿿]{2}|[.?!。])[^\t]*")
_AOZORA = re.compile(r"［＃[^］\n]+］|[一-鿿々]《[ぁ-ゖー]+》")
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')

_TAG = re.compile(r"</?[A-Za-z][\w:.-]*(?:\s+[\w:-]+=[^<>]*)?/?>")
_AS_IT_STANDS = "Convert it, or pass --format text to say that this is meant."
_SUSPECTS = {
    r"\S+ [A-Z$.,:()'`\"-]+( \S+)? (?:O|[BIES]-\S+)": "columns of tags",
    r"(?:.*?\w[/_][A-Z]{2,4}\$?(?: |$)){2}.*|(?:.*?\w/(?:nn|at|in|jj|vb)\w* ){2}.*": "tagged words",
    r"\s*\(+ ?\(?[A-Z][A-Z$-]* ?[(\w].*|\s*\([A-Z-]+": "bracketed trees",
    r".*(?:\{\{\w|\[\[\w).*": "wiki markup",
    r"\d\d:\d\d:\d\d[.,]\d+ --> .*|\d+": "subtitles or a list of numbers",
}
_LONGEST_TESTED = 300


def recognise(head: str) -> Format | None:
    lines = _filled_lines(head)
    if not lines:
        return None
    if _JSON.match(head) and (head.lstrip()[0] == "[" or _is_json(lines[0])):
        return "jsonl"
    if WIKI_OPENING.fullmatch(lines[0]) and not _is_vertical(lines):
        return "wikiextractor"
    if _mostly(CONLLU_LINE, [line for line in lines if not line.startswith("#")]):
        return "conllu"
    if _is_vertical(lines):
        return "vertical"
    if lines[0][0].isdigit() and _mostly(_NUMBERED, lines):
        return "leipzig"
    if GUTENBERG_START.search(head):
        return "gutenberg"
    return "aozora" if _AOZORA.search(head) else None


def suspicion(head: str) -> str | None:
    """A warning for text that looks like columns or markup that we do not know."""
    lines = _filled_lines(head)
    tags = sum(map(len, _TAG.findall(head)))
    if tags > len(head) / 20 or head.lstrip().startswith(("<?xml", "<!DOCTYPE")):
        return "looks like markup, and its tags are counted. --format html leaves them out."
    if len(lines) < 2:
        return None
    for separator in "\t", "|", ";", ",":
        # Prose has commas too, but neither as regularly nor without a space after them.
        field = r"\t" if separator == "\t" else rf"\{separator}(?! |$)"
        widths = Counter(len(re.findall(field, line.strip())) for line in lines)
        ((width, fitting),) = widths.most_common(1)
        if width and fitting >= _MOST * len(lines) and (separator == "\t" or fitting > 2):
            return (
                "looks like columns, and all of them are counted as text. Pass --format vertical "
                "for a token a line, or --format csv or tsv with --text-column."
            )
    for pattern, kind in _SUSPECTS.items():
        fitting = sum(bool(re.fullmatch(pattern, line[:_LONGEST_TESTED])) for line in lines[:200])
        if fitting > max(1, len(lines[:200]) / 2):
            return f"looks like {kind}, and all of that is counted as text. {_AS_IT_STANDS}"
    return None


def _filled_lines(head: str) -> list[str]:
    return [line for line in re.split(r"[\r\n]+", head) if line.strip()]


def _mostly(pattern: re.Pattern[str], lines: Sequence[str]) -> bool:
    return bool(lines) and sum(map(bool, map(pattern.fullmatch, lines))) >= _MOST * len(lines)


def _is_json(line: str) -> bool:
    try:
        return isinstance(json.loads(line), dict)
    except (ValueError, RecursionError):
        return line.strip() == "{"


def _is_vertical(lines: Sequence[str]) -> bool:
    """Tags on lines of their own, around lines that each hold one token and perhaps its tags."""
    if not TAG_LINE.fullmatch(lines[0]):
        return False
    tokens = [line for line in lines if not TAG_LINE.fullmatch(line)]
    if _mostly(re.compile(r"\S+(?:\t[^\t]*)+"), tokens):
        return True
    return "<s>" in map(str.strip, lines) and _mostly(re.compile(r"[^\s<]+\s*"), tokens)
