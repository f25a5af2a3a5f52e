"""Fields that take a file: one that is dropped in, or one that was before."""

from __future__ import annotations

import asyncio
import tempfile
from pathlib import Path
from typing import Any

from nicegui import events, ui

from ecl_engine.web.folder import TAPES, Contents
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import LivePanel, select


async def taken_in(session: Session, event: events.UploadEventArguments) -> list[str]:
    """As `Folder.take_in`."""
    with tempfile.TemporaryDirectory() as scratch:
        await event.file.save(copy := Path(scratch, "upload"))
        return await asyncio.to_thread(session.folder.take_in, copy, event.file.name)


class FileChoices:
    def __init__(self, session: Session, contents: Contents, also: str | None = None) -> None:
        self._session, self._fields = session, list[ui.select]()
        self._names = [each for each in contents.tables if each.startswith(f"{TAPES}/") and each != also]
        self._names += [also] if also else []

    def field(self, label: str, kept: dict[str, Any], key: str) -> ui.select:
        """What is chosen goes into `kept`."""

        def take_in(event: events.UploadEventArguments) -> None:
            async def keep() -> None:
                *_, name = await taken_in(self._session, event)
                self._names += [name] if name not in self._names else []
                for each in self._fields:
                    each.set_options(self._names)
                choice.value = name

            taking.fill(keep, "Taking it in")
            event.sender.run_method("reset")

        drop = ui.upload(label=f"{label}: drop it here, or press +", auto_upload=True, on_upload=take_in)
        drop.props("flat bordered color=blue-grey-1 text-color=primary").classes("w-full")
        # One way only: the field of a page that was left would take back a file that it does not list.
        choice: ui.select = select(label, self._names, kept.get(key), clearable=True).classes("w-full")
        choice.on_value_change(lambda event: kept.update({key: event.value}))
        self._fields.append(choice)
        taking: LivePanel = LivePanel()
        return choice
