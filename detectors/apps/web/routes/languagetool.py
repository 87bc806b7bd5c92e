"""LanguageTool's HTTP API under /v2, which editors' and browsers' plug-ins already speak."""

import bisect
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request
from fastapi.responses import PlainTextResponse, Response
from pydantic import BaseModel, ValidationError

import ngramdb
from detectors.apps.output.bars import with_counts
from detectors.apps.web.corpora import Corpora, Corpus
from detectors.apps.web.lanes import Lanes
from detectors.apps.web.limits import TEXT_CHARACTERS
from detectors.catalogue import available_rules
from detectors.checker import Checker
from detectors.finding import Finding
from detectors.languages import NAMES, detect_language
from detectors.messages import rule_summary, rule_title, say
from detectors.rule import Messages, Rule
from ngramdb.errors import InputError
from ngramdb.text import load_language, prose

Record = dict[str, Any]
Form = Mapping[str, str]

# Clients accept only the codes that are listed. Every variant is checked alike.
_VARIANTS = {
    "en-US": "English (US)",
    "en-GB": "English (GB)",
    "en-AU": "English (Australian)",
    "en-CA": "English (Canadian)",
    "en-NZ": "English (New Zealand)",
    "en-ZA": "English (South African)",
    "en": "English",
    "ja-JP": "Japanese",
}
_ISSUE_TYPES = {
    "STYLE": "style",
    "TYPOS": "misspelling",
    "CASING": "typographical",
    "PUNCTUATION": "typographical",
}
_SOFTWARE = {
    "name": "ngramdb",
    "version": ngramdb.__version__,
    "buildDate": "",
    "apiVersion": 1,
    "premium": False,
    "status": "",
}
_CONTEXT_CHARACTERS = 40
_MOST_FIELDS = 100
_TWO_UNITS = re.compile("[\U00010000-\U0010ffff]")


class _Part(BaseModel):
    text: str | None = None
    markup: str | None = None
    interpretAs: str | None = None


class _Data(BaseModel):
    text: str | None = None
    annotation: list[_Part] | None = None


def routes(corpora: Corpora, lanes: Lanes) -> APIRouter:
    router = APIRouter(prefix="/v2")

    @router.api_route("/info", methods=["GET", "POST"])
    async def info() -> Record:
        return {"software": _SOFTWARE}

    @router.api_route("/maxtextlength", methods=["GET", "POST"])
    async def longest_text() -> Response:
        return PlainTextResponse(str(TEXT_CHARACTERS))

    @router.api_route("/configinfo", methods=["GET", "POST"])
    async def configuration(request: Request) -> Record:
        return _configuration(corpora, await _form(request))

    @router.api_route("/languages", methods=["GET", "POST"])
    async def languages() -> list[Record]:
        return [
            {"name": name, "code": code[:2], "longCode": code}
            for code, name in _VARIANTS.items()
            if code[:2] in corpora.by_language
        ]

    @router.api_route("/check", methods=["GET", "POST"])
    async def check(request: Request) -> Record:
        form = await _form(request)
        text = form.get("text", form.get("data", ""))
        return await lanes.check(text, _answer, form, request.receive)

    return router


async def _form(request: Request) -> Form:
    return _fields(request.scope["query_string"]) | _fields(await request.body())


def _fields(encoded: bytes) -> dict[str, str]:
    try:
        pairs = parse_qsl(
            encoded.decode(), keep_blank_values=True, errors="strict", max_num_fields=_MOST_FIELDS
        )
    except ValueError as error:
        raise InputError(
            f"Send a URL-encoded UTF-8 form of up to {_MOST_FIELDS} fields."
        ) from error
    return dict(pairs)


def _answer(corpora: Corpora, form: Form) -> Record:
    document = _document(form)
    asked, found = _language(form), detect_language(document.text)
    if asked == "auto":
        # Plug-ins send whatever their user types, and would show an error at each other language.
        corpus = corpora.choose(found if found in corpora.by_language else None)
        variants = [*form.get("preferredVariants", "").replace(" ", "").split(","), *_VARIANTS]
        asked = next(code for code in variants if code[:2] == corpus.language)
    else:
        corpus = _corpus(corpora, asked)
    # The add-on asks twice, once for the rules of whole texts. Ours all answer the other time.
    is_wanted = found != "other" and form.get("mode") != "textLevelOnly"
    checker = _configured(corpus.checker, form) if is_wanted else None
    language = {"name": _VARIANTS.get(asked, NAMES[corpus.language]), "code": asked}
    confidence = float(found == corpus.language)
    return {
        "software": _SOFTWARE,
        "warnings": {"incompleteResults": False},
        "language": language | {"detectedLanguage": language | {"confidence": confidence}},
        "matches": _matches(checker, document) if checker else [],
    }


def _language(form: Form) -> str:
    if not (asked := form.get("language")):
        raise InputError("The form has no 'language'. Give a code such as en-US, or auto.")
    return asked


def _corpus(corpora: Corpora, code: str) -> Corpus:
    return corpora.choose(None if code == "auto" else _without_variant(code))


def _without_variant(code: str) -> str:
    return re.split("[-_]", code)[0].lower()


