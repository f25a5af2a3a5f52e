# Everyday names for the values of a column. A cell is searched for these phrases, the longest first. On the left is all that
# a phrase could mean. Those under `vague` count only where no other is found.
product:
  names:
    housing: [home, housing, house, hl, ahl, pmay, griha, awas, home construction, house construction, self construction,
              home improvement, home extension, residential mortgage, plot]
    housing residential_property commercial_property: [mortgage, mortgages, mtg, real estate mortgage]
    residential_property commercial_property:
      [lap, loan against property, against property, property loan, home equity, heloc, non housing, non home, nhl, micro lap, mortgage loan]
    residential_property: [residential lap, lap residential, against residential property]
    commercial_property: [commercial lap, lap commercial, against commercial property]
    gold: [gold, gl, jewel, jewellery, swarna]
    secured_retail:
      [two wheeler, 2 wheeler, twowheeler, tw, 2 w, twl, bike, scooter, motorcycle, car, cars, auto, automobile, vehicle, vehicles,
       four wheeler, 4 wheeler, 4 w, ev, against shares, against securities, against mutual funds, las, secured personal, secured retail,
       pl sec, personal loan secured, personal secured]
    secured_retail small_micro medium_enterprise:
      [commercial vehicle, cv, cvl, lcv, hcv, mhcv, truck, three wheeler, 3 wheeler, 3 w, rickshaw, construction equipment, equipment,
       machinery, asset finance]
    farm secured_retail: [tractor, farm equipment]
    unsecured_retail:
      [personal, pl, stpl, salary, payday, bnpl, buy now pay later, pay later, education, student, educational, unsecured retail,
       consumer unsecured, unsecured consumer, debt consolidation, wedding, travel, medical, instant, nano]
    unsecured_retail secured_retail: [consumer, consumer durable, consumer durables, cd, durable, staff]
    microfinance:
      [jlg, shg, mfi, microfinance, micro finance, microcredit, micro credit, microloan, micro loan, group loan, joint liability,
       self help, igl, income generation, income generating, microfinance business, microfinance personal, microfinance housing]
    credit_card: [credit card, credit cards, card, cards, gold card, corporate credit card]
    farm: [kcc, kisan, kisan credit card, crop, agri, agriculture, agricultural, farm, farmer, dairy, livestock, poultry]
    small_micro: [mudra, small business, micro enterprise, micro business, small enterprise, mse, shishu, kishor, tarun]
    small_micro medium_enterprise: [msme, sme, smes, msmes, sme business, msme business]
    small_micro medium_enterprise corporate:
      [business, bl, ubl, working capital, wc, wcdl, cash credit, trade finance, supply chain, invoice, bill discounting, merchant,
       dealer, vendor, channel finance, packing credit, export, professional]
    corporate: [corporate, corporates, wholesale, large corporate, corp, icd, inter corporate]
    financial_institution: [nbfc, financial institution, financial institutions, on lending]
    against_deposit: [against deposit, against deposits, against fd, against bank deposits, fixed deposit, fd, odfd, lad, nsc, kvp, against policy]
    credit_guaranteed: [cgtmse, cgfmu, eclgs, gecl]
    cre cre_rh: [commercial real estate, lrd, lease rental discounting, lease rental]
    cre_construction cre_rh_construction: [builder, developer, construction finance]
    project_construction project_operational: [project, infrastructure, infra]
    cre cre_rh cre_construction cre_rh_construction housing: [real estate, construction]
  vague:
    other small_micro medium_enterprise corporate unsecured_retail secured_retail:
      [term, tl, demand, overdraft, od, cc, line of credit, credit line, revolving, revolver, lease, leasing, commercial, individual,
       installment, instalment]
    secured_retail unsecured_retail: [retail]
    secured_retail small_micro other: [secured]
    unsecured_retail small_micro other: [unsecured]
    other: [other, others, misc, miscellaneous]

repayment:
  names:
    emi: [emi, annuity, amortising, amortizing, equated, equal instalments, equal installments, level payment]
    bullet: [bullet, interest only, lump sum, at maturity]
    equal_principal: [equal principal, linear, straight line]
    revolving: [revolving, overdraft, cash credit]
    demand: [demand]

repayment_frequency:
  names:
    weekly: [weekly, week, weeks, w]
    fortnightly: [fortnightly, fortnight, biweekly, bi weekly]
    monthly: [monthly, month, months, m, mthly]
    quarterly: [quarterly, quarter, q, qtrly]
    half_yearly: [half yearly, semi annual, semi annually, semiannual, half year]
    yearly: [yearly, annual, annually, year]

