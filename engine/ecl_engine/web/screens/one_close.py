"""One close of the books: what moved, its controls and loans, its signature and its papers."""

from __future__ import annotations

import asyncio
from collections.abc import Mapping
from functools import partial
from typing import Any
from urllib.parse import quote

from nicegui import ui

from ecl_engine.formatting import counted, in_words, rupees
from ecl_engine.reports import accounts, causes, pack
from ecl_engine.reports import books as tables
from ecl_engine.reports.controls import in_a_line, with_result
from ecl_engine.reports.model import Chart, Column, Line, Notes, Table, shown, unit_name
from ecl_engine.web.screens.loans import LoansTable
from ecl_engine.web.screens.session import Session, close_form, route
from ecl_engine.web.screens.widgets import (
    LivePanel,
    action,
    ask,
    blocks,
    dialog,
    heading,
    in_own_words,
    labelled,
    prose,
    select,
    sheet,
)
from ecl_engine.web.work import books, loans, running

_RUN_FILES = {"Workbook": "report.xlsx", "Loans": "loans.csv", "Journal": "journal.csv"}


class CloseOfBooks:
    def __init__(self, session: Session, date: str) -> None:
        self.session, self.date = session, date
        session.frame("A close")
        ui.query(".nicegui-content").classes("filling")
        LivePanel().fill(self._draw, "Opening the close")

    async def _draw(self) -> None:
        close = self.close = await self.session.quick.do(books.one_close, self.date)
        policies = (await asyncio.to_thread(self.session.folder.contents)).policies
        self.totals = await self.session.quick.do(loans.totals, close["folder"])
        count, self.unit = len(with_result(close, "open")), close["amounts_in"]
        self.loans = LoansTable(self.session, close["folder"], close, policies, in_books=True)
        with ui.row().classes("w-full items-center gap-4"):
            ui.label(f"The close of {in_words(self.date)}").classes("title")
            state = f"Signed by {close['signed_by']}" if close["signed_by"] else f"A draft by {close['prepared_by']}"
            ui.label(state).classes("flex-1 " + ("good" if close["signed_by"] else "bad"))
            self._actions()
        ui.label(pack.answer(close, self.unit)).props("role=status")
        if close["not_used"] and not close["signed_by"]:
            ui.label(f"{books.changes(close['not_used'])} This draft was run before them.").classes("fault warning")
        self._downloads()
        with ui.tabs().props("dense align=left") as self.tabs:
            ui.tab("Figures")
            ui.tab("Controls", f"Controls: {count or 'none'} open")
            ui.tab("Loans")
            ui.tab("Commentary")
            ui.tab("Report")
        with ui.tab_panels(self.tabs, value="Controls" if count else "Figures", animated=False).classes(
            "w-full flex-1"
        ):
            with ui.tab_panel("Figures"):
                self._figures()
            with ui.tab_panel("Controls").classes("gap-2"):
                self._controls()
            with ui.tab_panel("Loans"):
                LivePanel().fill(self.loans.draw, "Reading the loans")
            with ui.tab_panel("Commentary"):
                self._commentary()
            with ui.tab_panel("Report"):
                frame = ui.element("iframe").classes("w-full h-full border")
                frame.props["src"] = f"/files/{quote(close['folder'])}/report.html"
                labelled(frame, "Report")

    def _actions(self) -> None:
        async def sign(name: str) -> None:
            await self.session.quick.do(books.sign, self.date, self.close["fingerprint"], name)
            ui.navigate.to("/")

        async def discard(reason: str, name: str) -> None:
            await self.session.quick.do(books.discard, self.date, self.close["fingerprint"], reason, name)
            ui.navigate.to("/")

        def link(label: str, route: str) -> None:
            ui.button(label, on_click=lambda: ui.navigate.to(route)).props("outline")

        ui.button("Under proposed rules", on_click=self._propose).props("flat")
        if self.close["signed_by"]:
            link("Restate", close_form(restates=self.date))
            return
        if self.close["can_be_discarded"]:
            leaves = "It leaves the books, and its folder is kept."
            ui.button("Discard", on_click=lambda: ask("Discard", leaves, ("Reason", "Your name"), discard)).props(
                "flat"
            )
        link("Run it again", close_form(as_of=self.date))
        provision = f"The provision is {rupees(self.close['provision'])}."
        said = f"{provision} Once it is signed, it can be changed only by a restatement."
        ui.button("Sign", on_click=lambda: ask("Sign", said, ("Signed by",), sign))

    async def _propose(self) -> None:
        async def run(policy: str) -> None:
            name = await self.session.slow.do(books.under_proposal, self.date, policy)
            if not outcome.is_deleted:
                ui.navigate.to(route("result", name))

        def start(policy: str) -> None:
            outcome.fill(partial(run, policy), "Running the closes under them.", is_long=True)

        policies = await self.session.quick.do(running.bundled_titles)
        with dialog("Under proposed rules", 820):
            said = "They are run on this close's tape, and on the earlier ones. The books do not change."
            ui.label(said).classes("quiet")
            outcome: LivePanel = LivePanel(self.session.slow)
            for name, title in policies.items():
                ui.button(title, on_click=partial(start, name)).props("flat dense align=left")

    def _commentary(self) -> None:
        typed, seen = self.session.commentary, self.close["commentary"]
        typed.setdefault(self.date, seen)

        async def save() -> None:
            await self.session.quick.do(books.comment, self.date, typed[self.date], seen)
            del typed[self.date]
            ui.navigate.reload()

        said = "It is printed in the pack, in your own words. A blank line ends a paragraph."
        late = " The close is signed, so the pack will say that a change was made later." * bool(
            self.close["signed_by"]
        )
        ui.label(said + late).classes("quiet")
        box = ui.textarea("The preparer's commentary").props("outlined rows=10").classes("w-full max-w-[900px]")
        box.bind_value(typed, self.date, strict=False)
        action("Save the commentary", lambda: outcome, save)
        outcome: LivePanel = LivePanel()

    def _downloads(self) -> None:
        async def download(title: str) -> None:
            content = await self.session.book.do(books.paper, self.date, title)
            ui.download.content(content, f"{self.date}-{books.PAPERS[title]}")

        with ui.row().classes("items-center gap-1"):
            ui.label("Download:").classes("quiet")
            for title in (each for each in books.PAPERS if each != "Board paper" or self.close.get("beside")):
                button = ui.button(title).props("flat dense").classes("px-2")
                button.on_click(lambda title=title: writing.fill(partial(download, title), "Writing it"))
            for title, file in _RUN_FILES.items():
                address = f"/files/{quote(self.close['folder'])}/{file}?download=true"
                ui.button(title, on_click=partial(ui.download.from_url, address)).props("flat dense").classes("px-2")
        writing: LivePanel = LivePanel()

    def _show_loans(self, **which: Any) -> None:
        self.loans.show(**which)
        self.tabs.value = "Loans"

    def _figures(self) -> None:
        close, unit = self.close, self.unit
        with ui.row().classes("w-full flex-nowrap gap-8"):
            with ui.column().classes("side flex-1 min-w-0 gap-1"):
                heading(f"The book, in {unit_name(unit)}")
                self._totals()
                blocks(*[accounts.period_and_year(close)] if "movement" in close else (), unit=unit)
                blocks(*[tables.beside(close)] if close.get("beside") else (), unit=unit)
                blocks(*tables.restatement(close) if close.get("restatement") else (), unit=unit)
            with ui.column().classes("side flex-1 min-w-0 gap-1"):
                if "causes" in close.get("movement", {}):
                    moved = causes.why_it_moved(close, close["movement"], close["ecl"] is None)
                    blocks(Chart("waterfall", moved), unit=unit)
                with ui.expansion("Assumptions, and how the tape was read").props("dense").classes("w-full"):
                    blocks(Notes("", list(map(in_own_words, close["basis"])), "code"))

    def _totals(self) -> None:
        """Each leads to its loans."""

        @ui.refreshable
        def draw() -> None:
            with sheet("2fr 1fr 1.3fr 1.3fr", ("", "Loans", "Gross amount", "Provision"), right=(1, 2, 3)):
                for each in self.totals[by.value]:
                    title = ui.button(each.label, on_click=partial(self._show_loans, **each.only))
                    title.props("flat dense align=left").classes("underline")
                    ui.label(shown(each.gross.loans, "count")).classes("text-right")
                    for figure in (each.gross, each.provision):
                        ui.label(shown(figure.amount, "money", self.unit)).classes("text-right")

        by: ui.select = select("By", self.totals.keys(), next(iter(self.totals)), on_change=lambda: draw.refresh())
        by.classes("w-[200px]")
        draw()

    def _controls(self) -> None:
        for control in with_result(self.close, "open"):
            self._open_control(control)
        for control in with_result(self.close, "accepted"):
            with ui.column().classes("w-full gap-0 border-l-4 pl-2"):
                prose(in_own_words(in_a_line(control)))
                ui.label(f"Accepted by {control['accepted']['by']}: {control['accepted']['reason']}").classes("good")
        for result, title in (("passed", "passed"), ("not_tested", "could not be tested")):
            found = with_result(self.close, result)
            with ui.expansion(f"{counted(len(found), 'control')} {title}").props("dense").classes("w-full"):
                blocks(Notes("", [f"{each['title']}. {in_own_words(each['message'])}" for each in found], "code"))

    def _behind(self, control: Mapping[str, Any], rows: list[tuple[str, str]]) -> None:
        """Some may have left the tape, so they are listed here and not only among the loans of the close."""

        def in_the_close() -> None:
            box.close()
            self._show_loans(ids=[loan for loan, _ in rows])

        lines = [Line((loan, float(amount))) for loan, amount in rows]
        note = f"The largest {len(rows):,} of {control['loans']:,}." if (control["loans"] or 0) > len(rows) else ""
        with dialog(control["title"], 620) as box:
            prose(in_own_words(control["message"]))
            ui.button("Find them in this close", on_click=in_the_close).classes("self-start")
            blocks(Table("", (Column("Loan", "text"), Column("Amount, Rs")), lines, note))

    def _open_control(self, control: Mapping[str, Any]) -> None:
        async def accept(reason: str, name: str, until: str) -> None:
            await self.session.quick.do(
                books.accept, self.date, self.close["fingerprint"], control["id"], reason, until, name
            )
            ui.navigate.reload()

        said = "It opens again if its amount grows. With a date, it also covers later closes up to then."
        with ui.column().classes("fault warning gap-1").props("role=group") as card:
            labelled(card, control["title"])
            prose(in_own_words(in_a_line(control)))
            with ui.row().classes("gap-2"):
                if rows := self.close["loans_behind"].get(control["id"]):
                    ui.button("Show the loans", on_click=partial(self._behind, control, rows)).props("outline dense")
                fields = ("Why the figure is right", "Accepted by", "Until")
                ui.button("Accept", on_click=lambda: ask("Accept", said, fields, accept)).props("outline dense")
