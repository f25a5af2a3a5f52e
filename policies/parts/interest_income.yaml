# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# The interest that each loan will accrue in the coming month. A policy that includes this part defines `interest_basis`.
format: 1
kind: part

measurement:
  interest_next_month:
    - {when: approach == out_of_scope or (tape.eir is missing and tape.interest_rate is missing), then: blank}
    - otherwise: interest_income(interest_basis, over=1 month)

outputs: [interest_basis, interest_next_month]
