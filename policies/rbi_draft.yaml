# yaml-language-server: $schema=../schemas/policy.schema.json
format: 1
id: rbi_draft
title: RBI's proposed ECL framework for banks, from its discussion paper of 2023
version: "1"
effective_from: 2027-04-01
source: >-
  DP is a paragraph of RBI's discussion paper of 16 January 2023. It gives no floors and no date, so those come from the
  draft directions of 7 October 2025, cited as D. The proposal never came into force: see rbi_2026.
include: [parts/rbi_ecl]

inputs:
  non_accrual: {type: flag, if_absent: false, about: The bank has stopped accruing interest}
  sold_at_loss: {type: flag, if_absent: false, about: Part of the debt was sold at a material credit loss}
  distressed_restructuring: {type: flag, if_absent: false, about: The bank has agreed to forgive or put off a material part}
  bankruptcy_filed: {type: flag, if_absent: false, about: The bank has filed for the debtor's bankruptcy}
  in_bankruptcy: {type: flag, if_absent: false, about: The debtor has sought or been placed in bankruptcy}
  needs_collateral_sale: {type: flag, if_absent: false, about: Full repayment is unlikely without selling the security}
  watch_list: {type: flag, if_absent: false, about: On the watch list that is reported to the Board}
  price_would_be_higher: {type: flag, if_absent: false, about: Made today it would be priced much higher for its risk}
  terms_tightened: {type: flag, if_absent: false, about: New loans of its kind need more security or stricter covenants}
  rating_downgraded: {type: flag, if_absent: false, about: By an agency or by the bank}
  assessment_weaker: {type: flag, if_absent: false, about: The bank's own credit assessment is weaker than at the start}
  cash_flows_worse: {type: flag, if_absent: false, about: What drives the borrower's credit risk has worsened}
  forbearance_expected: {type: flag, if_absent: false, about: Forbearance or restructuring is expected}
  outlook_worse: {type: flag, if_absent: false, about: The economic outlook for this borrower has worsened}
  sector_worse: {type: flag, if_absent: false, about: The prospects of the borrower's sector have worsened}
  days_continuously_overdue: {type: whole_number, optional: true, about: Days since the loan last had no arrears}
  distress_value: {type: money, optional: true, about: What the security would fetch in a forced sale}
  cover_at_start: {type: rate, optional: true, max: 100000%, about: Security over the outstanding when the loan was made}
  supervisory_add_on: {type: money, if_absent: 0, about: What RBI's supervisors have required on top}

parameters:
  backstop_days: {value: 60, clause: DP 4.36}
  cooling: {value: 6 months, clause: DP 4.54}
  sicr_level:
    value: borrower
    choices: [loan, borrower]
    clause: DP 4.30
    assumption: A loan in Stage 2 takes its siblings there. The paper leaves this open; set `sicr_level=loan` for the other answer.
  continuous_overdue_is_default: {value: false, clause: "DP 4.24, 4.31", about: An open question}
  continuous_overdue_days: {value: 90, clause: "DP 4.24, 4.31"}
  stage_2_provision:
    value: general
    choices: [general, ecl_is_specific]
    clause: DP 4.60
    about: An open question. With `ecl_is_specific`, only the floor's top-up is a general provision
  security_basis:
    value: distress_value
    choices: [distress_value, cover_at_start, realisable_value]
    clause: DP 4.63
    about: An open question. What counts as secured for the floors, by options (a), (b) and (c)
  valuation_life: {value: 12 months, clause: DP 4.63(a)}
  least_cover_at_start: {value: 51%, type: rate, clause: DP 4.63(b)}
  pd_floor: {value: 0.05%, type: rate, clause: D 70}
  eligible_collateral_lgd: {value: 45%, type: rate, clause: D 72}

grids:
  floors:
    clause: DP 4.57; D 64, 65
    assumption: >-
      The paper gives no figures. The floors, the PD floor and the fallback LGDs are those of the draft of October 2025,
      and the floors are tested loan by loan on the exposure at default.
    columns: [category, stage_1, stage_2, schedule]
    choices: {schedule: [A, B, C, D]}
    rows:
      - [secured_retail,       0.40%, 5%,    A]
      - [corporate,            0.40%, 5%,    A]
      - [medium_enterprise,    0.40%, 5%,    A]
      - [small_micro,          0.25%, 5%,    A]
      - [farm,                 0.25%, 5%,    A]
      - [home_or_property,     0.40%, 1.50%, B]
      - [cre_construction,     1.25%, 5%,    A]
      - [cre,                  1.00%, 5%,    A]
      - [cre_rh_construction,  1.00%, 5%,    A]
      - [cre_rh,               0.75%, 5%,    A]
      - [project_construction, 1.00%, 5%,    A]
      - [project_operational,  0.40%, 5%,    A]
      - [unsecured_retail,     1.00%, 5%,    C]
      - [against_deposit,      0.40%, 0.40%, B]
      - [gold,                 0.40%, 1.50%, B]
      - [off_balance_sheet,    0.40%, 5%,    A]
      - [other,                0.40%, 5%,    A]

  by_product:
    clause: D 64
    assumption: >-
      Microfinance and credit cards are unsecured retail. A project loan that is in Stage 2 for any reason but a deferred
      start takes 5%. Any other loan, one under a credit guarantee scheme included, takes schedule A. The undrawn part of a
      loan takes the loan's own floor.
    columns: [product, category]
    choices:
      category: &categories
        [secured_retail, corporate, medium_enterprise, small_micro, farm, home_or_property, cre_construction, cre,
         cre_rh_construction, cre_rh, project_construction, project_operational, unsecured_retail, against_deposit, gold,
         off_balance_sheet, other]
    rows:
      - [secured_retail,                                       secured_retail]
      - [corporate,                                            corporate]
      - [medium_enterprise,                                    medium_enterprise]
      - [small_micro,                                          small_micro]
      - [farm,                                                 farm]
      - [[housing, residential_property, commercial_property], home_or_property]
      - [cre_construction,                                     cre_construction]
      - [cre,                                                  cre]
      - [cre_rh_construction,                                  cre_rh_construction]
      - [cre_rh,                                               cre_rh]
      - [project_construction,                                 project_construction]
      - [project_operational,                                  project_operational]
      - [[unsecured_retail, microfinance, credit_card],        unsecured_retail]
      - [against_deposit,                                      against_deposit]
      - [gold,                                                 gold]
      - [[other, financial_institution, state_government, central_government, credit_guaranteed], other]

  stage_2_step_up:
    clause: DP 4.57
    about: The Stage 2 floor, as a share of the rate above
    assumption: The paper has the Stage 2 floor rise with time and gives no figures, so it is flat until they are set.
    columns: [time_in_stage_2, scale]
    rows:
      - [up to 1 year,  100%]
      - [up to 2 years, 100%]
      - [over 2 years,  100%]

memory:
  in_stage_2: {per: loan, set_when: stage == 2}
  in_arrears:
    per: loan
    set_when: dpd > 0
    since: overdue_since
    clear_when: dpd == 0 or cleared_on is given
    cleared_on: cleared_on

values:
  unlikely_to_pay:
    rules:
      - {id: non_accrual, when: non_accrual, clause: DP 4.29}
      - {id: sold_at_loss, when: sold_at_loss, clause: DP 4.29}
      - {id: distressed_restructuring, when: distressed_restructuring, clause: DP 4.29}
      - {id: bankruptcy_filed, when: bankruptcy_filed, clause: DP 4.29}
      - {id: in_bankruptcy, when: in_bankruptcy, clause: DP 4.29}
      - {id: needs_collateral_sale, when: needs_collateral_sale, clause: DP 4.29}
  warning_sign:
    rules:
      - {id: price_would_be_higher, when: price_would_be_higher, clause: DP 4.34}
      - {id: terms_tightened, when: terms_tightened, clause: DP 4.34}
      - {id: rating_downgraded, when: rating_downgraded, clause: DP 4.34}
      - {id: assessment_weaker, when: assessment_weaker, clause: DP 4.34}
      - {id: cash_flows_worse, when: cash_flows_worse, clause: DP 4.34}
      - {id: forbearance_expected, when: forbearance_expected, clause: DP 4.34}
      - {id: outlook_worse, when: outlook_worse, clause: DP 4.34}
      - {id: sector_worse, when: sector_worse, clause: DP 4.34}
  continuously_overdue: >-
    continuous_overdue_is_default and in_arrears.since is given and approach == general
    and max(first_of(days_continuously_overdue, 0), as_of - in_arrears.since + 1) > continuous_overdue_days
  impaired_otherwise: owes_or_may_draw and (unlikely_to_pay or continuously_overdue)
  is_impaired: prudential.npa or impaired_otherwise
  time_in_stage_2: in_stage_2.held_for
  only_deferred: stage_so_far == 1 and not (sicr_level == borrower and borrower.any(affects_borrower and stage_so_far == 2))

staging:
  - {id: npa, when: prudential.npa, stage: 3, clause: DP 4.29, backstop: true}
  - {id: in_monitoring, when: prudential.in_monitoring, stage: 3, clause: DP 4.29, backstop: true}
  - {id: unlikely_to_pay, when: owes_or_may_draw and unlikely_to_pay, stage: 3, clause: DP 4.29, backstop: true}
  - {id: continuously_overdue, when: continuously_overdue, stage: 3, clause: "DP 4.24, 4.31", backstop: true}
  - {id: borrower_in_stage_3, when: in_stage_3 and not is_impaired, stage: 3, clause: "DP 4.29, 4.30", backstop: true}
  - {id: over_30_days, when: dpd > sicr_days and not sicr_rebutted and not exempt, stage: 2, clause: "DP 4.36, 4.19"}
  - {id: backstop_60_days, when: dpd > backstop_days, stage: 2, applies_to: borrower, clause: DP 4.36, backstop: true}
  - {id: watch_list, when: watch_list and not exempt, stage: 2, clause: DP 4.37, backstop: true}
  - {id: pd_has_risen, when: pd_has_risen and not exempt, stage: 2, clause: DP 4.21}
  - {id: warning_sign, when: warning_sign and not exempt, stage: 2, clause: DP 4.34}
  - {id: restructured, when: prudential.in_specified_period, stage: 2, clause: DP 4.59, backstop: true}
  - id: cooling
    when: within(in_stage_3.ended_on, cooling) and not in_stage_3
    stage: 2
    clause: DP 4.54
    backstop: true
  - {id: commencement_deferred, when: is_deferred and stage_so_far < 3, stage: 2, clause: D 64, backstop: true}
  - id: borrower_in_stage_2
    when: >-
      sicr_level == borrower and stage_so_far == 1 and not is_deferred and not exempt
      and borrower.any(affects_borrower and approach == general and (stage_so_far == 2 or is_deferred))
    stage: 2
    clause: DP 4.30

measurement:
  always_lifetime: {formula: "instrument in [lease_receivable, performance_guarantee]", clause: DP 4.17}
  category:
    choices: *categories
    table:
      - {when: approach == simplified, then: other}
      - {when: "instrument in [financial_guarantee, performance_guarantee, letter_of_credit]", then: off_balance_sheet}
      - {otherwise: by_product.category}
  security_for_floor:
    clause: DP 4.63
    table:
      - {when: security_basis == realisable_value, then: security_value}
      - when: security_basis == cover_at_start and cover_at_start is given
        then: if cover_at_start > least_cover_at_start then security_value else 0
      - when: security_basis == cover_at_start
        then: if security_value > least_cover_at_start * principal then security_value else 0
        assumption: Without `cover_at_start`, today's cover stands in for it.
      - {when: prudential.valued_on is given and time_since(prudential.valued_on) > valuation_life, then: 0}
      - otherwise: min(first_of(distress_value, security_value), first_of(tape.security_value, distress_value, 0))
        assumption: Without a `distress_value`, `security_value` stands in for it. An undated valuation is taken as current.
  secured_for_floor: min(ead, security_for_floor)
  time_in_stage_3:
    - {when: prudential.performs_in_monitoring, then: 0, clause: DP 4.59}
    - otherwise: in_stage_3.held_for
      assumption: Time in Stage 3 runs from the NPA date, or from the first date in Stage 3 if that is earlier.
  floor:
    clause: DP 4.57
    table:
      - when: approach == poci
        then: 0
        assumption: A POCI asset takes no floor, since only the change in its ECL is booked.
      - {when: stage == 3, then: stage_3_floor}
      - {when: stage == 2, then: stage_2_step_up.scale * stage_2_floor_rate * ead}
      - {when: exempt, then: 0, clause: "D 29, 30"}
      - {otherwise: floors.stage_1 * ead}
  add_on: {formula: if approach == out_of_scope then 0 else round(supervisory_add_on), clause: DP 4.61}
  general_provision:
    clause: DP 4.60
    table:
      - {when: "stage == 3 or approach not in [general, simplified]", then: 0}
      - {when: stage == 2 and stage_2_provision == ecl_is_specific, then: "max(0, provision - model_ecl)"}
      - {otherwise: provision}

alerts:
  - id: no_distress_value
    when: >-
      stage == 3 and security_basis == distress_value and secured_for_floor > 0
      and (distress_value is missing or prudential.valued_on is missing)
    amount: secured_for_floor
    say: This security lowers the Stage 3 floor, though the tape gives no `distress_value` for it, or no `valued_on`.

approved:
  by: "The ecl-engine project, as its reading of the source"
  date: 2026-12-21
  seal: rbi_draft@1/395a12bdda2b42a924b990878d732c1672300806f5f5f8a3c85d1cfa712ebfd3
