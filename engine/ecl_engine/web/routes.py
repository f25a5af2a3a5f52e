"""The routes. They are internal, and may change in any release."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable
from pathlib import Path

from fastapi import FastAPI, HTTPException
from fastapi.responses import FileResponse
from nicegui import app, ui

from ecl_engine.diagnostics import EclError
from ecl_engine.reports.rendering.html_page import STYLE
from ecl_engine.web.folder import Folder
from ecl_engine.web.screens.close import CloseScreen
from ecl_engine.web.screens.closing import ClosingScreen
from ecl_engine.web.screens.estimates import estimates_screen
from ecl_engine.web.screens.home import home
from ecl_engine.web.screens.log import log_screen
from ecl_engine.web.screens.one_close import CloseOfBooks
from ecl_engine.web.screens.policy import policy_screen
from ecl_engine.web.screens.register import register_screen
from ecl_engine.web.screens.result import result_screen
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.settings import settings_screen
from ecl_engine.web.screens.timeline import timeline


def site(root: Path, on_start: Callable[[], None]) -> FastAPI:
    session = Session(Folder(root))
    app.on_startup(on_start)
    app.on_shutdown(session.stop)
    for sheet in (STYLE, Path(__file__).with_name("workbench.css")):
        css = sheet.read_text(encoding="utf-8")
        ui.add_css(f".report {{ {css} }}" if sheet == STYLE else css, shared=True)

    @ui.page("/")
    def _home() -> None:
        (timeline if session.has_books else home)(session)

    @ui.page("/folder")
    def _folder() -> None:
        home(session)

    @ui.page("/books/close")
    def _closing(as_of: dt.date | None = None, restates: dt.date | None = None) -> None:
        ClosingScreen(session, str(as_of or ""), str(restates) if restates else None)

    @ui.page("/books/closes/{date}")
    def _one_close(date: dt.date) -> None:
        CloseOfBooks(session, str(date))

    @ui.page("/books/register")
    def _register(loan: str | None = None, starts_on: str = "") -> None:
        register_screen(session, loan, starts_on)

    @ui.page("/books/estimates")
    def _estimates() -> None:
        estimates_screen(session, "estimates")

    @ui.page("/books/validation")
    def _validation() -> None:
        estimates_screen(session, "validation")

    @ui.page("/books/settings")
    def _settings() -> None:
        settings_screen(session)

    @ui.page("/books/log")
    def _log() -> None:
        log_screen(session)

    @ui.page("/policy")
    def _policy(name: str | None = None) -> None:
        policy_screen(session, name)

    @ui.page("/close")
    def _close(tape: str | None = None) -> None:
        CloseScreen(session, tape, is_comparison=False)

    @ui.page("/compare")
    def _compare() -> None:
        CloseScreen(session, None, is_comparison=True)

    @ui.page("/result")
    def _result(name: str) -> None:
        result_screen(session, name)

    @app.get("/files/{name:path}")
    def _file(name: str, download: bool = False) -> FileResponse:
        try:
            path = root / session.folder.path(name)
        except EclError:
            raise HTTPException(403) from None
        if not path.is_file() or not any(
            (path.parent / each).is_file() for each in ("manifest.json", "comparison.json")
        ):
            raise HTTPException(404)
        # Anyone may have put a page in the folder, so it runs no script.
        headers = {"content-security-policy": "sandbox", "cache-control": "no-store"}
        return FileResponse(path, headers=headers, filename=f"{path.parent.name}-{path.name}" if download else None)

    outer = FastAPI(openapi_url=None)
    ui.run_with(outer, title="ecl-engine", favicon="₹", show_welcome_message=False, reconnect_timeout=60)
    return outer
