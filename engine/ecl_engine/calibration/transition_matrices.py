"""A matrix of transitions, carried forward in time. Its last two states are closed and default."""

from __future__ import annotations

import warnings

import numpy as np
import polars as pl
from scipy import linalg

from ecl_engine.calculators.curves import Floats
from ecl_engine.calibration.panel import Panel, month_of, same_loan
from ecl_engine.diagnostics import fault


def with_states(rows: pl.DataFrame, panel: Panel, keys: list[str]) -> pl.DataFrame:
    """A state is a stage and a value of each key. `next_state` is blank if the loan closes or defaults."""
    if len(set(np.diff([month_of(date) for date in panel.dates]))) > 1:
        raise fault(
            "uneven-history", "a matrix of transitions needs evenly spaced dates", panel.name, "use `method: cohorts`"
        )
    state, wait = pl.struct("stage", *keys).rank("dense") - 1, pl.col("wait")
    goes_on = same_loan(-1) & (wait.is_null() | (pl.col("month").shift(-1) < pl.col("month") + wait))
    return rows.with_columns(state=state, states=state.max() + 1, next_state=pl.when(goes_on).then(state.shift(-1)))


def defaults_by_transitions(
    rows: pl.DataFrame, segment: pl.DataFrame, panel: Panel, months: int, is_cut: bool, is_curve: bool
) -> Floats:
    """Moves are counted among all the performing loans of the `segment`, and `rows` are the ones to start from.

    Where the policy cuts the PD at the term, a loan that matures has not closed: it was only seen for less of the step.
    """
    step, size = panel.months // (len(panel.dates) - 1), int(segment["states"][0]) + 2
    defaults, goes_on = (pl.col("wait") == step).fill_null(False), pl.col("next_state").is_not_null()
    matures = ~defaults & ~goes_on & (pl.col("term") <= step).fill_null(False) & is_cut
    moves = segment.filter(pl.col("month") < panel.last_month).select(
        "state",
        to=pl.when(defaults)
        .then(size - 1)
        .when(matures)
        .then("state")
        .otherwise(pl.col("next_state").fill_null(size - 2)),
        weight=pl.col("weight") * pl.when(matures).then(pl.col("term") / step).otherwise(1),
    )
    counts = np.zeros((size, size))
    np.add.at(counts, (moves["state"].to_numpy(), moves["to"].to_numpy()), moves["weight"].to_numpy())
    counts += np.diag(counts.sum(axis=1) == 0)
    start = np.bincount(rows["state"].to_numpy(), rows["weight"].to_numpy(), size)
    matrix = counts / counts.sum(axis=1, keepdims=True)
    return defaulted_by_month(matrix, start / start.sum(), step, months, is_curve and not is_cut)


def generator(matrix: Floats) -> Floats:
    """The rates of moving in continuous time: the logarithm, with any negative rate moved to the diagonal."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        logarithm = linalg.logm(matrix)
    if np.iscomplexobj(logarithm) or np.linalg.det(matrix) < 1e-12:
        # It has no real logarithm, so the moves are spread evenly over the step.
        logarithm = matrix - np.eye(len(matrix))
    negative = np.minimum(logarithm, 0) * (1 - np.eye(len(matrix)))
    rates: Floats = logarithm - negative + np.diag(negative.sum(axis=1))
    return rates


def defaulted_by_month(matrix: Floats, start: Floats, step: int, months: int, by_year: bool = False) -> Floats:
    """From month 0. `matrix` covers `step` months, and its generator fills in the months between.

    With `by_year`, each year starts from the loans that are still open.
    """
    rates = generator(matrix)
    between = [linalg.expm(rates * month / step) for month in range(step)]
    state, found = start.astype(float), []
    for month in range(months + 1):
        if month and month % step == 0:
            state = state @ matrix
            if by_year and month % 12 < step and (still_open := state[:-2].sum()):
                state[:-2] *= 1 + state[-2] / still_open
                state[-2] = 0
        found.append(min((state @ between[month % step])[-1], (state @ matrix)[-1]))
    return np.array(found)
