"""All that the reports say of one date. It comes from a result, or from a run folder, where it is kept."""

from __future__ import annotations

import datetime as dt
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.accounts.npa_movement import apportioned
from ecl_engine.accounts.periods import summed_from
from ecl_engine.months import add_months, month_end
from ecl_engine.policy.compiler.compilation import Policy, compile_policy
from ecl_engine.reports.model import Column, Line, Table
from ecl_engine.runs.groups import group_of
from ecl_engine.runs.memory import LOANS
from ecl_engine.runs.profile import GROSS
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.storage.files import write_json

KEPT = "workings/report.json"
Summary = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Reported:
    """`cube` has the amounts for each kind of loan. `tables` are those that only a live run can give, by name.

    `steps` are the movements from each of the last dates to the next.
    """

    summary: Summary
    policy: Policy
    cube: pl.DataFrame
    steps: Sequence[Summary]
    unit: str
    tables: Mapping[str, list[Table]] = field(default_factory=dict)

    @classmethod
    def of(cls, run: RunFolder) -> Reported:
        summary, policy, steps = run.summary(), run.policy(), run.as_previous().movements
        if KEPT not in run.manifest["outputs"]:
            return cls(summary, policy, _cube_of_loans(run), steps, "rupees")
        kept = json.loads(run.file(KEPT).read_bytes())
        tables = {name: list(map(_table, each)) for name, each in kept["tables"].items()}
        return cls(summary, policy, pl.DataFrame(kept["cube"]), steps, kept["unit"], tables)

    def save(self, folder: Path) -> None:
        """Partitions each give rows of their own, so those of one kind are added up."""
        amounts = [name for name, dtype in self.cube.schema.items() if dtype.is_float()]
        keys = [name for name in self.cube.columns if name not in (*amounts, "loans")]
        cube = self.cube.group_by(keys).agg(pl.sum("loans"), pl.col(amounts).sum().round(2)).sort(keys)
        tables = {name: list(map(asdict, each)) for name, each in self.tables.items()}
        write_json(
            folder / KEPT,
            {"format": 1, "unit": self.unit, "cube": cube.to_dict(as_series=False), "tables": tables},
            False,
        )

    @property
    def as_of(self) -> dt.date:
        return dt.date.fromisoformat(self.summary["as_of"])

    def months_ago(self, months: int) -> dt.date:
        return (
            month_end(self.as_of, -months) if self.as_of == month_end(self.as_of) else add_months(self.as_of, -months)
        )

    @cached_property
    def as_approved(self) -> Policy:
        """Overrides are woven into each staging rule, and are no part of what the Board approved."""
        own = self.policy
        return compile_policy(own.document, own.norms) if own.judgements.overrides else own

    @cached_property
    def quarter(self) -> Summary | None:
        """The movement of the last three months, or else since the date before."""
        return summed_from(self.months_ago(3), self.steps) or (
            self.steps[-1] if self.steps else self.summary.get("movement")
        )

    @property
    def year(self) -> Summary | None:
        return self.summary.get("year_to_date") or self.summary.get("movement")


def _table(kept: Summary) -> Table:
    lines = [Line(tuple(each["cells"]), each["role"], each["style"]) for each in kept["lines"]]
    return Table(kept["title"], tuple(Column(**each) for each in kept["columns"]), lines, kept["note"])


def _cube_of_loans(run: RunFolder) -> pl.DataFrame:
    """A folder of the first release has no cube, but has each loan's values."""
    loans, policy, workings = run.table(LOANS).collect(), run.policy(), run.workings()
    nodes = {"band": "dpd_bands.band", "principal": "principal", "undrawn": "undrawn"}
    nodes |= {"is_advance": f"{policy.norms_prefix}is_advance"} if "npa" in loans.columns else {}
    loans = loans.hstack(
        workings.worked_out(policy, [*nodes.values()])[0].rename(dict(zip(nodes.values(), nodes, strict=True)))
    )
    loans = loans.with_columns(pl.col("band").cast(pl.String))
    parts = apportioned(loans)
    return loans.select(
        pl.selectors.by_name(GROSS, "ecl", "overlay", "provision", "iracp_provision", "gross_npa", require_all=False),
        pl.selectors.by_name("stage", "asset_class", "npa", "product", *nodes, require_all=False),
        loans=pl.lit(1),
        group=group_of(loans),
        provision_on_principal=parts["on_principal"] / 100,
        provision_on_undrawn=parts["on_undrawn"] / 100,
    )
