"""The application: routes, the page's files and error answers, all behind the guard."""

import logging
import mimetypes
import re
import socket
from collections.abc import Collection
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from detectors.apps.web.corpora import Corpora
from detectors.apps.web.guard import Guard, refusal
from detectors.apps.web.lanes import Lanes
from detectors.apps.web.routes import api, languagetool, questions, writing
from detectors.apps.web.workers import Workers
from ngramdb.errors import InputError, NgramdbError

_STATIC = Path(__file__).parent / "static"
_FLAG = re.compile(r"(?:^|(?<=[a-z] ))--(order|slot|by|class|min-tokens|against|where)\b")
"""The command line's name for what is a field here."""


def create_server(
    corpora: Corpora,
    hosts: Collection[str] = (),
    origins: Collection[str] = (),
    workers: Workers | None = None,
) -> uvicorn.Server:
    # Windows may call scripts plain text, and a browser then refuses to run them.
    mimetypes.add_type("text/javascript", ".js")
    app = FastAPI(openapi_url=None)
    lanes = Lanes(workers or Workers(corpora))
    app.include_router(api.routes(corpora, lanes))
    app.include_router(writing.routes(corpora, lanes))
    app.include_router(questions.routes(corpora, lanes))
    app.include_router(languagetool.routes(corpora, lanes))
    app.mount("/static", StaticFiles(directory=_STATIC))
    app.add_api_route("/", _page, methods=["GET", "HEAD"])
    for kind in (NgramdbError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _explain)
    config = uvicorn.Config(
        Guard(app, hosts, origins),
        log_level="warning",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        # Java's HttpClient offers an upgrade to HTTP/2, at which httptools drops the body.
        http="h11",
        ws="none",
        timeout_graceful_shutdown=1,
    )
    logging.getLogger("uvicorn.error").addFilter(_is_worth_logging)
    return uvicorn.Server(config)


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """To decline an upgrade is no fault, and uvicorn would warn twice at each of LTeX's checks."""
    return not str(record.msg).startswith(("Unsupported upgrade", "No supported WebSocket"))


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. "
            "Choose another --port or --host."
        ) from error
    # Connections inherit this. Without it, a short answer waits 40 ms behind its own headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


async def _page() -> Response:
    return FileResponse(_STATIC / "index.html")


async def _explain(request: Request, error: Exception) -> Response:
    path = request.scope["path"]
    match error:
        case NgramdbError():
            return refusal(path, 400, _FLAG.sub(_as_field, str(error)))
        case RequestValidationError():
            return refusal(path, 400, _first_problem(error))
        case HTTPException():
            return refusal(path, error.status_code, error.detail)
    return refusal(path, 500, f"Unexpected {type(error).__name__}. The server's log has more.")


def _as_field(flag: re.Match[str]) -> str:
    return "word_class" if flag[1] == "class" else flag[1].replace("-", "_")


def _first_problem(error: RequestValidationError) -> str:
    problem = error.errors()[0]
    field = ".".join(map(str, problem["loc"][1:]))
    if not field or problem["type"] == "json_invalid":
        return "Send one JSON object, with the header Content-Type: application/json."
    given, wanted = problem.get("input"), re.sub(r", unable to .*", "", problem["msg"])
    if wanted.startswith("Input should") and isinstance(given, str | int | float):
        wanted = f"{str(given)[:40]!r} will not do. It {wanted.removeprefix('Input ')}"
    return f"{field}: {wanted}."
