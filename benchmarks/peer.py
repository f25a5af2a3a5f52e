"""Loans a second in `creditriskengine`, on its fastest route. It runs in an environment of its own."""

import csv
import sys
import time
from itertools import islice

import numpy as np
from creditriskengine.ecl.ifrs9.ecl_calc import ecl_lifetime
from creditriskengine.ecl.ind_as109.ind_as_ecl import assign_stage_ind_as
from creditriskengine.ecl.ind_as109.provision_floors_2026 import RBIExposureCategory, rbi_ecl_floor_2026

with open(sys.argv[1], encoding="utf-8") as file:
    rows = islice(csv.DictReader(file), 200_000)
    loans = [(int(row["dpd"]), float(row["principal"]), float(row["lgd"]), float(row["eir"]) / 12) for row in rows]
curve, best = 0.002 * 0.998 ** np.arange(60), float("inf")
for _ in range(3):
    start, total = time.perf_counter(), 0.0
    for dpd, ead, lgd, eir in loans:
        floor = rbi_ecl_floor_2026(ead, assign_stage_ind_as(dpd), RBIExposureCategory.SECURED_RETAIL)
        total += max(ecl_lifetime(curve, lgd, ead, eir), floor)
    best = min(best, time.perf_counter() - start)
print(len(loans) / best)
