"""All that one close is run from. A copy is kept inside the close, so that it can be run again."""

from __future__ import annotations

import datetime as dt
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from ecl_engine.books.folder import BOOKS_FILE, INPUTS, Books
from ecl_engine.books.standing import Standing, keep
from ecl_engine.diagnostics import EclError
from ecl_engine.pipeline.options import JobOptions, Location
from ecl_engine.pipeline.planning import Job, with_parameters, with_settings
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.policy.settings import Settings
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.storage.files import write_json
from ecl_engine.tables.formats.database import Extract
from ecl_engine.tables.formats.opening import reading
from ecl_engine.tables.options import mapping_beside

RECORD = f"{INPUTS}/inputs.json"
# Balances in the ledger. One that stands in `books.yaml` counts only at the close at which it first appears.
OF_ONE_CLOSE = ("ledger_total", "allowance_held", "reserve_held")


@dataclass(frozen=True)
class CloseInputs:
    """`named_date` is the date that the tape's name points to, if that is not `as_of`.

    A tape that is an extract has the `query` and the `database` that it came from.
    """

    as_of: dt.date
    tape: str
    standing: Standing
    ledger_total: str | None = None
    skip_bad_rows: bool = False
    named_date: str | None = None
    query: str | None = None
    database: str | None = None
    files: Mapping[str, str] = field(default_factory=dict)  # The events and the trial balance, by their option.
    later_mapping: str | None = None

    def read_again_in(self, books: Books) -> CloseInputs:
        """For another policy than its own, which may tell apart products that its own treated alike."""
        own = books.file.mapping
        return replace(self, later_mapping=own and str(books.root.resolve() / own.replace("\\", "/")))

    def with_files(self, **given: Location | None) -> CloseInputs:
        for path in (Path(each) for each in given.values() if each):
            with reading(path):
                path.open("rb").close()
        return replace(self, files={**self.files, **{role: str(path) for role, path in given.items() if path}})

    @property
    def source(self) -> str | Extract:
        return Extract(self.tape, self.query, self.database) if self.query and self.database else self.tape

    def with_tape(self, tape: str | Extract) -> CloseInputs:
        if isinstance(tape, Extract):
            return replace(self, tape=tape.path, query=tape.query, database=tape.database)
        return replace(self, tape=tape, query=None, database=None)

    @classmethod
    def kept_by(cls, run: RunFolder, checked: bool = True, with_tape: bool = True) -> CloseInputs:
        """`checked` refuses a copy that has been changed."""
        record, home = json.loads(run.file(RECORD).read_bytes()), run.path.resolve()
        for name in run.manifest["outputs"] if checked else ():
            if name.startswith(f"{INPUTS}/") and (with_tape or not name.startswith(f"{INPUTS}/tape/")):
                run.file(name)

        def found(path: str) -> str:
            return str(home / path) if path.startswith(f"{INPUTS}/") else path

        standing = Standing(**record["standing"]).with_paths(found)
        own = (record[key] for key in ("ledger_total", "skip_bad_rows", "named_date"))
        kept = cls(dt.date.fromisoformat(record["as_of"]), found(record["tape"]), standing, *own)
        kept = replace(kept, files={role: found(path) for role, path in record.get("files", {}).items()})
        return replace(kept, query=found(record["query"]), database=record["database"]) if record.get("query") else kept

    def keep_in(self, close: Path, books: Path) -> CloseInputs:
        """Gives the same inputs, with the paths of the copies."""
        home = close.resolve()
        kept = replace(
            self,
            tape=keep(Path(self.tape), home / INPUTS / "tape"),
            query=self.query and keep(Path(self.query), home / INPUTS / "tape"),
            files={role: keep(Path(path), home / INPUTS / role) for role, path in self.files.items()},
            standing=self.standing.kept_in(home / INPUTS),
        )
        keep(books / BOOKS_FILE, home / INPUTS)

        def relative(path: str) -> str:
            return Path(path).relative_to(home).as_posix() if Path(path).is_relative_to(home) else path

        record = replace(
            kept,
            tape=relative(kept.tape),
            query=kept.query and relative(kept.query),
            files={role: relative(path) for role, path in kept.files.items()},
            standing=kept.standing.with_paths(relative),
        )
        stored = {key: each for key, each in asdict(record).items() if key != "later_mapping"}
        write_json(home / RECORD, {"format": 1, **stored, "as_of": str(self.as_of)})
        return kept

    def options(self, scratch: Path | None = None) -> JobOptions:
        """A mapping beside the tape was made for that tape, so it comes before that of the books."""
        standing = self.standing
        return {
            "set": {name: value for name, value in standing.settings.items() if name not in OF_ONE_CLOSE},
            "parameters": standing.parameters,
            "mapping": None if mapping_beside(self.tape).is_file() else standing.mapping,
            "adjustments": standing.adjustments,
            "cash_flows": standing.cash_flows,
            "events": self.files.get("events"),
            "trial_balance": self.files.get("trial_balance"),
            "skip_bad_rows": self.skip_bad_rows,
            "scratch": scratch,
            "later_mapping": self.later_mapping,
        }

    def jobs(self) -> dict[str, Job]:
        """By label. The lender's own policy comes first, under its id."""
        main = Job(self.standing.policy, {}, in_books=True, approved_only=True)
        beside = {
            label: Job(*with_settings(spec), in_books=True)
            for label, spec in self.standing.beside.items()
            if spec != main.policy
        }
        name = main.rulebook({}, Judgements()).id
        return {f"{name} as booked" if name in beside else name: main, **beside}


def suited_to(standing: Standing, *rulebooks: Rulebook) -> Standing:
    """With no policy beside, and only the settings and the files of figures that these policies take."""
    known, files = {name for each in rulebooks for name in each.settable()}, []
    for path in standing.parameters:
        try:
            with_parameters(list(rulebooks), path)
            files.append(path)
        except EclError as error:
            if any(each.code != "not-in-policy" for each in error.diagnostics):
                raise
    settings = {name: value for name, value in standing.settings.items() if name in known}
    return replace(standing, settings=settings, parameters=files, beside={})


def rulebook_of(today: Standing) -> Rulebook:
    """The policy and the figures that the next close would take."""
    values = {name: value for name, value in today.settings.items() if name not in OF_ONE_CLOSE}
    own = Rulebook.approved(today.policy, Settings(values))
    beside = [Rulebook.open(with_settings(spec)[0]) for spec in today.beside.values()]
    return with_parameters([own, *beside], today.parameters)[0]
