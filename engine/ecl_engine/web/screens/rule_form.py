"""The form on which one rule is put together from what the policy has."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial

from nicegui import ui

from ecl_engine.rules.types import MONTHS, NUMERIC, Kind, Type
from ecl_engine.web.screens.widgets import FIELD, confirmation, dialog, labelled, named_choices, select
from ecl_engine.web.work.conditions import NEW_MARK, Criteria, Criterion, Terms, in_brief
from ecl_engine.web.work.rule_forms import FormField, RuleForm

_EXAMPLES = {Kind.MONTHS: "6 months", Kind.RATE: "5%", Kind.MONEY: "25 lakh", Kind.WHOLE: "30", Kind.DATE: "2027-04-01"}
_JOINS = {"and": "all of these hold", "or": "any of these holds"}


def rule_dialog(form: RuleForm, apply: Callable[[RuleForm], Awaitable[None]]) -> None:
    with dialog(form.title, 860) as box:
        with ui.element().classes("sheet !gap-y-2").style("grid-template-columns: 24% 1fr"):
            for entry in form.entries:
                ui.label(entry.label).classes("self-start pt-1")
                _field(entry, form.terms)
        confirmation(box, "Put it in the draft", partial(apply, form))


def _field(entry: FormField, known: Terms) -> None:
    if isinstance(entry.value, Criteria):
        _ConditionField(entry.label, entry.value, known)
        return
    box = select("", entry.choices) if entry.choices else _figure(entry.type, known)
    labelled(box.bind_value(entry, "value"), entry.label)


def _figure(type_: Type | None, known: Terms) -> ui.input:
    """It may be typed, or be one of the policy's own figures."""
    example = _EXAMPLES.get(type_.kind) if type_ else None
    with ui.input(placeholder=example and f"Such as {example}").props(FIELD) as box:
        kinds = {type_.kind} if type_ else set()
        alike = [each.label for each in known.values() if each.is_offered and each.type.kind in kinds & {*NUMERIC}]
        if alike:
            with box.add_slot("append"), ui.button("Choose").props("flat dense size=sm"), ui.menu():
                for label in sorted(alike):
                    ui.menu_item(label, partial(box.set_value, label)).props("dense")
    return box


class _ConditionField:
    def __init__(self, label: str, condition: Criteria, known: Terms) -> None:
        self.label, self.condition, self.known = label, condition, known
        self._home = ui.column().classes("gap-1")
        self._draw()

    def _draw(self) -> None:
        tests = self.condition.tests
        with self._home.clear():
            if tests[1:]:
                ui.radio(_JOINS).props("inline dense").bind_value(self.condition, "joined_by")
            for number, test in enumerate(tests, 1):
                with ui.row().classes("w-full flex-nowrap gap-1 items-center"):
                    self._test(test, f"{self.label}, test {number}")
                    out = ui.button("✕", on_click=partial(self._take_out, number - 1)).props("flat dense")
                    labelled(out, f"Take out test {number}")
            more = ui.button("Add a test", on_click=self._add).props("flat dense")
            labelled(more, f"{self.label}: add a test")

    def _add(self) -> None:
        self.condition.tests.append(Criterion())
        self._draw()

    def _take_out(self, at: int) -> None:
        del self.condition.tests[at]
        self._draw()

    def _test(self, test: Criterion, label: str) -> None:
        def look_at(subject: str | None) -> None:
            signs = self.known[subject].signs if subject and subject in self.known else {"yes": ""}
            test.subject, test.sign, test.value, test.labels = subject, next(iter(signs)), "", []
            self._draw()

        def compare(sign: str) -> None:
            test.sign = sign
            self._draw()

        if test.subject is None and test.value:
            ui.label(in_brief(test.value)).classes("flex-1").tooltip("This part can be changed only under YAML.")
            return
        offered = (
            (name, each.label)
            for name, each in self.known.items()
            if (each.is_offered and not each.is_figure) or name == test.subject
        )
        subjects = dict(sorted(offered, key=lambda each: each[1])) | {NEW_MARK: "A new yes-or-no column of the tape"}
        subject = select("", subjects, test.subject, with_input=True, on_change=lambda event: look_at(event.value))
        labelled(subject.classes("w-[42%]"), f"{label}, what")
        if test.subject == NEW_MARK:
            heading = ui.input(placeholder="Its heading on the tape").props(FIELD).bind_value(test, "value")
            labelled(heading.classes("flex-1"), f"{label}, heading")
        if (term := self.known.get(test.subject or "")) is None:
            return
        sign = select("", term.signs, test.sign, on_change=lambda event: compare(event.value))
        labelled(sign.classes("w-[23%]"), f"{label}, how")
        if test.sign in ("in", "not in"):
            choices = named_choices(term.type.choices) or {each: each for each in test.labels}
            typed = {} if term.type.choices else {"new_value_mode": "add-unique"}
            box = select("", choices, test.labels, multiple=True, **typed).bind_value(test, "labels")
            labelled(box.classes("flex-1 min-w-0 tall"), f"{label}, which")
        elif test.takes_a_figure:
            figure = _figure(MONTHS if test.sign == "within" else term.type, self.known).bind_value(test, "value")
            labelled(figure.classes("flex-1 min-w-0"), f"{label}, figure")
