"""What all the screens share while the workbench runs."""

from __future__ import annotations

import asyncio
from typing import Any
from urllib.parse import urlencode

from nicegui import ui

from ecl_engine.books.folder import BOOKS_FILE
from ecl_engine.diagnostics import EclError
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.books import CloseRequest
from ecl_engine.web.work.drafts import Draft
from ecl_engine.web.work.run_request import RunRequest
from ecl_engine.web.worker_process import WorkerProcess

_PLACES = {"Folder": "/", "Try a tape": "/close", "Compare policies": "/compare"}
_IN_BOOKS = {
    "Closes": "/",
    "Register": "/books/register",
    "Policy": "/policy",
    "Estimates": "/books/estimates",
    "Validation": "/books/validation",
    "Settings": "/books/settings",
    "Log": "/books/log",
    "Files": "/folder",
    "Try a tape": "/close",
    "Compare policies": "/compare",
}


class Session:
    """`quick` answers keystrokes and clicks, `book` tries a tape, and `slow` takes what may last."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.quick, self.book, self.slow = WorkerProcess(folder), WorkerProcess(folder), WorkerProcess(folder)
        self.drafts: dict[str, Draft] = {}  # Changes that are not saved outlive their page.
        self.editors: dict[str, ui.dialog] = {}  # What stops each policy's page, when another takes over.
        self.baselines: dict[str, str | None] = {}
        self.closed: set[str | None] = set()  # The tapes that have been run.
        self.last_book, self.unit = RunRequest(), "rupees"
        self.last_policies: dict[bool, list[str]] = {}
        # What has been typed into the forms of the books, and the close that is being run.
        self.closes: dict[tuple[str, str | None], CloseRequest] = {}
        self.settings: dict[str, dict[str, Any]] = {}
        self.entry: dict[str, Any] = {}
        self.commentary: dict[str, str] = {}
        self.for_estimates: dict[str, str | None] = {}
        self.person = ""
        self.running: asyncio.Task[str | EclError] | None = None

    @property
    def has_books(self) -> bool:
        return (self.folder.root / BOOKS_FILE).is_file()

    def stop(self) -> None:
        for worker in (self.quick, self.book, self.slow):
            worker.stop()

    def frame(self, title: str) -> None:
        ui.page_title(f"{title} - ecl-engine")
        ui.colors(primary="#26415e")
        with ui.header().classes("items-center gap-6 py-0 px-6 h-[44px] flex-nowrap"):
            ui.label("ecl-engine").classes("font-bold")
            for words, route in (_IN_BOOKS if self.has_books else _PLACES).items():
                ui.link(words, route).classes("whitespace-nowrap")
            ui.space()
            ui.label(self.folder.root.name).classes("opacity-70 truncate")


def route(screen: str, name: str) -> str:
    return f"/{screen}?{urlencode({'name': name})}"


def close_page(date: str) -> str:
    return f"/books/closes/{date}"


def close_form(**asked: str) -> str:
    return f"/books/close?{urlencode(asked)}"
