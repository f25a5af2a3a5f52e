"""The few parts that the screens are made of. Users' text goes only into labels, or through the reports' escaping."""

from __future__ import annotations

import asyncio
import html
import os
import re
from collections.abc import Awaitable, Callable, Container, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from nicegui import background_tasks, ui

from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.policy.library import BUNDLED
from ecl_engine.reports.model import Chart, Notes, Table
from ecl_engine.reports.rendering import html_page
from ecl_engine.web.worker_process import WorkerProcess
from ecl_engine.wording.names import words

FIELD = "dense outlined"
DATE = f"{FIELD} type=date stack-label"
UNITS = {"rupees": "Rupees", "lakh": "Rs lakh", "crore": "Rs crore"}
_MOST_FAULTS = 30
# Messages name the command line's options. These are the fields that stand for them.
_FIELDS = {
    "as-of": "Reporting date",
    "previous": "Previous run",
    "opening": "Movement from",
    "parameters": "Parameters file",
    "set": "Settings",
    "skip-bad-rows": "Set bad rows aside",
    "sheet": "Sheet",
    "dates": "Dates",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "by": "The name",
    "reason": "The reason",
    "until": "Until",
    "ledger-total": "Loans in the ledger",
    "events": "Write-offs, recoveries and sales",
    "trial-balance": "Trial balance",
    **dict.fromkeys(("map", "mapping", "unit"), "How the tape is read"),
}


class LivePanel(ui.column):
    """A part of a screen that some work fills. New work displaces the old, whose answer is never shown."""

    def __init__(self, worker: WorkerProcess | None = None) -> None:
        super().__init__()
        self._task: asyncio.Task[Any] | None = None
        with self.classes("w-full gap-2"):
            with ui.row().classes("items-center gap-2") as self._waiting:
                ui.spinner()
                self._what = ui.label().classes("quiet")
                if worker:
                    ui.label().classes("quiet").bind_text_from(worker, "status")
                self._stop = ui.button("Stop", on_click=self.blank).props("flat dense")
            self.body = ui.column().classes("w-full gap-2")
        self._waiting.visible = False
        self.client.on_delete(lambda: None if self._stop.visible else self._cancel())

    def fill(self, work: Callable[[], Awaitable[object]], what: str = "Working", is_long: bool = False) -> None:
        """What `work` draws, or its faults, replace the content. Long work can be stopped, and outlives the page."""
        self.wait(what)
        self._stop.visible = is_long

        async def filled() -> None:
            with self:
                fresh = ui.column().classes("w-full gap-2 hidden")
            try:
                with fresh:
                    try:
                        await work()
                    except EclError as error:
                        faults(error.diagnostics)
            except asyncio.CancelledError:
                if not fresh.is_deleted:
                    fresh.delete()
                raise
            if not self.is_deleted:
                self.body.delete()
                self.body, self._waiting.visible = fresh.classes(remove="hidden"), False

        self._task = background_tasks.create(filled())

    def wait(self, what: str) -> None:
        self._cancel()
        self.body.classes("stale")
        self._what.text, self._waiting.visible, self._stop.visible = what, True, False

    def blank(self, text: str = "") -> None:
        self._cancel()
        self._waiting.visible = False
        with self.body.clear().classes(remove="stale"):
            if text:
                ui.label(text).classes("quiet")

    async def settled(self) -> None:
        while self._task and not self._task.done():
            await asyncio.wait([self._task])

    def _cancel(self) -> None:
        if self._task:
            self._task.cancel()


def in_own_words(text: str) -> str:
    def field(found: re.Match[str]) -> str:
        return f"“{_FIELDS[found[1]]}”" if found[1] in _FIELDS else found[0]

    where = "Say what it means under “How the tape is read”, beside the tape or in “Settings”"
    text = re.sub(r"(Use `.*`, or|Say which:) translate it under .*", where, text)
    text = re.sub(
        r"set `(\w+)` to `(\w+)`", lambda found: f"set “{words(found[1])}” to “{words(found[2])}” in “Settings”", text
    )
    passed = "a receipt that is expected from it is dated before this close. Bring it up to date under “Register”"
    text = re.sub(r"`measured_ecl` calls `assessed_loss`.*reporting date", passed, text)
    text = text.replace("A parameters file replaces them.", "Give your own under “Policy”, or use “Estimates”.")
    text = text.replace("with `ecl seal`", "under “Policy”").replace("under `set` in books.yaml", "under “Settings”")
    text = text.replace("a history as `opening` in books.yaml", "the loans before the first close under “Settings”")
    text = re.sub(r"^--set (\w+)$", lambda found: words(found[1]), text)
    text = text.replace("`ignore` the header", "clear the header")
    return re.sub(r"^--([\w-]+)$", field, re.sub(r"`--([\w-]+)[^`]*`", field, text))


def sentence(found: Diagnostic) -> str:
    text = in_own_words(found.message + (f". {found.help[:1].upper()}{found.help[1:]}" if found.help else ""))
    return text[:1].upper() + text[1:]


