"""A policy on the left, and what the change to it does on the right."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from nicegui import ui

from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.formatting import in_words
from ecl_engine.policy import library
from ecl_engine.web.folder import Contents
from ecl_engine.web.screens import saving
from ecl_engine.web.screens.case_grid import Cases
from ecl_engine.web.screens.draft_effects import FAULTY, DraftEffects
from ecl_engine.web.screens.rules import Rules
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import (
    FIELD,
    LivePanel,
    editor,
    faults,
    heading,
    labelled,
    named_choices,
    on_commit,
    select,
    sentence,
    sheet,
)
from ecl_engine.web.work import case_grid, drafts, parameter_fields, rule_forms
from ecl_engine.web.work.review import Review, review
from ecl_engine.wording.names import without_code

_TYPING_SECONDS = 0.35


def policy_screen(session: Session, name: str | None) -> None:
    """With no `name`, it is the books' own."""
    session.frame(name or "Policy")
    ui.query(".nicegui-content").classes("filling")

    async def draw() -> None:
        own = name or await session.quick.do(drafts.of_books)
        draft = session.drafts.get(own) or await session.quick.do(drafts.open_draft, own)
        books = await session.quick.do(drafts.in_books, draft)
        PolicyScreen(session, draft, await asyncio.to_thread(session.folder.contents), books)

    LivePanel().fill(draw, "Opening the policy")


