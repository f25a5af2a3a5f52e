"""Exact totals and exact sharing over all the rows, which may be held in parts.

Each part makes a small frame, those frames are merged, and each part then reads its own rows off the result.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

import numpy as np
import polars as pl

from ecl_engine.rules.evaluation.aggregates import codes, first_rows
from ecl_engine.rules.evaluation.rounding import in_paise, sums_by, total_in_paise

Frames = Callable[[], Iterable[pl.DataFrame]]
Merge = Callable[[Frames], pl.DataFrame]
Merged = Callable[[pl.DataFrame, Merge], pl.DataFrame]
_BUCKETS = 4096


class Pending(Exception):
    """A total has yet to hear from some part."""


class Whole(Protocol):
    def merged(self, name: str, part: pl.DataFrame, merge: Merge) -> pl.DataFrame:
        """Hands in this part's frame, and gives the merge of them all. Raises `Pending` until there is one."""


class Groups:
    """The rows that agree on `by`. A group has the same key in every part."""

    def __init__(self, by: Sequence[pl.Series], height: int) -> None:
        self.codes = codes(by, height) if by else np.broadcast_to(np.intp(0), height)
        first = self.first = first_rows(self.codes) if by else np.zeros(1, dtype=np.intp)
        labels = pl.DataFrame({str(n): each.gather(first).cast(pl.String) for n, each in enumerate(by)} or {"": [""]})
        self.keys = labels.hash_rows().alias("key")


def total(values: pl.Series, groups: Groups, merged: Merged | None) -> pl.Series:
    """For each group. With nothing to be `merged`, these are all the rows."""
    size = len(groups.keys)
    sums = sums_by(groups.codes, values, size) if size > 1 else np.array([total_in_paise(values)])
    if merged is None:
        return pl.Series(sums / 100)
    found = merged(pl.DataFrame({"key": groups.keys, "sum": sums}).filter(pl.col("sum") != 0), _add_up)
    own = groups.keys.to_frame().join(found, on="key", how="left", maintain_order="left")["sum"].fill_null(0)
    return pl.Series(own.to_numpy() / 100)


def _add_up(frames: Frames) -> pl.DataFrame:
    return pl.concat(frames()).group_by("key").sum()


def share(amounts: pl.Series, weights: pl.Series, groups: Groups, ids: pl.Series, merged: Merged) -> pl.Series:
    """Splits each group's amount by weight. Odd hundredths go to the largest remainders, then by id.

    The result is null where the amount cannot be split: it varies within the group, or no weight is above zero.
    """
    amount, weight, first = in_paise(amounts), in_paise(weights), groups.first
    # A group's first row stands for its amount, so only rows that differ from it or have a weight are handed in.
    differs = amount != amount[first][groups.codes]
    counts = differs | ((amount != 0) & (weight != 0))
    counts[first[groups.codes[differs]]] = True
    counts[first] |= amount[first] != 0
    rows = np.flatnonzero(counts)
    keys = groups.keys.to_numpy()[groups.codes[rows]]
    part = pl.DataFrame({"key": keys, "amount": amount[rows], "weight": weight[rows], "id": ids[pl.Series(rows)]})
    del amount, weight
    cuts = merged(part, _cuts)
    split, ordered = _split(part, cuts), cuts.sort("key")
    rest, cut = split["rest"], ordered["cut"].gather(split["at"])
    tied = split.with_row_index("row").filter(rest == cut)
    lucky = tied["row"].filter(tied["id"] <= ordered["cut_id"].gather(tied["at"]))
    parts = (split["given"] + (rest > cut).fill_null(False).scatter(lucky, True)) * split["amount"].sign()
    result = np.zeros(len(amounts))
    result[rows] = parts.to_numpy() / 100
    if not cuts["whole"].has_nulls():
        return pl.Series(result)
    is_unsound = groups.keys.is_in(cuts.filter(pl.col("whole").is_null())["key"].implode()).to_numpy()
    return pl.Series(np.where(is_unsound[groups.codes], np.nan, result), nan_to_null=True)


def _split(part: pl.DataFrame, groups: pl.DataFrame) -> pl.DataFrame:
    """Each row's whole hundredths, and the `rest`. The rows of a group that cannot be split get anything."""
    groups = groups.sort("key")
    at = np.searchsorted(groups["key"].to_numpy(), part["key"].to_numpy())
    whole, amount, weight = (
        groups["whole"].fill_null(1).to_numpy()[at],
        np.abs(part["amount"].to_numpy()),
        part["weight"].to_numpy(),
    )
    # The products overflow, but their small difference is exact, and it corrects the estimate.
    with np.errstate(invalid="ignore"):
        estimate = (amount * (weight / whole)).astype(np.int64)
    more, rest = np.divmod(amount * weight - estimate * whole, whole)
    bucket = (rest * (_BUCKETS / whole)).astype(np.int64)
    return part.with_columns(given=estimate + more, rest=rest, bucket=at * (_BUCKETS + 1) + bucket, at=at)


def _cuts(frames: Frames) -> pl.DataFrame:
    """Each group's `whole` weight, and the last row to get an odd hundredth. Only one bucket of rows is ever sorted."""
    amount, weight = pl.col("amount"), pl.col("weight")
    each = (
        part.group_by("key").agg(weight.sum(), least=weight.min(), low=amount.min(), high=amount.max())
        for part in frames()
    )
    is_sound = (pl.col("low").min() == pl.col("high").max()) & (pl.col("least").min() >= 0) & (weight.sum() > 0)
    groups = pl.concat(each).group_by("key").agg(whole=pl.when(is_sound).then(weight.sum()))
    each = (
        _split(part, groups)
        .group_by("bucket")
        .agg(pl.first("key"), pl.sum("given"), amount.first().abs(), rows=pl.len())
        for part in frames()
    )
    buckets = pl.concat(each).group_by("key", "bucket").agg(pl.col("given", "rows").sum(), amount.max())
    rows = pl.col("rows").cast(pl.Int64)
    owed = (amount - pl.col("given").sum() - rows.cum_sum() + rows).over("key")
    edges = buckets.sort("bucket", descending=True).with_columns(owed=owed).filter(pl.col("owed").is_between(1, rows))
    on_edge = pl.col("bucket").is_in(edges["bucket"].implode())
    close = pl.concat(_split(part, groups).filter(on_edge) for part in frames()).join(
        edges["bucket", "owed"], on="bucket"
    )
    last = close.sort("rest", "id", descending=[True, False]).filter(
        pl.int_range(1, pl.len() + 1).over("key") == pl.col("owed")
    )
    return groups.join(last.select("key", cut="rest", cut_id="id"), on="key", how="left")
