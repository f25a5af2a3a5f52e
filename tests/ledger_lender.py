"""A lender run day by day for two years, with its own double-entry ledger. It shares no code with the engine.

Balances are whole hundreds of rupees, so that each ECL is exact to the paisa.
"""

import csv
import datetime as dt
import random
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction

ENDS = [dt.date(year, month, 30 + (month in (3, 12))) for year in (2026, 2027, 2028) for month in (3, 6, 9, 12)][:9]
NEW_VERSION, NEW_PDS, NEW_LGD = dt.date(2027, 4, 1), dt.date(2026, 12, 31), dt.date(2027, 6, 30)
BRANCHES = ("Pune", "Salem", "Surat")
FLOOR, CONVERSION, RATE = Fraction(45, 100), Fraction(1, 2), Fraction(1, 100)
OVERLAYS = [
    ("Floods", 50_000, ENDS[2], ENDS[4]),
    ("Floods", 20_000, ENDS[5], ENDS[6]),
    ("Strike", 7000, ENDS[3], ENDS[8]),
]
OVERRIDDEN = (ENDS[2], ENDS[3])
ACCOUNTS = {
    "loans": "1100-{branch}",
    "allowance": "1190-{branch}",
    "commitments": "2400",
    "impairment": "5100-{branch}",
}

POLICY = """format: 1
id: kaveri
title: Kaveri Finance, ECL policy
version: "1"
effective_from: 2026-01-01
prudential: {policy: iracp_nbfc, set: {layer: middle}}
include: [parts/borrower_default, parts/interest_income]
parameters:
  default_days: {value: 90}
  watch_days: {value: 30}
  loss_rate: {value: 1%, type: rate, illustrative: true}
grids:
  by_stage: {columns: [stage, pd], rows: [[1, 1%], [2, 1%], [3, 100%]], illustrative: true}
values:
  default_event: dpd > default_days
staging:
  - {id: default, when: in_default, stage: 3, backstop: true, clause: "1"}
  - {id: overdue, when: dpd > watch_days, stage: 2, clause: "2"}
measurement:
  exposure: gross_carrying_amount + 50% * undrawn
  pd: by_stage.pd
  lgd: loss_rate
  ecl: pd * lgd * ead
  floor: if stage == 3 then 45% * ead else 0
  interest_basis: {formula: if stage == 3 then net else gross, choices: [gross, net, cash]}
"""
SECOND_VERSION = """format: 1
id: kaveri
title: Kaveri Finance, ECL policy
version: "2"
effective_from: 2027-04-01
extends: kaveri@1.yaml
parameters:
  watch_days: {value: 10}
"""


def figures_at(date):
    """The PDs of Stages 1 and 2, and the LGD, in per cent."""
    return (*((3, 25) if date >= NEW_PDS else (2, 20)), 50 if date >= NEW_LGD else 40)


def figures_file(date):
    first, second, lgd = figures_at(date)
    grid = f"{{columns: [stage, pd], rows: [[1, {first}%], [2, {second}%], [3, 100%]]}}"
    return f"format: 1\nparameters:\n  loss_rate: {{value: {lgd}%}}\ngrids:\n  by_stage: {grid}\n"


def paisa(amount):
    return Fraction(round(Fraction(amount) * 100), 100)


@dataclass
class Loan:
    number: int
    id: str
    borrower: str
    branch: str
    made_on: dt.date
    principal: int
    instalment: int
    fees: int
    undrawn: int
    security: int
    interest: int = 0
    unpaid_since: dt.date | None = None
    unpaid: int = 0
    restructured_on: dt.date | None = None
    is_bad: bool = False  # At the last quarter end.
    dpd: int = 0

    @property
    def gross(self):
        return self.principal + self.interest - self.fees


@dataclass(frozen=True)
class Terms:
    watch_days: int
    figures: tuple

    def stage(self, loan):
        return 3 if loan.is_bad else 2 if loan.dpd > self.watch_days else 1

    def ecl(self, loan, stage=None, ead=None):
        pd = (*self.figures[:2], 100)[(stage or self.stage(loan)) - 1]
        return Fraction(pd * self.figures[2], 10_000) * (ead_of(loan) if ead is None else ead)

    def layers(self, loan, date):
        """The model's ECL, the override, the overlay and the top-up to the floor."""
        model, stage = self.ecl(loan), self.booked_stage(loan, date)
        overlay = sum(amount for _, amount, start, end in OVERLAYS if loan.number == 0 and start <= date <= end)
        ecl = self.ecl(loan, stage)
        return model, ecl - model, overlay, max(FLOOR * ead_of(loan) * (stage == 3) - ecl - overlay, 0)

    def booked_stage(self, loan, date):
        return 2 if loan.number == 1 and OVERRIDDEN[0] <= date <= OVERRIDDEN[1] else self.stage(loan)

    def provision(self, loan, date):
        return sum(self.layers(loan, date))


