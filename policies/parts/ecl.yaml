# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# From the model's figure to what is booked. Every ECL policy starts from this part.
format: 1
kind: part

grids:
  loss_experience:
    about: The exposure that defaulted in the lender's history, over what its PDs and repayment schedules foresaw
    columns: [approach, factor]
    rows: [[any, 100%]]

values:
  loss_experience_factor: loss_experience.factor
  approach:
    - {when: "instrument in [mutual_fund, equity, security_receipt, fvtpl]", then: out_of_scope}
    - {otherwise: general}
  overridden_to_stage_3: override_stage is given and override_stage == 3
  affects_borrower: owes_or_may_draw and approach != out_of_scope

measurement:
  ead: exposure
  horizon:
    - {when: stage == 1, then: "min(12 months, lifetime)"}
    - {otherwise: lifetime}
  overlay: 0
  floor: 0

  least_stage_on_override: 1

  measured_ecl: ecl
  ceiling: round(max(exposure, weighted(ead)))
  model_ecl:
    - {when: approach == out_of_scope, then: 0}
    - {otherwise: round(measured_ecl)}
  minimum_provision:
    - {when: approach == out_of_scope, then: 0}
    - {otherwise: "round(min(floor, ceiling))"}
  booked_overlay: if approach == out_of_scope then 0 else round(overlay)
  before_floor: round(model_ecl + booked_overlay)
  top_up:
    - {when: approach == poci and minimum_provision == 0, then: 0}
    - {otherwise: "max(0, minimum_provision - before_floor)"}
  provision: before_floor + top_up

  # The provision is apportioned in the same way as the exposure at default.
  undrawn_in_ead:
    - {when: undrawn == 0 or weighted(ead) == principal + accrued_interest, then: 0}
    - {otherwise: "min(undrawn, max(0, weighted(ead) - gross_carrying_amount))"}
  provision_on_undrawn:
    - {when: undrawn_in_ead > 0, then: "round(provision * (undrawn_in_ead / (gross_carrying_amount + undrawn_in_ead)))"}
    - {otherwise: 0}
  interest_in_ead:
    - {when: weighted(ead) == gross_carrying_amount, then: accrued_interest}
    - {when: weighted(ead) == principal or weighted(ead) == principal - net_fees, then: 0}
    - {otherwise: accrued_interest}
  provision_on_interest:
    - {when: interest_in_ead > 0, then: "round((provision - provision_on_undrawn) * (interest_in_ead / (principal + interest_in_ead)))"}
    - {otherwise: 0}
  general_provision:
    - when: approach == general and stage == 1
      then: provision
      assumption: Only the provision on Stage 1 is a general provision.
    - {otherwise: 0}

controls:
  - id: stage_3_without_provision
    title: Every Stage 3 loan has a provision
    when: approach == general and stage == 3 and owes and round(provision) == 0
    say: These loans are in Stage 3, and have no provision.
  - id: overdue_outside_stage_3
    title: Every loan that is presumed to be in default is in Stage 3
    when: approach == general and stage < 3 and past_default_presumption
    say: These loans are so long past due that Ind AS 109 presumes a default, but the policy has them in Stage 1 or 2.

refusals:
  - id: provision_out_of_bounds
    when: round(provision) > ceiling or (approach != poci and min(model_ecl, provision) < 0)
    say: the policy gives a provision that is negative or above the exposure
  - id: no_such_stage
    when: stage > 3
    say: the policy gives a stage above 3
