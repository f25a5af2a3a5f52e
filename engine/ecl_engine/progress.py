"""How far long work has come. The library says nothing unless a caller listens."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sized
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
# It hears what is being done, how many steps are over, and how many there are if that is known.
listener: ContextVar[Callable[[str, int, int | None], None] | None] = ContextVar("listener", default=None)


def over(items: Iterable[T], what: str, count: int | None = None) -> Iterator[T]:
    tell, count = listener.get() or (lambda *_: None), len(items) if isinstance(items, Sized) else count
    tell(what, 0, count)
    for done, item in enumerate(items, 1):
        yield item
        tell(what, done, count)
