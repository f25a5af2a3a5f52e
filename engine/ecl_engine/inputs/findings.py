"""What the reading of a tape has to tell."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """It opens the `control` of that id, or else goes to the basis. `worth` is the number of loans and an amount."""

    message: str
    control: str = ""
    worth: tuple[int, float] | None = None
