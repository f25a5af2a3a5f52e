"""Prints to the terminal. Text from a tape or a policy is never taken for markup or for a control code."""

from __future__ import annotations

import json
import re
import shutil
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

from ecl_engine.reports.tables import Table, shown


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\x{ord(found[0]):02x}", text)


def say(text: str = "") -> None:
    print(printable(text))


def as_json(data: Any) -> None:
    print(json.dumps(data, indent=2))


def table(data: Table, unit: str = "rupees") -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in data.columns:
        grid.add_column(
            Text(printable(column.title or data.title)), justify="left" if column.style == "text" else "right"
        )
    for line in data.lines:
        cells = (Text(printable(shown(cell, c.style, unit))) for cell, c in zip(line.cells, data.columns, strict=True))
        grid.add_row(*cells, style="bold" if line.is_total else None)
    # Wide enough never to cut a figure short: a narrow terminal wraps the line instead.
    Console(width=400).print(grid)
    say()


def bullets(heading: str, items: Iterable[str]) -> None:
    width = max(60, min(shutil.get_terminal_size((120, 24)).columns - 1, 120))
    lines = [
        textwrap.fill(item, width, initial_indent="  - ", subsequent_indent="    ", break_on_hyphens=False)
        for item in items
    ]
    if lines:
        say("\n".join([heading, *lines, ""]))


def summary(figures: Mapping[str, Any]) -> None:
    from ecl_engine.figures import counted, grouped
    from ecl_engine.reports.overview import overview

    say(f"{figures['title']} ({figures['policy']}@{figures['version']}), as of {figures['as_of']}")
    book = f"{counted(figures['loans'], 'loan')} of Rs {grouped(figures['exposure'])}"
    say(f"Provision Rs {grouped(figures['provision'])} on {book}\n")
    for each in overview(figures):
        table(each)
    bullets("Warnings", figures["warnings"])
    bullets("Assumptions", figures["assumptions"])
