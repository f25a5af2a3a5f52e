# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: example_finance
title: Example Finance, ECL policy
version: "1"
effective_from: 2025-04-01
prudential: {policy: iracp_nbfc, set: {layer: middle}}
include: [parts/borrower_default]

parameters:
  default_days: {value: 90, clause: "4.1"}
  loss_given_default: {value: 50%, type: rate, clause: "5.2", illustrative: true}

grids:
  by_stage:
    clause: "5.1"
    illustrative: true
    columns: [stage, pd]
    rows: [[1, 2%], [2, 20%], [3, 100%]]

values:
  default_event: dpd > default_days

staging:
  - {id: default, when: in_default, stage: 3, clause: "4.1", backstop: true}
  - {id: overdue, when: dpd > 30, stage: 2, clause: "4.2"}

measurement:
  pd: by_stage.pd
  lgd: loss_given_default
  ecl: pd * lgd * ead

approved:
  by: "The Board of this example"
  date: 2025-03-20
  seal: example_finance@1/331a4742854df842da790850e3e2b4b669f3b9ec05c9fa8ce3fde35d7076963b
