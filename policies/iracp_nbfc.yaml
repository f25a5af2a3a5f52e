# yaml-language-server: $schema=../schemas/policy.schema.json
format: 1
kind: prudential
id: iracp_nbfc
title: RBI's income recognition, asset classification and provisioning norms for NBFCs
version: "1"
effective_from: 2023-10-19
source: >-
  SBR is RBI's Scale Based Regulation Master Direction of 19 October 2023. N is the NBFC IRACP Directions of
  28 November 2025, which carry the same figures, as seen in a third party's extract.
include: [parts/borrower_default, parts/npa_ageing]
adds_to_ecl: [parts/impairment_reserve]

inputs:
  loss_identified: {type: flag, if_absent: false, about: "Identified as a loss by the lender, an auditor or RBI"}
  fraud: {type: flag, if_absent: false, about: A fraud by the borrower threatens recovery}
  first_payment_on: {type: date, optional: true, about: "After a restructuring, the later of the first payments of interest and of principal"}
  resolution_framework: {type: flag, if_absent: false, about: Restructured under an RBI framework that lets it stay standard}
  moratorium_months: {type: months, if_absent: 0, about: The moratorium granted with that restructuring}
  teaser_reset_on: {type: date, optional: true, about: "For a housing loan at a teaser rate, the date on which the rate resets"}
  overdue_91_to_179: {type: money, optional: true, about: Microfinance instalments overdue by 91 to 179 days}
  overdue_180_plus: {type: money, optional: true, about: Microfinance instalments overdue by 180 days or more}
  hire_purchase: {type: flag, if_absent: false, about: A hire purchase or a finance lease. Its `principal` is the dues less unmatured finance charges}
  asset_cost: {type: money, optional: true, about: The original cost of the asset on hire}
  asset_acquired_on: {type: date, optional: true}

parameters:
  layer: {value: middle, choices: [base, middle, upper], clause: SBR 2}
  nbfc_mfi: {value: false, clause: SBR 116.2, about: The lender is an NBFC-MFI}
  npa_days: {value: 90, clause: SBR 87.1.5}
  base_layer_npa_days:
    clause: SBR 14.2, 14.3
    about: The base layer's glide path. A lender that was on 90 days already sets this to 90
    values: {1998-01-31: 180, 2024-03-31: 150, 2025-03-31: 120, 2026-03-31: 90}
  sub_standard_months: {value: 12 months, clause: SBR 87.1.2}
  base_layer_sub_standard_months: {value: 18 months, clause: SBR 14.1.2}
  specified_period: {value: 1 year, clause: SBR Annex III 4.2.3, about: For how long a restructured loan must perform before it is upgraded}
  sub_standard_rate: {value: 10%, type: rate, clause: SBR 15.1}
  restructured_rate: {value: 5%, type: rate, clause: SBR Annex III 4.4.1}
  kept_standard_period: {value: 2 years, clause: SBR Annex III 4.4.1}
  upgraded_period: {value: 1 year, clause: SBR Annex III 4.4.1}
  teaser_rate: {value: 2%, type: rate, clause: SBR 108.1}
  teaser_period: {value: 1 year, clause: SBR 108.1}
  after_teaser_rate: {value: 0.40%, type: rate, clause: SBR 108.1}
  microfinance_minimum: {value: 1%, type: rate, clause: SBR 116.2.2}
  microfinance_rate_91_to_179: {value: 50%, type: rate, clause: SBR 116.2.2}
  microfinance_full_days: {value: 180, clause: SBR 116.2.2}
  depreciation_a_year: {value: 20%, type: rate, clause: SBR 15.2.1}

grids:
  standard_rates:
    clause: SBR 16, 88, 108.1
    keys: 2
    columns: [layer, product, rate]
    rows:
      - [base,   any,                    0.25%]
      - [middle, any,                    0.40%]
      - [upper,  [housing, small_micro], 0.25%]
      - [upper,  [cre_rh, cre_rh_construction], 0.75%]
      - [upper,  [cre, cre_construction],       1.00%]
      - [upper,  otherwise,              0.40%]
  project_rates:
    clause: N 30
    assumption: The rates for project finance come from a secondary source, and apply in every layer.
    columns: [product, rate]
    rows:
      - [cre_construction,     1.25%]
      - [cre_rh_construction,  1.00%]
      - [project_construction, 1.00%]
      - [project_operational,  0.40%]
      - [otherwise,            0%]
  doubtful_rates:
    clause: SBR 15.1
    columns: [asset_class, secured]
    rows:
      - [doubtful_1, 20%]
      - [doubtful_2, 30%]
      - [otherwise,  50%]
  hire_purchase_extra:
    clause: SBR 15.2.2
    columns: [time_overdue, rate]
    rows:
      - [up to 12 months, 0%]
      - [up to 24 months, 10%]
      - [up to 36 months, 40%]
      - [up to 48 months, 70%]
      - [over 48 months,  100%]

