# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Added to every ECL policy that names prudential norms.
format: 1
kind: part

totals:
  iracp_shortfall:
    about: The IRACP provision less the ECL provision, if positive
    formula: max(0, sum(prudential.provision) - sum(provision))
