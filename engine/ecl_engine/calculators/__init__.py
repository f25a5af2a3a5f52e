"""Vectorised finance that a policy calls by name. docs/calculators.md gives each formula."""

from collections.abc import Sequence

from ecl_engine.calculators import cash_flows, collateral, curves, expected_loss, interest, loss_rates, vasicek
from ecl_engine.rules.graph import Calculator

_MODULES = (curves, vasicek, expected_loss, collateral, loss_rates, interest)


def by_name(flows: Sequence[cash_flows.Flow]) -> dict[str, Calculator]:
    found = [cash_flows.assessed_loss(flows), *(each for module in _MODULES for each in module.CALCULATORS)]
    return {calculator.name: calculator for calculator in found}
