# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Undrawn commitments and guarantees, converted to an exposure.
format: 1
kind: part

inputs:
  cancellable: {type: flag, if_absent: false, about: The lender may cancel the undrawn amount at any time without notice}
  commitment_months: {type: months, optional: true, about: The original term of the commitment}

parameters:
  cancellable_factor: {value: 0%, type: rate, about: The conversion factor of a commitment that can be cancelled at any time}

grids:
  conversion:
    assumption: >-
      Undrawn amounts and guarantees are converted at the factors of today's capital rules for banks, which have not
      been checked against RBI's text.
    keys: 3
    columns: [instrument, cancellable, is_long_commitment, factor]
    rows:
      - [financial_guarantee,   any,   any,   100%]
      - [performance_guarantee, any,   any,   50%]
      - [letter_of_credit,      any,   any,   20%]
      - [any,                   true,  any,   cancellable_factor]
      - [any,                   false, false, 20%]
      - [any,                   false, true,  50%]

measurement:
  is_long_commitment:
    - {when: commitment_months is given, then: commitment_months > 1 year}
    - when: repayment == revolving
      then: revolving_life > 1 year
    - when: tape.remaining_months is given or maturity_date is given
      then: known_months > 1 year
      assumption: Without `commitment_months`, a commitment is taken to run for the loan's remaining term.
    - {otherwise: true}
  known_months: first_of(tape.remaining_months, months_between(as_of, first_of(maturity_date, as_of)))
  converted_undrawn: if undrawn > 0 then conversion.factor * undrawn else 0
  exposure: gross_carrying_amount + converted_undrawn
