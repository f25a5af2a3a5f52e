"""Changes one value of a YAML text, and leaves every other character as it was."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.nodes import MappingNode, ScalarNode

from ecl_engine.diagnostics import EclError, fault
from ecl_engine.yaml_files.reading import load

Route = Sequence[str | int]
_PLAIN = re.compile(r"(?!null$)(?:-?\w)[\w .%@/+()<>=*-]*(?<! )")
_NUMBER_LIKE = ("version", "clause")  # Other readers of YAML would take 4.10 for 4.1.
_WIDTH, _ITEM_WIDTH = 100, 140


def value_at(data: Any, route: Route) -> Any:
    try:
        for step in route:
            data = data[step]
    except (KeyError, IndexError, TypeError):
        return None
    return data


def with_value(text: str, route: Route, value: Any) -> str:
    """`value` is text, or lists and dicts of it. A key that is absent is added, and `None` removes one."""
    data = load("", text)
    if value_at(data, route) == value:
        return text
    # An alias or an odd layout could make the splice mean something else, so the result is read back.
    with suppress(EclError, IndexError, AttributeError):
        changed = _spliced(text, _nodes(text), route, value)
        if load("", changed) == _replaced(data, route, value):
            return changed
    raise fault("cannot-edit", f"`{'.'.join(map(str, route))}` is written in a way that only the editor can change")


def with_data(text: str, route: Route, value: Any) -> str:
    """As `with_value`, but only the lines that differ are written, so the comments on the others stay."""
    data = load("", text)
    if (old := value_at(data, route)) == value:
        return text
    with suppress(EclError, IndexError, AttributeError, StopIteration):
        changed = _with_parts(text, route, old, value)
        if changed and load("", changed) == _replaced(data, route, value):
            return changed
    return with_value(text, route, value)


def _with_parts(text: str, route: Route, old: Any, new: Any) -> str | None:
    if not (old and new and type(old) is type(new) and type(new) in (dict, list)):
        return None
    is_in_line = _node_at(text, route).flow_style
    if isinstance(new, dict):
        if is_in_line and old.keys() != new.keys():
            return None
        for key in new | old:
            text = with_data(text, [*route, key], new.get(key))
        return text
    if is_in_line and len(old) != len(new):
        return None
    steps = SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)), autojunk=False).get_opcodes()
    for _, start, end, first, last in reversed([("", 0, len(old), 0, len(new))] if is_in_line else steps):
        shared = min(end - start, last - first)
        if end - start != last - first:
            text = _with_items(text, _node_at(text, route), range(start + shared, end), new[first + shared : last])
        for step in range(shared):
            text = with_data(text, [*route, start + step], new[first + step])
    return text


def _with_items(text: str, node: Any, gone: range, items: list[Any]) -> str:
    """In a list that has a line for each item, `items` take the place of those that are `gone`."""

    def line_of(position: int) -> int:
        return text.rfind("\n", 0, text.rfind("-", 0, node.value[position].start_mark.index)) + 1

    text += "" if text.endswith("\n") else "\n"
    if gone or not gone.start:
        start = line_of(gone.start)
        end = _line_end(text, _end(node.value[gone[-1]])) if gone else start
    else:
        start = end = _line_end(text, _end(node.value[gone.start - 1]))
    return text[:start] + "".join(_item(each, " " * node.start_mark.column) for each in items) + text[end:]


def _item(value: Any, indent: str) -> str:
    line, parts = f"{indent}- {written(value)}\n", value if isinstance(value, dict) else {}
    tables = [key for key, each in parts.items() if isinstance(each, list) and _is_nested(each)]
    if not parts or (len(line) <= _ITEM_WIDTH and not tables):
        return line
    return (
        f"{indent}- " + "".join(entry(key, each, f"{indent}  ", key in tables) for key, each in parts.items()).lstrip()
    )


def _node_at(text: str, route: Route) -> Any:
    node = _nodes(text)
    for step in route:
        node = node.value[step] if isinstance(step, int) else next(v for k, v in node.value if k.value == step)
    return node


def with_item(text: str, key: str, item: str) -> str:
    """`item` is one `- ...` of a list, which goes at the end of the list `key`."""
    data, items = load("", text), load("", item)
    if not isinstance(data, dict) or not isinstance(items, list) or len(items) != 1:
        raise fault("cannot-edit", "this must be one item of a list, starting with `- `")
    with suppress(EclError, StopIteration):
        if not data.get(key):
            changed = f"{with_value(text, [key], None).rstrip()}\n\n{key}:\n{textwrap.indent(item, '  ')}"
        else:
            node = next(value for name, value in _nodes(text).value if name.value == key)
            end, indent = _line_end(text, _end(node)), " " * node.start_mark.column
            changed = f"{text[:end].rstrip()}\n\n{textwrap.indent(item.rstrip(), indent)}\n{text[end:]}"
        if load("", changed) == {**data, key: [*(data.get(key) or ()), *items]}:
            return changed
    raise fault("cannot-edit", f"`{key}` is written in a way that only the editor can change")


def with_key_after(text: str, key: str, value: Any, after: Sequence[str]) -> str:
    """A key of the file's own. If it is new, it goes below the first of `after` that is there."""
    nodes = {name.value: node for name, node in _nodes(text).value}
    if key in nodes or not (earlier := next((each for each in after if each in nodes), None)):
        return with_value(text, [key], value)
    end = _line_end(text, _end(nodes[earlier]))
    return f"{text[:end].rstrip(chr(10))}\n{entry(key, value)}{text[end:]}"


