"""What a draft does: to the chosen book, to the cases, and in words."""

from __future__ import annotations

import asyncio
from collections.abc import Callable

from nicegui import ui

from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.formatting import counted
from ecl_engine.reports import comparison_report as report
from ecl_engine.reports.controls import in_a_line, with_result
from ecl_engine.reports.model import Notes
from ecl_engine.web.folder import Contents
from ecl_engine.web.screens.run_options import RunFields
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import UNITS, LivePanel, blocks, faults, in_own_words, outline, prose, select
from ecl_engine.web.work import drafts

_FAULTY = "Nothing is shown while the policy has faults."
_BOTH_SIDES = (
    "“Settings” and “Parameters file” apply to both sides. A change to a figure that they give shows no effect."
)


class DraftEffects:
    def __init__(self, session: Session, contents: Contents, mark: Callable[[list[Diagnostic]], None]) -> None:
        self.session, self._mark = session, mark
        self.draft: drafts.Draft
        with ui.tabs().props("dense align=left").classes("w-full") as tabs:
            self.tabs = {name: ui.tab(name) for name in ("Effect", "Changes", "Cases")}
        with ui.tab_panels(tabs, value="Effect", animated=False).classes("w-full flex-1"):
            with ui.tab_panel("Effect").classes("gap-1"):
                self.fields = RunFields(session, contents, self._try_book)
                self.effect = LivePanel()
            with ui.tab_panel("Changes"):
                self.changes, self.doubts, self.ways = LivePanel(), LivePanel(), LivePanel()
            with ui.tab_panel("Cases"):
                self.cases = LivePanel()

    def start(self, draft: drafts.Draft, pause: float) -> None:
        self.draft = draft
        self.changes.wait("Reading the change")
        self.doubts.blank()
        self.ways.blank()
        self._try_book(pause)
        for name in ("Changes", "Cases"):
            self.tabs[name].set_label(f"{name}: …")
        self.cases.wait("Running the cases")

    def reviewed(self, review: drafts.Review) -> None:
        self.changes.blank(_FAULTY if review.faults else "")
        self.tabs["Changes"].set_label("Changes" if review.faults else f"Changes: {len(review.changes) or 'none'}")
        if review.faults:
            self.tabs["Cases"].set_label("Cases")
            self.effect.blank(_FAULTY)
            self.cases.blank(_FAULTY)
            return
        self.cases.fill(self._cases, "Running the cases")
        with self.changes.body:
            if not review.baseline:
                ui.label("The saved file has faults, so there is nothing to set this against.").classes("quiet")
                return
            blocks(Notes(f"Changes from the {review.baseline}", review.changes))
            if review.changes:
                button = ui.button("Find loans that would be treated differently").props("outline")
                button.on_click(lambda: self.ways.fill(self._ways, "Searching all possible loans", is_long=True))

    def _try_book(self, pause: float = 0) -> None:
        draft, book = self.draft, self.fields.book

        async def effect() -> None:
            await asyncio.sleep(pause)
            try:
                summary = await self.session.book.do(drafts.effect, draft, book)
            except EclError:
                if draft.against and book.previous:
                    ui.label("A previous run serves only its own policy. Try clearing it, or “Set against”.")
                raise

            @ui.refreshable
            def figures() -> None:
                unit, (change,) = self.session.unit, summary["changes"]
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

            if book.settings or book.parameters:
                ui.label(_BOTH_SIDES).classes("fault warning small")
            figures()
            with ui.expansion("Warnings and assumptions").props("dense").classes("w-full"):
                blocks(*report.notes(summary))
            unit = select("Amounts in", UNITS, self.session.unit).bind_value(self.session, "unit").classes("w-[160px]")
            unit.on_value_change(figures.refresh)

        if book.tape:
            self.effect.fill(effect, "Running the book under both")
        else:
            self.effect.blank("Choose a tape to see what the change does to it. “Try a tape” takes in a new one.")

    async def _cases(self) -> None:
        await self.effect.settled()  # The effect is what the user is waiting for, so it has the processor first.
        try:
            cases, unreached = await self.session.slow.do(drafts.tested, self.draft)
        except EclError as error:
            self.tabs["Cases"].set_label("Cases: faults")
            self._mark(error.diagnostics)
            raise
        failed = [each for each in cases if each.failures]
        failures = [found for each in failed for found in each.failures]
        outcome = f"{len(failed)} of {len(cases)} fail" if failed else f"all {len(cases)} pass"
        self.tabs["Cases"].set_label(f"Cases: {outcome if cases else 'none'}")
        self._mark(failures)
        if failed:
            ui.label("If the change is meant to do this, work the new figures out and put them under “Edit cases”.")
        for case in failed:
            ui.label(f"✗ {case.name}").classes("bad")
            faults(case.failures)
            if case.explanation:
                with ui.expansion("Why").props("dense").classes("w-full"):
                    outline(case.explanation)
        if unreached and cases:
            prose("No case reaches " + ", ".join(f"`{each}`" for each in unreached) + ".")
        for case in (each for each in cases if not each.failures):
            ui.label(f"✓ {case.name}").classes("small")

        async def lint() -> None:
            faults(doubts := await self.session.slow.do(drafts.doubts, self.draft))
            self._mark([*failures, *doubts])

        self.doubts.fill(lint, "Looking for rules that can never matter")

    async def _ways(self) -> None:
        found = await self.session.slow.do(drafts.ways, self.draft)
        ui.label(f"{counted(len(found['ways']), 'way')} in which a loan is treated differently").classes(
            "font-semibold"
        )
        blocks(*map(drafts.example, found["ways"]))
        blocks(*(Notes(key.capitalize(), found[key]) for key in ("cautions", "undecided", "bounds") if found[key]))
