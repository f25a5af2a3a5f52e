format: 1
columns:
  loan_id: Ref
  principal: {header: Owed, unit: lakh}
  product: {value: corporate}
