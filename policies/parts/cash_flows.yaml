# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Added to a policy on a date with expected cash flows.
format: 1
kind: part

measurement:
  is_assessed: has_cash_flows and approach == general and stage == 3
  measured_ecl:
    - {when: is_assessed, then: assessed_loss(exposure), about: Assessed on its own expected cash flows}
    - {otherwise: ecl}
  assessed_lgd: if weighted(ead) > 0 then measured_ecl / weighted(ead) else 0%

alerts:
  - id: cash_flows_unused
    when: has_cash_flows and not is_assessed
    say: Expected cash flows are only used for loans in Stage 3, and these loans are not.
