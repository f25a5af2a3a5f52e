"""The PDs and LGDs that a close was booked on, for proposed rules that have none of their own."""

from __future__ import annotations

import polars as pl

from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.runs.memory import LOANS
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.yaml_files.editing import entry

# The grids that a policy leaves blank for the lender: the column of each, and the key that matters more.
_GRIDS = {"pd": ("own_pd", "yearly", "stage"), "lgd": ("own_lgd", "lgd", "product")}
_SAID = (
    "The {}s are those that this close was booked on, as averages by product and stage. "
    "They serve the earlier closes too."
)


def booked_figures(run: RunFolder, proposed: Policy) -> str | None:
    """As a parameters file. A PD is turned into the yearly one that gives it over the loan's own horizon."""
    booked, loans = run.policy(), run.table(LOANS).collect()
    blank = [name for name, grid in proposed.document.grids.items() if grid.is_blank]
    wanted = [name for name, (grid, *_) in _GRIDS.items() if name in loans.columns and grid in blank]
    if not wanted:
        return None
    loans = loans.hstack(run.workings().worked_out(booked, ["horizon"])[0])
    loans = loans.filter(pl.col("ead") > 0, pl.col("stage").is_not_null())
    grids: dict[str, object] = {}
    for name in wanted:
        grid, column, wider = _GRIDS[name]
        own = loans.filter(pl.col("stage") < 3, pl.col("horizon") > 0) if name == "pd" else loans
        figure = 1 - (1 - pl.col("pd")) ** (12 / pl.col("horizon")) if name == "pd" else pl.col("lgd")
        rows = _rows(own.select("product", "stage", "ead", figure=figure).drop_nulls("figure"), wider)
        cells = [[*keys, [rate] if name == "pd" else rate] for *keys, rate in rows]
        heading = {"keys": "2", "columns": ["product", "stage", column], "assumption": _SAID.format(name.upper())}
        grids |= (
            {grid: heading | {"types": {column: "rates" if name == "pd" else "rate"}, "rows": cells}} if rows else {}
        )
    return "format: 1\n" + entry("grids", grids, is_open=True) if grids else None


def _rows(loans: pl.DataFrame, wider: str) -> list[tuple[str, str, str]]:
    """A product and stage that has no loan takes the average of its `wider` key, or else that of the book."""
    average, found = (pl.col("figure") * pl.col("ead")).sum() / pl.col("ead").sum(), list[tuple[str, str, str]]()
    for keys in (("product", "stage"), (wider,), ()) if loans.height else ():
        shown = loans.with_columns(
            *(pl.lit("any").alias(each) for each in ("product", "stage") if each not in keys), own_stage="stage"
        )
        groups = shown.group_by("product", "stage").agg(average, stages=pl.n_unique("own_stage"))
        # A row for a product whose every stage has one already could never be reached.
        groups = groups.filter(pl.col("stages") < 3) if keys == ("product",) else groups
        rows = groups.sort("product", "stage").rows()
        found += [(product, str(stage), f"{100 * rate:.6f}%") for product, stage, rate, _ in rows]
    return found
