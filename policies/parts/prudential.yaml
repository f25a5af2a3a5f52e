# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Every set of prudential norms starts from this part.
format: 1
kind: part

measurement:
  gross_npa: if npa then principal else 0

refusals:
  - id: provision_out_of_bounds
    when: provision < 0 or round(provision) > round(exposure)
    say: the norms give a provision that is negative or above the exposure
