# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# The standard tape columns and the conventions for reading them. Every policy starts from this part,
# and may replace any value in it by defining the same name.
format: 1
kind: part

inputs:
  principal: {type: money, min: -1000000 crore, about: "Outstanding, overdue principal included"}
  dpd: {type: whole_number, optional: true, max: 36500, bands: true, about: Days past due. The due date is day 1}
  overdue_since: {type: date, optional: true, about: The oldest due date that is unpaid}
  accrued_interest: {type: money, if_absent: 0, min: -1000000 crore}
  overdue_principal: {type: money, if_absent: 0}
  undrawn: {type: money, if_absent: 0, about: Sanctioned and not yet drawn}
  security_value: {type: money, if_absent: 0, about: Realisable value today}
  interest_rate: {type: rate, optional: true, seldom_under: 1%, about: Yearly}
  eir: {type: rate, optional: true, seldom_under: 1%, about: "Effective interest rate, yearly"}
  remaining_months: {type: months, optional: true, min: -1200 months, max: 1200 months}
  maturity_date: {type: date, optional: true}
  repayment: {choices: [emi, bullet, equal_principal, revolving, demand], if_absent: emi}
  repayment_frequency:
    choices: [weekly, fortnightly, monthly, quarterly, half_yearly, yearly]
    if_absent: monthly
  product:
    if_absent: other
    choices:
      [housing, gold, secured_retail, unsecured_retail, microfinance, credit_card, farm, small_micro,
       medium_enterprise, corporate, financial_institution, against_deposit, state_government,
       central_government, credit_guaranteed, residential_property, commercial_property,
       cre_construction, cre, cre_rh_construction, cre_rh, project_construction, project_operational, other]
  instrument:
    if_absent: loan
    about: What the row is. For a guarantee or a letter of credit, `undrawn` holds its amount
    choices:
      [loan, financial_guarantee, performance_guarantee, letter_of_credit, debt_security, lease_receivable,
       trade_receivable, other_financial_asset, mutual_fund, equity, security_receipt, fvtpl]
  state: {type: text, if_absent: unknown}
  segment: {type: text, if_absent: unknown, about: The lender's own pool}
  disbursed_on: {type: date, optional: true}
  npa_date: {type: date, optional: true, about: The lender's own NPA date}
  peak_dpd: {type: whole_number, if_absent: 0, max: 36500, about: The highest DPD since the previous date}
  cleared_on: {type: date, optional: true, about: The last day since the previous date on which all arrears were paid}
  restructured_on: {type: date, optional: true}
  written_off: {type: money, if_absent: 0, about: Written off since the previous date}
  pd_12m: {type: rate, optional: true, about: The lender's own 12-month PD}
  lgd: {type: rate, optional: true, seldom_under: 1%, about: The lender's own LGD}

  emi: {type: money, optional: true, kept: true, about: The contractual instalment}
  unamortised_fees:
    {type: money, optional: true, kept: true, min: -1000000 crore, about: "Fees received less costs paid, not yet taken to income"}
  security_id: {type: text, optional: true, kept: true, about: Loans with the same one share their `security_value`}
  limit_id: {type: text, optional: true, kept: true, about: Loans with the same one share their `undrawn`}
  borrower_name: {type: text, optional: true, kept: true}
  branch: {type: text, optional: true, kept: true}
  sector: {type: text, optional: true, kept: true}
  status: {type: text, optional: true, kept: true, about: "In the lender's own words, such as Active or Closed"}
  lender_stage: {choices: ["1", "2", "3"], optional: true, kept: true, about: The stage in the lender's own system}
  lender_npa: {type: flag, optional: true, kept: true, about: An NPA in the lender's own system}
  lender_class:
    choices: [standard, sub_standard, doubtful_1, doubtful_2, doubtful_3, loss, doubtful, npa]
    optional: true
    kept: true
    about: The asset class in the lender's own system
  lender_restructured: {type: flag, optional: true, kept: true, about: Restructured in the lender's own system}
  lender_provision: {type: money, optional: true, kept: true, about: The provision in the lender's own system}
  lender_iracp_provision: {type: money, optional: true, kept: true, about: The same under RBI's norms}

parameters:
  revolving_life:
    value: 36 months
    min: 1 month
    assumption: A revolving loan is taken to stay, at a level exposure, for the period `revolving_life`.
  demand_life:
    value: 12 months
    min: 1 month
    assumption: >-
      A demand loan, or one still owed after maturity, is taken to stay, at a level exposure, for the period
      `demand_life`.

scenarios:
  weights: {base: 100%}

grids:
  frequency:
    columns: [repayment_frequency, a_year]
    rows: [[weekly, 52], [fortnightly, 26], [monthly, 12], [quarterly, 4], [half_yearly, 2], [yearly, 1]]

values:
  principal: max(tape.principal, 0)
  accrued_interest: max(first_of(tape.accrued_interest, 0), 0)
  net_fees: {type: money, formula: "first_of(tape.unamortised_fees, 0)"}
  gross_carrying_amount:
    about: A credit balance counts as zero
    table:
      - {when: net_fees != 0 and principal > 0, then: "max(principal + accrued_interest - net_fees, 0)"}
      - {otherwise: principal + accrued_interest}
  owes: round(gross_carrying_amount) > 0
  owes_or_may_draw: owes or undrawn > 0
  affects_borrower: owes_or_may_draw

  days_from_due_date:
    - {when: tape.overdue_since is given, then: "max(0, as_of - tape.overdue_since + 1)"}
    - {otherwise: 0}
  dpd:
    type: whole_number
    about: The due date is day 1, and a loan that owes nothing is not overdue
    table:
      - {when: not owes, then: 0}
      - {when: tape.dpd is given, then: "max(tape.dpd, days_from_due_date)"}
      - {when: tape.overdue_since is given or (on_tape.overdue_since and not on_tape.dpd), then: days_from_due_date}
      - {refuse: every loan needs its days past due}
  overdue_since: if dpd > 0 then as_of - dpd + 1 else blank
  peak_dpd:
    - {when: owes, then: "first_of(tape.peak_dpd, 0)"}
    - when: written_off > 0
      then: max(first_of(tape.peak_dpd, 0), first_of(tape.dpd, 0), days_from_due_date)
      about: A write-off is not a payment, so the arrears that it removed still count
    - {otherwise: 0}

  # A payment from before the previous date, or from before the loan went bad, cures nothing now.
  cleared_on:
    - {when: tape.cleared_on is missing, then: blank}
    - {when: previous_date is given and tape.cleared_on <= previous_date, then: blank}
    - {when: tape.npa_date is given and tape.cleared_on < tape.npa_date, then: blank}
    - {when: overdue_since is given and tape.cleared_on >= overdue_since, then: blank}
    - {otherwise: tape.cleared_on}
  restructured_on:
    type: date
    optional: true
    formula: latest(tape.restructured_on, previous(restructured_on))
  is_newly_restructured: >-
    restructured_on is given and (previous(restructured_on) is missing or previous(restructured_on) < restructured_on)

  eir:
    - {when: tape.eir is given, then: tape.eir}
    - {when: eir_with_fees is given, then: eir_with_fees}
    - when: tape.interest_rate is given
      then: (1 + tape.interest_rate / instalments_a_year) ^ instalments_a_year - 1
      assumption: Where no EIR is given, it is worked out from the contract rate, compounded at each instalment.
    - {when: exposure == 0, then: 0%}
    - {refuse: "this loan's loss is discounted, so it needs a rate of interest"}
  eir_with_fees:
    about: The rate at which the instalments that are left are worth the principal less the fees
    table:
      - {when: net_fees == 0 or tape.interest_rate is missing or net_fees * 2 > principal or principal == 0, then: blank}
      - {when: tape.remaining_months is missing and maturity_date is missing, then: blank}
      - {when: not has_fixed_term, then: blank}
      - when: repayment == bullet
        then: >-
          effective_rate(principal, principal * tape.interest_rate / instalments_a_year, instalments_left,
          fees=net_fees, final_payment=principal)
        assumption: Where no EIR is given, it is worked out from the contract rate and the unamortised fees, over the remaining term.
      - otherwise: effective_rate(principal, instalment(principal, tape.interest_rate, instalments_left), instalments_left, fees=net_fees)
        assumption: Where no EIR is given, it is worked out from the contract rate and the unamortised fees, over the remaining term.
  instalments_left: round_up(remaining_months / 12 months * instalments_a_year)
  interest_rate: first_of(tape.interest_rate, eir)
  lgd:
    - {when: tape.lgd is given, then: tape.lgd}
    - {when: exposure == 0, then: 0%}
    - {refuse: this policy takes the LGD from the tape}

  # Counted both ways, so that a month end is a whole number of months from any later month end.
  remaining_months:
    - {when: tape.remaining_months is given, then: round_up(tape.remaining_months)}
    - when: maturity_date is given
      then: round_up(min(months_between(as_of, maturity_date), months_between(as_of + 1, maturity_date + 1)))
    - {when: exposure == 0, then: 0}
    - {refuse: "this loan's loss runs over its life, so it needs a remaining term"}
  has_fixed_term: repayment not in [revolving, demand] and remaining_months > 0
  lifetime:
    about: The remaining term, or a behavioural life where there is none
    table:
      - {when: has_fixed_term, then: remaining_months}
      - {when: exposure == 0, then: 1 month}
      - {when: repayment == revolving, then: revolving_life}
      - {otherwise: demand_life}
  schedule: if has_fixed_term and owes then repayment else bullet
  instalments_a_year: frequency.a_year
  overdue_share: if principal > 0 then min(overdue_principal / principal, 100%) else 0%
  instalment_share:
    type: rate
    about: The contractual instalment, as a share of the principal that is not yet due. What it leaves falls due at maturity
    formula: >-
      if first_of(tape.emi, 0) > 0 and principal > overdue_principal
      then min(first_of(tape.emi, 0) / (principal - overdue_principal), 200%) else 0%
  exposure: gross_carrying_amount

alerts:
  - id: credit_balance
    basis: true
    when: tape.principal < 0 or first_of(tape.accrued_interest, 0) < 0
    amount: -min(tape.principal, 0) - min(first_of(tape.accrued_interest, 0), 0)
    say: Credit balances count as zero.
  - id: overdue_but_owes_nothing
    basis: true
    when: not owes and (first_of(tape.dpd, 0) > 0 or days_from_due_date > 0)
    say: Loans that owe nothing are not overdue, whatever the tape says.
  - id: dpd_disagrees
    when: owes and tape.dpd is given and tape.overdue_since is given and tape.dpd != days_from_due_date
    say: "`dpd` and `overdue_since` disagree, and the higher count is used. The due date is day 1."

refusals:
  - id: not_yet_lent
    when: disbursed_on is given and disbursed_on > as_of
    say: "`disbursed_on` is after the reporting date. Check the order of day and month, and the century"
