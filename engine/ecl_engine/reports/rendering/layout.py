"""A report's blocks as plain text and widths, for paper. Users' text stays data, and is never read as markup."""

from __future__ import annotations

import re
from typing import Any

from ecl_engine.reports.model import Notes, Table, shown

_LETTERS, _PORTRAIT_LETTERS = 105, 135  # Across the page: in the usual type, and in the smallest that is fit to read.
_SHORT = 8  # A heading as short as "Stage 1" stays on one line.


def printable(text: str) -> str:
    """Neither XML nor a page can hold control characters."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)


def laid_out(block: Table | Notes, unit: str) -> dict[str, Any]:
    if isinstance(block, Notes):
        return {
            "title": printable(block.title),
            "items": list(map(printable, block.items)),
            "is_prose": block.kind == "prose",
        }
    rows = [[printable(shown(value, style, unit)) for value, style in block.styled(line)] for line in block.lines]
    heads, is_text = [printable(each.title) for each in block.columns], [each.style == "text" for each in block.columns]
    body = [row for row, line in zip(rows, block.lines, strict=True) if line.role != "heading"]
    least: list[float] = []
    widths: list[float] = []
    for head, wraps, *cells in zip(heads, is_text, *body, strict=True):
        longest = max(map(len, (head, *cells)))
        word = max(map(len, " ".join([head if len(head) > _SHORT else "x" * len(head), *cells]).split()), default=0)
        least.append(min(max(word, min(longest, 12 if least else 22) * wraps), 22) + 2)
        # A column of long text gets more room, but not in proportion, or the short ones would break their words.
        usual = min(longest, 2.5 * sum(map(len, cells)) / max(len(cells), 1), 200)
        widths.append(max(least[-1], 1.9 * usual**0.8 if wraps else 11))
    # Where the page is short of room, the text gives way and the figures do not.
    spare = sum(width - each for width, each in zip(widths, least, strict=True))
    kept = min(1, max(_LETTERS - sum(least), 0.3 * spare) / spare) if spare else 1
    widths = [each + (width - each) * kept for width, each in zip(widths, least, strict=True)]
    return {
        "title": printable(block.title),
        "note": printable(block.note),
        "heads": heads,
        "spans": block.spans(),
        "rows": rows,
        "roles": [line.role for line in block.lines],
        "right": [not each for each in is_text],
        "widths": [each / sum(widths) for each in widths],
        "letters": sum(
            each if not wraps else min(width, 28) for each, width, wraps in zip(least, widths, is_text, strict=True)
        ),
    }


def is_wide(table: dict[str, Any]) -> bool:
    return bool(table.get("letters", 0) > _PORTRAIT_LETTERS)
