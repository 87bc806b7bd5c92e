"""The routes under /api that serve a writer: open a file, check a text, and report on it."""

from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse, Response
from pydantic import BaseModel, ConfigDict, Field

from detectors.apps.files import tables
from detectors.apps.files.checking import CheckedFile
from detectors.apps.files.settings import Settings
from detectors.apps.files.sources import Source
from detectors.apps.output.bars import figure
from detectors.apps.output.records import finding_record
from detectors.apps.output.report import html_report
from detectors.apps.web import limits
from detectors.apps.web.corpora import Corpora
from detectors.apps.web.lanes import Lanes
from detectors.checker import Checker
from detectors.languages import BLOCK, detect_language
from detectors.messages import FOREIGN_TEXT, rule_title, say
from detectors.rule import Messages, Sensitivity
from ngramdb.errors import InputError
from ngramdb.text import TextKind, prose

Record = dict[str, Any]


class CheckBody(BaseModel):
    model_config = ConfigDict(extra="forbid", str_max_length=limits.TEXT_CHARACTERS)

    text: str
    format: TextKind = "text"
    language: str | None = None
    only: list[str] = []
    skip: list[str] = []
    sensitivity: Sensitivity = "default"
    domain: str | None = None
    against: str | None = None
    messages: Messages | None = None


class ReportBody(CheckBody):
    name: str = Field(default="Text", max_length=255)
    rejected: list[tuple[int, int]] = []
    """The `start` and `end` of each finding to leave out."""


def routes(corpora: Corpora, lanes: Lanes) -> APIRouter:
    router = APIRouter(prefix="/api")

    @router.post("/check")
    async def check(body: CheckBody) -> Record:
        return await lanes.check(body.text, _findings, body)

    @router.post("/report")
    async def report(body: ReportBody) -> Response:
        return await lanes.check(body.text, _report, body)

    @router.post("/read")
    async def read(request: Request, name: str) -> Record:
        data = await request.body()
        return await lanes.batches.run(lambda: _opened(data, name))

    return router


def _checker(corpora: Corpora, body: CheckBody, document: prose.Prose) -> Checker:
    corpus = corpora.choose(body.language) if body.language else corpora.suited_to(document.text)
    return corpus.checker.using(
        only=body.only,
        skip=body.skip,
        sensitivity=body.sensitivity,
        domain=body.domain,
        against=body.against,
        messages=body.messages,
    )


def _findings(corpora: Corpora, body: CheckBody) -> Record:
    document = prose.from_text(body.text, body.format)
    checker = _checker(corpora, body, document)
    findings = sorted(checker.check_prose(document), key=lambda finding: finding.start)
    is_foreign = detect_language(document.text) == "other"
    return {
        "language": checker.language,
        "fingerprint": checker.counts.fingerprint,
        "findings": list(map(finding_record, findings)),
        "titles": {rule.name: rule_title(checker.messages, rule.name) for rule in checker.rules},
        "figures": [
            [figure(item, checker.counts, checker.messages) for item in finding.evidence]
            for finding in findings
        ],
        "notice": say(checker.messages, FOREIGN_TEXT) if is_foreign else None,
    }


def _report(corpora: Corpora, body: ReportBody) -> Response:
    document = prose.from_text(body.text, body.format)
    checker, rejected = _checker(corpora, body, document), set(body.rejected)
    findings = checker._check(document)
    kept = [each for each in findings if document.locate(each.start, each.end) not in rejected]
    file = CheckedFile(Source(body.name, Settings()), b"", document, False, checker, kept)
    return HTMLResponse(html_report([file]).encode(errors="replace"))


def _opened(data: bytes, name: str) -> Record:
    """A file as text to edit. Of a Word document, only the words can be."""
    if name.lower().endswith(tables.SUFFIXES):
        raise InputError(f"{name} is a table. Check it with `ngramdb check --text-column`.")
    read = prose.extract(data, name, limit=limits.TEXT_CHARACTERS)
    if read.kind == "docx":
        text = "\n\n".join(read.shown(*block.span()) for block in BLOCK.finditer(read.text))
        return {"text": text, "format": "text", "encoding": None, "bom": False}
    return {
        "text": read.source,
        "format": read.kind,
        "encoding": read.encoding,
        "bom": bool(read.bom),
    }