kind:
  names: {write_off: [written off, w off, writeoff, technical write off], recovery: [recovered, recoveries], sale: [sold, assignment],
          renumbered: [renumber, renumbering, id change]}

lender_stage:
  names: {"1": ["1", i, 1 0], "2": ["2", ii, 2 0], "3": ["3", iii, 3 0]}

lender_class:
  names:
    standard: [standard, std, sma, normal, regular, performing, non npa, not npa, special mention]
    sub_standard: [sub standard, substandard, sub, ss, sub std, substd]
    doubtful_1: [doubtful 1, doubtful i, d 1, db 1, dbt 1, da 1]
    doubtful_2: [doubtful 2, doubtful ii, d 2, db 2, dbt 2, da 2]
    doubtful_3: [doubtful 3, doubtful iii, d 3, db 3, dbt 3, da 3]
    doubtful: [doubtful, dbt, npa doubtful]
    loss: [loss, lss]
  vague:
    npa: [npa, npl, non performing]

lender_npa:
  names:
    "true": [npa, npl, non performing, default, defaulted, sub standard, substandard, sub, doubtful, dbt, loss, lss]
    "false": [standard, std, sma, regular, performing, non npa, not npa, non default, no default, current]

lender_restructured:
  names:
    "true": [restructured, modified, "2", "3", "4", "5"]
    "false": [not restructured, none, standard]

status:
  names:
    closed:
      [closed, close, paid, fully paid, paid off, paidoff, paid in full, repaid, prepaid, foreclosed, preclosed, settled, matured, completed,
       cancelled, canceled, rejected, withdrawn, declined, sold, terminated]
    written_off: [written off, write off, writeoff, writtenoff, charged off, charge off, chargeoff, chargedoff, wo, w o, w off]
    npa: [npa, npl, non performing, default, defaulted, sub standard, substandard, doubtful, loss, repossessed, fraud]
    restructured: [restructured, rescheduled, modified, forbearance]
  vague:
    live:
      [active, live, open, current, disbursed, running, ongoing, regular, standard, performing, non npa, normal, good, sma, overdue,
       delinquent, late, arrears, past due, dpd, days, partly paid, partially paid, grace, watch, watchlist, on time, purchased, special mention]

# Words that stand for a band of days past due.
bands:
  0-0: [current, regular, no dpd, not due, no overdue, on time, up to date]
  1-30: [sma 0, x, bucket x]
  31-60: [sma 1]
  61-90: [sma 2]
  90+: [npa]

# A file that has all the `headers` holds codes under these ones.
layouts:
  - name: the credit bureaus' layout
    headers: [ownership indicator, account type]
    columns:
      product:
        header: account type
        codes: {0: Other, 1: Auto loan, 2: Housing loan, 3: Property loan, 4: Loan against shares, 5: Personal loan, 6: Consumer loan,
                7: Gold loan, 8: Education loan, 9: Loan to a professional, 10: Credit card, 11: Leasing, 12: Overdraft,
                13: Two-wheeler loan, 15: Loan against bank deposits, 16: Fleet card, 17: Commercial vehicle loan,
                31: Secured credit card, 32: Used car loan, 33: Construction equipment loan, 34: Tractor loan, 35: Corporate credit card,
                36: Kisan credit card, 37: Loan on credit card, 38: Jan Dhan overdraft, 39: Mudra loan, 40: Microfinance business loan,
                41: Microfinance personal loan, 42: Microfinance housing loan, 43: Other microfinance, 44: PMAY housing loan,
                45: P2P personal loan, 46: P2P auto loan, 47: P2P education loan, 50: Secured business loan, 51: Business loan,
                52: Priority small business loan, 53: Priority agriculture loan, 54: Other priority business loan,
                59: Loan against bank deposits, 61: Unsecured business loan, 69: Short-term personal loan, 70: Priority gold loan,
                71: Temporary overdraft}
      lender_class:
        header: asset classification
        codes: {1: Standard, 2: Sub-standard, 3: Doubtful, 4: Loss, 5: SMA}
      repayment_frequency:
        header: payment frequency
        codes: {1: weekly, 2: fortnightly, 3: monthly, 4: quarterly, 7: half-yearly, 8: yearly}
      status:
        header: credit facility status
        codes: {0: Restructured, 1: Restructured by mandate, 2: Written off, 3: Settled, 4: Settled after write-off, 5: Sold,
                6: Written off and sold, 7: Purchased, 8: Purchased and written off, 9: Purchased and settled,
                10: Purchased and restructured, 11: Restructured for a calamity}
