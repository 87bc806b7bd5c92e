"""What a request must show before any route sees it: a known host, a fit origin, a small body."""

import ipaddress
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from detectors.apps.web.limits import BODY_BYTES, FILE_BYTES, SAVED_BYTES

EDITOR_PATHS = "/v2/"
EVERY_ADDRESS = frozenset({"0.0.0.0", "::"})

# No web page can have these origins: they belong to what the user has installed.
_PLUG_IN_SCHEMES = ("chrome-extension://", "moz-extension://", "safari-web-extension://", "app://")
_TOO_LARGE = "The request is larger than {:,} bytes. Send it in parts."
_PROTECTIVE_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def refusal(path: str, status: int, message: str) -> Response:
    """An error, in the form that the clients of this path expect."""
    message = message.encode(errors="backslashreplace").decode()
    if path.startswith(EDITOR_PATHS):
        return PlainTextResponse(f"Error: {message}", status)
    return JSONResponse({"error": message}, status)


class Guard:
    """ASGI middleware. `origins` are the sites that may check text; none may do more."""

    def __init__(self, app: ASGIApp, hosts: Collection[str], origins: Collection[str]) -> None:
        self._app = app
        self._hosts = {"localhost", "127.0.0.1", "::1", *(host.lower() for host in hosts)}
        self._origins = {origin.lower().rstrip("/") for origin in origins}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        headers, path = Headers(scope=scope), scope["path"]
        origin = headers.get("origin", "")
        invited = path.startswith(EDITOR_PATHS) and self._invites(origin)
        added = _PROTECTIVE_HEADERS | (_shared_with(origin, headers) if invited else {})

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(added)
            await send(message)

        answer = self._app
        if objection := self._objection(path, headers, invited):
            answer = refusal(path, *objection)
        elif invited and scope["method"] == "OPTIONS":
            answer = Response(status_code=204)
        return await answer(scope, _metered(receive, _most_bytes(path)), send_with_headers)

    def _objection(self, path: str, headers: Headers, invited: bool) -> tuple[int, str] | None:
        host = headers.get("host", "")
        if not self._answers_to(host):
            return 403, f"This server does not answer to {host!r}. Name it with --allow-host."
        # Any site may link to the page itself, which holds nothing of the corpus.
        if path != "/" and not invited and _comes_from_another_site(headers):
            return 403, (
                "Another site's page may not use this server. "
                "To let one check text through /v2/, name it with --allow-origin."
            )
        if int(headers.get("content-length", 0)) > _most_bytes(path):
            return 413, _TOO_LARGE.format(_most_bytes(path))
        return None

    def _answers_to(self, host: str) -> bool:
        try:
            name = urlsplit(f"//{host}").hostname or ""
            if name not in self._hosts:
                # A site can point its own name at this machine, but cannot pose as a bare address.
                ipaddress.ip_address(name)
                return not self._hosts.isdisjoint(EVERY_ADDRESS)
        except ValueError:
            return False
        return True

    def _invites(self, origin: str) -> bool:
        return origin.startswith(_PLUG_IN_SCHEMES) or origin.lower() in self._origins


def _comes_from_another_site(headers: Headers) -> bool:
    if "origin" in headers:
        return headers["origin"].partition("://")[2].lower() != headers["host"].lower()
    return headers.get("sec-fetch-site", "none") not in ("none", "same-origin")


def _shared_with(origin: str, request: Headers) -> dict[str, str]:
    return {
        "Access-Control-Allow-Origin": origin,
        "Access-Control-Allow-Headers": request.get("access-control-request-headers", ""),
        "Access-Control-Allow-Private-Network": "true",
        "Vary": "Origin",
    }


def _most_bytes(path: str) -> int:
    return {"/api/read": FILE_BYTES, "/api/save": SAVED_BYTES}.get(path, BODY_BYTES)


def _metered(receive: Receive, limit: int) -> Receive:
    """Stop a body that declared no length as soon as it passes the limit."""
    received = 0

    async def receive_within_limit() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise HTTPException(413, _TOO_LARGE.format(limit))
        return message

    return receive_within_limit
