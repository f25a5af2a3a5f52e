"""From a tape to a run of one policy, or to a comparison of several."""

from __future__ import annotations

import asyncio

from nicegui import events, ui

from ecl_engine.diagnostics import EclError
from ecl_engine.reports import model, pack
from ecl_engine.reports.controls import in_a_line, with_result
from ecl_engine.web.screens.columns import ColumnsForm
from ecl_engine.web.screens.file_choices import taken_in
from ecl_engine.web.screens.run_options import RunFields
from ecl_engine.web.screens.session import Session, route
from ecl_engine.web.screens.widgets import UNITS, LivePanel, blocks, heading, in_own_words, prose, select
from ecl_engine.web.work import running

_CAPITAL = "For the effect on capital, give CET1 capital and risk-weighted assets under “More inputs”, in “Settings”."


class CloseScreen:
    def __init__(self, session: Session, tape: str | None, is_comparison: bool) -> None:
        self.session, self.is_comparison = session, is_comparison
        session.frame("Compare policies" if is_comparison else "Try a tape")
        LivePanel().fill(lambda: self._draw(tape), "Reading the folder")

    async def _draw(self, tape: str | None) -> None:
        session = self.session
        self.contents = await asyncio.to_thread(session.folder.contents)
        choices = await session.quick.do(running.policy_choices, self.contents.policies)
        with ui.row().classes("w-full flex-nowrap gap-8"):
            with ui.column().classes("side w-[42%] flex-none gap-2"):
                heading("1. The tape and the " + ("policies" if self.is_comparison else "policy"))
                drop = ui.upload(label="Drop a tape here, or press +", auto_upload=True, on_upload=self._take_in)
                drop.props("flat bordered color=blue-grey-1 text-color=primary").classes("w-full")
                self.upload = LivePanel()
                last = session.last_policies.get(self.is_comparison, [])
                if self.is_comparison:
                    self.policy = select("Policies, the baseline first", choices, last, multiple=True).props(
                        "use-chips"
                    )
                else:
                    self.policy = select("Policy", choices, next(iter(last), None))
                self.policy.classes("w-full").on_value_change(self._changed)
                self.fields = RunFields(session, self.contents, self._changed, lambda: self.policies, tape)
                if self.is_comparison:
                    prose(_CAPITAL).classes("quiet small")
                heading("3. The run, and the rows")
                # Above the panels, which move and are redrawn: a click that ends a correction must still land.
                with ui.row().classes("items-center gap-2"):
                    self.button = ui.button("Compare" if self.is_comparison else "Run").classes("w-[140px]")
                    select("Reports in", UNITS, session.unit).bind_value(session, "unit").classes("w-[140px]")
                self.running, self.rows = LivePanel(session.slow), LivePanel(session.book)
                self.button.on_click(lambda: self.running.fill(self._run, "Running.", is_long=True))
                self._allow(False)
            with ui.column().classes("flex-1 min-w-0 gap-2"):
                heading("2. How the tape is read")
                self.columns = ColumnsForm(session, self._check_rows)
        self._changed()

    @property
    def policies(self) -> list[str]:
        return (
            list(self.policy.value or ()) if self.is_comparison else ([self.policy.value] if self.policy.value else [])
        )

    def _take_in(self, event: events.UploadEventArguments) -> None:
        async def keep() -> None:
            *namesakes, name = await taken_in(self.session, event)
            before = self.fields.book.tape
            is_mended = before in namesakes and before not in self.session.closed
            carried = f" The date and the other inputs are those of {before}: check them." if is_mended else ""
            ui.label(f"Kept as {name}.{carried}").classes("quiet small")
            self.contents.tables += [name] if name not in self.contents.tables else []
            self.fields.choose(name, is_same_book=is_mended or before == name)

        self.upload.fill(keep, "Taking it in")
        event.sender.run_method("reset")

    def _changed(self) -> None:
        self.session.last_policies[self.is_comparison] = self.policies
        if self.fields.book.tape and len(self.policies) > self.is_comparison:
            self.columns.show(self.fields.book, self.policies)
            self._check_rows()
        else:
            self.columns.panel.blank(
                f"Choose a tape and {'two or more policies' if self.is_comparison else 'a policy'}."
            )
            self.rows.blank()
            self._allow(False)

    def _allow(self, is_ready: bool) -> None:
        self.button.enabled = is_ready
        self.button.props(f"color={'primary' if is_ready else 'grey-5'}")

    async def _run(self) -> None:
        async with self.columns.saying:  # A correction may have been typed just before the click.
            book, policies = self.fields.book, self.policies
        name = await self.session.slow.do(running.close, book, policies, self.session.unit)
        self.session.closed.add(book.tape)
        if not self.running.is_deleted:
            ui.navigate.to(route("result", name))

    def _check_rows(self) -> None:
        session, book, policies = self.session, self.fields.book, self.policies

        async def check() -> None:
            await self.columns.panel.settled()
            try:
                summary, bad = await session.book.do(running.trial, book, policies)
            except EclError:
                self._allow(False)
                raise
            self._allow(not bad or book.skip_bad_rows)
            if summary and bad:
                ui.label(f"{model.shown(summary['set_aside']['rows'], 'count')} of the rows cannot be used.").classes(
                    "bad"
                )
                skip = ui.checkbox("Go on without them. They will carry no provision.", value=book.skip_bad_rows)
                skip.on_value_change(lambda event: self.fields.skip.set_value(event.value))
            elif summary:
                ui.label("Every row can be used.").classes("good")
            if summary and self.button.enabled and not self.is_comparison:
                ui.label(f"Not saved yet: {pack.answer(summary, 'rupees')}").props("role=status")
            for text in running.out_of_chain(self.contents, summary) if summary else ():
                ui.label(text).classes("fault warning")
            blocks(*[bad] if bad else ())
            for text in map(in_a_line, with_result(summary or {}, "open")):
                with ui.element().classes("fault warning small"):
                    prose(in_own_words(text))

        self.rows.fill(check, "Checking every row.")
