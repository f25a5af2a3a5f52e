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

approved:
  by: "The Board of this example"
  date: 2026-03-20
  seal: example_finance@2/59ee205bad3791d5b1981c84ccd4696fe85d9f3cec0f4d7f94f14ee78bddbd04
