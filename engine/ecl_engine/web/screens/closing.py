"""The form for the next close, for a draft that is run again, or for a restatement."""

from __future__ import annotations

import asyncio
from dataclasses import replace

from nicegui import background_tasks, ui

from ecl_engine.diagnostics import EclError
from ecl_engine.formatting import in_words
from ecl_engine.web.screens.columns import ColumnsForm
from ecl_engine.web.screens.file_choices import FileChoices
from ecl_engine.web.screens.session import Session, close_page
from ecl_engine.web.screens.widgets import DATE, FIELD, LivePanel, heading
from ecl_engine.web.work import books
from ecl_engine.web.work.books import CloseRequest

_FILES = {"events": "Write-offs, recoveries and sales", "trial_balance": "Trial balance"}


class ClosingScreen:
    """What is typed is kept in the session, and so is a close that is being run. A reload loses neither."""

    def __init__(self, session: Session, as_of: str, restates: str | None) -> None:
        self.session, self.key = session, (as_of, restates)
        self.asked = session.closes.setdefault(self.key, CloseRequest(as_of=as_of, restates=restates))
        session.frame("Restate" if restates else "Close")
        LivePanel().fill(self._draw, "Opening the books")

    async def _draw(self) -> None:
        asked = self.asked
        found = await self.session.quick.do(books.timeline)
        files = FileChoices(self.session, await asyncio.to_thread(self.session.folder.contents))
        is_again = any(each["as_of"] == self.key[0] and each["state"] == "draft" for each in found["closes"])
        last = next((each["as_of"] for each in reversed(found["closes"]) if each["as_of"] < (asked.as_of or "9")), None)
        with ui.row().classes("w-full flex-nowrap gap-8"):
            with ui.column().classes("side w-[36%] flex-none gap-2"):
                if asked.restates:
                    ui.label(f"Restate {in_words(asked.restates)}").classes("title")
                    said = "That close and every later one are run again, as drafts. What was signed is kept."
                    ui.label(f"{said} Give only what is to change.").classes("quiet")
                    ui.input("Why it is restated").props(FIELD).classes("w-full").bind_value(asked, "reason")
                elif is_again:
                    ui.label(f"Run {in_words(asked.as_of)} again").classes("title")
                    said = "It takes today's settings and register, and keeps its files unless you give others."
                    said += " If its date is wrong, discard it instead."
                    ui.label(said).classes("quiet")
                else:
                    ui.label("The next close" if last else "The first close").classes("title")
                    said = f"It carries on from {in_words(last)}, with the same settings and register. " if last else ""
                    ui.label(f"{said}It stays a draft, which you can run again, until it is signed.").classes("quiet")
                self.tape = files.field("The tape of loans", vars(asked), "tape").on_value_change(self._show_columns)
                with ui.row().classes("w-full gap-2 flex-nowrap [&>*]:flex-1"):
                    if not (asked.restates or is_again):
                        ui.input("Reporting date").props(DATE).bind_value(asked, "as_of")
                    ui.input("Loans in the ledger, Rs").props(FIELD).bind_value(asked, "ledger_total")
                with (
                    ui.expansion("More files", value=bool(asked.events or asked.trial_balance))
                    .props("dense")
                    .classes("w-full")
                ):
                    for key, label in _FILES.items():
                        files.field(label, vars(asked), key)
                ui.checkbox("Set bad rows aside, with no provision").props("dense").bind_value(asked, "skip_bad_rows")
                with ui.row().classes("w-full gap-2 flex-nowrap items-center"):
                    ui.input("Prepared by").props(FIELD).classes("flex-1").bind_value(self.session, "person")
                    self.button = ui.button("Restate" if asked.restates else "Run the close", on_click=self._start)
                self.outcome = LivePanel(self.session.slow)
            with ui.column().classes("flex-1 min-w-0 gap-2"):
                heading("How the tape is read")
                self.columns, self.reading = ColumnsForm(self.session, self._corrected), LivePanel()
        self._show_columns()
        if self.session.running:
            self.outcome.fill(self._finish, "Running the close.")

    def _corrected(self) -> None:
        if not self.session.running:
            self.outcome.blank()

    def _show_columns(self) -> None:
        async def show() -> None:
            self.columns.show(*await self.session.quick.do(books.reading, tape, self.asked.restates))

        if tape := self.tape.value:
            self.reading.fill(show, "Reading the tape")
        else:
            self.columns.panel.blank("Drop in a tape: a CSV or Excel file with a row for each loan.")

    def _start(self) -> None:
        session = self.session

        async def run() -> str | EclError:
            try:
                await self.reading.settled()
                async with self.columns.saying:  # A correction may have been typed just before the click.
                    asked = replace(self.asked)
                date = await session.slow.do(books.close, asked, session.person)
            except EclError as error:
                return error
            finally:
                session.running = None
            session.closes.pop(self.key, None)
            return date

        session.running = session.running or background_tasks.create(run())
        self.outcome.fill(self._finish, "Running the close.")

    async def _finish(self) -> None:
        self.button.disable()
        found = await asyncio.shield(self.session.running) if self.session.running else None
        if isinstance(found, EclError):
            self.button.enable()
            raise found
        ui.navigate.to(close_page(found) if found else "/")
