"""The buttons and dialogs that save a draft, record the Board's approval, or discard the changes."""

from __future__ import annotations

import asyncio
import datetime as dt
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import partial

from nicegui import ui

from ecl_engine.formatting import counted
from ecl_engine.web.screens.session import Session, route
from ecl_engine.web.screens.widgets import DATE, FIELD, LivePanel, blocks, confirmation, dialog, heading
from ecl_engine.web.work import case_grid, saving
from ecl_engine.web.work.drafts import Draft, PlaceInBooks
from ecl_engine.web.work.review import Review, paper


class Buttons:
    def __init__(
        self,
        session: Session,
        current: Callable[[], tuple[Draft, Review]],
        editing: asyncio.Lock,
        books: PlaceInBooks | None,
    ) -> None:
        self.session, self.current, self._editing, self.books = session, current, editing, books
        self.discard = ui.button("Discard changes", on_click=self._discard).props("flat")
        self.approve = ui.button("Record the Board's approval", on_click=self._approve)
        self.save = ui.button("Save", on_click=self._save).props("outline")
        self.save_as = ui.button("Save as a new version", on_click=self._save_as)

    def refresh(self) -> None:
        draft, _ = self.current()
        may_change = not draft.is_sealed or draft.text == draft.opened[0]
        self.discard.visible = draft.is_changed
        self.save.visible = draft.is_changed and may_change and not draft.is_bundled
        self.approve.visible = not (draft.is_changed or draft.is_sealed or draft.is_bundled)
        self.save_as.props(**{"remove" if draft.is_changed else "add": "outline"})

    async def _finish(self, act: Callable[[Draft], Awaitable[str]]) -> None:
        """`act` gives the policy to open next."""
        async with self._editing:  # A figure that was typed just before may be on its way into the draft.
            name = await act(self.current()[0])
        self.session.drafts.pop(self.current()[0].name, None)
        ui.navigate.to(route("policy", name))

    @contextmanager
    def _asking(self, title: str, note: str, act: Callable[[Draft], Awaitable[str]]) -> Iterator[None]:
        with dialog(title) as box:
            ui.label(note).classes("quiet")
            yield
            confirmation(box, title.split(maxsplit=1)[0], partial(self._finish, act))

    def _discard(self) -> None:
        async def act(draft: Draft) -> str:
            return draft.name

        with self._asking("Discard the changes", "The policy and its cases go back to what was saved.", act):
            pass

    def _save(self) -> None:
        note = "Closes and runs that were made earlier stay as they are."
        with self._asking("Save this version", note, lambda draft: self.session.quick.do(saving.save, draft)):
            pass

    def _save_as(self) -> None:
        draft, review = self.current()
        own = review.heading
        policy_id, version = (str(own.id), str(own.version)) if own else ("", "")
        start = self.books.next_start if self.books else None
        given = {"version": str(int(version) + 1) if version.isdecimal() else "", "effective_from": str(start or "")}
        note = "This version stays as it is. The new one goes into a file of its own, with its cases."
        if draft.is_bundled:
            given |= {"version": "1", "id": f"our_{policy_id}", "title": str(own.title) if own else ""}
            note = (
                "It becomes a policy of your own, in the folder “policies”, with its cases. "
                f"It has a new id, so a run under {policy_id} cannot be its previous run."
            )

        async def act(draft: Draft) -> str:
            name = await self.session.quick.do(saving.save_as_version, draft, given)
            self.session.baselines[name] = draft.name if draft.is_bundled else None
            return name

        with self._asking("Save as a new version", note, act):
            for key in given:
                field = ui.input(key.replace("_", " ").capitalize()).bind_value(given, key)
                field.props(DATE if key == "effective_from" else FIELD)

    def _approve(self) -> None:
        session, (draft, review) = self.session, self.current()

        async def download() -> None:
            content = await session.book.do(paper, draft, bool(review.memo))
            ui.download.content(content, f"{draft.path.stem}{'-change' * bool(review.memo)}.pdf")

        async def draw() -> None:
            async def act(draft: Draft) -> str:
                name = await session.quick.do(saving.approve, draft, *(each.value or "" for each in (by, date, reason)))
                session.baselines.pop(name, None)  # From now on, it is its own baseline.
                return name

            tested = await session.slow.do(case_grid.tested, draft)
            if review.memo:
                heading(f"What changes from the {review.baseline}")
                blocks(*review.memo)
            label = "Download this memo for the Board" if review.memo else "Download the policy for the Board"
            ui.button(label, on_click=lambda: writing.fill(download, "Writing it")).props("outline")
            writing: LivePanel = LivePanel()
            heading(f"Cases: {tested.outcome}")
            for each in tested.failed:
                ui.label(f"✗ {each.name}").classes("bad")
            if tested.unreached:
                ui.label(f"No case tests {counted(len(tested.unreached), 'part')} of the policy.")
            reason = ui.input("Why it is approved although cases fail").props(FIELD).classes("w-full")
            reason.visible = bool(tested.failed)
            with ui.row().classes("w-full flex-nowrap"):
                by = ui.input("Approved by", placeholder="The Board, minute 14").props(FIELD).classes("flex-1")
                date = ui.input("Approved on", value=dt.date.today().isoformat()).props(DATE)
            ui.label("After this, any change to it needs a new version.").classes("quiet")
            confirmation(box, "Record it", partial(self._finish, act))

        with dialog("Record the Board's approval", 1000) as box:
            LivePanel().classes("side").fill(draw, "Running the cases")
