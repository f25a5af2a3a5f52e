"""A bundled definition in brief, for as long as a policy has it unchanged."""

from __future__ import annotations

import hashlib
import json
from functools import cache
from pathlib import Path

from ecl_engine.rules.forms import Noted
from ecl_engine.yaml_files.reading import word_list


@cache
def summaries() -> dict[str, dict[str, dict[str, str]]]:
    return dict(word_list(Path(__file__).with_name("summaries.yaml")))


def digest_of(form: Noted) -> str:
    """Of what it says, wherever it was read from."""
    said = form.model_dump(mode="json", exclude_defaults=True, exclude=set(Noted.model_fields))
    return "d" + hashlib.sha256(" ".join(json.dumps(said, sort_keys=True).split()).encode()).hexdigest()[:7]


def summary_of(kind: str, name: str, form: Noted) -> str | None:
    return known.get(digest_of(form)) if (known := summaries()[kind].get(name)) else None
