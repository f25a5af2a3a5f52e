# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Added to a policy on a date with stage overrides. Its rules then pass over an overridden loan, unless they are backstops.
format: 1
kind: part

staging:
  - id: override
    when: override_stage is given
    stage: max(override_stage, least_stage_on_override)
    clause: the file of adjustments
    backstop: true
