"""A policy's clauses, figures and assumptions as Markdown tables.

`python -m ecl_engine.reports.policy_page docs/policies` writes them into each page, below its marker.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ecl_engine.policy import composition
from ecl_engine.policy.model import NAMED, PolicyFile
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.rules.forms import Noted

MARKER = "<!-- Generated from the policy. Edit the policy, not these tables. -->"


def page(path: Path) -> str:
    """The page at `path`, which is named after its policy, with its tables brought up to date."""
    rulebook = Rulebook.open(path.stem)
    policy = composition.compose(composition.stack(rulebook.versions[-1]))
    read = rulebook.at(None).columns_read()
    values = policy.values | policy.measurement | policy.totals
    rules = [
        (
            r.id,
            r.clause,
            f"`{r.when}`" + f", for the {r.applies_to}" * bool(r.applies_to),
            f"Stage {r.stage}" + ", a backstop" * r.backstop,
        )
        for r in policy.staging
    ]
    rules += [
        (r.id, r.clause, f"`{r.when}`", f"`{name}`: {r.then or 'true'}")
        for name, value in values.items()
        for r in value.rules or ()
    ]
    figures = [
        (
            name,
            p.value or "; ".join(f"{value} from {date}" for date, value in (p.values or {}).items()),
            p.clause,
            p.about,
        )
        for name, p in policy.parameters.items()
    ]
    sections = [
        _table("## Rules", ("Id", "Clause", "When", "Gives"), rules),
        _table("## Parameters", ("Name", "Value", "Clause", "Meaning"), figures),
        *(
            _table(f"## Grid `{name}`" + f"\n\nClause {g.clause}." * bool(g.clause), g.columns, g.rows)
            for name, g in policy.grids.items()
        ),
        _table(
            "## Other clauses",
            ("Value", "Clause"),
            [
                (n, note.clause)
                for n, note in _notes(policy, ("memory", "values", "measurement", "totals"))
                if note.clause
            ],
        ),
        _table("## Assumptions", ("In", "Assumption"), _assumptions(policy)),
        _table(
            "## Columns beyond the standard ones",
            ("Column", "Type", "If absent", "Meaning"),
            [
                (name, i.type or ", ".join(i.choices or ()), i.if_absent, i.about)
                for name, i in policy.inputs.items()
                if name in read
            ],
        ),
    ]
    return (
        "\n\n".join([path.read_text(encoding="utf-8").partition(MARKER)[0].rstrip(), MARKER, *filter(None, sections)])
        + "\n"
    )


def _notes(policy: PolicyFile, sections: Sequence[str]) -> Iterator[tuple[str, Noted]]:
    for section in sections:
        for name, item in getattr(policy, section).items():
            yield from ((name, each) for each in (item, *(getattr(item, "table", None) or ())))


def _assumptions(policy: PolicyFile) -> Iterator[tuple[str, str]]:
    rules = [
        *policy.staging,
        *(rule for value in (policy.values | policy.measurement).values() for rule in value.rules or ()),
    ]
    for name, note in (
        *((rule.id, rule) for rule in rules),
        *_notes(policy, ("inputs", *NAMED)),
        ("scenarios", policy.scenarios or Noted()),
    ):
        if note.assumption or note.illustrative:
            yield name, note.assumption or "The figures are illustrative."


def _table(heading: str, columns: Sequence[str], rows: Iterable[Sequence[str | None]]) -> str:
    lines = list(dict.fromkeys(f"| {' | '.join(' '.join((cell or '').split()) for cell in row)} |" for row in rows))
    return "\n".join([heading, "", f"| {' | '.join(columns)} |", "|---" * len(columns) + "|", *lines]) if lines else ""


if __name__ == "__main__":
    for each in Path(sys.argv[1]).glob("*.md"):
        each.write_text(page(each), encoding="utf-8", newline="\n")
