"""Turns LendingClub's loans of early 2018 into a tape.

    python examples/lendingclub.py lendingclub_2018q1_openintro.csv lendingclub.csv
    ecl run lendingclub.csv --policy rbi_2026 --out runs/lendingclub

The file is OpenIntro's `loans_full_schema`: 10,000 American instalment loans. It tests mechanics, and says nothing
about Indian lending. It gives lateness only as a band and has no reporting date, so both are stand-ins here.
"""

import sys

import polars as pl

AS_OF = pl.date(2018, 6, 30)
# The middle of each band. A loan that is charged off is past them all.
DPD = {
    "Current": 0,
    "Fully Paid": 0,
    "In Grace Period": 8,
    "Late (16-30 days)": 23,
    "Late (31-120 days)": 75,
    "Charged Off": 150,
}
ILLUSTRATIVE_PD = {"A": "1.5%", "B": "3%", "C": "5.5%", "D": "8%", "E": "11%", "F": "15%", "G": "19%"}


def tape(loans: pl.DataFrame) -> pl.DataFrame:
    issued = ("1-" + pl.col("issue_month")).str.to_date("%d-%b-%Y")
    return loans.select(
        loan_id="rownames",
        borrower_id="rownames",
        as_of=AS_OF,
        product=pl.lit("unsecured_retail"),
        state="state",
        principal="balance",
        dpd=pl.col("loan_status").replace_strict(DPD),
        interest_rate=pl.col("interest_rate") + "%",
        remaining_months=pl.col("term").cast(pl.Int32) - (AS_OF.dt.month() - issued.dt.month()),
        pd_12m=pl.col("grade").replace_strict(ILLUSTRATIVE_PD),
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    tape(pl.read_csv(sys.argv[1], infer_schema=False)).write_csv(sys.argv[2])
    print("The PDs in `pd_12m` are illustrative.")
