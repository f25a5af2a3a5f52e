"""The loans of a run, and one loan's explanation, history and regression case."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from nicegui import ui

from ecl_engine.formatting import counted, grouped
from ecl_engine.web.screens.session import Session, route
from ecl_engine.web.screens.widgets import FIELD, LivePanel, blocks, editor, on_commit, outline, prose, select
from ecl_engine.web.work import cases, drafts, loans

_PAGE = {"page": 1, "rowsPerPage": 15, "sortBy": "provision", "descending": True, "rowsNumber": 0}


@dataclass
class LoansTable:
    """The browser is sent one page at a time."""

    session: Session
    run: str
    summary: dict[str, Any]
    policies: list[str]
    in_books: bool = False
    filters: dict[str, ui.select] = field(default_factory=dict)
    _only: dict[str, Any] = field(default_factory=dict)

    def show(self, **only: Any) -> None:
        """Those behind a total or a control, and no others."""
        self._only = only
        if hasattr(self, "table"):
            self.search.value = ""
            for each in self.filters.values():
                each.value = None
            self._load()

    async def draw(self) -> None:
        present, held = await self.session.quick.do(loans.choices, self.run)
        with ui.row().classes("w-full gap-2 [&>*]:flex-1"):
            self.search = on_commit(ui.input("Loan or borrower").props(f"{FIELD} clearable"), lambda _: self._load())
            for key, values in held.items():
                labels = {each: loans.label_of(key, each) for each in values}
                self.filters[key] = select(
                    loans.COLUMNS[key][0], labels, clearable=True, on_change=lambda: self._load()
                )
        self.totals = LivePanel().classes("h-[22px] overflow-hidden")
        columns = [
            {"name": key, "field": key, "label": title, "align": "left" if style == "text" else "right"}
            for key, (title, style) in loans.COLUMNS.items()
            if key in present
        ]
        defaults = {"sortable": True, "style": "max-width: 280px; overflow: hidden; text-overflow: ellipsis"}
        self.table = ui.table(
            rows=[], columns=columns, column_defaults=defaults, row_key="loan_id", pagination={**_PAGE}
        )
        self.table.props('dense flat bordered binary-state-sort :rows-per-page-options="[15, 50, 200]"').classes(
            "w-full"
        )
        self.table.on("request", lambda event: self._load(**event.args["pagination"]), ["pagination"])
        self.table.on("row-click", lambda event: self._open(event.args[1]["loan_id"]), [[], ["loan_id"], None])
        self._load()

    def _load(self, **asked: Any) -> None:
        paging = {**self.table.pagination, "page": 1, **asked}
        filters = {key: each.value for key, each in self.filters.items() if each.value} | self._only
        order, size = (paging["sortBy"] or "loan_id", paging["descending"]), paging["rowsPerPage"]

        async def load() -> None:
            span = ((paging["page"] - 1) * size, size)
            rows, gross, provision = await self.session.quick.do(
                loans.page, self.run, self.search.value or "", filters, order, span
            )
            self.table.rows, self.table.pagination = rows, paging | {"rowsNumber": gross.loans}
            with ui.row().classes("gap-2 flex-nowrap"):
                ui.label(
                    f"{counted(gross.loans, 'loan')} of Rs {grouped(gross.amount)}, with a provision of "
                    f"Rs {grouped(provision.amount)}. Click one to see why."
                ).props("role=status")
                if self._only:
                    ui.button("Show every loan", on_click=lambda: self.show()).props("flat dense size=sm")

        self.totals.fill(load, "Finding the loans")

    def _open(self, loan_id: str) -> None:
        async def explanation() -> None:
            memo, trace = await self.session.quick.do(loans.explained, self.run, loan_id)
            outline(memo)
            with ui.expansion("Every step").props("dense").classes("w-full"):
                outline(trace)

        async def history() -> None:
            blocks(await self.session.book.do(loans.history, self.run, loan_id))

        with ui.dialog(value=True) as dialog, ui.card().classes("!max-w-none w-[1100px] h-[88vh] flex-nowrap gap-1"):
            with ui.row().classes("w-full items-center"):
                ui.label(f"Loan {loan_id}").classes("title flex-1")
                if self.in_books:
                    entry = f"/books/register?{urlencode({'loan': loan_id, 'starts_on': self.summary['as_of']})}"
                    ui.button("Override", on_click=lambda: ui.navigate.to(entry)).props("outline")
                ui.button("Close", on_click=dialog.close).props("flat")
            with ui.tabs().props("dense align=left") as tabs:
                for title in ("Explanation", "History", "Make a case"):
                    ui.tab(title)
            with ui.tab_panels(tabs, value="Explanation", animated=False).classes("w-full flex-1"):
                for title, work in (("Explanation", explanation), ("History", history)):
                    with ui.tab_panel(title):
                        LivePanel().fill(work)
                with ui.tab_panel("Make a case"):
                    LivePanel().fill(lambda: self._case(loan_id))
        dialog.on("hide", dialog.delete)

    async def _case(self, loan_id: str) -> None:
        rows = await self.session.quick.do(drafts.listing, self.policies)
        own = {each["name"]: f"{each['id']}, in {each['name']}" for each in rows if each["name"] in self.policies}
        if not own:
            ui.label("Cases go with a policy of your own. Save this one as a new version, and run that.")
            ui.link(self.summary["policy"], route("policy", self.summary["policy"]))
            return
        same = (each["name"] for each in rows if each["id"] == f"{self.summary['policy']}@{self.summary['version']}")

        async def propose() -> None:
            text, notes = await self.session.book.do(cases.propose, self.run, loan_id, target.value)

            async def add() -> None:
                ui.label(f"Added to {await self.session.quick.do(cases.add, target.value, box.value)}").classes("good")
                button.disable()

            ui.label(
                "The figures are the run's own, so check them first. The case holds this borrower's ids and amounts."
            )
            for note in notes:
                prose(note).classes("fault warning")
            box: ui.codemirror = editor(text).classes("h-[42vh]")
            button: ui.button = ui.button("Add to the cases", on_click=lambda: outcome.fill(add))
            outcome: LivePanel = LivePanel()

        target: ui.select = select("Policy", own, next(same, None), on_change=lambda: proposal.fill(propose)).classes(
            "w-full"
        )
        proposal: LivePanel = LivePanel()
        if target.value:
            proposal.fill(propose)
