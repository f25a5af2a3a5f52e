# yaml-language-server: $schema=../schemas/policy.schema.json
format: 1
id: rbi_2026
title: RBI's ECL directions for commercial banks, 2026
version: "1"
effective_from: 2027-04-01
source: >-
  F is a paragraph of RBI's Commercial Banks (Asset Classification, Provisioning and Income Recognition) Directions of
  27 April 2026, without their annexes.
include: [parts/rbi_ecl]

inputs:
  credit_impaired: {type: flag, if_absent: false, about: "Financial distress, a concession for it, or likely insolvency"}
  sicr: {type: flag, if_absent: false, about: Risk has risen significantly by the bank's own documented criteria}
  wilful_defaulter: {type: flag, if_absent: false, about: A director of the borrower is a listed wilful defaulter}

parameters:
  floor_level: {value: portfolio, choices: [portfolio, loan], clause: F 90, about: Where the floors of Stages 1 and 2 are tested}
  over_limit_days:
    value: 60
    clause: F 33
    assumption: A revolving facility is in Stage 2 once it has been over its limit for 60 days. The text says "up to 60 days".
  pd_floor: {value: 0.03%, type: rate, clause: F 96}
  eligible_collateral_lgd: {value: 30%, type: rate, clause: F 98}
  cancellable_factor: {value: 5%, clause: F 84 footnote 9}
  wilful_defaulter_rate: {value: 5%, type: rate, clause: F 101(4)}

grids:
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
  impaired_otherwise: owes_or_may_draw and (credit_impaired or prudential.fraud)
  is_impaired: prudential.npa or impaired_otherwise

staging:
  - {id: npa, when: prudential.npa, stage: 3, clause: "F 6(5), 8", backstop: true}
  - {id: credit_impaired, when: impaired_otherwise, stage: 3, clause: "F 6(3), 101(2)", backstop: true}
  - {id: borrower_in_stage_3, when: in_stage_3 and not is_impaired, stage: 3, clause: F 76, backstop: true}
  - {id: over_30_days, when: dpd > sicr_days and not sicr_rebutted and not exempt, stage: 2, clause: "F 33, 34, 37"}
  - id: over_limit
    when: owes and prudential.days_over_limit >= over_limit_days and not sicr_rebutted and not exempt
    stage: 2
    clause: F 33
  - {id: pd_has_risen, when: pd_has_risen and not exempt, stage: 2, clause: "F 26, 27"}
  - {id: own_criteria, when: sicr and not exempt, stage: 2, clause: "F 29, 30"}
  - id: restructured
    when: prudential.in_specified_period and not prudential.is_small_msme
    stage: 2
    clause: F 78, 79
    backstop: true
  - {id: commencement_deferred, when: is_deferred and stage_so_far < 3, stage: 2, clause: F 82(4), backstop: true}

measurement:
  always_lifetime: {formula: instrument == lease_receivable, clause: F 41}
  no_allowance: {formula: exempt and stage == 1, clause: "F 37, 38", about: An exempt exposure takes no Stage 1 ECL}
  category:
    choices: *categories
    table:
      - {when: approach == simplified, then: other, clause: F 86}
      - {when: prudential.calamity_restructured or prudential.calamity_plans > 0, then: calamity_restructured, clause: F 82(4)(xiv)}
      - {when: "prudential.guarantee_scheme in [cgtmse, crgftlih, ncgtc]", then: credit_guaranteed, clause: F 82(4)(xiii)}
      - {otherwise: by_product.category}
  secured_for_floor:
    - when: category == credit_guaranteed
      then: min(ead, security_value + prudential.guaranteed)
      clause: F 82(5)
    - {otherwise: "min(ead, security_value)", clause: F 6(24)}
  floor:
    clause: F 82
    table:
      - {when: stage == 3 and prudential.fraud, then: "max(stage_3_floor, ead - eligible)", clause: F 101(2)}
      - when: approach == poci
        then: 0
        assumption: A POCI asset takes no floor, since only the change in its ECL is booked.
      - {when: stage == 3, then: stage_3_floor}
      - {when: stage == 2, then: stage_2_floor_rate * ead}
      - {when: no_allowance, then: 0}
      - {otherwise: floors.stage_1 * ead}

  shortfall: max(0, minimum_provision - before_floor)
  pooled: floor_level == portfolio and stage < 3 and not is_deferred and approach in [general, simplified]
  pool_shortfall:
    about: The floors of the loans of this category and stage, less their ECL
    formula: >-
      max(0, sum(minimum_provision, where=pooled, by=[category, stage]) - sum(before_floor, where=pooled, by=[category, stage]))
  top_up:
    clause: F 90
    table:
      - when: pooled
        then: share(pool_shortfall, weight=if pooled then shortfall else 0, by=[category, stage])
        assumption: A portfolio's top-up is shared among its loans in proportion to each one's own shortfall.
      - {when: approach == poci and minimum_provision == 0, then: 0}
      - {otherwise: shortfall}
  add_on:
    clause: F 101(1), 101(4)
    table:
      - {when: approach == out_of_scope, then: 0}
      - {when: wilful_defaulter, then: round((wilful_defaulter_rate + prudential.resolution_add_on) * ead)}
      - {otherwise: round(prudential.resolution_add_on * ead)}
  general_provision:
    clause: F 75
    table:
      - {when: "stage < 3 and (approach == general or (approach == simplified and not past_default_presumption))", then: "max(0, provision - add_on)"}
      - {otherwise: "max(0, min(overlay, provision - minimum_provision))"}

alerts:
  - id: fvtpl_non_performing
    when: instrument == fvtpl and past_default_presumption
    clause: F 83
    say: Non-performing assets at FVTPL need a Stage 3 provision, which this run does not include.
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
  date: 2026-12-21
  seal: rbi_2026@1/a4df943ddaaf2ac337a93eb464574f0a2e642509cd6f0701df8910aeb405690c
