"""What security is worth to the lender."""

from __future__ import annotations

import numpy as np

from ecl_engine.calculators.curves import Floats
from ecl_engine.rules.graph import Argument, Calculator
from ecl_engine.rules.types import MONEY, RATE


def covered_by_security(exposure: Floats, security: Floats, haircut: Floats) -> Floats:
    covered = np.minimum(exposure, security * (1 - haircut).round(14))
    return np.where((haircut >= 0) & (haircut <= 1) & (security >= 0), covered, np.nan)


CALCULATORS = [
    Calculator(
        "covered_by_security",
        {"exposure": Argument((MONEY,)), "security": Argument((MONEY,)), "haircut": Argument((RATE,), "0%")},
        MONEY,
        covered_by_security,
        "a haircut from 0% to 100%, and security that is not negative",
    )
]
