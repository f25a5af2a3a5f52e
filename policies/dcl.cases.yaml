# yaml-language-server: $schema=../schemas/cases.schema.json
format: 1
about: Expected values are worked out from the company's policy and RBI's norms, apart from the engine.
defaults: {as_of: 2026-06-30, principal: 100000, dpd: 0, eir: 10%, product: corporate}

cases:
  - name: Stage 2 starts on day 31 and Stage 3 on day 91
    about: Stages 1 and 2 are both 2.85% x 66.23% x 1,00,000 / 1.10. Stage 3 is 66.23% x 1,00,000, not discounted.
    loans:
      - {loan_id: A, dpd: 0,  expect: {stage: 1, ecl: 1715.96, pd: 2.85%, lgd: 66.23%, rules: []}}
      - {loan_id: B, dpd: 30, expect: {stage: 1, ecl: 1715.96, rules: []}}
      - {loan_id: C, dpd: 31, expect: {stage: 2, ecl: 1715.96, rules: [over_30_days]}}
      - {loan_id: D, dpd: 90, expect: {stage: 2, ecl: 1715.96, npa: false}}
      - {loan_id: E, dpd: 91, expect: {stage: 3, ecl: 66230, pd: 100%, npa: true, rules: [over_30_days, over_90_days]}}
    totals: {provision: 73093.84}

  - name: Only Stage 3 looks past 12 months
    defaults: {remaining_months: 60}
    loans:
      - {loan_id: A, dpd: 0,  expect: {horizon: 12 months, ecl: 1715.96}}
      - {loan_id: B, dpd: 45, expect: {horizon: 12 months, ecl: 1715.96}}
      - {loan_id: C, dpd: 91, expect: {horizon: 60 months, ecl: 66230}}

  - name: A group company takes a quarter of the PD in Stage 1, half in Stage 2 and all in Stage 3
    about: 0.7125% and 1.425%, each x 66.23% x 1,00,000 / 1.10
    defaults: {group_company: true}
    loans:
      - {loan_id: A, dpd: 30, expect: {pd: 0.7125%, ecl: 428.99}}
      - {loan_id: B, dpd: 31, expect: {pd: 1.425%, ecl: 857.98}}
      - {loan_id: C, dpd: 91, expect: {pd: 100%, ecl: 66230}}

  - name: Any one of the seven warning signs gives Stage 3, and makes no NPA
    loans:
      - {loan_id: A, defaulted_to_others: true,       expect: {stage: 3, rules: [defaulted_to_others]}}
      - {loan_id: B, project_scope_changed: true,     expect: {stage: 3, rules: [project_scope_changed]}}
      - {loan_id: C, collateral_title_disputed: true, expect: {stage: 3, rules: [collateral_title_disputed]}}
      - {loan_id: D, dues_delayed: true,              expect: {stage: 3, rules: [dues_delayed]}}
      - {loan_id: E, promoter_stake_reduced: true,    expect: {stage: 3, rules: [promoter_stake_reduced]}}
      - {loan_id: F, key_people_left: true,           expect: {stage: 3, rules: [key_people_left]}}
      - {loan_id: G, accounts_discrepant: true,       expect: {stage: 3, rules: [accounts_discrepant]}}
    totals: {ecl: 463610, npa: 0, iracp_provision: 2800}

  - name: The stage is the loan's own and has no cure period, while the NPA is the borrower's and lasts
    defaults: {borrower_id: X}
    loans:
      - {loan_id: A, as_of: 2026-05-31, dpd: 91, expect: {stage: 3}}
      - {loan_id: B, as_of: 2026-05-31, expect: {stage: 1, npa: true, iracp_provision: 10000}}
      - {loan_id: A, dpd: 10, expect: {stage: 1, ecl: 1715.96, npa: true, npa_date: 2026-05-31}}

  - name: Exposure is principal and accrued interest, without undrawn amounts
    about: 2.85% x 66.23% x 1,05,000 / 1.10. Overdue principal is part of the principal already. IRACP is 0.40% of principal.
    loans:
      - {loan_id: A, accrued_interest: 5000, expect: {ead: 105000, ecl: 1801.76, iracp_provision: 400}}
      - {loan_id: B, overdue_principal: 20000, dpd: 10, expect: {ead: 100000}}
      - {loan_id: C, undrawn: 1, expect: {ead: 100000, ecl: 1715.96}}
    alerts: [undrawn_left_out]

  - name: The discount is at the EIR, or else at the contract rate compounded monthly
    about: 1,887.555 over 1.10 and over 1.01 to the power of 12. Stage 3 needs no rate.
    loans:
      - {loan_id: A, interest_rate: 12%, expect: {ecl: 1715.96}}
      - {loan_id: B, interest_rate: 12%, eir: ~, expect: {ecl: 1675.11}}
      - {loan_id: C, dpd: 91, eir: ~, expect: {ecl: 66230}}

  - name: A performing loan with no rate is refused
    loans: [{loan_id: A, eir: ~}]
    refused: rate of interest

  - name: Security counts for nothing until a haircut is set
    loans:
      - {loan_id: A, dpd: 91, security_value: 200000, expect: {lgd: 66.23%, ecl: 66230}}
      - {loan_id: B, dpd: 91, expect: {ecl: 66230}}
    alerts: [security_ignored]

  - name: Security less its haircut is recovered in full, unless its title is disputed
    about: 50,000 less 40% covers 30,000, so the LGD is 66.23% x 70%. In Stage 1, 2.85% x 46,361 / 1.10.
    set: {haircut: 40%}
    defaults: {security_value: 50000}
    loans:
      - {loan_id: A, expect: {lgd: 46.361%, ecl: 1201.17}}
      - {loan_id: B, dpd: 91, expect: {ecl: 46361}}
      - {loan_id: C, dpd: 91, security_value: 200000, expect: {lgd: 0%, ecl: 0}}
      - {loan_id: D, collateral_title_disputed: true, expect: {lgd: 66.23%, ecl: 66230}}
    no_alerts: [security_ignored]

  - name: 12-month ECL raises no alert at 60 days, nor once the loan is in Stage 3
    loans:
      - {loan_id: A, dpd: 60}
      - {loan_id: B, dpd: 91}
      - {loan_id: C, dpd: 75, dues_delayed: true}
    no_alerts: [twelve_month_ecl_past_60_days, undrawn_left_out, security_ignored]

  - name: 12-month ECL raises an alert at 61 days
    loans: [{loan_id: A, dpd: 61, expect: {stage: 2, ecl: 1715.96}}]
    alerts: [twelve_month_ecl_past_60_days]

  - name: Amounts are rounded half up, loan by loan, and large ones keep their paise
    about: 66.23% of 150 is 99.345, and of 12,34,56,789.12 is 8,17,65,431.434. The total adds the rounded amounts.
    defaults: {dpd: 91}
    loans:
      - {loan_id: A, principal: 150, expect: {ecl: 99.35}}
      - {loan_id: B, principal: 150, expect: {ecl: 99.35}}
      - {loan_id: C, principal: 123456789.12, expect: {ead: 123456789.12, ecl: 81765431.43}}
    totals: {provision: 81765630.13}

  - name: A closed loan and a credit balance carry nothing and are not overdue
    loans:
      - {loan_id: A, principal: 0, dpd: 120, expect: {stage: 1, provision: 0, npa: false}}
      - {loan_id: B, principal: -200, expect: {ead: 0, provision: 0}}
      - {loan_id: C}
    totals: {gross_carrying_amount: 100000, provision: 1715.96}
    alerts: [overdue_but_owes_nothing, credit_balance]

  - name: The Impairment Reserve is the gap between the two totals
    about: >-
      IRACP is 1,00,000 (doubtful, unsecured) + 400. ECL is 66,230 + 1,715.96. The gap is 32,454.04, where loan by
      loan it would be 33,770.
    loans: &short_of_iracp
      - {loan_id: A, dpd: 500, expect: {asset_class: doubtful_1, iracp_provision: 100000, provision: 66230}}
      - {loan_id: B, expect: {iracp_provision: 400, provision: 1715.96}}
    totals: {iracp_shortfall: 32454.04, impairment_reserve: 32454.04, reserve_transfer: 32454.04}
    alerts: [no_reserve_held]

  - name: Only the rise over the reserve already held is transferred
    set: {reserve_held: 30000}
    loans: *short_of_iracp
    totals: {impairment_reserve: 32454.04, reserve_transfer: 2454.04}
    no_alerts: [no_reserve_held]

  - name: A reserve larger than the gap is not released
    set: {reserve_held: 40000}
    loans: *short_of_iracp
    totals: {iracp_shortfall: 32454.04, impairment_reserve: 40000, reserve_transfer: 0}

  - name: There is no reserve where ECL is the higher, whatever an earlier date showed
    loans:
      - {loan_id: A, as_of: 2026-05-31, dpd: 500}
      - {loan_id: A, expect: {provision: 1715.96, iracp_provision: 400}}
    totals: {iracp_shortfall: 0, impairment_reserve: 0, reserve_transfer: 0}

  - name: The close bands loans by days past due, and marks those past the presumptions of 30 and 90 days
    loans:
      - {loan_id: A, dpd: 0,  expect: {dpd_bands.band: Current}}
      - {loan_id: B, dpd: 1,  expect: {dpd_bands.band: 1 to 30 days}}
      - {loan_id: C, dpd: 30, expect: {dpd_bands.band: 1 to 30 days, past_sicr_presumption: false}}
      - {loan_id: D, dpd: 31, expect: {dpd_bands.band: 31 to 60 days, past_sicr_presumption: true}}
      - {loan_id: E, dpd: 60, expect: {dpd_bands.band: 31 to 60 days}}
      - {loan_id: F, dpd: 61, expect: {dpd_bands.band: 61 to 90 days}}
      - {loan_id: G, dpd: 90, expect: {dpd_bands.band: 61 to 90 days, past_default_presumption: false}}
      - {loan_id: H, dpd: 91, expect: {dpd_bands.band: Over 90 days, past_default_presumption: true}}

  - name: General provisions count as Tier 2 capital up to 1.25% of risk-weighted assets
    set: {risk_weighted_assets: 1000000}
    loans: [{loan_id: A}]
    totals: {tier_2_limit: 12500}
