"""What a draft does: to a close or a tape, and in words."""

from __future__ import annotations

import asyncio
import datetime as dt

from nicegui import ui

from ecl_engine.diagnostics import EclError
from ecl_engine.formatting import counted, in_a_list, in_words
from ecl_engine.reports import comparison_report as report
from ecl_engine.reports.controls import in_a_line, with_result
from ecl_engine.reports.model import Notes
from ecl_engine.web.folder import Contents
from ecl_engine.web.screens.run_options import RunFields
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import (
    UNITS,
    LivePanel,
    blocks,
    heading,
    in_own_words,
    select,
)
from ecl_engine.web.work import drafts
from ecl_engine.web.work.review import Review
from ecl_engine.wording.names import words

FAULTY = "Nothing is shown while the policy has faults."


class DraftEffects:
    def __init__(self, session: Session, contents: Contents, name: str, books: drafts.PlaceInBooks | None) -> None:
        self.session, self.books = session, books
        self.draft: drafts.Draft
        closes = {str(each): f"The close of {in_words(each)}" for each in reversed(books.closes if books else [])}
        self.unit = books.amounts_in if books else session.unit
        with ui.tabs().props("dense align=left").classes("w-full") as tabs:
            self.tabs = {name: ui.tab(name) for name in ("Effect", "Changes")}
        with ui.tab_panels(tabs, value="Effect", animated=False).classes("w-full flex-1"):
            with ui.tab_panel("Effect").classes("gap-1"):
                self.close = select("Try it on", closes | {"": "Another tape"}, next(iter(closes), ""))
                self.close.on_value_change(lambda: self._try_book()).classes("w-full").set_visibility(bool(closes))
                with ui.column().classes("w-full").bind_visibility_from(self.close, "value", value=""):
                    self.fields = RunFields(session, contents, self._try_book, lambda: [name])
                self.effect = LivePanel()
            with ui.tab_panel("Changes"):
                self.changes, self.doubts, self.ways = LivePanel(), LivePanel(), LivePanel()

    def start(self, draft: drafts.Draft, pause: float) -> None:
        self.draft = draft
        self.changes.wait("Reading the change")
        self.doubts.blank()
        self.ways.blank()
        self._try_book(pause)
        self.tabs["Changes"].set_label("Changes: …")

    def reviewed(self, review: Review) -> None:
        count = sum(len(each.lines) for each in review.memo) or len(review.changes)
        self.changes.blank(FAULTY if review.faults else "")
        self.tabs["Changes"].set_label("Changes" if review.faults else f"Changes: {count or 'none'}")
        if review.faults:
            self.effect.blank(FAULTY)
            return
        with self.changes.body:
            if not review.baseline:
                ui.label("The saved file has faults, so there is nothing to compare this with.").classes("quiet")
                return
            heading(f"{'Changes' if count else 'Nothing changes'} from the {review.baseline}")
            blocks(*review.memo)
            if review.changes:
                with ui.expansion("In the file's own terms", value=not review.memo).props("dense").classes("w-full"):
                    blocks(Notes("", review.changes))
                button = ui.button("Find loans that would be treated differently").props("outline")
                button.on_click(lambda: self.ways.fill(self._ways, "Searching all possible loans", is_long=True))

    def _try_book(self, pause: float = 0) -> None:
        draft, book = self.draft, self.fields.book
        close = dt.date.fromisoformat(self.close.value) if self.close.value else None

        async def effect() -> None:
            await asyncio.sleep(pause)
            try:
                summary = await self.session.book.do(drafts.effect, draft, close or book)
            except EclError:
                if draft.against and book.previous and not close:
                    ui.label("A previous run serves only its own policy. Try clearing it, or “Compare with”.")
                raise

            @ui.refreshable
            def figures() -> None:
                unit, (change,) = self.unit, summary["changes"]
                ui.label(report.answer(summary, unit)).classes("font-semibold").props("role=status")
                blocks(
                    report.causes(summary, change), *report.by_stage(summary), report.matrix(change, "loans"), unit=unit
                )
                # A draft is not approved, nor yet in force, and need not be told so at each keystroke.
                found = (each for each in with_result(summary["runs"][-1], "open") if each["kind"] != "authority")
                notes = [
                    *dict.fromkeys(text for run in summary["runs"] for text in run["cautions"]),
                    *map(in_a_line, found),
                ]
                if notes:
                    blocks(Notes("Note", list(map(in_own_words, notes))), unit=unit)
                with ui.expansion("The loans that move most").props("dense").classes("w-full"):
                    blocks(report.movers(change), unit=unit)

            given = self.books.settings if close and self.books else list(map(words, book.settings))
            if given := given + ["the parameters file"] * bool(book.parameters and not close):
                said = f"Your settings apply to both sides, so a change to these shows no effect: {in_a_list(given)}."
                ui.label(said).classes("fault warning small")
            figures()
            with ui.expansion("Warnings and assumptions").props("dense").classes("w-full"):
                blocks(*report.notes(summary))
            unit = select("Amounts in", UNITS, self.unit).bind_value(self, "unit").classes("w-[160px]")
            unit.on_value_change(figures.refresh)

        if close or book.tape:
            self.effect.fill(effect, "Running the book under both")
        else:
            self.effect.blank("Choose a tape to see what the change does to it. “Try a tape” takes in a new one.")

    async def _ways(self) -> None:
        found = await self.session.slow.do(drafts.ways, self.draft)
        ui.label(f"{counted(len(found['ways']), 'way')} in which a loan is treated differently").classes(
            "font-semibold"
        )
        blocks(*map(drafts.example, found["ways"]))
        blocks(*(Notes(key.capitalize(), found[key]) for key in ("cautions", "undecided", "bounds") if found[key]))
