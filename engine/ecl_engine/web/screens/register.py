"""The register of overrides and overlays."""

from __future__ import annotations

from functools import partial
from typing import Any

from nicegui import ui

from ecl_engine.formatting import in_words, rupees
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import FIELD, LivePanel, action, heading, labelled, select, sheet
from ecl_engine.web.work import register

_KINDS = {"pool": "An overlay on many loans", "loan": "An overlay on one loan", "stage": "An override of a stage"}
_DATE = f"{FIELD} type=date stack-label"


def register_screen(session: Session, loan: str | None, starts_on: str) -> None:
    session.frame("Register")
    if loan and session.entry.get("loan_id") != loan:
        session.entry = {"kind": "stage", "loan_id": loan, "starts_on": starts_on}

    async def draw() -> None:
        found = await session.quick.do(register.current)
        ui.label("Overrides and overlays").classes("title")
        ui.label(
            "Each applies at every close between its two dates. A draft takes in a change when it is run again."
        ).classes("quiet")
        if found.rows:
            _rows(session, found, lambda: page.fill(draw))
        _form(session, found.pools, lambda: page.fill(draw))

    page: LivePanel = LivePanel().classes("max-w-[1200px] mx-auto")
    page.fill(draw, "Reading the register")


def _rows(session: Session, found: register.Register, redraw: Any) -> None:
    async def end(row: dict[str, Any], box: ui.input) -> None:
        await session.quick.do(register.end, row, box.value or "")
        redraw()

    async def withdraw(row: dict[str, Any]) -> None:
        await session.quick.do(register.withdraw, row)
        redraw()

    titles = ("Applies to", "Does", "Reason", "Maker", "Checker", "From", "Until", "", "")
    with sheet("1fr auto 2fr auto auto auto 160px auto auto", titles):
        for each in found.rows:
            row: dict[str, Any] = each
            ui.label(f"Loan {row['loan_id']}" if row["loan_id"] else found.pools.get(row["where"], row["where"]))
            ui.label(f"Sets Stage {row['stage']}" if row["stage"] else f"Adds {rupees(row['amount'])}")
            for key in ("reason", "maker", "checker"):
                ui.label(row[key])
            ui.label(in_words(row["starts_on"]) if row["starts_on"] else "Any close")
            labelled(box := ui.input(value=row["expires_on"]).props(_DATE), f"Last date of {row['reason']}")
            action("Change the date", lambda: outcome, partial(end, row, box)).props("flat dense")
            action("Withdraw", lambda: outcome, partial(withdraw, row)).props("flat dense")
    outcome: LivePanel = LivePanel()


def _form(session: Session, pools: dict[str, str], redraw: Any) -> None:
    entry = session.entry
    entry.setdefault("kind", "pool")

    async def add() -> None:
        own = {"pool": ("where", "amount"), "loan": ("loan_id", "amount"), "stage": ("loan_id", "stage")}[entry["kind"]]
        keys = (*own, "reason", "maker", "checker", "starts_on", "expires_on")
        await session.quick.do(register.add, {key: str(entry.get(key) or "") for key in keys})
        session.entry = {}
        redraw()

    def field(element: Any, key: str, *kinds: str) -> None:
        element.bind_value(entry, key).classes("flex-1 min-w-0")
        element.bind_visibility_from(entry, "kind", lambda kind: kind in (kinds or _KINDS))

    heading("Add one")
    ui.radio(_KINDS).props("inline dense").bind_value(entry, "kind")
    with ui.row().classes("w-full flex-nowrap gap-2"):
        field(select("Loans that share it", pools), "where", "pool")
        field(ui.input("Loan").props(FIELD), "loan_id", "loan", "stage")
        field(ui.input("Amount, Rs").props(FIELD), "amount", "pool", "loan")
        field(select("Stage", ("1", "2", "3")), "stage", "stage")
        field(ui.input("From").props(_DATE), "starts_on")
        field(ui.input("Until").props(_DATE), "expires_on")
    with ui.row().classes("w-full flex-nowrap gap-2"):
        for key in ("reason", "maker", "checker"):
            field(ui.input(key.capitalize()).props(FIELD), key)
    action("Add to the register", lambda: outcome, add)
    outcome: LivePanel = LivePanel()
