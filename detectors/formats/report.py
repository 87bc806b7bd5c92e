"""One page that a teacher can hand back or print. It has no script and loads nothing."""

import bisect
import html
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import PurePath

import ngramdb
from detectors.files.checking import CheckedFile
from detectors.finding import Finding
from detectors.formats.bars import Bar, bars
from detectors.formats.text import plural
from ngramdb.terminal import printable

_BLOCK = re.compile(r"\S[^\n]*")
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def html_report(checked: Sequence[CheckedFile]) -> str:
    title = _title(checked[0]) if len(checked) == 1 else plural(len(checked), "text")
    style = files("detectors.formats").joinpath("report.css").read_text(encoding="utf-8")
    articles = "".join(_article(file, f"t{number}") for number, file in enumerate(checked, 1))
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>Feedback on {title}</title>
<style>
{style}</style>
</head>
<body>
{_contents(checked) if len(checked) > 1 else ""}{articles}</body>
</html>
"""


def _escaped(text: str) -> str:
    return html.escape(printable(text.replace("\r", "")))


def _title(file: CheckedFile) -> str:
    """The folders above a file are the teacher's business, so the page leaves them out."""
    return _escaped(PurePath(file.source.name).name)


def _contents(checked: Sequence[CheckedFile]) -> str:
    items = "".join(
        f'<li><a href="#t{number}">{_escaped(file.source.name)}</a> '
        f"<span>{plural(len(file.findings), 'finding')}</span></li>\n"
        for number, file in enumerate(checked, 1)
    )
    return f"<nav><h1>{plural(len(checked), 'text')}</h1>\n<ul>\n{items}</ul></nav>\n"


def _article(file: CheckedFile, anchor: str) -> str:
    counts = file.checker.counts
    tally = Counter(finding.rule for finding in file.findings).most_common()
    rules = "".join(f"<li>{rule} <b>{number}</b></li>" for rule, number in tally)
    return f"""<article id="{anchor}">
<header><h1>{_title(file)}</h1>
<ul><li class="total">{plural(len(file.findings), "finding")}</li>{rules}</ul></header>
{"".join(_sections(file, anchor))}<footer>
Each figure says how often a phrase occurs in a corpus of {counts.size.tokens:,} tokens.
A program made these suggestions: some may be wrong, and it will have missed other errors.<br>
ngramdb {ngramdb.__version__}, counts {_escaped(counts.fingerprint)}
</footer>
</article>
"""


def _sections(file: CheckedFile, anchor: str) -> Iterator[str]:
    """Each paragraph beside its notes."""
    prose, findings = file.prose, file.findings
    first = done = 0
    for block in _BLOCK.finditer(prose.text):
        last = bisect.bisect_left(findings, block.end(), key=lambda finding: finding.start)
        text, notes = [], []
        done = max(done, block.start())
        for number, finding in enumerate(findings[first:last], first + 1):
            text += [_escaped(prose.shown(done, finding.start)), _mark(finding, anchor, number)]
            notes.append(_note(file, finding, anchor, number))
            done = finding.end
        text.append(_escaped(prose.shown(done, block.end())))
        first = last
        yield (
            f'<section><p lang="{file.checker.language}">{"".join(text)}</p>\n'
            f"<ol>{''.join(notes)}</ol></section>\n"
        )


def _mark(finding: Finding, anchor: str, number: int) -> str:
    above = _escaped(finding.suggestions[0]) if finding.suggestions else ""
    return (
        f'<a href="#{anchor}-{number}" title="{_escaped(finding.message)}">'
        f"<ruby><mark>{_escaped(finding.text)}</mark><rt>{above}</rt></ruby><sup>{number}</sup></a>"
    )


def _note(file: CheckedFile, finding: Finding, anchor: str, number: int) -> str:
    offered = " or ".join(f"<ins>{_escaped(each)}</ins>" for each in finding.suggestions[:3])
    rows = "".join(map(_row, bars(finding.evidence, file.checker.counts)))
    return (
        f'<li id="{anchor}-{number}"><h2><span class="number">{number}</span>'
        f"<span><del>{_escaped(finding.text)}</del>{' → ' if offered else ''}{offered}</span>"
        f"<small>{finding.rule}</small></h2>"
        f"<p>{_escaped(finding.message)}</p><table>{rows}</table></li>\n"
    )


def _row(bar: Bar) -> str:
    note = f" <small>{_escaped(bar.note)}</small>" if bar.note else ""
    return (
        f"<tr><th>{_escaped(bar.label)}{note}</th><td>{_escaped(bar.figure)}</td>"
        f'<td class="bar"><i style="width:{bar.share:.0%}"></i></td></tr>'
    )
