# yaml-language-server: $schema=../../schemas/parameters.schema.json
#
# A bank's own PDs, LGDs and scenarios, for `--parameters` with either RBI policy or one that extends it.
format: 1
parameters:
  pd_basis: {value: cumulative}
  correlation: {value: 10%, illustrative: true}
scenarios:
  illustrative: true
  weights: {base: 50%, upside: 20%, downside: 30%}
grids:
  own_pd:
    illustrative: true
    keys: 2
    columns: [product, stage, yearly]
    rows:
      - [housing,   1,   [0.6%, 1.3%, 2.0%]]
      - [housing,   any, [12%, 18%, 22%]]
      - [otherwise, 1,   [2.0%, 4.2%, 6.0%]]
      - [otherwise, any, [25%, 36%, 43%]]
  own_lgd:
    illustrative: true
    columns: [product, lgd]
    rows: [[housing, 20%], [gold, 10%], [otherwise, 55%]]
  economy:
    illustrative: true
    columns: [scenario, factors]
    rows:
      - [base,     [0, 0]]
      - [upside,   [1, 0.5]]
      - [downside, [-1.5, -0.75]]
