"""The teacher's page: what the class gets wrong most, and the way to each sheet."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from urllib.parse import quote

from detectors.apps.files.checking import CheckedFile, is_sure
from detectors.apps.output.report import CAVEAT, bar_cell, escaped, page, title_of
from detectors.finding import Finding
from detectors.messages import counted, rule_summary, rule_title, say
from detectors.rule import Messages

_EXAMPLES = 3
_CONTEXT_TOKENS = 7
_PER = 1000
_PRIVATE = "For the teacher: this page names everyone. Hand back only the sheets."


class _Case(NamedTuple):
    sheet: str
    file: CheckedFile
    number: int
    finding: Finding

    @property
    def change(self) -> tuple[str, ...]:
        return tuple(text.lower() for text in (self.finding.text, *self.finding.suggestions[:1]))


def class_index(sheets: Mapping[str, CheckedFile], failures: Sequence[str]) -> str:
    """`sheets` has each text under the name of its sheet's file."""
    messages = next(iter(sheets.values())).checker.messages
    words = {sheet: _words(file) for sheet, file in sheets.items()}
    findings = sum(len(file.findings) for file in sheets.values())
    totals = ((len(sheets), "text"), (sum(words.values()), "word"), (findings, "finding"))
    title = say(messages, "The class")
    parts = {
        "Commonest errors": "".join(_errors(sheets, sum(words.values()), messages)),
        "Sheets": _writers(sheets, words, messages),
        "Not checked": "".join(f"<p>{escaped(failure)}</p>\n" for failure in failures),
    }
    body = f"""<article class="index">
<header><h1>{title}</h1>
<ul>{"".join(f"<li>{counted(messages, *total)}</li>" for total in totals)}</ul>
<p class="key">{say(messages, _PRIVATE)}</p></header>
{"".join(f"<h2>{say(messages, name)}</h2>{part}" for name, part in parts.items() if part)}
<footer>{say(messages, CAVEAT)}</footer>
</article>
"""
    return page(messages, title, body)


def _words(file: CheckedFile) -> int:
    """Tokens that start with a letter or a digit, as punctuation and `'s` do not."""
    text = file.prose.text
    return sum(text[start].isalnum() for sentence in file.sentences for start, _ in sentence)


def _errors(sheets: Mapping[str, CheckedFile], words: int, messages: Messages) -> Iterator[str]:
    by_rule: defaultdict[str, list[_Case]] = defaultdict(list)
    for sheet, file in sheets.items():
        for number, finding in enumerate(file.findings, 1):
            by_rule[finding.rule].append(_Case(sheet, file, number, finding))
    most = max(map(len, by_rule.values()), default=0)
    for name, cases in sorted(by_rule.items(), key=lambda item: (-len(item[1]), item[0])):
        rule = next(rule for rule in cases[0].file.checker.rules if rule.name == name)
        rate = say(messages, "{rate} per 1,000 words", rate=_rate(len(cases), words))
        spread = say(
            messages,
            "{findings}, in {n} of {total} texts",
            findings=counted(messages, len(cases), "finding"),
            n=len({case.sheet for case in cases}),
            total=len(sheets),
        )
        yield (
            f'<div class="error"><table><tr><th><h3>{rule_title(messages, name)}</h3>'
            f"<small>{escaped(rule_summary(messages, rule))}</small></th>"
            f"<td><b>{rate}</b><br><small>{spread}</small></td>{bar_cell(len(cases) / most)}</tr>"
            f"</table>\n<ul>{''.join(map(_example, _typical(cases)))}</ul></div>\n"
        )


def _rate(findings: int, words: int) -> str:
    return f"{_PER * findings / words:.1f}" if words else "–"


def _typical(cases: list[_Case]) -> list[_Case]:
    """The surest case of each of the commonest changes. Sure changes come first."""
    frequency = Counter(case.change for case in cases)
    surest = {case.change: case for case in sorted(cases, key=lambda case: case.finding.confidence)}
    return sorted(
        surest.values(),
        key=lambda case: (is_sure(case.finding), frequency[case.change], case.finding.confidence),
        reverse=True,
    )[:_EXAMPLES]


def _example(case: _Case) -> str:
    finding, prose = case.finding, case.file.prose
    tokens = case.file.sentence_of(finding)
    before = [start for start, _ in tokens if start < finding.start]
    after = [end for _, end in tokens if end > finding.end]
    start = min([finding.start, *before[-_CONTEXT_TOKENS:]])
    end = max([finding.end, *after[:_CONTEXT_TOKENS]])
    offered = f" <ins>{escaped(finding.suggestions[0])}</ins>" if finding.suggestions else ""
    kind = "" if is_sure(finding) else ' class="doubtful"'
    return (
        f'<li{kind}><span lang="{case.file.checker.language}">'
        f"{'… ' * (len(before) > _CONTEXT_TOKENS)}{escaped(prose.shown(start, finding.start))}"
        f"<del>{escaped(finding.text)}</del>{offered}{escaped(prose.shown(finding.end, end))}"
        f"{' …' * (len(after) > _CONTEXT_TOKENS)}</span> "
        f'<a href="{quote(case.sheet)}#t1-{case.number}">{escaped(title_of(case.file))}</a></li>\n'
    )


def _writers(sheets: Mapping[str, CheckedFile], words: dict[str, int], messages: Messages) -> str:
    headings = ("Name", "Words", "To correct", "Worth a second look", "Per 1,000 words")
    rates = {sheet: len(file.findings) / max(words[sheet], 1) for sheet, file in sheets.items()}
    highest = max(rates.values()) or 1
    rows = []
    for sheet, file in sheets.items():
        sure, found = sum(map(is_sure, file.findings)), len(file.findings)
        cells = (f"{words[sheet]:,}", sure, found - sure, _rate(found, words[sheet]))
        rows.append(
            f'<tr><th><a href="{quote(sheet)}">{escaped(title_of(file))}</a></th>'
            f"{''.join(f'<td>{cell}</td>' for cell in cells)}"
            f"{bar_cell(rates[sheet] / highest)}</tr>\n"
        )
    head = "".join(f"<th>{say(messages, heading)}</th>" for heading in headings)
    return (
        f'<table class="writers"><thead><tr>{head}<th></th></tr></thead>\n{"".join(rows)}</table>'
    )
