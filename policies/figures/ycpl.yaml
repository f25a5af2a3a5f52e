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
    - {of: 'stage_2_by_year: bihar', loans: 1048, defaults: 336, interval: [35.6816%, 42.1742%]}
    - {of: 'stage_2_by_year: gujarat', loans: 1038, defaults: 330, interval: [34.6453%, 41.0718%]}
    - {of: 'stage_2_by_year: karnataka', loans: 1009, defaults: 335, interval: [36.7471%, 43.3765%]}
    - {of: 'stage_2_by_year: maharashtra', loans: 1087, defaults: 364, interval: [36.4389%, 42.7499%]}
    - {of: 'stage_2_by_year: rajasthan', loans: 964, defaults: 330, interval: [38.6809%, 45.5834%]}
    - {of: 'stage_2_by_year: tamil nadu', loans: 1078, defaults: 381, interval: [39.8502%, 46.3692%]}
    - {of: 'stage_2_by_year: uttar pradesh', loans: 1015, defaults: 348, interval: [39.4625%, 46.2578%]}
    - {of: 'stage_2_by_year: west bengal', loans: 991, defaults: 318, interval: [37.7389%, 44.6697%]}
    - {of: 'stage_2_by_year: otherwise', loans: 8230, defaults: 2742, interval: [39.4907%, 41.8350%]}
    - {of: 'lgd: otherwise', defaults: 1243}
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
    columns: [state, twelve_month, lifetime, stage_2_by_year]
    rows:
      - [bihar, 2.7813%, 38.7121%, [38.8907%, 4.9472%, 4.8319%, 4.6159%, 2.7947%]]
      - [gujarat, 2.8444%, 38.8972%, [37.8182%, 8.4733%, 6.7084%, 4.6159%, 2.7947%]]
      - [karnataka, 2.8028%, 38.5895%, [40.0274%, 4.9159%, 4.9685%, 4.6159%, 2.7947%]]
      - [maharashtra, 2.9940%, 38.6030%, [39.5616%, 5.1530%, 3.2286%, 4.6159%, 2.7947%]]
      - [rajasthan, 2.7329%, 40.7112%, [42.1030%, 3.9564%, 5.2103%, 4.6159%, 2.7947%]]
      - [tamil nadu, 3.2184%, 42.9747%, [43.0871%, 6.7331%, 5.8313%, 4.6159%, 2.7947%]]
      - [uttar pradesh, 3.0286%, 41.8966%, [42.8347%, 6.5340%, 4.6324%, 4.6159%, 2.7947%]]
      - [west bengal, 2.6676%, 39.9341%, [41.1713%, 4.3642%, 3.5076%, 4.6159%, 2.7947%]]
      - [otherwise, 2.8834%, 40.0345%, [40.6588%, 5.6826%, 4.6324%, 4.6159%, 2.7947%]]
    fallback_alert: These loans are in a segment with no PD of its own, and take the PD of the whole book.
  economy:
    illustrative: true
    columns: [scenario, factors]
    types: {factors: numbers}
    rows:
      - [base, ['-0.1616']]
      - [upside, ['0.7766']]
      - [downside, ['-1.4125']]
