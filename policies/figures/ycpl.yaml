format: 1
calibrated:
  policy: ycpl@1
  first_date: '2013-12-31'
  last_date: '2025-12-31'
  loans: 29796
  defaults: 3220
  inputs:
    history.parquet: 68f8fb6527606faa63d7e19877c44366b17a4fde15543918aa66e83d669d2b3f
    recoveries.csv: 861e6009afa2c547d0c5113d42f29f4c3c07b1020546f2ccd03c33db0f147ee6
    macro.csv: a3f7274f6c321621fcacb8b27cd61bc6215f73888a67804eac7fd65ebe705e9c
  warnings:
    - 107 of 1243 defaults closed with no recovery, and count as total losses. Check that the recoveries go back to 2020-12-28.
    - 231 of 1243 workouts are still open. They are expected to recover as older ones did at the same age, and nothing after 60 months.
    - The macro file has no `agriculture_pct_gdp`.
    - The macro file has no `cpi_inflation_pct`.
    - The macro file has no `unemployment_pct`.
parameters:
  book_lgd:
    illustrative: true
    value: 29.8309%
  correlation:
    illustrative: true
    value: 1.3952%
grids:
  state_pd:
    illustrative: true
    keys: 1
    columns: [state, twelve_month, lifetime]
    rows:
      - [bihar, 2.7813%, 38.7121%]
      - [gujarat, 2.8444%, 38.8972%]
      - [karnataka, 2.8028%, 38.5895%]
      - [maharashtra, 2.9940%, 38.6030%]
      - [rajasthan, 2.7329%, 40.7112%]
      - [tamil nadu, 3.2184%, 42.9747%]
      - [uttar pradesh, 3.0286%, 41.8966%]
      - [west bengal, 2.6676%, 39.9341%]
      - [otherwise, 2.8834%, 40.0345%]
    fallback_alert: These loans are in a segment with no PD of its own, and take the PD of the whole book.
  economy:
    illustrative: true
    columns: [scenario, factor]
    types: {factor: number}
    rows:
      - [base, '-0.1616']
      - [upside, '0.7766']
      - [downside, '-1.4125']
