"""A parameters file as text, laid out as a policy is: one row of a grid on each line."""

from __future__ import annotations

import io
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq

_ON_ONE_LINE = ("columns", "types")


def _laid_out(value: Any, name: str = "", is_inline: bool = False) -> Any:
    if not isinstance(value, dict | list):
        return value
    is_inline = is_inline or name in _ON_ONE_LINE
    node = (
        CommentedMap({key: _laid_out(each, key, is_inline or name == "meanings") for key, each in value.items()})
        if isinstance(value, dict)
        else CommentedSeq(_laid_out(each, is_inline=is_inline or name in ("rows", "counts")) for each in value)
    )
    if is_inline:
        node.fa.set_flow_style()
    return node


def as_yaml(content: dict[str, Any]) -> str:
    writer, text = YAML(), io.StringIO()
    writer.width = 10_000
    writer.indent(sequence=4, offset=2)
    writer.dump(_laid_out(content), text)
    return text.getvalue()
