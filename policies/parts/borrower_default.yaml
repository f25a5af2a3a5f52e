# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Default that is borrower-wide, and lasts until every arrear on every loan is paid.
# A policy that includes this part defines:
#   default_days    the days past due beyond which a loan is in default
#   default_event   whether this loan is in default today, for any reason
# and may replace the first five of the values below.
format: 1
kind: part

memory:
  in_default:
    per: borrower
    about: One loan in default takes the borrower there, until every arrear on every loan is paid
    set_when: counts_for_default and default_event
    since: went_bad_on
    seeded_on: if counts_for_default then earliest(tape_npa_date, defaulted_between_dates_on) else blank
    clear_when: (arrears_paid or not must_pay_all_arrears) and may_upgrade
    cleared_on: paid_up_on

  unpaid_write_off:
    per: borrower
    about: A write-off is not a payment, so the borrower stays in default until a later `cleared_on`
    set_when: written_off > 0 and (in_default.carried or in_default.set_now)
    clear_when: borrower.any(cleared_on is given)

values:
  counts_for_default: instrument in [loan, financial_guarantee, performance_guarantee, letter_of_credit, debt_security, lease_receivable]
  default_event_on: {type: date, optional: true, formula: blank}
  default_event_ended_on: {type: date, optional: true, formula: blank}
  must_pay_all_arrears: true
  may_upgrade: true

  overdue_too_long_on: first_day_over(default_days, counted_from=as_of - dpd + 1)
  went_bad_on:
    - {when: dpd > default_days, then: "earliest(overdue_too_long_on, default_event_on)", about: Counted back from the days past due}
    - {otherwise: default_event_on}
  tape_npa_date: if owes or written_off > 0 then tape.npa_date else blank

  # The peak comes before any payment. It began with the arrears of the previous date, or else as late as it can have.
  peak_began_on: earliest(previous(overdue_since), first_of(cleared_on, as_of) - peak_dpd + 1)
  peak_too_long_on: first_day_over(default_days, counted_from=peak_began_on)
  defaulted_between_dates_on:
    - {when: peak_dpd <= default_days or (peak_dpd <= dpd and cleared_on is missing), then: blank}
    - {when: previous_date is given, then: "latest(previous_date + 1, peak_too_long_on)"}
    - {otherwise: peak_too_long_on}

  paid_up_on:
    - {when: not counts_for_default, then: blank}
    - {when: cleared_on is given, then: cleared_on}
    - {when: default_event_ended_on is given, then: default_event_ended_on}
    - {when: "dpd == 0 and peak_dpd == 0 and first_of(previous(dpd), 0) == 0", then: blank}
    - {otherwise: as_of}
  all_paid_up_on: borrower.max(paid_up_on)
  oldest_arrear_on: borrower.min(if counts_for_default then overdue_since else blank)
  arrears_paid:
    about: There was a day since the previous date on which no loan of the borrower had arrears
    table:
      - {when: unpaid_write_off, then: false}
      - {when: all_paid_up_on is given and oldest_arrear_on is given and all_paid_up_on < oldest_arrear_on, then: true}
      - {when: borrower.any(counts_for_default and dpd > 0), then: false}
      - {otherwise: true}

alerts:
  - id: npa_date_too_late
    when: counts_for_default and tape.npa_date is given and dpd > default_days and overdue_too_long_on < tape.npa_date
    say: The days past due imply an earlier NPA date than the tape's, and the earlier one stands.
  - id: npa_date_but_paid_up
    when: tape_npa_date is given and counts_for_default and not in_default
    say: The tape gives an NPA date, but the borrower's arrears have been paid since, so it is not held in default.
  - id: cleared_on_ignored
    when: in_default and tape.cleared_on is given and cleared_on is missing
    say: "`cleared_on` cures nothing where it is before the previous date or the NPA date, or where older arrears remain."

refusals:
  - id: date_in_the_future
    when: first_of(latest(tape.npa_date, tape.cleared_on, tape.restructured_on), as_of) > as_of
    say: "`npa_date`, `cleared_on` and `restructured_on` cannot be after the reporting date"
