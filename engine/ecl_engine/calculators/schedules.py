"""How a loan's balance runs down."""

from __future__ import annotations

import numpy as np

from ecl_engine.calculators.curves import Floats

SCHEDULES = ("emi", "bullet", "equal_principal", "revolving", "demand")
_EMI, _EQUAL_PRINCIPAL = SCHEDULES.index("emi"), SCHEDULES.index("equal_principal")


class Schedule:
    """The last instalment falls due at the end of `term`, and the others at even intervals before it.

    With an `instalment_share`, an EMI loan pays that much of today's balance each time, and the rest at the end.
    """

    def __init__(
        self,
        kind: Floats,
        term: Floats,
        per_year: Floats,
        rate: Floats,
        prepayment: Floats,
        overdue_share: Floats,
        instalment_share: Floats,
    ) -> None:
        self._instalment, self._rate = np.where(kind == _EMI, instalment_share, 0), rate / per_year
        self._term, self._per_year, self._overdue = term, per_year, overdue_share
        self._kept = 1 - prepayment if prepayment.any() else None
        self._is_annuity = (kind == _EMI) & (rate != 0)
        self._is_linear = (kind == _EQUAL_PRINCIPAL) | ((kind == _EMI) & (rate == 0))
        self._decay = -np.log1p(rate / per_year)
        self._instalments = self._left(0, slice(None))
        self._annuity = np.expm1(self._decay * self._instalments)

    def _left(self, months: int | Floats, loans: slice) -> Floats:
        return np.ceil(np.maximum(self._term[loans] - months, 0) * self._per_year[loans] / 12)

    def balance(self, months: int | Floats, loans: slice) -> Floats:
        """The share of today's balance that is still owed after `months`."""
        left = self._left(months, loans)
        plain = np.where(self._is_linear[loans], left / self._instalments[loans], 1.0)
        share = np.where(self._is_annuity[loans], np.expm1(self._decay[loans] * left) / self._annuity[loans], plain)
        if self._instalment.any():
            paid, rate = self._instalments[loans] - left, self._rate[loans]
            accumulated = np.where(rate == 0, paid, np.expm1(-self._decay[loans] * paid) / rate)
            by_contract = np.clip(1 - (self._instalment[loans] - rate) * accumulated, 0, 1)
            share = np.where(self._instalment[loans] > 0, by_contract, share)
        if self._kept is not None:
            share *= self._kept[loans] ** (months / 12)
        owed: Floats = self._overdue[loans] + (1 - self._overdue[loans]) * share
        return owed
