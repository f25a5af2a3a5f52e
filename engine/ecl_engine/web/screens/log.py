"""Who did what to the books, and a check that they are whole."""

from __future__ import annotations

from nicegui import ui

from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import LivePanel, blocks, outline
from ecl_engine.web.work import books


def log_screen(session: Session) -> None:
    session.frame("Log")

    async def verify() -> None:
        outline(await session.slow.do(books.verified))

    async def draw() -> None:
        ui.label("The log").classes("title")
        with ui.row().classes("items-center"):
            ui.button("Verify the books", on_click=lambda: note.fill(verify, "Verifying", is_long=True)).props(
                "outline"
            )
            ui.label("This checks every file, and works a sample of loans out again by another route.").classes("quiet")
        note: LivePanel = LivePanel()
        blocks(await session.quick.do(books.log))

    LivePanel().classes("max-w-[1100px] mx-auto").fill(draw, "Reading the log")
