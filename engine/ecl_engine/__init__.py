"""Expected credit loss under Ind AS 109 and RBI's rules, from a policy written in YAML.

The names in `__all__` are the public API. Every other module is internal, and may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ecl_engine.diagnostics import Diagnostic, EclError

if TYPE_CHECKING:
    from ecl_engine.api.ageing import dpd
    from ecl_engine.api.calibrating import Backtest, Calibration, backtest, calibrate
    from ecl_engine.api.checking import check
    from ecl_engine.api.comparing import Comparison, compare
    from ecl_engine.api.demonstration import demo
    from ecl_engine.api.differing import diff
    from ecl_engine.api.running import Run, explain, run
    from ecl_engine.api.sealing import seal
    from ecl_engine.api.starting import init
    from ecl_engine.api.testing import test
    from ecl_engine.api.verifying import verify

__all__ = [
    "Backtest",
    "Calibration",
    "Comparison",
    "Diagnostic",
    "EclError",
    "Run",
    "backtest",
    "calibrate",
    "check",
    "compare",
    "demo",
    "diff",
    "dpd",
    "explain",
    "init",
    "run",
    "seal",
    "test",
    "verify",
]

# Loaded on first use, so that a command pays only for the libraries that it needs.
_MODULES = {
    "check": "checking",
    "Comparison": "comparing",
    "compare": "comparing",
    **dict.fromkeys(("Backtest", "Calibration", "backtest", "calibrate"), "calibrating"),
    "dpd": "ageing",
    "demo": "demonstration",
    "Run": "running",
    "explain": "running",
    "run": "running",
    "seal": "sealing",
    "init": "starting",
    "test": "testing",
    "diff": "differing",
    "verify": "verifying",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'ecl_engine' has no attribute {name!r}")
    return getattr(import_module(f"ecl_engine.api.{_MODULES[name]}"), name)
