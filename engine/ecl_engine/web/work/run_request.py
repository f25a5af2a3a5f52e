"""A tape, with all else that a run is told."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ecl_engine.diagnostics import fault
from ecl_engine.tables.options import mapping_beside
from ecl_engine.web.folder import Folder

_FILES = ("previous", "opening", "parameters", "adjustments", "cash_flows")


@dataclass
class RunRequest:
    tape: str | None = None
    as_of: str = ""
    previous: str | None = None
    opening: str | None = None
    parameters: str | None = None
    adjustments: str | None = None
    cash_flows: str | None = None
    settings: dict[str, str] = field(default_factory=dict)
    skip_bad_rows: bool = False
    standing_mapping: str | None = None

    @property
    def mapping(self) -> Path:
        """Where the tape's columns are kept, once the user has said anything about them."""
        return Path(self.standing_mapping) if self.standing_mapping else mapping_beside(self.tape or "tape")

    def source(self, folder: Folder) -> Path:
        if not self.tape:
            raise fault("bad-option", "choose a tape")
        return folder.path(self.tape)

    def options(self, folder: Folder) -> dict[str, Any]:
        files = {key: folder.path(name) for key in _FILES if (name := getattr(self, key))}
        files |= {"mapping": self.mapping} if folder.text(self.mapping) else {}
        return {**files, "as_of": self.as_of or None, "set": dict(self.settings), "skip_bad_rows": self.skip_bad_rows}
