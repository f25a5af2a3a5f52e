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
  meanings:
    segment_pd.yearly: {of: pd, history_to: '2025-12-31', stages: [1, 2], over: each year, basis: hazard, for_whole_years: [2], with_prepayment: true}
    loss_experience.factor: {of: other, history_to: '2025-12-31'}
    segment_lgd.lgd: {of: lgd, history_to: '2025-12-31', with_interest: true}
    economy.factors: {of: economy, history_to: '2025-12-31', forecast_from: '2026-01-01'}
  counts:
    - {of: 'yearly: corporate, 1A', loans: 622, defaults: 48, interval: [1.0778%, 1.8899%]}
    - {of: 'yearly: corporate, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: corporate, 2A', loans: 145, defaults: 48, interval: [31.5434%, 48.8745%]}
    - {of: 'yearly: corporate, 2B', loans: 289, defaults: 120, interval: [41.8482%, 54.1075%], borrowed: true}
    - {of: 'yearly: farm, 1A', loans: 2130, defaults: 205, interval: [2.6620%, 3.4856%]}
    - {of: 'yearly: farm, 2A', loans: 633, defaults: 208, interval: [38.4452%, 47.1843%]}
    - {of: 'yearly: farm, 2B', loans: 289, defaults: 120, interval: [41.8482%, 54.1075%], borrowed: true}
    - {of: 'yearly: gold, 1A', loans: 4263, defaults: 135, interval: [1.3908%, 1.9435%]}
    - {of: 'yearly: gold, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: gold, 2A', loans: 499, defaults: 136, interval: [39.9262%, 51.0675%]}
    - {of: 'yearly: gold, 2B', loans: 289, defaults: 120, interval: [41.8482%, 54.1075%], borrowed: true}
    - {of: 'yearly: housing, 1A', loans: 4043, defaults: 297, interval: [1.0047%, 1.2597%]}
    - {of: 'yearly: housing, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: housing, 2A', loans: 897, defaults: 301, interval: [33.3885%, 39.9642%]}
    - {of: 'yearly: housing, 2B', loans: 32, defaults: 15, interval: [28.9298%, 61.4067%]}
    - {of: 'yearly: microfinance, 1A', loans: 3637, defaults: 275, interval: [2.7107%, 3.4211%]}
    - {of: 'yearly: microfinance, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: microfinance, 2A', loans: 933, defaults: 277, interval: [39.5357%, 47.1571%]}
    - {of: 'yearly: microfinance, 2B', loans: 289, defaults: 120, interval: [41.8482%, 54.1075%], borrowed: true}
    - {of: 'yearly: msme, 1A', loans: 3221, defaults: 391, interval: [2.6023%, 3.1638%]}
    - {of: 'yearly: msme, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: msme, 2A', loans: 1157, defaults: 396, interval: [35.9344%, 41.9066%]}
    - {of: 'yearly: msme, 2B', loans: 21, defaults: 11, interval: [34.4828%, 75.7455%]}
    - {of: 'yearly: personal, 1A', loans: 5345, defaults: 600, interval: [2.9829%, 3.4915%]}
    - {of: 'yearly: personal, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: personal, 2A', loans: 1893, defaults: 606, interval: [37.4518%, 42.3586%]}
    - {of: 'yearly: personal, 2B', loans: 70, defaults: 27, interval: [32.0055%, 56.2493%]}
    - {of: 'yearly: vehicle, 1A', loans: 6484, defaults: 740, interval: [2.6534%, 3.0583%]}
    - {of: 'yearly: vehicle, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%], borrowed: true}
    - {of: 'yearly: vehicle, 2A', loans: 2095, defaults: 744, interval: [38.5549%, 43.0528%]}
    - {of: 'yearly: vehicle, 2B', loans: 93, defaults: 43, interval: [40.1161%, 60.9874%]}
    - {of: 'yearly: otherwise, 1A', loans: 29745, defaults: 2691, interval: [2.3089%, 2.4879%]}
    - {of: 'yearly: otherwise, 1B', loans: 32, defaults: 7, interval: [6.7924%, 26.5981%]}
    - {of: 'yearly: otherwise, 2A', loans: 8252, defaults: 2716, interval: [39.1808%, 41.5178%]}
    - {of: 'yearly: otherwise, 2B', loans: 289, defaults: 120, interval: [41.8482%, 54.1075%]}
    - {of: 'lgd: corporate', defaults: 14, interval: [6.7373%, 36.7650%]}
    - {of: 'lgd: farm', defaults: 76, interval: [19.1691%, 30.6921%]}
    - {of: 'lgd: gold', defaults: 53, interval: [6.5527%, 13.0222%]}
    - {of: 'lgd: housing', defaults: 119, interval: [12.2047%, 17.3318%]}
    - {of: 'lgd: microfinance', defaults: 112, interval: [21.3356%, 34.2933%]}
    - {of: 'lgd: msme', defaults: 162, interval: [21.3570%, 29.4665%]}
    - {of: 'lgd: personal', defaults: 236, interval: [30.1626%, 39.0598%]}
    - {of: 'lgd: vehicle', defaults: 282, interval: [16.7189%, 21.7832%]}
    - {of: 'lgd: otherwise', defaults: 1054, interval: [18.5015%, 23.2652%]}
  controls:
    - id: defaulted_loans_left
      result: open
      message: These loans were in default, and their last balance went with no write-off and no recovery. It is taken as repaid, which lowers the LGD. The largest are LN0014209, LN0007026 and LN0006853.
      loans: 131
      amount: 8188643.46
    - id: one_lgd_for_all_stages
      result: open
      message: The policy has one LGD for every stage. A new default loses 20.9%, but loans that have been in default as long as today's go on to lose 27% of what they still owe. So the provision on Stage 3 will be too low.
      loans: 182
      amount: 5559251.86
  warnings:
    - These loans were in default, and their last balance went with no write-off and no recovery. It is taken as repaid, which lowers the LGD. The largest are LN0014209, LN0007026 and LN0006853.
    - The policy has one LGD for every stage. A new default loses 20.9%, but loans that have been in default as long as today's go on to lose 27% of what they still owe. So the provision on Stage 3 will be too low.
    - "These have too few defaults of their own, and take the book's PD: corporate, 1B (yearly); corporate, 2B (yearly); farm, 2B (yearly); gold, 1B (yearly); gold, 2B (yearly); housing, 1B (yearly); microfinance, 1B (yearly); microfinance, 2B (yearly); msme, 1B (yearly); personal, 1B (yearly); vehicle, 1B (yearly)."
    - The book's own `yearly` 1B rests on only 7 defaults among 32 loans.
    - 179 of 1054 workouts are still open. They are expected to recover as older ones did at the same age, and nothing after 60 months.
    - The macro file has no `cpi_inflation_pct`.
    - The macro file has no `unemployment_pct`.
    - The policy gives no weight to `base`, `downside` and `upside`, so that forecast is not used.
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
      - [corporate, 1A, [1.4417%, 1.6739%, 1.6044%, 1.2887%, 1.9974%]]
      - [corporate, 1B, [14.6341%]]
      - [corporate, 2A, [39.9685%, 5.2810%, 3.6532%, 4.2332%, 2.4900%, 2.2104%]]
      - [corporate, 2B, [47.9514%, 36.8744%, 28.3562%, 21.8058%, 16.7685%, 12.8949%, 9.9161%, 7.6255%, 5.8639%, 4.5093%]]
      - [farm, 1A, [3.0535%, 3.9106%, 3.3242%, 22.1650%, 1.9974%]]
      - [farm, 2A, [42.7704%, 7.2106%, 3.6532%, 4.2332%, 2.4900%]]
      - [farm, 2B, [47.9514%, 36.8744%, 28.3562%, 21.8058%, 16.7685%, 12.8949%, 9.9161%, 7.6255%, 5.8639%, 4.5093%]]
      - [gold, 1A, [1.6501%, 1.7799%, 2.7480%, 2.4369%, 1.9974%]]
      - [gold, 1B, [14.6341%]]
      - [gold, 2A, [45.4470%, 5.2810%, 3.6532%, 4.2332%, 2.4900%]]
      - [gold, 2B, [47.9514%, 36.8744%, 28.3562%, 21.8058%, 16.7685%, 12.8949%, 9.9161%, 7.6255%, 5.8639%, 4.5093%]]
      - [housing, 1A, [1.1268%, 1.5164%, 1.5397%, 1.6835%, 1.6718%]]
      - [housing, 1B, [14.6341%]]
      - [housing, 2A, [36.6292%, 1.2682%, 3.6532%, 4.2332%, 2.4900%, 2.3078%, 2.1388%, 1.9823%, 1.8372%, 1.7027%]]
      - [housing, 2B, [44.7324%, 41.4581%, 38.4235%, 35.6111%, 33.0045%, 30.5887%, 28.3497%, 26.2746%, 24.3514%, 22.5690%]]
      - [microfinance, 1A, [3.0508%, 3.8566%, 21.3517%, 2.4369%, 1.9974%]]
      - [microfinance, 1B, [14.6341%]]
      - [microfinance, 2A, [43.3144%, 8.3548%, 3.6532%, 4.2332%, 2.4900%]]
      - [microfinance, 2B, [47.9514%, 36.8744%, 28.3562%, 21.8058%, 16.7685%, 12.8949%, 9.9161%, 7.6255%, 5.8639%, 4.5093%]]
      - [msme, 1A, [2.8730%, 3.6596%, 3.5491%, 3.7067%, 3.6756%]]
      - [msme, 1B, [14.6341%]]
      - [msme, 2A, [38.8886%, 5.6088%, 5.2089%, 7.0411%, 2.4900%]]
      - [msme, 2B, [55.9002%, 47.3260%, 40.0669%, 33.9212%, 28.7182%]]
      - [personal, 1A, [3.2299%, 4.0778%, 3.9356%, 3.3222%, 1.9974%]]
      - [personal, 1B, [14.6341%]]
      - [personal, 2A, [39.8856%, 6.2684%, 6.0238%, 4.2332%, 2.4900%]]
      - [personal, 2B, [43.8370%, 32.5348%, 24.1466%]]
      - [vehicle, 1A, [2.8506%, 3.5700%, 3.5529%, 3.2469%, 2.5741%]]
      - [vehicle, 1B, [14.6341%]]
      - [vehicle, 2A, [40.7890%, 5.9764%, 3.6955%, 6.1379%, 2.4900%]]
      - [vehicle, 2B, [50.5645%, 43.9406%, 38.1844%, 33.1822%]]
      - [otherwise, 1A, [2.3972%, 2.9646%, 2.7480%, 2.4369%, 1.9974%]]
      - [otherwise, 1B, [14.6341%]]
      - [otherwise, 2A, [40.3451%, 5.2810%, 3.6532%, 4.2332%, 2.4900%, 1.9148%, 1.4725%, 1.1323%, 0.8708%, 0.6696%]]
      - [otherwise, 2B, [47.9514%, 36.8744%, 28.3562%, 21.8058%, 16.7685%, 12.8949%, 9.9161%, 7.6255%, 5.8639%, 4.5093%]]
      - [otherwise, otherwise, [47.9514%, 36.8744%, 28.3562%, 21.8058%, 16.7685%, 12.8949%, 9.9161%, 7.6255%, 5.8639%, 4.5093%]]
    fallback_alert: These loans are in a segment with no PD of its own, and take the PD of the whole book.
  loss_experience:
    illustrative: true
    keys: 3
    columns: [segment, stage, lifetime, factor]
    rows:
      - [corporate, '2', any, 112.7456%]
      - [farm, '2', any, 112.6907%]
      - [gold, '2', any, 113.7073%]
      - [housing, '2', up to 60 months, 109.5279%]
      - [housing, '2', any, 107.9719%]
      - [microfinance, '2', up to 12 months, 146.2212%]
      - [microfinance, '2', any, 93.1209%]
      - [msme, '2', up to 24 months, 126.6238%]
      - [msme, '2', any, 101.3901%]
      - [personal, '2', up to 12 months, 147.7225%]
      - [personal, '2', up to 24 months, 116.5796%]
      - [personal, '2', any, 99.1682%]
      - [vehicle, '2', up to 12 months, 170.3663%]
      - [vehicle, '2', up to 24 months, 115.5458%]
      - [vehicle, '2', any, 101.2418%]
      - [otherwise, '2', up to 1 month, 745.4065%]
      - [otherwise, '2', up to 3 months, 346.1167%]
      - [otherwise, '2', up to 6 months, 216.3861%]
      - [otherwise, '2', up to 12 months, 133.5272%]
      - [otherwise, '2', up to 24 months, 117.5641%]
      - [otherwise, '2', up to 60 months, 101.1810%]
      - [otherwise, '2', any, 102.5297%]
      - [otherwise, any, any, 100%]
  segment_lgd:
    illustrative: true
    keys: 1
    columns: [segment, lgd]
    rows:
      - [corporate, 21.7511%]
      - [farm, 24.9306%]
      - [gold, 9.7874%]
      - [housing, 14.7682%]
      - [microfinance, 27.8144%]
      - [msme, 25.4117%]
      - [personal, 34.6112%]
      - [vehicle, 19.2511%]
      - [otherwise, 20.8833%]
  economy:
    illustrative: true
    keys: 2
    columns: [scenario, stage, factors]
    types: {factors: numbers}
    rows:
      - [most_likely, '2', ['0.0000']]
      - [optimistic, '2', ['0.0000']]
      - [pessimistic, '2', ['0.0000']]
      - [most_likely, any, ['-0.1625']]
      - [optimistic, any, ['0.7811']]
      - [pessimistic, any, ['-1.4207']]
