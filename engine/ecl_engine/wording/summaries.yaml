# RBI's rules in brief, for the pack and the notes, where a definition in full would be unreadable.
#
# Each is listed under the name of a definition or the id of a rule, and the digest of its text. So a summary is used only
# while the policy has that very text, and a changed one is told in full. `{name}` is the policy's figure.
# `summaries.digest_of` gives a digest, and a test fails if no bundled policy has it any more.
staging:
  borrower_in_stage_3:
    df517ccd: All of a borrower's loans are in Stage 3 if any one of them is.
  credit_impaired:
    d69f95c0: A loan is in Stage 3 if the bank has found it credit-impaired or fraudulent, even if it is not an NPA.
  over_30_days:
    dfcb406f: A loan is in Stage 2 if it is more than {sicr_days} days past due, unless the bank has rebutted that presumption or the loan is exempt.
  over_limit:
    d90a1ac0: A facility is in Stage 2 once it has been over its limit for {over_limit_days} days, unless the bank has rebutted that presumption or the loan is exempt.
  pd_has_risen:
    d25cfda6: A loan that is not exempt is in Stage 2 if its PD is at least {pd_rise} times that expected when it was made, and is above {pd_floor}.
  grade_has_worsened:
    d05ab732: Where the lifetime PD at origination is not on record, the same test is made on the PDs of the loan's first grade and its present one.
  own_criteria:
    d40eef36: A loan that is not exempt is in Stage 2 if the bank has found a significant increase in its risk, by its own criteria or by RBI's signs.
  restructured:
    d56d84bf: A restructured loan stays in Stage 2 until its specified period ends, except for a small MSME borrower.
  commencement_deferred:
    db20f253: A project loan is in Stage 2 at least, if the start of commercial operations has been deferred.
values:
  exempt:
    da1011bd: Exposures of low credit risk, and those to or guaranteed by the Central Government, are exempt from the tests of a rise in risk.
  default_event:
    d6dc359a: >-
      An advance becomes non-performing when it is overdue for more than {npa_days} days, or for the prescribed crop seasons
      if it is a crop loan. So does an account that is out of order for {out_of_order_days} days, a loan that is restructured, and
      one that is a fraud or has been identified as a loss.
    d525b1ad: >-
      An advance becomes non-performing when it is overdue for more than the days that RBI sets for the lender's layer. So does
      a loan that is restructured, and one that is a fraud or has been identified as a loss.
    d08d3f80: >-
      An advance becomes non-performing when it is overdue for more than the days that RBI sets. So does a loan that is
      restructured, and one that is a fraud or has been identified as a loss.
  npa:
    d41d372e: All of a borrower's advances are then NPAs, until every arrear on every one of them is paid.
    d0035e7b: >-
      All of a borrower's advances are then NPAs, until every arrear on every one of them is paid. A lease or a hire purchase
      goes by its own record.
  asset_class:
    d6339bae: >-
      An NPA is sub-standard for {sub_standard_months}, and then doubtful. It is doubtful sooner if its security has eroded. It is a
      loss asset if it is so identified, or is a fraud, or if its security has fallen below {worthless_limit} of the balance.
    ddee6631: >-
      An NPA is sub-standard for {sub_standard_months}, or {base_layer_sub_standard_months} in the base layer, and then doubtful.
      It is a loss asset if it is so identified, or is a fraud.
  by_class:
    dbaebba3: >-
      A standard advance takes the rate for its kind. A doubtful one takes the whole of its unsecured part, and a rate on its
      secured part that rises with age. A loss asset is provided for in full. Guarantee cover is deducted where RBI allows.
  sub_standard_provision_rate:
    ddb4a089: >-
      A sub-standard advance takes {sub_standard_rate}, or {unsecured_sub_standard_rate} if it is unsecured, or
      {escrowed_sub_standard_rate} if it is an unsecured infrastructure loan with an escrow.
  own_provision:
    d851bdd1: A performing investment takes no provision, and a fraud takes what RBI's rules on frauds require.
    dfc97bc6: A loan against a deposit takes no provision unless it is a fraud, and nor does a performing investment.
    d5e97e3f: >-
      A standard advance takes the rate for its kind, and a sub-standard one {sub_standard_rate}. A doubtful one takes the whole of its
      unsecured part, and a rate on its secured part that rises with age. A loss asset is provided for in full. Hire purchase and
      microfinance follow RBI's rules for them.
  extra_rate:
    d56cc5d1: RBI's additional provisions on stressed and restructured advances come on top of these.
  ecl:
    d6f7efa9: >-
      Loans are measured by their stage, and trade receivables by a provision matrix. On an asset that was credit-impaired when it
      was bought, only the change in lifetime ECL is booked. Other financial assets take {other_assets_loss_rate}.
  horizon:
    de670448: >-
      The allowance covers the defaults of the next twelve months in Stage 1, and those of the whole remaining life in Stages 2 and 3.
  loss_before_guarantee:
    d861bb96: >-
      In Stages 1 and 2, the ECL is the probability of default (PD) times the loss given default (LGD) on the exposure as it runs
      off, discounted at the effective interest rate. In Stage 3, it is the LGD on the whole exposure.
  curve:
    ded09ac8: The PDs are the bank's own, shifted for each economic scenario where it has them. No yearly PD is below {pd_floor}.
  lgd:
    d761344d: >-
      The LGD is the bank's own. Where it has none, it is {eligible_collateral_lgd} on the part that is covered by eligible
      collateral, {secured_lgd} on any other secured part, and {unsecured_lgd} on the rest.
  floor:
    d5556faa: >-
      The provision is no less than RBI's floor, which goes by the kind of loan and its stage. In Stage 3, it rises with the time
      spent there, and is higher on the unsecured part. A fraud is provided for in full, less eligible collateral.
  top_up:
    def4e76d: In Stages 1 and 2 the floors are tested for each {floor_level}, and in Stage 3 for each loan.
  add_on:
    dbcd4c0e: >-
      RBI's additional provisions come on top of this. They are for wilful defaulters, for resolution plans that are late or have
      failed, and for projects that have been deferred.
  interest_basis:
    d0754d28: Interest on Stage 3 loans is recognised only when it is received.
