"""A policy's rules as sentences."""

from __future__ import annotations

import re

from ecl_engine.policy.compiler.clauses import PREFIX
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.policy_file import Minimum, StagingRule
from ecl_engine.rules.forms import Condition
from ecl_engine.rules.graph import Const, Expr, Formula, Op, Ref, Worst
from ecl_engine.wording.english import English, as_it
from ecl_engine.wording.names import capitalised, noun, without_code, words

_LONGEST_TITLE = 48


def part_of(english: English, owner: str, part: str) -> Ref:
    """One key of a clause, such as its `period`."""
    node = next(
        each
        for name, each in english.graph.nodes.items()
        if name.partition("[")[0] == f"{english.prefix}{PREFIX}{owner}.{part}"
    )
    return Ref(node.name, node.type)


def condition_of(english: English, rule: Condition) -> Expr:
    """Without the part that takes it to the borrower's other loans."""
    body = english.graph.nodes[f"{english.prefix}rule.{rule.id}"].body
    assert isinstance(body, Formula)
    is_wide = rule.applies_to not in (None, "loan")
    return body.expr.args[1] if is_wide and isinstance(body.expr, Op) else body.expr


def reaches_borrower(english: English, rule: Condition) -> bool:
    node = english.graph.nodes.get(f"{english.prefix}{rule.applies_to}")
    return english.value(Ref(node.name, node.type)) == "borrower" if node else rule.applies_to == "borrower"


def staging_sentence(english: English, rule: StagingRule) -> str:
    stages = english.graph.nodes["stage"].body
    assert isinstance(stages, Worst)
    stage = next(value.expr for fired, value in stages.rules if fired.name == f"rule.{rule.id}")
    where = f"Stage {rule.stage}" if isinstance(stage, Const) else f"at least the stage given by {english.value(stage)}"
    subject = "A loan and all its borrower's other loans are" if reaches_borrower(english, rule) else "A loan is"
    sentences = [f"{subject} in {where} {as_it(_when(english, rule))}."]
    if rule.until:
        until = as_it(english.test(part_of(english, rule.id, "held.clear_when_")))
        sentences.append(f"That lasts until {until}{', for every loan' if rule.applies_to == 'borrower' else ''}.")
    if rule.restart_when:
        slips = as_it(english.test(part_of(english, rule.id, "restart_when")))
        sentences.append(f"If {slips} in that time, the period starts again once that has ended.")
    sentences += ["No override can lift this."] if rule.backstop else []
    return " ".join(sentences)


def _when(english: English, rule: StagingRule) -> str:
    if not (rule.after or rule.until or rule.unless):
        return f"if {english.test(condition_of(english, rule))}"
    parts = [f"for {period_of(english, rule)} after {start_of(english, rule)}"] if rule.after else []
    parts += [f"if {english.test(part_of(english, rule.id, 'when'))}"] if rule.when else []
    parts += [f"unless {english.test(part_of(english, rule.id, 'unless'))}"] if rule.unless else []
    return ", ".join(parts)


def period_of(english: English, rule: StagingRule) -> str:
    period = english.value(part_of(english, rule.id, "period"))
    return f"{period} days" if period.isdigit() else period


def start_of(english: English, rule: StagingRule) -> str:
    if stage := re.fullmatch(r"(?i)stage ?(\d)", rule.after or ""):
        return f"the other rules stop holding it in Stage {stage[1]}"
    if f"rule.{rule.after}" in english.graph.nodes and rule.after != rule.id:
        return f"the rule “{words(str(rule.after))}” stops applying to it"
    return english.value(part_of(english, rule.id, "after"))


def minimum_sentence(english: English, minimum: Minimum) -> str:
    rate, base = (english.value(part_of(english, minimum.id, each)) for each in ("at_least", "of"))
    test = english.test(part_of(english, minimum.id, "when"))
    among = "all loans" if test == "always" else f"the loans where {test}"
    apart = f" This is tested apart for each {' and '.join(map(noun, minimum.by))}." if minimum.by else ""
    return (
        f"The provisions on {among} must together be at least {rate} of {base}.{apart} "
        "Any shortfall is shared among the loans that fall short."
    )


def title_of(policy: Policy, rule_id: str) -> str:
    """A few words for a report. A figure in them is the one in force, whatever the rule's id says."""
    rule = next((each for each in policy.document.staging if each.id == rule_id), None)
    if rule is None or rule.after or not re.search(r"\d", rule_id):
        return words(rule_id)
    english = English(policy.graph)
    told = english.test(part_of(english, rule.id, "when") if rule.until or rule.unless else condition_of(english, rule))
    days = re.search(r"(more than|at least) \d+ days past due", told)
    title = days[0] if days else told.removeprefix("the loan is ")
    is_short = len(title) <= _LONGEST_TITLE
    return (
        capitalised(without_code(title))
        if is_short
        else words(re.sub(r"(?<!stage)(?<!stage_)_?\d+(_days)?", "", rule_id) or "rule")
    )
