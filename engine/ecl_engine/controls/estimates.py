"""Controls on calibrated figures: whether they are still of this date, and what their calibration left open."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator
from typing import Any

from ecl_engine.controls.control import Control
from ecl_engine.formatting import in_words
from ecl_engine.months import add_months
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.figure_uses import in_stage
from ecl_engine.policy.formats.calibration_method import Provenance
from ecl_engine.runs.amounts import Count

_DATED = Control("estimates_out_of_date", "plausibility", "The estimates and the forecast are of this date")
_DOUBTED = Control("estimates_in_doubt", "plausibility", "The calibration left no control open")


def estimate_controls(policy: Policy, as_of: dt.date, total: Callable[[str], Any], whole: Count) -> Iterator[Control]:
    if (record := policy.document.calibrated) and not policy.is_prudential:
        yield _DATED.opened_by(_out_of_date(record, as_of, total), whole)
        yield _DOUBTED.opened_by(
            [*(f"Of the estimates: {each.message}" for each in record.controls), *_cut_twice(policy, record)]
        )


def _is_early(record: Provenance) -> bool:
    """Files of the first release record no meanings."""
    return "meanings" not in record.model_fields_set


def _out_of_date(record: Provenance, as_of: dt.date, total: Callable[[str], Any]) -> Iterator[str]:
    """A file that records no meanings has a forecast, if any, that starts where its history ends."""
    starts = [each.forecast_from for each in record.meanings.values() if each.forecast_from]
    has_model = not any("in every scenario" in each for each in record.warnings)
    starts += [record.last_date + dt.timedelta(1)] if _is_early(record) and has_model else []
    life, tomorrow = int(total("forecast_life")), as_of + dt.timedelta(1)
    for start in starts:
        if not add_months(start, -life) < tomorrow < add_months(start, life):
            yield (
                f"The forecast for the year from {in_words(start)} is applied as year 1, which is now the year from "
                f"{in_words(tomorrow)}. Calibrate again, with a forecast for that year."
            )
    oldest = min((each.history_to for each in record.meanings.values()), default=record.last_date)
    if add_months(oldest, int(total("estimate_life"))) < as_of:
        yield f"Some estimates rest on a history that ended on {in_words(oldest)}. Calibrate again."


def _cut_twice(policy: Policy, record: Provenance) -> Iterator[str]:
    estimated = {each.of.partition(":")[0] for each in record.counts if _is_early(record)}
    for use in in_stage(policy, 1).uses if estimated else ():
        if use.is_cut_at_term and use.part_of == "pd" and use.figure.rpartition(".")[2] in estimated:
            yield (
                f"`{use.figure}` was calibrated with the loans' terms already in it, and this policy cuts it for the "
                "term again. The ECL of short loans is too low. Calibrate again."
            )
