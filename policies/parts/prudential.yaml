# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Every set of prudential norms starts from this part.
format: 1
kind: part

values:
  # A guarantee or a letter of credit is an advance once it has devolved.
  is_advance: >-
    instrument in [loan, debt_security, lease_receivable]
    or (owes and instrument in [financial_guarantee, performance_guarantee, letter_of_credit])
  overridden_to_stage_3: false   # The norms take no notice of management's stages.

measurement:
  general_provision: if npa then 0 else provision
  gross_npa: if npa then principal else 0

refusals:
  - id: provision_out_of_bounds
    when: provision < 0 or round(provision) > round(exposure + max(net_fees, 0))
    say: the norms give a provision that is negative or above the exposure
