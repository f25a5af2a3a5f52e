"""The loss-rate method."""

from __future__ import annotations

import numpy as np

from ecl_engine.calculators.curves import Floats
from ecl_engine.rules.graph import Argument, Calculator
from ecl_engine.rules.types import MONEY, RATE


def loss_rate(past_loss: Floats, past_exposure: Floats, outlook: Floats) -> Floats:
    rate = np.minimum(past_loss / past_exposure * outlook, 1)
    return np.where((past_exposure > 0) & (rate >= 0), rate, np.nan)


CALCULATORS = [
    Calculator(
        "loss_rate",
        {"past_loss": Argument((MONEY,)), "past_exposure": Argument((MONEY,)), "outlook": Argument((RATE,), "100%")},
        RATE,
        loss_rate,
        "a past exposure above zero, and a loss that is not negative",
    )
]
