"""Calibration and validation, on the closes of the books."""

from __future__ import annotations

import asyncio

from nicegui import ui

from ecl_engine.web.screens.file_choices import FileChoices
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import FIELD, LivePanel, ask, labelled
from ecl_engine.web.work import estimates

_ABOUT = {
    "estimates": "This estimates the policy's PDs and LGDs from the closes. Nothing changes until you adopt them.",
    "validation": "This tests the figures that each close used against what happened after it.",
}


def estimates_screen(session: Session, name: str) -> None:
    session.frame(name.capitalize())
    ui.query(".nicegui-content").classes("filling")
    chosen = session.for_estimates

    async def work() -> None:
        if name == "estimates":
            await session.slow.do(estimates.estimate, chosen.get("recoveries"), chosen.get("macro"), session.person)
        else:
            await session.slow.do(estimates.validate, chosen.get("recoveries"))
        ui.navigate.reload()

    async def draw() -> None:
        found = await session.quick.do(estimates.reports)
        files = FileChoices(session, await asyncio.to_thread(session.folder.contents))

        async def adopt(reason: str, by: str) -> None:
            await session.quick.do(estimates.adopt, found["hash"], reason, by)
            ui.navigate.to("/")

        with ui.row().classes("w-full flex-1 min-h-0 flex-nowrap gap-6"):
            with ui.column().classes("w-[340px] flex-none gap-2"):
                ui.label(name.capitalize()).classes("title")
                ui.label(_ABOUT[name]).classes("quiet")
                files.field("Recoveries after write-off", chosen, "recoveries")
                if name == "estimates":
                    files.field("The economy, past and forecast", chosen, "macro")
                    ui.input("Prepared by").props(FIELD).classes("w-full").bind_value(session, "person")
                with ui.row():
                    label = "Estimate" if name == "estimates" else "Validate"
                    ui.button(label, on_click=lambda: outcome.fill(work, "Reading the closes.", is_long=True))
                    if name == "estimates" and "hash" in found:
                        said = "The next close uses them, and shows their effect as a change of estimate."
                        adopting = ui.button("Adopt").props("outline")
                        adopting.on_click(lambda: ask("Adopt", said, ("Reason", "Adopted by"), adopt))
                outcome: LivePanel = LivePanel(session.slow)
            if name in found:
                # Anyone may have put a page in the folder, so it runs no script.
                frame = ui.element("iframe").classes("flex-1 h-full border")
                frame.props.update(srcdoc=found[name], sandbox="")
                labelled(frame, "Report")

    LivePanel().fill(draw, "Opening the books")