def ead_of(loan):
    return loan.gross + CONVERSION * loan.undrawn


def terms_at(date):
    return Terms(10 if date >= NEW_VERSION else 30, figures_at(date))


def parts_of(loan, provision):
    """On principal, and on what is undrawn."""
    on_undrawn = paisa(provision * CONVERSION * loan.undrawn / ead_of(loan))
    on_interest = paisa((provision - on_undrawn) * loan.interest / (loan.principal + loan.interest))
    return provision - on_undrawn - on_interest, on_undrawn


@dataclass
class Quarter:
    """`amounts` has each kind of event, by the number of its loan. `every` has each loan that there has been."""

    date: dt.date
    loans: dict
    events: list
    amounts: dict
    every: dict
    postings: list


class Lender:
    """Its loan system posts all but the write-offs and recoveries, which are left to the engine's journal."""

    def __init__(self, seed):
        self.draw, self.live, self.every, self.lost = random.Random(seed), {}, {}, []
        self.events, self.amounts, self.postings = [], defaultdict(Counter), []
        self.bad, self.written_off = set(), set()

    def quarters(self):
        day = dt.date(2025, 10, 1)
        while day <= ENDS[-1]:
            for _ in range(25 if not self.every else self.draw.random() < 0.2):
                self.lend(day)
            for loan in list(self.live.values()):
                self.run(loan, day)
            if self.lost and self.draw.random() < 0.02:
                self.record(self.draw.choice(self.lost), day, "recovery", 100 * self.draw.randint(1, 50))
            if day in ENDS:
                yield self.close(day)
            day += dt.timedelta(1)

    def post(self, loan, amount, other):
        self.postings += [(f"1100-{loan.branch}", amount), (other, -amount)]

    def record(self, loan, day, kind, amount, new_id=""):
        self.events.append((loan.id, f"{day:%d-%m-%Y}", kind, amount, new_id))
        self.amounts[kind][loan.number] += amount or 0

    def lend(self, day):
        draw, number = self.draw, len(self.every)
        instalment, months = 1000 * draw.randint(5, 40), 60 if number < 2 else draw.choice([6, 12, 36])
        borrower = f"B{number if number < 2 or draw.random() < 0.6 else draw.randint(2, number)}"
        borrower = f"B{number}" if borrower in (*self.bad, *self.written_off) else borrower
        limit = 20_000 * draw.choice([0, 0, 0, 5])
        loan = Loan(
            *(number, f"L{number}", borrower, draw.choice(BRANCHES), day, instalment * months, instalment),
            *(100 * months, limit, 1000 * draw.randint(0, 500)),
        )
        self.live[number] = self.every[number] = loan
        self.post(loan, loan.gross, "Bank")

    def run(self, loan, day):
        luck = self.draw.random() if loan.number > 1 else 1
        if day != loan.made_on and day.day == min(loan.made_on.day, 28):
            self.fall_due(loan, day, is_paid=loan.number < 2 or self.draw.random() > 0.05)
        elif loan.unpaid and luck < 0.005 and not loan.restructured_on:
            self.receive(loan)
        elif day > ENDS[0] and luck < 0.05:
            self.surprise(loan, day, self.draw.random())
        if not loan.principal:
            self.post(loan, loan.fees, "Interest income")
            del self.live[loan.number]

    def fall_due(self, loan, day, is_paid):
        earned, amortised = round(loan.principal * RATE / 100) * 100, min(100, loan.fees)
        loan.interest, loan.fees = loan.interest + earned, loan.fees - amortised
        self.post(loan, earned + amortised, "Interest income")
        was_current, loan.unpaid = not loan.unpaid, min(loan.unpaid + loan.instalment, loan.principal)
        loan.unpaid_since = loan.unpaid_since or day
        if is_paid and was_current:
            self.receive(loan)

    def receive(self, loan):
        self.post(loan, -loan.unpaid - loan.interest, "Bank")
        loan.principal, loan.interest, loan.unpaid, loan.unpaid_since = loan.principal - loan.unpaid, 0, 0, None

    def surprise(self, loan, day, luck):
        is_old = loan.dpd > 90 and loan.unpaid and (day - loan.unpaid_since).days > 90
        is_alone = sum(each.borrower == loan.borrower for each in self.every.values()) == 1
        if is_old and luck < 0.08:
            self.write_off(loan, day, loan.gross)
        elif is_old and luck < 0.14 and loan.principal > 4 * loan.instalment:
            self.write_off(loan, day, loan.instalment)
        elif is_old and luck < 0.18:
            loan.restructured_on = loan.restructured_on or day
        elif 0.2 < luck < 0.21 and loan.number not in self.amounts["write_off"]:
            self.record(loan, day, "sale", loan.gross)
            self.post(loan, -loan.gross, "Bank")
            loan.principal = loan.interest = loan.fees = 0
        elif 0.3 < luck < 0.31 and not (loan.is_bad or loan.unpaid) and loan.principal > 2 * loan.instalment:
            self.post(loan, 500 - loan.gross, "Bank")
            self.write_off(loan, day, 500, is_whole=True)
        elif (
            0.4 < luck < 0.42 and loan.made_on <= max(each for each in ENDS if each < day) and not loan.id.endswith("N")
        ):
            self.record(loan, day, "renumbered", "", new_id := f"{loan.id}N")
            loan.id = new_id
        elif 0.5 < luck < 0.52 and loan.undrawn and not loan.is_bad:
            self.post(loan, 20_000, "Bank")
            loan.principal, loan.undrawn = loan.principal + 20_000, loan.undrawn - 20_000
        elif 0.6 < luck < 0.603 and is_alone and not loan.unpaid:
            self.write_off(loan, day, loan.gross)  # A fraud comes to light.

    def write_off(self, loan, day, amount, is_whole=False):
        self.record(loan, day, "write_off", amount)
        self.written_off |= {loan.borrower} if loan.is_bad or (amount == loan.gross and not is_whole) else set()
        if is_whole or amount == loan.gross:
            loan.principal = loan.interest = loan.fees = 0
            self.lost += [] if is_whole else [loan]
        else:
            loan.principal -= amount
            loan.unpaid = min(loan.unpaid, loan.principal)

    def close(self, day):
        for loan in self.live.values():
            loan.dpd = (day - loan.unpaid_since).days + 1 if loan.unpaid else 0
        late = {loan.borrower for loan in self.live.values() if loan.dpd}
        self.bad = self.bad & (late | self.written_off) | {
            each.borrower for each in self.live.values() if each.dpd > 90
        }
        for loan in self.live.values():
            loan.is_bad = loan.borrower in self.bad
        loans = {number: replace(loan) for number, loan in self.live.items()}
        found = Quarter(day, loans, self.events, self.amounts, self.every, self.postings)
        self.events, self.amounts, self.postings = [], defaultdict(Counter), []
        return found


