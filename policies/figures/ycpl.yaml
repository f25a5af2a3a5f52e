format: 1
calibrated:
  policy: ycpl@2
  first_date: '2013-12-31'
  last_date: '2025-12-31'
  loans: 29796
  defaults: 3220
  inputs:
    history.parquet: 68f8fb6527606faa63d7e19877c44366b17a4fde15543918aa66e83d669d2b3f
    recoveries.csv: 861e6009afa2c547d0c5113d42f29f4c3c07b1020546f2ccd03c33db0f147ee6
    macro.csv: a3f7274f6c321621fcacb8b27cd61bc6215f73888a67804eac7fd65ebe705e9c
  meanings:
    state_pd.twelve_month: {of: pd, history_to: '2025-12-31', stages: [1], over: 12 months, basis: hazard, for_whole_years: [], with_prepayment: true}
    state_pd.lifetime: {of: pd, history_to: '2025-12-31', stages: [2], over: lifetime, basis: hazard, for_whole_years: [], with_prepayment: true}
    state_pd.stage_2_by_year: {of: pd, history_to: '2025-12-31', stages: [2], over: each year, basis: hazard, for_whole_years: [], with_prepayment: true}
    book_lgd: {of: lgd, history_to: '2025-12-31', with_interest: false}
    economy.factors: {of: economy, history_to: '2025-12-31', forecast_from: '2026-01-01'}
  counts:
    - {of: 'twelve_month: bihar', loans: 3732, defaults: 375, interval: [2.5138%, 3.0691%]}
    - {of: 'twelve_month: gujarat', loans: 3807, defaults: 385, interval: [2.5743%, 3.1346%]}
    - {of: 'twelve_month: karnataka', loans: 3748, defaults: 372, interval: [2.5322%, 3.0939%]}
    - {of: 'twelve_month: maharashtra', loans: 3817, defaults: 425, interval: [2.7232%, 3.2840%]}
    - {of: 'twelve_month: rajasthan', loans: 3641, defaults: 365, interval: [2.4665%, 3.0197%]}
    - {of: 'twelve_month: tamil nadu', loans: 3716, defaults: 434, interval: [2.9305%, 3.5264%]}
    - {of: 'twelve_month: uttar pradesh', loans: 3615, defaults: 397, interval: [2.7455%, 3.3324%]}
    - {of: 'twelve_month: west bengal', loans: 3648, defaults: 358, interval: [2.4051%, 2.9506%]}
    - {of: 'twelve_month: otherwise', loans: 29724, defaults: 3111, interval: [2.7848%, 2.9845%]}
    - {of: 'lifetime: bihar', loans: 1048, defaults: 343, interval: [35.5458%, 41.9519%]}
    - {of: 'lifetime: gujarat', loans: 1038, defaults: 335, interval: [35.6829%, 42.1859%]}
    - {of: 'lifetime: karnataka', loans: 1009, defaults: 340, interval: [35.4168%, 41.8371%]}
    - {of: 'lifetime: maharashtra', loans: 1087, defaults: 366, interval: [35.5427%, 41.7328%]}
    - {of: 'lifetime: rajasthan', loans: 964, defaults: 333, interval: [37.3820%, 44.1060%]}
    - {of: 'lifetime: tamil nadu', loans: 1078, defaults: 385, interval: [39.7600%, 46.2346%]}
    - {of: 'lifetime: uttar pradesh', loans: 1015, defaults: 351, interval: [38.5883%, 45.2608%]}
    - {of: 'lifetime: west bengal', loans: 991, defaults: 320, interval: [36.5843%, 43.3564%]}
    - {of: 'lifetime: otherwise', loans: 8230, defaults: 2773, interval: [38.8850%, 41.1924%]}
    - {of: 'stage_2_by_year: bihar', loans: 1048, defaults: 336, interval: [31.8756%, 37.8818%]}
    - {of: 'stage_2_by_year: gujarat', loans: 1038, defaults: 330, interval: [31.0409%, 36.9902%]}
    - {of: 'stage_2_by_year: karnataka', loans: 1009, defaults: 335, interval: [32.5305%, 38.6339%]}
    - {of: 'stage_2_by_year: maharashtra', loans: 1087, defaults: 364, interval: [32.8770%, 38.7614%]}
    - {of: 'stage_2_by_year: rajasthan', loans: 964, defaults: 330, interval: [34.5600%, 40.9757%]}
    - {of: 'stage_2_by_year: tamil nadu', loans: 1078, defaults: 381, interval: [35.7704%, 41.8567%]}
    - {of: 'stage_2_by_year: uttar pradesh', loans: 1015, defaults: 348, interval: [35.3798%, 41.7172%]}
    - {of: 'stage_2_by_year: west bengal', loans: 991, defaults: 318, interval: [33.8334%, 40.2820%]}
    - {of: 'stage_2_by_year: otherwise', loans: 8230, defaults: 2742, interval: [35.4131%, 37.5900%]}
    - {of: 'lgd: book_lgd', defaults: 1243, interval: [18.3927%, 22.9034%]}
  controls:
    - id: defaulted_loans_left
      result: open
      message: These loans were in default, and their last balance went with no write-off and no recovery. It is taken as repaid, which lowers the LGD. The largest are LN0016706, LN0026200 and LN0014209.
      loans: 176
      amount: 11496649.43
    - id: one_lgd_for_all_stages
      result: open
      message: The policy has one LGD for every stage. A new default loses 20.6%, but loans that have been in default as long as today's go on to lose 30.1% of what they still owe. So the provision on Stage 3 will be too low.
      loans: 237
      amount: 12859612.35
  warnings:
    - These loans were in default, and their last balance went with no write-off and no recovery. It is taken as repaid, which lowers the LGD. The largest are LN0016706, LN0026200 and LN0014209.
    - The policy has one LGD for every stage. A new default loses 20.6%, but loans that have been in default as long as today's go on to lose 30.1% of what they still owe. So the provision on Stage 3 will be too low.
    - 231 of 1243 workouts are still open. They are expected to recover as older ones did at the same age, and nothing after 60 months.
    - The macro file has no `agriculture_pct_gdp`.
    - The macro file has no `cpi_inflation_pct`.
    - The macro file has no `unemployment_pct`.
    - The policy gives no weight to `most_likely`, `optimistic` and `pessimistic`, so that forecast is not used.
