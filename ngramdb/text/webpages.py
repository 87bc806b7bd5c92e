"""The main text of a web page, without its menus, as Resiliparse finds it.

`prose/html.py` reads all of a page and keeps each character's place, which a checker needs. This
is for corpora, where pages come by the million and nobody can mend one.
"""

import itertools
import re
from typing import Any

from ngramdb.errors import InputError
from ngramdb.text import decoding, encodings

DEEPEST_PAGE = 2_000
"""The time to read a page grows with the square of its depth. Browsers stop at about 500."""

_NOT_PROSE = [
    "pre, rp, rt, del",
    ".toc, #toc, .navheader, .navfooter",  # Contents and page turners of DocBook and MediaWiki.
    "p:has(> a[rel=alternate][hreflang])",  # The links to a page's translations.
]
_CHARSET = re.compile(rb"""<(?:meta|\?xml)[^<>]*(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I)
_CHARSET_WITHIN = 8_192
_WINDOWS_SUPERSETS = {"shift_jis": "cp932", "euc_kr": "cp949", "gbk": "gb18030"}
_NESTING_TAG = re.compile(
    r"<(/?)(?:div|span|font|[biu]|em|strong|center|blockquote|section|article|[dou]l|table)[\s>]",
    re.IGNORECASE,
)
_TINY_TEXT = re.compile(r">\s*[^<\s]?(?!¶)(?:[\x80-\ud7ff\uf900-\uffff]|&#?\w{2,8};)(?=\s*<)")
"""Not the mark of a heading's own link, nor the private characters of an icon font."""
_SHALLOW_LISTS = "body > ul, body > * > ul, body > * > * > ul"
_SOFT_HYPHEN = "\xad"


def decode_page(data: bytes, charset: str | None, language: str | None = None) -> str:
    """`charset` is what the server said. Servers and pages both err, so the bytes come first.

    >>> decode_page(b"caf\\xc3\\xa9", "latin1"), decode_page(b"<meta charset=latin1>\\xe9", "utf-8")
    ('café', '<meta charset=latin1>é')
    """
    from resiliparse.parse.encoding import detect_encoding

    # A crawler may cut a long page off inside a character.
    as_utf8 = encodings.attempt(data, "utf-8-sig", final=data[:-3].isascii())
    if as_utf8 is not None and "\0" not in as_utf8 and "\x1b" not in as_utf8:
        return as_utf8
    declared = []
    if as_utf8 is None and not data.startswith(tuple(encodings.BYTE_ORDER_MARKS)):
        declared = _declared_encodings(data, charset)
    for encoding in declared:
        if (text := encodings.attempt(data, encoding)) is not None:
            return text
    try:
        return decoding.decode(data, "", None, language).text
    except InputError:
        if as_utf8 is not None or encodings.is_damaged_utf8(data):
            return data.decode("utf-8-sig", "replace")
        likeliest = declared[0] if declared else detect_encoding(data)
        return data.decode(likeliest or encodings.WESTERN, "replace")


def _declared_encodings(data: bytes, charset: str | None) -> list[str]:
    """As browsers understand their names, and without UTF-8, which has been tried."""
    from resiliparse.parse.encoding import map_encoding_to_html5

    in_page = _CHARSET.search(data, 0, _CHARSET_WITHIN)
    labels = filter(None, [charset, in_page and in_page[1].decode()])
    names = [map_encoding_to_html5(label.strip("\"' "), fallback_utf8=False) for label in labels]
    return [
        _WINDOWS_SUPERSETS.get(name, name)
        for name in names
        if name and name != "utf-8" and (b"\0" in data or not name.startswith("utf-16"))
    ]


def main_text(source: str) -> str:
    """Each paragraph, heading, item or cell is a line.

    >>> main_text("<nav><a href=/>Home</a></nav><h1>Tea</h1><p>It is\\n<b>hot</b>.")
    'Tea\\nIt is hot.'
    """
    from resiliparse.extract.html2text import extract_plain_text
    from resiliparse.parse.html import HTMLTree

    if source.count("<") > DEEPEST_PAGE and _depth(source) > DEEPEST_PAGE:
        raise InputError(f"its elements nest over {DEEPEST_PAGE:,} deep")
    # Resiliparse takes three bytes between two tags, such as a Japanese particle, for an icon.
    tree = HTMLTree.parse(_TINY_TEXT.sub(lambda found: found[0] + 2 * _SOFT_HYPHEN, source))
    # It also takes any list near the root for a menu. Deeper down, it goes by the links.
    for node in tree.body.query_selector_all(_SHALLOW_LISTS) if tree.body else ():
        for _ in range(3):
            wrapper: Any = tree.create_element("div")
            node.replace_with(wrapper)
            wrapper.append_child(node)
    text = extract_plain_text(
        tree, main_content=True, list_bullets=False, alt_texts=False, skip_elements=_NOT_PROSE
    )
    lines = text.replace(_SOFT_HYPHEN, "").replace("\xa0", " ").replace("\t\t", "\n").split("\n")
    return "\n".join(filter(None, map(str.strip, lines)))


def _depth(source: str) -> int:
    """Of the elements that stay open until they are closed."""
    steps = (-1 if slash else 1 for slash in _NESTING_TAG.findall(source))
    return max(itertools.accumulate(steps), default=0)
