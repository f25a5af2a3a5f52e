"""Starts a lender's books."""

from __future__ import annotations

from nicegui import ui

from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import DATE, FIELD, LivePanel, action, select
from ecl_engine.web.work import first_visit


async def offer_books(session: Session) -> None:
    choices = await session.quick.do(first_visit.choices)

    async def start() -> None:
        await session.quick.do(first_visit.start, name.value or "", kind.value, policy.value, start_date.value or "")
        ui.navigate.to("/books/close")

    def chosen() -> None:
        policy.set_options(choices[kind.value], value=next(iter(choices[kind.value])))

    with ui.card().classes("w-full bg-[#eef3f7]").props("flat"):
        ui.label("Start your books").classes("title")
        ui.label("The books keep each close, and carry all that it knows to the next. You can change the policy later.")
        with ui.row().classes("w-full flex-nowrap [&>*]:flex-1 [&>*]:min-w-0"):
            name = ui.input("The lender's name").props(FIELD)
            kind = select("Kind of lender", choices.keys(), on_change=chosen)
            policy = select("Policy to start from", ())
        with ui.row().classes("items-center"):
            start_date = ui.input("The policy applies from").props(DATE)
            ui.label(
                "Leave it blank for the start of this financial year. Give it if you will close an earlier quarter."
            ).classes("quiet")
        action("Start", lambda: outcome, start)
        outcome: LivePanel = LivePanel()
