# yaml-language-server: $schema=../schemas/policy.schema.json
#
# Reproduces a plain PD x LGD x EAD from a tape that carries all three.
format: 1
id: own_figures
title: The tape's own PD, LGD and EAD
version: "1"

inputs:
  ead: {type: money}
  pd_12m: {type: rate}

staging:
  - {id: overdue, when: dpd > 30, stage: 2, clause: Ind AS 109 5.5.11}
  - {id: default, when: dpd > 90, stage: 3, clause: Ind AS 109 B5.5.37}

measurement:
  pd: pd_12m
  ecl: pd * lgd * ead
