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
    - {of: 'yearly: corporate, 2A', loans: 145, defaults: 48, interval: [31.4990%, 48.8382%]}
    - {of: 'yearly: corporate, 2B', loans: 289, defaults: 120, interval: [41.7439%, 54.0530%], borrowed: true}
    - {of: 'yearly: farm, 1A', loans: 2130, defaults: 205, interval: [2.6620%, 3.4856%]}
    - {of: 'yearly: farm, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: farm, 2A', loans: 633, defaults: 208, interval: [38.3937%, 47.1618%]}
    - {of: 'yearly: farm, 2B', loans: 289, defaults: 120, interval: [41.7439%, 54.0530%], borrowed: true}
    - {of: 'yearly: gold, 1A', loans: 4263, defaults: 135, interval: [1.3908%, 1.9435%]}
    - {of: 'yearly: gold, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: gold, 2A', loans: 499, defaults: 136, interval: [39.6732%, 50.8798%]}
    - {of: 'yearly: gold, 2B', loans: 289, defaults: 120, interval: [41.7439%, 54.0530%], borrowed: true}
    - {of: 'yearly: housing, 1A', loans: 4043, defaults: 297, interval: [1.0047%, 1.2597%]}
    - {of: 'yearly: housing, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: housing, 2A', loans: 897, defaults: 301, interval: [33.3641%, 39.9399%]}
    - {of: 'yearly: housing, 2B', loans: 32, defaults: 15, interval: [28.8713%, 61.3365%]}
    - {of: 'yearly: microfinance, 1A', loans: 3637, defaults: 275, interval: [2.7107%, 3.4211%]}
    - {of: 'yearly: microfinance, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: microfinance, 2A', loans: 933, defaults: 277, interval: [39.2951%, 46.9364%]}
    - {of: 'yearly: microfinance, 2B', loans: 289, defaults: 120, interval: [41.7439%, 54.0530%], borrowed: true}
    - {of: 'yearly: msme, 1A', loans: 3221, defaults: 391, interval: [2.6023%, 3.1638%]}
    - {of: 'yearly: msme, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: msme, 2A', loans: 1157, defaults: 396, interval: [35.9221%, 41.9029%]}
    - {of: 'yearly: msme, 2B', loans: 21, defaults: 11, interval: [34.3037%, 75.6159%]}
    - {of: 'yearly: personal, 1A', loans: 5345, defaults: 600, interval: [2.9829%, 3.4915%]}
    - {of: 'yearly: personal, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: personal, 2A', loans: 1893, defaults: 606, interval: [37.2776%, 42.1837%]}
    - {of: 'yearly: personal, 2B', loans: 70, defaults: 27, interval: [32.2131%, 56.6239%]}
    - {of: 'yearly: vehicle, 1A', loans: 6484, defaults: 740, interval: [2.6534%, 3.0583%]}
    - {of: 'yearly: vehicle, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: vehicle, 2A', loans: 2095, defaults: 744, interval: [38.4818%, 42.9844%]}
    - {of: 'yearly: vehicle, 2B', loans: 93, defaults: 43, interval: [40.0110%, 60.9521%]}
    - {of: 'yearly: otherwise, 1A', loans: 29745, defaults: 2691, interval: [2.3089%, 2.4879%]}
    - {of: 'yearly: otherwise, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%]}
    - {of: 'yearly: otherwise, 2A', loans: 8252, defaults: 2716, interval: [39.0835%, 41.4232%]}
    - {of: 'yearly: otherwise, 2B', loans: 289, defaults: 120, interval: [41.7439%, 54.0530%]}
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
    - From year 2, the book's own `yearly` 1B rests on few defaults.
    - From year 2, the book's own `yearly` 2B rests on few defaults.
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
      - [corporate, 2A, [39.9294%, 5.2715%, 3.8386%, 4.2816%, 2.7561%]]
      - [corporate, 2B, [47.8741%, 5.9458%, 12.0621%, 0.1724%, 0.1724%]]
      - [farm, 1A, [3.0535%, 3.8977%, 3.2820%, 21.4729%, 1.9627%]]
      - [farm, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [farm, 2A, [42.7347%, 6.9013%, 3.8386%, 4.2816%, 2.7561%]]
      - [farm, 2B, [47.8741%, 5.9458%, 12.0621%, 0.1724%, 0.1724%]]
      - [gold, 1A, [1.6501%, 1.7787%, 2.7378%, 2.4147%, 1.9627%]]
      - [gold, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [gold, 2A, [45.2309%, 5.2715%, 3.8386%, 4.2816%, 2.7561%]]
      - [gold, 2B, [47.8741%, 5.9458%, 12.0621%, 0.1724%, 0.1724%]]
      - [housing, 1A, [1.1268%, 1.5157%, 1.5361%, 1.6724%, 1.6515%]]
      - [housing, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [housing, 2A, [36.6049%, 1.3748%, 3.8386%, 4.2816%, 2.7561%]]
      - [housing, 2B, [44.6657%, 5.9458%, 12.0621%, 1.5152%, 1.5152%]]
      - [microfinance, 1A, [3.0508%, 3.8564%, 21.5033%, 2.4147%, 1.9627%]]
      - [microfinance, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [microfinance, 2A, [43.0847%, 8.5378%, 3.8386%, 4.2816%, 2.7561%]]
      - [microfinance, 2B, [47.8741%, 5.9458%, 12.0621%, 0.1724%, 0.1724%]]
      - [msme, 1A, [2.8730%, 3.6544%, 3.5257%, 3.6577%, 3.5823%]]
      - [msme, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [msme, 2A, [38.8810%, 5.5358%, 5.4686%, 6.7379%, 2.7561%]]
      - [msme, 2B, [55.7353%, 5.9458%, 12.0621%, 2.2727%, 2.2727%]]
      - [personal, 1A, [3.2299%, 4.0725%, 3.9127%, 3.2750%, 1.9627%]]
      - [personal, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [personal, 2A, [39.7112%, 6.1950%, 6.3960%, 4.2816%, 2.7561%]]
      - [personal, 2B, [44.1488%, 5.9458%, 12.0621%, 0.7042%, 0.7042%]]
      - [vehicle, 1A, [2.8506%, 3.5689%, 3.5494%, 3.2339%, 2.5501%]]
      - [vehicle, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [vehicle, 2A, [40.7184%, 6.0276%, 4.0153%, 6.8580%, 2.7561%]]
      - [vehicle, 2B, [50.4982%, 5.9458%, 12.0621%, 0.5319%, 0.5319%]]
      - [otherwise, 1A, [2.3972%, 2.9621%, 2.7378%, 2.4147%, 1.9627%]]
      - [otherwise, 1B, [14.6341%, 1.5152%, 1.5152%, 1.5152%, 1.5152%]]
      - [otherwise, 2A, [40.2492%, 5.2715%, 3.8386%, 4.2816%, 2.7561%]]
      - [otherwise, 2B, [47.8741%, 5.9458%, 12.0621%, 0.1724%, 0.1724%]]
      - [otherwise, otherwise, [47.8741%, 5.9458%, 12.0621%, 0.1724%, 0.1724%]]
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
