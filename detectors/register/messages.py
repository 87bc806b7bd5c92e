"""What the register rule says to the writer, in each language of messages."""

from collections.abc import Sequence

from detectors.rule import Messages

Rate = tuple[str, str]
"""A domain, and a phrase's occurrences in a million of its tokens, ready to print."""


def foreign(language: Messages, words: str, opens: bool, whole: bool, rates: Sequence[Rate]) -> str:
    """`rates` has the own domain first. `whole` is whether the sentence as a whole decided."""
    (own, own_rate), *others = rates
    other = others[0][0]
    if language == "ja":
        subject = f"{'文頭の' * opens}「{words}」"
        verdict = (
            f"この文は全体として {other} の文体に近く、特に{subject}にそれが表れています。"
            if whole
            else f"{subject}は {other} らしい表現で、{own} の文章にはなじみません。"
        )
        figures = "、".join(f"{name} で {rate} 回" for name, rate in others)
        return f"{verdict}100万語あたり、{figures}使われるのに対し、{own} では {own_rate} 回です。"
    subject = f"“{words}”{' at the start of a sentence' * opens}"
    verdict = (
        f"This sentence as a whole is in the style of {other}, above all {subject}."
        if whole
        else f"{subject} belongs to the style of {other}."
    )
    figures = ", ".join(f"{rate} in {name}" for name, rate in others)
    return f"{verdict} Its rate per million tokens is {figures}, and {own_rate} in {own}."


def unseen_run(language: Messages, own: str, apart: bool, count: int, others: Sequence[str]) -> str:
    """`apart` is whether the own domain has the run in the checked text itself."""
    if language == "ja":
        return (
            f"この機能語の並びは、{'この文章を除くと ' * apart}{own} には一度も現れず、"
            f"{'、'.join(others)} には {count:,} 回現れます。"
        )
    return (
        f"This run of function words never occurs in {own}{' outside this text' * apart}, "
        f"and occurs {count:,} times in {', '.join(others)}."
    )
