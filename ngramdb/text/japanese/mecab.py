"""MeCab with IPADIC, on folded text.

NFKC makes punctuation narrow, and IPADIC knows only the wide marks: it would read `?` as a noun
and `)、` as one word. So MeCab is given each mark wide and on its own, and forms are folded back.
"""

import itertools
import re
import threading
from collections.abc import Iterator
from typing import Any, NamedTuple

from ngramdb.errors import require
from ngramdb.text.japanese.folding import fold

LONGEST_PIECE = 1000
"""MeCab is quadratic in a run of one script and fails on huge lines, so they are read in pieces."""

_PLACEHOLDER = "\ufffc"
_STAND_IN = "X"  # Folded text has no capitals, and an unknown Latin word reads as a noun.
_WIDE = {chr(code): chr(code + 0xFEE0) for code in range(0x21, 0x7F) if not chr(code).isalnum()}
_WIDE[_PLACEHOLDER] = _STAND_IN
_NARROW = {wide: narrow for narrow, wide in _WIDE.items()}
# Marks, and as much of a Latin word or number as MeCab groups: it spells longer ones out.
# The first class alone decides for nearly every character, which makes the scan fast.
_SET_APART = re.compile(
    r"[^ぁ-ゖァ-ヺー一-鿿、。\n ](?:(?<=[\W_])|(?<=[a-z])[a-z]{23}|(?<=[0-9])[0-9]{23})"
)
_LAST_PAUSE = re.compile(r".*[ 、。]")

# IPADIC's pos-id.def: fillers and interjections, full stops, commas, particles, auxiliaries,
# conjunctions, adnominals.
_FUNCTION_IDS = frozenset(map(str, (1, 2, 7, 9, *range(13, 25), 25, 26, 68)))

_OPTIONS = {
    "brief": r'-F "%m\\t%h\\t%F-[0,1,2,3]\\t%f[6]\\n" -U "%m\\t\\t%F-[0,1,2,3]\\t\\n" -E ""',
    "full": r'-F "%m\\t%h\\t%H\\n" -U "%m\\t\\t%H\\n" -E ""',
    "lattice": r'--all-morphs -F "%m\\t%h\\t%H\\n" -U "\\n" -E ""',
}


class Morpheme(NamedTuple):
    """A token with IPADIC's description of it. `*` stands for a field that does not apply."""

    form: str
    pos: str
    """名詞, 動詞, 助詞 and so on."""
    detail: str
    """The first subdivision of `pos`, such as 格助詞."""
    conjugation: str
    """The inflected form, such as 連用形."""
    lemma: str
    functional: bool


class _Taggers(threading.local):
    """A tagger holds the lattice that it is working on, so each thread has its own."""

    def __init__(self) -> None:
        self._made: dict[str, Any] = {}

    def __getitem__(self, output: str) -> Any:
        if output not in self._made:
            options = f"{require('ipadic', 'ja').MECAB_ARGS} {_OPTIONS[output]}"
            self._made[output] = require("fugashi", "ja").GenericTagger(options)
        return self._made[output]


_taggers = _Taggers()


def brief(sentences: list[str]) -> list[str]:
    """For each sentence, a line a token, for `read_brief`. No sentence may hold a newline."""
    parse = _taggers["brief"].parse
    return [
        parse(sentence)
        if len(sentence) <= LONGEST_PIECE
        else "\n".join(filter(None, map(parse, _pieces(sentence))))
        for sentence in (_widen("\n".join(sentences)).split("\n") if sentences else ())
    ]


def read_brief(line: str) -> tuple[str, bool]:
    """A token's form, and whether it is a function word or a mark that ends a clause."""
    surface, _, rest = line.partition("\t")
    form = _NARROW.get(surface, surface)
    return form, rest.partition("\t")[0] in _FUNCTION_IDS or form in ("!", "?")


def read_analysis(line: str) -> tuple[str, str]:
    """The tag and the lemma in a line of `brief`. A word that the dictionary lacks has no lemma."""
    form, (_, identifier, tag, lemma) = read_brief(line)[0], (line + "\t\t\t").split("\t")[:4]
    if form in ("!", "?"):
        return "記号-句点", form
    if not identifier:
        return _guess(form, tag), ""
    return tag, form if tag.startswith("記号") else "_".join(fold(lemma).split())


def _guess(form: str, tag: str) -> str:
    """MeCab's guess at an unknown word may be anything."""
    if not any(map(str.isalnum, form)) and form != _PLACEHOLDER:
        return "記号-一般"
    return tag if tag.startswith("名詞") else "名詞-一般"


def morphemes(folded: str) -> list[Morpheme]:
    """The best analysis of one sentence. A space always ends a morpheme."""
    parse = _taggers["full"].parse
    return [m for piece in _pieces(_widen(folded)) for m in _read_full(parse(piece))]


def segmentations(folded: str, limit: int) -> list[list[str]]:
    """The distinct ways in which the `limit` best analyses of a short phrase cut it."""
    analyses = _taggers["brief"].nbestToNodeList(_widen(folded), limit)
    cuts = (tuple(_NARROW.get(node.surface, node.surface) for node in path) for path in analyses)
    return [list(cut) for cut in dict.fromkeys(cuts)]


def entries(form: str) -> list[Morpheme]:
    """All that the dictionary lists under exactly this spelling."""
    if len(form) > LONGEST_PIECE:
        return []
    return [m for m in _read_full(_taggers["lattice"].parse(_widen(form))) if m.form == form]


def _widen(folded: str) -> str:
    return _SET_APART.sub(lambda match: f" {_WIDE.get(match[0], match[0])} ", folded)


def _pieces(text: str) -> Iterator[str]:
    start = 0
    while len(text) - start > LONGEST_PIECE:
        pause = _LAST_PAUSE.match(text, start, start + LONGEST_PIECE)
        end = pause.end() if pause else start + LONGEST_PIECE
        yield text[start:end]
        start = end
    yield text[start:]


def _read_full(output: str) -> Iterator[Morpheme]:
    for line in filter(None, output.split("\n")):
        head, _, features = line.rpartition("\t")
        form, functional = read_brief(head)
        pos, detail, _, _, _, conjugation, lemma = itertools.islice(features.split(","), 7)
        if head.endswith("\t"):
            pos, detail = _guess(form, f"{pos}-{detail}").split("-")
        if lemma == "*" or pos == "記号":
            lemma = form
        yield Morpheme(form, pos, detail, conjugation, lemma, functional)
