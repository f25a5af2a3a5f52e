# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: example_bank
title: Example Bank, ECL policy
version: "1"
effective_from: 2027-04-01
extends: rbi_2026@1

inputs:
  watch_list: {type: flag, if_absent: false, about: On the Board's watch list}

parameters:
  floor_level: {value: loan, clause: "7.2"}
  cooling: {value: 3 months, clause: "5.4"}

staging:
  - {id: watch_list, when: watch_list, stage: 2, clause: "5.3"}
  - {id: cooling, when: "within(in_stage_3.ended_on, cooling)", stage: 2, clause: "5.4"}

approved:
  by: "The Board of this example"
  date: 2026-12-21
  seal: example_bank@1/f0c5995346ea76ceeeb4eac499f965508c5bdfb2b694cd5f2dc86d03bf5bea21
