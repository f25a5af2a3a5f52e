"""The register of overrides, overlays and cash flows."""

from __future__ import annotations

from functools import partial
from typing import Any

from nicegui import ui

from ecl_engine.formatting import grouped, in_words, per_cent, rupees
from ecl_engine.policy.formats.judgements import CashFlow
from ecl_engine.reports.for_directors import condition
from ecl_engine.reports.model import Column, Line, Table
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import DATE, FIELD, LivePanel, action, blocks, heading, labelled, select, sheet
from ecl_engine.web.work import register
from ecl_engine.wording.names import capitalised

_KINDS = {"pool": "An overlay on many loans", "loan": "An overlay on one loan", "stage": "An override of a stage"}
_KINDS |= {"flows": "Cash flows expected from one loan"}
_OF_A_FLOW = {"scenario": "Outcome", "weight": "Its chance, %", "date": "Date of the receipt", "amount": "Receipt, Rs"}


def register_screen(session: Session, loan: str | None, starts_on: str) -> None:
    session.frame("Register")
    if loan and session.entry.get("loan_id") != loan:
        session.entry = {"kind": "stage", "loan_id": loan, "starts_on": starts_on}

    async def draw() -> None:
        found = await session.quick.do(register.current)
        ui.label("Overrides, overlays and cash flows").classes("title")
        ui.label(
            "Each applies at every close between its two dates. A draft takes in a change when it is run again."
        ).classes("quiet")
        if found.rows:
            _rows(session, found, lambda: page.fill(draw))
        for own, flows in found.cash_flows.items():
            _cash_flows(session, own, flows, lambda: page.fill(draw))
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
            pool = row["where"] and (found.pools.get(row["where"]) or capitalised(condition(row["where"])))
            ui.label(pool or f"Loan {row['loan_id']}")
            ui.label(f"Sets Stage {row['stage']}" if row["stage"] else f"Adds {rupees(row['amount'])}")
            for key in ("reason", "maker", "checker"):
                ui.label(row[key])
            ui.label(in_words(row["starts_on"]) if row["starts_on"] else "Any close")
            labelled(box := ui.input(value=row["expires_on"]).props(DATE), f"Last date of {row['reason']}")
            action("Change the date", lambda: outcome, partial(end, row, box)).props("flat dense")
            action("Withdraw", lambda: outcome, partial(withdraw, row)).props("flat dense")
    outcome: LivePanel = LivePanel()


def _cash_flows(session: Session, loan: str, flows: list[CashFlow], redraw: Any) -> None:
    async def withdraw() -> None:
        await session.quick.do(register.forget, loan)
        redraw()

    def change() -> None:
        rows = [(each.scenario, per_cent(each.weight, 6), each.date, grouped(each.amount)) for each in flows]
        cells = [dict(zip(_OF_A_FLOW, map(str, row), strict=True)) for row in rows]
        session.entry = {"kind": "flows", "loan_id": loan, "flows": cells}
        redraw()

    last = flows[-1]
    signed = f"{last.reason}. Made by {last.maker}, and checked by {last.checker}. " * bool(last.maker)
    columns = (Column("Outcome", "text"), Column("Its chance", "rate"), Column("Date", "text"), Column("Receipt, Rs"))
    lines = [Line((each.scenario, each.weight, in_words(each.date), each.amount)) for each in flows]
    note = f"{signed}They apply at every close, until they are changed or withdrawn."
    blocks(Table(f"Cash flows expected from loan {loan}", columns, lines, note))
    with ui.row().classes("gap-2"):
        labelled(ui.button("Change", on_click=change).props("flat dense"), f"Change the cash flows of {loan}")
        labelled(
            action("Withdraw", lambda: outcome, withdraw).props("flat dense"), f"Withdraw the cash flows of {loan}"
        )
    outcome: LivePanel = LivePanel()


@ui.refreshable
def _receipts(flows: list[dict[str, str]]) -> None:
    def more() -> None:
        flows.append(flows[-1] | {"date": "", "amount": ""})
        _receipts.refresh()

    said = "The chances of the outcomes must add to 100%. The loss is what is owed, less the receipts' value today."
    ui.label(said).classes("quiet")
    with sheet("2fr 1fr 1fr 1fr", _OF_A_FLOW.values()):
        for number, row in enumerate(flows, 1):
            for key, title in _OF_A_FLOW.items():
                labelled(
                    ui.input().props(DATE if key == "date" else FIELD).bind_value(row, key), f"{title}, row {number}"
                )
    ui.button("Add a receipt", on_click=more).props("flat dense")


def _form(session: Session, pools: dict[str, str], redraw: Any) -> None:
    entry = session.entry
    entry.setdefault("kind", "pool")
    flows = entry.setdefault("flows", [{"scenario": "Most likely", "weight": "100", "date": "", "amount": ""}])

    async def add() -> None:
        own = {"pool": ("where", "amount"), "loan": ("loan_id", "amount"), "stage": ("loan_id", "stage")}
        keys = (*own.get(entry["kind"], ("loan_id",)), "reason", "maker", "checker", "starts_on", "expires_on")
        cells = {key: str(entry.get(key) or "") for key in keys}
        if entry["kind"] == "flows":
            await session.quick.do(register.expect, cells, flows)
        else:
            await session.quick.do(register.add, cells)
        session.entry = {}
        redraw()

    def field(element: Any, key: str, *kinds: str) -> None:
        element.bind_value(entry, key).classes("flex-1 min-w-0")
        element.bind_visibility_from(entry, "kind", lambda kind: kind in (kinds or _KINDS))

    heading("Add one")
    ui.radio(_KINDS).props("inline dense").bind_value(entry, "kind")
    with ui.row().classes("w-full flex-nowrap gap-2"):
        field(select("Loans that share it", pools), "where", "pool")
        field(ui.input("Loan").props(FIELD), "loan_id", "loan", "stage", "flows")
        field(ui.input("Amount, Rs").props(FIELD), "amount", "pool", "loan")
        field(select("Stage", ("1", "2", "3")), "stage", "stage")
        field(ui.input("From").props(DATE), "starts_on", "pool", "loan", "stage")
        field(ui.input("Until").props(DATE), "expires_on", "pool", "loan", "stage")
    with ui.column().classes("w-full gap-1").bind_visibility_from(entry, "kind", value="flows"):
        _receipts(flows)
    with ui.row().classes("w-full flex-nowrap gap-2"):
        for key in ("reason", "maker", "checker"):
            field(ui.input(key.capitalize()).props(FIELD), key)
    action("Add to the register", lambda: outcome, add)
    outcome: LivePanel = LivePanel()
