# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: example_finance
title: Example Finance, ECL policy
version: "2"
effective_from: 2026-04-01
extends: example_finance@1.yaml

parameters:
  loss_given_default: {value: 60%, clause: "5.2", illustrative: true}
  cooling: {value: 3 months, clause: "4.3"}

staging:
  - {id: cooling, when: "within(in_default.ended_on, cooling)", stage: 2, clause: "4.3"}
