"""The protocol's messages. Checks run on one thread, and wait for a pause in the typing."""

import asyncio
import contextlib
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

import ngramdb
from detectors.apps.files import words
from detectors.apps.lsp.documents import ACCEPT, Documents, Offer, Text
from ngramdb.errors import NgramdbError

_TYPING_PAUSE_SECONDS = 0.3


class _Server(LanguageServer):
    def __init__(self, options: dict[str, Any]) -> None:
        super().__init__(
            "ngramdb", ngramdb.__version__, text_document_sync_kind=types.TextDocumentSyncKind.Full
        )
        self.documents = Documents(options)
        self.worker = ThreadPoolExecutor(1)
        self.checks: dict[str, asyncio.Task[list[Offer]]] = {}
        """For each open document, the check of its newest text."""

    def path_of(self, uri: str) -> Path:
        """A text that has no file yet takes the settings of the workspace."""
        path = to_fs_path(uri) if uri.startswith("file:") else None
        return Path(path) if path else Path(self.workspace.root_path or ".", "untitled")

    def schedule(self, uri: str, pause: float = 0) -> None:
        self.cancel(uri)
        self.checks[uri] = asyncio.get_running_loop().create_task(self._check(uri, pause))

    def cancel(self, uri: str) -> None:
        if check := self.checks.pop(uri, None):
            check.cancel()

    def publish(self, uri: str, offers: list[Offer], version: int | None = None) -> None:
        diagnostics = [offer.diagnostic for offer in offers]
        self.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(uri=uri, diagnostics=diagnostics, version=version)
        )

    def complain(self, message: str) -> None:
        self.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))

    async def _check(self, uri: str, pause: float) -> list[Offer]:
        await asyncio.sleep(pause)
        document = self.workspace.get_text_document(uri)
        units = self.workspace.position_codec.client_num_units
        text = Text(uri, self.path_of(uri), document.language_id or "", document.source, units)
        try:
            offers = await asyncio.wrap_future(self.worker.submit(self.documents.check, text))
        except Exception as error:  # Nothing awaits this task, so the writer would never know.
            self.complain(f"ngramdb: unexpected {type(error).__name__}: {error}. Please report it.")
            offers = []
        self.publish(uri, offers, document.version)
        return offers


def _opened(ls: _Server, params: types.DidOpenTextDocumentParams) -> None:
    ls.schedule(params.text_document.uri)


def _changed(ls: _Server, params: types.DidChangeTextDocumentParams) -> None:
    ls.schedule(params.text_document.uri, _TYPING_PAUSE_SECONDS)


def _saved(ls: _Server, params: object) -> None:
    """The settings or the accepted words may have changed. If not, this checks nothing again."""
    for uri in list(ls.checks):
        ls.schedule(uri)


def _closed(ls: _Server, params: types.DidCloseTextDocumentParams) -> None:
    uri = params.text_document.uri
    ls.cancel(uri)
    ls.worker.submit(ls.documents.forget, uri)
    ls.publish(uri, [])


async def _actions(ls: _Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    """Wait for the check of the newest text: a fix made for an older one could land anywhere."""
    check = ls.checks.get(params.text_document.uri)
    if check is None or types.CodeActionKind.QuickFix not in (params.context.only or ["quickfix"]):
        return []
    await asyncio.wait([check])
    if check is not ls.checks.get(params.text_document.uri):
        return []
    asked = params.range
    return [
        action
        for diagnostic, actions in check.result()
        if diagnostic.range.start <= asked.end and asked.start <= diagnostic.range.end
        for action in actions
    ]


def _accept(ls: _Server, uri: str, phrase: str) -> None:
    try:
        words.add_word(words.file_to_add_to(ls.documents.settings(ls.path_of(uri))), phrase)
    except NgramdbError as error:
        ls.complain(str(error))
    _saved(ls, None)


def serve(options: dict[str, Any]) -> None:
    """Speak on standard input and output until the editor leaves. `options` outrank settings."""
    server = _Server(options)
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_opened)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(types.TEXT_DOCUMENT_DID_SAVE)(_saved)
    server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)(_saved)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    quick_fixes = types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix])
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, quick_fixes)(_actions)
    server.command(ACCEPT)(_accept)
    channel = sys.stdout.buffer
    try:
        # A line that some library prints would break the protocol.
        with contextlib.redirect_stdout(sys.stderr):
            server.start_io(sys.stdin.buffer, channel)
    finally:
        server.worker.shutdown(cancel_futures=True)
