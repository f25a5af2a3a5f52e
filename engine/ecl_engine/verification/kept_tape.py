"""Reads a kept tape again, and compares each cell with what its run stored."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator

import polars as pl

from ecl_engine.diagnostics import Place
from ecl_engine.formatting import counted
from ecl_engine.inputs.events import AMOUNTS
from ecl_engine.inputs.large_tapes import PieceReader
from ecl_engine.inputs.tape import KEYS, OFF_TAPE
from ecl_engine.runs.memory import LOAN, LOANS
from ecl_engine.runs.plan import columns_of
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.tables.mapping import MappingFile
from ecl_engine.tables.options import TableOptions
from ecl_engine.yaml_files.reading import validated

_MOST_READINGS = 8


def tape_differences(run: RunFolder, tape: str) -> list[str]:
    policy, settings, date = run.policy(), run.manifest["settings"], dt.date.fromisoformat(run.manifest["as_of"])
    mapping = validated(settings["reading"], MappingFile, Place(str(run.path)))
    # The mapping may also name the columns of a policy that ran beside this one.
    own = {name: each for name, each in mapping.columns.items() if name in (*policy.inputs, *KEYS) or each.type}
    options = TableOptions.over(mapping.model_copy(update={"columns": own}), settings["set"])
    workings = run.workings()
    stored = pl.DataFrame(
        [workings.per_loan.select(LOAN).collect()[LOAN].alias("loan_id"), *workings.tape_columns(policy)]
    )
    loans = run.table(LOANS)
    if OFF_TAPE in loans.collect_schema():
        # Events added those rows, and may have filled these cells.
        stored = stored.filter(~loans.select(OFF_TAPE).collect().to_series()).drop(*AMOUNTS.values(), strict=False)
    reader = PieceReader(tape, policy.inputs, lambda _: columns_of([policy]), date, options)
    for _ in range(_MOST_READINGS):
        found, matched, others = list[str](), 0, 0
        for piece in reader:
            rows = piece.everything
            rows = rows.filter(pl.col("as_of").fill_null(date) == date) if "as_of" in rows.columns else rows
            both = rows.join(stored, on="loan_id", suffix=" stored")
            matched, others = matched + both.height, others + rows.height - both.height
            found += _cells(both, [name for name in stored.columns if f"{name} stored" in both.columns])
        if reader.review():
            break
    aside = run.summary().get("set_aside", {}).get("rows_at_this_date", 0)
    if (matched, others) != (stored.height, aside):
        found.append(
            f"The kept tape has {counted(matched + others, 'row')}, "
            f"of which {matched} are among the run's {counted(stored.height, 'loan')}."
        )
    return found


def _cells(both: pl.DataFrame, names: list[str]) -> Iterator[str]:
    for name in names:
        differing = both.filter(pl.col(name).ne_missing(pl.col(f"{name} stored")))
        for loan, read, stored in differing.select("loan_id", name, f"{name} stored").head(3).rows():
            yield f"Loan {loan}: `{name}` is {stored} in the run, and {read} on the kept tape."