def _messages(checker: Checker, form: Form) -> Messages:
    tongue = _without_variant(form.get("motherTongue", ""))
    return "ja" if tongue == "ja" else "en" if tongue else checker.messages


def _document(form: Form) -> prose.Prose:
    if ("text" in form) == ("data" in form):
        raise InputError("Give exactly one of 'text' and 'data', in a URL-encoded form.")
    try:
        data = (
            _Data.model_validate_json(form["data"]) if "data" in form else _Data(text=form["text"])
        )
    except ValidationError as error:
        raise InputError(f"'data' cannot be read. {error.errors()[0]['msg']}.") from error
    if (data.text is None) == (data.annotation is None):
        raise InputError("'data' needs exactly one of 'text' and 'annotation'.")
    parts = [_reading(part) for part in data.annotation or [_Part(text=data.text)]]
    if (
        sum(len(source if reading is None else reading) for source, reading in parts)
        > TEXT_CHARACTERS
    ):
        raise InputError(f"The text has over {TEXT_CHARACTERS:,} characters. Send it in parts.")
    return prose.from_parts(parts) if data.text is None else prose.from_text(data.text)


def _reading(part: _Part) -> tuple[str, str | None]:
    if part.markup is None:
        return part.text or "", None
    if part.text is not None:
        raise InputError("A part of 'annotation' has both 'text' and 'markup'. Split it in two.")
    return part.markup, part.interpretAs or ""


def _configured(checker: Checker, form: Form) -> Checker | None:
    """The checker that the form asks for. None if it leaves no rule on.

    Plug-ins send the ids of LanguageTool's own rules too, so an unknown id is no error.
    """

    def listed(rule: Rule, switch: str) -> bool:
        rules, categories = (
            form.get(switch + kind, "").upper().replace(",", " ").split()
            for kind in ("Rules", "Categories")
        )
        return _rule_id(rule.name) in rules or rule.group.upper() in categories

    usual = [] if form.get("enabledOnly") in ("true", "yes") else checker.rules
    extra = [
        rule
        for rule in available_rules(checker.language)
        if listed(rule, "enabled") and not rule.needs_domain
    ]
    if not (names := [rule.name for rule in (*usual, *extra) if not listed(rule, "disabled")]):
        return None
    return checker.using(
        only=names,
        sensitivity="high" if form.get("level") == "picky" else "default",
        messages=_messages(checker, form),
    )


def _rule_id(name: str) -> str:
    return name.upper().replace("-", "_")


def _matches(checker: Checker, document: prose.Prose) -> list[Record]:
    findings = checker.check_prose(document)
    rules = {rule.name: _rule(rule, checker.messages) for rule in checker.rules}
    sentences = load_language(checker.language).sentences(document.text, lines=document.lines)
    spans = [(sentence[0].start, sentence[-1].end) for sentence in sentences]
    wide = [character.start() for character in _TWO_UNITS.finditer(document.source)]

    def sentence_of(finding: Finding) -> str:
        after = bisect.bisect_right(spans, finding.start, key=lambda s: document.locate(*s)[0])
        return document.shown(*spans[max(after - 1, 0)])

    return [
        {
            "message": with_counts(finding, checker.counts, checker.messages),
            "shortMessage": rule_title(checker.messages, finding.rule),
            "replacements": [{"value": suggestion} for suggestion in finding.suggestions],
            "offset": finding.start + bisect.bisect_left(wide, finding.start),
            "length": _utf16_length(finding.text),
            "context": _context(finding, document.source),
            "sentence": sentence_of(finding),
            "type": {"typeName": "Other"},
            "rule": rules[finding.rule],
        }
        for finding in findings
    ]


def _utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def _context(finding: Finding, source: str) -> Record:
    before = source[max(finding.start - _CONTEXT_CHARACTERS, 0) : finding.start]
    # With no emoji before the match, its offset suits clients that count code points too.
    before = _TWO_UNITS.split(before)[-1]
    text = before + source[finding.start : finding.end + _CONTEXT_CHARACTERS]
    return {
        "text": re.sub(r"[\t\r\n]", " ", text),
        "offset": len(before),
        "length": _utf16_length(finding.text),
    }


def _rule(rule: Rule, messages: Messages) -> Record:
    category = rule.group.upper()
    return {
        "id": _rule_id(rule.name),
        "description": rule_summary(messages, rule),
        "issueType": _ISSUE_TYPES.get(category, "grammar"),
        "category": {"id": category, "name": say(messages, category.capitalize())},
    }


def _configuration(corpora: Corpora, form: Form) -> Record:
    """The rules, which LibreOffice's extension asks for before it checks anything."""
    checker = _corpus(corpora, _language(form)).checker
    rules = []
    for rule in available_rules(checker.language):
        if not rule.needs_domain:
            described = _rule(rule, _messages(checker, form))
            rules.append(
                {
                    "ruleId": described["id"],
                    "description": described["description"],
                    "categoryId": described["category"]["id"],
                    "categoryName": described["category"]["name"],
                    "locQualityIssueType": described["issueType"],
                }
                | ({} if rule.on_by_default else {"isDefaultOff": "yes"})
            )
    return {"software": _SOFTWARE, "parameter": {"maxTextLength": TEXT_CHARACTERS}, "rules": rules}
