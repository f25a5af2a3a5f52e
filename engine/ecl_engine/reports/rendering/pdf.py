"""A report as a PDF. The fonts for India's scripts come with it, so a page is the same on every computer."""

from __future__ import annotations

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

from ecl_engine.reports.model import Block, Chart, Report, unit_name
from ecl_engine.reports.rendering import html_page
from ecl_engine.reports.rendering.layout import is_wide, laid_out, printable

_TEMPLATE, _FONTS = Path(__file__).with_name("paper.typ"), Path(__file__).with_name("fonts")
_NOT_IN_OUR_FONTS = re.compile(r"[^\0-\u024f\u0600-\u06ff\u0900-\u0d7f\u1c50-\u1c7f\u2000-\u20bf\uabc0-\uabff]")


@cache
def _fonts(of_system: bool) -> Any:
    import typst

    return typst.Fonts(include_system_fonts=of_system, font_paths=[str(_FONTS)])


def _block(block: Block, unit: str) -> dict[str, Any]:
    if isinstance(block, Chart) and block.kind != "matrix":
        svg, legend = html_page.picture(block, unit)
        return {"title": printable(block.table.title), "svg": printable(svg), "legend": legend}
    return laid_out(block.table if isinstance(block, Chart) else block, unit)


def write(path: Path, report: Report, unit: str) -> None:
    import typst

    sections = [(each.title, [_block(block, unit) for block in each.blocks]) for each in report.sections]
    data = {
        **{key: printable(getattr(report, key)) for key in ("title", "subtitle", "answer", "owner", "status")},
        "unit": f"Amounts are in {unit_name(unit)}" if report.front else "",
        "front": [_block(each, unit) for each in report.front],
        "sections": [
            {"title": title, "blocks": blocks, "is_wide": any(map(is_wide, blocks))} for title, blocks in sections
        ],
    }
    text = json.dumps(data, ensure_ascii=False)
    fonts = _fonts(bool(_NOT_IN_OUR_FONTS.search(text)))
    path.write_bytes(typst.compile(_TEMPLATE.read_bytes(), sys_inputs={"report": text}, font_paths=fonts))
