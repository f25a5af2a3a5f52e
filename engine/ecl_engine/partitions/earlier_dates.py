"""Brings an earlier date's loans to the partitions that have them today, wherever their borrowers were then."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import polars as pl

from ecl_engine.inputs.tape import POSITION
from ecl_engine.partitions.splitting import OWNER, PARTITION_ROWS
from ecl_engine.partitions.store import Store, spread
from ecl_engine.runs.memory import ABSENT, BORROWER, LOAN, LOANS, MEMORY, WRITE_OFFS, Previous

# All that a later date reads of the table of loans.
_READ = (
    *(
        "loan_id",
        "approach",
        "stage",
        "reasons",
        "asset_class",
        "npa",
        "dpd",
        "restructured",
        "interest_basis",
        "journal_key",
        "off_tape",
    ),
    *(
        "gross_carrying_amount",
        "principal",
        "accrued_interest",
        "gross_npa",
        "written_off",
        "ead",
        "pd",
        "lgd",
        "ecl",
        "overlay",
        "provision",
    ),
    *("provision_on_interest", "provision_on_undrawn", "stage_before_override", "ecl_before_override"),
)
_KEPT = "#kept "


@dataclass(frozen=True)
class EarlierDate:
    """An earlier date, filed by a hash of each loan and of each borrower. `outline` has its tables with no rows."""

    outline: Previous
    store: Store
    parts: int

    @classmethod
    def outlined(cls, run: Previous, store: Store, parts: int) -> EarlierDate:
        names = [name for name in (LOANS, MEMORY, WRITE_OFFS, ABSENT) if name in run.tables]
        tables = {name: pl.DataFrame(schema=run.tables[name].collect_schema()).lazy() for name in names}
        tables[LOANS] = tables[LOANS].select(name for name in _READ if name in tables[LOANS].collect_schema())
        return cls(replace(run, tables=tables, profile=None, movements=(), new_ids={}), store, parts)

    @classmethod
    def filed(cls, run: Previous, store: Store, parts: int) -> EarlierDate:
        earlier = cls.outlined(run, store, parts)
        count = max(run.tables[name].select(pl.len()).collect().item() for name in earlier.outline.tables)
        for start in range(0, count, PARTITION_ROWS):
            earlier.file(start, {name: each.slice(start, PARTITION_ROWS) for name, each in run.tables.items()})
        return earlier

    def file(self, source: object, tables: Mapping[str, pl.LazyFrame]) -> None:
        memory, by_loan = tables[MEMORY].collect(), spread(pl.col("loan_id"), self.parts)
        loans = tables[LOANS].select(self.outline.loans.columns).collect()
        (self.store / "loans").scatter(source, loans.hstack(memory.rename(lambda name: _KEPT + name)), by_loan)
        (self.store / "write_offs").scatter(source, tables[WRITE_OFFS].collect(), by_loan)
        if ABSENT in tables:
            (self.store / "absent").scatter(source, tables[ABSENT].collect().rename({LOAN: "loan_id"}), by_loan)
        (self.store / "borrowers").scatter(source, memory.drop_nulls(BORROWER), spread(pl.col(BORROWER), self.parts))

    def send(
        self,
        keys: Store,
        bad: pl.Series,
        live: Sequence[int],
        to: Store,
        new_ids: Mapping[str, str],
        homes: pl.DataFrame,
        bucket: int,
    ) -> None:
        """A loan that has left goes to some `live` partition, so that the movement counts it once.

        `homes` has the partition of each loan that has a new id, which is filed under its old one.
        """
        owners = pl.DataFrame(schema={"loan_id": pl.String, POSITION: pl.UInt32, OWNER: pl.UInt32})
        owners = (keys / bucket).read(owners).filter(~pl.col(POSITION).is_in(bad.implode())).select("loan_id", OWNER)
        owners = pl.concat([owners, homes]).unique("loan_id")
        ids = pl.selectors.by_name("loan_id", _KEPT + LOAN, require_all=False).replace(new_ids)
        for name in ("loans", "write_offs", "absent"):
            if (self.store / name / bucket).files():
                rows = (self.store / name / bucket).read()
                rows = (rows.with_columns(ids) if new_ids else rows).join(
                    owners, on="loan_id", how="left", maintain_order="left"
                )
                owner = pl.lit(rows[OWNER]).fill_null(live[bucket % len(live)])
                (to / name).scatter(bucket, rows.drop(OWNER), owner)

    def received(self, sent: Store, partition: int, today: pl.Series) -> Previous:
        outline = self.outline
        both = outline.loans.hstack(outline.memory.rename(lambda name: _KEPT + name))
        both = (sent / "loans" / partition).read(both)
        own = both.select(pl.selectors.starts_with(_KEPT)).rename(lambda name: name.removeprefix(_KEPT))
        # A loan that has changed borrower may inherit from all the loans of its old one.
        borrowers = own.select(LOAN, BORROWER, home=spread(pl.col(BORROWER), self.parts)).drop_nulls()
        borrowers = borrowers.filter(pl.col("home") != partition).filter(pl.col(LOAN).is_in(today.implode()))
        siblings = [(self.store / "borrowers" / partition).read(outline.memory)]
        for (home,), moved in borrowers.partition_by("home", as_dict=True).items():
            theirs = (self.store / "borrowers" / home).scan()
            siblings.append(theirs.filter(pl.col(BORROWER).is_in(moved[BORROWER].implode())).collect())
        tables = {
            LOANS: both.select(outline.loans.columns),
            MEMORY: pl.concat([own, *(each.with_columns(pl.lit(None, pl.String).alias(LOAN)) for each in siblings)]),
            WRITE_OFFS: (sent / "write_offs" / partition).read(outline.write_offs),
        }
        if outline.absent is not None:
            absent = (sent / "absent" / partition).read(outline.absent.rename({LOAN: "loan_id"}))
            tables[ABSENT] = absent.rename({"loan_id": LOAN})
        return replace(outline, tables={name: each.lazy() for name, each in tables.items()})
