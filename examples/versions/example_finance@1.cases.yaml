# yaml-language-server: $schema=../../schemas/cases.schema.json
format: 1
defaults: {as_of: 2025-06-30, principal: 100000, dpd: 0}
cases:
  - name: Each stage starts the day after its limit
    about: 2%, 20% and 100% of half the exposure
    loans:
      - {loan_id: A, dpd: 30, expect: {stage: 1, ecl: 1000}}
      - {loan_id: B, dpd: 31, expect: {stage: 2, ecl: 10000}}
      - {loan_id: C, dpd: 90, expect: {stage: 2}}
      - {loan_id: D, dpd: 91, expect: {stage: 3, ecl: 50000}}
  - name: A cured loan goes straight to Stage 1
    loans:
      - {loan_id: A, as_of: 2025-05-31, dpd: 91}
      - {loan_id: A, expect: {stage: 1}}
