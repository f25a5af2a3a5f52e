"""A report as a Word document, with Word's own styles, so that it can be edited into an annual report."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from ecl_engine.reports.model import Block, Chart, Report
from ecl_engine.reports.rendering.layout import is_wide, laid_out, printable

_INK, _PALE, _RED = "26415E", "EEF3F7", "B5443C"
_PAGE, _MARGIN = (11906, 16838), 1020  # A4, in twentieths of a point.
_LETTER = 12.2  # The width of a bold digit, for each point of the type's size, with room for a wider font.
_NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def write(path: Path, report: Report, unit: str) -> None:
    import docx
    from docx.enum.section import WD_ORIENT
    from docx.oxml import parse_xml
    from docx.shared import Twips

    document = docx.Document()
    _set_up(document, report)
    parts = [_paragraph(report.title, "Title"), _paragraph(report.subtitle, "Subtitle"), _paragraph(report.answer)]
    parts += _blocks(_laid_out(report.front, unit), _PAGE[0])
    sections = [(each.title, _laid_out(each.blocks, unit)) for each in report.sections]
    width = _PAGE[any(is_wide(block) for _, blocks in sections for block in blocks)]
    for title, blocks in sections:
        parts += [_paragraph(title, "Heading1"), *_blocks(blocks, width)]
    page = document.sections[0]
    page.page_width, page.page_height = Twips(width), Twips(sum(_PAGE) - width)
    page.orientation = WD_ORIENT.PORTRAIT if width == _PAGE[0] else WD_ORIENT.LANDSCAPE
    for element in list(parse_xml(f"<w:body {_NAMESPACE}>{''.join(parts)}</w:body>")):
        page._sectPr.addprevious(element)
    document.save(saved := io.BytesIO())
    # With fixed dates, the same close gives the same file.
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED, 1)


def _set_up(document: Any, report: Report) -> None:
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn
    from docx.shared import Pt, RGBColor, Twips

    page, normal = document.sections[0], document.styles["Normal"]
    page.left_margin = page.right_margin = Twips(_MARGIN)
    document.core_properties.title = printable(report.title)[:255]
    document.core_properties.author, document.core_properties.comments = (
        printable(report.owner)[:255] or "ecl-engine",
        "",
    )
    normal.font.name, normal.font.size, normal.paragraph_format.space_after = "Calibri", Pt(10), Pt(6)
    normal.element.rPr.rFonts.set(qn("w:cs"), "Nirmala UI")  # Windows' font for India's scripts.
    for style in ("Title", "Heading 1", "Heading 2"):
        document.styles[style].font.color.rgb = RGBColor.from_string(_INK)
    document.styles["Title"].font.size = Pt(20)
    header, footer = page.header.paragraphs[0], page.footer.paragraphs[0]
    header.add_run(printable(report.owner) + "    " * bool(report.owner)).bold = True
    header.add_run(report.status).font.color.rgb = RGBColor.from_string(_RED)
    footer.add_run(f"{printable(report.title)}. Page ")
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))


def _laid_out(blocks: Iterable[Block], unit: str) -> list[dict[str, Any]]:
    return [laid_out(each.table if isinstance(each, Chart) else each, unit) for each in blocks]


def _paragraph(text: str, style: str = "", layout: str = "", look: str = "") -> str:
    lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(each)}</w:t>' for each in printable(text).split("\n"))
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    return f"<w:p><w:pPr>{named}{layout}<w:rPr>{look}</w:rPr></w:pPr><w:r><w:rPr>{look}</w:rPr>{lines}</w:r></w:p>"


def _blocks(blocks: Iterable[dict[str, Any]], page_width: int) -> Iterable[str]:
    for block in blocks:
        yield from [_paragraph(block["title"], "Heading2")] if block["title"] else []
        yield from (_paragraph(each, "" if block["is_prose"] else "ListBullet") for each in block.get("items", ()))
        if "rows" in block:
            yield _table(block, page_width - 2 * _MARGIN)
            yield _paragraph(
                block["note"], layout='<w:spacing w:before="60" w:after="60"/>', look='<w:i/><w:sz w:val="16"/>'
            )


def _table(block: dict[str, Any], width: int) -> str:
    """Written as XML, since python-docx takes time in the square of a table's size."""
    widths = [round(width * each) for each in block["widths"]]
    size = round(2 * min(max(width / block["letters"] / _LETTER, 6.5), 9))

    def row(cells: Iterable[tuple[str, int]], role: str, stays: bool) -> str:
        found, at = [], 0
        for text, span in cells:
            side = "center" if role == "span" else "right" if block["right"][at] else "left"
            layout = (
                f'{"<w:keepNext/>" * stays}<w:spacing w:before="30" w:after="30" w:line="240" '
                f'w:lineRule="auto"/><w:jc w:val="{side}"/>'
            )
            shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{_PALE}"/>' * (role in ("head", "span", "heading"))
            cell = f'<w:tcW w:w="{sum(widths[at : at + span])}" w:type="dxa"/><w:gridSpan w:val="{span}"/>{shade}'
            look = f'{"<w:b/>" * bool(role)}<w:sz w:val="{size}"/><w:szCs w:val="{size}"/>'
            found.append(f"<w:tc><w:tcPr>{cell}</w:tcPr>{_paragraph(text, '', layout, look)}</w:tc>")
            at += span
        repeats = "<w:tblHeader/>" * (role in ("head", "span"))
        return f"<w:tr><w:trPr><w:cantSplit/>{repeats}</w:trPr>{''.join(found)}</w:tr>"

    rows = [row(block["spans"], "span", True)] if block["spans"] else []
    rows.append(row(((each, 1) for each in block["heads"]), "head", True))
    for number, (cells, role) in enumerate(zip(block["rows"], block["roles"], strict=True), 1):
        stays = role == "heading" or (number < len(block["rows"]) <= 24 and any(block["right"]))
        rows.append(row([(cells[0], len(widths))] if role == "heading" else ((each, 1) for each in cells), role, stays))
    lines = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="C8CED4"/>' for side in ("top", "bottom", "insideH")
    )
    margins = '<w:left w:w="50" w:type="dxa"/><w:right w:w="50" w:type="dxa"/>'
    shape = (
        f'<w:tblW w:w="{width}" w:type="dxa"/><w:tblBorders>{lines}</w:tblBorders><w:tblLayout '
        f'w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
    )
    grid = "".join(f'<w:gridCol w:w="{each}"/>' for each in widths)
    return f"<w:tbl><w:tblPr>{shape}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
