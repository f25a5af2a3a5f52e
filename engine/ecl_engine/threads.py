"""Polars works on one column with one core, and so does NumPy. Both let other threads run meanwhile."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

import polars as pl

K = TypeVar("K")
T = TypeVar("T")
_WORTH_IT = 50_000


def for_each(keys: Iterable[K], work: Callable[[K], T], rows: int) -> dict[K, T]:
    """Side by side, if there are enough `rows` in each piece of work to repay the threads."""
    keys = list(keys)
    if rows < _WORTH_IT or len(keys) < 2:
        return {key: work(key) for key in keys}
    with ThreadPoolExecutor(pl.thread_pool_size()) as pool:
        return dict(zip(keys, pool.map(work, keys), strict=True))


def meanwhile(work: Callable[[], T], rows: int) -> Callable[[], T]:
    """Starts `work` on another thread, if there are enough `rows` to repay one. What it gives waits for the result.

    It pays for a few long steps. Many short ones would spend their time waiting for the interpreter.
    """
    if rows < _WORTH_IT:
        return cache(work)
    pool = ThreadPoolExecutor(1)
    started = pool.submit(work)
    pool.shutdown(wait=False)
    return started.result
