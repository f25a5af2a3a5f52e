"""Which header holds which column. What the user says here is kept in the tape's mapping file."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from nicegui import ui

from ecl_engine.diagnostics import EclError
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import (
    FIELD,
    LivePanel,
    faults,
    labelled,
    named_choices,
    notifying,
    select,
    sheet,
)
from ecl_engine.web.work import running
from ecl_engine.web.work.run_request import RunRequest
from ecl_engine.wording.names import terms, words
from ecl_engine.yaml_files.editing import Route

_WIDTHS, _TITLES = "24% 28% 1fr 19%", ("Column", "Header on the tape", "First cells", "Unit, or one value")
_WHOLE_FILE = {"dates": ("Dates", ("day-first", "month-first")), "decimal": ("Decimal mark", ("point", "comma"))}


class ColumnsForm:
    def __init__(self, session: Session, on_change: Callable[[], None]) -> None:
        self.session, self.on_change = session, on_change
        self.book, self.policies, self.is_expanded = RunRequest(), list[str](), False
        self.panel, self.saying = LivePanel(), asyncio.Lock()

    def show(self, book: RunRequest, policies: list[str]) -> None:
        if (book.tape, policies) != (self.book.tape, self.policies) or not self.panel.body.default_slot.children[1:]:
            self.book, self.policies = book, policies
            self.panel.fill(self._draw, "Reading the tape")

    async def _done(self, saying: Awaitable[None]) -> None:
        with notifying():
            async with self.saying:
                await saying
        self.panel.fill(self._draw, "Reading the tape")
        self.on_change()

    def _say(self, *changes: tuple[Route, Any]) -> Awaitable[None]:
        return self._done(self.session.quick.do(running.say, self.book, list(changes)))

    def _typed(self, label: str | None, value: str | None, route: Route) -> ui.input:
        box = ui.input(label, value=value or "").props(FIELD)
        return box.on("change", lambda event: self._say((route, str(event.args).strip() or None)))

    async def _draw(self) -> None:
        self.said = await self.session.quick.do(running.said_of, self.book)
        # Only a tape of which nothing is said yet is offered the mappings of others.
        mappings = (await asyncio.to_thread(self.session.folder.contents)).mappings if len(self.said) == 1 else []
        self._whole_file(mappings)
        try:
            found = await self.session.book.do(running.recognise, self.book, self.policies, mappings)
        except EclError as error:
            faults(error.diagnostics)
            return
        if found.fitting:
            ui.label(
                f"This tape has the headers that {found.fitting[-1]} corrects, but those corrections are not in use. "
                "If they apply, choose it under “Read it like”."
            ).classes("fault warning")
        if any(
            not (meant or cell in each.said.get("values", ()))
            for each in found.fields
            for cell, meant in each.labels.items()
        ):
            said = (
                "Choose what each name in red means. An overlay or other rules will need it, even if this run does not."
            )
            ui.label(said).classes("fault warning small")
        first = [each for each in found.fields if each.header or each.is_usual or each.said]
        self._table(first, found.headers)
        if found.unused:
            ui.label(f"Not used: {', '.join(found.unused[:80])}").classes("quiet small")
        rest = [each for each in found.fields if each not in first]
        more = ui.expansion(f"{len(rest)} more columns that the policy can read").props("dense switch-toggle-side")
        with more.classes("w-full").bind_value(self, "is_expanded"):
            self._table(rest, found.headers)

    def _whole_file(self, mappings: list[str]) -> None:
        with ui.row().classes("w-full gap-2 flex-nowrap [&>*]:flex-1 [&>*]:min-w-0"):
            if mappings:
                select("Read it like", mappings).on_value_change(
                    lambda event: self._done(self.session.quick.do(running.borrow, self.book, event.value))
                )
            self._typed("Sheet", self.said.get("sheet"), ["sheet"])
            for key, (label, choices) in _WHOLE_FILE.items():
                field = select(label, choices, self.said.get(key), clearable=True)
                field.on_value_change(lambda event, key=key: self._say(([key], event.value)))
            self._typed("Encoding", self.said.get("encoding"), ["encoding"])
        if len(self.said) > 1:
            ui.label(f"Your corrections are kept in {self.book.mapping.as_posix()}.").classes("quiet small")

    def _table(self, fields: list[running.TapeField], headers: list[str]) -> None:
        with sheet(_WIDTHS, _TITLES):
            for each in fields:
                self._row(each, headers)

    def _row(self, field: running.TapeField, headers: list[str]) -> None:
        route, said = ("columns", field.name), field.said

        def choose(header: str | None) -> Awaitable[None]:
            """A header that is turned down must not be recognised again."""
            ignored = [each for each in self.said.get("ignore", ()) if each not in (header, field.header)]
            ignored += [field.header] if field.header and not header else []
            # A unit and the like pass to a header that was renamed, but not to another column.
            keys = ("value",) if not header else () if field.header else ("unit", "sign", "values")
            entry = {"header": header} if header else {}
            entry |= {key: said[key] for key in keys if key in said}
            return self._say((route, entry or None), (["ignore"], ignored or None))

        name = ui.label(terms()["columns"].get(field.name) or words(field.name)).classes(
            "bad" if field.is_needed and not (field.header or said) else ""
        )
        if field.about:
            name.tooltip(field.about)
        box = select("", headers, field.header, clearable=True, with_input=True, on_change=lambda e: choose(e.value))
        labelled(box, f"Header for {words(field.name)}")
        ui.label(said.get("formula") or " | ".join(field.samples)).classes("quiet small truncate")
        if (
            (not field.header or "value" in said)
            and not said.get("formula")
            and field.name not in ("loan_id", "borrower_id", "as_of")
        ):
            labelled(self._typed(None, said.get("value"), (*route, "value")), f"Value for {words(field.name)}")
        elif field.units:
            unit = select("", field.units, said.get("unit"), clearable=True)
            unit.on_value_change(lambda e: self._say(((*route, "header"), field.header), ((*route, "unit"), e.value)))
            labelled(unit, f"Unit of {words(field.name)}")
        else:
            ui.label()
        meanings = said.get("values", {})
        choices = named_choices(field.choices)
        for cell in dict.fromkeys([*meanings, *field.labels] if field.choices else ()):
            meant = meanings.get(cell) or field.labels.get(cell)
            ui.label()
            ui.label(f"“{cell}” means").classes("text-right" + ("" if meant else " bad"))
            meaning = select("", choices, meant, with_input=True, clearable=True)
            meaning.on_value_change(
                lambda e, cell=cell: self._say(((*route, "header"), field.header), ((*route, "values", cell), e.value))
            )
            labelled(meaning, f"Meaning of {cell}")
            ui.label()
