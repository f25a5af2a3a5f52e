# yaml-language-server: $schema=../../schemas/mapping.schema.json
#
#   ecl run uci_credit_card_two_headers.xlsx --policy dcl --as-of 2005-09-30 --mapping cards.yaml --out run
format: 1
columns:
  loan_id: ID
  principal: BILL_AMT1
  months_late: {header: PAY_0, type: number}
  dpd: {formula: "round_down(30 * max(months_late, 0))"}
  product: {value: credit_card}
  repayment: {value: revolving}
  eir: {value: 18%}
