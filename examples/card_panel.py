"""Turns a public panel of card accounts, of up to 61 months, into a history.

    python examples/card_panel.py credit_record.csv.zip panel.parquet

The file is `credit_record.csv`, from Kaggle; its origin is unverified. It has no dates and no balances, so its last
month is taken as March 2020, and each account in use owes the same amount.
"""

import sys
import zipfile

import polars as pl

DPD = {"C": 0, "X": 0, "0": 0, "1": 45, "2": 75, "3": 105, "4": 135, "5": 165}  # The middle of each band.


def history(panel: pl.DataFrame) -> pl.DataFrame:
    return panel.select(
        loan_id="ID",
        borrower_id="ID",
        as_of=pl.date(2020, 3, 1).dt.offset_by(pl.col("MONTHS_BALANCE") + "mo").dt.month_end(),
        principal=pl.when(pl.col("STATUS").is_in(["C", "X"])).then(0).otherwise(10000),
        dpd=pl.col("STATUS").replace_strict(DPD),
        product=pl.lit("credit_card"),
        repayment=pl.lit("revolving"),
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with zipfile.ZipFile(sys.argv[1]) as archive:
        history(pl.read_csv(archive.read("credit_record.csv"), infer_schema=False)).write_parquet(sys.argv[2])
