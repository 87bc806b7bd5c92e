"""A book from Aozora Bunko or Project Gutenberg, without what its transcribers added."""

import contextlib
import re
import unicodedata
from collections.abc import Sequence

from build_counts.sources.fields import stored
from build_counts.sources.formats.file import File, Whole

_AOZORA = re.compile(r"［＃[^］\n]+］|[一-鿿々]《[ぁ-ゖー]+》")
_LEGEND = re.compile(r"^-{20,}\n(?=[^\n]*記号について)(?:.*\n)*?-{20,}\n", re.MULTILINE)
_COLOPHON = re.compile(r"^底本[：:]", re.MULTILINE)
_RARE_CHARACTER = re.compile(r"※［＃([^［］\n]*)］")
_JIS_PLACE = re.compile(r"(?<![\d-])([12])-(\d{1,2})-(\d{1,2})")
_CODE_POINT = re.compile(r"U\+([0-9A-F]{4,5})")
_NOTE = re.compile(r"［＃[^［］\n]*］")
_READING = re.compile(r"《[^《》\n]*》|｜(?=[^｜《\n]*《)")
_REPEAT = re.compile(r"(?P<repeated>(?:\w[ゃゅょャュョ]?+){2})(?:／(?P<voiced>″)?＼)+")
_VOICING = "\u3099"
_ROLES = {"訳": "translator", "編": "editor", "校訂": "editor"}
_HELPER = re.compile(rf"(.+?)\s*[共翻]?({'|'.join(_ROLES)})")
_DEEPEST_NOTE = 3
_UNPRINTABLE = "〓"

_GUTENBERG_START = re.compile(r"^\*{3} ?START OF TH(?:E|IS) PROJECT GUTENBERG[^*]*\*{3}", re.M)
_GUTENBERG_END = re.compile(
    r"^(?:\*{3} ?END OF TH(?:E|IS) PROJECT GUTENBERG|End of (?:the )?Project Gutenberg)", re.M
)
_GUTENBERG_FIELD = re.compile(r"^(Title|Author|Translator): *(\S.*)", re.MULTILINE)


def is_aozora(head: str, lines: Sequence[str]) -> bool:
    return _AOZORA.search(head) is not None


def aozora(file: File) -> Whole:
    """The lines above the legend of signs give the title first, then the author and translator."""
    text, metadata = stored(file.whole_text()).decode(), {}
    if legend := _LEGEND.search(text):
        if heading := _without_notes(text[: legend.start()]).strip().splitlines():
            metadata = _credits(*heading)
        text = text[legend.end() :]
    if colophon := _COLOPHON.search(text):
        text = text[: colophon.start()]
    return Whole(_without_notes(text), metadata, lines=True)


def _credits(title: str, *below: str) -> dict[str, str]:
    credits = {"title": title}
    for line in filter(None, map(str.strip, below)):
        helper = _HELPER.fullmatch(line)
        credits |= {_ROLES[helper[2]]: helper[1]} if helper else {"author": line}
    return credits


def _without_notes(text: str) -> str:
    """Readings go first, since a note may stand for one of the signs that mark them."""
    text = _RARE_CHARACTER.sub(lambda found: _character(found[1]), _READING.sub("", text))
    for _ in range(_DEEPEST_NOTE):
        text = _NOTE.sub("", text)
    return _REPEAT.sub(_repeated, text) if "＼" in text else text


def _repeated(found: re.Match[str]) -> str:
    """いろ／＼ is いろいろ, and しみ／″＼ is しみじみ. The rare longer repeat is read short."""
    first, rest = found["repeated"][0], found["repeated"][1:]
    voiced = unicodedata.normalize("NFC", first + _VOICING)
    again = voiced if found["voiced"] and len(voiced) == 1 else first
    return first + rest + (again + rest) * found[0].count("＼")


def _character(note: str) -> str:
    """A character that Shift_JIS lacks is described by its place in JIS X 0213, or in Unicode."""
    with contextlib.suppress(UnicodeError, ValueError):
        if point := _CODE_POINT.search(note):
            return chr(int(point[1], 16)).encode().decode()  # which refuses a surrogate
        if place := _JIS_PLACE.search(note):
            plane, row, cell = map(int, place.groups())
            return (b"\x8f" * (plane - 1) + bytes([0xA0 + row, 0xA0 + cell])).decode("euc_jis_2004")
    return _UNPRINTABLE


def is_gutenberg(head: str, lines: Sequence[str]) -> bool:
    return _GUTENBERG_START.search(head) is not None


def gutenberg(file: File) -> Whole:
    """The licence stands above and below the book, in every one of them."""
    text = stored(file.whole_text()).decode()
    start = _GUTENBERG_START.search(text)
    above, body = (text[: start.start()], text[start.end() :]) if start else ("", text)
    end = _GUTENBERG_END.search(body)
    metadata = {name.lower(): value.strip() for name, value in _GUTENBERG_FIELD.findall(above)}
    return Whole(body[: end.start()] if end else body, metadata)
