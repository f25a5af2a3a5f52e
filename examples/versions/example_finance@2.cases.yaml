# yaml-language-server: $schema=../../schemas/cases.schema.json
format: 1
defaults: {loan_id: A, principal: 100000, dpd: 0}
cases:
  - name: A cured loan waits three months in Stage 2
    about: 100%, 20% and 2% of 60% of the exposure
    loans:
      - {as_of: 2026-04-30, dpd: 91, expect: {stage: 3, ecl: 60000}}
      - {as_of: 2026-05-31, expect: {stage: 2, rules: [cooling], ecl: 12000}}
      - {as_of: 2026-08-30, expect: {stage: 2}}
      - {as_of: 2026-08-31, expect: {stage: 1, ecl: 1200}}
