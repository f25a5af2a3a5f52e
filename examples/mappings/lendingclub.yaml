# yaml-language-server: $schema=../../schemas/mapping.schema.json
#
#   ecl run lendingclub_2018q1_openintro.csv --policy dcl --as-of 2018-06-30 --mapping lendingclub.yaml --out run
format: 1
columns:
  loan_id: rownames
  principal: balance
  product: {value: unsecured_retail}
  dpd:                       # the file gives only a band, so its middle stands in
    header: loan_status
    values: {Current: 0, Fully Paid: 0, In Grace Period: 8, Late (16-30 days): 23, Late (31-120 days): 75, Charged Off: 150}
  months_run: {header: issue_month, type: months, values: {Jan-2018: 5, Feb-2018: 4, Mar-2018: 3}}
  term: {type: months}
  remaining_months: {formula: term - months_run}
