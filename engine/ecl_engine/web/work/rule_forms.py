"""One rule, or one line of a decision table, as a form."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Literal

from ecl_engine.diagnostics import Text, fault
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.policy_file import LISTED
from ecl_engine.policy.replacements import named
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.reports.policy_paper import provisions_of
from ecl_engine.rules.forms import RESERVED, Value
from ecl_engine.rules.types import FLAG, MONTHS, RATE, Kind, Type
from ecl_engine.web.folder import Folder
from ecl_engine.web.work import conditions
from ecl_engine.web.work.conditions import NEW_MARK, Criteria, Criterion, Term
from ecl_engine.web.work.drafts import Draft, as_if_saved
from ecl_engine.web.work.policy_edits import Editor, Line, new_name
from ecl_engine.wording.names import capitalised, noun, words
from ecl_engine.wording.rules import title_of

_STAGES = {str(each): f"Stage {each}" for each in (1, 2, 3)}
_REACH = {"loan": "The loan alone", "borrower": "All the borrower's loans"}
_YES_OR_NO = {"true": "Yes", "false": "No"}
_USUAL = (("applies_to", "loan"), ("backstop", "false"))  # These go without saying.


@dataclass(frozen=True)
class Where:
    """`home` is `staging`, `minimums` or a value. A `new` line goes before the one `at` that place."""

    home: str
    at: int
    new: Literal["", "rule", "cure"] = ""


@dataclass
class FormField:
    """A field, for one key of the line. It has `choices`, or takes a figure of a `type`, or else any text."""

    key: str
    label: str
    value: str | Criteria = ""
    choices: dict[str, str] = field(default_factory=dict)
    type: Type | None = None
    is_needed: bool = False


@dataclass
class RuleForm:
    where: Where
    title: str
    entries: list[FormField]
    terms: dict[str, Term]
    seen: str


def form_for(folder: Folder, draft: Draft, where: Where) -> RuleForm:
    with as_if_saved(folder, draft) as path:
        policy = Rulebook.open(path).at(None)
    home, editor = where.home, Editor(folder, draft)
    line: Line = {} if where.new else editor.lines(home)[where.at]
    known = conditions.terms_of(policy, {"staging": "stage", "minimums": "provision"}.get(home, home))
    has_id = home in LISTED or getattr(named(editor.whole)[Text(home)], "rules", None) is not None
    entries = [FormField("id", "A short name for it", is_needed=True)] if where.new and has_id else []
    if home == "staging":
        entries += _of_staging(policy, line, where.new == "cure" or "after" in line)
    elif home == "minimums":
        entries += [
            FormField("when", "For the loans where", Criteria()),
            FormField("at_least", "The provisions must together be at least", type=RATE, is_needed=True),
        ]
    else:
        entries += _of_value(policy, home, line, has_id)
    is_cited = has_id and "assumption" not in line
    entries += [FormField("clause", "Clause of the Board's document", is_needed=is_cited)]
    entries += [FormField("about", "In the Board's own words")] if "about" in line else []
    for each in entries:
        _fill(each, line.get(each.key), known)
    subject = words(line["id"]) if "id" in line else capitalised(noun(home))
    title = {"cure": "Add a cure period", "rule": "Add a rule"}.get(where.new, "Change")
    return RuleForm(where, title if where.new and home in LISTED else f"{title}: {subject}", entries, known, draft.text)


def _of_staging(policy: Policy, line: Line, is_cure: bool) -> list[FormField]:
    stage = FormField("stage", "Puts the loan in", "2", _STAGES, is_needed=True)
    reach = FormField("applies_to", "Applies to", "loan", _REACH)
    backstop = FormField("backstop", "Can an override lift it?", "false", {"false": "Yes", "true": "No"})
    unless = FormField("unless", "Unless", Criteria())
    if not is_cure:
        when = FormField("when", "If", Criteria([Criterion()]), is_needed=True)
        return [when, stage, unless, FormField("until", "It then lasts until", Criteria()), reach, backstop]
    starts = {f"stage {each}": f"It leaves Stage {each}" for each in (3, 2)}
    rules = (each for each in policy.document.staging if each.id != line.get("id"))
    starts |= {str(each.id): f"The rule “{title_of(policy, each.id)}” stops applying" for each in rules}
    dates = (name for name, each in policy.document.inputs.items() if each.type == "date")
    starts |= {str(name): f"The {noun(name)}" for name in dates if name not in starts}
    return [
        FormField("after", "After", "stage 3", starts, is_needed=True),
        stage,
        FormField("period", "For", type=MONTHS, is_needed=True),
        FormField("restart_when", "The period starts again if", Criteria()),
        FormField("when", "Only if", Criteria()),
        *[unless] * ("unless" in line),
        reach,
        backstop,
    ]


def _of_value(policy: Policy, name: str, line: Line, is_a_rule: bool) -> list[FormField]:
    type_ = provisions_of(policy).type_of(name)
    choices = _YES_OR_NO if type_.kind is Kind.FLAG else {each: words(each) for each in type_.choices}
    key = "otherwise" if "otherwise" in line else "then"
    result = FormField(key, f"The {noun(name)} is", "", choices, None if choices else type_, is_needed=True)
    if key == "otherwise":
        is_a_test = type_ == FLAG and line[key] not in _YES_OR_NO
        return [
            FormField(key, f"“{capitalised(noun(name))}” holds if", Criteria(), is_needed=True) if is_a_test else result
        ]
    value = named(policy.document)[Text(name)]
    assert isinstance(value, Value)
    has_result = "refuse" not in line and not (is_a_rule and value.otherwise is None)
    reach = [FormField("applies_to", "Applies to", "loan", _REACH)] if is_a_rule else []
    return [FormField("when", "If", Criteria([Criterion()]), is_needed=True), *[result] * has_result, *reach]


def _fill(entry: FormField, text: str | list[str] | None, known: dict[str, Term]) -> None:
    text = f"[{', '.join(text)}]" if isinstance(text, list) else text
    if text is None:
        return
    if isinstance(entry.value, Criteria):
        entry.value = conditions.read(text, known)
        for test in (each for each in entry.value.tests if each.subject):
            test.value = conditions.label_of(test.value, known)
    elif entry.choices:
        entry.value = text
        entry.choices = entry.choices | {text: entry.choices.get(text) or capitalised(conditions.in_brief(text))}
    else:
        entry.value = conditions.label_of(text, known) if entry.type else text


def applied(folder: Folder, draft: Draft, form: RuleForm) -> Draft:
    """Only what has been changed on the form is written."""
    where, editor, form = form.where, _editor(folder, draft, form.seen), deepcopy(form)
    line: Line = {} if where.new else editor.lines(where.home)[where.at]
    for entry, blank in zip(form.entries, form_for(folder, draft, where).entries, strict=True):
        if entry.value == blank.value and not where.new:
            continue
        if isinstance(entry.value, Criteria):
            _declare_marks(editor, entry.value, form.terms)
            text = conditions.text_of(entry.value, form.terms)
        else:
            text = " ".join((entry.value or "").split())
            text = conditions.figure_of(text, form.terms) if entry.type else text
        if entry.is_needed and not text:
            raise fault("bad-value", f"“{entry.label}” is empty")
        if not text or (entry.key, text) in _USUAL:
            line.pop(entry.key, None)
        else:
            line[entry.key] = (
                new_name(text, {*editor.names, *RESERVED, *form.terms}, "rule") if entry.key == "id" else text
            )
    editor.put_line(where.home, where.at, line, bool(where.new))
    return editor.checked()


def removed(folder: Folder, draft: Draft, where: Where, seen: str) -> Draft:
    editor = _editor(folder, draft, seen)
    editor.put_line(where.home, where.at, None)
    return editor.checked()


def with_rows(folder: Folder, draft: Draft, grid: str, rows: list[list[str]], seen: str) -> Draft:
    if not rows or not all(cell.strip() for row in rows for cell in row):
        raise fault("bad-value", "a table needs a row, and something in every cell")
    editor = _editor(folder, draft, seen)
    editor.put_rows(grid, [[cell.strip() for cell in row] for row in rows])
    return editor.checked()


def _editor(folder: Folder, draft: Draft, seen: str) -> Editor:
    if draft.text != seen:
        raise fault("changed", "the policy has changed since this was shown", help="try again")
    return Editor(folder, draft)


def _declare_marks(editor: Editor, condition: Criteria, known: dict[str, Term]) -> None:
    """A tape's column is then found by its heading, as any other is."""
    for test in (each for each in condition.tests if each.subject == NEW_MARK):
        heading = " ".join(test.value.split())
        if not heading:
            raise fault("bad-value", "give the heading of the new column")
        if (name := new_name(heading, RESERVED, "mark")) in editor.names:
            raise fault("duplicate", f"the policy has “{heading}” already", help="choose it from the list")
        editor.write(["inputs", name], {"type": "flag", "if_absent": "false", "about": heading})
        test.subject, known[name] = name, Term(heading, FLAG)