parameters:
  book_lgd:
    illustrative: true
    value: 20.6480%
  correlation:
    illustrative: true
    value: 1.3952%
grids:
  state_pd:
    illustrative: true
    keys: 1
    columns: [state, twelve_month, lifetime, stage_2_by_year]
    rows:
      - [bihar, 2.7813%, 38.7121%, [34.8333%, 4.1792%, 4.0138%, 3.4213%, 1.9856%]]
      - [gujarat, 2.8444%, 38.8972%, [33.9679%, 6.9363%, 5.2842%, 3.4213%, 1.9856%]]
      - [karnataka, 2.8028%, 38.5895%, [35.5379%, 3.9301%, 4.1483%, 3.4213%, 1.9856%]]
      - [maharashtra, 2.9940%, 38.6030%, [35.7788%, 4.2866%, 2.5692%, 3.4213%, 1.9856%]]
      - [rajasthan, 2.7329%, 40.7112%, [37.7273%, 3.3294%, 4.2606%, 3.4213%, 1.9856%]]
      - [tamil nadu, 3.2184%, 42.9747%, [38.7806%, 5.7791%, 4.7125%, 3.4213%, 1.9856%]]
      - [uttar pradesh, 3.0286%, 41.8966%, [38.5118%, 5.4845%, 3.7444%, 3.4213%, 1.9856%]]
      - [west bengal, 2.6676%, 39.9341%, [37.0140%, 3.5941%, 2.8082%, 3.4213%, 1.9856%]]
      - [otherwise, 2.8834%, 40.0345%, [36.4964%, 4.7283%, 3.7444%, 3.4213%, 1.9856%]]
    fallback_alert: These loans are in a segment with no PD of its own, and take the PD of the whole book.
  economy:
    illustrative: true
    keys: 2
    columns: [scenario, stage, factors]
    types: {factors: numbers}
    rows:
      - [base, '2', ['0.0000']]
      - [upside, '2', ['0.0000']]
      - [downside, '2', ['0.0000']]
      - [base, any, ['-0.1616']]
      - [upside, any, ['0.7766']]
      - [downside, any, ['-1.4125']]
