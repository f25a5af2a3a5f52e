"""The notes on NPAs and on the charge, which banks and other lenders share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ecl_engine.formatting import in_words
from ecl_engine.reports.comparatives import Year, Years, is_nil, together
from ecl_engine.reports.footing import RISES, rolled_npas, rounded, shared
from ecl_engine.reports.model import Line, Table, ratio
from ecl_engine.reports.trend import Point, brought_in, to_reserves, written_off
from ecl_engine.runs.amounts import add


@dataclass(frozen=True)
class Advances:
    """On principal. The net NPA is rounded, and the provision on NPAs is what lies between."""

    gross: float
    npa: float
    net_npa: float
    exact: Point

    @classmethod
    def of(cls, year: Year) -> Advances:
        unit, cube = year.book.unit, year.reported.cube
        bad = cube.filter("npa")
        gross, npa = float(cube.filter("is_advance")["principal"].sum()), float(bad["gross_npa"].sum())
        net = add(npa, -float(bad["provision_on_principal"].sum()))
        exact = Point(year.reported.as_of, 0, 0, {}, npa, net, gross)
        return cls(rounded(gross, unit), rounded(npa, unit), rounded(net, unit), exact)

    @property
    def held(self) -> float:
        return add(self.npa, -self.net_npa)


def npa_ratios(years: Years) -> Table:
    found = [Advances.of(each) for each in years.known if "npa" in each.reported.cube.columns]

    def line(label: str, *figures: float | None, is_rate: bool = False, is_total: bool = False) -> Line:
        return Line((label, *figures), "total" if is_total else "", "rate" if is_rate else None)

    lines = [
        line("Gross advances", *(each.gross for each in found)),
        line("Gross NPA", *(each.npa for each in found)),
        line("Less provisions on NPAs", *(-each.held + 0.0 for each in found)),
        line("Net NPA", *(each.net_npa for each in found), is_total=True),
        line("Gross NPA to gross advances", *(each.exact.gross_ratio for each in found), is_rate=True),
        line("Net NPA to net advances", *(each.exact.net_ratio for each in found), is_rate=True),
        line(
            "Provisions on NPAs to gross NPA",
            *(ratio(each.exact.held_on_npas, each.exact.gross_npa) for each in found),
            is_rate=True,
        ),
    ]
    return years.table("Gross and net NPA", lines, note="On principal, and on the provisions that are held against it.")


def _npa_lines(year: Year) -> dict[tuple[str, str], float]:
    if not (moved := (year.reported.year or {}).get("npa")):
        return {}
    found = rolled_npas(moved, year.book.unit)
    return {
        (title, label): found[key][name] * (1 if name in RISES else -1) + 0.0
        for key, (title, steps) in _NPA_TABLES.items()
        for name, label in {"opening": "Opening balance", **steps, "closing": "Closing balance"}.items()
    }


_NPA_TABLES = {
    "gross": (
        "Gross NPA",
        {"additions": "Additions", "upgrades": "Upgrades", "recoveries": "Recoveries", "write_offs": "Write-offs"},
    ),
    "net": ("Net NPA", {"additions": "Additions", "reductions": "Reductions"}),
    "provisions": (
        "Provisions on NPAs",
        {"made": "Provisions made", "write_offs": "Write-offs", "written_back": "Written back"},
    ),
}


def npa_movement(years: Years) -> Iterator[Table]:
    found, lines = [_npa_lines(each) for each in years.known], list[Line]()
    for title, label in found[0]:
        lines += [Line((title,), "heading")] if label.startswith("Opening") else []
        lines.append(
            Line((label, *(each.get((title, label)) for each in found)), "total" if label.startswith("Closing") else "")
        )
    note = "On principal. An upgrade is at its opening amount."
    for moved in (each.reported.year for each in years.known):
        if moved and "opening_entry" in moved:
            note += f" The provisions and net NPA of {in_words(moved['from'])} are under this policy, not as booked."
    if lines:
        yield years.of_periods("Movement of NPAs", lines, note=note)


def _charge(year: Year) -> list[float | None]:
    moved, unit = year.reported.year, year.book.unit
    if moved is None:
        return [None] * 5
    ends = [
        dict(zip(moved["allowance"][end], shared(list(moved["allowance"][end].values()), unit), strict=True))
        for end in ("opening", "closing")
    ]
    change = {group: add(ends[1][group], -ends[0][group]) for group in ends[0]}
    bad = add(*(each for group, each in change.items() if group in ("3", "npa")))
    return [
        add(*change.values(), -bad),
        bad,
        add(brought_in(moved, unit), -to_reserves(moved, unit)),
        rounded(written_off(moved), unit),
        -rounded(moved["recoveries"], unit) + 0.0,
    ]


def charges(years: Years) -> Iterator[Table]:
    labels = (
        "Change in the provision on performing assets",
        "Change in the provision on impaired assets",
        "Opening balance brought to this policy, less any part taken to reserves",
        "Written off",
        "Less recoveries of amounts written off",
    )
    lines = years.lines(labels, _charge)
    if years.now.reported.year:
        *parts, recovered = (each for n, each in enumerate(lines) if n != 2 or not is_nil(each))
        total = together("Impairment charge", *parts)
        net = [] if is_nil(recovered) else [recovered, together("Net of recoveries", total, recovered)]
        yield years.of_periods("Provisions and write-offs charged to profit and loss", [*parts, total, *net])
