"""The text in an HTTP reply, as a web archive holds it."""

import contextlib
import re
from typing import NamedTuple

from fastwarc.warc import WarcRecord

from ngramdb.errors import InputError
from ngramdb.text import decode_page, is_binary, main_text

LARGEST_PAGE = 20_000_000
"""In bytes, both as it was sent and decompressed. Common Crawl cuts pages off well below it."""

_HTML = ("text/html", "application/xhtml+xml")
_PLAIN = "text/plain"
_HTML_START = re.compile(rb"\W*<(?:!doctype\s+html|html|head|body)\b", re.IGNORECASE)
_CHARSET = re.compile(r"charset\s*=\s*([^;\s]+)")
_WRAPPED = re.compile(r"(?<=\S)[ \t]*\r?\n(?=[ \t]*\S)")
_SAMPLE = 1_024


class NoPageError(Exception):
    """Says what kind of record it is instead, in the plural, for the report."""


class Reply(NamedTuple):
    body: bytes
    content_type: str


def parse_reply(block: bytes) -> Reply:
    """Some crawlers undo the chunks or the compression, and leave the header that names them."""
    for undone in "all", "content", "transfer", "none":
        record = WarcRecord()
        record.set_bytes_content(block)
        record.is_http = True
        with contextlib.suppress(OSError):
            record.parse_http(auto_decode=undone, quirks_mode=True)
            if (status := record.http_headers.status_code) is None:
                break
            if status != 200:
                raise NoPageError("redirects" if status // 100 == 3 else "error pages")
            content_type = record.http_headers.get("Content-Type") or ""
            return Reply(record.reader.read(LARGEST_PAGE + 1), content_type)
    raise NoPageError("unreadable replies")


def within_limit(page: bytes) -> bytes:
    if len(page) > LARGEST_PAGE:
        raise NoPageError(f"pages of over {LARGEST_PAGE // 10**6} MB")
    return page


def page_text(reply: Reply, encoding: str | None, language: str) -> str:
    """`encoding` is the user's, for pages whose server named none."""
    body, content_type = reply.body, reply.content_type.lower()
    is_html = content_type.startswith(_HTML) if content_type else bool(_HTML_START.match(body))
    if not (is_html or content_type.startswith(_PLAIN)):
        raise NoPageError("images and other media")
    charset = _CHARSET.search(content_type)
    source = decode_page(within_limit(body), charset[1] if charset else encoding, language)
    if is_binary(source[:_SAMPLE].encode()) or body.startswith(b"\x1f\x8b"):
        raise NoPageError("unreadable replies")
    try:
        return main_text(source) if is_html else _WRAPPED.sub(" ", source)
    except InputError as error:
        raise NoPageError("pages nested too deeply") from error
