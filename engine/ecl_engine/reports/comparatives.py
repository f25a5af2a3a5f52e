"""Tables of the notes to the accounts, with this year beside the year before. All of them foot."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ecl_engine.formatting import in_words
from ecl_engine.reports.footing import Footed, rolled_by_group, rounded
from ecl_engine.reports.model import LABEL, Column, Line, Style, Table
from ecl_engine.reports.pack import Papers
from ecl_engine.reports.reported import Reported
from ecl_engine.reports.trend import booked, brought_in, name_of_entry
from ecl_engine.runs.amounts import add
from ecl_engine.runs.groups import CLASSES, STAGES
from ecl_engine.wording.names import words

_STEPS = {
    "remeasurement": "Net remeasurement, repayments and drawings",
    "policy_change": "Change of policy or of estimates",
    "new": "New assets originated",
    "repaid": "Matured or repaid",
    "sold": "Sold",
    "write_offs": "Written off",
}


@dataclass(frozen=True)
class Year:
    reported: Reported
    book: Footed

    @cached_property
    def exact(self) -> Year:
        """For ratios, which must not change with the unit."""
        return Year(self.reported, Footed.of(self.reported.cube, "rupees"))


Figure = Callable[[Year], Any]
Figures = Callable[[Year], Sequence[Any]]


@dataclass(frozen=True)
class Years:
    """The year before is None if the books have no close of that date."""

    now: Year
    before: Year | None

    @classmethod
    def of(cls, papers: Papers, unit: str) -> Years:
        last = papers.last_year
        return cls(
            Year(papers.now, Footed.of(papers.now.cube, unit)), Year(last, Footed.of(last.cube, unit)) if last else None
        )

    @property
    def alike(self) -> Years:
        """A year under the prudential norms has no stages to set beside those of a year under ECL."""
        is_alike = self.before and self.before.reported.policy.is_prudential == self.now.reported.policy.is_prudential
        return self if is_alike else Years(self.now, None)

    @property
    def exact(self) -> Years:
        return Years(self.now.exact, self.before and self.before.exact)

    @property
    def known(self) -> list[Year]:
        return [self.now, *([self.before] if self.before else [])]

    @property
    def dates(self) -> list[str]:
        return [in_words(self.now.reported.months_ago(months)) for months in (0, 12)]

    def labels(self, key: str, **where: Any) -> list[Any]:
        return list(dict.fromkeys(label for each in self.known for label in each.book.labels(key, **where)))

    def groups(self, *always: str) -> list[str]:
        """Each stage, and any other group that either year has."""
        every = CLASSES if self.now.reported.policy.is_prudential else STAGES
        return [each for each in every if each in (*STAGES[:3], *CLASSES, *always, *self.labels("group"))]

    def line(self, label: str, figures: Figures, role: Any = "", style: Style | None = None) -> Line:
        now = figures(self.now)
        return Line((label, *now, *(figures(self.before) if self.before else [None] * len(now))), role, style)

    def lines(self, labels: Sequence[str], figures: Figures, style: Style | None = None) -> list[Line]:
        """`figures` gives a year's column, with a figure for each label."""
        columns = [figures(each) for each in self.known] + [[None] * len(labels)] * (self.before is None)
        return [Line(cells, style=style) for cells in zip(labels, *columns, strict=True)]

    def figure(self, label: str, figure: Figure, role: Any = "", style: Style | None = None) -> Line:
        return self.line(label, lambda year: [figure(year)], role, style)

    def table(self, title: str, lines: Iterable[Line], columns: Sequence[Column] = (), note: str = "") -> Table:
        if not columns:
            return Table(title, (LABEL, *map(Column, self.dates)), list(lines), note)
        return Table(
            title, (LABEL, *(replace(each, over=date) for date in self.dates for each in columns)), list(lines), note
        )

    def of_periods(self, title: str, lines: Iterable[Line], note: str = "") -> Table:
        """Each column says how long its period is, since the two may differ."""
        heads = self.dates
        for n, year in enumerate(self.known):
            if moved := year.reported.year:
                is_whole = moved["from"] == str(year.reported.months_ago(12))
                heads[n] = ("Year to\n" if is_whole else f"From {in_words(moved['from'])}\nto ") + heads[n]
        return Table(title, (LABEL, *map(Column, heads)), list(lines), note)


@dataclass(frozen=True)
class ByStage:
    """Lines with a figure for each group and their total."""

    years: Years
    groups: Sequence[str]

    def line(self, label: str, name: str, *path: str, sign: int = 1, role: Any = "", **where: Any) -> Line:
        def figures(year: Year) -> list[float]:
            own = [sign * year.book.amount(name, *path, group=each, **where) + 0.0 for each in self.groups]
            return [*own, add(*own)]

        return self.years.line(label, figures, role)

    def net(self, *path: str, role: Any = "total", **where: Any) -> list[Line]:
        gross = self.line("Gross carrying amount", "gross", *path, role=role, **where)
        held = self.line("Less loss allowance", "allowance", *path, sign=-1, **where)
        return [gross, held, together("Net carrying amount", gross, held)]

    def table(self, title: str, lines: Iterable[Line], note: str = "") -> Table:
        return self.years.table(title, lines, [*(Column(words(each)) for each in self.groups), Column("Total")], note)


def together(label: str, *lines: Line) -> Line:
    columns = zip(*(each.cells[1:] for each in lines), strict=True)
    return Line((label, *(None if None in each else add(*each) for each in columns)), "total")


def is_nil(line: Line) -> bool:
    return not any(line.cells[1:])


def reconciliation(
    years: Years, title: str, groups: Sequence[str], amounts: dict[str, str], note: str = ""
) -> Iterator[Table]:
    """From the start of the year before to today. `amounts` has the heading of each table of the movement to show."""
    lines: list[Line] = []
    for year in reversed(years.known):
        if (moved := year.reported.year) is None:
            continue
        tables = [rolled_by_group(moved[name], year.book.unit) for name in amounts]
        transfers = [name for name in tables[0] if name.startswith("transfers_to_")]
        if (entry := "opening_entry" in moved) and "allowance" in amounts:
            blank = [None] * (len(amounts) * (len(groups) + 1) - 1)
            held = Line((f"As booked at {in_words(moved['from'])}", *blank, rounded(booked(moved), year.book.unit)))
            lines += [held] * (not lines) + [Line((name_of_entry(moved), *blank, brought_in(moved, year.book.unit)))]
        for name in ("opening", *transfers, *(each for each in _STEPS if each in tables[0]), "closing"):
            by_group = [[table[name].get(group, 0.0) for table in tables] for group in groups]
            cells = [
                *(cell for each in by_group for cell in each),
                *(add(*each) for each in zip(*by_group, strict=True)),
            ]
            group = name.removeprefix("transfers_to_")
            date = {"opening": moved["from"], "closing": year.reported.as_of}.get(name)
            label = f"Balance at {in_words(date)}" if date else _STEPS.get(name) or f"Transfers to {words(group)}"
            label += ", under this policy" * (entry and name == "opening")
            line = Line((label, *cells), "total" if date else "")
            is_optional = name in ("policy_change", "sold") or group in STAGES[3:]
            if line not in lines[-1:] * (name == "opening") and not (is_optional and is_nil(line)):
                lines.append(line)
    names = [*map(words, groups), "Total"]
    columns = [
        Column(title, over=name) if len(amounts) > 1 else Column(name) for name in names for title in amounts.values()
    ]
    if lines:
        yield Table(title, (LABEL, *columns), lines, note)
