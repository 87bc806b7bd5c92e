"""All that a writer is told, in English and in Japanese. The words are in `messages.toml`."""

import functools
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from detectors.rule import Messages, Rule

FOREIGN_TEXT = "This text seems to be neither English nor Japanese, so it is not checked."


@functools.cache
def catalogue() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def say(messages: Messages, entry: str, /, **values: object) -> str:
    """An entry of `[says]`. One that lists no English is named by its English."""
    return {"en": entry, **catalogue()["says"][entry]}[messages].format(**values)


def listed(messages: Messages, items: Iterable[str]) -> str:
    return say(messages, ", ").join(items)


def counted(messages: Messages, number: int, noun: str) -> str:
    """A number of things.

    >>> [counted(messages, n, "finding") for messages in ("en", "ja") for n in (0, 1, 2)]
    ['No findings', '1 finding', '2 findings', '指摘なし', '指摘1件', '指摘2件']
    """
    if (number, noun) == (0, "finding"):
        return say(messages, "No findings")
    plural = "s" if messages == "en" and number != 1 else ""
    return say(messages, f"{{n}} {noun}", n=f"{number:,}") + plural


def rule_title(messages: Messages, name: str) -> str:
    return catalogue()["titles"].get(name, {}).get(messages, name.replace("-", " ").capitalize())


def rule_summary(messages: Messages, rule: Rule) -> str:
    return catalogue()["summaries"].get(rule.name, {}).get(messages, rule.summary)
