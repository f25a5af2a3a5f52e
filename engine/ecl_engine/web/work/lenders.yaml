# The kinds of lender on the first page. Each lists the policies to start from, the usual one first.
# `starter` is the plain ECL policy of `ecl init`. `prudential` replaces the norms that the chosen policy names.
NBFC in the base layer:
  prudential: {policy: iracp_nbfc, set: {layer: base}}
  policies: &ecl [starter, dcl, ycpl, substage]
NBFC in the middle layer:
  prudential: {policy: iracp_nbfc, set: {layer: middle}}
  policies: *ecl
NBFC in the upper layer:
  prudential: {policy: iracp_nbfc, set: {layer: upper}}
  policies: *ecl
Housing finance company:
  prudential: {policy: iracp_hfc}
  policies: *ecl
Commercial bank: {policies: [iracp_bank, rbi_2026]}
Small finance bank: {policies: [iracp_sfb]}
Urban co-operative bank: {policies: [iracp_ucb]}
Regional rural bank: {policies: [iracp_rrb]}
