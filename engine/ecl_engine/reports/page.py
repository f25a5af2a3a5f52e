"""A report as one HTML file that needs no network and no script."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from jinja2 import Environment, StrictUndefined, Template

from ecl_engine.reports import charts
from ecl_engine.reports.tables import Report, shown, unit_name


@cache
def _template() -> Template:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))


def write(path: Path, report: Report, unit: str) -> None:
    page = _template().render(report=report, unit=unit, unit_name=unit_name(unit), shown=shown, charts=charts)
    path.write_text(page, encoding="utf-8", newline="\n")
