"""A report on paper: as a PDF, or as a Word document. Users' text goes in as data, and is never read as markup."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

from ecl_engine.reports.model import Chart, Notes, Report, Table, shown

_TEMPLATE = Path(__file__).with_name("paper.typ")
_INK = (0x26, 0x41, 0x5E)
_PAGE_CM, _MARGIN_CM = (21.0, 29.7), 2.0


def _block(block: Table | Notes | Chart, unit: str) -> dict[str, Any]:
    block = block.table if isinstance(block, Chart) else block
    if isinstance(block, Notes):
        return {"title": block.title, "items": list(block.items)}
    rows = [[shown(value, style, unit) for value, style in block.styled(line)] for line in block.lines]
    heads = [each.title for each in block.columns]
    # A column of long text gets more room, but not in proportion, or the short ones would break their words.
    longest = [max(map(len, column)) for column in zip(heads, *rows, strict=True)]
    widths = [min(max(each, 13), 150) ** 0.7 for each in longest]
    return {
        "title": block.title,
        "note": block.note,
        "heads": heads,
        "rows": rows,
        "bold": [bool(line.role) for line in block.lines],
        "right": [each.style != "text" for each in block.columns],
        "widths": [each / sum(widths) for each in widths],
    }


def _data(report: Report, unit: str) -> dict[str, Any]:
    sections = [{"title": each.title, "blocks": [_block(b, unit) for b in each.blocks]} for each in report.sections]
    return {"title": report.title, "subtitle": report.subtitle, "answer": report.answer, "sections": sections}


def write_pdf(path: Path, report: Report, unit: str) -> None:
    import typst

    path.write_bytes(typst.compile(_TEMPLATE.read_bytes(), sys_inputs={"report": json.dumps(_data(report, unit))}))


def write_docx(path: Path, report: Report, unit: str) -> None:
    import docx
    from docx.shared import Cm, Pt, RGBColor

    data, document = _printable(_data(report, unit)), docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = map(Cm, _PAGE_CM)
    page.left_margin = page.right_margin = Cm(_MARGIN_CM)
    document.core_properties.title, document.core_properties.author = data["title"][:255], "ecl-engine"
    document.core_properties.comments = ""
    document.styles["Normal"].font.name, document.styles["Normal"].font.size = "Calibri", Pt(10)
    for style in ("Title", "Heading 1", "Heading 2"):
        document.styles[style].font.color.rgb = RGBColor(*_INK)
    _number_pages(page.footer.paragraphs[0], f"{data['title']}. {data['subtitle']}. Page ")
    document.add_heading(data["title"], 0)
    document.add_paragraph(data["subtitle"], "Subtitle")
    document.add_paragraph(data["answer"])
    for section in data["sections"]:
        document.add_heading(section["title"], 1)
        for block in section["blocks"]:
            document.add_heading(block["title"], 2)
            for item in block.get("items", ()):
                document.add_paragraph(item, "List Bullet")
            if block.get("note"):
                document.add_paragraph(block["note"]).paragraph_format.keep_with_next = True
            if "rows" in block:
                _add_table(document, block)
    document.save(str(path))


def _printable(data: Any) -> Any:
    """XML cannot hold control characters."""
    if isinstance(data, dict):
        return {key: _printable(each) for key, each in data.items()}
    if isinstance(data, list):
        return list(map(_printable, data))
    return re.sub(r"[\x00-\x08\x0b-\x1f]", " ", data) if isinstance(data, str) else data


def _add_table(document: Any, block: dict[str, Any]) -> None:
    from docx.enum.text import WD_ALIGN_PARAGRAPH
    from docx.oxml import OxmlElement
    from docx.shared import Cm

    table = document.add_table(0, len(block["heads"]), "Table Grid")
    table.autofit = False
    widths = [Cm((_PAGE_CM[0] - 2 * _MARGIN_CM) * each) for each in block["widths"]]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    for texts, is_bold in zip((block["heads"], *block["rows"]), (True, *block["bold"]), strict=True):
        for cell, text, is_right in zip(table.add_row().cells, texts, block["right"], strict=True):
            cell.paragraphs[0].add_run(text).bold = is_bold
            cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT if is_right else None
    table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))


def _number_pages(paragraph: Any, text: str) -> None:
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn

    paragraph.add_run(text)
    paragraph._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
