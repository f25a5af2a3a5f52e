"""Papers, read back from their files."""

import re

import docx
from pypdf import PdfReader


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def tables_in(path):
    """By title: the cells of each row."""
    found, title = {}, None
    for block in docx.Document(path).iter_inner_content():
        if hasattr(block, "rows"):
            found[title] = [[cell.text for cell in row.cells] for row in block.rows]
        elif block.style.name == "Heading 2":
            title = block.text
    return found


def text_of(path):
    if path.suffix == ".pdf":
        return " ".join(pages(path))
    if path.suffix == ".html":
        return re.sub(r"<[^>]+>", " ", path.read_text(encoding="utf-8").partition("<body>")[2])
    cells = (cell for table in tables_in(path).values() for row in table for cell in row)
    return " ".join([*(each.text for each in docx.Document(path).paragraphs), *cells])
