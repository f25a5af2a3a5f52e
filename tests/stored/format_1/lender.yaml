format: 1
id: lender
title: A lender's ECL policy
version: "1"
effective_from: 2026-04-01
prudential: {policy: iracp_nbfc, set: {layer: middle}}
include: [parts/borrower_default]

parameters:
  default_days: {value: 90, clause: "4.1"}
  cooling: {value: 6 months, clause: "4.4"}
  loss_given_default: {value: 60%, clause: "5.2"}

grids:
  pds: {columns: [stage, rate], rows: [[1, 2%], [2, 20%], [otherwise, 100%]], clause: "5.1"}

values:
  default_event: {formula: dpd > default_days, clause: "4.1"}

staging:
  - {id: default, when: in_default, stage: 3, clause: "4.1", backstop: true}
  - {id: cooling, when: "within(in_default.ended_on, cooling)", stage: 2, clause: "4.4"}

measurement:
  pd: pds.rate
  lgd: loss_given_default
  ecl: pd * lgd * ead

approved:
  by: "The Board"
  date: 2026-03-20
  seal: lender@1/5dd545340665d7798c267fec86f780dd37daeeb841a15f0d0c185dddf824e554
