"""What a column of a table must hold."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ecl_engine.rules.types import Type


@dataclass(frozen=True)
class ColumnSpec:
    name: str
    type: Type
    required: bool = False
    default: str | None = None
    low: float = -float("inf")
    high: float = float("inf")
    seldom_under: float | None = None
    about: str = ""
    names_a_group: bool = False  # Rows that share a value belong together, so `NA` must not pass for one.
    is_kept: bool = False  # Read whenever the table has it. A bad cell is then a doubt, and no fault.
    only_with: str = ""  # It is read only if the table has this other column.
    takes_bands: bool = False  # A band of days stands for its first day.
    takes_months: bool = False  # A month stands for its last day.
    # Whether it makes no difference which of these choices a row has.
    are_alike: Callable[[Sequence[str]], bool] | None = field(default=None, compare=False)


Columns = Mapping[str, ColumnSpec]