def commented_out(text: str, section: str, name: str) -> str:
    """Takes an entry out of a section, and leaves its lines as a comment."""
    head, node = next(pair for pair in _nodes(text).value if pair[0].value == section)
    key, value = next(pair for pair in node.value if pair[0].value == name)
    if node.flow_style and len(node.value) > 1:
        old = " ".join(text[key.start_mark.index : _end(value)].split())
        start = head.start_mark.index
        return with_value(f"{text[:start]}# {old}\n{text[start:]}", [section, name], None)
    first, last = (key, value) if len(node.value) > 1 else (head, node)
    start, end = first.start_mark.index - first.start_mark.column, _line_end(text, _end(last))
    return text[:start] + textwrap.indent(text[start:end], "# ") + text[end:]


def written(value: Any, key: str = "") -> str:
    """On one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{written(name)}: {written(item, name)}" for name, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(written, value))}]"
    if value is None:
        return "~"
    return value if _PLAIN.fullmatch(value) and key not in _NUMBER_LIKE else json.dumps(value, ensure_ascii=False)


def entry(key: str, value: Any, indent: str = "", is_open: bool = False) -> str:
    """`key: value`, over several lines if it is long or `is_open`."""
    line = f"{indent}{written(key)}: {written(value, key)}\n"
    if not isinstance(value, dict | list) or not value or (len(line) <= _WIDTH and not is_open):
        return line
    if isinstance(value, list):
        return f"{indent}{key}:\n" + "".join(_item(each, f"{indent}  ") for each in value)
    return f"{indent}{written(key)}:\n" + "".join(entry(*each, indent + "  ") for each in value.items())


def _is_nested(value: Any) -> bool:
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(isinstance(each, dict | list) for each in parts)


def _replaced(data: Any, route: Route, value: Any) -> Any:
    if not route:
        return value
    copy: Any = list(data) if isinstance(data, list) else dict(data or {})
    copy[route[0]] = _replaced(value_at(data, route[:1]), route[1:], value)
    if value is None and len(route) == 1:
        del copy[route[0]]
    return copy


def _nodes(text: str) -> Any:
    return YAML(typ="safe", pure=True).compose(text)


def _end(node: Any) -> int:
    if isinstance(node, ScalarNode) or node.flow_style:
        return int(node.end_mark.index)
    return _end(node.value[-1][1] if isinstance(node, MappingNode) else node.value[-1])


def _line_end(text: str, position: int) -> int:
    return text.find("\n", position - 1) + 1 or len(text)


def _spliced(text: str, node: Any, route: Route, value: Any) -> str:
    step, *rest = route
    pairs = node.value if isinstance(node, MappingNode) else []
    key, inner = (None, node.value[step]) if isinstance(step, int) else (None, None)
    key, inner = next((pair for pair in pairs if pair[0].value == step), (key, inner))
    if inner is None:
        return _added(text, node, str(step), _replaced(None, rest, value))
    if rest and inner.value:
        is_last_key = value is None and len(rest) == len(inner.value) == 1
        return _spliced(text, node, [step], {}) if is_last_key else _spliced(text, inner, rest, value)
    value, start, end = _replaced(None, rest, value), inner.start_mark.index, _end(inner)
    if key and node.flow_style and value is None:
        before, after = text[: key.start_mark.index], re.sub(r"^ *,? *", "", text[end:])
        return (before.rstrip(", ") if after.startswith("}") else before) + after
    is_in_line = inner.value and (isinstance(inner, ScalarNode) or inner.flow_style)
    if key and not node.flow_style and (value is None or not is_in_line):
        lines = (
            ""
            if value is None
            else entry(str(step), value, " " * key.start_mark.column, bool(rest) or _is_nested(value))
        )
        return text[: key.start_mark.index - key.start_mark.column] + lines + text[_line_end(text, end) :]
    new, after = written(value, str(step)), text[len(text[:end].rstrip()) :]
    if gap := re.match(r",( {2,})(?=\S)", after):  # A grid's columns stay in line.
        after = "," + " " * max(1, len(gap[1]) + end - start - len(new)) + after[gap.end() :]
    return text[:start] + new + after


def _added(text: str, node: Any, key: str, value: Any) -> str:
    if node.flow_style:
        start = node.start_mark.index + 1
        return f"{text[:start]}{written(key)}: {written(value, key)}, {text[start:]}"
    column, end = node.value[0][0].start_mark.column, _line_end(text, _end(node))
    is_section = not column and (isinstance(value, dict) or _is_nested(value))
    lines = ("\n" if is_section else "") + entry(key, value, " " * column, is_section)
    return text[:end] + ("\n" if not text[:end].endswith("\n") else "") + lines + text[end:]