class PolicyScreen:
    def __init__(
        self, session: Session, draft: drafts.Draft, contents: Contents, books: drafts.PlaceInBooks | None
    ) -> None:
        self.session, self.review, self.books = session, Review([]), books
        self.draft = replace(draft, against=session.baselines.get(draft.name))
        self._take_over()
        self._editing, self._forms_text, self._pause = asyncio.Lock(), "", _TYPING_SECONDS
        with ui.row().classes("w-full items-center flex-nowrap gap-2"):
            with ui.column().classes("gap-0 flex-1 min-w-0"):
                self.title = ui.label(draft.name).classes("title truncate max-w-full")
                with ui.row().classes("gap-x-1 gap-y-0 quiet"):
                    self.standing, self.unsaved = ui.label(), ui.label("Has changes that are not saved.").classes("bad")
            others = [*contents.policies, *library.in_folder(library.BUNDLED)]
            against = select("Compare with", others, self.draft.against, clearable=True).classes("w-[170px]")
            self.draft = replace(self.draft, against=against.value)
            against.on_value_change(lambda event: self._changed(against=event.value))
            self.buttons = saving.Buttons(session, lambda: (self.draft, self.review), self._editing, books)
        with ui.row().classes("w-full flex-1 min-h-0 flex-nowrap gap-6"):
            with ui.column().classes("w-[55%] h-full gap-0 flex-nowrap"):
                self._left()
            with ui.column().classes("side flex-1 min-w-0 h-full gap-1 flex-nowrap"):
                self.faults = LivePanel().classes("max-h-[40%] overflow-auto flex-none flex-nowrap")
                self.consequences = DraftEffects(session, contents, draft.name, books)
        self._changed()

    def _take_over(self) -> None:
        """A policy has one draft, so two pages on it would undo each other's changes."""
        if (earlier := self.session.editors.get(self.draft.name)) and not earlier.is_deleted:
            earlier.open()
        with ui.dialog().props("persistent") as self.session.editors[self.draft.name], ui.card():
            ui.label("This policy has been opened in another tab, which has your changes.")
            ui.button("Go on here", on_click=ui.navigate.reload)

    def _left(self) -> None:
        with ui.tabs().props("dense align=left").classes("w-full") as self.tabs:
            tabs = {name: ui.tab(name) for name in ("Rules", "Figures", "Cases", "YAML", "YAML of the cases")}
        with ui.tab_panels(self.tabs, value="Rules", animated=False).classes("w-full flex-1"):
            self.document, self.forms = ui.tab_panel("Rules").classes("side gap-1"), ui.tab_panel("Figures")
            with ui.tab_panel("Cases"):
                self.cases, self.cases_tab = LivePanel(), tabs["Cases"]
            with ui.tab_panel("YAML"):
                self.editor = self._editor("text")
            with ui.tab_panel("YAML of the cases"):
                self.cases_editor = self._editor("cases")
        self.tabs.on_value_change(self._draw_forms)

    async def _change(self, work: Callable[..., drafts.Draft], *arguments: Any) -> None:
        """What a form does goes through the editors, as if it had been typed."""
        async with self._editing:
            draft = await self.session.quick.do(work, self.draft, *arguments)
            if work is parameter_fields.with_figure:
                self._forms_text = draft.text
            self._pause = 0
            self.editor.value, self.cases_editor.value = draft.text, draft.cases

    def _editor(self, part: str) -> ui.codemirror:
        box = editor(getattr(self.draft, part)).classes("h-full")
        return box.on_value_change(lambda event: self._changed(**{part: event.value}))

    def _changed(self, **parts: Any) -> None:
        draft = self.draft = replace(self.draft, **parts)
        self.session.drafts.pop(draft.name, None)
        self.session.drafts |= {draft.name: draft} if draft.is_changed else {}
        self.session.baselines[draft.name] = draft.against
        self.buttons.refresh()
        self.unsaved.visible = draft.is_changed
        pause, self._pause = self._pause if parts else 0, _TYPING_SECONDS
        self.consequences.start(draft, pause)
        self.cases.wait("Running the cases")
        self.cases_tab.set_label("Cases: …")

        async def check() -> None:
            await asyncio.sleep(pause)
            self.review = await self.session.quick.do(review, draft)
            faults(self.review.faults)
            self._mark(self.review.faults)
            self.consequences.reviewed(self.review)
            self._draw_document()
            self._draw_forms()
            if self.review.faults:
                self.cases.blank(FAULTY)
                self.cases_tab.set_label("Cases")
            else:
                self.cases.fill(self._test, "Running the cases")
            await self.session.quick.do(drafts.check_current, draft)

        self.faults.fill(check, "Checking")

    async def _test(self) -> None:
        session, draft = self.session, self.draft
        await self.consequences.effect.settled()  # That is what the user is waiting for, so it has the processor first.
        try:
            tested = await session.slow.do(case_grid.tested, draft)
        except EclError as error:
            self.cases_tab.set_label("Cases: faults")
            self._mark(error.diagnostics)
            raise
        failures = [found for each in tested.failed for found in each.failures]
        self.cases_tab.set_label(f"Cases: {tested.outcome}")
        self._mark(failures)
        Cases(tested, partial(session.slow.do, case_grid.suggested, draft), self._change).draw()

        async def lint() -> None:
            faults(doubts := await session.slow.do(drafts.doubts, draft))
            self._mark([*failures, *doubts])

        self.consequences.doubts.fill(lint, "Looking for rules that can never matter")

    def _mark(self, found: list[Diagnostic]) -> None:
        """Each fault is written under its line."""
        path = self.draft.stand_in
        for box, file in ((self.editor, path), (self.cases_editor, library.cases_of(path))):
            lines, marks = box.value.split("\n"), list[dict[str, Any]]()
            for each in (each for each in found if each.place.file == str(file) and 0 < each.place.line <= len(lines)):
                end = len("\n".join(lines[: each.place.line]))
                said = re.sub(r"`([^`]*)`", r"“\1”", sentence(each))
                marks.append({"kind": "line", "line": each.place.line, "class": f"line-{each.severity}"})
                marks.append({"kind": "widget", "position": end, "text": said, "class": f"said-{each.severity}"})
            box.decorations = marks

    def _draw_document(self) -> None:
        draft, own = self.draft, self.review.heading
        with self.document.clear():
            if own is None:
                ui.label("The policy has faults. Mend them under Figures or YAML, or discard the changes.").classes(
                    "quiet"
                )
                return
            for text in filter(None, (own.about, own.source)):
                ui.label(without_code(text)).classes("quiet")
            Rules(self.review, lambda at: self.session.quick.do(rule_forms.form_for, draft, at), self._change).draw()
        kind = "Bundled" if draft.is_bundled else "Approved" if draft.is_sealed else "Not approved"
        kind += ", so no close uses it yet" * bool(self.books and self.books.awaits_approval)
        start = f", in force from {in_words(own.effective_from)}" if own.effective_from else ""
        self.title.text = str(own.title)
        self.standing.text = f"Version {own.version}{start}. {kind}."

    def _draw_forms(self) -> None:
        """Only after a change in the editor, since drawing them again would take the cursor from a field."""
        if self.tabs.value != "Figures" or self._forms_text == self.draft.text:
            return
        with self.forms.clear():
            if self.review.heading is None or self.review.text != self.draft.text:
                ui.label("The figures show when the policy has no faults.").classes("quiet")
                return
            self._forms_text = self.draft.text
            for form in self.review.forms:
                heading(form.title)
                if form.note:
                    ui.label(form.note).classes("quiet small")
                with sheet(f"repeat({len(form.columns)}, auto)" if form.is_grid else "26% 17% 10% 1fr", form.columns):
                    for cell in (cell for row in form.rows for cell in row):
                        ui.label(cell.replace("`", "")).classes("small") if isinstance(cell, str) else self._field(cell)

    def _field(self, field: parameter_fields.Field) -> None:
        async def enter(value: str) -> None:
            try:
                await self._change(parameter_fields.with_figure, field, value)
            except EclError as error:
                ui.notify(sentence(error.diagnostics[0]), type="negative")
                self._forms_text = ""
                self._draw_forms()

        if field.value in field.choices:
            box: ui.element = select(
                "", named_choices(field.choices), field.value, on_change=lambda event: enter(event.value)
            )
        else:
            box = on_commit(ui.input(value=field.value).props(FIELD), enter)
        labelled(box, field.label)
