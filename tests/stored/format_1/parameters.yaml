format: 1
parameters:
  loss_given_default: {value: 50%}
