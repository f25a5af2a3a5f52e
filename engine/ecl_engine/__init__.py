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
    from ecl_engine.web.serving import serve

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
    "serve",
    "test",
    "verify",
]

# Loaded on first use, so that a command pays only for the libraries that it needs.
_MODULES = {
    "api.ageing": ("dpd",),
    "api.calibrating": ("Backtest", "Calibration", "backtest", "calibrate"),
    "api.checking": ("check",),
    "api.comparing": ("Comparison", "compare"),
    "api.demonstration": ("demo",),
    "api.differing": ("diff",),
    "api.running": ("Run", "explain", "run"),
    "api.sealing": ("seal",),
    "api.starting": ("init",),
    "api.testing": ("test",),
    "api.verifying": ("verify",),
    "web.serving": ("serve",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"ecl_engine.{module}"), name)
    raise AttributeError(f"module 'ecl_engine' has no attribute {name!r}")
