# yaml-language-server: $schema=../schemas/policy.schema.json
format: 2
id: rbi_2026
title: RBI's ECL directions for commercial banks, 2026
version: "2"
corrects:
  version: "1"
  date: 2026-12-24
  about: >-
    The conversion factors were those of the old capital rules. The add-on for a deferred project is specific, and comes on top of
    the ECL. The add-ons for a late or failed plan, the provision on non-performing assets at FVTPL, the annexes, and a test of rising risk by grade were missing.
effective_from: 2027-04-01
source: >-
  F is a paragraph of RBI's Commercial Banks (Asset Classification, Provisioning and Income Recognition) Directions of
  27 April 2026, SA one of its directions on the capital charge for credit risk, and RSA one of those on stressed assets.
include: [parts/rbi_ecl, parts/grade_pds]
replace: [conversion, converted_undrawn, provision_matrix, eligible, time_in_stage_3, stage_2_floor_rate, no_allowance, interest_basis]

inputs:
  credit_impaired: {type: flag, if_absent: false, about: "Financial distress, a concession for it, or likely insolvency"}
  sicr: {type: flag, if_absent: false, about: Risk has risen significantly by the bank's own documented criteria}
  wilful_defaulter: {type: flag, if_absent: false, about: A director of the borrower is a listed wilful defaulter}
  sicr_sign:
    if_absent: none
    clause: F 29, Annex 1
    about: Which of RBI's eighteen signs of a rise in risk the bank has found
    choices:
      [none, own_pricing, stricter_terms, market_prices, external_rating, internal_rating, business_conditions, operating_results,
       other_facilities, regulation_or_technology, collateral_value, shareholder_guarantee, parent_support, covenants,
       payment_behaviour, closer_monitoring, watch_list, past_due_record, late_fees]
  working_capital_limits: {type: money, optional: true, about: The borrower's working capital limits from all banks}

parameters:
  floor_level: {value: portfolio, choices: [portfolio, loan], clause: F 90, about: Where the floors of Stages 1 and 2 are tested}
  over_limit_days:
    value: 60
    clause: F 33
    assumption: A revolving facility is in Stage 2 once it has been over its limit for 60 days. The text says "up to 60 days".
  effective_rate_for_new_from: {value: 2027-04-01, clause: F 50}
  effective_rate_for_all_from: {value: 2030-03-31, clause: F 50}
  pd_floor: {value: 0.03%, type: rate, clause: F 96}
  eligible_collateral_lgd: {value: 30%, type: rate, clause: F 98}
  cancellable_factor: {values: {2000-04-01: 5%, 2030-04-01: 10%}, clause: "F 84; SA 22(2)"}
  short_commitment_factor: {values: {2000-04-01: 30%, 2030-04-01: 40%}, clause: "F 84; SA 22(2)"}
  large_limits_from: {value: 150 crore, clause: SA 22(2)}
  wilful_defaulter_rate: {value: 5%, type: rate, clause: F 101(4)}

grids:
  conversion:
    clause: F 84, 85, 87, 100; SA 22(2)
    assumption: A letter of credit is taken to be for trade, and to run for under a year.
    keys: 4
    columns: [instrument, is_large_working_capital, cancellable, is_long_commitment, factor]
    rows:
      - [financial_guarantee,   any,  any,   any,   100%]
      - [performance_guarantee, any,  any,   any,   50%]
      - [letter_of_credit,      any,  any,   any,   20%]
      - [any,                   true, any,   any,   20%]
      - [any,                   any,  true,  any,   cancellable_factor]
      - [any,                   any,  false, false, short_commitment_factor]
      - [any,                   any,  false, true,  40%]

  provision_matrix:
    clause: F 41, Annex 2
    about: Lifetime loss rates of trade receivables, from RBI's own example
    illustrative: true
    columns: [dpd, rate]
    rows: [[0 to 0, 0.3%], [1 to 30, 1.6%], [31 to 60, 3.6%], [61 to 90, 6.6%], [over 90, 10.6%]]

  floors:
    clause: F 82
    assumption: The floors are rates on the exposure at default. The text names no base.
    columns: [category, stage_1, stage_2, schedule]
    choices: {schedule: [A, B, C, D]}
    rows:
      - [secured_retail,        0.40%, 5%,    A]   # (i)
      - [corporate,             0.40%, 5%,    A]   # (ii)
      - [small_micro,           0.25%, 5%,    A]   # (iii)
      - [medium_enterprise,     0.40%, 5%,    A]   # (iv)
      - [farm,                  0.25%, 5%,    A]   # (v)
      - [financial_institution, 0.40%, 5%,    A]   # (vi)
      - [against_deposit,       0.40%, 0.40%, B]   # (vii)
      - [gold,                  0.40%, 1.50%, B]   # (viii)
      - [state_government,      0.40%, 2.50%, B]   # (ix)
      - [unsecured_retail,      1%,    5%,    C]   # (x)
      - [housing,               0.25%, 1.50%, B]   # (xi)(a)
      - [cre_construction,      1.25%, 5%,    A]   # (xi)(b)(i)
      - [cre_rh_construction,   1%,    5%,    A]   # (xi)(b)(ii)
      - [residential_property,  0.40%, 1.50%, D]   # (xi)(c)
      - [commercial_property,   0.40%, 2.50%, D]   # (xi)(d)
      - [project_construction,  1%,    5%,    A]   # (xii)(a)
      - [project_operational,   0.40%, 5%,    A]   # (xii)(b)
      - [credit_guaranteed,     0.25%, 0.25%, B]   # (xiii)
      - [calamity_restructured, 5%,    10%,   A]   # (xiv)
      - [other,                 0.40%, 5%,    A]   # (xv)

  by_product:
    clause: F 82, 92
    assumption: Microfinance and credit cards, which have no row of their own, are unsecured retail.
    columns: [product, category]
    choices:
      category: &categories
        [secured_retail, corporate, small_micro, medium_enterprise, farm, financial_institution, against_deposit, gold,
         state_government, unsecured_retail, housing, cre_construction, cre_rh_construction, residential_property,
         commercial_property, project_construction, project_operational, credit_guaranteed, calamity_restructured, other]
    rows:
      - [secured_retail,                               secured_retail]
      - [[corporate, cre, cre_rh],                     corporate]        # real estate once operational: note 2 to (xi)
      - [small_micro,                                  small_micro]
      - [medium_enterprise,                            medium_enterprise]
      - [farm,                                         farm]
      - [financial_institution,                        financial_institution]
      - [against_deposit,                              against_deposit]
      - [gold,                                         gold]
      - [state_government,                             state_government]
      - [[unsecured_retail, microfinance, credit_card], unsecured_retail]
      - [housing,                                      housing]
      - [cre_construction,                             cre_construction]
      - [cre_rh_construction,                          cre_rh_construction]
      - [residential_property,                         residential_property]
      - [commercial_property,                          commercial_property]
      - [project_construction,                         project_construction]
      - [project_operational,                          project_operational]
      - [credit_guaranteed,                            credit_guaranteed]
      - [[other, central_government],                  other]

values:
  is_overdue_holding:
    clause: F 9(2), 86
    about: An investment at FVTPL or another financial asset that is overdue for as long as makes a loan an NPA
    formula: instrument in [fvtpl, other_financial_asset] and dpd > prudential.npa_days and not exempt
  impaired_otherwise: owes_or_may_draw and (credit_impaired or prudential.fraud or is_overdue_holding)
  is_impaired: prudential.npa or impaired_otherwise
  is_large_working_capital: >-
    repayment == revolving and product != credit_card and working_capital_limits is given and working_capital_limits >= large_limits_from
  fvtpl_npa_date:
    clause: F 8(8), 9(2), 83
    table:
      - {when: instrument != fvtpl or not owes or exempt, then: blank}
      - {when: dpd > prudential.npa_days, then: "earliest(as_of - dpd + 1 + prudential.npa_days, npa_date, prudential.in_default.since)"}
      - {otherwise: "earliest(npa_date, prudential.in_default.since)"}

staging:
  - {id: npa, when: prudential.npa, stage: 3, clause: "F 6(5), 8, 25, 77", backstop: true}
  - {id: credit_impaired, when: impaired_otherwise, stage: 3, clause: "F 6(3), 101(2)", backstop: true}
  - {id: borrower_in_stage_3, when: in_stage_3 and not is_impaired, stage: 3, clause: F 76, backstop: true}
  - {id: over_30_days, when: dpd > sicr_days and not sicr_rebutted and not exempt, stage: 2, clause: "F 28, 33, 34, 37"}
  - id: over_limit
    when: owes and prudential.days_over_limit >= over_limit_days and not sicr_rebutted and not exempt
    stage: 2
    clause: F 33
  - {id: pd_has_risen, when: pd_has_risen and not exempt, stage: 2, clause: "F 26, 27"}
  - id: grade_has_worsened
    when: >-
      lifetime_pd_by_grade is given and lifetime_pd_first_expected is given and pd_lifetime_at_origination is missing
      and lifetime_pd_by_grade >= pd_rise * lifetime_pd_first_expected and lifetime_pd_by_grade > pd_floor and not exempt
    stage: 2
    clause: F 26, 27
  - {id: own_criteria, when: (sicr or sicr_sign != none) and not exempt, stage: 2, clause: "F 29 to 32"}
  - id: restructured
    when: prudential.in_specified_period and not prudential.is_small_msme
    stage: 2
    clause: F 78 to 81
    backstop: true
  - {id: commencement_deferred, when: is_deferred and stage_so_far < 3, stage: 2, clause: F 82(4), backstop: true}

measurement:
  converted_undrawn:
    - {when: undrawn == 0, then: 0}
    - {when: "prudential.fraud and instrument in [performance_guarantee, letter_of_credit]", then: undrawn, clause: F 101(2)}
    - {otherwise: conversion.factor * undrawn}
  always_lifetime: {formula: instrument == lease_receivable, clause: F 41}
  no_allowance: {formula: exempt and stage == 1, clause: "F 37, 38", about: An exempt exposure takes no Stage 1 ECL}
  category:
    choices: *categories
    table:
      - {when: "approach in [simplified, out_of_scope]", then: other, clause: "F 83, 86"}
      - {when: prudential.calamity_restructured or prudential.calamity_plans > 0, then: calamity_restructured, clause: F 82(4)(xiv)}
      - {when: "prudential.guarantee_scheme in [cgtmse, crgftlih, ncgtc]", then: credit_guaranteed, clause: F 82(4)(xiii)}
      - {otherwise: by_product.category}
  eligible:
    clause: F 98
    formula: min(ead, first_of(eligible_collateral, if product in [gold, against_deposit] then security_value else 0))
  time_in_stage_3:
    assumption: Time in Stage 3 runs from the NPA date, or from the first date in Stage 3 if that is earlier.
    formula: if fvtpl_npa_date is given then time_since(fvtpl_npa_date) else in_stage_3.held_for
  stage_2_floor_rate: {formula: if is_deferred and only_deferred then floors.stage_1 else floors.stage_2, clause: F 82(4)}
  secured_for_floor:
    - when: category == credit_guaranteed
      then: min(ead, security_value + prudential.guaranteed)
      clause: F 82(5)
    - {otherwise: "min(ead, security_value)", clause: F 6(24)}
  floor:
    clause: F 82
    table:
      - when: stage == 3 and prudential.fraud
        then: max(stage_3_floor, ead - eligible)
        clause: F 101(2)
      - when: approach == poci
        then: 0
        assumption: A POCI asset takes no floor, since only the change in its ECL is booked.
      - {when: stage == 3, then: stage_3_floor}
      - {when: stage == 2, then: stage_2_floor_rate * ead}
      - {when: no_allowance, then: 0}
      - {otherwise: floors.stage_1 * ead}

  shortfall: max(0, minimum_provision - before_floor)
  pooled: floor_level == portfolio and stage < 3 and not is_deferred and approach in [general, simplified]
  top_up:
    clause: F 90
    table:
      - {when: pooled or (approach == poci and minimum_provision == 0), then: 0}
      - {otherwise: shortfall}
  deferment_add_on:
    clause: F 82(4); RSA 120
    table:
      - {when: not is_deferred or stage == 3, then: 0%}
      - {when: prudential.infrastructure and product == project_construction, then: quarters_deferred * infrastructure_deferment_rate}
      - {otherwise: quarters_deferred * deferment_rate}
  wilful_add_on: {formula: if wilful_defaulter or prudential.wilful_default_listings > 0 then wilful_defaulter_rate else 0%, clause: F 101(4)}
  add_on:
    clause: F 101(1)
    table:
      - {when: instrument == fvtpl and prudential.fraud, then: round(ead - eligible), clause: F 101(2)}
      - {when: fvtpl_npa_date is given, then: round(stage_3_floor), clause: F 83}
      - {when: approach == out_of_scope, then: 0}
      - {otherwise: round((wilful_add_on + prudential.stress_add_on + deferment_add_on) * ead)}
  interest_basis:
    clause: F 9(8)(iii), 113, 115, 116
    choices: [gross, net, cash]
    formula: if stage == 3 or approach == poci or prudential.is_unpaid_by_government then cash else gross
  general_provision:
    clause: F 75
    table:
      - {when: "stage < 3 and (approach == general or (approach == simplified and not past_default_presumption))", then: "max(0, provision - add_on)"}
      - {otherwise: "max(0, min(overlay, provision - minimum_provision))"}

minimums:
  - id: portfolio_floor
    when: pooled
    at_least: 100%
    of: minimum_provision
    by: [category, stage]
    clause: F 90
    assumption: A portfolio's top-up is shared among its loans in proportion to each one's own shortfall.

controls:
  - id: one_scenario
    title: The ECL is weighted over several scenarios
    when: scenarios.count == 1
    amount: provision
    clause: F 47 to 49
    say: The directions require several economic scenarios, and this run has one.

alerts:
  - id: effective_rate_required
    when: >-
      approach == general and stage < 3 and owes and tape.eir is missing
      and (as_of >= effective_rate_for_all_from or (disbursed_on is given and disbursed_on >= effective_rate_for_new_from))
    clause: F 50
    say: These loans are discounted at their contract rate, though the directions now ask for the effective rate. Give `eir`.
  - id: poci_on_a_pd
    when: approach == poci and stage < 3 and lifetime_ecl is missing
    clause: F 24
    say: These assets were credit-impaired when bought, and are measured as performing loans, which may show a false gain. Give `lifetime_ecl`.
  - id: secured_retail_not_covered
    when: category == secured_retail and security_value < principal
    clause: F 82 footnote 6
    say: Secured retail means fully covered by security, and these loans are not. Check their product.
  - id: valuation_due
    when: >-
      stage == 3 and security_value > 0 and borrower.sum(exposure) > 7.5 crore
      and (prudential.valued_on is missing or time_since(prudential.valued_on) > 2 years)
    clause: F 55
    say: The security of a Stage 3 exposure above Rs 7.5 crore must be valued every two years, and no such valuation is on the tape.

approved:
  by: "The ecl-engine project, as its reading of the source"
  date: 2026-12-24
  seal: rbi_2026@2/d794f40e1375a6e02468c9c3966b87c0d53a0160afee7b59fa9a79b444c75ac1
