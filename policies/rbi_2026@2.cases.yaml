# yaml-language-server: $schema=../schemas/cases.schema.json
format: 1
about: >-
  Expected values are worked out from RBI's directions of 2026, apart from the engine. The usual loan is a two-year
  bullet with no discounting, so its ECL is 2% x 50% x 1,00,000 = 1,000 in Stage 1, (1 - 0.98^2) x 50,000 = 1,980 in
  Stage 2, and 50,000 in Stage 3.
defaults:
  {as_of: 2027-06-30, principal: 100000, dpd: 0, product: corporate, repayment: bullet, remaining_months: 24, eir: 0%,
   pd_12m: 2%, lgd: 50%}

figures:
  format: 1
  grids:
    economy: {columns: [segment, factors], types: {factors: numbers}, rows: [[stressed, [-1]], [otherwise, blank]]}
    pd_by_grade: {columns: [internal_grade, yearly], types: {yearly: rates}, rows: [[b, [4%]], [c, [4.1%]], [otherwise, [9%]]]}
    pd_by_first_grade: {columns: [first_grade, yearly], types: {yearly: rates}, rows: [[a, [1%, 3%]], [otherwise, blank]]}

cases:
  - name: A fraud is provided in full, whatever the instrument
    loans:
      - {loan_id: A, fraud: Y, instrument: financial_guarantee, principal: 0, undrawn: 100000, expect: {stage: 3, provision: 100000}}
      - {loan_id: B, fraud: Y, government_guaranteed: Y, expect: {provision: 100000}}
      - {loan_id: C, fraud: Y, poci: Y, ecl_at_purchase: 30000, expect: {provision: 100000}}
      - {loan_id: D, fraud: Y, instrument: performance_guarantee, principal: 0, undrawn: 100000, expect: {provision: 100000}}
      - {loan_id: E, fraud: Y, instrument: letter_of_credit, principal: 0, undrawn: 100000, expect: {provision: 100000}}
      - {loan_id: F, fraud: Y, instrument: fvtpl, eligible_collateral: 10000, expect: {provision: 90000}}

  - name: A holding at FVTPL and its issuer's loans default together, and an overdue financial asset takes the Stage 3 floor
    loans:
      - {loan_id: A, borrower_id: X, instrument: fvtpl, dpd: 91}
      - {loan_id: B, borrower_id: X, expect: {stage: 3, provision: 50000}}
      - {loan_id: C, borrower_id: Y, dpd: 91}
      - {loan_id: D, borrower_id: Y, instrument: fvtpl, expect: {provision: 40000}}
      - {loan_id: E, instrument: other_financial_asset, dpd: 91, expect: {provision: 40000}}
      - {loan_id: F, instrument: other_financial_asset, dpd: 90, expect: {provision: 5000}}

  - name: A loan made before April 2027 may be discounted at its contract rate until March 2030
    loans: [{loan_id: A, as_of: 2030-03-30, disbursed_on: 2027-03-31, eir: ~, interest_rate: 0%, expect: {ecl: 1000}}]
    no_alerts: [effective_rate_required]

  - name: A loan made from April 2027 needs its effective rate
    loans: [{loan_id: A, disbursed_on: 2027-04-01, eir: ~, interest_rate: 0%}]
    alerts: [effective_rate_required]

  - name: Every loan needs its effective rate from 31 March 2030
    loans: [{loan_id: A, as_of: 2030-03-31, eir: ~, interest_rate: 0%}]
    alerts: [effective_rate_required]

  - name: A loan in Stage 2 needs its effective rate too, and a POCI asset there its lifetime ECL
    defaults: {dpd: 45}
    loans:
      - {loan_id: A, disbursed_on: 2027-04-01, eir: ~, interest_rate: 0%}
      - {loan_id: B, poci: true, ecl_at_purchase: 1000}
    alerts: [effective_rate_required, poci_on_a_pd]

  - name: In Stage 3 the loss is not discounted and has no PD, so neither is asked for
    defaults: {dpd: 91}
    loans:
      - {loan_id: A, disbursed_on: 2027-04-01, eir: ~, interest_rate: 0%}
      - {loan_id: B, poci: true, ecl_at_purchase: 1000}
    no_alerts: [effective_rate_required, poci_on_a_pd]

  - name: A calamity plan and a guarantee scheme each choose their row of the floors
    loans:
      - {loan_id: A, calamity_plans: 1, restructured_on: 2027-05-01, expect: {floor: 5000}}
      - {loan_id: B, product: small_micro, guarantee_scheme: cgtmse, guarantee_cover: 75%, dpd: 31, expect: {floor: 250}}

  - name: A devolved guarantee defaults, a lost receivable is no general provision, and an NPA at FVTPL takes the Stage 3 floor
    loans:
      - {loan_id: A, instrument: financial_guarantee, dpd: 200, expect: {stage: 3}}
      - {loan_id: B, instrument: trade_receivable, dpd: 400, expect: {provision: 10600, general_provision: 0}}
      - {loan_id: C, instrument: fvtpl, dpd: 91, expect: {provision: 40000}}
      - {loan_id: D, instrument: fvtpl, dpd: 90, expect: {provision: 0}}
      - {loan_id: E, instrument: fvtpl, dpd: 456, expect: {provision: 40000}}   # an NPA since 30 June 2026
      - {loan_id: F, instrument: fvtpl, dpd: 457, expect: {provision: 100000}}

  # Staging

  - name: Stage 2 starts on day 31 and Stage 3 on day 91
    loans:
      - {loan_id: A, dpd: 30, expect: {stage: 1, ecl: 1000, pd: 2%, horizon: 12 months, rules: []}}
      - {loan_id: B, dpd: 31, expect: {stage: 2, ecl: 1980, pd: 3.96%, horizon: 24 months, rules: [over_30_days]}}
      - {loan_id: C, dpd: 90, expect: {stage: 2, npa: false}}
      - {loan_id: D, dpd: 91, expect: {stage: 3, ecl: 50000, pd: 100%, rules: [npa, over_30_days]}}
    totals: {provision: 61000}

  - name: A rebuttal holds up to day 90, since there is no backstop at 60 days
    defaults: {sicr_rebutted: true}
    loans:
      - {loan_id: A, dpd: 31, expect: {stage: 1}}
      - {loan_id: B, dpd: 90, expect: {stage: 1, rules: []}}
      - {loan_id: C, dpd: 91, expect: {stage: 3, rules: [npa]}}
      - {loan_id: D, sicr: true, expect: {stage: 2, rules: [own_criteria]}}

  - name: Stage 3 is the borrower's, guarantees included, and Stage 2 is the facility's
    loans:
      - {loan_id: A1, borrower_id: A, dpd: 90, expect: {stage: 2}}
      - {loan_id: A2, borrower_id: A, expect: {stage: 1}}
      - {loan_id: B1, borrower_id: B, dpd: 91, expect: {stage: 3}}
      - {loan_id: B2, borrower_id: B, expect: {stage: 3, npa: true, rules: [npa]}}
      - {loan_id: B3, borrower_id: B, instrument: performance_guarantee, principal: 0, undrawn: 100000, expect: {stage: 3, floor: 20000}}
      - {loan_id: C1, borrower_id: C, credit_impaired: true, expect: {stage: 3, npa: false, rules: [credit_impaired]}}
      - {loan_id: C2, borrower_id: C, expect: {stage: 3, npa: false, rules: [borrower_in_stage_3]}}
      - {loan_id: D1, borrower_id: D, credit_impaired: true, principal: 0, expect: {provision: 0}}
      - {loan_id: D2, borrower_id: D, expect: {stage: 1}}

  - name: An overdraft is in Stage 2 after 60 days over its limit, and in Stage 3 after 90
    about: Over 36 months, (1 - 0.98^3) x 50,000
    defaults: {repayment: revolving}
    loans:
      - {loan_id: A, days_over_limit: 59, expect: {stage: 1, ecl: 1000}}
      - {loan_id: B, days_over_limit: 60, expect: {stage: 2, ecl: 2940.40, rules: [over_limit]}}
      - {loan_id: C, days_over_limit: 89, expect: {stage: 2}}
      - {loan_id: D, days_over_limit: 90, expect: {stage: 3}}
      - {loan_id: E, days_over_limit: 60, sicr_rebutted: true, expect: {stage: 1}}
      - {loan_id: F, days_over_limit: 60, low_credit_risk: true, expect: {stage: 1}}

  - name: A PD that has doubled gives Stage 2, unless it is still within the PD floor
    about: The lifetime PDs decide where both are given. B is 6% x 50,000.
    loans:
      - {loan_id: A, pd_lifetime: 5.99%, pd_lifetime_at_origination: 3%, expect: {stage: 1, ecl: 1000}}
      - {loan_id: B, pd_lifetime: 6%, pd_lifetime_at_origination: 3%, expect: {stage: 2, ecl: 3000, rules: [pd_has_risen]}}
      - {loan_id: C, pd_12m_at_origination: 1.001%, expect: {stage: 1}}
      - {loan_id: D, pd_12m_at_origination: 1%, expect: {stage: 2, rules: [pd_has_risen]}}
      - {loan_id: E, pd_12m_at_origination: 1%, pd_lifetime: 4%, pd_lifetime_at_origination: 3%, expect: {stage: 1}}
      - {loan_id: F, pd_12m: 0.03%, pd_12m_at_origination: 0.01%, expect: {stage: 1}}
      - {loan_id: G, pd_12m: 0.031%, pd_12m_at_origination: 0.01%, expect: {stage: 2}}
      - {loan_id: H, pd_lifetime: 0.03%, pd_lifetime_at_origination: 0.01%, expect: {stage: 1}}
      - {loan_id: I, pd_lifetime: 0.031%, pd_lifetime_at_origination: 0.01%, expect: {stage: 2}}

  - name: A worse grade gives Stage 2 if its PD is twice that which was expected for the same years
    about: >-
      A new loan of grade A is expected to default within two years with a chance of 1 - 99% x 97% = 3.97%. Grade B gives
      7.84%, and C 8.03%. For a loan that is a year old, 1 - 97% x 97% = 5.91% was expected.
    defaults: {internal_grade_at_origination: A, internal_grade: C}
    loans:
      - {loan_id: A, internal_grade: A, expect: {stage: 1}}
      - {loan_id: B, internal_grade: B, expect: {stage: 1}}
      - {loan_id: C, expect: {stage: 2, rules: [grade_has_worsened]}}
      - {loan_id: D, disbursed_on: 2026-06-30, expect: {stage: 1}}
      - {loan_id: E, low_credit_risk: true, expect: {stage: 1}}
      - {loan_id: F, pd_lifetime: 4%, pd_lifetime_at_origination: 3%, expect: {stage: 1}}
      - {loan_id: G, internal_grade: ~, expect: {stage: 1}}

  - name: With no grade at origination on the tape, the first that was seen stands for it
    loans:
      - {loan_id: A, as_of: 2027-06-30, internal_grade: A, expect: {stage: 1}}
      - {loan_id: A, as_of: 2027-09-30, internal_grade: C, expect: {stage: 2, rules: [grade_has_worsened]}}

  - name: An exempt exposure takes no test of rising risk and no Stage 1 allowance, but can default
    defaults: {dpd: 45, sicr: true, pd_12m_at_origination: 0.5%}
    loans:
      - {loan_id: A, low_credit_risk: true, expect: {stage: 1, pd: 0%, provision: 0, rules: []}}
      - {loan_id: B, product: central_government, pd_12m: ~, expect: {stage: 1, provision: 0, category: other}}
      - {loan_id: C, government_guaranteed: true, dpd: 91, expect: {stage: 1, provision: 0}}
      - {loan_id: D, government_guaranteed: true, guarantee_repudiated: true, expect: {stage: 2, provision: 5000}}
      - {loan_id: E, government_guaranteed: true, guarantee_repudiated: true, dpd: 91, expect: {stage: 3}}
      - {loan_id: F, low_credit_risk: true, dpd: 91, expect: {stage: 3, provision: 50000}}

  - name: A cured NPA does not cool, and a part payment is no cure
    loans:
      - {loan_id: A, as_of: 2027-05-31, dpd: 91}
      - {loan_id: B, as_of: 2027-05-31, dpd: 91}
      - {loan_id: C, as_of: 2027-05-31, dpd: 91}
      - {loan_id: D, as_of: 2027-05-31, credit_impaired: true}
      - {loan_id: A, expect: {stage: 1, rules: []}}
      - {loan_id: B, sicr: true, expect: {stage: 2}}
      - {loan_id: C, dpd: 10, expect: {stage: 3, npa_date: 2027-05-31}}
      - {loan_id: D, expect: {stage: 1}}

  - name: A restructured loan is in Stage 3 for a year and until 10% is repaid, then in Stage 2 until 20%
    about: An MSME that owes under Rs 25 crore goes straight to Stage 1.
    defaults: {restructured_on: 2026-06-30}
    loans:
      - {loan_id: A, restructured_on: 2027-06-30, expect: {stage: 3, npa: true}}
      - {loan_id: B, plan_repaid: 10%, restructured_on: 2026-07-01, expect: {stage: 3}}
      - {loan_id: C, plan_repaid: 9.99%, expect: {stage: 3}}
      - {loan_id: D, plan_repaid: 10%, expect: {stage: 2, rules: [restructured]}}
      - {loan_id: E, plan_repaid: 19.99%, expect: {stage: 2}}
      - {loan_id: F, plan_repaid: 20%, expect: {stage: 1}}
      - {loan_id: G, plan_repaid: 10%, product: small_micro, principal: 249999999, expect: {stage: 1}}
      - {loan_id: H, plan_repaid: 10%, product: small_micro, principal: 250000000, expect: {stage: 2}}
      - {loan_id: I, calamity_restructured: true, restructured_on: 2027-06-30, expect: {stage: 1, provision: 5000}}

  # Floors

  - name: Each product has its Stage 1 floor
    about: The rate x 1,00,000. With no loss in the model, the floor is the provision.
    defaults: {lgd: 0%}
    loans:
      - {loan_id: A, product: secured_retail,        expect: {provision: 400}}
      - {loan_id: B, product: corporate,             expect: {provision: 400}}
      - {loan_id: C, product: small_micro,           expect: {provision: 250}}
      - {loan_id: D, product: medium_enterprise,     expect: {provision: 400}}
      - {loan_id: E, product: farm,                  expect: {provision: 250}}
      - {loan_id: F, product: financial_institution, expect: {provision: 400}}
      - {loan_id: G, product: against_deposit,       expect: {provision: 400}}
      - {loan_id: H, product: gold,                  expect: {provision: 400}}
      - {loan_id: I, product: state_government,      expect: {provision: 400}}
      - {loan_id: J, product: unsecured_retail,      expect: {provision: 1000}}
      - {loan_id: K, product: microfinance,          expect: {provision: 1000}}
      - {loan_id: L, product: credit_card,           expect: {provision: 1000}}
      - {loan_id: M, product: housing,               expect: {provision: 250}}
      - {loan_id: N, product: cre_construction,      expect: {provision: 1250}}
      - {loan_id: O, product: cre_rh_construction,   expect: {provision: 1000}}
      - {loan_id: P, product: cre,                   expect: {provision: 400, category: corporate}}
      - {loan_id: Q, product: cre_rh,                expect: {provision: 400, category: corporate}}
      - {loan_id: R, product: residential_property,  expect: {provision: 400}}
      - {loan_id: S, product: commercial_property,   expect: {provision: 400}}
      - {loan_id: T, product: project_construction,  expect: {provision: 1000}}
      - {loan_id: U, product: project_operational,   expect: {provision: 400}}
      - {loan_id: V, product: credit_guaranteed,     expect: {provision: 250}}
      - {loan_id: W, product: other,                 expect: {provision: 400}}
      - {loan_id: X, calamity_restructured: true,    expect: {provision: 5000}}

  - name: Each product has its Stage 2 floor
    about: The rate x 1,00,000
    defaults: {lgd: 0%, dpd: 31}
    loans:
      - {loan_id: A, product: secured_retail,        expect: {provision: 5000}}
      - {loan_id: B, product: corporate,             expect: {provision: 5000}}
      - {loan_id: C, product: small_micro,           expect: {provision: 5000}}
      - {loan_id: D, product: medium_enterprise,     expect: {provision: 5000}}
      - {loan_id: E, product: farm,                  expect: {provision: 5000}}
      - {loan_id: F, product: financial_institution, expect: {provision: 5000}}
      - {loan_id: G, product: against_deposit,       expect: {provision: 400}}
      - {loan_id: H, product: gold,                  expect: {provision: 1500}}
      - {loan_id: I, product: state_government,      expect: {provision: 2500}}
      - {loan_id: J, product: unsecured_retail,      expect: {provision: 5000}}
      - {loan_id: K, product: microfinance,          expect: {provision: 5000}}
      - {loan_id: L, product: credit_card,           expect: {provision: 5000}}
      - {loan_id: M, product: housing,               expect: {provision: 1500}}
      - {loan_id: N, product: cre_construction,      expect: {provision: 5000}}
      - {loan_id: O, product: cre_rh_construction,   expect: {provision: 5000}}
      - {loan_id: P, product: cre,                   expect: {provision: 5000}}
      - {loan_id: Q, product: cre_rh,                expect: {provision: 5000}}
      - {loan_id: R, product: residential_property,  expect: {provision: 1500}}
      - {loan_id: S, product: commercial_property,   expect: {provision: 2500}}
      - {loan_id: T, product: project_construction,  expect: {provision: 5000}}
      - {loan_id: U, product: project_operational,   expect: {provision: 5000}}
      - {loan_id: V, product: credit_guaranteed,     expect: {provision: 250}}
      - {loan_id: W, product: other,                 expect: {provision: 5000}}
      - {loan_id: X, calamity_restructured: true,    expect: {provision: 10000}}

  - name: Each product has its Stage 3 schedule
    about: In the first year, on 60,000 secured and 40,000 not, A gives 31,000, B 16,000, C 25,000 and D 19,000.
    defaults: {lgd: 0%, dpd: 91, security_value: 60000}
    loans:
      - {loan_id: A, product: secured_retail,        expect: {provision: 31000}}
      - {loan_id: B, product: corporate,             expect: {provision: 31000}}
      - {loan_id: C, product: small_micro,           expect: {provision: 31000}}
      - {loan_id: D, product: medium_enterprise,     expect: {provision: 31000}}
      - {loan_id: E, product: farm,                  expect: {provision: 31000}}
      - {loan_id: F, product: financial_institution, expect: {provision: 31000}}
      - {loan_id: G, product: against_deposit,       expect: {provision: 16000}}
      - {loan_id: H, product: gold,                  expect: {provision: 16000}}
      - {loan_id: I, product: state_government,      expect: {provision: 16000}}
      - {loan_id: J, product: unsecured_retail,      expect: {provision: 25000}}
      - {loan_id: K, product: microfinance,          expect: {provision: 25000}}
      - {loan_id: L, product: credit_card,           expect: {provision: 25000}}
      - {loan_id: M, product: housing,               expect: {provision: 16000}}
      - {loan_id: N, product: cre_construction,      expect: {provision: 31000}}
      - {loan_id: O, product: cre_rh_construction,   expect: {provision: 31000}}
      - {loan_id: P, product: cre,                   expect: {provision: 31000}}
      - {loan_id: Q, product: cre_rh,                expect: {provision: 31000}}
      - {loan_id: R, product: residential_property,  expect: {provision: 19000}}
      - {loan_id: S, product: commercial_property,   expect: {provision: 19000}}
      - {loan_id: T, product: project_construction,  expect: {provision: 31000}}
      - {loan_id: U, product: project_operational,   expect: {provision: 31000}}
      - {loan_id: V, product: credit_guaranteed,     expect: {provision: 16000}}
      - {loan_id: W, product: other,                 expect: {provision: 31000}}
      - {loan_id: X, calamity_restructured: true,    expect: {provision: 31000}}

  - name: Schedule A steps up on the day after each anniversary
    about: 25/40, 40/100, 55/100, 75/100, 100/100 per cent, of 60,000 secured and 40,000 unsecured
    defaults: {product: corporate, dpd: 91, lgd: 0%, security_value: 60000}
    loans:
      - {loan_id: A, npa_date: 2026-06-30, expect: {floor: 31000}}
      - {loan_id: B, npa_date: 2026-06-29, expect: {floor: 64000}}
      - {loan_id: C, npa_date: 2025-06-30, expect: {floor: 64000}}
      - {loan_id: D, npa_date: 2025-06-29, expect: {floor: 73000}}
      - {loan_id: E, npa_date: 2024-06-30, expect: {floor: 73000}}
      - {loan_id: F, npa_date: 2024-06-29, expect: {floor: 85000}}
      - {loan_id: G, npa_date: 2023-06-30, expect: {floor: 85000}}
      - {loan_id: H, npa_date: 2023-06-29, expect: {floor: 100000}}

  - name: Schedule B steps up on the day after each anniversary
    about: 10/25, 20/100, 30/100, 40/100, 100/100 per cent, of 60,000 secured and 40,000 unsecured
    defaults: {product: housing, dpd: 91, lgd: 0%, security_value: 60000}
    loans:
      - {loan_id: A, npa_date: 2026-06-30, expect: {floor: 16000}}
      - {loan_id: B, npa_date: 2026-06-29, expect: {floor: 52000}}
      - {loan_id: C, npa_date: 2025-06-30, expect: {floor: 52000}}
      - {loan_id: D, npa_date: 2025-06-29, expect: {floor: 58000}}
      - {loan_id: E, npa_date: 2024-06-30, expect: {floor: 58000}}
      - {loan_id: F, npa_date: 2024-06-29, expect: {floor: 64000}}
      - {loan_id: G, npa_date: 2023-06-30, expect: {floor: 64000}}
      - {loan_id: H, npa_date: 2023-06-29, expect: {floor: 100000}}

  - name: Schedule C steps up on the day after the first anniversary
    about: 25/25, 100/100 per cent, of 60,000 secured and 40,000 unsecured
    defaults: {product: unsecured_retail, dpd: 91, lgd: 0%, security_value: 60000}
    loans:
      - {loan_id: A, npa_date: 2026-06-30, expect: {floor: 25000}}
      - {loan_id: B, npa_date: 2026-06-29, expect: {floor: 100000}}

  - name: Schedule D steps up on the day after each anniversary
    about: 15/25, 25/100, 40/100, 55/100, 100/100 per cent, of 60,000 secured and 40,000 unsecured
    defaults: {product: residential_property, dpd: 91, lgd: 0%, security_value: 60000}
    loans:
      - {loan_id: A, npa_date: 2026-06-30, expect: {floor: 19000}}
      - {loan_id: B, npa_date: 2026-06-29, expect: {floor: 55000}}
      - {loan_id: C, npa_date: 2025-06-30, expect: {floor: 55000}}
      - {loan_id: D, npa_date: 2025-06-29, expect: {floor: 64000}}
      - {loan_id: E, npa_date: 2024-06-30, expect: {floor: 64000}}
      - {loan_id: F, npa_date: 2024-06-29, expect: {floor: 73000}}
      - {loan_id: G, npa_date: 2023-06-30, expect: {floor: 73000}}
      - {loan_id: H, npa_date: 2023-06-29, expect: {floor: 100000}}

  - name: Stage 3 is floored loan by loan, on its exposure and at most that much security
    about: B is 25% x 1,00,000, C 40% x 1,10,000. A's surplus covers neither.
    defaults: {dpd: 91, lgd: 10%}
    loans:
      - {loan_id: A, lgd: 90%, expect: {provision: 90000, top_up: 0}}
      - {loan_id: B, security_value: 500000, expect: {provision: 25000, top_up: 15000}}
      - {loan_id: C, accrued_interest: 10000, expect: {provision: 44000, general_provision: 0}}

  - name: Without an NPA, the Stage 3 clock starts on the first date in Stage 3
    defaults: {credit_impaired: true}
    loans:
      - {loan_id: A, as_of: 2027-06-30, expect: {floor: 40000}}
      - {loan_id: A, as_of: 2028-06-30, expect: {floor: 40000}}
      - {loan_id: A, as_of: 2028-07-01, expect: {floor: 100000}}

  - name: A guarantee scheme's cover counts as secured in Stage 3
    about: 20,000 + 75% x 80,000 is covered, so 10% x 80,000 + 25% x 20,000. Capped at 30,000, 10% x 50,000 + 25% x 50,000.
    defaults: {product: credit_guaranteed, dpd: 91, security_value: 20000, guarantee_scheme: cgtmse, guarantee_cover: 75%}
    loans:
      - {loan_id: A, expect: {floor: 13000}}
      - {loan_id: B, guarantee_cap: 30000, expect: {floor: 17500}}

  - name: A deferred start adds a specific provision for each quarter, on top of the ECL or its floor
    about: >-
      A is 1% + 4 x 0.375%, B 1% + 4 x 0.5625%, C 1.25% + 2 x 0.5625% and D 1% + 0.5625%. With another credit event the
      floor is 5%, so E is 5% + 2.25% and F 5% + 4.5%. K is its ECL of 45% + 2.25%. I's surplus covers none of them.
    defaults: {product: project_construction, lgd: 0%, quarters_deferred: 4}
    loans:
      - {loan_id: A, infrastructure: true, expect: {stage: 2, provision: 2500, rules: [commencement_deferred]}}
      - {loan_id: B, expect: {provision: 3250}}
      - {loan_id: C, product: cre_construction, quarters_deferred: 2, infrastructure: true, expect: {provision: 2375}}
      - {loan_id: D, product: cre_rh_construction, quarters_deferred: 1, expect: {provision: 1562.50}}
      - {loan_id: E, dpd: 31, expect: {provision: 7250, rules: [over_30_days, commencement_deferred]}}
      - {loan_id: F, dpd: 31, quarters_deferred: 8, expect: {provision: 9500}}
      - {loan_id: G, dpd: 91, expect: {stage: 3, provision: 40000, rules: [npa, over_30_days]}}
      - {loan_id: H, product: project_operational, expect: {stage: 1, provision: 400}}
      - {loan_id: I, dpd: 31, quarters_deferred: 0, pd_lifetime: 90%, lgd: 50%, expect: {provision: 45000}}
      - {loan_id: J, quarters_deferred: 0, expect: {stage: 1, provision: 1000}}
      - {loan_id: K, pd_lifetime: 90%, lgd: 50%, expect: {provision: 47250, general_provision: 45000}}
      - {loan_id: L, quarters_deferred: 9, expect: {stage: 3, provision: 40000}}

  - name: Floors are tested for each category and stage, and the top-up is shared by shortfall
    about: >-
      A to C have floors of 1,200 and ECL of 100 + 300 + 600. The 200 is shared 300 to 100. D's and E's surpluses, in
      another stage and another category, do not count. F's covers G. D's 5,000 over its floor covers H's 3,020 under.
    loans:
      - {loan_id: A, lgd: 5%, expect: {top_up: 150, provision: 250, general_provision: 250}}
      - {loan_id: B, lgd: 15%, expect: {top_up: 50, provision: 350}}
      - {loan_id: C, lgd: 30%, expect: {top_up: 0, provision: 600}}
      - {loan_id: D, dpd: 31, pd_lifetime: 20%, expect: {provision: 10000, general_provision: 10000}}
      - {loan_id: E, product: gold, expect: {provision: 1000}}
      - {loan_id: F, product: farm, lgd: 20%, expect: {provision: 400}}
      - {loan_id: G, product: farm, lgd: 5%, expect: {top_up: 0, provision: 100}}
      - {loan_id: H, dpd: 31, expect: {floor: 5000, top_up: 0, provision: 1980}}

  - name: A bank may choose to test each loan
    set: {floor_level: loan}
    loans:
      - {loan_id: A, lgd: 5%, expect: {top_up: 300, provision: 400}}
      - {loan_id: B, lgd: 15%, expect: {top_up: 100, provision: 400}}
      - {loan_id: C, lgd: 30%, expect: {top_up: 0, provision: 600}}

  - name: A portfolio's floor is the sum of rounded floors, and odd paise go by loan id
    about: >-
      A to C are short of 300 each and D has 800 over, which leaves 100 for three. E and F are each 0.40% x 1,001.25 =
      4.005, rounded up.
    loans:
      - {loan_id: C, lgd: 5%, expect: {top_up: 33.33}}
      - {loan_id: A, lgd: 5%, expect: {top_up: 33.34}}
      - {loan_id: B, lgd: 5%, expect: {top_up: 33.33}}
      - {loan_id: D, lgd: 60%, expect: {top_up: 0}}
      - {loan_id: E, product: other, principal: 1001.25, lgd: 0%, expect: {provision: 4.01}}
      - {loan_id: F, product: other, principal: 1001.25, lgd: 0%, expect: {provision: 4.01}}
    totals: {provision: 1608.02}

  - name: A fraud is provided in full, less eligible collateral, and never below its schedule
    about: D is 10% of a fully secured gold loan.
    defaults: {fraud: true, lgd: 5%}
    loans:
      - {loan_id: A, expect: {stage: 3, provision: 100000}}
      - {loan_id: B, security_value: 100000, expect: {provision: 100000}}
      - {loan_id: C, security_value: 30000, eligible_collateral: 30000, expect: {provision: 70000}}
      - {loan_id: D, security_value: 120000, product: gold, expect: {provision: 10000}}

  - name: Add-ons for a wilful defaulter and a late resolution come on top, up to the exposure
    about: 5% and 20% of 1,00,000. They are not general provisions.
    loans:
      - {loan_id: A, wilful_defaulter: true, expect: {stage: 1, add_on: 5000, provision: 6000, general_provision: 1000}}
      - {loan_id: B, dpd: 91, resolution_add_on: 20%, expect: {provision: 70000}}
      - {loan_id: C, dpd: 91, resolution_add_on: 20%, wilful_defaulter: true, lgd: 10%, expect: {provision: 65000}}
      - {loan_id: D, fraud: true, wilful_defaulter: true, expect: {provision: 100000}}
      - {loan_id: E, instrument: equity, wilful_defaulter: true, expect: {add_on: 0, provision: 0}}

  # Measurement

  - name: The loss runs month by month on the scheduled balance, discounted
    about: >-
      The sum of (1 - h)^(t - 1) x h x 50% x balance x 1.12^(-t/12), with h = 1 - 0.98^(1/12) and an annuity at 1% a month,
      over 12 months and over 24. Stage 3 is not discounted.
    defaults: {repayment: emi, eir: 12%}
    loans:
      - {loan_id: A, expect: {ecl: 747.55}}
      - {loan_id: B, dpd: 31, expect: {ecl: 992.99}}
      - {loan_id: C, dpd: 91, expect: {ecl: 50000}}
    alerts: [own_curve]

  - name: Stage 1 looks 12 months ahead or to maturity, but a lease takes its lifetime
    about: A is (1 - 0.98^0.5) x 50,000.
    loans:
      - {loan_id: A, remaining_months: 6, expect: {horizon: 6 months, ecl: 502.53}}
      - {loan_id: B, instrument: lease_receivable, expect: {stage: 1, horizon: 24 months, ecl: 1980}}
      - {loan_id: C, dpd: 31, pd_lifetime: 10%, expect: {pd: 10%, ecl: 5000}}
    no_alerts: [own_curve, lgd]

  - name: A forecast of the economy moves no PD until the bank gives a correlation
    loans:
      - {loan_id: A, segment: stressed, expect: {pd: 2%, ecl: 1000}}

  - name: Prepayment shrinks the balance at risk
    about: The sum over 12 months of (1 - h)^(t - 1) x h x 50,000 x 0.8^((t - 1)/12)
    set: {prepayment: 20%}
    loans:
      - {loan_id: A, expect: {ecl: 904.98}}

  - name: A PD is at least 0.03%, and a loan that owes nothing or is in Stage 3 needs none
    loans:
      - {loan_id: A, pd_12m: 0.029%, expect: {pd: 0.03%, ecl: 15}}
      - {loan_id: B, pd_12m: 0.031%, expect: {pd: 0.031%, ecl: 15.50}}
      - {loan_id: C, pd_12m: ~, lgd: ~, principal: 0, expect: {provision: 0}}
      - {loan_id: D, pd_12m: ~, dpd: 91, expect: {ecl: 50000}}

  - name: A performing loan with no PD is refused
    loans:
      - {loan_id: A, pd_12m: ~}
    refused: needs a PD

  - name: The fallback LGDs are 70% unsecured, 65% secured and 30% on eligible collateral, and are no floor
    about: D is 30% x 20,000 + 65% x 40,000 + 70% x 40,000.
    defaults: {dpd: 91, lgd: ~}
    loans:
      - {loan_id: A, expect: {ecl: 70000}}
      - {loan_id: B, security_value: 150000, expect: {ecl: 65000}}
      - {loan_id: C, security_value: 150000, product: gold, expect: {ecl: 30000}}
      - {loan_id: D, security_value: 60000, eligible_collateral: 20000, expect: {lgd: 60%, ecl: 60000}}
      - {loan_id: E, security_value: 100000, eligible_collateral: 0, product: gold, expect: {ecl: 65000}}
      - {loan_id: F, lgd: 10%, expect: {ecl: 10000}}
    alerts: [lgd]

  - name: Undrawn amounts and guarantees are converted, and floored after that
    about: A commitment of over a year takes 40% and a shorter one 30%. The floor is 0.40%.
    defaults: {principal: 0, undrawn: 100000}
    loans:
      - {loan_id: A, instrument: financial_guarantee, cancellable: true, expect: {ead: 100000, ecl: 1000, floor: 400}}
      - {loan_id: B, instrument: performance_guarantee, expect: {ead: 50000, ecl: 500, floor: 200}}
      - {loan_id: C, instrument: letter_of_credit, expect: {ead: 20000}}
      - {loan_id: D, cancellable: true, expect: {ead: 5000}}
      - {loan_id: E, commitment_months: 12, expect: {ead: 30000}}
      - {loan_id: F, commitment_months: 13, remaining_months: 6, expect: {ead: 40000}}
      - {loan_id: G, remaining_months: 12, expect: {ead: 30000}}
      - {loan_id: H, remaining_months: 13, expect: {ead: 40000}}
      - {loan_id: I, remaining_months: ~, maturity_date: 2028-06-30, expect: {ead: 30000}}
      - {loan_id: J, remaining_months: ~, maturity_date: 2028-07-01, expect: {ead: 40000}}
      - {loan_id: K, remaining_months: 6, repayment: revolving, expect: {ead: 40000}}
      - {loan_id: L, remaining_months: ~, repayment: demand, expect: {ead: 40000}}
      - {loan_id: M, principal: 40000, accrued_interest: 1000, expect: {ead: 81000, floor: 324}}
      - {loan_id: N, repayment: revolving, cancellable: true, working_capital_limits: 1500000000, expect: {ead: 20000}}
      - {loan_id: O, repayment: revolving, cancellable: true, working_capital_limits: 1499999999, expect: {ead: 5000}}

  - name: The lower conversion factors rise on 1 April 2030
    defaults: {principal: 0, undrawn: 100000}
    loans:
      - {loan_id: A, as_of: 2030-03-31, cancellable: true, expect: {ead: 5000}}
      - {loan_id: B, as_of: 2030-03-31, commitment_months: 12, expect: {ead: 30000}}
      - {loan_id: A, as_of: 2030-04-01, cancellable: true, expect: {ead: 10000}}
      - {loan_id: B, as_of: 2030-04-01, commitment_months: 12, expect: {ead: 40000}}

  - name: Trade receivables take the provision matrix, and other financial assets a loss rate
    about: The rate x 1,00,000. Both take the floor of "anything else", whatever their product.
    defaults: {instrument: trade_receivable, product: unsecured_retail, pd_12m: ~, lgd: ~}
    loans:
      - {loan_id: A, dpd: 0, expect: {approach: simplified, ecl: 300, floor: 400, category: other}}
      - {loan_id: B, dpd: 1, expect: {ecl: 1600}}
      - {loan_id: C, dpd: 30, expect: {ecl: 1600}}
      - {loan_id: D, dpd: 31, expect: {ecl: 3600}}
      - {loan_id: E, dpd: 60, expect: {ecl: 3600}}
      - {loan_id: F, dpd: 61, expect: {ecl: 6600}}
      - {loan_id: G, dpd: 90, expect: {ecl: 6600}}
      - {loan_id: H, dpd: 91, expect: {ecl: 10600}}
      - {loan_id: K, instrument: other_financial_asset, expect: {ecl: 100, floor: 400}}

  - name: RBI's worked matrix gives Rs 5,80,000 on receivables of Rs 3 crore
    defaults: {instrument: trade_receivable}
    loans:
      - {loan_id: A, principal: 15000000}
      - {loan_id: B, principal: 7500000, dpd: 15}
      - {loan_id: C, principal: 4000000, dpd: 45}
      - {loan_id: D, principal: 2500000, dpd: 75}
      - {loan_id: E, principal: 1000000, dpd: 120}
    totals: {provision: 580000}
    alerts: [one_scenario]

  - name: Any of RBI's signs of a rise in risk gives Stage 2
    loans: [{loan_id: A, sicr_sign: covenants, expect: {stage: 2, rules: [own_criteria]}}]

  - name: An NPA under the old rules is not upgraded by the new ones
    loans:
      - {loan_id: A, as_of: 2027-03-31, repayment: revolving, limit_review_due_on: 2026-06-30, lgd: 0%}
      - {loan_id: A, repayment: revolving, limit_review_due_on: 2026-06-30, lgd: 0%, expect: {stage: 3, provision: 40000}}

  - name: What the Centre guarantees stays in Stage 1, but earns no interest once it is over 90 days overdue
    defaults: {government_guaranteed: true}
    loans:
      - {loan_id: A, dpd: 90, expect: {interest_basis: gross}}
      - {loan_id: B, dpd: 91, expect: {stage: 1, provision: 0, interest_basis: cash}}

  - name: A deposit is eligible collateral, and the add-ons come from the facts
    about: B is its ECL of 1,000 and 5%. C is 1,000 and 20% for a late plan.
    loans:
      - {loan_id: A, product: against_deposit, security_value: 100000, lgd: ~, expect: {lgd: 30%}}
      - {loan_id: B, wilful_default_listings: 1, expect: {provision: 6000}}
      - {loan_id: C, exposure_of_all_banks: 15000000000, review_began_on: 2026-09-30, expect: {provision: 21000}}

  - name: Holdings at fair value take no allowance
    loans:
      - {loan_id: A, instrument: mutual_fund, expect: {approach: out_of_scope, provision: 0, interest_next_month: blank}}
      - {loan_id: B, instrument: equity, expect: {approach: out_of_scope, provision: 0}}
      - {loan_id: C, instrument: security_receipt, expect: {approach: out_of_scope, provision: 0}}
      - {loan_id: D, instrument: fvtpl, expect: {approach: out_of_scope, provision: 0}}

  - name: A POCI asset books the change in its lifetime ECL, even a gain, with no floor
    about: 35,000 and 20,000, each less 30,000. C and D take the model's 1,980 and 50,000.
    defaults: {poci: true, ecl_at_purchase: 30000}
    loans:
      - {loan_id: A, lifetime_ecl: 35000, expect: {approach: poci, provision: 5000, general_provision: 0, interest_basis: cash}}
      - {loan_id: B, lifetime_ecl: 20000, expect: {provision: -10000, top_up: 0}}
      - {loan_id: C, ecl_at_purchase: 1000, expect: {provision: 980}}
      - {loan_id: D, dpd: 91, expect: {provision: 20000, floor: 0}}
    alerts: [poci_on_a_pd]

  - name: A POCI asset needs its ECL at purchase
    loans:
      - {loan_id: A, poci: true}
    refused: the lifetime ECL that its price allowed for

  - name: A default loss guarantee is shared by loss in every stage, and floors still apply
    about: Pool P's 25,500 is half of 1,000 + 50,000. Pool Q's cover is more than its loss.
    loans:
      - {loan_id: A, dlg_pool: P, dlg_cover: 25500, expect: {ecl: 500}}
      - {loan_id: B, dlg_pool: P, dlg_cover: 25500, dpd: 91, expect: {ecl: 25000, provision: 40000}}
      - {loan_id: C, dlg_pool: Q, dlg_cover: 9000, dpd: 31, expect: {ecl: 0, provision: 5000}}
      - {loan_id: D, dlg_pool: R, dlg_cover: 0, expect: {ecl: 1000}}
      - {loan_id: E, expect: {ecl: 1000}}

  - name: A guaranteed pool needs its cover
    loans:
      - {loan_id: A, dlg_pool: P}
    refused: needs the cover that the pool has left

  - name: A guaranteed pool has one cover
    loans:
      - {loan_id: A, dlg_pool: P, dlg_cover: 5000}
      - {loan_id: B, dlg_pool: P, dlg_cover: 6000}
    refused: must be the same on every loan of a pool

  - name: Interest accrues on the gross amount, and not at all in Stage 3
    about: 1.12^(1/12) - 1, of 1,00,000 and of 1,02,000
    defaults: {eir: 12%}
    loans:
      - {loan_id: A, expect: {interest_basis: gross, interest_next_month: 948.88}}
      - {loan_id: B, dpd: 31, accrued_interest: 2000, expect: {interest_basis: gross, interest_next_month: 967.86}}
      - {loan_id: C, dpd: 91, expect: {interest_basis: cash, interest_next_month: 0}}
      - {loan_id: D, dpd: 91, eir: ~, expect: {interest_next_month: blank}}

  # Judgements

  - name: An override lifts a presumption but no backstop, and one to Stage 3 takes the borrower
    loans:
      - {loan_id: A, dpd: 90, expect: {stage: 1, ecl: 1000}}
      - {loan_id: B, dpd: 91, expect: {stage: 3}}
      - {loan_id: C, credit_impaired: true, expect: {stage: 3}}
      - {loan_id: D, restructured_on: 2026-06-30, plan_repaid: 10%, expect: {stage: 2}}
      - {loan_id: E, product: project_construction, quarters_deferred: 1, expect: {stage: 2}}
      - {loan_id: F1, borrower_id: F, expect: {stage: 3, provision: 50000, npa: false}}
      - {loan_id: F2, borrower_id: F, expect: {stage: 3}}
      - {loan_id: G, expect: {stage: 2, provision: 5000}}
      - {loan_id: H, dpd: 31, expect: {stage: 2}}
    adjustments:
      - {loan_id: A, stage: 1, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: B, stage: 1, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: C, stage: 2, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: D, stage: 1, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: E, stage: 1, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: F1, stage: 3, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: F2, stage: 1, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: G, stage: 2, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: H, stage: 1, reason: Expired, maker: Asha, checker: Ravi, expires_on: 2027-06-29}

  - name: A release stops at the floor, and a top-up absorbs an addition
    about: The floors are 400, 5,000 and 40,000. An overlay in Stage 3 is general as far as it is above the floor.
    loans:
      - {loan_id: A, expect: {ecl: 1000, overlay: -900, top_up: 300, provision: 400}}
      - {loan_id: B, dpd: 31, expect: {ecl: 1980, overlay: 1000, top_up: 2020, provision: 5000}}
      - {loan_id: C, dpd: 91, expect: {provision: 40000, general_provision: 0}}
      - {loan_id: D, dpd: 91, expect: {provision: 57000, general_provision: 7000}}
      - {loan_id: E, dpd: 91, lgd: 35%, expect: {provision: 42000, general_provision: 2000}}
    adjustments:
      - {loan_id: A, amount: -900, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: B, amount: 1000, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: C, amount: -20000, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: D, amount: 7000, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}
      - {loan_id: E, amount: 7000, reason: Review, maker: Asha, checker: Ravi, expires_on: 2027-06-30}

  - name: Expected cash flows replace the model in Stage 3, above the floor
    about: A is 60% x (1,00,000 - 55,000 / 1.10) + 40% x 1,00,000. B is 1,00,000 - 96,800 / 1.10^2.
    defaults: {dpd: 91, eir: 10%}
    loans:
      - {loan_id: A, expect: {ecl: 70000, provision: 70000}}
      - {loan_id: B, expect: {ecl: 20000, provision: 40000}}
    cash_flows:
      - {loan_id: A, scenario: sale, weight: 60%, date: 2028-06-30, amount: 55000}
      - {loan_id: A, scenario: none, weight: 40%, date: 2028-06-30, amount: 0}
      - {loan_id: B, scenario: sale, weight: 100%, date: 2029-06-30, amount: 96800}

  # Alerts

  - name: Secured retail that is a rupee short of cover is flagged, as is a valuation a day over two years old
    loans:
      - {loan_id: A, product: secured_retail, security_value: 99999}
      - {loan_id: B, dpd: 91, principal: 75000001, security_value: 100000, valued_on: 2025-06-29}
    alerts: [secured_retail_not_covered, valuation_due]

  - name: An undated valuation is flagged once the borrower's loans pass Rs 7.5 crore
    defaults: {borrower_id: X, dpd: 91}
    loans:
      - {loan_id: A, principal: 75000000}
      - {loan_id: B, security_value: 100000}
    alerts: [valuation_due]

  - name: Full cover, Rs 7.5 crore exactly and a valuation two years old pass
    defaults: {dpd: 91, principal: 75000001, security_value: 100000}
    loans:
      - {loan_id: A, product: secured_retail, principal: 100000}
      - {loan_id: B, principal: 75000000}
      - {loan_id: C, valued_on: 2025-06-30}
      - {loan_id: D, security_value: 0}
      - {loan_id: E, dpd: 90}
    no_alerts: [secured_retail_not_covered, valuation_due]

  # Transition

  - name: The add-back to CET1 falls from four fifths to one fifth
    loans:
      - {loan_id: A, expect: {cet1_add_back: [80%, 60%, 40%, 20%]}}
