"""Names and figures as a reader would say them."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import Any

from ecl_engine.formatting import UNITS, grouped, in_a_list, in_words, per_cent, trimmed
from ecl_engine.rules.types import LISTS, NUMBER, RATE, Kind, Type, show
from ecl_engine.yaml_files.reading import word_list


@cache
def terms() -> dict[str, Any]:
    path = Path(__file__).with_name("terms.yaml")
    return dict(word_list(path))


def in_lower_case(name: str) -> str:
    """`gross_npa` as `gross NPA`."""
    spelt = " ".join(word.upper() if word in terms()["initials"] else word for word in re.split(r"[_.]+", name))
    return re.sub(r"\bstage (\d)", r"Stage \1", spelt).strip()


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def words(name: str) -> str:
    """`gross_npa` as `Gross NPA`, and `2` as `Stage 2`."""
    return f"Stage {name}" if name[:1].isdigit() else str(terms()["labels"].get(name, capitalised(in_lower_case(name))))


def noun(name: str) -> str:
    spelt = re.sub(r" on$", " date", in_lower_case(name).replace("add on", "add-on"))
    return str(terms()["names"].get(name) or spelt)


def label(name: str) -> str:
    """One of a list of choices, within a sentence."""
    own = terms()["labels"].get(name)
    return own[0].lower() + own[1:] if own else in_lower_case(name)


def key_in_words(cell: str) -> str:
    """What a row of a grid is for."""
    options = (each.strip(" \"'") for each in cell.strip("[]").split(",")) if cell.startswith("[") else [cell]
    spelt = ({"true": "yes", "false": "no", "otherwise": "any other"}.get(each) or label(each) for each in options)
    return capitalised("0" if cell == "0 to 0" else cell if cell[:1].isdigit() else ", ".join(spelt))


def without_code(text: str) -> str:
    """A policy's own prose may quote its names. A sentence on a command's option is for the preparer alone."""
    text = " ".join(each for each in re.split(r"(?<=\.)\s+", text) if not re.search(r"--\w", each))
    text = re.sub(r"`([\w.]+)`", lambda found: f"“{noun(found[1])}”", " ".join(text.split())).replace("`", "")
    return re.sub(r"\b[a-z\d]+(_[a-z\d]+)+\b", lambda found: in_lower_case(found[0]), text)


def figure(value: Any, type_: Type) -> str:
    if value is None:
        return "blank"
    match type_.kind:
        case Kind.MONEY:
            for unit in ("crore", "lakh"):
                if abs(value) >= UNITS[unit] and not value * 100 % UNITS[unit]:
                    return f"Rs {trimmed(value / UNITS[unit])} {unit}"
            return f"Rs {grouped(value).removesuffix('.00')}" if value else "nil"
        case Kind.RATE:
            return per_cent(value, 4)
        case Kind.MONTHS if value > 12 and not value % 12:
            return f"{trimmed(value / 12)} years"
        case Kind.FLAG:
            return "yes" if value else "no"
        case Kind.DATE:
            return in_words(value)
        case Kind.CHOICE:
            return label(value)
        case Kind.TEXT:
            return f"“{value}”"
        case kind if kind in LISTS:
            shown = [figure(each, NUMBER if kind is Kind.NUMBERS else RATE) for each in value]
            return in_a_list(shown, 5)
    return show(value, type_)
