format: 1
calibrated:
  policy: substage@1
  first_date: '2013-12-31'
  last_date: '2025-12-31'
  loans: 29796
  defaults: 2713
  inputs:
    history.parquet: 68f8fb6527606faa63d7e19877c44366b17a4fde15543918aa66e83d669d2b3f
    recoveries.csv: 861e6009afa2c547d0c5113d42f29f4c3c07b1020546f2ccd03c33db0f147ee6
    macro.csv: a3f7274f6c321621fcacb8b27cd61bc6215f73888a67804eac7fd65ebe705e9c
  warnings:
    - "These have too few defaults of their own, and take the book's PD: corporate, 1B (yearly); corporate, 2B (yearly); farm, 1B (yearly); farm, 2B (yearly); gold, 1B (yearly); gold, 2B (yearly); housing, 1B (yearly); microfinance, 1B (yearly); microfinance, 2B (yearly); msme, 1B (yearly); personal, 1B (yearly); vehicle, 1B (yearly)."
    - The book's own `yearly` 1B rests on only 7 defaults among 32 loans.
    - 72 of 1054 defaults closed with no recovery, and count as total losses. Check that the recoveries go back to 2020-12-28.
    - 179 of 1054 workouts are still open. They are expected to recover as older ones did at the same age, and nothing after 60 months.
    - The macro file has no `cpi_inflation_pct`.
    - The macro file has no `unemployment_pct`.
parameters:
  correlation:
    illustrative: true
    value: 1.3979%
grids:
  segment_pd:
    illustrative: true
    keys: 2
    columns: [segment, sub_stage, yearly]
    rows:
      - [corporate, 1A, [1.4417%, 1.3839%, 1.0337%, 0.5981%, 0.3410%]]
      - [corporate, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [corporate, 2A, [38.2031%, 2.9105%, 0.5376%, 0.3425%, 2.3365%]]
      - [corporate, 2B, [42.4361%, 3.6501%, 3.7449%, 0.1724%, 0.1724%]]
      - [farm, 1A, [3.0535%, 2.6296%, 1.0997%, 0.0659%, 0.0235%]]
      - [farm, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [farm, 2A, [37.2753%, 2.9899%, 0.4124%, 0.0789%, 0.0789%]]
      - [farm, 2B, [42.4361%, 3.6501%, 3.7449%, 0.1724%, 0.1724%]]
      - [gold, 1A, [1.6501%, 0.6000%, 0.0117%, 0.0117%, 0.0117%]]
      - [gold, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [gold, 2A, [32.5251%, 0.3218%, 0.1000%, 0.1000%, 0.1000%]]
      - [gold, 2B, [42.4361%, 3.6501%, 3.7449%, 0.1724%, 0.1724%]]
      - [housing, 1A, [1.1268%, 1.3563%, 1.2093%, 1.1349%, 0.9348%]]
      - [housing, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [housing, 2A, [35.7607%, 1.1968%, 0.9062%, 0.9179%, 0.5923%]]
      - [housing, 2B, [44.0714%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [microfinance, 1A, [3.0508%, 1.9262%, 0.0923%, 0.0137%, 0.0137%]]
      - [microfinance, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [microfinance, 2A, [34.4607%, 1.6900%, 0.0535%, 0.0535%, 0.0535%]]
      - [microfinance, 2B, [42.4361%, 3.6501%, 3.7449%, 0.1724%, 0.1724%]]
      - [msme, 1A, [2.8730%, 2.9358%, 2.0965%, 1.4129%, 0.6815%]]
      - [msme, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [msme, 2A, [36.3977%, 3.8433%, 2.5421%, 1.7341%, 0.7103%]]
      - [msme, 2B, [54.0541%, 6.6667%, 2.2727%, 2.2727%, 2.2727%]]
      - [personal, 1A, [3.2299%, 2.9293%, 1.6575%, 0.4580%, 0.0094%]]
      - [personal, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [personal, 2A, [35.4327%, 3.2098%, 1.4769%, 0.2648%, 0.0264%]]
      - [personal, 2B, [39.9199%, 3.6437%, 4.0000%, 0.7042%, 0.7042%]]
      - [vehicle, 1A, [2.8506%, 2.7849%, 1.9436%, 1.0304%, 0.2655%]]
      - [vehicle, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [vehicle, 2A, [37.5895%, 3.9969%, 1.5886%, 1.1533%, 0.0239%]]
      - [vehicle, 2B, [46.6471%, 6.2847%, 1.2987%, 0.5319%, 0.5319%]]
      - [otherwise, 1A, [2.3972%, 2.2139%, 1.3923%, 0.7984%, 0.3920%]]
      - [otherwise, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [otherwise, 2A, [36.1228%, 2.9469%, 1.2640%, 0.7120%, 0.2073%]]
      - [otherwise, 2B, [42.4361%, 3.6501%, 3.7449%, 0.1724%, 0.1724%]]
      - [otherwise, otherwise, [42.4361%, 3.6501%, 3.7449%, 0.1724%, 0.1724%]]
    fallback_alert: These loans are in a segment with no PD of its own, and take the PD of the whole book.
  segment_lgd:
    illustrative: true
    columns: [segment, lgd]
    rows:
      - [corporate, 22.9455%]
      - [farm, 26.9560%]
      - [gold, 26.1374%]
      - [housing, 15.5400%]
      - [microfinance, 37.7947%]
      - [msme, 27.5848%]
      - [personal, 38.6263%]
      - [vehicle, 22.4408%]
      - [otherwise, 22.9542%]
  economy:
    illustrative: true
    columns: [scenario, factors]
    types: {factors: numbers}
    rows:
      - [most_likely, ['-0.1625']]
      - [optimistic, ['0.7811']]
      - [pessimistic, ['-1.4207']]
