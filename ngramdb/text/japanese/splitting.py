"""Where sentences end in folded Japanese text."""

import re
from collections.abc import Iterator

LONGEST_QUOTATION = 300
"""A bracket left open for more characters than this is taken for a slip and holds nothing."""

_NEWLINE = r"(?>\r\n|[\r\n])"
_LINE_BREAK = re.compile(r"[\r\n]+")
# A blank line, an indent or a bullet: a newline that no wrapping of long lines would have made.
_PARAGRAPH_BREAK = re.compile(rf"{_NEWLINE}(?: *+[\r\n]\s*| +|(?=[・●○■□◆◇※]))")
# Wrapping falls between two Latin words only where there was a space.
_WRAP = re.compile(rf"(?<=[a-z0-9]) *+{_NEWLINE}(?=[a-z])|(?P<joined>(?<! ) *+{_NEWLINE})")

_BRACKETED = "|".join(
    rf"{opener}[^{opener}{closer}]{{0,{LONGEST_QUOTATION}}}+{closer}"
    for opener, closer in ("「」", "『』", (r"\(", r"\)"))
)
_STOP = (
    r"[。!?]++(?<![a-z0-9/]\?(?=[a-z]))"  # But not the question mark of a URL.
    r"|\.(?<=[ぁ-ヾ一-鿿)」]\.)(?![.a-z0-9])"  # Technical writing ends its sentences with ．
)
_EVENT = re.compile(rf"(?P<bracketed>{_BRACKETED})|(?:{_STOP})[」』)”’】]*+")
# すごい!と思った goes on past its exclamation mark, and 「はい。」が past its bracket.
_QUOTATIVE = re.compile(r"\s*(?:って|っと|と[思言聞書感、]|とい[うっいわ]|とか|みたいな)")
_CONTINUATION = re.compile(r"\s*(?:[、,。!?]|っ|[とがをはにのもでへや]|など|なんて|から)")


def paragraphs(folded: str, lines: bool) -> Iterator[tuple[int, int]]:
    """The spans that no sentence crosses."""
    start = 0
    for match in (_LINE_BREAK if lines else _PARAGRAPH_BREAK).finditer(folded):
        yield start, match.start()
        start = match.end()
    yield start, len(folded)


def unwrap(paragraph: str) -> str:
    """Join hard-wrapped lines. Japanese wraps anywhere, even inside a word."""
    if "\n" not in paragraph and "\r" not in paragraph:
        return paragraph
    return _WRAP.sub(lambda match: "" if match["joined"] else " ", paragraph)


def split(paragraph: str) -> Iterator[str]:
    """The sentences of an unwrapped paragraph. A quotation stays in the sentence that quotes it.

    >>> list(split("「行こう。今だ。」と言った。誰も来ない。"))
    ['「行こう。今だ。」と言った。', '誰も来ない。']
    """
    start = 0
    for match in _EVENT.finditer(paragraph):
        end = match.end()
        if match["bracketed"]:
            stands_alone = paragraph[end - 2] in "。!?" and (
                paragraph[end - 1] != ")" or match.start() == start
            )
            if not stands_alone or _CONTINUATION.match(paragraph, end):
                continue
        elif paragraph[end - 1] != "。" and _QUOTATIVE.match(paragraph, end):
            continue
        yield paragraph[start:end]
        start = end
    if start < len(paragraph):
        yield paragraph[start:]
