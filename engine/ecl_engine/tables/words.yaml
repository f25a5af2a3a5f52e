# How a tape's column is known by the words of its header, together with its first cells.

# Each word on the right is read as the word on the left.
same:
  account: [acct, acc, ac, a c, accounts]
  accrued: [accr, accrual]
  amount: [amt, amnt]
  annual: [yearly, p a, pa, per annum, annualised, annualized]
  asof: [as of, as on, as at]
  balance: [bal, balances]
  bucket: [band, bkt, slab, range, bin, buckets]
  class: [classification, category, cat, classn, quality]
  closing: [ending, eop]
  contract: [agreement, agr, agmt, facility, deal, contractual]
  current: [curr, cur, present, latest, actual]
  customer: [cust, borrower, client, member, applicant, obligor, counterparty, consumer, debtor, party, cif, ucic]
  date: [dt]
  days: [day]
  default: [defaulted]
  disbursed: [disb, disbursal, disbursement, funded, financed, lent]
  dpd: [ndia]
  ead: [exposure at default]
  emi: [emis, instalment, installment, instalments, installments, inst, ewi, monthly payment, monthly repayment]
  flag: [flg, ind, indicator, yn, y n, is, has, tag]
  frequency: [freq]
  ifrs: [ifrs 9, ind as 109, ind as, indas, ifrs9]
  interest: [int, intt, intrest]
  irac: [iracp, rbi, regulatory]
  lgd: [loss given default]
  loan: [loans, ln]
  maturity: [mat, matures]
  mob: [months active, months on book, months on books, loan age, seasoning]
  months: [month, mths, mth, mnths, mos]
  monthly: [p m, pm, per month]
  npa: [npl, non performing, nonperforming, gnpa]
  number: ["no", num, nbr, nr, id, ref, reference, code, key, identifier, "#", nos]
  original: [orig, orignal, initial]
  originated: [origination, opened, open, start, issue, issued, booking, booked]
  outstanding: [os, o s, outs, outstd, outst, unpaid]
  overdue: [od, ovd, over due, past due, pastdue, arrear, arrears, delinquent, delinquency, delinq, delq, dlq, late, missed, overdues]
  paid: [repaid, collected, received, collection]
  pd: [probability of default, prob default, default probability]
  percent: [pct, per cent, perc, percentage]
  previous: [prev, prior, last, old]
  principal: [prin, princ, prncp, principle, pri]
  provision: [prov, provisions, provisioning, allowance, impairment, ecl, expected credit loss]
  realisable: [realizable, realis]
  remaining: [rem, remain, residual, left, pending]
  repayment: [repay, rpmt, repmt]
  report: [reporting, reported, rpt]
  restructured: [restructure, restructuring, restruct, modified, modification, tdr, otr, forbearance, forborne, rescheduled]
  sanctioned: [sanction, approved]
  security: [sec, secu, collateral, coll, collaterals, securities]
  stage: [staging]
  term: [tenure, tenor, duration]
  twelve: [12 m, 12 months, 12 month, 1 y, 1 yr, 1 year, one year]
  value: [val, valuation, worth]
  writeoff: [write off, written off, writtenoff, wo, w o, woff, w off, charge off, charged off, chargeoff]
  years: [year, yrs, yr]
fillers: [of, the, in, "on", at, to, for, rs, inr, rupees, lcy]

# A header is taken if it has the words of one of `says`, every other word in it is in `may`, and its cells are of that kind.
# `a|b` is either word. An earlier line of `says` wins. Of two that are as good, neither is taken.
# `or_else` is tried last, unless the tape has the column that is named under `instead`.
# With `by_cells`, an unused column whose cells fit is suggested whatever its header.
# It is only suggested if it has further words, and none of them is in `belie` or in the column's `never`.
belie: paid original sanctioned disbursed opening previous future average max maximum min peak count ratio times scheduled
  expected next other co guarantor stressed
