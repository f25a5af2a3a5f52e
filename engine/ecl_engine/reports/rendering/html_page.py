"""A report as one HTML file that needs no network and no script."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ecl_engine.reports.model import Chart, Notes, Report, Table, shown, unit_name
from ecl_engine.reports.rendering import charts

STYLE = Path(__file__).with_name("parts.css")


@cache
def _templates() -> Environment:
    loader = FileSystemLoader(STYLE.parent)
    found = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    found.globals |= {"shown": shown, "charts": charts}
    return found


@cache
def _parts(unit: str) -> dict[str, Any]:
    return vars(_templates().get_template("parts.html").make_module({"unit": unit}))


def write(path: Path, report: Report, unit: str) -> None:
    page = _templates().get_template("page.html").render(report=report, unit=unit, unit_name=unit_name(unit))
    path.write_text(page, encoding="utf-8", newline="\n")


def fragment(blocks: Iterable[Table | Notes | Chart], unit: str = "rupees") -> str:
    """For another page, which has STYLE."""
    parts = _parts(unit)
    return "".join(parts["chart" if isinstance(each, Chart) else "block"](each) for each in blocks)


def picture(chart: Chart, unit: str) -> tuple[str, list[tuple[str, str]]]:
    """As an SVG file of its own, with the name and the colour of each item of its legend."""
    drawing = charts.drawn(chart, unit)
    svg = _parts(unit)["plot" if isinstance(drawing, charts.Plot) else "picture"](drawing, chart.table.title)
    look = 'xmlns="http://www.w3.org/2000/svg" font-family="Libertinus Serif" font-size="14" fill="#1d2733"'
    return str(svg).strip().replace("<svg ", f"<svg {look} ", 1), drawing.legend


def prose(text: str) -> str:
    """Escaped, with what stands in backticks as code."""
    return str(_parts("rupees")["prose"](text))
