"""The routes under /api that serve a writer: open a file, check a text, and report on it."""

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse, Response
from pydantic import Base64Bytes, Field

from detectors.apps.files.checking import CheckedFile
from detectors.apps.files.settings import Settings
from detectors.apps.files.sources import Source
from detectors.apps.output.bars import figure
from detectors.apps.output.records import finding_record
from detectors.apps.output.report import html_report
from detectors.apps.web.answers import drafts
from detectors.apps.web.corpora import Corpora
from detectors.apps.web.lanes import Lanes
from detectors.apps.web.routes.asking import Body, Record
from detectors.checker import Checker
from detectors.languages import BLOCK, NAMES, detect_language, is_unchecked
from detectors.messages import FOREIGN_TEXT, rule_title, say
from detectors.rule import Messages, Sensitivity
from ngramdb.text import TextKind, prose

_QUOTED = 30


class CheckBody(Body):
    text: str
    format: TextKind = "text"
    only: list[str] = Field(default_factory=list)
    skip: list[str] = Field(default_factory=list)
    sensitivity: Sensitivity = "default"
    domain: str | None = None
    against: str | None = None
    messages: Messages | None = None


class ReportBody(CheckBody):
    name: str = Field(default="Text", max_length=255)
    rejected: list[tuple[int, int]] = Field(default_factory=list)
    """The `start` and `end` of each finding to leave out."""


class SaveBody(ReportBody):
    file: Base64Bytes
    """The file from which `text` was read, before it was edited."""
    tracked: bool = False


def routes(corpora: Corpora, lanes: Lanes) -> APIRouter:
    router = APIRouter(prefix="/api")

    @router.post("/check")
    async def check(body: CheckBody, request: Request) -> Record:
        return await lanes.check(body.text, _findings, body, request.receive)

    @router.post("/report")
    async def report(body: ReportBody, request: Request) -> Response:
        return await lanes.check(body.text, _report, body, request.receive)

    @router.post("/save")
    async def save(body: SaveBody, request: Request) -> Response:
        data = await lanes.check(body.text, _saved, body, request.receive)
        return Response(data, media_type="application/octet-stream")

    @router.post("/read")
    async def read(request: Request, name: str) -> Record:
        data = await request.body()
        return await lanes.batches.run(lambda: _opened(data, name))

    return router


def _checker(corpora: Corpora, body: CheckBody, document: prose.Prose) -> Checker:
    corpus = corpora.suited_to(document.text, body.language)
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
    return {
        "language": checker.language,
        "fingerprint": checker.counts.fingerprint,
        "findings": list(map(finding_record, findings)),
        "titles": {rule.name: rule_title(checker.messages, rule.name) for rule in checker.rules},
        "figures": [
            [figure(item, checker.counts, checker.messages) for item in finding.evidence]
            for finding in findings
        ],
        "notice": _notice(document.text, checker),
    }


def _notice(text: str, checker: Checker) -> str | None:
    """Which paragraphs were not checked, since they are in another language."""
    blocks = BLOCK.findall(text)
    if not (left := [block for block in blocks if is_unchecked(block, checker.language)]):
        return None
    messages, name = checker.messages, say(checker.messages, NAMES[checker.language])
    if len(left) == len(blocks) and detect_language(text) == "other":
        return say(messages, FOREIGN_TEXT)
    words = left[0][:_QUOTED] + "…" * (len(left[0]) > _QUOTED)
    entry = "paragraphs unchecked" if left[1:] else "paragraph unchecked"
    return say(messages, entry, words=words, n=f"{len(left):,}", language=name)


def _report(corpora: Corpora, body: ReportBody) -> Response:
    document = prose.from_text(body.text, body.format)
    checker, rejected = _checker(corpora, body, document), set(body.rejected)
    findings = checker._check(document)
    kept = [each for each in findings if document.locate(each.start, each.end) not in rejected]
    file = CheckedFile(Source(body.name, Settings()), b"", document, False, checker, kept)
    return HTMLResponse(html_report([file]).encode(errors="replace"))


def _opened(data: bytes, name: str) -> Record:
    read = drafts.opened(data, name)
    is_word = read.kind == "docx"
    return {
        "text": drafts.editable(read),
        "format": "text" if is_word else read.kind,
        "encoding": None if is_word else read.encoding,
        "bom": bool(read.bom),
    }


def _saved(corpora: Corpora, body: SaveBody) -> bytes:
    def check(data: bytes) -> CheckedFile:
        document = prose.extract(data, body.name)
        checker, source = _checker(corpora, body, document), Source(body.name, Settings())
        return CheckedFile(source, data, document, False, checker, checker._check(document))

    if body.tracked:
        return drafts.saved_tracked(body.file, body.name, body.text, body.rejected, check)
    return drafts.saved(body.file, body.name, body.text)
