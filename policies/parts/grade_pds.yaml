# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# For the test of a rise in risk, where a lender has grades and no PDs on its tape. `ecl calibrate` fills both grids.
# It gives `lifetime_pd_by_grade` and `lifetime_pd_first_expected`, which are blank for a loan whose grade is unchanged.
format: 2
kind: part

inputs:
  internal_grade: {type: text, if_absent: unknown, about: The lender's own grade or score band}
  internal_grade_at_origination: {type: text, optional: true, about: The same when the loan was made}

grids:
  pd_by_grade:
    about: The chance of default in each year from today
    columns: [internal_grade, yearly]
    types: {yearly: rates}
    rows: [[any, blank]]
  pd_by_first_grade:
    about: The chance of default in each year of a loan's life, from the day on which it was made
    columns: [first_grade, yearly]
    types: {yearly: rates}
    rows: [[any, blank]]

memory:
  grade_first_seen: {per: loan, keep: internal_grade, as_long_as: internal_grade != "unknown"}

values:
  first_grade: first_of(internal_grade_at_origination, grade_first_seen, "unknown")
  is_regraded: pd_by_first_grade.yearly is given and owes and internal_grade != "unknown" and internal_grade != first_grade
  months_on_book: if disbursed_on is given then months_between(disbursed_on, as_of) else 0 months
  lifetime_pd_by_grade:
    - when: pd_by_grade.yearly is given and is_regraded
      then: default_probability(pd_curve(pd_by_grade.yearly, hazard), over=lifetime)
    - {otherwise: blank}
  lifetime_pd_first_expected:
    about: The PD for the same remaining life, as expected when the loan was made
    table:
      - when: pd_by_first_grade.yearly is given and is_regraded
        then: >-
          1 - (1 - default_probability(pd_curve(pd_by_first_grade.yearly, hazard), over=months_on_book + lifetime))
          / (1 - default_probability(pd_curve(pd_by_first_grade.yearly, hazard), over=months_on_book))
        assumption: >-
          Where the tape gives no grade at origination, the first grade that was seen stands for it. Where it gives no
          date of disbursement, the loan is compared with a new one.
      - {otherwise: blank}
