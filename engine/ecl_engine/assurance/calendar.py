"""Calendar months for the solver. Dates are day numbers.

Each use starts as a loose band, which is enough for most proofs. It gets its exact, costly form only once a
solution has got it wrong.
"""

from __future__ import annotations

import datetime as dt
from contextlib import suppress
from typing import Any

import z3

from ecl_engine.assurance import months
from ecl_engine.assurance.terms import Term, as_z3, every, implies, in_model, is_known, ite, real

# Between these, the calendar repeats every 48 months.
FIRST, LAST = dt.date(1901, 1, 1), dt.date(2099, 12, 31)
_STARTS = [(months.add_months(FIRST, month) - FIRST).days for month in range(49)]
_MONTH = z3.RealVal("30.4375")


def _exactly(op: str, first: Any, second: Any) -> Any:
    start = dt.date.fromordinal(int(first))
    if op == "add_months":
        return months.add_months(start, int(second)).toordinal()
    return months.months_between(start, dt.date.fromordinal(int(second)))


class Calendar:
    def __init__(self, facts: list[Term]) -> None:
        self._facts = facts
        self._uses: dict[int, tuple[str, Term, Term, Any]] = {}
        self._exact: set[int] = set()

    def apply(self, op: str, first: Term, second: Term) -> Term:
        if is_known(first) and is_known(second):
            with suppress(ValueError, OverflowError):
                return _exactly(op, first, second)
        first, second = as_z3(first), as_z3(second)
        result = z3.Function(op, z3.RealSort(), z3.RealSort(), z3.RealSort())(first, second)
        if result.get_id() not in self._uses:
            self._uses[result.get_id()] = op, first, second, result
            error = result - first - _MONTH * second if op == "add_months" else second - first - _MONTH * result
            self._facts.append(z3.And(error >= -5, error <= 5))
        return result

    def correct(self, model: Any) -> bool:
        """Adds the exact form of each use that `model` has wrong, and says whether there was any."""
        wrong = []
        for key, (op, first, second, result) in self._uses.items():
            with suppress(ValueError, OverflowError):
                right = _exactly(op, in_model(model, first), in_model(model, second))
                if key not in self._exact and in_model(model, result) != right:
                    wrong.append(key)
        for key in wrong:
            self._exact.add(key)
            self._facts.append(self._definition(*self._uses[key]))
        return bool(wrong)

    def _definition(self, op: str, first: Any, second: Any, result: Any) -> Term:
        month, day = self._split(first)
        if op == "add_months":
            start, length = self._month(month + second)
            end, value = result, start + ite(day < length, day, length - 1)
        else:
            last_month, last_day = self._split(second)
            length = self._month(last_month)[1]
            end, value = second, last_month - month + (last_day - ite(day < length, day, length - 1)) / real(31)
        inside = every(z3.And(each >= FIRST.toordinal(), each <= LAST.toordinal()) for each in (first, end))
        return implies(inside, result == value)

    def _split(self, date: Any) -> tuple[Any, Any]:
        """The month that holds it, and the days since that month began."""
        month = real(z3.Int(f"month of {date.get_id()}"))
        start, length = self._month(month)
        self._facts.append(z3.And(start <= date, date < start + length))
        return month, date - start

    def _month(self, month: Any) -> tuple[Any, Any]:
        """Its first day and its length."""
        cycle, start, length = (real(z3.Int(f"{name} {month.get_id()}")) for name in ("cycle", "start", "length"))
        place = month - 48 * cycle
        rows = (z3.And(place == n, start == _STARTS[n], length == _STARTS[n + 1] - _STARTS[n]) for n in range(48))
        self._facts.append(z3.Or(*rows))
        return FIRST.toordinal() + _STARTS[48] * cycle + start, length
