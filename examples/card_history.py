"""Turns the UCI credit card panel into a six-month history tape.

    python examples/card_history.py uci_credit_card.csv cards.csv
    ecl run cards.csv --policy substage --out runs/cards

The panel is "Default of Credit Card Clients" by I-Cheng Yeh, from the UCI Machine Learning Repository: 30,000
Taiwanese accounts, April to September 2005. It tests mechanics, and says nothing about Indian lending.
"""

import sys

import polars as pl

# Month end, the column of months late, the column of balances.
MONTHS = [
    ("2005-04-30", "PAY_6", "BILL_AMT6"),
    ("2005-05-31", "PAY_5", "BILL_AMT5"),
    ("2005-06-30", "PAY_4", "BILL_AMT4"),
    ("2005-07-31", "PAY_3", "BILL_AMT3"),
    ("2005-08-31", "PAY_2", "BILL_AMT2"),
    ("2005-09-30", "PAY_0", "BILL_AMT1"),
]
ILLUSTRATIVE_PD = {0: "3%", 1: "10%", 2: "25%", 3: "45%"}  # By months late. The RBI policies need a PD.


def history(panel: pl.DataFrame) -> pl.DataFrame:
    return pl.concat(
        panel.select(
            loan_id="ID",
            borrower_id="ID",
            as_of=pl.lit(month_end),
            product=pl.lit("credit_card"),
            repayment=pl.lit("revolving"),
            principal=pl.col(balance),
            dpd=30 * pl.col(late).cast(pl.Int32).clip(lower_bound=0),
            eir=pl.lit("18%"),
            pd_12m=pl.col(late).cast(pl.Int32).clip(0, 3).replace_strict(ILLUSTRATIVE_PD),
        )
        for month_end, late, balance in MONTHS
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    history(pl.read_csv(sys.argv[1], infer_schema=False)).write_csv(sys.argv[2])
    print("The PDs in `pd_12m` are illustrative.")
