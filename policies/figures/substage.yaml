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
  counts:
    - {of: 'yearly: corporate, 1A', loans: 622, defaults: 48, interval: [1.0778%, 1.8899%]}
    - {of: 'yearly: corporate, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: corporate, 2A', loans: 145, defaults: 48, interval: [30.0540%, 46.8887%]}
    - {of: 'yearly: corporate, 2B', loans: 289, defaults: 120, interval: [36.7768%, 48.2495%], borrowed: true}
    - {of: 'yearly: farm, 1A', loans: 2130, defaults: 205, interval: [2.6620%, 3.4856%]}
    - {of: 'yearly: farm, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: farm, 2A', loans: 633, defaults: 208, interval: [33.3375%, 41.3447%]}
    - {of: 'yearly: farm, 2B', loans: 289, defaults: 120, interval: [36.7768%, 48.2495%], borrowed: true}
    - {of: 'yearly: gold, 1A', loans: 4263, defaults: 135, interval: [1.3908%, 1.9435%]}
    - {of: 'yearly: gold, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: gold, 2A', loans: 499, defaults: 136, interval: [28.1674%, 37.1238%]}
    - {of: 'yearly: gold, 2B', loans: 289, defaults: 120, interval: [36.7768%, 48.2495%], borrowed: true}
    - {of: 'yearly: housing, 1A', loans: 4043, defaults: 297, interval: [1.0047%, 1.2597%]}
    - {of: 'yearly: housing, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: housing, 2A', loans: 897, defaults: 301, interval: [32.5760%, 39.0431%]}
    - {of: 'yearly: housing, 2B', loans: 32, defaults: 15, interval: [28.4416%, 60.6630%]}
    - {of: 'yearly: microfinance, 1A', loans: 3637, defaults: 275, interval: [2.7107%, 3.4211%]}
    - {of: 'yearly: microfinance, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: microfinance, 2A', loans: 933, defaults: 277, interval: [31.2358%, 37.7972%]}
    - {of: 'yearly: microfinance, 2B', loans: 289, defaults: 120, interval: [36.7768%, 48.2495%], borrowed: true}
    - {of: 'yearly: msme, 1A', loans: 3221, defaults: 391, interval: [2.6023%, 3.1638%]}
    - {of: 'yearly: msme, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: msme, 2A', loans: 1157, defaults: 396, interval: [33.5779%, 39.2898%]}
    - {of: 'yearly: msme, 2B', loans: 21, defaults: 11, interval: [33.0802%, 73.9619%]}
    - {of: 'yearly: personal, 1A', loans: 5345, defaults: 600, interval: [2.9829%, 3.4915%]}
    - {of: 'yearly: personal, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: personal, 2A', loans: 1893, defaults: 606, interval: [33.1920%, 37.7227%]}
    - {of: 'yearly: personal, 2B', loans: 70, defaults: 27, interval: [28.8703%, 51.8119%]}
    - {of: 'yearly: vehicle, 1A', loans: 6484, defaults: 740, interval: [2.6534%, 3.0583%]}
    - {of: 'yearly: vehicle, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: vehicle, 2A', loans: 2095, defaults: 744, interval: [35.4751%, 39.7402%]}
    - {of: 'yearly: vehicle, 2B', loans: 93, defaults: 43, interval: [36.6982%, 56.8028%]}
    - {of: 'yearly: otherwise, 1A', loans: 29745, defaults: 2691, interval: [2.3089%, 2.4879%]}
    - {of: 'yearly: otherwise, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%]}
    - {of: 'yearly: otherwise, 2A', loans: 8252, defaults: 2716, interval: [35.0425%, 37.2138%]}
    - {of: 'yearly: otherwise, 2B', loans: 289, defaults: 120, interval: [36.7768%, 48.2495%]}
    - {of: 'lgd: corporate', defaults: 14}
    - {of: 'lgd: farm', defaults: 76}
    - {of: 'lgd: gold', defaults: 53}
    - {of: 'lgd: housing', defaults: 119}
    - {of: 'lgd: microfinance', defaults: 112}
    - {of: 'lgd: msme', defaults: 162}
    - {of: 'lgd: personal', defaults: 236}
    - {of: 'lgd: vehicle', defaults: 282}
    - {of: 'lgd: otherwise', defaults: 1054}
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
      - [corporate, 1A, [1.4417%, 1.6709%, 1.5909%, 1.2667%, 1.9627%]]
      - [corporate, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [corporate, 2A, [38.2031%, 4.3848%, 3.1038%, 3.1716%, 1.9528%]]
      - [corporate, 2B, [42.4361%, 5.1356%, 9.1193%, 0.1724%, 0.1724%]]
      - [farm, 1A, [3.0535%, 3.8977%, 3.2820%, 21.4729%, 1.9627%]]
      - [farm, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [farm, 2A, [37.2753%, 5.0647%, 3.1038%, 3.1716%, 1.9528%]]
      - [farm, 2B, [42.4361%, 5.1356%, 9.1193%, 0.1724%, 0.1724%]]
      - [gold, 1A, [1.6501%, 1.7787%, 2.7378%, 2.4147%, 1.9627%]]
      - [gold, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [gold, 2A, [32.5251%, 4.3848%, 3.1038%, 3.1716%, 1.9528%]]
      - [gold, 2B, [42.4361%, 5.1356%, 9.1193%, 0.1724%, 0.1724%]]
      - [housing, 1A, [1.1268%, 1.5157%, 1.5361%, 1.6724%, 1.6515%]]
      - [housing, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [housing, 2A, [35.7607%, 1.3400%, 3.1038%, 3.1716%, 1.9528%]]
      - [housing, 2B, [44.0714%, 5.1356%, 9.1193%, 1.5152%, 1.5152%]]
      - [microfinance, 1A, [3.0508%, 3.8564%, 21.5033%, 2.4147%, 1.9627%]]
      - [microfinance, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [microfinance, 2A, [34.4607%, 3.9930%, 3.1038%, 3.1716%, 1.9528%]]
      - [microfinance, 2B, [42.4361%, 5.1356%, 9.1193%, 0.1724%, 0.1724%]]
      - [msme, 1A, [2.8730%, 3.6544%, 3.5257%, 3.6577%, 3.5823%]]
      - [msme, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [msme, 2A, [36.3977%, 4.9248%, 4.5757%, 4.9881%, 1.9528%]]
      - [msme, 2B, [54.0541%, 5.1356%, 9.1193%, 2.2727%, 2.2727%]]
      - [personal, 1A, [3.2299%, 4.0725%, 3.9127%, 3.2750%, 1.9627%]]
      - [personal, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [personal, 2A, [35.4327%, 5.0311%, 4.2453%, 3.1716%, 1.9528%]]
      - [personal, 2B, [39.9199%, 5.1356%, 9.1193%, 0.7042%, 0.7042%]]
      - [vehicle, 1A, [2.8506%, 3.5689%, 3.5494%, 3.2339%, 2.5501%]]
      - [vehicle, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [vehicle, 2A, [37.5895%, 5.2591%, 3.2477%, 4.3572%, 1.9528%]]
      - [vehicle, 2B, [46.6471%, 5.1356%, 9.1193%, 0.5319%, 0.5319%]]
      - [otherwise, 1A, [2.3972%, 2.9621%, 2.7378%, 2.4147%, 1.9627%]]
      - [otherwise, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [otherwise, 2A, [36.1228%, 4.3848%, 3.1038%, 3.1716%, 1.9528%]]
      - [otherwise, 2B, [42.4361%, 5.1356%, 9.1193%, 0.1724%, 0.1724%]]
      - [otherwise, otherwise, [42.4361%, 5.1356%, 9.1193%, 0.1724%, 0.1724%]]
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
