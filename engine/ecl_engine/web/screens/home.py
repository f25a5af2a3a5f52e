"""What the folder holds."""

from __future__ import annotations

import asyncio
from urllib.parse import urlencode

from nicegui import ui

from ecl_engine.formatting import in_words
from ecl_engine.reports.model import shown
from ecl_engine.web.folder import Contents
from ecl_engine.web.screens.first_visit import offer_books
from ecl_engine.web.screens.session import Session, route
from ecl_engine.web.screens.widgets import LivePanel, heading, sheet
from ecl_engine.web.work import drafts, running


def home(session: Session) -> None:
    session.frame("Folder")

    async def draw() -> None:
        contents = await asyncio.to_thread(session.folder.contents)
        policies = await session.quick.do(drafts.listing, contents.policies)
        if not session.has_books:
            await offer_books(session)
        if not (contents.tables or contents.results or session.has_books):
            _offer_demo(session)
        heading("Policies")
        with sheet("auto 1fr auto auto", ("Version", "Title", "In force from", "Standing")):
            for each in policies:
                ui.link(each["id"], route("policy", each["name"]))
                for key in ("title", "from", "standing"):
                    ui.label(each[key])
        _results(contents)
        if contents.tables:
            heading("Tapes")
            for name in contents.tables:
                ui.link(name, f"/close?{urlencode({'tape': name})}")

    LivePanel().classes("max-w-[1100px] mx-auto").fill(draw, "Reading the folder")


def _offer_demo(session: Session) -> None:
    async def demo() -> None:
        ui.navigate.to(route("result", await session.slow.do(running.demo)))

    with ui.card().classes("w-full bg-[#eef3f7]").props("flat"):
        ui.label("Or look around first").classes("title")
        ui.label(
            "The demo makes a synthetic book, and compares today's norms for banks with the 2026 directions on it."
        )
        with ui.row():
            ui.button("Make the demo", on_click=lambda: work.fill(demo, "Making the demo.", is_long=True))
            ui.button("Try a tape without books", on_click=lambda: ui.navigate.to("/close")).props("outline")
        work: LivePanel = LivePanel(session.slow)


def _results(contents: Contents) -> None:
    if not contents.results:
        return
    heading("Runs and comparisons")
    with sheet("1fr auto auto auto", ("Folder", "As of", "Policy", "Provision, Rs")):
        for name, summary in contents.results.items():
            ui.link(name, route("result", name))
            ui.label(in_words(summary["as_of"]))
            is_run = name in contents.runs
            ui.label(f"{summary['policy']}@{summary['version']}" if is_run else f"{len(summary['runs'])} policies")
            ui.label(shown(summary.get("provision"), "rupees")).classes("text-right")
