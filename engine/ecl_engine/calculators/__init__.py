"""Vectorised finance that a policy calls by name. docs/calculators.md gives each formula."""

from ecl_engine.calculators import collateral, curves, expected_loss

CALCULATORS = {
    calculator.name: calculator for module in (curves, expected_loss, collateral) for calculator in module.CALCULATORS
}
