"""A draft's regression cases, each as a grid of loans, and the suggested ones that wait to be confirmed."""

from __future__ import annotations

import re
from collections.abc import Awaitable, Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial

from nicegui import ui

from ecl_engine.cases.case_tables import EXPECT
from ecl_engine.formatting import counted, in_a_list
from ecl_engine.reports.model import Column, Line, Table
from ecl_engine.web.screens.widgets import (
    FIELD,
    LivePanel,
    blocks,
    confirmation,
    dialog,
    labelled,
    named_choices,
    outline,
    select,
    sentence,
    sheet,
)
from ecl_engine.web.work import case_grid
from ecl_engine.web.work.case_grid import CaseGrid, Tested, heading_of
from ecl_engine.wording.names import without_code, words

_RULES = r"expected the rules \[(.*)\], but \[(.*)\] fired"


@dataclass
class Cases:
    """`change` takes some work and its arguments, and makes the result the draft."""

    tested: Tested
    suggested: Callable[[], Awaitable[tuple[list[CaseGrid], int]]]
    change: Callable[..., Awaitable[None]]

    def draw(self) -> None:
        ui.label(
            "A case is a few loans, with what the Board's document calls for. Each is run at every change."
        ).classes("quiet")
        with ui.row().classes("gap-2"):
            ui.button("Add a case", on_click=partial(self._edit, self.tested.blank)).props("outline")
            ui.button("Suggest cases", on_click=self._suggest).props("outline")
        if self.tested.unreached and self.tested.cases:
            ui.label(f"No case tests {counted(len(self.tested.unreached), 'part')} of the policy.").classes("bad")
        if self.tested.failed:
            ui.label("If your change is meant to do this, work the new figures out and put them in the case.")
        for case in sorted(self.tested.cases, key=lambda each: not each.failures):
            title = f"{'✗' if case.failures else '✓'} {case.name}"
            with ui.expansion(title, value=bool(case.failures)).props("dense").classes("w-full side") as item:
                item.props(f"header-class={'bad' if case.failures else 'small'}")
                self._case(case)

    def _case(self, case: CaseGrid) -> None:
        for each in case.failures:
            ui.label(without_code(re.sub(_RULES, _rules_in_words, sentence(each)))).classes("fault")
        _show(case)
        if case.explanation:
            with ui.expansion("Why").props("dense").classes("w-full"):
                outline(case.explanation)
        if case.at is None:
            ui.label(f"It is kept in {case.source}. Change it there.").classes("quiet small")
            return
        with ui.row().classes("gap-2"):
            for label, act in (("Change", self._edit), ("Remove", self._remove)):
                labelled(ui.button(label, on_click=partial(act, case)).props("flat dense"), f"{label} {case.name}")

    def _put(self, case: CaseGrid) -> Awaitable[None]:
        return self.change(case_grid.with_cases, [case], self.tested.seen)

    def _remove(self, case: CaseGrid) -> None:
        with dialog("Remove this case from the draft?") as box:
            ui.label(case.name)
            confirmation(box, "Remove", partial(self._put, replace(case, rows=[])))

    def _edit(self, original: CaseGrid) -> None:
        case, known = deepcopy(original), self.tested.columns

        def add_column(name: str | None) -> None:
            if name:
                for row in case.rows:
                    row.setdefault(name, "")
                draw.refresh()

        def add_row() -> None:
            last = case.rows[-1] if case.rows else self.tested.blank.rows[0]
            case.rows.append({key: "" if key.startswith(EXPECT) else each for key, each in last.items()})
            draw.refresh()

        @ui.refreshable
        def draw() -> None:
            columns = case.columns
            titles = ("", *map(heading_of, columns))
            with sheet(f"auto repeat({len(columns)}, minmax(116px, 1fr))", titles).classes("overflow-x-auto pb-2"):
                for at, row in enumerate(case.rows):
                    out = ui.button("✕", on_click=lambda at=at: (case.rows.pop(at), draw.refresh())).props("flat dense")
                    labelled(out.classes("!min-w-[24px]"), f"Remove row {at + 1}")
                    for name in columns:
                        choices, value = named_choices(known.get(name, ())), row.setdefault(name, "")
                        is_choice = choices and (not value or value in choices)
                        cell = select("", {"": "", **choices}) if is_choice else ui.input().props(FIELD)
                        labelled(cell.bind_value(row, name), f"Row {at + 1}, {heading_of(name)}")
            with ui.row().classes("items-center gap-2"):
                ui.button("Add a row", on_click=add_row).props("outline dense").classes("px-2")
                others = {name: heading_of(name) for name in known if name not in columns}
                more = select("Add a column", others, with_input=True, on_change=lambda event: add_column(event.value))
                more.classes("w-[320px]")

        with dialog("Change the case" if original.name else "Add a case", 1300) as box:
            ui.input("What it shows").props(FIELD).bind_value(case, "name")
            ui.input("How you worked it out").props(FIELD).bind_value(case, "about")
            ui.label("A loan at several dates takes a row for each. Write dates as 2027-03-31.").classes("quiet")
            draw()
            for key in case.totals:
                ui.input(f"Expected total: {words(key)}").props(FIELD).bind_value(case.totals, key)
            confirmation(box, "Put it in the draft", partial(self._put, case))

    def _suggest(self) -> None:
        async def find() -> None:
            found, left = await self.suggested()
            said = "The figures are the engine's own. Tick a case only if the Board's document calls for them."
            ui.label(said if found else "There is nothing to suggest.")
            if left:
                ui.label(f"No loan was found for {counted(left, 'part')} of the policy.").classes("quiet")
            ticks = []
            for case in found:
                ticks.append(
                    ui.checkbox(without_code(case.name).lstrip("0123456789. ")).props("dense").classes("font-semibold")
                )
                _show(replace(case, about=""))
            name = ui.input("Confirmed by").props(FIELD)
            name.visible = bool(found)

            def confirm() -> Awaitable[None]:
                ticked = [each for each, tick in zip(found, ticks, strict=True) if tick.value]
                return self.change(case_grid.confirmed, ticked, name.value or "", self.tested.seen)

            confirmation(box, "Confirm the ticked cases", confirm)

        with dialog("Suggested cases", 1100) as box:
            LivePanel().classes("side").fill(find, "Looking for loans that test what no case does")


def _rules_in_words(found: re.Match[str]) -> str:
    expected, actual = (in_a_list(map(words, each.split(", "))) if each else "none" for each in found.groups())
    return f"the rules that apply are {actual}, and not {expected}"


def _show(case: CaseGrid) -> None:
    def cell(name: str, text: str) -> str:
        listed = name == f"{EXPECT}rules"
        return ", ".join(words(each.strip()) for each in text.split(",")) if listed and text else without_code(text)

    lines = [Line(tuple(cell(name, row.get(name, "")) for name in case.columns)) for row in case.rows]
    said = [
        without_code(case.about),
        *case.notes,
        *(f"{words(key)}, in total: {each}." for key, each in case.totals.items()),
    ]
    said += [f"The run must be refused: “{case.refused}”."] * bool(case.refused)
    blocks(Table("", tuple(Column(heading_of(each), "text") for each in case.columns), lines, " ".join(said).strip()))
