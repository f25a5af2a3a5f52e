"""A saved run or comparison: its report, its loans and its files."""

from __future__ import annotations

import asyncio
from urllib.parse import quote

from nicegui import ui

from ecl_engine.diagnostics import fault
from ecl_engine.web.screens.loans import LoansTable
from ecl_engine.web.screens.session import Session, route
from ecl_engine.web.screens.widgets import LivePanel, labelled, outline
from ecl_engine.web.work import loans

_FILES = {
    "pack.pdf": "Pack",
    "report.xlsx": "Workbook",
    "comparison.xlsx": "Workbook",
    "report.html": "Report",
    "comparison.html": "Report",
    "loans.csv": "Loans",
    "journal.csv": "Journal",
    "set_aside.csv": "Rows set aside",
}


def result_screen(session: Session, name: str) -> None:
    session.frame(name)
    ui.query(".nicegui-content").classes("filling")

    async def verify() -> None:
        outline(await session.slow.do(loans.verified, name))

    async def draw() -> None:
        contents = await asyncio.to_thread(session.folder.contents)
        if name not in contents.results:
            raise fault("not-a-run", "there is no run or comparison here", name)
        summary, is_run, files = contents.results[name], name in contents.runs, f"/files/{quote(name)}"
        with ui.row().classes("w-full items-center gap-4"):
            ui.label(name).classes("title flex-1")
            ui.label("Download:").classes("quiet")
            for file in (each for each in _FILES if (session.folder.root / name / each).is_file()):
                ui.link(_FILES[file], f"{files}/{file}?download=true").props("download")
        with ui.row().classes("items-center"):
            with ui.tabs().props("dense align=left") as tabs:
                for title in ("Report", "Loans", "Verify") if is_run else ("Report",):
                    ui.tab(title)
            for each in summary.get("runs", ()):
                ui.link(f"The run under {each['policy']}", route("result", f"{name}/{each['folder']}"))
        with ui.tab_panels(tabs, value="Report", animated=False).classes("w-full flex-1"):
            with ui.tab_panel("Report"):
                frame = ui.element("iframe").classes("w-full h-full border")
                frame.props["src"] = f"{files}/{'report' if is_run else 'comparison'}.html"
                labelled(frame, "Report")
            if is_run:
                with ui.tab_panel("Loans"):
                    LivePanel().fill(LoansTable(session, name, summary, contents.policies).draw, "Reading the loans")
                with ui.tab_panel("Verify"):
                    ui.label("This checks every file, and works a sample of the loans out again by another route.")
                    ui.button("Verify this run", on_click=lambda: note.fill(verify, "Verifying", is_long=True))
                    note: LivePanel = LivePanel()

    LivePanel().fill(draw, "Opening")
