format: 1
defaults: {loan_id: A, principal: 100000}
cases:
  - name: A cured loan cools in Stage 2
    loans:
      - {as_of: 2026-05-31, dpd: 91, expect: {stage: 3, ecl: 60000}}
      - {as_of: 2026-06-30, dpd: 0, expect: {stage: 2, ecl: 12000, rules: [cooling]}}
