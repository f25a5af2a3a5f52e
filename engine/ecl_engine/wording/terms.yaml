# The words for the standard names. Any other name is spelt out from its own words.
initials: [ecl, npa, iracp, poci, pd, lgd, ead, cre, rh, dpd, sicr, cet1, eir, sma, msme, ltv, mfi, nbfc, rbi, dlg, emi, fvtpl,
           slr, cgtmse, crgftlih, ncgtc, ecgc, cibil, lap, sme, otr, jlg, shg, kcc, cv, ecb, hfc]
labels:
  pds: PDs
  small_micro: Small and micro enterprises
  sub_standard: Sub-standard
  doubtful_1: Doubtful, up to 1 year
  doubtful_2: Doubtful, 1 to 3 years
  doubtful_3: Doubtful, over 3 years
  cre: Commercial real estate
  cre_construction: Commercial real estate under construction
  cre_rh: Residential real estate projects
  cre_rh_construction: Residential real estate projects under construction
columns:
  loan_id: Loan
  borrower_id: Borrower
  as_of: Reporting date
  reasons: Why it is in that stage
  iracp_reasons: Why it is in that class
  dpd: Days past due
  ead: Exposure at default
  pd: Probability of default
  lgd: Loss given default
  off_tape: Known only from an event
  journal_key: Part of the journal
names:
  as_of: reporting date
  previous_date: previous reporting date
  dpd: days past due
  peak_dpd: highest days past due since the previous date
  pd_12m: 12-month PD
  eir: effective interest rate
  ead: EAD
  security_value: value of the security
  undrawn: undrawn amount
  written_off: amount written off
  recovered: amount recovered
  remaining_months: remaining term
  lifetime: life of the loan
  overdue_since: oldest unpaid due date
  cleared_on: date on which all arrears were paid
  restructured_on: date of restructuring
  disbursed_on: date of disbursal
  stage_so_far: stage under the other rules
  override_stage: stage set by an override
  rescheduled_until: end of the wait after a restructuring in default
  wait_after_restructuring: wait before a restructuring can end a default
  write_offs_unpaid: number of the borrower's unpaid write-offs
  ceiling: most that can be provided
  model_ecl: ECL as booked
  before_floor: ECL with overlays
  minimum_provision: floor as applied
  top_up: top-up
  default_days: limit of days for default
  default_event: cause of default
  default_event_on: date of the cause of default
  default_event_ended_on: date on which the cause of default ended
  went_bad_on: date of default
  overdue_too_long_on: date on which the arrears passed the limit
  tape_npa_date: lender's own NPA date
  peak_began_on: start of the highest arrears
  peak_too_long_on: date on which the highest arrears passed the limit
  defaulted_between_dates_on: date of a default between two reporting dates
  paid_up_on: date on which the loan was paid up
  all_paid_up_on: date on which the borrower was paid up
  oldest_arrear_on: borrower's oldest unpaid due date
  watch_ends_on: end of the watch period
  unpaid_write_off: unpaid write-off
  all_banks: borrower's debt to all lenders
  eligible: eligible collateral
  pd_rise: multiple by which the PD must rise
flags:
  owes: [the loan owes something, the loan owes nothing]
  owes_or_may_draw: [the loan owes something or can be drawn, the loan owes nothing and cannot be drawn]
  affects_borrower: [the loan is live, the loan is closed or out of scope]
  counts_for_default: [the loan is of a kind that counts for default, the loan is not of a kind that counts for default]
  default_event: [the loan has a cause of default today, the loan has no cause of default today]
  arrears_paid: [the borrower has paid all arrears, the borrower has not paid all arrears]
  npa: [the loan is an NPA, the loan is not an NPA]
  is_advance: [the loan is an advance, the loan is not an advance]
  is_impaired: [the loan is credit-impaired, the loan is not credit-impaired]
  exempt: [the loan is exempt, the loan is not exempt]
# These hold for nearly every loan, so a memo does not give them as a reason.
routine: [owes, owes_or_may_draw, affects_borrower, counts_for_default, is_advance, approach, instrument, override_stage,
          stage_so_far, time_as_doubtful]
# Beside the tape's columns and the policy's own names, the workbench offers these for a condition.
offered: [gross_carrying_amount, exposure, ead, lifetime, stage, stage_so_far, in_default, npa, asset_class, as_of,
          prudential.npa, prudential.asset_class]
calculators:
  expected_loss: the expected loss over {over}, from {pd}, {lgd} and {ead} as it runs off, discounted at {eir}
  default_probability: the chance of default within {over}, from {pd}
  pd_curve: the curve of the yearly PDs {yearly}
  scale_pd: "{pd} scaled by {by}"
  floor_pd: "{pd}, raised to at least {at_least} a year"
  vasicek_pd: "{pd} shifted for the economy by {factor}, at a correlation of {correlation}"
  vasicek_curve: "{pd} shifted for the economy by {factors}, at a correlation of {correlation}"
  covered_by_security: the part of {exposure} that is covered by {security} after a haircut of {haircut}
  loss_rate: "{past_loss} as a share of {past_exposure}, scaled by {outlook}"
  instalments_to_repay: the number of instalments of {instalment} that repay {amount} at {interest_rate}
  interest_income: the interest for {over}, on {basis}
  assessed_loss: the loss on the loan's own expected cash flows
