"""Expected credit loss under Ind AS 109 and RBI's rules, from a policy written in YAML.

The names in `__all__` are the public API. Every other module is internal, and may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ecl_engine.diagnostics import Diagnostic, EclError

if TYPE_CHECKING:
    from ecl_engine.api.calibrate import Backtest, Calibration, backtest, calibrate
    from ecl_engine.api.check import check
    from ecl_engine.api.close import close, restate
    from ecl_engine.api.compare import Comparison, compare
    from ecl_engine.api.demo import demo
    from ecl_engine.api.diff import diff
    from ecl_engine.api.document import document
    from ecl_engine.api.dpd import dpd
    from ecl_engine.api.init import init
    from ecl_engine.api.report import report
    from ecl_engine.api.run import Run, explain, run
    from ecl_engine.api.seal import seal
    from ecl_engine.api.sign import accept, adopt, discard, sign
    from ecl_engine.api.status import status
    from ecl_engine.api.test import test
    from ecl_engine.api.upgrade import upgrade
    from ecl_engine.api.verify import verify
    from ecl_engine.web.server import serve

__all__ = [
    "Backtest",
    "Calibration",
    "Comparison",
    "Diagnostic",
    "EclError",
    "Run",
    "accept",
    "adopt",
    "backtest",
    "calibrate",
    "check",
    "close",
    "compare",
    "demo",
    "diff",
    "discard",
    "document",
    "dpd",
    "explain",
    "init",
    "report",
    "restate",
    "run",
    "seal",
    "serve",
    "sign",
    "status",
    "test",
    "upgrade",
    "verify",
]

# Loaded on first use, so that a command pays only for the libraries that it needs.
_MODULES = {
    "api.dpd": ("dpd",),
    "api.calibrate": ("Backtest", "Calibration", "backtest", "calibrate"),
    "api.check": ("check",),
    "api.close": ("close", "restate"),
    "api.sign": ("accept", "adopt", "discard", "sign"),
    "api.status": ("status",),
    "api.compare": ("Comparison", "compare"),
    "api.demo": ("demo",),
    "api.diff": ("diff",),
    "api.document": ("document",),
    "api.upgrade": ("upgrade",),
    "api.report": ("report",),
    "api.run": ("Run", "explain", "run"),
    "api.seal": ("seal",),
    "api.init": ("init",),
    "api.test": ("test",),
    "api.verify": ("verify",),
    "web.server": ("serve",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"ecl_engine.{module}"), name)
    raise AttributeError(f"module 'ecl_engine' has no attribute {name!r}")