memory:
  under_watch:
    per: loan
    clause: SBR Annex III 4.2.1, 4.2.3
    about: A restructured loan is an NPA until it has performed for the specified period and has nothing overdue
    set_when: >-
      owes and watch_ends_on is given
      and (as_of < watch_ends_on or (overdue_since is given and overdue_since <= watch_ends_on))
    clear_when: dpd == 0 or cleared_on is given or was_up_to_date
  own_record_npa:
    per: loan
    clause: SBR 14.3(viii), 87.1.5(viii)
    about: A lease or hire purchase goes by its own record
    set_when: by_own_record and default_event
    since: went_bad_on
    seeded_on: if by_own_record then earliest(tape_npa_date, defaulted_between_dates_on) else blank
    clear_when: (dpd == 0 or cleared_on is given) and not own_unpaid_write_off
    cleared_on: cleared_on
  own_unpaid_write_off:
    per: loan
    set_when: written_off > 0 and (own_record_npa.carried or own_record_npa.set_now)
    clear_when: cleared_on is given

values:
  by_own_record: hire_purchase or instrument == lease_receivable
  counts_for_default: is_advance and not by_own_record
  microfinance_rule: nbfc_mfi and product == microfinance
  on_glide_path: layer == base and not microfinance_rule
  default_days: if on_glide_path then base_layer_npa_days else npa_days
  overdue_too_long_on:
    - {when: on_glide_path, then: "first_day_over(base_layer_npa_days, counted_from=as_of - dpd + 1)"}
    - {otherwise: "first_day_over(npa_days, counted_from=as_of - dpd + 1)"}
  peak_too_long_on:
    - {when: on_glide_path, then: "first_day_over(base_layer_npa_days, counted_from=peak_began_on)"}
    - {otherwise: "first_day_over(npa_days, counted_from=peak_began_on)"}

  default_event:
    rules:
      - {id: overdue_too_long, when: is_advance and dpd > default_days, clause: "SBR 14.3, 87.1.5"}
      - {id: restructured, when: under_watch, clause: SBR Annex III 4.2.1}
      - {id: loss_identified, when: owes and loss_identified, clause: "SBR 14.1.4, 87.1.4"}
      - {id: fraud, when: owes and fraud, clause: "SBR 14.1.4, 87.1.4"}
  may_upgrade: not (owes and (fraud or loss_identified))
  default_event_on: if under_watch then restructured_on else blank
  was_up_to_date: previous(dpd) is given and previous(dpd) == 0 and peak_dpd <= dpd
  default_event_ended_on: if under_watch.has_ended and was_up_to_date then watch_ends_on else blank
  kept_standard: resolution_framework and not was_npa_when_restructured

  slipped_under_watch_on:
    type: date
    optional: true
    table:
      - when: under_watch.was_set and max(dpd, peak_dpd) > default_days
        then: as_of
        assumption: A restructured loan that passes the NPA limit while it is watched must perform for a fresh specified period.
      - {otherwise: previous(slipped_under_watch_on)}
  watch_ends_on:
    - {when: restructured_on is missing or kept_standard, then: blank}
    - {when: first_payment_on is given, then: "latest(restructured_on, first_payment_on, slipped_under_watch_on) + specified_period"}
    - otherwise: latest(restructured_on, slipped_under_watch_on) + specified_period
      assumption: Without `first_payment_on`, the specified period of a restructured loan runs from the restructuring.

  npa:
    clause: SBR 14.3(viii), 14.4.5, 87.1.5(viii), 87.2.5
    table:
      - {when: not is_advance, then: false}
      - {when: by_own_record, then: own_record_npa}
      - {otherwise: in_default}
  npa_date:
    - {when: not npa, then: blank}
    - {when: by_own_record, then: own_record_npa.since}
    - {otherwise: in_default.since}
  time_as_doubtful: >-
    time_since(first_of(npa_date, as_of)) - (if layer == base then base_layer_sub_standard_months else sub_standard_months)

  asset_class:
    otherwise: standard
    rules:
      - {id: npa, when: npa, then: sub_standard, clause: "SBR 14.1.2, 87.1.2"}
      - {id: doubtful, when: npa and time_as_doubtful > 0, then: ageing.class, clause: "SBR 14.1.3, 87.1.3"}
      - {id: loss, when: npa and (loss_identified or fraud), then: loss, clause: "SBR 14.1.4, 87.1.4"}
  days_late: dpd
  sma_class: if is_advance and dpd > 0 and not npa then sma.class else blank

