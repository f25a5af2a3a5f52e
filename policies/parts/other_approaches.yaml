# yaml-language-server: $schema=../../schemas/policy.schema.json
#
# Assets outside the three stages: a provision matrix, a loss rate, and assets bought when already credit-impaired.
# A policy that includes this part defines `staged_ecl`, which must be a lifetime figure where `approach` is `poci`.
format: 1
kind: part

inputs:
  poci: {type: flag, if_absent: false, about: Purchased or originated credit-impaired}
  ecl_at_purchase: {type: money, optional: true, about: "For such an asset, the lifetime ECL that its price allowed for"}
  lifetime_ecl: {type: money, optional: true, about: "For such an asset, the lender's own estimate of lifetime ECL today"}

parameters:
  other_assets_loss_rate: {value: 0.10%, type: rate, illustrative: true, about: For bank balances and other financial assets}

grids:
  provision_matrix:
    about: Lifetime loss rates of trade receivables
    illustrative: true
    columns: [dpd, rate]
    rows:
      - [0 to 0,    0.5%]
      - [1 to 30,   2%]
      - [31 to 60,  5%]
      - [61 to 90,  10%]
      - [91 to 365, 40%]
      - [over 365,  100%]

values:
  approach:
    - {when: "instrument in [mutual_fund, equity, security_receipt, fvtpl]", then: out_of_scope}
    - {when: poci, then: poci}
    - {when: "instrument in [trade_receivable, other_financial_asset]", then: simplified}
    - {otherwise: general}

measurement:
  change_since_purchase:
    about: Only the change in lifetime ECL is booked, and it may be a gain
    table:
      - {when: ecl_at_purchase is missing, refuse: a POCI asset needs the lifetime ECL that its price allowed for}
      - otherwise: first_of(lifetime_ecl, staged_ecl) - ecl_at_purchase
  ecl:
    - {when: approach == general, then: staged_ecl}
    - {when: approach == poci, then: change_since_purchase}
    - {when: instrument == trade_receivable, then: provision_matrix.rate * exposure}
    - {otherwise: other_assets_loss_rate * exposure}
