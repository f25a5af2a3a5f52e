format: 1
texts:
  - cited_as: F
    title: RBI's Commercial Banks (Asset Classification, Provisioning and Income Recognition) Directions of 27 April 2026, with their annexes.
    paragraphs: 1 to 154, Annex 1 to Annex 5
    rows:
      - paragraphs: 1
        subject: Title
        left_out: It sets no figure.
      - paragraphs: 2 to 3
        subject: Start on 1 April 2027
        case: A limit that is not reviewed within 180 days makes an NPA up to 31 March 2027, and the change of rules upgrades none
      - paragraphs: 4
        subject: The banks that are covered
        left_out: The kind of lender is not tested. Small finance, payments and local area banks are outside these directions.
      - paragraphs: 5
        subject: Restructured accounts
        rules: [in_monitoring, restructured]
        case: A restructured loan is in Stage 3 for a year and until 10% is repaid, then in Stage 2 until 20%
        left_out: The page of `iracp_bank` says how much of the directions on stressed assets is applied.
      - paragraphs: 6
        subject: Definitions
        case: Stage 3 is the borrower's, guarantees included, and Stage 2 is the facility's
        left_out: >-
          The bank judges distress, concessions and likely insolvency, and marks `credit_impaired`. The tape must count the days out of
          order. The gross carrying amount is taken as principal plus accrued interest, so net any unamortised fees in `principal`.
      - paragraphs: 7
        subject: Terms defined elsewhere
        left_out: It sets no figure.
      - paragraphs: 8
        subject: Tests of an NPA, and upgrade
        case: Stage 2 starts on day 31 and Stage 3 on day 91
        left_out: >-
          Count the days past due of a liquidity facility or a partial credit enhancement from its drawing. An enhancement then turns
          NPA on day 91, a day late. Preference shares are not classed. Trade receivables and other financial assets are never called NPAs. A
          fraud makes an NPA, though it is not in this list. Mark a co-borrower's arrears in `co_borrower_arrears`.
      - paragraphs: 9
        subject: Special cases of classification
        case: What the Centre guarantees stays in Stage 1, but earns no interest once it is over 90 days overdue
        left_out: >-
          (1) A bill under a letter of credit follows the borrower into NPA, unless it has a `borrower_id` of its own.
          (2) An overdue holding at FVTPL puts the issuer's loans in Stage 3, but they are not called NPAs. Shares are not classed.
          (3) A co-lender's NPA is followed through `partner_npa`, but its special mention is not.
          (4), (6) The tape's days past due must reflect a consortium's remittances and any moratorium.
          (5) A deposit's margin is tested only on the reporting date.
          (7) Give `crop_season_months` only for loans whose purpose and size qualify.
          (8) A loan to the Central Government gets the relief meant for its securities and guarantees. A guaranteed loan stays standard
          when restructured, whether or not the guarantee was reaffirmed.
          (9) The year of grace for export money that is blocked abroad is not applied.
      - paragraphs: 10
        subject: Classes of NPA
        case: An NPA turns doubtful after 12 months, an anniversary stays in the earlier band, and the last band has no end
        left_out: >-
          The class does not change the provision, so a loss asset takes only its ECL or its Stage 3 floor. Give it an `lgd` of 100% to
          provide in full.
      - paragraphs: 11
        subject: Transfers of loans
        left_out: The directions on transfers are not applied. A loan that was bought is classed like any other.
      - paragraphs: 12 to 13
        subject: Repayment schedules and loan contracts
        left_out: These are duties of the bank, and set no figure.
      - paragraphs: 14 to 15
        subject: Dating at day-end
        case: An instalment due on 31 March is SMA-1 on 30 April, SMA-2 on 30 May and NPA on 29 June
        left_out: A run works out the NPA date from the tape. It does not take the place of the bank's daily process.
      - paragraphs: 16
        subject: Gross and net NPA
        left_out: >-
          The report gives both, less only the provisions on NPAs. Claims received, part payments in suspense and capitalised interest
          must be deducted by hand.
      - paragraphs: 17
        subject: Instruments in scope
        rules: [approach]
        case: Holdings at fair value take no allowance
        left_out: The bank decides what each row is, and gives it in `instrument`. Give a holding in a subsidiary or an associate as `equity`.
      - paragraphs: 18
        subject: Twelve months or lifetime
        case: Stage 2 starts on day 31 and Stage 3 on day 91
      - paragraphs: 19
        subject: Fair value on transition
        left_out: Loans are not fair valued. The bank must book any difference to retained earnings, and give the new amounts on the tape.
      - paragraphs: 20 to 22
        subject: First measurement and amortised cost
        left_out: Neither fair value nor amortised cost is worked out. The balances and `eir` on the tape are taken as given.
      - paragraphs: 23
        subject: When a commitment is first recognised
        left_out: For a commitment or a guarantee, give the PDs at origination as at the day on which the bank became bound.
      - paragraphs: 24
        subject: Assets that were credit-impaired when bought or made
        rules: [change_since_purchase]
        case: A POCI asset books the change in its lifetime ECL, even a gain, with no floor
        left_out: >-
          The credit-adjusted rate is not worked out. Give `lifetime_ecl`, or else an asset that is not in default is measured on its PD
          and a control opens. No floor applies except for fraud, though the text does not expressly exempt these assets.
      - paragraphs: 25
        subject: The three stages
        case: Stage 2 starts on day 31 and Stage 3 on day 91
      - paragraphs: 26 to 27
        subject: Comparing the risk of default with that at the start
        case: A PD that has doubled gives Stage 2, unless it is still within the PD floor
        left_out: >-
          The text sets no threshold, so doubling is our assumption, in `pd_rise`. There is no test without a PD at origination,
          which comes from the tape or from calibrated grades.
          Twelve-month PDs are compared whenever the lifetime ones are missing, even on a loan whose risk comes late in its life.
      - paragraphs: 28
        subject: Arrears as a backstop
        case: Stage 2 starts on day 31 and Stage 3 on day 91
      - paragraphs: 29 to 32
        subject: The bank's own criteria, for single loans or groups
        case: Any of RBI's signs of a rise in risk gives Stage 2
        left_out: >-
          Notches of rating, rises in price and tests of whole groups have no rule. Add them in the bank's own policy, or mark each loan
          in `sicr` or `sicr_sign`.
      - paragraphs: 33
        subject: Presumptions at 30 days past due and 60 days over the limit
        case: An overdraft is in Stage 2 after 60 days over its limit, and in Stage 3 after 90
        left_out: The text can be read as setting a shorter spell over the limit. Stage 2 starts on day 60 unless `over_limit_days` is lowered.
      - paragraphs: 34
        subject: Rebutting the presumption
        rules: [sicr_days]
        case: A rebuttal holds up to day 90, since there is no backstop at 60 days
        left_out: The grounds for `sicr_rebutted` are not tested. The report lists the loans over 30 days that stay in Stage 1.
      - paragraphs: 35 to 36
        subject: Approval and records of a rebuttal
        left_out: These are duties of the bank, and set no figure.
      - paragraphs: 37 to 38
        subject: Exempt exposures
        case: An exempt exposure takes no test of rising risk and no Stage 1 allowance, but can default
        left_out: >-
          Mark `government_guaranteed` only where the guarantee is for the whole loan. Mark SLR investments, and foreign sovereigns and
          international bodies of nil risk weight, as `low_credit_risk`. An exempt project still goes to Stage 2 if it is deferred.
      - paragraphs: 39 to 40
        subject: What a credit loss is
        case: The loss runs month by month on the scheduled balance, discounted
        left_out: >-
          The shortfall in cash is estimated from PD, LGD and exposure, for commitments and guarantees too. Only a Stage 3 loan can be
          measured on its own cash flows, through `--cash-flows`.
      - paragraphs: 41
        subject: Lease and trade receivables
        case: Stage 1 looks 12 months ahead or to maturity, but a lease takes its lifetime
        left_out: A lease is measured on its PD and LGD. The provision matrix is used only for trade receivables.
      - paragraphs: 42
        subject: The general approach
        case: The loss runs month by month on the scheduled balance, discounted
        left_out: >-
          A row given as `other_financial_asset` takes one illustrative loss rate and its floor, where the text asks for PD, LGD
          and exposure. Give it as a `loan` of the product `other` to measure it that way.
      - paragraphs: 43
        subject: Expected drawings
        rules: [conversion]
        case: Undrawn amounts and guarantees are converted, and floored after that
        left_out: One conversion factor serves for both twelve months and the lifetime.
      - paragraphs: 44
        subject: Late payment is a loss
        rules: [measured_ecl]
        case: Expected cash flows replace the model in Stage 3, above the floor
        left_out: Without expected cash flows, the LGD must itself allow for the delay in recovery. It is not discounted again in Stage 3.
      - paragraphs: 45
        subject: A lifetime PD in Stage 2
        case: The loss runs month by month on the scheduled balance, discounted
        left_out: >-
          Where only a 12-month PD is given, it is repeated for each year and a control opens, since the text does not accept that. Give
          `pd_lifetime`, or curves in `own_pd`.
      - paragraphs: 46
        subject: The lifetime
        case: An overdraft is in Stage 2 after 60 days over its limit, and in Stage 3 after 90
        left_out: >-
          Include options to extend in the remaining term. Every revolving facility, renewed automatically or not, takes `revolving_life`,
          and a demand loan `demand_life`. Their 36 and 12 months are our assumptions. A loan with an undrawn part stops at its maturity.
      - paragraphs: 47 to 49
        subject: Weighted scenarios
        case: RBI's worked matrix gives Rs 5,80,000 on receivables of Rs 3 crore
        left_out: >-
          The policy has one scenario, and a control stays open until the bank gives its own with their weights. The grid `economy` moves
          only PDs, and only once `correlation` is set.
      - paragraphs: 50
        subject: The discount rate
        case: A loan made from April 2027 needs its effective rate
        left_out: >-
          A loan with no `eir` is discounted at its contract rate, and a control opens where the text no longer allows that. The
          tape must carry the reset rate of a floating loan, and the credit-adjusted rate of a POCI asset.
      - paragraphs: 51 to 53
        subject: Working out the effective interest rate
        left_out: The bank works it out, with its fees and costs, and gives it in `eir`.
      - paragraphs: 54
        subject: Discounting commitments and guarantees
        case: Undrawn amounts and guarantees are converted, and floored after that
        left_out: Where a guarantee or a revolving facility has no effective rate, give a market rate in `eir`.
      - paragraphs: 55
        subject: Collateral and its valuation
        case: Secured retail that is a rupee short of cover is flagged, as is a valuation a day over two years old
        left_out: >-
          The bank's LGD must allow for the time and cost of a sale. A stale valuation raises an alert, but the security still counts. The
          valuation on entry to Stage 3 and the yearly one for stock are not checked.
      - paragraphs: 56 to 60
        subject: Governance and credit grading
        left_out: These are duties of the bank. `ecl seal` records the Board's approval of a policy, but borrowers are not graded.
      - paragraphs: 61 to 64
        subject: Data
        left_out: These are duties of the bank. A run checks the tape that it is given, but cannot tell whether the history is long enough.
      - paragraphs: 65 to 68
        subject: Segments
        left_out: The bank forms its segments, and gives them in `segment`. Whether their loans are alike is not tested.
      - paragraphs: 69 to 73
        subject: Forward-looking information
        rules: [curve]
        case: A forecast of the economy moves no PD until the bank gives a correlation
        left_out: The policy holds no forecast. The bank gives its own, or estimates the link to the economy with `ecl calibrate`.
      - paragraphs: 74
        subject: Three lines of model risk management
        left_out: These are duties of the bank, and set no figure.
      - paragraphs: 75
        subject: General and specific provisions
        case: A release stops at the floor, and a top-up absorbs an addition
        left_out: >-
          An overlay in Stage 3 is general only as far as the provision is above the floor, though the text makes every overlay general.
          The add-ons of paragraphs 82 and 101, the allowance on a POCI asset and that on a receivable over 90 days are taken as specific.
      - paragraphs: 76
        subject: Stage 3 by borrower, and Stage 2 by facility
        case: Stage 3 is the borrower's, guarantees included, and Stage 2 is the facility's
        left_out: An exposure that paragraph 9 keeps out of NPA still follows its borrower into Stage 3.
      - paragraphs: 77
        subject: Upgrade from Stage 3
        case: A cured NPA does not cool, and a part payment is no cure
      - paragraphs: 78 to 81
        subject: Upgrade after restructuring
        case: A restructured loan is in Stage 3 for a year and until 10% is repaid, then in Stage 2 until 20%
        left_out: >-
          The tape must give `plan_repaid`. Without `exposure_of_all_banks`, the limit of Rs 25 crore for an MSME is tested on this bank's
          loans alone.
      - paragraphs: 82
        subject: The floors
        case: Each product has its Stage 3 schedule
        left_out: >-
          The bank sorts its loans through `product`, and must give property loans that do not qualify as `cre_construction` or
          `cre_rh_construction`, by their risk weight. A deferred project is read as being in Stage 2, so it takes lifetime ECL, with the
          Stage 1 floor and the add-on. That add-on covers the converted undrawn amount too, and applies to an `old_project`. A loan under
          a guarantee scheme takes the 0.25% floors on all of it, however little is covered. It enters Stage 3 as any loan does, not by
          the age of the claim, so a crop loan enters late. A loan keeps the floors for calamity relief for as long as it is so marked.
      - paragraphs: 83
        subject: Floors on investments
        case: A devolved guarantee defaults, a lost receivable is no general provision, and an NPA at FVTPL takes the Stage 3 floor
        left_out: >-
          Give the issuer's category in `product`. Only a row given as `fvtpl` takes the floor for a non-performing holding. Shares, fund
          units and security receipts take nothing, so give any that are non-performing as `fvtpl` with their `npa_date`.
      - paragraphs: 84 to 85
        subject: Floors on commitments and guarantees
        case: Undrawn amounts and guarantees are converted, and floored after that
        left_out: >-
          Mark `cancellable` only where the conditions of paragraph 46 are met. Every letter of credit is converted at 20%, as a short one
          for trade. Give any other item that converts in full as a `financial_guarantee`.
      - paragraphs: 86
        subject: Floors on other instruments
        case: Trade receivables take the provision matrix, and other financial assets a loss rate
        left_out: >-
          A trade receivable takes only the Stage 2 floor however overdue it is, as in Annex 2. Mark it `credit_impaired` to get
          the Stage 3 floor. A lease takes the floors of its `product`, so give that as `other` to get the residual ones.
      - paragraphs: 87
        subject: Performance guarantees in default
        case: Stage 3 is the borrower's, guarantees included, and Stage 2 is the facility's
        left_out: Once a guarantee devolves, move its amount from `undrawn` to `principal`.
      - paragraphs: 88
        subject: Default loss guarantees
        case: A default loss guarantee is shared by loss in every stage, and floors still apply
        left_out: >-
          The cover lowers the ECL but not the floors. Give `dlg_pool` only where the guarantee is part of the contract and is not booked
          separately, and give `dlg_cover` net of what has been invoked.
      - paragraphs: 89
        subject: Floating provisions and buffers
        left_out: The provision is worked out in full. The bank decides whether to meet it from these, and passes that entry itself.
      - paragraphs: 90
        subject: Floors by portfolio or by loan
        case: Floors are tested for each category and stage, and the top-up is shared by shortfall
        left_out: A deferred project is always tested on its own.
      - paragraphs: 91 to 92
        subject: Keeping the categories apart
        case: Each product has its Stage 1 floor
        left_out: >-
          The category comes from each date's tape, and a change is not questioned. Calamity relief, and then a guarantee scheme, take
          precedence over `product`. Microfinance and credit cards are taken as unsecured retail.
      - paragraphs: 93 to 94
        subject: Controls over the categories
        left_out: These are duties of the bank. The only check of a category is an alert on secured retail that is not fully covered.
      - paragraphs: 95
        subject: What counts as security in a project
        left_out: >-
          The bank decides this. Leave rights and licences out of `security_value`, and include what a project authority assures only where
          all eight conditions are met.
      - paragraphs: 96
        subject: The least PD
        case: A PD is at least 0.03%, and a loan that owes nothing or is in Stage 3 needs none
        left_out: The floor is applied to every year of a lifetime curve, and not only to the first.
      - paragraphs: 97 to 98
        subject: Fallback LGDs
        case: The fallback LGDs are 70% unsecured, 65% secured and 30% on eligible collateral, and are no floor
        left_out: Without `eligible_collateral`, all the security of a gold loan or a loan against deposits is taken as eligible, and no other.
      - paragraphs: 99
        subject: Validating the LGD
        left_out: This is a duty of the bank. `ecl backtest` sets predicted LGDs against realised ones.
      - paragraphs: 100
        subject: Exposure at default
        case: Undrawn amounts and guarantees are converted, and floored after that
        left_out: >-
          RBI's conversion factors are used throughout, though the text asks first for the bank's own estimate. A bank that replaces the
          grid `conversion` also moves the floors, which paragraphs 84 and 85 tie to RBI's factors.
      - paragraphs: 101
        subject: Stressed assets, fraud, exchange gains and wilful defaulters
        case: Add-ons for a wilful defaulter and a late resolution come on top, up to the exposure
        left_out: >-
          (1) Only the add-ons for a late plan, a failed plan and a deferred project are worked out. Give any other in `resolution_add_on`.
          (2) A fraud on shares, fund units, security receipts or a deposit account is not provided for.
          Only `eligible_collateral` is deducted, and never below the Stage 3 floor.
          (3) Gains from revaluing an overdue foreign currency loan are not added. Give them as an overlay.
          (4) The 5% is charged on the exposure at default of each loan that is marked. Mark only companies, and ignore nominee directors.
      - paragraphs: 102
        subject: Other laws still apply
        left_out: It sets no figure.
      - paragraphs: 103 to 104
        subject: NPAs at 31 March 2027
        rules: [unreviewed_too_long_on]
        case: An NPA under the old rules is not upgraded by the new ones
        left_out: Time as an NPA before April 2027 counts as time in Stage 3.
      - paragraphs: 105
        subject: Consolidation
        left_out: Nothing is consolidated. Run each company of the group under its own policy.
      - paragraphs: 106 to 108
        subject: The transition amount, and the add-back to CET1
        case: The add-back to CET1 falls from four fifths to one fifth
        left_out: >-
          `ecl compare` at 31 March 2027 measures the amount against the provision that the old norms require, while the text uses the
          provision actually held. Adjust for any excess by hand. Set `tax_rate`, and shorten `cet1_add_back` to finish early.
      - paragraphs: 109
        subject: Other measures of capital
        left_out: >-
          Only CET1 and its ratio are worked out. Tier 1, total capital, leverage and large exposures are not, and the amount added back is
          not taken out of the general provisions shown for Tier 2.
      - paragraphs: 110
        subject: A fall in provisions on transition
        left_out: No rule is needed. Given `allowance_held`, the journal takes the opening step to retained earnings.
      - paragraphs: 111
        subject: Provisions are kept in full
        left_out: No rule is needed, as the add-back never lowers the provision.
      - paragraphs: 112
        subject: Disclosing the transition
        left_out: The comparison shows CET1 with and without the add-back. The bank must write the note, and add its other ratios.
      - paragraphs: 113 to 116
        subject: Interest income
        case: Interest accrues on the gross amount, and not at all in Stage 3
        left_out: >-
          Only the coming month's accrual is worked out. Interest received in cash is not, nor is unpaid interest reversed. A loan with no
          `eir` accrues at its contract rate, even if it is new or the date is past March 2030.
      - paragraphs: 117 to 118
        subject: Memorandum interest, and income on investments
        left_out: No memorandum account is kept, and the directions on investments are not applied. A debt security accrues as a loan does.
      - paragraphs: 119 to 123
        subject: Inventory, tiers and records of models
        left_out: These are duties of the bank. `ecl document` describes a policy, and `ecl compare` measures the effect of changing it.
      - paragraphs: 124
        subject: Economic variables in the models
        left_out: The bank chooses its variables, scenarios and weights. They enter as under paragraphs 47 to 49.
      - paragraphs: 125 to 129
        subject: Country risk, unhedged currency and overseas subsidiaries
        left_out: The bank must build these into its PDs and LGDs. `unhedged_loss_to_earnings` adds nothing to the ECL or its floors.
      - paragraphs: 130 to 134
        subject: Validation, calibration and monitoring
        left_out: >-
          These are duties of the bank. `ecl backtest` tests PDs and LGDs against what followed, and each overlay needs a reason, a checker
          and an end date. Neither is an independent validation.
      - paragraphs: 135 to 140
        subject: Models from third parties
        left_out: These are duties of the bank, which stays responsible for any figure that it takes from this tool.
      - paragraphs: 141 to 143
        subject: Disclosing methods and assumptions
        left_out: The bank writes these notes. `ecl document` and the report's basis give the rules, inputs and assumptions to draw on.
      - paragraphs: 144 to 146
        subject: Reconciling the allowance
        left_out: >-
          The report reconciles the gross amount and the allowance by stage for the whole book. It does not do so for each class of
          instrument, or in RBI's layout.
      - paragraphs: 147 to 150
        subject: First reports, comparatives and the parallel run
        left_out: >-
          The reporting calendar is not checked, and the tables have no column for the prior year. Each run also gives the provision under
          the old norms, though with the new test of an NPA from April 2027.
      - paragraphs: 151 to 154
        subject: Repeal and interpretation
        left_out: They set no figure.
      - paragraphs: Annex 1
        subject: Eighteen signs of a rise in risk
        rules: [own_criteria]
        case: Any of RBI's signs of a rise in risk gives Stage 2
        left_out: The bank finds the sign, and names it in `sicr_sign`. Stage 2 on one facility does not by itself move the borrower's others.
      - paragraphs: Annex 2
        subject: The provision matrix
        case: RBI's worked matrix gives Rs 5,80,000 on receivables of Rs 3 crore
        left_out: The rates are only RBI's example. Replace `provision_matrix` with the bank's own, adjusted for its forecasts.
      - paragraphs: Annex 3
        subject: Automation
        left_out: >-
          It governs the bank's systems. A run classes every loan by rule, and an override needs a maker and a checker. There are no user
          accounts, no daily process and no reversal of income, and nothing is written back to core banking.
      - paragraphs: Annex 4
        subject: Forms of disclosure
        left_out: >-
          The report gives the figures for Tables 1.A, 2 and 3.A for the current period and the whole book, with its overlays and part of
          Table 10. Investments, commitments and guarantees are not shown apart. The returns in Tables 4 to 9 must be drawn up by hand.
      - paragraphs: Annex 5
        subject: The circular that is repealed
        left_out: It sets no figure.
