# yaml-language-server: $schema=../schemas/cases.schema.json
format: 1
about: >-
  Expected values are worked out from the lender's note and the policy's illustrative figures, apart from the engine.
  A monthly loss is the sum over the months of survival x hazard x LGD x opening balance, discounted at the EIR.
defaults: {as_of: 2026-06-30, principal: 100000, dpd: 0, eir: 12%, remaining_months: 48, segment: vehicle, product: secured_retail}

figures:   # round ones, so that the arithmetic below can be followed
  format: 1
  parameters: {correlation: {value: 0%}}
  grids:
    segment_pd:
      keys: 2
      columns: [segment, sub_stage, yearly]
      rows:
        - [vehicle,   1A, [2.0%]]
        - [vehicle,   1B, [14%]]
        - [vehicle,   2A, [24%, 12%, 8%]]
        - [vehicle,   2B, [42%, 20%, 12%]]
        - [otherwise, 1A, [2.5%]]
        - [otherwise, 1B, [18%]]
        - [otherwise, 2A, [30%, 15%, 10%]]
        - [otherwise, 2B, [50%, 25%, 15%]]
        - [any,       3,  [100%]]
      fallback_alert: These loans are in a segment with no PD of its own, and take the PD of the whole book.
    economy:
      columns: [scenario, factors]
      types: {factors: numbers}
      rows:
        - [most_likely, [0]]
        - [optimistic,  [1]]
        - [pessimistic, [-1.25]]
    segment_lgd:
      columns: [segment, lgd]
      rows:
        - [vehicle,   35%]
        - [otherwise, 55%]
      fallback_alert: These loans are in a segment with no LGD of its own, and take the LGD of the whole book.

