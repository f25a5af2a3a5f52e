"""A policy's parameters and grids as forms, and the way from a form's field back into the text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ecl_engine.diagnostics import Text
from ecl_engine.formatting import in_words
from ecl_engine.policy import composition
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.rules.forms import Grid, Parameter
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.drafts import Draft
from ecl_engine.web.work.policy_edits import Editor, as_list, plain
from ecl_engine.wording.names import key_in_words, without_code, words
from ecl_engine.yaml_files.editing import Route, with_value


@dataclass(frozen=True)
class Field:
    """`inherited` is what to write at `route[:depth]` first, if the policy's own file has nothing there."""

    label: str
    value: str
    route: Route
    choices: tuple[str, ...] = ()
    inherited: Any = None
    depth: int = 2


@dataclass(frozen=True)
class ParameterFields:
    title: str
    columns: list[str]
    rows: list[list[str | Field]]
    note: str = ""
    is_grid: bool = False


def forms(own: PolicyFile, policy: Policy, calibrated: Mapping[str, str]) -> list[ParameterFields]:
    """`calibrated` has the file of each name that comes from a `figures` file."""
    columns = ["Figure", "Value", "Clause", "Meaning"]

    def parameters(names: Iterable[Text]) -> list[list[str | Field]]:
        return [row for name in names for row in _parameter(name, own.parameters[name])]

    found = [
        ParameterFields(
            "Rates, limits and periods", columns, parameters(each for each in own.parameters if each not in calibrated)
        )
    ]
    found += [_grid(str(name), grid) for name, grid in own.grids.items() if name not in calibrated]
    for name in (each for each in (*own.parameters, *own.grids) if each in calibrated):
        form = (
            _grid(str(name), own.grids[name])
            if name in own.grids
            else ParameterFields(words(name), columns, parameters([name]))
        )
        found.append(_fixed(form, calibrated[name]))
    standard = (each for each in policy.document.parameters.items() if each[0] not in own.parameters)
    found.append(
        ParameterFields("Standard conventions", columns, [row for each in standard for row in _parameter(*each)])
    )
    if policy.norms and own.prudential:
        named = {"policy": str(own.prudential.policy)}
        named |= {"set": {str(k): as_list(v) for k, v in own.prudential.set.items()}} if own.prudential.set else {}  # type: ignore[dict-item]
        rows = [
            _row(
                name,
                each,
                Field(words(name), str(each.value), ("prudential", "set", str(name)), _choices(each), named, 1),
            )
            for name, each in policy.norms.parameters.items()
            if each.value is not None and name not in policy.document.parameters
        ]
        found.append(ParameterFields(f"The norms beside it: {policy.norms.title}", columns, rows))
    start = Field("In force from", str(own.effective_from or ""), ("effective_from",), depth=0)
    heading = [Field("Title", str(own.title), ("title",), depth=0), start]
    found.append(ParameterFields("This version", columns, [[each.label, each, "", ""] for each in heading]))
    return [each for each in found if each.rows]


def _fixed(form: ParameterFields, file: str) -> ParameterFields:
    """A copy in the policy would hide the next calibration, so these have no fields."""
    cells: list[list[str | Field]] = [[getattr(each, "value", each) for each in row] for row in form.rows]
    return replace(form, rows=cells, note=f"These are estimates, from {file}. To change them, use “Estimates”.")


def with_figure(folder: Folder, draft: Draft, field: Field, value: str) -> Draft:
    editor, route = Editor(folder, draft), field.route
    if route[0] == "grids":
        _, name, row, column = route
        rows = plain(editor.whole.grids[Text(str(name))].rows)
        rows[row][column] = value.strip()
        editor.put_rows(str(name), rows)
        return editor.draft
    text = draft.text
    if editor.own(*(home := route[: field.depth])) is None:
        text = with_value(text, home, field.inherited)
    if route[0] == "parameters" and editor.own(*route[:2], "illustrative"):
        text = with_value(text, [*route[:2], "illustrative"], None)  # A figure that is typed is the lender's own.
    return replace(draft, text=with_value(text, route, as_list(value.strip())))


def _choices(parameter: Parameter) -> tuple[str, ...]:
    is_flag = composition.kind_of_parameter(parameter) == "flag"
    return ("true", "false") if is_flag else tuple(map(str, parameter.choices or ()))


def _row(name: str, parameter: Parameter, field: Field) -> list[str | Field]:
    meaning = [parameter.about, parameter.assumption, "Illustrative." if parameter.illustrative else ""]
    return [
        field.label,
        field,
        str(parameter.clause or ""),
        without_code(". ".join(each.rstrip(".") for each in meaning if each)),
    ]


def _parameter(name: str, parameter: Parameter) -> Iterator[list[str | Field]]:
    route, choices = ("parameters", str(name)), _choices(parameter)
    # As with `--set`, a figure of the lender's own is no longer an assumption.
    entry = parameter.model_dump(mode="json", include={"value", "values", "clause"}, exclude_none=True)
    if parameter.value is not None:
        yield _row(name, parameter, Field(words(name), str(parameter.value), (*route, "value"), choices, entry))
    if parameter.illustrative:
        field = Field(
            f"Is “{words(name)}” only an example?", "true", (*route, "illustrative"), ("true", "false"), entry
        )
        yield [field.label, field, "", "Choose No if the figure as it stands is your own."]
    for date, text in (parameter.values or {}).items():
        field = Field(f"{words(name)}, from {in_words(date)}", str(text), (*route, "values", str(date)), choices, entry)
        yield _row(name, parameter, field)


def _grid(name: str, grid: Grid) -> ParameterFields:
    def cell(row: int, column: int) -> str | Field:
        text, title = str(grid.rows[row][column]), grid.columns[column]
        label = ", ".join(map(without_code, (words(name), *grid.rows[row][: grid.keys], title)))
        choices = tuple(map(str, grid.choices.get(title, ())))
        return Field(label, text, ("grids", name, row, column), choices) if column >= grid.keys else key_in_words(text)

    rows = [[cell(row, column) for column in range(len(grid.columns))] for row in range(len(grid.rows))]
    note = " ".join(filter(None, [grid.clause and f"Clause {grid.clause}.", without_code(grid.about or "")]))
    return ParameterFields(f"The table “{words(name)}”", list(map(words, grid.columns)), rows, note, is_grid=True)
