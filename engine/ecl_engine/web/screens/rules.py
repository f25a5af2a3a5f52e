"""A policy as sentences and decision tables, with the buttons that change a line."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial

from nicegui import ui

from ecl_engine.reports.policy_paper import table_of
from ecl_engine.web.screens.rule_form import rule_dialog
from ecl_engine.web.screens.widgets import (
    FIELD,
    blocks,
    confirmation,
    dialog,
    heading,
    labelled,
    named_choices,
    notifying,
    select,
    sheet,
)
from ecl_engine.web.work import rule_forms
from ecl_engine.web.work.policy_edits import as_list
from ecl_engine.web.work.review import Review
from ecl_engine.web.work.rule_forms import RuleForm, Where
from ecl_engine.web.work.rule_tables import GridRows, Lines

_ADDITIONS = {"staging": {"rule": "Add a rule", "cure": "Add a cure period"}, "minimums": {"rule": "Add a minimum"}}


@dataclass
class Rules:
    """`form_for` reads the draft. `change` takes some work and its arguments, and makes the result the draft."""

    review: Review
    form_for: Callable[[Where], Awaitable[RuleForm]]
    change: Callable[..., Awaitable[None]]

    def draw(self) -> None:
        for title, parts in self.review.parts:
            heading(title)
            for each in parts:
                self._lines(each) if isinstance(each, Lines) else self._grid(each)

    def _lines(self, part: Lines) -> None:
        if part.title:
            ui.label(part.title).classes("font-semibold")
        if part.note:
            ui.label(part.note).classes("quiet small")
        if part.in_full:
            with ui.expansion("In full").props("dense").classes("w-full quiet small"):
                ui.label(part.in_full)
        with sheet("32% 1fr auto" if part.home else "32% 1fr", ()).classes("ruled"):
            for at, (subject, text, clause) in enumerate(part.lines):
                ui.label(subject)
                with ui.column().classes("gap-0"):
                    ui.label(text)
                    if clause:
                        ui.label(f"Clause {clause}").classes("quiet small")
                if part.home:
                    self._menu(part, at, f"{part.title}, {subject}".removeprefix(", "))
        if part.otherwise:
            ui.label(part.otherwise).classes("small")
        with ui.row().classes("gap-2"):
            is_open = part.home and not part.is_table
            for new, label in _ADDITIONS.get(part.home, {"rule": "Add a rule here"} if is_open else {}).items():
                where = Where(part.home, len(part.lines), new)  # type: ignore[arg-type]
                ui.button(label, on_click=partial(self._open, where)).props("outline dense").classes("px-2")

    def _menu(self, part: Lines, at: int, name: str) -> None:
        where = Where(part.home, at)
        with ui.button("Edit").props("flat dense") as button, ui.menu():
            ui.menu_item("Change it", partial(self._open, where))
            if part.is_table:
                ui.menu_item("Add a line above it", partial(self._open, Where(part.home, at, "rule")))
            if not part.is_table or at < len(part.lines) - 1:
                ui.menu_item("Remove it", partial(self._remove, where, name))
        labelled(button, f"Edit {name}")

    async def _open(self, where: Where) -> None:
        with notifying():
            rule_dialog(await self.form_for(where), partial(self.change, rule_forms.applied))

    def _remove(self, where: Where, name: str) -> None:
        with dialog("Remove this from the draft?") as box:
            ui.label(name)
            confirmation(box, "Remove", partial(self.change, rule_forms.removed, where, self.review.text))

    def _grid(self, grid: GridRows) -> None:
        blocks(table_of(grid.in_words))
        if grid.is_estimated:
            ui.label("These are estimates. To change them, use “Estimates”.").classes("quiet small")
            return
        button = ui.button("Change the rows", on_click=partial(self._rows, grid)).props("outline dense")
        labelled(button.classes("px-2"), f"Change the rows of {grid.in_words.name}")

    def _rows(self, grid: GridRows) -> None:
        rows, titles = [list(each) for each in grid.rows], grid.in_words.columns

        @ui.refreshable
        def draw() -> None:
            with sheet(f"repeat({len(titles)}, minmax(90px, 1fr)) auto", (*titles, "")):
                for at, row in enumerate(rows):
                    for column, title in enumerate(titles):
                        box = _cell(row, column, grid.choices[column], column < grid.in_words.keys)
                        labelled(box, f"Row {at + 1}, {title}")
                    out = ui.button("✕", on_click=lambda at=at: (rows.pop(at), draw.refresh())).props("flat dense")
                    labelled(out, f"Remove row {at + 1}")

        def add() -> None:
            rows.insert(0, [""] * len(titles))
            draw.refresh()

        with dialog(grid.in_words.name, 1100) as box:
            ui.label("The first row that fits a loan is used, so a new one goes at the top.").classes("quiet")
            more = ui.button("Add a row", on_click=add)
            more.props("outline dense").classes("self-start px-2")
            draw()
            apply = partial(self.change, rule_forms.with_rows, grid.name, rows, self.review.text)
            confirmation(box, "Put it in the draft", apply)


def _cell(row: list[str], column: int, labels: tuple[str, ...], is_key: bool) -> ui.element:
    def put(value: str | list[str] | None) -> None:
        many = value if isinstance(value, list) else [value or ""]
        row[column] = f"[{', '.join(many)}]" if many[1:] else "".join(many)

    choices = named_choices(labels) | ({"otherwise": "Any other"} if is_key else {})
    given = list(filter(None, each if isinstance(each := as_list(row[column]), list) else [each]))
    if not labels or not {*given} <= {*choices}:
        return ui.input(value=row[column], on_change=lambda event: put(event.value)).props(FIELD)
    value = given if is_key else row[column]
    return select("", choices, value, multiple=is_key, on_change=lambda event: put(event.value)).classes("tall")
