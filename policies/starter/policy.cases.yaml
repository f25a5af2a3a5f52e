# yaml-language-server: $schema=../../schemas/cases.schema.json
#
# Each case is a few loans and what the Board's document says of them. `ecl test policy.yaml` checks them all.
# Work the figures out from the document, never by running the engine, and try both sides of every limit.
format: 1
defaults: {as_of: 2026-06-30, principal: 100000, dpd: 0, eir: 12%, remaining_months: 24}   # unless a loan gives its own

cases:
  - name: Stage 2 starts on day 31 and Stage 3 on day 91
    loans:
      - {loan_id: A, dpd: 30, expect: {stage: 1}}
      - {loan_id: B, dpd: 31, expect: {stage: 2, rules: [overdue]}}
      - {loan_id: C, dpd: 90, expect: {stage: 2}}
      - {loan_id: D, dpd: 91, expect: {stage: 3}}
    no_alerts: [undrawn_left_out]

  - name: A rebuttal holds to day 60, and after that all the borrower's loans are in Stage 2
    loans:
      - {loan_id: A, borrower_id: X, dpd: 60, sicr_rebutted: true, expect: {stage: 1}}
      - {loan_id: B, borrower_id: Y, dpd: 61, sicr_rebutted: true, expect: {stage: 2, rules: [backstop]}}
      - {loan_id: C, borrower_id: Y, expect: {stage: 2, rules: [backstop]}}

  - name: A loan on the watch list is in Stage 2
    loans:
      - {loan_id: A, watch_list: true, expect: {stage: 2, rules: [watched]}}

  - name: Default covers the borrower until all arrears are paid, and six months in Stage 2 follow
    defaults: {borrower_id: X}
    loans:                     # several dates are replayed in order
      - {loan_id: A, as_of: 2026-04-30, dpd: 91}
      - {loan_id: B, as_of: 2026-04-30, expect: {stage: 3}}
      - {loan_id: A, as_of: 2026-05-31, dpd: 1, expect: {stage: 3, rules: [default]}}
      - {loan_id: A, as_of: 2026-06-30, expect: {stage: 2, rules: [cooling]}}
      - {loan_id: A, as_of: 2026-12-29, expect: {stage: 2}}
      - {loan_id: A, as_of: 2026-12-30, expect: {stage: 1}}

  - name: The tape's NPA date holds a borrower in Stage 3 while any arrears remain
    loans:
      - {loan_id: A, borrower_id: X, dpd: 1, npa_date: 2026-01-15, expect: {stage: 3, rules: [default]}}
      - {loan_id: B, borrower_id: X, expect: {stage: 3}}
      - {loan_id: C, borrower_id: Y, npa_date: 2026-01-15, expect: {stage: 2, rules: [cooling]}}

  - name: The loss covers 12 months in Stage 1 and the whole life in Stage 2
    about: >-
      Add up, month by month, the chance of default x 60% x the opening balance, discounted at 12%. A takes 12 months
      at a PD of 2% a year. B takes 24 at 20%, so its PD is 1 - 80% x 80%. C is 60% x 1,00,000.
    loans:
      - {loan_id: A, expect: {pd: 2%, ecl: 897.07}}
      - {loan_id: B, dpd: 31, expect: {pd: 36%, ecl: 11556.34}}
      - {loan_id: C, dpd: 91, expect: {pd: 100%, ecl: 60000}}
    totals: {provision: 72453.41}

  - name: Stage 3 takes an LGD of its own, if one is given
    set: {stage_3_lgd: 75%}
    loans:
      - {loan_id: A, expect: {ecl: 897.07}}
      - {loan_id: B, dpd: 91, expect: {ecl: 75000}}

  - name: An undrawn amount adds nothing, and raises an alert
    loans:
      - {loan_id: A, undrawn: 50000, expect: {ecl: 897.07}}
    alerts: [undrawn_left_out]
