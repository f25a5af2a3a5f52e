# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# What the quarter-end close needs beside the provision. Every policy starts from this part.
# Give these with `--set`, in a parameters file, or in the policy.
format: 1
kind: part

inputs:
  recovered: {type: money, if_absent: 0, about: Recovered since the previous date on amounts written off earlier}
  amount_sold: {type: money, optional: true, kept: true, about: The balance that was sold since the previous date}
  dpd_if_prepaid: {type: whole_number, if_absent: 0, about: "From a ledger: the days past due, if money paid well in advance was a prepayment"}

parameters:
  ledger_total: {value: blank, type: money, about: "The loan balance in the general ledger, to reconcile the tape to"}
  ledger_holds: {value: principal_and_interest, choices: [principal_and_interest, principal, gross_carrying_amount]}
  allowance_held: {value: 0, type: money, about: "For the journal: the allowance in the books at the opening, unless that of the opening run"}
  risk_weighted_assets: {value: blank, type: money, about: "In total, for capital ratios"}
  credit_risk_weighted_assets: {value: blank, type: money, about: "For the Tier 2 cap. The total, unless given"}
  cet1_capital: {value: blank, type: money, about: Common Equity Tier 1 before the move to ECL}
  tax_rate: {value: blank, type: rate}
  tier_2_cap:
    value: 1.25%
    type: rate
    assumption: General provisions count as Tier 2 capital up to 1.25% of risk-weighted assets. Check this against the capital rules that bind the lender.
  sensitivity_shock: {value: 10%, type: rate, about: "By how much of itself each PD and LGD is moved, up and down"}
  largest_waiver: {value: 10%, type: rate, about: "A performing loan that closes with no more of it written off was repaid, and did not default"}
  ledger_accrues_stage_3:
    {value: blank, type: flag, about: "The loan system accrues interest on Stage 3 in full. Unless set, it does where the tape shows interest"}
  journal_by: {value: blank, type: text, about: "The columns by which the journal is split, such as branch"}
  presumed_sicr_days: {value: 30, clause: Ind AS 109 5.5.11}
  presumed_default_days: {value: 90, clause: Ind AS 109 B5.5.37}

  # Tolerances of the controls. Those that are rates of change are for a quarter, and widen for a longer period.
  ledger_tolerance: {value: 1, type: money, about: The difference between the tape and the ledger that is put down to rounding}
  book_move_tolerance: {value: 15%, type: rate, about: "The rise or fall of the gross amount, apart from write-offs"}
  stage_move_tolerance: {value: 5%, type: rate, about: "The change in a stage's share of the book, in points"}
  coverage_move_tolerance: {value: 50%, type: rate, about: "The rise of the coverage ratio as a share of itself, or the fall that undoes it"}
  closures_tolerance: {value: 10%, type: rate, about: The share of the book that leaves the tape with no write-off}
  write_off_tolerance: {value: 20%, type: rate, about: By how much a loan's write-off and balance together may exceed its previous balance}
  column_move_tolerance: {value: 5, type: number, about: "How many times a column's average may grow or shrink before its unit is doubted"}
  credit_balance_tolerance: {value: 1%, type: rate, about: Credit balances as a share of the book}
  lender_provision_tolerance: {value: 1, type: money, about: The difference from the lender's own provision on a loan that is put down to rounding}
  balloon_tolerance: {value: 25%, type: rate, about: "The share of a balance that its EMI may leave unpaid at maturity, where the tape gives no frequency"}
  least_likely_cover: {value: 0.01%, type: rate, about: Security that is worth less of its loan than this may be in another unit}
  most_likely_pd: {value: 20%, type: rate, about: "If most loans with nothing overdue have a higher PD, it may be in another unit"}
  longest_gap_between_closes: {value: 3 months}
  absent_loans_remembered_for: {value: 24 months, about: A loan that comes back within this time has its past again}
  forecast_life: {value: 12 months, about: For how long after its first day a forecast of the economy may serve as year 1}
  estimate_life: {value: 24 months, about: For how long after the end of its history an estimate may be used}
  default_correlation: {value: 3%, type: rate, max: 99%, about: "In a back-test, how far borrowers are taken to default together"}
  backtest_tolerance: {value: 10%, type: rate, about: "In a back-test, the difference that is always allowed, as a share of the LGD or the allowance"}

  # Beyond these, `ecl check` doubts a policy's own figures.
  least_likely_amount: {value: 1000, type: money, about: The least that a rule is likely to compare an amount with}
  most_likely_days: {value: 3650, about: The most that a rule is likely to compare the days past due with}
  latest_likely_default: {value: 181, about: The days past due at which an ordinary loan is expected to be in Stage 3}

  account_impairment: {value: Impairment on financial instruments, type: text}
  account_allowance: {value: Impairment loss allowance, type: text}
  account_commitments: {value: Provision for commitments and guarantees, type: text}
  account_interest_income: {value: Interest income, type: text}
  account_interest_suspense: {value: Interest suspense, type: text}
  account_loans: {value: Loans, type: text}
  account_bank: {value: Bank, type: text}
  account_recoveries: {value: Recoveries of amounts written off, type: text}
  account_retained_earnings: {value: Retained earnings, type: text}
  account_impairment_reserve: {value: Impairment Reserve, type: text}

grids:
  dpd_bands:
    columns: [dpd, band]
    choices: {band: [Current, 1 to 30 days, 31 to 60 days, 61 to 90 days, Over 90 days]}
    rows:
      - [0 to 0,   Current]
      - [1 to 30,  1 to 30 days]
      - [31 to 60, 31 to 60 days]
      - [61 to 90, 61 to 90 days]
      - [over 90,  Over 90 days]

values:
  arrears_band: dpd_bands.band
  tape_principal: sum(tape.principal)
  tape_interest: sum(first_of(tape.accrued_interest, 0))
  tape_fees: sum(if principal > 0 then net_fees else 0)
  ledger_difference:
    - {when: ledger_total is missing, then: blank}
    - {when: ledger_holds == principal, then: tape_principal - ledger_total}
    - {when: ledger_holds == gross_carrying_amount, then: tape_principal + tape_interest - tape_fees - ledger_total}
    - {otherwise: tape_principal + tape_interest - ledger_total}
  tier_2_limit:
    - {when: credit_risk_weighted_assets is given, then: tier_2_cap * credit_risk_weighted_assets}
    - {when: risk_weighted_assets is given, then: tier_2_cap * risk_weighted_assets}
    - {otherwise: blank}
  past_sicr_presumption: dpd > presumed_sicr_days
  past_default_presumption: dpd > presumed_default_days

alerts:
  - id: ledger_differs
    when: ledger_difference is given and ledger_difference != 0
    say: The tape does not agree with the ledger total. See the reconciliation.

controls:
  - id: ledger_differs
    title: The tape agrees with the ledger
    tested_when: ledger_total is given
    not_tested: No ledger total was given.
    when: ledger_difference is given and ledger_difference != 0
    amount: first_of(ledger_difference, 0)
    tolerance: ledger_tolerance
    say: The tape does not agree with the ledger total. Loans may be missing, repeated or in another unit. If the ledger holds no interest, set `ledger_holds` to `principal`.
  - id: advances_may_be_prepayments
    title: No loan is current only because of an old advance
    when: dpd_if_prepaid > dpd
    say: These loans paid a large sum in advance, which is taken as their later instalments. If it was a prepayment, they are further overdue.
  - id: credit_balances_large
    title: Credit balances are small
    when: tape.principal < 0
    amount: -tape.principal
    tolerance: credit_balance_tolerance * sum(gross_carrying_amount)
    say: A large part of the tape is in credit, and carries no provision. Check the sign of the balances.
