"""The fields that choose a tape, and all else that a run is told."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from nicegui import ui

from ecl_engine.formatting import in_words
from ecl_engine.web.folder import Contents
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.settings import figures
from ecl_engine.web.screens.widgets import DATE, confirmation, dialog, notifying, on_commit, select
from ecl_engine.web.work import books_settings
from ecl_engine.web.work.run_request import RunRequest


class RunFields:
    def __init__(
        self,
        session: Session,
        contents: Contents,
        on_change: Callable[[], object],
        policies: Callable[[], list[str]],
        tape: str | None = None,
    ) -> None:
        self.session, self.contents, self.on_change, self.policies = session, contents, on_change, policies
        self.book = session.last_book if tape in (None, session.last_book.tape) else RunRequest(tape)
        if self.book.tape not in contents.tables:
            self.book = RunRequest(contents.tables[0] if len(contents.tables) == 1 else None)
        self._home = ui.column().classes("w-full gap-1")
        self._draw()

    def change(self, **changes: Any) -> None:
        self.session.last_book = self.book = replace(self.book, **changes)
        self.on_change()

    def choose(self, tape: str, is_same_book: bool = False) -> None:
        """What was said of one tape, such as its date, is not carried to another."""
        self.book = replace(self.book, tape=tape) if is_same_book or not self.book.tape else RunRequest(tape)
        self._draw()
        self.change()

    async def _settings(self) -> None:
        async def use() -> None:
            self.change(settings={name: each for name, each in given.items() if each})
            self._draw()

        given = dict(self.book.settings)
        with notifying():
            settings = await self.session.quick.do(books_settings.settable, self.policies())
            with dialog("Settings", 1000) as box:
                ui.label("These take the place of the policy's own figures, for this tape.").classes("quiet")
                figures(given, settings)
                confirmation(box, "Use them", use)

    def _draw(self) -> None:
        book, contents = self.book, self.contents
        runs = {
            name: f"{in_words(s['as_of'])}, {s.get('policy', 'comparison')}: {name}"
            for name, s in contents.results.items()
        }

        def choice(label: str, key: str, options: Any) -> None:
            field = select(label, options, getattr(book, key), clearable=key != "tape").classes("flex-1 min-w-[170px]")
            field.on_value_change(lambda e: self.choose(e.value) if key == "tape" else self.change(**{key: e.value}))
            if field.value != getattr(book, key):
                self.book = replace(self.book, **{key: field.value})

        with self._home.clear():
            with ui.row().classes("w-full gap-2"):
                choice("Tape", "tape", {name: name.removeprefix("tapes/") for name in contents.tables})
                date = ui.input("Reporting date", value=book.as_of).props(DATE)
                on_commit(date.classes("w-[160px]"), lambda text: self.change(as_of=text))
                choice("Previous run", "previous", runs)
            others = (
                book.opening,
                book.parameters,
                book.adjustments,
                book.cash_flows,
                book.settings,
                book.skip_bad_rows,
            )
            more = (
                ui.expansion("More inputs", value=any(others)).props("dense switch-toggle-side").classes("w-full quiet")
            )
            with more, ui.row().classes("w-full gap-2"):
                choice("Parameters file", "parameters", contents.parameters)
                choice("Adjustments", "adjustments", contents.tables)
                choice("Cash flows", "cash_flows", contents.tables)
                choice("Movement from", "opening", runs)
                label = f"Settings: {len(book.settings)}" if book.settings else "Settings"
                ui.button(label, on_click=self._settings).props("outline")
                self.skip = ui.checkbox("Set bad rows aside", value=book.skip_bad_rows)
                self.skip.on_value_change(lambda event: self.change(skip_bad_rows=event.value))
