"""Lets in only the browser that has followed the printed link, and only from the workbench's own pages."""

from __future__ import annotations

from dataclasses import dataclass
from secrets import compare_digest

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    # NiceGUI's pages have inline scripts, and Vue compiles its templates.
    "content-security-policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
}


@dataclass(frozen=True)
class Guard:
    app: ASGIApp
    port: int
    token: str

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(raw=message.setdefault("headers", [])).raw.extend(
                    (name.encode(), value.encode()) for name, value in _HEADERS.items()
                )
            await send(message)

        has_left = False

        async def watched() -> Message:
            nonlocal has_left
            message = await receive()
            has_left |= message["type"] == "http.disconnect"
            return message

        answer = None if scope["type"] == "lifespan" else self._answer(HTTPConnection(scope))
        if answer and scope["type"] == "websocket":
            await send({"type": "websocket.close"})  # Before it is accepted, this is a 403.
            return
        try:
            await (answer or self.app)(scope, watched, with_headers)
        except RuntimeError as error:
            # A page that is left in the middle of a request is owed no answer, which Starlette takes for a fault.
            if not (has_left and str(error) == "No response returned."):
                raise

    def _answer(self, request: HTTPConnection) -> Response | None:
        host, cookie = request.headers.get("host"), f"ecl-workbench-{self.port}"
        hosts = [name + (f":{self.port}" if self.port != 80 else "") for name in ("127.0.0.1", "localhost")]
        if host not in hosts or request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("The workbench answers only its own pages.", 403)
        if request.scope["path"] == "/" and self._is_token(request.query_params.get("token")):
            welcome = RedirectResponse("/", 303)
            welcome.set_cookie(cookie, self.token, httponly=True, samesite="strict")
            return welcome
        if not self._is_token(request.cookies.get(cookie)):
            return PlainTextResponse("Open the link that `ecl serve` printed. It is new at each start.", 401)
        # A page on another port of this machine is sent the cookie too.
        if request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
            return PlainTextResponse("The workbench answers only its own pages.", 403)
        return None

    def _is_token(self, given: str | None) -> bool:
        return compare_digest((given or "").encode(errors="replace"), self.token.encode())