cases:
  - name: With no default behind it, a loan is 1A to day 30, 2A to day 90, then 3
    loans:
      - {loan_id: A, dpd: 30, expect: {stage: 1, sub_stage: 1A, rules: []}}
      - {loan_id: B, dpd: 31, expect: {stage: 2, sub_stage: 2A, rules: [over_30_days]}}
      - {loan_id: C, dpd: 90, expect: {stage: 2, sub_stage: 2A}}
      - {loan_id: D, dpd: 91, expect: {stage: 3, sub_stage: 3, rules: [over_30_days, over_90_days]}}
    no_alerts: [segment_pd, segment_lgd, undrawn_left_out]

  - name: A loan that rolls back from Stage 3 is B until it reaches 0, and A after that
    loans:
      - {loan_id: A, as_of: 2026-01-31, dpd: 91, expect: {sub_stage: 3}}
      - {loan_id: A, as_of: 2026-02-28, dpd: 90, expect: {stage: 2, sub_stage: 2B}}
      - {loan_id: A, as_of: 2026-03-31, dpd: 31, expect: {stage: 2, sub_stage: 2B}}
      - {loan_id: A, as_of: 2026-04-30, dpd: 30, expect: {stage: 1, sub_stage: 1B}}
      - {loan_id: A, as_of: 2026-05-31, dpd: 1,  expect: {stage: 1, sub_stage: 1B}}
      - {loan_id: A, as_of: 2026-06-30, dpd: 0,  expect: {sub_stage: 1A}}
      - {loan_id: A, as_of: 2026-07-31, dpd: 10, expect: {sub_stage: 1A}}
      - {loan_id: A, as_of: 2026-08-31, dpd: 41, expect: {sub_stage: 2A}}

  - name: A default or a full payment between two dates counts
    loans:
      - {loan_id: A, as_of: 2026-05-31, dpd: 80}
      - {loan_id: B, as_of: 2026-05-31, dpd: 80}
      - {loan_id: C, as_of: 2026-05-31, dpd: 80}
      - {loan_id: D, as_of: 2026-05-31, dpd: 120}
      - {loan_id: E, as_of: 2026-05-31, dpd: 120}
      - {loan_id: F, as_of: 2026-05-31, dpd: 120}
      - {loan_id: A, dpd: 20, peak_dpd: 90, expect: {sub_stage: 1A}}
      - {loan_id: B, dpd: 20, peak_dpd: 91, expect: {sub_stage: 1B}}
      - {loan_id: C, dpd: 5, peak_dpd: 99, cleared_on: 2026-06-20, expect: {sub_stage: 1A}}
      - {loan_id: D, dpd: 5, cleared_on: 2026-06-20, expect: {sub_stage: 1A}}
      - {loan_id: E, dpd: 40, cleared_on: 2026-06-20, expect: {sub_stage: 2B}}   # older arrears remain
      - {loan_id: F, dpd: 11, cleared_on: 2026-06-20, expect: {sub_stage: 1B}}   # that day's due is unpaid

  - name: On a first run the lender's NPA date marks a loan as B, if it is still overdue
    defaults: {npa_date: 2026-01-15}
    loans:
      - {loan_id: A, dpd: 45, expect: {sub_stage: 2B}}
      - {loan_id: B, dpd: 1, expect: {sub_stage: 1B}}
      - {loan_id: C, dpd: 0, expect: {sub_stage: 1A}}

  - name: Writing off the arrears does not normalise a loan, and a later payment does
    loans:
      - {loan_id: A, as_of: 2026-03-31, dpd: 120}
      - {loan_id: A, as_of: 2026-04-30, principal: 60000, written_off: 40000, expect: {sub_stage: 1B}}
      - {loan_id: A, as_of: 2026-05-31, principal: 60000, expect: {sub_stage: 1B}}
      - {loan_id: A, principal: 50000, cleared_on: 2026-06-10, expect: {sub_stage: 1A}}

  - name: Stages 1 and 3 are PD x LGD x EAD, by segment and sub-stage
    about: >-
      With no correlation the scenarios agree. Vehicles have PDs of 2% and 14% and an LGD of 35%; the rest have 2.5%,
      18% and 55%.
    loans:
      - {loan_id: A, expect: {pd: 2%, lgd: 35%, ecl: 700}}
      - {loan_id: B, dpd: 10, peak_dpd: 91, expect: {pd: 14%, ecl: 4900}}
      - {loan_id: C, dpd: 91, expect: {pd: 100%, ecl: 35000}}
      - {loan_id: D, segment: retail, expect: {pd: 2.5%, lgd: 55%, ecl: 1375}}
      - {loan_id: E, segment: retail, dpd: 10, peak_dpd: 91, expect: {pd: 18%, ecl: 9900}}
      - {loan_id: F, segment: retail, dpd: 91, expect: {pd: 100%, ecl: 55000, segment_pd.yearly: [100%]}}
      - {loan_id: G, segment: Vehicle, accrued_interest: 4000, undrawn: 1, expect: {ead: 104000, ecl: 728}}
    alerts: [segment_pd, segment_lgd, undrawn_left_out]

  - name: Stage 2 is the monthly loss over the whole life, on its sub-stage's curve
    about: 48 instalments at 12%, with the third year's PD used again in the fourth.
    defaults: {dpd: 45}
    loans:
      - {loan_id: A, expect: {sub_stage: 2A, pd: 43.39277%, ecl: 9921.47}}
      - {loan_id: B, peak_dpd: 91, expect: {sub_stage: 2B, pd: 64.06784%, ecl: 15988.42}}
      - {loan_id: C, segment: retail, expect: {sub_stage: 2A, pd: 51.805%, ecl: 19054.17}}
      - {loan_id: D, segment: retail, peak_dpd: 91, expect: {sub_stage: 2B, pd: 72.90625%, ecl: 29347.96}}

  - name: Each scenario shifts the first year's PD, and the losses are weighted 50%, 20% and 30%
    about: >-
      A PD p becomes N((N^-1(p) - sqrt(8%) x Z) / sqrt(92%)). A's 2% becomes 1.61297%, 0.74240% and 3.81495%, and B's 24%
      becomes 23.07524%, 15.12106% and 35.65237%. Stage 3 is 100% in every scenario.
    set: {correlation: 8%}
    loans:
      - {loan_id: A, expect: {pd: 2.09945%, ecl: 734.81, "ecl[most_likely]": 564.54, "ecl[optimistic]": 259.84, "ecl[pessimistic]": 1335.23}}
      - {loan_id: B, dpd: 45, expect: {ecl: 10267.42, "ecl[most_likely]": 9672.76, "ecl[optimistic]": 7542.00, "ecl[pessimistic]": 13075.45}}
      - {loan_id: C, dpd: 91, expect: {pd: 100%, ecl: 35000, "ecl[optimistic]": 35000}}

  - name: The Stage 2 loss follows the repayment schedule
    about: >-
      The vehicle 2A curve over 24 months. Overdue principal stays level. So does a revolving loan, for 36 months, and a
      demand or matured loan, for 12.
    defaults: {dpd: 45, remaining_months: 24}
    loans:
      - {loan_id: A, expect: {ecl: 7184.82}}
      - {loan_id: B, interest_rate: 10%, expect: {ecl: 7152.60}}
      - {loan_id: C, overdue_principal: 20000, expect: {ecl: 7869.72}}
      - {loan_id: D, repayment: equal_principal, expect: {ecl: 6989.14}}
      - {loan_id: E, repayment: bullet, expect: {ecl: 10609.33}}
      - {loan_id: F, repayment: revolving, expect: {ecl: 12015.15}}
      - {loan_id: G, repayment: demand, expect: {ecl: 7924.38}}
      - {loan_id: H, remaining_months: 0, expect: {ecl: 7924.38}}
      - {loan_id: I, remaining_months: 1, expect: {ecl: 783.92}}
      - {loan_id: J, repayment_frequency: weekly, expect: {ecl: 7217.85}}
      - {loan_id: K, repayment_frequency: fortnightly, expect: {ecl: 7265.23}}
      - {loan_id: L, repayment_frequency: quarterly, expect: {ecl: 7599.70}}
      - {loan_id: M, repayment_frequency: half_yearly, expect: {ecl: 8202.76}}
      - {loan_id: N, repayment_frequency: yearly, expect: {ecl: 9342.85}}
      - {loan_id: O, repayment: bullet, principal: 0, accrued_interest: 100000, expect: {ecl: 10609.33}}

  - name: Gross NPA by sub-stage is 1B + 2B + 3, and leaves out the sibling that RBI counts
    about: 1,000 + 2,000 + 4,000. The prudential figure adds D's 8,000.
    loans:
      - {loan_id: A, borrower_id: X, principal: 1000, dpd: 10, peak_dpd: 91}
      - {loan_id: B, borrower_id: Y, principal: 2000, dpd: 45, peak_dpd: 91}
      - {loan_id: C, borrower_id: Z, principal: 4000, dpd: 91}
      - {loan_id: D, borrower_id: Z, principal: 8000, expect: {sub_stage: 1A, npa: true}}
      - {loan_id: E, borrower_id: W, principal: 16000, dpd: 45}
      - {loan_id: F, borrower_id: W, principal: 0, dpd: 120, expect: {sub_stage: 1A, ecl: 0}}
    totals: {gross_npa_by_sub_stage: 7000, gross_npa: 15000}

  - name: A 1B loan is still an NPA, so it calls for an Impairment Reserve
    about: 10% of 1,00,000, less ECL of 4,900
    loans: [{loan_id: A, dpd: 10, npa_date: 2026-01-15}]
    totals: {iracp_shortfall: 5100, impairment_reserve: 5100, reserve_transfer: 5100}

  - name: An override holds a loan in Stage 1 to day 60 and no further, and cannot lift Stage 3
    about: RBI lets an NBFC put off Stage 2 for 60 days at most. A is 2% x 35% x 1,00,000.
    adjustments:
      - {loan_id: A, stage: 1, reason: Payment in transit, maker: Asha, checker: Ravi, expires_on: 2026-06-30}
      - {loan_id: B, stage: 1, reason: Payment in transit, maker: Asha, checker: Ravi, expires_on: 2026-06-30}
      - {loan_id: C, stage: 1, reason: Payment in transit, maker: Asha, checker: Ravi, expires_on: 2026-06-30}
    loans:
      - {loan_id: A, dpd: 60, expect: {stage: 1, sub_stage: 1A, ecl: 700}}
      - {loan_id: B, dpd: 61, expect: {stage: 2, sub_stage: 2A, ecl: 9921.47}}
      - {loan_id: C, dpd: 91, expect: {stage: 3}}
