# Headers that are taken for a column without asking. Case, spaces and punctuation do not matter, and a unit such as
# "(Rs lakh)" or "_IN_CR" may follow. A column's own name always counts. Other headers of a tape go by words.yaml.
headers:
  loan_id:
    [loan no, loan number, loan account no, loan account number, loan a/c no, loan agreement no, loan agreement number,
     agreement id, agreement no, agreement number, sz_loan_account_no, account no, account number, account id, acc_number,
     acc_code, acct no, a/c no, foracid, lan, contract no, contract number, prospect no]
  borrower_id: [customer id, cust id, ucic, ucid, ucif id, cif, cif no, cif id, cif number, client id, member id]
  as_of: [as of date, as on, as on date, cutoff date, report date, reporting date, month end, snapshot date]
  principal:
    [pos, pos current, pos amount, closing pos, principal os, principal outstanding, outstanding principal, prin os,
     outstanding, outstanding balance, current balance, book balance, aum, clr_bal_amt]
  dpd:
    [i_dpd, dpd days, days past due, no of days past due, delinquency days, overdue days, days overdue, od days,
     arrear days, ageing]
  overdue_since: [overdue since date, oldest unpaid due date]
  overdue_principal: [principal overdue, f_overdue_principal, prin od]
  accrued_interest: [interest accrued, accrued int]
  undrawn: [undrawn amount, undrawn limit, undisbursed amount]
  npa_date: [npa classification date, date of npa, npa dt, npa since]
  interest_rate: [roi, current roi, int rate, rate of interest, irr, customer irr]
  eir: [effective interest rate]
  remaining_months: [balance tenure, balance tenor, remaining term, remaining term months, remaining tenure, residual tenor, residual tenure]
  maturity_date: [date of maturity]
  product: [loan type, facility type, scheme, scheme id, scheme code, scheme desc, schm_code, schm_type, actyp]
  state: [branch state, hub state, property state]
  security_value:
    [sec value, value of security, realisable value of security, realis_value_of_sec, rvs, collateral value, gold value,
     value of collateral, current vehicle value]
  restructured_on: [restructuring date, date of restructuring]
  written_off: [write off amount, amount written off]
  pd_12m: [12 month pd, pd estimate]
  lgd: [lgd estimate]
  new_loan_id: [new loan no, new loan number, new account no, new account number, new id, new lan]   # in the events
  account: [account code, account name, ledger, ledger name, gl code, gl account, particulars]   # in a trial balance
  debit: [dr, debit balance, closing debit]
  credit: [cr, credit balance, closing credit]
  balance: [closing balance]
  date: [value date, event date, receipt date, date of receipt, recovery date, date of recovery]      # in a ledger
  amount: [amount recovered, recovered amount, recovery amount, amount received]
  cost: [costs, expense, expenses, recovery cost, recovery costs, cost of recovery, legal expenses, legal costs]
  kind: [type, event, event type, entry type, transaction type]
  due_on: [due date, emi date, emi due date, instalment date, installment date]     # in a repayment schedule
  due_amount: [amount due, emi, emi amount, instalment, installment, instalment amount, installment amount]
  paid_on: [paid date, date paid, payment date, receipt date]
  paid_amount: [amount paid, amount received, received amount, receipt amount]

# Over a header, these change what it means.
qualifiers:
  [arrears, overdue, sanctioned, disbursed, repaid, paid, received, collected, collection, original, opening, previous,
   demand, future]

# Money owed is negative under these.
negative: [clr_bal_amt]
