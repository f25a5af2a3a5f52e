"""What is judged of a whole file or column, such as its units, when it may be read a piece at a time."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import polars as pl

T = TypeVar("T")
Counts = Counter[Any]


class Tallies:
    """Each piece adds its counts to a topic, and is judged on those so far. A small tape is one piece.

    If the counts of the whole would have given some piece another verdict, the tape is read again with them in hand.
    """

    def __init__(self) -> None:
        self._so_far: dict[Hashable, Counts] = defaultdict(Counter)
        self._whole: dict[Hashable, Counts] = {}
        self._verdicts: list[tuple[Hashable, Callable[[Counts], object], object]] = []
        self._rows_so_far: dict[Hashable, list[pl.DataFrame]] = defaultdict(list)
        self._all_rows: dict[Hashable, pl.DataFrame] = {}

    def add(self, topic: Hashable, counts: Mapping[Any, Any]) -> Counts:
        """Gives the counts so far, which for the last piece are those of the whole."""
        self._so_far[topic].update(counts)
        return self._so_far[topic]

    def judged(self, topic: Hashable, verdict: Callable[[Counts], T]) -> T:
        """`verdict` is kept, so it must hold no cells."""
        found = verdict(self._whole.get(topic, self._so_far[topic]))
        self._verdicts.append((topic, verdict, found))
        return found

    def among_all(self, topic: Hashable, rows: pl.DataFrame) -> pl.DataFrame:
        """Hands in some rows of this piece, and gives those of every piece, as far as they are known."""
        self._rows_so_far[topic].append(rows)
        return self._all_rows.get(topic, rows)

    def apart(self) -> Tallies:
        """For a piece that is read elsewhere. It knows only what an earlier reading found."""
        other = Tallies()
        other._whole, other._all_rows = self._whole, self._all_rows
        return other

    def take_in(self, other: Tallies) -> None:
        for topic, counts in other._so_far.items():
            self.add(topic, counts)
        for topic, rows in other._rows_so_far.items():
            self._rows_so_far[topic] += rows
        self._verdicts += other._verdicts

    def review(self) -> bool:
        """Ends a reading, and says whether every verdict in it stands."""
        stands = all(verdict(self._so_far[topic]) == found for topic, verdict, found in self._verdicts)
        every = {topic: pl.concat(pieces) for topic, pieces in self._rows_so_far.items()}
        for topic, rows in every.items():
            stands &= rows.equals(self._all_rows.get(topic, self._rows_so_far[topic][0]))
        self._all_rows, self._rows_so_far = every, defaultdict(list)
        self._whole, self._so_far, self._verdicts = self._so_far, defaultdict(Counter), []
        return stands
