"""A book whose true expected loss is known. It shares no code with the engine.

Each month a borrower pays, falls one instalment further behind, or clears the arrears. The fourth unpaid instalment
is a default. So a default comes months after the last payment, with interest on top, and often after maturity.
The truth is worked out backwards over those chances, and owes nothing to the draws.
"""

import datetime as dt
from dataclasses import dataclass
from functools import cache

import numpy as np
import polars as pl

import ecl_engine

LAST = dt.date(2030, 3, 31)
RATE = 0.015  # A month.
SLIP, ROLL, CURE = 0.045, (0, 0.55, 0.6, 0.7), (0, 0.3, 0.25, 0.15)
SETTLES, SETTLES_AT = 0.25, 2  # Some defaults are repaid in full.
CASH = {3: 0.2, 9: 0.3, 15: 0.05}  # The others pay these shares, so many months later.
WRITTEN_OFF_AT = 9
GROWTH = [7.4, 8.0, 5.1, 6.8, 3.4, 4.2, 8.9, 8.6, 5.2, 7.9, 6.0, 6.9, 4.4]  # The last is for the year to LAST.
SCENARIOS = {"usual": (0.5, 5.5), "good": (0.2, 8.0), "bad": (0.3, 3.5)}  # The weight, and next year's growth.


@dataclass(frozen=True)
class Book:
    term: int
    repayment: str = "emi"
    prepayment: float = 0.0  # A year.
    step: int = 1
    has_economy: bool = False
    loans: int = 20_000  # About so many are live at a time.
    seed: int = 1

    @property
    def months(self):
        return 12 * (len(GROWTH) - 1) if self.has_economy else 60

    @property
    def prepays(self):
        return 1 - (1 - self.prepayment) ** (1 / 12)

    def principal(self, paid):
        paid = np.minimum(paid, self.term)
        if self.repayment == "bullet":
            return 1.0 * (paid < self.term)
        return ((1 + RATE) ** self.term - (1 + RATE) ** paid) / ((1 + RATE) ** self.term - 1)

    def owed(self, age, unpaid):
        return self.principal(age - unpaid) * (1 + RATE) ** unpaid


def slip_at(growth):
    return SLIP * np.exp(0.12 * (np.mean(GROWTH) - growth))


def usual_slip(book):
    return np.mean([slip_at(each) for each in GROWTH[1:]]) if book.has_economy else SLIP


def date_of(months_before_last):
    first = np.datetime64(LAST, "M") + np.timedelta64(1 - months_before_last, "M")
    return first.astype("datetime64[D]").item() - dt.timedelta(1)