columns:
  loan_id:
    cells: ids
    says: [loan number, contract number, account number, lan, loan|account|contract, application|exposure|asset|instrument|credit number,
           customer account number, number]
    may: loan account contract current new unique
    never: amount date days term emi bank phone mobile branch product scheme state pool
    or_else: {says: [customer number], cells: ids}
  as_of:
    cells: reporting dates
    says: [asof, report|snapshot|cutoff|observation|position|extract|portfolio|business|data|tape|performance|statement date|months|period,
           cut off date, snapshot, period|months end]
    may: date months period end monthly
    never: maturity originated birth due payment npa
    or_else: {says: [date|months|period], may: years, cells: dates of a history}
  borrower_id:
    cells: codes
    says: [customer number, customer account number, customer, pan, income tax number]
    may: number unique
    never: name type count phone mobile branch
  principal:
    cells: amounts
    says: [principal outstanding|balance, pos|upb, principal current|closing|remaining, outstanding|balance closing|current,
           outstanding, balance]
    may: principal outstanding balance loan account amount current closing remaining ledger book drawn gross
    never: interest overdue term emi fee fees charges security provision days savings deposit limit rate
  overdue_since:
    cells: dates
    says: [overdue since|from, oldest|first outstanding|overdue date]
    may: date due emi
  dpd:
    cells: days
    says: [dpd, days overdue|delay|delayed]
    may: dpd days overdue current number loan closing count
    never: bucket flag amount
    or_else: {says: [dpd|overdue|ageing|aging|par bucket|status|class, bucket], may: dpd days overdue current bucket, cells: bands}
  overdue_principal: {cells: amounts, says: [principal overdue], may: amount total current, never: days}
  accrued_interest: {cells: amounts, says: [interest accrued], may: amount total current outstanding balance receivable}
  undrawn:
    cells: amounts
    says: [undrawn|undisbursed|unutilised|unutilized|unused]
    may: amount limit balance commitment loan credit
  security_value:
    cells: amounts
    says: [realisable value, security value|amount, gold|property|vehicle|asset value current|market, security]
    may: security value amount total current market fair realisable asset
    never: number type
  security_id: {cells: any, says: [security|property number]}
  limit_id: {cells: any, says: [limit number], may: credit}
  eir: {cells: rates, says: [eir, effective rate], may: interest rate annual percent original current}
  interest_rate:
    cells: rates
    says: [interest rate, roi|apr|coupon, rate contract|annual|lending|loan, interest annual|percent, rate]
    may: interest rate annual years per current nominal contract loan percent
    never: days months monthly penal penalty default
  maturity_date: {cells: dates, says: [maturity, loan|contract end|expiry date], may: date loan contract final current}
  remaining_months:
    cells: months
    says: [remaining|balance term, remaining months, months maturity]
    may: term months loan maturity life contract
    never: days years weeks amount
  emi: {cells: amounts, says: [emi], may: amount monthly current loan value}
  npa_date: {cells: dates, says: [npa date|since], may: date class current}
  restructured_on: {cells: dates, says: [restructured date], may: loan previous}
  pd_12m: {cells: rates, says: [pd twelve, pd], may: current percent estimate pit}
  lgd: {cells: rates, says: [lgd], may: current percent estimate rate}
  product:
    cells: names
    says: [product|scheme, loan|contract|account|asset|exposure|credit type, loan class]
    may: loan type name description desc class number group line
  repayment_frequency: {cells: labels, says: [frequency], may: repayment payment emi, by_cells: true}
  repayment: {cells: labels, says: [repayment|amortisation|amortization], may: type method mode loan principal schedule, by_cells: true}
  state: {cells: names, says: [state], may: customer branch name}
  unamortised_fees: {cells: amounts, says: [unamortised|unamortized|deferred fee|fees], may: processing net amount balance}
  sector: {cells: names, says: [sector|industry], may: customer name type}
  internal_grade: {cells: any, says: [grade|rating], may: internal risk credit current customer}
  internal_grade_at_origination:
    {cells: any, says: [grade|rating origination|original|initial], may: internal risk credit customer at}
  branch: {cells: any, says: [branch name, branch|office], may: office number}
  borrower_name: {cells: names, says: [customer name, account name, customer, name], may: full holder}
  lender_stage: {cells: labels, says: [stage ifrs|provision|final|current, stage], may: ifrs provision final current loan asset}
  lender_npa: {cells: labels, says: [npa, default], may: flag status current loan account}
  lender_class:
    cells: labels
    says: [irac, asset|npa|loan|account class|type, class, sma]
    may: irac asset class status number current new sma npa loan
  lender_restructured: {cells: labels, says: [restructured], may: flag status loan account count}
  lender_iracp_provision: {cells: amounts, says: [provision irac], may: amount total held required}
  lender_provision:
    cells: amounts
    says: [provision final|total|held|booked|closing|current, provision]
    may: amount total final held booked closing current required loss loan ifrs balance value
  status: {cells: names, says: [loan|account|contract status, status, loan|account state], may: current credit}

