# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Default that is borrower-wide, and lasts until every arrear on every loan is paid.
# A policy that includes this part defines:
#   default_days    the days past due beyond which a loan is in default
#   default_event   whether this loan is in default today, for any reason
# and may replace the first six of the values below.
format: 2
kind: part
version: "2"
corrects:
  version: "1"
  date: 2026-12-24
  about: >-
    A restructuring that took away the arrears, or a payment on another loan after a write-off, ended a default. New arrears on
    another loan hid a cure. An override to Stage 3 did not reach the borrower's other loans.

memory:
  in_default:
    per: borrower
    about: One loan in default takes the borrower there, until every arrear on every loan is paid
    set_when: counts_for_default and (default_event or overridden_to_stage_3)
    since: went_bad_on
    seeded_on: if counts_for_default then earliest(tape_npa_date, defaulted_between_dates_on) else blank
    clear_when: (arrears_paid or not must_pay_all_arrears) and may_upgrade
    cleared_on: paid_up_on

  unpaid_write_off:
    per: borrower
    about: A write-off is not a payment, so the borrower stays in default until that same loan has a later `cleared_on`
    set_when: write_offs_unpaid > 0

  awaits_recovery:
    per: loan
    set_when: written_off > 0 and (in_default.carried or in_default.set_now)
    clear_when: cleared_on is given

values:
  counts_for_default: instrument in [loan, financial_guarantee, performance_guarantee, letter_of_credit, debt_security, lease_receivable]
  default_event_on: {type: date, optional: true, formula: blank}
  default_event_ended_on: {type: date, optional: true, formula: blank}
  must_pay_all_arrears: true
  may_upgrade: true
  wait_after_restructuring:
    formula: 12 months
    assumption: A restructuring pays nothing, so one that takes away the arrears of a default ends it only after a waiting period.

  # A loan that was written off may leave the tape, so the borrower keeps the count.
  write_offs_unpaid:
    type: whole_number
    formula: >-
      max(0, (if unpaid_write_off.was_set then first_of(borrower.previous(write_offs_unpaid), previous(write_offs_unpaid), 1) else 0)
      + borrower.sum(if awaits_recovery == awaits_recovery.was_set then 0 else if awaits_recovery then 1 else -1))
  arrears_rescheduled: >-
    is_newly_restructured and in_default.carried
    and (first_of(previous(dpd), 0) > 0 or peak_dpd > 0 or tape_npa_date is given)
    and not (cleared_on is given and restructured_on is given and cleared_on < restructured_on)
  rescheduled_until:
    type: date
    optional: true
    table:
      - {when: restructured_on is missing or not owes or not counts_for_default, then: blank}
      - {when: arrears_rescheduled, then: restructured_on + wait_after_restructuring}
      - {otherwise: previous(rescheduled_until)}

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
    - {when: cleared_on is given, then: "latest(cleared_on, rescheduled_until)"}
    - {when: default_event_ended_on is given, then: default_event_ended_on}
    # It had no arrears before any that it has now.
    - {when: "peak_dpd <= dpd and first_of(previous(dpd), 0) == 0", then: rescheduled_until}
    - {otherwise: as_of}
  all_paid_up_on: borrower.max(paid_up_on)
  oldest_arrear_on: borrower.min(if counts_for_default then overdue_since else blank)
  arrears_paid:
    about: There was a day since the previous date on which no loan of the borrower had arrears
    table:
      - {when: unpaid_write_off, then: false}
      - {when: borrower.any(rescheduled_until is given and as_of < rescheduled_until), then: false}
      - {when: all_paid_up_on is given and oldest_arrear_on is given and all_paid_up_on < oldest_arrear_on, then: true}
      - {when: borrower.any(counts_for_default and dpd > 0), then: false}
      - {otherwise: true}

alerts:
  - id: npa_date_too_late
    when: counts_for_default and tape.npa_date is given and dpd > default_days and overdue_too_long_on < tape.npa_date
    say: The days past due imply an earlier NPA date than the tape's, and the earlier one stands.
  - id: npa_date_but_paid_up
    when: >-
      tape_npa_date is given and counts_for_default and not in_default
      and (tape.cleared_on is missing or tape.cleared_on < tape_npa_date)
    say: The tape gives an NPA date, but the borrower's arrears have been paid since, so it is not held in default.
  - id: cleared_on_ignored
    when: in_default and tape.cleared_on is given and cleared_on is missing
    say: "`cleared_on` cures nothing where it is before the previous date or the NPA date, or where older arrears remain."

refusals:
  - id: date_in_the_future
    when: first_of(latest(tape.npa_date, tape.cleared_on, tape.restructured_on), as_of) > as_of
    say: "`npa_date`, `cleared_on` and `restructured_on` cannot be after the reporting date. Check the order of day and month"