def faults(found: Iterable[Diagnostic]) -> None:
    shown = [each for each in found if each.severity != "note"]
    if any(each.help.startswith("say which") for each in shown):
        shown = [each for each in shown if "`where` fits none" not in each.message]  # It fits the loans in doubt.
    for each in shown[:_MOST_FAULTS]:
        with ui.element().classes(f"fault {each.severity}").props("role=alert"):
            place = each.place
            file = place.file.removeprefix(f"{BUNDLED}{os.sep}")
            where = f"{file}, line {place.line}" if place.line else in_own_words(str(place))
            if where:
                ui.label(where).classes("quiet small")
            prose(sentence(each))
    if len(shown) > _MOST_FAULTS:
        ui.label(f"And {len(shown) - _MOST_FAULTS} more.").classes("quiet")


def prose(text: str) -> ui.html:
    return ui.html(html_page.prose(text), sanitize=False).classes("report")


def blocks(*found: Table | Notes | Chart, unit: str = "rupees") -> None:
    ui.html(html_page.fragment(found, unit), sanitize=False).classes("report")


def outline(text: str) -> None:
    """Text whose indentation matters. A long line wraps beneath itself."""
    lines = (
        f'<div style="padding-left: {len(line) - len(line.lstrip()) + 4}ch">{html.escape(line.lstrip())}</div>'
        for line in text.splitlines()
    )
    ui.html("".join(lines), sanitize=False).classes("fixed-text")


def editor(text: str) -> ui.codemirror:
    return ui.codemirror(text, language="YAML", theme="githubLight", indent="  ", line_wrapping=True).classes(
        "text-[13px]"
    )


def heading(text: str) -> None:
    ui.label(text).classes("heading-2").props("role=heading aria-level=2")


def select(label: str, options: Iterable[str] | Mapping[str, str], value: Any = None, **more: Any) -> ui.select:
    """A value that is no longer among the options is dropped."""
    known = dict(options) if isinstance(options, Mapping) else {each: each for each in options}
    value = [each for each in value if each in known] if isinstance(value, list) else value if value in known else None
    return ui.select(known, label=label or None, value=value, **more).props(f"{FIELD} options-dense")


def named_choices(labels: Iterable[str]) -> dict[str, str]:
    return {each: {"true": "Yes", "false": "No"}.get(each) or words(each) for each in labels}


def labelled(element: ui.element, label: str) -> None:
    element.props["aria-label"] = label


def on_commit(field: ui.input, act: Callable[[str], object]) -> ui.input:
    """Acts when the user has finished typing."""
    return field.props("debounce=300").on_value_change(lambda event: act(event.value or ""))


def sheet(widths: str, titles: Iterable[str], right: Container[int] = ()) -> ui.element:
    with ui.element().classes("sheet").style(f"grid-template-columns: {widths}") as grid:
        for position, title in enumerate(titles):
            ui.label(title).classes("head self-end" + " text-right" * (position in right))
    return grid


@contextmanager
def notifying() -> Iterator[None]:
    """For a fault that has no place of its own on the page."""
    try:
        yield
    except EclError as error:
        ui.notify(sentence(error.diagnostics[0]), type="negative")


@contextmanager
def dialog(title: str, width: int = 520) -> Iterator[ui.dialog]:
    """It belongs to the page, so that it outlives a part that is drawn again. A stray click loses no typing."""
    with ui.context.client.content, ui.dialog(value=True).props("no-backdrop-dismiss") as box:
        box.on("hide", box.delete)
        with ui.card().classes(f"!max-w-none w-[{width}px] items-stretch flex-nowrap gap-2 [&>*]:flex-none"):
            with ui.row().classes("flex-nowrap items-start"):
                ui.label(title).classes("title flex-1")
                labelled(ui.button("✕", on_click=box.close).props("flat dense"), "Close")
            yield box


def confirmation(box: ui.dialog, label: str, work: Callable[[], Awaitable[object]]) -> None:
    """The foot of a dialog, which closes unless the work finds a fault."""

    async def done() -> None:
        await work()
        box.close()

    outcome = LivePanel()
    with ui.row():
        action(label, lambda: outcome, done)
        ui.button("Cancel", on_click=box.close).props("flat")


def ask(title: str, about: str, labels: tuple[str, ...], act: Callable[..., Awaitable[None]]) -> None:
    """`act` is given what was typed, in order."""
    with dialog(title) as box:
        ui.label(about).classes("quiet")
        fields = [ui.input(each).props(DATE if each == "Until" else FIELD) for each in labels]
        confirmation(box, title, lambda: act(*(each.value or "" for each in fields)))


def action(label: str, outcome: Callable[[], LivePanel], work: Callable[[], Awaitable[object]]) -> ui.button:
    """A button that does its work once, however often it is clicked. After a fault, it can be pressed again."""

    async def done() -> None:
        try:
            await work()
        except EclError:
            button.enable()
            raise

    def go() -> None:
        if button.enabled:
            button.disable()
            outcome().fill(done)

    button: ui.button = ui.button(label, on_click=go)
    return button
