"""Filling in a rule's replacement or message: `$2` is an item of the match, `~make` inflects."""

import re
from collections.abc import Callable, Iterator

INFLECTED = re.compile(r"(?<!\S)~([A-Za-z]+)")

_SLOT = re.compile(r"\$(\$|\d{1,3})")
_LOOSE = re.compile(r" (?= |[,.;:!?](?:\s|$)|n['’]t\b|['’](?:s|m|d|re|ve|ll)\b)")
_INFLECTING_TAGS = ("VB", "NN", "JJ")


def slots_in(template: str) -> Iterator[int]:
    return (int(slot) for slot in _SLOT.findall(template) if slot != "$")


def filled(template: str, item: Callable[[int], str]) -> str:
    """
    >>> filled("$2 $1 $3 , for $$5", ["", "n't", "do", ""].__getitem__)
    "don't, for $5"
    """
    text = _SLOT.sub(lambda slot: "$" if slot[1] == "$" else item(int(slot[1])), template)
    return _LOOSE.sub("", " ".join(text.split()))


def inflected(template: str, tag: Callable[[], str]) -> str:
    """Give each word after a `~` the form that a Penn tag names."""

    def form(word: re.Match[str]) -> str:
        from lemminflect import getInflection

        forms = getInflection(word[1], tag()) if tag().startswith(_INFLECTING_TAGS) else ()
        return str(next(iter(forms), word[1]))

    return INFLECTED.sub(form, template)
