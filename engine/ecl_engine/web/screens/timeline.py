"""The closes of the books, their trend, and the one thing to do next."""

from __future__ import annotations

import datetime as dt
from typing import Any

from nicegui import ui

from ecl_engine.formatting import counted, in_words
from ecl_engine.reports.controls import with_result
from ecl_engine.reports.model import LABEL, Chart, Column, Line, Table, ratio, shown, unit_name
from ecl_engine.web.screens.session import Session, close_form, close_page
from ecl_engine.web.screens.widgets import LivePanel, blocks, heading, sheet
from ecl_engine.web.work import books


def timeline(session: Session) -> None:
    session.frame("Closes")

    async def draw() -> None:
        found = await session.quick.do(books.timeline)
        closes, unit = found["closes"], found["amounts_in"]
        ui.label(found["lender"]).classes("title")
        for text in found["alterations"]:
            ui.label(f"Changed by hand: {text}").classes("fault")
        said, button, route = (
            ("A close is being run.", "See how it is going", close_form()) if session.running else _next_step(found)
        )
        with (
            ui.card().classes("w-full bg-[#eef3f7]").props("flat"),
            ui.row().classes("w-full items-center flex-nowrap"),
        ):
            ui.label(said).classes("flex-1").props("role=status")
            ui.button(button, on_click=lambda: ui.navigate.to(route))
        if closes:
            _table(closes, unit)
        if closes and closes[-1]["state"] == "draft":
            ui.link(f"Close {_month(found['next'])} before that is signed", close_form(as_of=str(found["next"])))
        if closes[1:]:
            blocks(_trend(closes), unit=unit)

    LivePanel().classes("max-w-[1100px] mx-auto").fill(draw, "Opening the books")


def _month(date: object) -> str:
    return f"{dt.date.fromisoformat(str(date)):%B}"


def _next_step(found: dict[str, Any]) -> tuple[str, str, str]:
    if not found["closes"]:
        return "There is no close yet. All that it needs is a file of your loans.", "Make the first close", close_form()
    changed = f"{books.changes(found['not_used'])} " if found["not_used"] else ""
    draft = next((each for each in found["closes"] if each["state"] == "draft"), None)
    if draft is None:
        said = f"Every close is signed. {changed}The next carries on from {in_words(found['closes'][-1]['as_of'])}."
        return said, f"Close {_month(found['next'])}", close_form(as_of=str(found["next"]))
    date, month = draft["as_of"], _month(draft["as_of"])
    if changed and draft is found["closes"][-1]:
        return f"{changed}The draft of {month} does not have them.", f"Close {month} again", close_form(as_of=date)
    if count := len(with_result(draft, "open")):
        return f"{month} is a draft, with {counted(count, 'control')} open.", "Look into the controls", close_page(date)
    return (
        f"{month} has no control open. Anyone but its preparer can sign it.",
        f"Review and sign {month}",
        close_page(date),
    )


def _table(closes: list[dict[str, Any]], unit: str) -> None:
    heading(f"Closes, in {unit_name(unit)}")
    titles = ("Date", "State", "Gross amount", "Provision", "Coverage ratio", "Gross NPA", "Prepared by", "Signed by")
    with sheet("auto auto repeat(4, 1fr) auto auto", titles, right=range(2, 6)):
        for each in reversed(closes):
            ui.link(in_words(each["as_of"]), close_page(each["as_of"]))
            count = len(with_result(each, "open"))
            state = (
                "Signed" if each["state"] == "final" else "Draft" + f", {counted(count, 'control')} open" * bool(count)
            )
            ui.label(state + ", restated" * bool(each["restatements"])).classes("good" if each["signed_by"] else "bad")
            for value, style in (
                (each["exposure"], "money"),
                (each["provision"], "money"),
                (ratio(each["provision"], each["exposure"]), "rate"),
                (each["gross_npa"], "money"),
            ):
                ui.label(shown(value, style, unit)).classes("text-right")  # type: ignore[arg-type]
            ui.label(each["prepared_by"])
            ui.label(each["signed_by"] or "")


def _trend(closes: list[dict[str, Any]]) -> Chart:
    figures = {"provision": "Provision"} | (
        {"gross_npa": "Gross NPA"} if all(each["gross_npa"] is not None for each in closes) else {}
    )
    lines = [
        Line((f"{dt.date.fromisoformat(each['as_of']):%b %y}", *(each[key] for key in figures))) for each in closes
    ]
    return Chart("lines", Table("The trend", (LABEL, *map(Column, figures.values())), lines))