# Where a column is absent, the first of its formulas for which the tape has every part stands in, and a control says so.
formulas:
  principal:
    - amount_lent - principal_repaid - written_off_so_far
    - amount_lent - principal_repaid
    - principal_not_due + overdue_principal
    - total_owed - accrued_interest
    - total_owed
    - exposure_given
  dpd:
    - >-
      max(0, 1 + (instalments_unpaid - 1) * (if repayment_frequency == weekly then 7 else if repayment_frequency == fortnightly then 14
      else if repayment_frequency == quarterly then 91 else if repayment_frequency == half_yearly then 182
      else if repayment_frequency == yearly then 365 else 30))
    - max(0, 1 + (instalments_unpaid - 1) * 30)
    - if days_passed > 0 then days_passed + 1 else 0
  remaining_months:
    - years_left * 12 months
    - term_in_months - months_run
    - term_in_months - round_down(months_between(lent_on, as_of))
    - term_in_years * 12 months - round_down(months_between(lent_on, as_of))
    # A rounded EMI leaves a few rupees over, which is no further month.
    - >-
      if principal > 0 and emi > principal * interest_rate / 12
      then round_up(instalments_to_repay(principal, emi, interest_rate, 12) - 0.05) * 1 month else blank
instead: {dpd: overdue_since, remaining_months: maturity_date}
parts:
  amount_lent:
    type: money
    cells: amounts
    says: [disbursed amount|principal, original principal|amount|balance, loan amount, principal amount]
    may: total loan amount principal
  principal_repaid: {type: money, cells: amounts, says: [principal paid], may: total amount cumulative}
  written_off_so_far: {type: money, cells: amounts, says: [writeoff principal, writeoff amount], may: total amount}
  principal_not_due: {type: money, cells: amounts, says: [principal future, principal not due], may: amount outstanding}
  total_owed:
    type: money
    cells: amounts
    says: [total outstanding|balance|pos, gross carrying amount|value, carrying amount|value]
    may: amount loan balance outstanding current
  exposure_given: {type: money, cells: amounts, says: [ead, exposure], may: amount current total gross value loan}
  instalments_unpaid: {type: whole_number, cells: counts, says: [months overdue, emi|payments overdue], may: number count current}
  days_passed: {type: whole_number, cells: thirties, says: [dpd|overdue bucket], may: days current}
  years_left: {type: number, cells: months, says: [remaining years], may: term maturity life}
  term_in_months: {type: months, cells: months, says: [term months, term], may: original loan total sanctioned repayment contract}
  term_in_years: {type: number, cells: months, says: [term years], may: original loan total sanctioned contract}
  months_run: {type: months, cells: counts, says: [mob, completed|elapsed term|months], may: months}
  lent_on: {type: date, cells: dates, says: [disbursed date, originated date], may: originated loan first account contract}

# An unused header with these words opens a control if any of its cells tells something, unless the tape has one of `unless`.
# Amounts tell nothing where they could be `part_of` that column.
watched:
  - like: security
    cells: amounts
    says: [security|rvs, property|vehicle|gold|asset value|cost]
    never: number type ratio coverage cover percent ltv haircut flag count score social original sanctioned originated
  - like: security at sanction
    cells: amounts
    says: [security|property|vehicle|gold|asset value|cost original|sanctioned|originated]
    unless: [security_value]
  - like: interest that is owed
    cells: amounts
    says: [interest overdue|accrued|outstanding|due|receivable|suspense|balance]
    never: rate days paid count flag previous
    part_of: accrued_interest
  - like: arrears
    cells: amounts
    says: [overdue, over amount, emi outstanding amount]
    never: days dpd months weeks bucket count number times flag rate ratio max previous years status emi payments
    unless: [overdue_principal]
  - like: arrears
    cells: amounts
    says: [overdue emi amount]
    unless: [overdue_principal]
  - {like: an undrawn limit, cells: amounts, says: [undrawn|undisbursed|unutilised|unutilized, credit limit], never: percent ratio, unless: [undrawn]}
  - {like: write-offs, cells: amounts, says: [writeoff amount|principal|balance], unless: [written_off]}
  - {like: an NPA date, cells: dates, says: [class date], unless: [npa_date]}
  - {like: the sign of the balance, cells: sides, says: [dr|drcr|crdr, debit credit]}
  - like: a flag
    cells: flags
    says: [npa|restructured|writeoff|fraud|repossession|repossessed|wilful|suit, default flag]
    never: previous amount history next
  - {like: a status, cells: statuses, says: [status, npa|irac], never: previous marital employment kyc verification application}
