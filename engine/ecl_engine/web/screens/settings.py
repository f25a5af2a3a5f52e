"""What stays the same from one close to the next."""

from __future__ import annotations

import asyncio
from typing import Any

from nicegui import ui

from ecl_engine.formatting import UNITS
from ecl_engine.reports.model import unit_name
from ecl_engine.web.screens.columns import ColumnsForm
from ecl_engine.web.screens.file_choices import FileChoices
from ecl_engine.web.screens.session import Session
from ecl_engine.web.screens.widgets import (
    DATE,
    FIELD,
    LivePanel,
    action,
    heading,
    labelled,
    named_choices,
    select,
    sheet,
)
from ecl_engine.web.work import books, books_settings, drafts, running
from ecl_engine.web.work.books_settings import Setting
from ecl_engine.wording.names import without_code, words

_KEYS = ("lender", "policy", "year_ends", "amounts_in", "opening", "opening_date", "beside", "parameters", "set")


def settings_screen(session: Session) -> None:
    session.frame("Settings")

    async def draw() -> None:
        stored, settings, seen = await session.quick.do(books_settings.current)
        contents = await asyncio.to_thread(session.folder.contents)
        policies = await session.quick.do(running.bundled_titles)
        # What has been typed outlives the page, for as long as the file is as it was.
        values = session.settings.setdefault(seen, {key: stored[key] for key in _KEYS} | {"set": stored["set"] or {}})

        async def save() -> None:
            changed = values | {"set": {name: each for name, each in values["set"].items() if each}}
            await session.quick.do(
                books_settings.save, {k: v for k, v in changed.items() if (v or None) != (stored[k] or None)}, seen
            )
            session.settings.clear()
            ui.navigate.to("/")

        def choice(label: str, key: str, options: Any, **more: Any) -> None:
            given = values[key] if isinstance(values[key], list) else filter(None, [values[key]])
            known = {each: each for each in given} | (
                options if isinstance(options, dict) else {each: each for each in options}
            )
            select(label, known, values[key], **more).bind_value(values, key)

        ui.label("Settings").classes("title")
        with ui.element().classes("grid grid-cols-3 gap-2 w-full"):
            ui.input("The lender's name").props(FIELD).bind_value(values, "lender")
            ui.input("The financial year ends on").props(FIELD).bind_value(values, "year_ends")
            choice("Reports are in", "amounts_in", {each: unit_name(each) for each in UNITS})
            choice("Files of your own PDs and LGDs", "parameters", contents.parameters, multiple=True)
            own = await session.quick.do(drafts.listing, contents.policies)
            # Any version stands for them all, so each policy is offered once.
            own = sorted(
                (each for each in own if each["name"] in contents.policies),
                key=lambda each: each["name"] == values["policy"],
            )
            titles = dict({each["id"].partition("@")[0]: (each["name"], each["title"]) for each in own}.values())
            choice("The policy of the books", "policy", titles | policies)
        heading("Before the first close")
        ui.label(
            "An earlier tape, or several dates in one file, tells the first close which loans were in default."
        ).classes("quiet")
        with ui.element().classes("grid grid-cols-3 gap-2 w-full items-center [&>.nicegui-column]:order-last"):
            FileChoices(session, contents, values["opening"]).field("Opening loans", values, "opening")
            ui.input("Their date, if the file has none").props(DATE).bind_value(values, "opening_date")
        heading("Proposed rules")
        with ui.element().classes("grid w-full"):
            choice("Run these beside your own at each close", "beside", policies, multiple=True)
        heading("Figures and choices")
        ui.label("These take the place of the policy's own at each close. Leave one blank to go back to that.").classes(
            "quiet"
        )
        figures(values["set"], settings)
        action("Save the settings", lambda: outcome, save)
        outcome: LivePanel = LivePanel()
        if reading := await session.quick.do(books.last_reading):
            with ui.expansion("How the tape is read").props("dense").classes("w-full"):
                ui.label("These are the last close's columns. A change is kept at once.").classes("quiet")
                ColumnsForm(session, lambda: None).show(*reading)

    LivePanel().classes("max-w-[1100px] mx-auto").fill(draw, "Reading the settings")


def figures(given: dict[str, str], settings: dict[str, Setting]) -> None:
    def row(name: str) -> None:
        each = settings.get(name) or Setting(words(name), "For every loan, where the tape has no such column", "", [])
        given.setdefault(name, "")
        with grid:
            ui.label(each.label)
            options = named_choices(each.choices)
            is_choice = options and given[name] in ("", None, *options)
            box = select("", options, given[name], clearable=True) if is_choice else ui.input().props(FIELD)
            labelled(box.bind_value(given, name), each.label)
            ui.label(options.get(each.usual, each.usual)).classes("quiet")
            ui.label(without_code(each.about)).classes("quiet small")

    def add(name: str | None) -> None:
        if name and name not in given:
            row(name)
        more.value = None

    grid = sheet("24% 20% 14% 1fr", ("Setting", "Yours", "The policy's", "What it is"))
    for name in list(given):
        row(name)
    labels = dict(sorted(((name, each.label) for name, each in settings.items()), key=lambda each: each[1]))
    more: ui.select = select("Add a setting", labels, with_input=True, on_change=lambda event: add(event.value))
    more.classes("w-[420px]")
