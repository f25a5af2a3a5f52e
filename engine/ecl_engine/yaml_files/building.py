"""YAML text to lists, dictionaries and text that keeps its place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ruamel.yaml import YAML, events

from ecl_engine.diagnostics import Diagnostic, EclError, Source, Text, fault

MAX_DEPTH = 20
MAX_VALUES = 200_000


def built(source: Source, is_own: bool) -> Any:
    return _Builder(source, is_own).document()


class _Builder:
    """Builds from the parser's events, so that limits hold before anything is expanded and no tag is ever obeyed."""

    def __init__(self, source: Source, is_own: bool) -> None:
        # The C parser is ten times as fast, but explains a fault less well.
        self.source = source
        self.events: Iterator[Any] = YAML(typ="safe", pure=not is_own).parse(source.content)
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.size = 0
        self.keeps_quotes = not re.search(r"^format: *2", source.content, re.MULTILINE)  # Format 1 took Word's as text.
        self.repeats: list[Diagnostic] = []

    def document(self) -> Any:
        found: list[Any] = []
        for event in self.events:
            if isinstance(event, events.DocumentStartEvent):
                if found:
                    raise self._fault("yaml", "a second document starts here", event)
                found.append(self._value(next(self.events), 0))
        if self.repeats:
            raise EclError(self.repeats)
        return found[0] if found else None

    def _fault(self, code: str, message: str, event: Any) -> EclError:
        return fault(code, message, self.source.place(event.start_mark.index, 1))

    def _value(self, event: Any, depth: int) -> Any:
        before = self.size
        is_alias = isinstance(event, events.AliasEvent)
        if is_alias and event.anchor not in self.anchors:
            raise self._fault("yaml", f"`*{event.anchor}` refers to nothing above it", event)
        self.size += self.anchors[event.anchor][1] if is_alias else 1
        if self.size > MAX_VALUES:
            raise self._fault("too-large", f"with its aliases expanded, this has over {MAX_VALUES:,} values", event)
        if depth > MAX_DEPTH:
            raise self._fault("too-deep", f"this is nested over {MAX_DEPTH} deep", event)
        if is_alias:
            return self.anchors[event.anchor][0]
        if event.tag is not None:
            raise self._fault("yaml", "a tag, which starts with `!`, is not allowed", event)
        value: Any
        if isinstance(event, events.ScalarEvent):
            text = Text.at(event.value.strip(), self.source, event.start_mark.index, event.end_mark.index)
            value = None if not event.style and event.value in ("", "~", "null") else self._unquoted(text)
        else:
            items = []
            while not isinstance(inner := next(self.events), events.CollectionEndEvent):
                items.append(self._value(inner, depth + 1))
            value = items if isinstance(event, events.SequenceStartEvent) else self._mapping(items, event)
        if event.anchor:
            self.anchors[event.anchor] = value, self.size - before
        return value

    def _mapping(self, items: list[Any], event: Any) -> dict[Text, Any]:
        mapping: dict[Text, Any] = {}
        for key, value in zip(items[::2], items[1::2], strict=True):
            if not isinstance(key, Text):
                raise self._fault("yaml", "a key must be a plain name", event)
            last = next(reversed(mapping), key)
            is_cut = value is None and isinstance(mapping.get(last), Text) and not self._has_colon(key)
            if is_cut and (whole := mapping[last].joined(key)):
                mapping[last] = self._unquoted(whole)
                continue
            if key in mapping:
                self.repeats.append(Diagnostic("duplicate", f"`{key}` is given twice", key.place(), "keep one"))
            mapping[key] = value
        return mapping

    def _has_colon(self, key: Text) -> bool:
        return self.source.content[key.end : key.end + 20].lstrip().startswith(":")

    def _unquoted(self, text: Text) -> Text:
        quoted = not self.keeps_quotes and re.fullmatch("“([^“”]*)”|‘([^‘’]*)’", text)
        return text.standing_for(text[1:-1]) if quoted else text
