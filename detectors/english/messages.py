"""The catalogue of kinds of error, which is kept in `messages.toml`."""

import tomllib
from collections.abc import Mapping
from importlib import resources
from typing import NamedTuple


class Kind(NamedTuple):
    rule: str
    category: str
    messages: Mapping[str, str]
    """By the language of the reader."""


OTHERWISE = {"en": " Or change “{}” to “{}”.", "ja": "または「{}」を「{}」にします。"}
UNDECIDED = {
    "en": " Grammar and context decided this, not the counts.",
    "ja": "これは頻度ではなく、文法と文脈による判断です。",
}

_CATALOGUE = tomllib.loads(
    resources.files(__package__).joinpath("messages.toml").read_text("utf-8")
)
KINDS = {
    name: Kind(rule, category, messages)
    for rule, categories in _CATALOGUE.items()
    for category, kinds in categories.items()
    for name, messages in kinds.items()
}
