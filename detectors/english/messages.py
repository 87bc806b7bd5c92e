"""The kinds of English error, as the catalogue of messages lists them."""

from collections.abc import Mapping
from typing import NamedTuple

from detectors.english.rules import DEFAULT_RULES, EnglishRule
from detectors.messages import catalogue
from detectors.scoring.proposal import Proposal


class Kind(NamedTuple):
    rule: str
    category: str
    messages: Mapping[str, str]
    """By the language of the reader."""


KINDS = {
    name: Kind(rule, category, messages)
    for rule, categories in catalogue()["english"].items()
    for category, kinds in categories.items()
    for name, messages in kinds.items()
}


def rule_of(proposal: Proposal) -> EnglishRule:
    return DEFAULT_RULES[KINDS[proposal.kind].rule]
