# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# A short policy to start from. Replace its clauses and figures with those that your Board approved.
format: 2
id: starter
title: Example Finance, ECL policy
version: "1"
effective_from: 2026-04-01
prudential: {policy: iracp_nbfc, set: {layer: middle}}   # the norms that run beside it
include: [parts/borrower_default]   # gives `in_default`: borrower-wide, until every arrear is paid

inputs:                        # beyond the standard tape columns
  watch_list: {type: flag, if_absent: false, about: On the Board's watch list}
  sicr_rebutted: {type: flag, if_absent: false, about: The Audit Committee has accepted that risk has not risen}

parameters:
  default_days: {value: 90, clause: "4.1"}
  cooling: {value: 6 months, clause: "4.4"}
  stage_1_pd: {value: 2%, type: rate, clause: "5.1", illustrative: true}
  stage_2_pd: {value: 20%, type: rate, clause: "5.1", illustrative: true}
  loss_given_default: {value: 60%, type: rate, clause: "5.2", illustrative: true}
  stage_3_lgd: {value: blank, type: rate, clause: "5.2", about: "For loans that are in default already, if it differs"}

values:                        # named values that the rules read
  default_event: {formula: dpd > default_days, clause: "4.1"}

staging:                       # every rule is tried, the worst stage wins, Stage 1 if none fires
  - {id: default, when: in_default, stage: 3, clause: "4.1", backstop: true}
  - {id: overdue, when: dpd > 30 and not sicr_rebutted, stage: 2, clause: "4.2"}
  - {id: backstop, when: dpd > 60, stage: 2, applies_to: borrower, clause: "4.3", backstop: true}
  - {id: watched, when: watch_list, stage: 2, clause: "4.3"}
  - {id: cooling, after: default, period: cooling, stage: 2, clause: "4.4"}

measurement:                   # named values: a formula, or a table whose first matching row decides
  yearly_pd:
    - {when: stage == 1, then: stage_1_pd}
    - {otherwise: stage_2_pd}
  pd:
    - {when: stage == 3, then: 100%}
    - otherwise: default_probability(yearly_pd, over=horizon)
  lgd:
    - {when: stage == 3 and stage_3_lgd is given, then: stage_3_lgd}
    - {otherwise: loss_given_default}
  ecl:
    - {when: stage == 3, then: lgd * ead, clause: "5.3"}
    - otherwise: expected_loss(yearly_pd, lgd, over=horizon)
      clause: "5.3"

alerts:                        # the policy's own warnings, each shown with a count and an amount
  - {id: undrawn_left_out, basis: true, when: undrawn > 0, amount: undrawn, say: Undrawn commitments carry no allowance under this policy.}
