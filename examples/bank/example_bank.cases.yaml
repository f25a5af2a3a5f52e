# yaml-language-server: $schema=../../schemas/cases.schema.json
format: 1
defaults: {as_of: 2027-06-30, principal: 100000, dpd: 0, product: corporate, eir: 0%, repayment: demand, pd_12m: 1%, lgd: 20%}
cases:
  - name: Floors are tested loan by loan, and the watch list is Stage 2
    about: 1% x 20% is 200, under the floors of 0.40% and 5%. Loan B's 5% x 20% does not make up for A
    loans:
      - {loan_id: A, expect: {ecl: 200, provision: 400}}
      - {loan_id: B, pd_12m: 5%, expect: {provision: 1000}}
      - {loan_id: C, watch_list: Y, expect: {stage: 2, provision: 5000}}
  - name: A cured loan waits three months in Stage 2
    loans:
      - {loan_id: A, as_of: 2027-04-30, dpd: 91}
      - {loan_id: A, as_of: 2027-05-31, expect: {rules: [cooling]}}
      - {loan_id: A, as_of: 2027-08-30, expect: {stage: 2}}
      - {loan_id: A, as_of: 2027-08-31, expect: {stage: 1}}
