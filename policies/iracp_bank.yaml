# yaml-language-server: $schema=../schemas/policy.schema.json
format: 1
kind: prudential
id: iracp_bank
title: RBI's income recognition, asset classification and provisioning norms for commercial banks
version: "1"
effective_from: 2022-04-01
source: >-
  B is a paragraph of RBI's Commercial Banks IRACP Directions of 2025, as at 1 July 2026. DP is the discussion paper of
  January 2023, F the ECL directions of 2026, and RSA the directions on stressed assets, seen only at second hand.
include: [parts/borrower_default, parts/npa_ageing]

inputs:
  days_over_limit: {type: whole_number, if_absent: 0, about: Days running above the lower of the limit and the drawing power}
  days_without_credit: {type: whole_number, if_absent: 0, about: "For a cash credit or overdraft, days running with no credit"}
  credits_in_90_days: {type: money, optional: true, about: "For a cash credit or overdraft, credits in the last 90 days"}
  interest_in_90_days: {type: money, optional: true, about: The interest debited in those days}
  days_on_stale_stock: {type: whole_number, if_absent: 0, about: Days of drawings against a stock statement over three months old}
  limit_review_due_on: {type: date, optional: true, about: When a limit that is still unreviewed fell due for review}
  crop_season_months: {type: months, optional: true, min: 1 month, about: "For a farm loan that goes by crop seasons, the length of one"}
  earlier_security_value: {type: money, optional: true, about: The value of the security as last assessed by the bank or RBI}
  valued_on: {type: date, optional: true, about: The date of today's valuation of the security}
  fraud: {type: flag, if_absent: false, about: A fraud has been detected}
  loss_identified: {type: flag, if_absent: false, about: "Identified as a loss by the bank, an auditor or RBI"}
  partner_npa: {type: flag, if_absent: false, about: The co-lending partner has classed the borrower as an NPA}
  government_guaranteed: {type: flag, if_absent: false, about: Guaranteed by the Central Government}
  guarantee_repudiated: {type: flag, if_absent: false, about: The Government has repudiated that guarantee}
  first_payment_on: {type: date, optional: true, about: "After a restructuring, the later of the first payments of interest and of principal"}
  plan_repaid: {type: rate, optional: true, about: The part of the restructured principal and capitalised interest that is repaid}
  investment_grade_ratings: {type: whole_number, if_absent: 0, about: How many agencies rate the borrower BBB- or better}
  exposure_of_all_banks: {type: money, optional: true, about: To this borrower. This bank's own unless given}
  calamity_restructured: {type: flag, if_absent: false, about: Restructured for a natural calamity and kept standard}
  calamity_plans: {type: whole_number, if_absent: 0, about: How many calamity resolution plans it has had since 1 July 2026}
  resolution_add_on: {type: rate, if_absent: 0%, about: The extra rate that the directions on stressed assets require for a late or failed plan}
  teaser_reset_on: {type: date, optional: true, about: "For a housing loan at a teaser rate, the date on which the rate resets"}
  old_project: {type: flag, if_absent: false, about: The project reached financial closure by 1 October 2025}
  infrastructure: {type: flag, if_absent: false}
  escrow: {type: flag, if_absent: false, about: The project's cash flows are in escrow}
  unsecured_ab_initio: {type: flag, optional: true, about: Security was worth at most 10% of the loan from the start}
  guarantee_scheme: {choices: [none, ecgc, cgtmse, crgftlih, ncgtc], if_absent: none}
  guarantee_cover: {type: rate, if_absent: 0%, about: The part of the unsecured amount that the scheme covers}
  guarantee_cap: {type: money, optional: true, about: The most that the scheme pays}
  interest_suspense: {type: money, if_absent: 0, about: Interest within `principal` that is held in suspense}

parameters:
  npa_days: {value: 90, clause: "DP 2.12; B 42"}
  out_of_order_days:
    value: 90
    clause: B 42(2); F 6(17)
    assumption: An account is out of order on the 90th day running, as the definition reads, and not the day after.
  review_days: {value: 180, clause: "DP 2.12; B 42", about: The 2026 directions drop this test}
  review_test_ends_on: {value: 2027-03-31, clause: "F 3, 8"}
  longest_short_crop: {value: 12 months, clause: "F 6(14), 6(25)"}
  short_crop_seasons: {value: 2, type: whole_number, clause: DP 2.12}
  erosion_limit: {value: 50%, type: rate, clause: B 68(1), about: Of the earlier value}
  worthless_limit: {value: 10%, type: rate, clause: B 68(2), about: Of the outstanding}
  sub_standard_months: {value: 12 months, clause: F 10}
  monitoring_share: {value: 10%, type: rate, clause: RSA 6(8)}
  specified_share: {value: 20%, type: rate, clause: RSA 6(16)}
  least_monitoring: {value: 1 year, clause: RSA 58}
  one_rating_from: {value: 100 crore, clause: RSA 60}
  two_ratings_from: {value: 500 crore, assumption: An upgrade after restructuring needs two ratings from Rs 500 crore. This is unchecked.}
  small_msme_under: {value: 25 crore, clause: "RSA 59; F 79"}
  small_msme_days: {value: 30, assumption: A small MSME performs if for a year nothing is overdue by more than 30 days. This is unchecked.}
  teaser_rate: {value: 2%, type: rate, clause: "DP 2.14; B 116"}
  teaser_period: {value: 1 year, clause: DP 2.14}
  after_teaser_rate: {value: 0.40%, type: rate, clause: DP 2.14}
  calamity_rate: {value: 5%, type: rate, clause: "DP 2.14; B 84A"}
  unsecured_limit: {value: 10%, type: rate, clause: "B 5(13); DP 4.62"}
  sub_standard_rate: {value: 15%, type: rate, clause: B 85}
  unsecured_sub_standard_rate: {value: 25%, type: rate, clause: B 86}
  escrowed_sub_standard_rate: {value: 20%, type: rate, clause: B 87}

grids:
  standard_rates:
    clause: B 80, 81, 109
    keys: 2
    columns: [product, old_project, rate]
    rows:
      - [[farm, housing, small_micro], any,   0.25%]
      - [cre_construction,             false, 1.25%]
      - [[cre, cre_construction],      any,   1.00%]
      - [cre_rh_construction,          false, 1.00%]
      - [[cre_rh, cre_rh_construction], any,  0.75%]
      - [project_construction,         false, 1.00%]
      - [otherwise,                    any,   0.40%]
  doubtful_rates:
    clause: B 90, 91
    columns: [asset_class, secured]
    rows:
      - [doubtful_1, 25%]
      - [doubtful_2, 40%]
      - [otherwise,  100%]

memory:
  in_monitoring:
    per: loan
    clause: RSA 52, 58
    about: A restructured loan is an NPA until it has performed through its monitoring period
    set_when: is_restructured and (is_newly_restructured or in_monitoring.was_set) and not has_performed
    since: restructured_on
    clear_when: dpd == 0
  eroded:
    per: loan
    clause: B 68(1)
    about: The security of an NPA has lost over half its value
    set_when: npa and has_eroded

values:
  government_will_pay:
    clause: DP 2.13; B 58
    formula: (government_guaranteed or product == central_government) and not (guarantee_repudiated or fraud or loss_identified)
  has_margin: {formula: product == against_deposit and security_value >= gross_carrying_amount, clause: "DP 2.13; B 55"}
  last_exempt_on: {type: date, optional: true, formula: if government_will_pay or has_margin then as_of else previous(last_exempt_on)}
  overdue_too_long_on:
    - {when: last_exempt_on is given, then: "latest(first_due_on + default_days, last_exempt_on + 1)", about: No earlier than its exemption ended}
    - {otherwise: first_due_on + default_days}
  counts_for_default: is_advance and not government_will_pay
  is_overdraft: owes and repayment == revolving and product != credit_card
  is_within_limit: is_overdraft and days_over_limit == 0

  by_crop_season: crop_season_months is given and product == farm
  first_due_on: as_of - dpd + 1
  default_days:
    - {when: has_margin, then: 36500, assumption: "A loan with enough margin is no NPA on its own record, but follows its borrower."}
    - {when: not by_crop_season, then: npa_days}
    - when: crop_season_months <= longest_short_crop
      then: (first_due_on + short_crop_seasons * crop_season_months) - first_due_on
      clause: DP 2.12
    - {otherwise: (first_due_on + crop_season_months) - first_due_on, clause: DP 2.12}
  has_eroded:
    assumption: Erosion is tested only where an earlier valuation is given, and makes an NPA only if the loan is no longer covered.
    formula: earlier_security_value is given and owes and security_value < erosion_limit * earlier_security_value

  irregular:
    rules:
      - {id: over_limit, when: owes and product != credit_card and days_over_limit >= out_of_order_days, clause: "B 5(7), 42(2)"}
      - {id: no_credits, when: is_within_limit and days_without_credit >= out_of_order_days, clause: "B 5(7), 42(2)"}
      - id: credits_short_of_interest
        when: credits_in_90_days is given and interest_in_90_days is given and is_within_limit and credits_in_90_days < interest_in_90_days
        clause: B 5(7), 42(2)
      - {id: stale_stock_statement, when: owes and days_on_stale_stock >= out_of_order_days, clause: "DP 2.12; B 42(3)"}
      - id: limit_unreviewed
        when: limit_review_due_on is given and owes and as_of - limit_review_due_on > review_days and as_of <= review_test_ends_on
        clause: DP 2.12
  default_event:
    rules:
      - {id: overdue_too_long, when: counts_for_default and dpd > default_days, clause: "DP 2.12; B 42"}
      - {id: out_of_order, when: irregular and not has_margin and not by_crop_season, clause: "DP 2.12; B 42"}
      - {id: security_eroded, when: has_eroded and security_value < principal, clause: "DP 2.12; B 68(1)"}
      - {id: fraud, when: owes and fraud, clause: "DP 2.12; B 106"}
      - {id: loss_identified, when: owes and loss_identified, clause: F 10}
      - {id: restructured, when: in_monitoring, clause: "DP 2.12; RSA 52"}
      - {id: partner_npa, when: owes and partner_npa, clause: F 9(3)}
  days_irregular: max(days_over_limit, days_on_stale_stock, if is_within_limit then days_without_credit else 0)
  default_event_on: >-
    earliest(in_monitoring.since,
    if days_irregular >= out_of_order_days then as_of - (days_irregular - out_of_order_days) else blank,
    if limit_review_due_on is given and as_of <= review_test_ends_on then limit_review_due_on + review_days + 1 else blank)
  may_upgrade: not owes or (days_over_limit == 0 and not (fraud or loss_identified or partner_npa))

  kept_standard:
    clause: B 58, 62A
    formula: calamity_plans > 0 or ((calamity_restructured or government_will_pay) and not was_npa_when_restructured)
  is_restructured: restructured_on is given and owes and not kept_standard
  all_banks: first_of(exposure_of_all_banks, borrower.sum(principal))
  is_small_msme: product in [small_micro, medium_enterprise] and all_banks < small_msme_under
  slipped_on:
    type: date
    optional: true
    about: The last reporting date on which a restructured loan had fallen behind
    table:
      - when: is_newly_restructured and (overdue_since is missing or restructured_on is missing or overdue_since <= restructured_on)
        then: blank
      - {when: "is_restructured and max(dpd, peak_dpd) > (if is_small_msme then small_msme_days else 0)", then: as_of}
      - {otherwise: previous(slipped_on)}
  year_has_passed:
    assumption: Without `first_payment_on`, the year that a restructured loan must wait runs from the restructuring.
    formula: not within(latest(restructured_on, first_payment_on), least_monitoring)
  has_performed:
    - when: not in_monitoring.was_set and year_has_passed and plan_repaid is given and plan_repaid >= specified_share
      then: true
      assumption: A restructured loan that is first seen with a fifth of its plan repaid is taken to have left monitoring.
    - {when: slipped_on is given, then: false, clause: RSA 61}
    - {when: is_small_msme, then: year_has_passed and dpd <= small_msme_days, clause: RSA 59}
    - when: plan_repaid is missing
      then: false
      alert: These restructured loans stay NPAs, because the tape does not say how much of the plan is repaid (`plan_repaid`).
    - otherwise: >-
        year_has_passed and dpd == 0 and plan_repaid >= monitoring_share
        and investment_grade_ratings >= (if all_banks >= two_ratings_from then 2 else if all_banks >= one_rating_from then 1 else 0)
      clause: RSA 58, 60
  performs_in_monitoring: in_monitoring and slipped_on is missing and dpd == 0
  in_specified_period:
    clause: RSA 6(16)
    about: Past monitoring, with less than a fifth of the plan repaid
    formula: is_restructured and not in_monitoring and plan_repaid is given and plan_repaid < specified_share

  npa: {formula: counts_for_default and in_default, clause: "B 44, 69, 71"}
  npa_date: if npa then in_default.since else blank
  time_as_doubtful: max(time_since(first_of(npa_date, as_of)) - sub_standard_months, eroded.held_for)
  asset_class:
    otherwise: standard
    rules:
      - {id: npa, when: npa, then: sub_standard, clause: F 10}
      - {id: doubtful, when: npa and (time_as_doubtful > 0 or eroded), then: ageing.class, clause: "F 10; B 68(1)"}
      - id: security_worthless
        when: earlier_security_value is given and earlier_security_value > 0 and npa and security_value < worthless_limit * principal
        then: loss
        clause: B 68(2)
      - id: loss
        when: npa and (loss_identified or fraud)
        then: loss
        clause: F 10; B 106
        assumption: A loss or a fraud makes that loan a loss asset. The borrower's other loans become NPAs, and go by their age.
  days_late: if is_overdraft then max(dpd, days_over_limit) else dpd
  sma_class:
    - {when: not is_advance or npa or days_late == 0, then: blank}
    - when: is_overdraft and sma.class == 'SMA-0'
      then: blank
      assumption: An overdraft has no SMA-0. This comes from a secondary source.
    - {otherwise: sma.class}

measurement:
  outstanding: {formula: "max(0, principal - interest_suspense)", clause: B 108}
  secured: if asset_class == loss then 0 else min(security_value, outstanding)
  guaranteed:
    clause: B 110, 111
    table:
      - {when: guarantee_scheme == none or fraud, then: 0}
      - {when: "guarantee_scheme == ecgc and asset_class in [standard, sub_standard, loss]", then: 0}
      - otherwise: min(guarantee_cover * (outstanding - secured), first_of(guarantee_cap, outstanding))
  standard_rate:
    - {when: calamity_restructured and calamity_plans == 0, then: calamity_rate}
    - {when: "product == housing and within(teaser_reset_on, teaser_period)", then: teaser_rate}
    - {when: product == housing and teaser_reset_on is given, then: after_teaser_rate}
    - {otherwise: standard_rates.rate}
  is_unsecured:
    - {when: unsecured_ab_initio is given, then: unsecured_ab_initio}
    - otherwise: security_value <= unsecured_limit * principal
      assumption: Without `unsecured_ab_initio`, a loan is unsecured where its security is at most 10% of its principal today.
  sub_standard_provision_rate:
    - {when: not is_unsecured, then: sub_standard_rate}
    - {when: infrastructure and escrow, then: escrowed_sub_standard_rate}
    - {otherwise: unsecured_sub_standard_rate}
  by_class:
    - {when: asset_class == standard, then: standard_rate * outstanding}
    - {when: asset_class == sub_standard, then: sub_standard_provision_rate * (outstanding - guaranteed)}
    - {otherwise: (outstanding - secured - guaranteed) + doubtful_rates.secured * secured, clause: "B 90, 91, 95"}
  extra_rate:
    - when: calamity_plans > 0 and (npa or first_of(plan_repaid, 0%) < specified_share)
      then: resolution_add_on + calamity_plans * calamity_rate
      clause: B 84A to 84C
    - {otherwise: resolution_add_on, clause: RSA 64}
  provision:
    - {when: not is_advance, then: 0}
    - {when: extra_rate == 0, then: by_class}
    - otherwise: min(outstanding, by_class + extra_rate * outstanding)

outputs: [sma_class]

alerts:
  - id: farm_without_season
    when: product == farm and crop_season_months is missing and dpd > npa_days
    say: These farm loans go by 90 days, because the tape gives no `crop_season_months`.

approved:
  by: "The ecl-engine project, as its reading of the source"
  date: 2026-12-23
  seal: iracp_bank@1/2f6e252ce0d083fec742d15fdb5b2da609be55a37dcf149868d1a963d2e43dd5