def write_rows(path, headers, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([headers.split(","), *rows])
    return path


def write_tape(path, quarter):
    headers = "Loan No,Cust ID,Branch,POS,Accrued Int,Deferred Fees,Undrawn,Collateral Value,DPD,EIR,restructured_on"
    rows = (
        (
            x.id,
            x.borrower,
            x.branch,
            x.principal,
            x.interest,
            x.fees,
            x.undrawn,
            x.security,
            x.dpd,
            "12%",
            x.restructured_on,
        )
        for x in quarter.loans.values()
    )
    return write_rows(path, headers, rows)


def write_register(path):
    rows = [("L0", "", amount, reason, "A", "B", start, end) for reason, amount, start, end in OVERLAYS]
    rows.append(("L1", 2, "", "Lost a contract", "A", "B", *OVERRIDDEN))
    return write_rows(path, "loan_id,stage,amount,reason,maker,checker,starts_on,expires_on", rows)


class Accounts:
    """One quarter's tables, as the lender's accountant would draw them up from its own records."""

    def __init__(self, before, now):
        self.before, self.now, self.old, self.new = before, now, terms_at(before.date), terms_at(now.date)
        self.gross, self.allowance = defaultdict(Counter), defaultdict(Counter)
        self.causes, self.estimates, self.rules, self.npa, self.npa_provisions = (Counter() for _ in range(5))
        self.restructured, self.interest, self.journal = Counter(), Counter(), Counter()
        for number in {*before.loans, *now.loans, *now.amounts["write_off"], *now.amounts["sale"]}:
            was, loan = before.loans.get(number), now.loans.get(number)
            lost, sold = now.amounts["write_off"][number], now.amounts["sale"][number]
            held = self.old.provision(was, before.date) if was else 0
            holds = self.new.provision(loan, now.date) if loan else 0
            is_lost = not loan and lost and not (was and not was.is_bad and lost <= was.gross / 10)
            self.by_stage(was, loan, lost, sold, held, holds, is_lost)
            self.by_cause(was, loan, lost, sold)
            self.of_npas(was, loan, lost, held, holds, is_lost)
            # The engine cannot know the branch of a loan that no tape has shown.
            self.entries(was, loan, lost, held, holds, (loan or was).branch if loan or was else "unallocated")
        self.enter("Bank", "Recoveries of amounts written off", now.amounts["recovery"].total())

    def by_stage(self, was, loan, lost, sold, held, holds, is_lost):
        start = self.old.booked_stage(was, self.before.date) if was else None
        end = self.new.booked_stage(loan, self.now.date) if loan else 3 if is_lost else start or 1
        unchanged = self.old.provision(loan, self.now.date) if loan else 0
        opening, closing = (each.gross if each else 0 for each in (was, loan))
        held_on_sold = paisa(held * min(Fraction(sold, opening), 1)) if was else 0
        for table, first, last, same, gone in (
            (self.gross, opening, closing, closing, sold),
            (self.allowance, held, holds, unchanged, held_on_sold),
        ):
            rest = same + lost + gone - first
            if was:
                table["opening"][start] += first
                table[f"transfers_to_{end}"].update({start: -first} if start != end else {})
                table[f"transfers_to_{end}"][end] += first * (start != end)
            line = "new" if not was else "repaid" if not (loan or is_lost) and rest < 0 else "remeasurement"
            for name, amount in {line: rest, "sold": -gone, "policy_change": last - same, "write_offs": -lost}.items():
                table[name][end] += amount
            table["closing"][end] += last

    def by_cause(self, was, loan, lost, sold):
        old, date = self.old, self.now.date
        first = old.layers(was, self.before.date) if was else (0, 0, 0, 0)
        last = old.layers(loan, date) if loan else (0, 0, 0, 0)
        used, on_sold = (paisa(first[0] * min(Fraction(each, was.gross), 1)) if was else 0 for each in (lost, sold))
        at_old_stage = old.ecl(was, ead=ead_of(loan)) if was and loan else 0
        self.causes.update(sales=-on_sold, write_offs=-lost, written_off_unprovided=lost - used)
        self.causes.update(run_off=at_old_stage - first[0] + used + on_sold)
        self.causes["transfers" if was else "new_business"] += last[0] - at_old_stage
        self.causes.update(overrides=last[1] - first[1], overlays=last[2] - first[2], floors=last[3] - first[3])
        if was and loan and (stages := (old.stage(was), old.stage(loan)))[0] != stages[1]:
            self.rules["default" if 3 in stages else "overdue", stages[1] > stages[0]] += last[0] - at_old_stage
        if loan:
            amended = replace(self.new, figures=old.figures)
            self.causes["policy_change"] += amended.provision(loan, date) - old.provision(loan, date)
            with_pds = replace(self.new, figures=(*self.new.figures[:2], old.figures[2])).ecl(loan)
            then, today = amended.layers(loan, date), self.new.layers(loan, date)
            steps = {"pd": with_pds - then[0], "lgd": today[0] - with_pds}
            steps |= {"overrides": today[1] - then[1], "floors": today[3] - then[3]}
            self.causes.update(steps)
            self.estimates.update(steps)

    def of_npas(self, was, loan, lost, held, holds, is_lost):
        was_bad, is_bad = bool(was and was.is_bad), bool(loan and loan.is_bad)
        if was_bad or is_bad or is_lost:
            opening, closing = was.principal if was_bad else 0, loan.principal if is_bad else 0
            of_principal = min(lost, max(was.principal - (loan.principal if loan else 0), 0)) if was else lost
            rest = closing + of_principal - opening
            self.npa.update(opening=opening, closing=closing, write_offs=of_principal)
            self.npa["additions" if rest > 0 else "upgrades" if loan and not is_bad else "recoveries"] += abs(rest)
            first, last = parts_of(was, held)[0] if was_bad else 0, parts_of(loan, holds)[0] if is_bad else 0
            self.npa_provisions.update(opening=first, closing=last, write_offs=of_principal)
            self.npa_provisions["made" if (rest := last + of_principal - first) > 0 else "written_back"] += abs(rest)
        self.interest["on_new_npas"] += loan.interest if is_bad and not was_bad else 0
        opening, closing = (each.gross if each and each.restructured_on else 0 for each in (was, loan))
        if opening or closing:
            self.restructured.update(opening=opening, closing=closing, write_offs=lost)
            self.restructured["additions" if (rest := closing + lost - opening) > 0 else "repaid"] += abs(rest)

    def entries(self, was, loan, lost, held, holds, branch):
        first, last = parts_of(was, held)[1] if was else 0, parts_of(loan, holds)[1] if loan else 0
        self.enter(f"5100-{branch}", f"1190-{branch}", holds - last - (held - first) + lost)
        self.enter(f"5100-{branch}", "2400", last - first)
        self.enter(f"1190-{branch}", f"1100-{branch}", lost)
        if was and was.is_bad and loan:
            growth = Fraction(1.12**0.25 - 1)
            on_gross, on_net = paisa(was.gross * growth), paisa((was.gross - held + first) * growth)
            self.interest.update(
                on_gross=on_gross, recognised=on_net, over_accrued=(on_gross - on_net) * bool(loan.interest)
            )
            self.enter("Interest income", f"5100-{branch}", (on_gross - on_net) * bool(loan.interest))

    def enter(self, debit, credit, amount):
        self.journal.update({debit: amount})
        self.journal.subtract({credit: amount})
