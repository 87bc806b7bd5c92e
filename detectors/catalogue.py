"""Every rule there is, and which of them a user's choices select."""

import difflib
from collections.abc import Collection, Iterable

from detectors.english import rules as english
from detectors.japanese import rules as japanese
from detectors.own import rules as own
from detectors.register import rules as register
from detectors.rule import Method, Rule
from ngramdb.errors import InputError

RULES: tuple[Rule, ...] = (*own.RULES, *english.RULES, *register.RULES, *japanese.RULES)
"""In order of priority: where findings overlap, the earlier rule wins a tie."""


def known_names() -> tuple[str, ...]:
    return tuple(dict.fromkeys(rule.name for rule in RULES))


def rule_names(names: str | Iterable[str]) -> tuple[str, ...]:
    """Split lists such as `agreement,tense`, and refuse a name that no rule has."""
    lists = [names] if isinstance(names, str) else names
    wanted = tuple(name for listed in lists for name in listed.replace(",", " ").split())
    known = known_names()
    for name in wanted:
        if name not in known:
            close = difflib.get_close_matches(name, known, n=1)
            hint = f"Did you mean {close[0]!r}? " if close else ""
            raise InputError(f"Unknown rule {name!r}. {hint}The rules are: {', '.join(known)}.")
    return wanted


def available_rules(language: str, method: Method = "default") -> tuple[Rule, ...]:
    """Each rule of a language once: by this method, or by the only one that it has."""
    chosen: dict[str, Rule] = {}
    for rule in RULES:
        if rule.language == language and (rule.name not in chosen or rule.method == method):
            chosen[rule.name] = rule
    return tuple(chosen.values())


def select_rules(
    language: str, method: Method, only: Collection[str], skip: Collection[str], has_domain: bool
) -> tuple[Rule, ...]:
    available = available_rules(language, method)
    if not only:
        usual = [rule for rule in available if rule.on_by_default and rule.method == method]
        wanted = [rule for rule in usual if has_domain or not rule.needs_domain]
    elif not (wanted := [rule for rule in available if rule.name in only]):
        raise InputError(
            f"The language {language!r} has no rule {' or '.join(map(repr, only))}. "
            f"Its rules are: {', '.join(rule.name for rule in available)}."
        )
    selected = tuple(rule for rule in wanted if rule.name not in skip)
    for rule in selected:
        if rule.needs_domain and not has_domain:
            raise InputError(
                f"The rule {rule.name!r} needs the text's domain. Name it with --domain; "
                "`ngramdb info` lists the domains."
            )
    return selected
