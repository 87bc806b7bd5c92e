"""One page that a teacher can hand back or print. It has no script and loads nothing."""

import bisect
import html
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import PurePath

import ngramdb
from detectors.apps.files.checking import CheckedFile, is_sure
from detectors.apps.output.bars import Bar, bars
from detectors.finding import Finding
from detectors.languages import BLOCK
from detectors.messages import counted, rule_title, say
from detectors.rule import Messages
from ngramdb.runtime import printable

GENERATOR = '<meta name="generator" content="ngramdb">'

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_FIGURES = "Each figure says how often a phrase occurs in a corpus of {n} tokens."
CAVEAT = (
    "A program made these suggestions: some may be wrong, and it will have missed other errors."
)


def html_report(checked: Sequence[CheckedFile]) -> str:
    messages = checked[0].checker.messages
    title = title_of(checked[0]) if len(checked) == 1 else counted(messages, len(checked), "text")
    articles = "".join(_article(file, f"t{number}") for number, file in enumerate(checked, 1))
    contents = _contents(checked, title) if len(checked) > 1 else ""
    return page(messages, say(messages, "Feedback on {title}", title=title), contents + articles)


def page(messages: Messages, title: str, body: str) -> str:
    style = files("detectors.apps.output").joinpath("report.css").read_text(encoding="utf-8")
    return f"""<!DOCTYPE html>
<html lang="{messages}">
<head>
<meta charset="utf-8">
{GENERATOR}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escaped(title)}</title>
<style>
{style}</style>
</head>
<body>
{body}</body>
</html>
"""


def escaped(text: str) -> str:
    return html.escape(printable(text.replace("\r", "")))


def title_of(file: CheckedFile) -> str:
    """The folders above a file are the teacher's business, so the page leaves them out."""
    if answer := file.source.answer:
        return answer.name or say(file.checker.messages, "Row {n}", n=answer.row)
    return PurePath(file.source.name).name


def _contents(checked: Sequence[CheckedFile], title: str) -> str:
    items = "".join(
        f'<li><a href="#t{number}">'
        f"{escaped(title_of(file) if file.source.answer else file.source.name)}</a> "
        f"<span>{counted(file.checker.messages, len(file.findings), 'finding')}</span></li>\n"
        for number, file in enumerate(checked, 1)
    )
    return f"<nav><h1>{title}</h1>\n<ul>\n{items}</ul></nav>\n"


def _article(file: CheckedFile, anchor: str) -> str:
    counts, messages = file.checker.counts, file.checker.messages
    tally = Counter(finding.rule for finding in file.findings).most_common()
    rules = "".join(
        f"<li>{rule_title(messages, rule)} <b>{number}</b></li>" for rule, number in tally
    )
    total = counted(messages, len(file.findings), "finding")
    sections = "".join(_sections(file, anchor))
    return f"""<article id="{anchor}">
<header><h1>{escaped(title_of(file))}</h1>
<ul><li class="total">{total}</li>{rules}</ul>{_key(file)}</header>
{sections or f"<p>{say(messages, 'No text was handed in.')}</p>"}<footer>
{say(messages, _FIGURES, n=f"{counts.size.tokens:,}")}
{say(messages, CAVEAT)}<br>
ngramdb {ngramdb.__version__}, {escaped(counts.fingerprint)}
</footer>
</article>
"""


def _key(file: CheckedFile) -> str:
    """What the two kinds of mark mean, if the sheet has the doubtful kind."""
    if all(map(is_sure, file.findings)):
        return ""
    messages = file.checker.messages
    return (
        f'\n<p class="key"><mark>{say(messages, "To correct")}</mark> <span class="doubtful">'
        f"<mark>{say(messages, 'Worth a second look')}</mark></span> "
        f"{say(messages, 'These may be right as they are.')}</p>"
    )


def _sections(file: CheckedFile, anchor: str) -> Iterator[str]:
    """Each paragraph beside its notes: the sure ones, and then the doubtful."""
    prose, findings = file.prose, file.findings
    first = done = 0
    for block in BLOCK.finditer(prose.text):
        last = bisect.bisect_left(findings, block.end(), key=lambda finding: finding.start)
        text: list[str] = []
        sure: list[str] = []
        doubtful: list[str] = []
        done = max(done, block.start())
        for number, finding in enumerate(findings[first:last], first + 1):
            text += [escaped(prose.shown(done, finding.start)), _mark(finding, anchor, number)]
            (sure if is_sure(finding) else doubtful).append(_note(file, finding, anchor, number))
            done = finding.end
        text.append(escaped(prose.shown(done, block.end())))
        first = last
        notes = f"<ol>{''.join(sure)}</ol>"
        if doubtful:
            heading = say(file.checker.messages, "Worth a second look")
            notes += f'<div class="doubtful"><h2>{heading}</h2><ol>{"".join(doubtful)}</ol></div>'
        yield (
            f'<section><p lang="{file.checker.language}">{"".join(text)}</p>\n'
            f"<aside>{notes}</aside></section>\n"
        )


def _mark(finding: Finding, anchor: str, number: int) -> str:
    """Only a sure correction is written above the words."""
    sure = is_sure(finding)
    above = escaped(finding.suggestions[0]) if sure and finding.suggestions else ""
    kind = "" if sure else ' class="doubtful"'
    return (
        f'<a href="#{anchor}-{number}"{kind} title="{escaped(finding.message)}">'
        f"<ruby><mark>{escaped(finding.text)}</mark><rt>{above}</rt></ruby><sup>{number}</sup></a>"
    )


def _note(file: CheckedFile, finding: Finding, anchor: str, number: int) -> str:
    messages = file.checker.messages
    suggestions = (f"<ins>{escaped(each)}</ins>" for each in finding.suggestions[:3])
    offered = say(messages, " or ").join(suggestions)
    rows = "".join(map(_row, bars(finding.evidence, file.checker.counts, messages)))
    return (
        f'<li id="{anchor}-{number}"><h3><span class="number">{number}</span>'
        f"<span><del>{escaped(finding.text)}</del>{' → ' if offered else ''}{offered}</span>"
        f"<small>{rule_title(messages, finding.rule)}</small></h3>"
        f"<p>{escaped(finding.message)}</p><table>{rows}</table></li>\n"
    )


def _row(bar: Bar) -> str:
    note = f" <small>{escaped(bar.note)}</small>" if bar.note else ""
    return (
        f"<tr><th>{escaped(bar.label)}{note}</th><td>{escaped(bar.figure)}</td>"
        f"{bar_cell(bar.share)}</tr>"
    )


def bar_cell(share: float) -> str:
    return f'<td class="bar"><i style="width:{share:.0%}"></i></td>'