measurement:
  secured: min(security_value, principal)
  restructured_and_standard:
    clause: SBR Annex III 4.4.1
    table:
      - {when: restructured_on is missing, then: false}
      - {when: kept_standard, then: "within(restructured_on, kept_standard_period + moratorium_months)"}
      - {otherwise: "within(latest(under_watch.ended_on, watch_ends_on), upgraded_period)"}
  standard_rate:
    - {when: restructured_and_standard, then: restructured_rate}
    - {when: "layer == upper and product == housing and within(teaser_reset_on, teaser_period)", then: teaser_rate}
    - {when: layer == upper and product == housing and teaser_reset_on is given, then: after_teaser_rate}
    - when: product in [cre_construction, cre_rh_construction, project_construction, project_operational]
      then: max(project_rates.rate, standard_rates.rate)
    - {otherwise: standard_rates.rate}

  on_overdue_instalments:
    clause: SBR 116.2.2
    table:
      - when: dpd >= microfinance_full_days and overdue_91_to_179 is given and overdue_180_plus is missing
        refuse: a loan that is 180 days overdue needs the instalments that are that old
      - when: overdue_91_to_179 is given or overdue_180_plus is given
        then: microfinance_rate_91_to_179 * first_of(overdue_91_to_179, 0) + first_of(overdue_180_plus, 0)
      - {when: dpd <= npa_days, then: 0}
      - when: dpd < microfinance_full_days
        then: microfinance_rate_91_to_179 * instalments_overdue
      - {otherwise: instalments_overdue}
  instalments_overdue:
    - when: overdue_principal > 0
      then: overdue_principal
      alert: Without `overdue_91_to_179` and `overdue_180_plus`, all overdue principal is taken to be as old as the oldest instalment.
    - otherwise: principal
      alert: With no overdue amounts on the tape, the whole principal is taken to be overdue, which overstates the microfinance provision.

  uncovered_hire_purchase:
    clause: SBR 15.2.1
    table:
      - when: asset_cost is given and asset_acquired_on is given
        then: max(0, principal - asset_cost * max(0%, 100% - depreciation_a_year * (time_since(asset_acquired_on) / 1 year)))
      - {refuse: a hire purchase that is an NPA needs the cost and the date of its asset}
  time_overdue: time_since(first_of(overdue_since, as_of))

  own_provision:
    - {when: not is_advance, then: 0}
    - {when: asset_class == loss, then: principal, clause: SBR 15.1}
    - {when: asset_class == standard, then: standard_rate * principal}
    - {when: microfinance_rule, then: "min(principal, on_overdue_instalments)", clause: SBR 116.2.2}
    - when: hire_purchase
      then: uncovered_hire_purchase + hire_purchase_extra.rate * (principal - uncovered_hire_purchase)
      clause: SBR 15.2
      assumption: The provision for a hire purchase that its asset does not cover is made only once it is an NPA.
    - {when: asset_class == sub_standard, then: sub_standard_rate * principal}
    - {otherwise: (principal - secured) + doubtful_rates.secured * secured, clause: SBR 15.1}
  microfinance_shortfall:
    clause: SBR 116.2.2
    assumption: Provisions on standard microfinance loans count towards the minimum of 1%. The directions do not say.
    formula: >-
      max(0, round(microfinance_minimum * sum(principal, where=is_advance and microfinance_rule))
      - sum(own_provision, where=is_advance and microfinance_rule))
  provision:
    - when: is_advance and microfinance_rule
      then: >-
        round(own_provision) + share(microfinance_shortfall,
        weight=if is_advance and microfinance_rule then principal - round(own_provision) else 0)
    - {otherwise: own_provision}

outputs: [sma_class]

approved:
  by: "The ecl-engine project, as its reading of the source"
  date: 2026-12-23
  seal: iracp_nbfc@1/8b5c9ce6f1d3c7f178c52cfde51d7002435b3450b1960f70c1d33fc0df10b930