@cache
def simulated(book):
    """The history, with each loan's true state, and the recoveries."""
    random, warm_up = np.random.default_rng(book.seed), book.term + 18
    life = (1 - (1 - (leaves := book.prepays + 0.012)) ** book.term) / leaves
    count = round(book.loans / life * (book.months + warm_up))
    made = random.integers(-warm_up, book.months + 1, count)
    size, settles = random.lognormal(11.5, 0.5, count).round(), random.random(count) < SETTLES
    unpaid, since, at_default = np.zeros(count, int), np.full(count, -1), np.zeros(count)
    ended, lost, frames, cash = np.zeros(count, bool), np.zeros(count), [], []
    for month in range(-warm_up, book.months + 1):
        age, luck, date = month - made, random.random(count), date_of(book.months - month)
        year = max(len(GROWTH) - 1 - (book.months - month) // 12, 0)
        slip = slip_at(GROWTH[year]) if book.has_economy else SLIP
        since += since >= 0
        moves, k = (age > 0) & ~ended & (since < 0), np.minimum(unpaid, 3)
        # After maturity the arrears can only grow or be cleared.
        cure = np.where(age > book.term, 1 - np.take(ROLL, k), np.take(CURE, k))
        worse = moves & (luck < np.where(k == 0, slip, np.take(ROLL, k)))
        ended |= moves & (k == 0) & (luck > 1 - book.prepays)
        unpaid = np.where(worse, unpaid + 1, np.where(moves & (luck >= 1 - cure), 0, unpaid))
        ended |= moves & (unpaid == 0) & (age >= book.term)
        defaults = moves & (unpaid == 4)
        since[defaults], at_default[defaults] = 0, (size * book.owed(age, 4))[defaults]
        share = np.where(settles, 1.0 * (since == SETTLES_AT), sum(part * (since == at) for at, part in CASH.items()))
        cash.append(
            pl.DataFrame({"loan_id": np.flatnonzero(share), "amount": (share * at_default)[share > 0]}).with_columns(
                date=date
            )
        )
        left = at_default * np.where(
            settles, 1, 1 - sum(part * (since >= at) for at, part in CASH.items() if at <= WRITTEN_OFF_AT)
        )
        lost += left * (~settles & (since == WRITTEN_OFF_AT))
        ended |= since == np.where(settles, SETTLES_AT, WRITTEN_OFF_AT)
        if month % book.step:
            continue
        live, is_bad = (age >= 0) & ~ended, since >= 0
        principal = np.where(is_bad, left, size * book.principal(age - unpaid)) * live
        columns = {
            "loan_id": np.arange(count),
            "principal": principal,
            "accrued_interest": np.where(is_bad, 0, size * book.owed(age, unpaid) - principal) * live,
            "overdue_principal": np.where(is_bad, principal, principal - size * book.principal(age)) * live,
            "dpd": np.where(unpaid > 0, 30 * (unpaid + since.clip(0)) - 25, 0) * live,
            "remaining_months": book.term - age,
            "written_off": lost,
            "size": size,
            "age": age,
            "unpaid": unpaid,
            "since": since,
            "at_default": at_default,
        }
        if month >= 0:
            frames.append(pl.DataFrame(columns).filter(live | (lost > 0)).with_columns(as_of=date))
        lost = np.zeros(count)
    history = pl.concat(frames).with_columns(
        pl.col("principal", "accrued_interest", "overdue_principal", "written_off").round(2).clip(0),
        repayment=pl.lit(book.repayment),
        interest_rate=12 * RATE,
        product=pl.lit("unsecured_retail"),
    )
    recoveries = pl.concat(cash).with_columns(pl.col("amount").round(2))
    return history, recoveries.join(history.select("loan_id").unique(), on="loan_id")


TRUTH = ("size", "age", "unpaid", "since", "at_default")


def loss_in_default(since):
    """For each rupee at default: what is still owed, less the worth of the cash to come."""
    settles = SETTLES if since < SETTLES_AT else 0
    owed = 1 - sum(part for at, part in CASH.items() if at <= since)
    to_come = sum(part * (1 + RATE) ** (since - at) for at, part in CASH.items() if at > since)
    return settles * (1 - (1 + RATE) ** (since - SETTLES_AT)) + (1 - settles) * (owed - to_come)


def loss_table(book, months, first_slip):
    """By age and unpaid instalments, for each rupee lent: the worth today of the losses on defaults within `months`."""
    ages = np.arange(book.term + 6)
    later = np.zeros((len(ages) + 1, 5))
    for month in range(months, 0, -1):
        later[:-1, 4] = book.owed(ages, 4) * loss_in_default(0)
        later[book.term :, 0] = 0
        then, now = later[1:], np.zeros_like(later)
        slip = first_slip if month <= 12 else usual_slip(book)
        now[:-1, 0] = slip * then[:, 1] + (1 - slip - book.prepays) * then[:, 0]
        for k in (1, 2, 3):
            stays = np.where(ages + 1 > book.term, 0, 1 - ROLL[k] - CURE[k])
            now[:-1, k] = ROLL[k] * then[:, k + 1] + stays * then[:, k] + (1 - ROLL[k] - stays) * then[:, 0]
        later = now / (1 + RATE)
    return later


def true_loss(book, loans):
    """By stage: twelve months in Stage 1, and the whole life in Stage 2."""
    worlds = [(weight, slip_at(growth)) for weight, growth in SCENARIOS.values()] if book.has_economy else [(1, SLIP)]
    found = {}
    for stage, unpaid, months in ((1, (0, 1), 12), (2, (2, 3), book.term + 6)):
        own = loans.filter(pl.col("unpaid").is_in(unpaid))
        table = sum(weight * loss_table(book, months, slip) for weight, slip in worlds)
        found[stage] = float(table[own["age"].to_numpy(), own["unpaid"].to_numpy()] @ own["size"].to_numpy())
    bad = loans.filter(pl.col("since") >= 0)
    return found | {
        3: sum(amount * loss_in_default(since) for amount, since in bad.select("at_default", "since").rows())
    }


def errors(book, policy, folder):
    """Calibrates, runs the last date, and gives each stage's ECL over its true loss, less one."""
    history, recoveries = simulated(book)
    recoveries.write_csv(folder / "recoveries.csv")
    options, given = {}, []
    if book.has_economy:
        weights = ", ".join(f"{name}: {weight:.0%}" for name, (weight, _) in SCENARIOS.items())
        given = [folder / "scenarios.yaml"]
        own = "grids: {economy: {columns: [scenario, factors], types: {factors: numbers}, rows: [[any, [0]]]}}"
        given[0].write_text(f"format: 1\nscenarios: {{weights: {{{weights}}}}}\n{own}\n", encoding="utf-8")
        years = [(LAST.year - len(GROWTH) + n, "", each) for n, each in enumerate(GROWTH)]
        years += [(LAST.year, name, growth) for name, (_, growth) in SCENARIOS.items()]
        lines = [f"{year}-{(year + 1) % 100},{name},{growth}" for year, name, growth in years]
        options["macro"] = folder / "macro.csv"
        options["macro"].write_text("\n".join(["year,scenario,real_gdp_growth_pct", *lines]), encoding="utf-8")
    found = ecl_engine.calibrate(
        history.drop(TRUTH), policy, recoveries=folder / "recoveries.csv", parameters=given, **options
    )
    last = history.filter(pl.col("as_of") == LAST, pl.col("principal") > 0)
    figures = found.save(folder / "figures.yaml", force=True)
    ecl = ecl_engine.run(last.drop(TRUTH), policy, parameters=[*given, figures]).loans.groupby("stage")["ecl"].sum()
    return {stage: ecl[stage] / truth - 1 for stage, truth in true_loss(book, last).items()}
