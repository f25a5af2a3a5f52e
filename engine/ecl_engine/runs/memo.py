"""One loan's stage and provision in a few sentences, and then the arithmetic."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ecl_engine.formatting import in_words, per_cent, rupees
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.rules.evaluation.trace import UNKNOWN
from ecl_engine.rules.forms import Noted
from ecl_engine.rules.graph import Const, Expr, Formula, Match, Op, Pick, Ref, Worst, refs
from ecl_engine.runs.explanation import WorkedLoan, decided
from ecl_engine.wording.english import as_it
from ecl_engine.wording.names import capitalised, figure, label, without_code
from ecl_engine.wording.reasons import Reasons

_MOST_REASONS = 3
_TOLD = ("gross_carrying_amount", "principal", "exposure", "ead", "pd", "lgd")


def memo_of(policy: Policy, loan: WorkedLoan) -> str:
    why = Reasons(policy, lambda name, row: None if (value := loan.read(name, row)) is UNKNOWN else value, loan.ids)
    borrower = f" of borrower {loan.borrower}" if loan.borrower is not None else ""
    title = f"{policy.document.title}, version {policy.document.version}"
    paragraphs = [f"Loan {loan.ids[0]}{borrower}, at {in_words(loan.read('as_of'))}\nPolicy: {title}", *loan.caution()]
    if not policy.is_prudential:
        judged = [f"{decided(each)}." for each in policy.judgements.adjustments if each.loan_id == loan.ids[0]]
        paragraphs += [" ".join([*_stage(why), *judged]), "\n".join(_provision(why))]
    if policy.norms or policy.is_prudential:
        paragraphs.append("\n".join(_under_norms(replace(why, prefix=policy.norms_prefix))))
    return "\n\n".join(paragraphs)


def _cited(*notes: Noted) -> str:
    clause = next((each.clause for each in notes if each.clause), None)
    return f" (clause {clause})" if clause else " (an assumption)" if any(each.assumption for each in notes) else ""


def _deciding(why: Reasons, name: str) -> list[str]:
    """The reason of each rule that gave the result."""
    body, found = why.policy.graph.nodes[name].body, dict[str, str]()
    for fired, value in body.rules if isinstance(body, Worst) else ():
        if why.read(fired.name, 0) and why.result(value.expr) == why.read(name, 0):
            is_override = fired.name == "rule.override" and why.read("override_stage", 0)
            reason = "its stage is overridden" if is_override else why.because(fired)
            found.setdefault(reason, "" if is_override else _cited(why.policy.graph.nodes[fired.name].note))
    return [reason + cited for reason, cited in found.items()][:_MOST_REASONS]


def _stage(why: Reasons) -> Iterator[str]:
    if (approach := why.read("approach", 0)) != "general":
        yield f"It has no stage, because its approach is “{label(approach)}”."
        return
    stage, days = why.read("stage", 0), int(why.read("dpd", 0) or 0)
    sub_stage = f" ({found})" if (found := why.read("sub_stage", 0)) and found != f"{stage:.0f}" else ""
    overdue = f"{days} day{'' if days == 1 else 's'} past due" if days else "not overdue"
    first, *others = _deciding(why, "stage") or [f"no rule puts it in a later stage. It is {overdue}"]
    yield f"Stage {stage:.0f}{sub_stage}, because {first}."
    yield from (f"Also, {each}." for each in others)


def _worked(why: Reasons, name: str) -> tuple[Expr, list[Noted]]:
    """The formula that gave this loan its value, past any tables and other names for the same thing."""
    graph, notes = why.policy.graph, list[Noted]()
    expr: Expr = Ref(name, graph.nodes[name].type)
    while True:
        if isinstance(expr, Op) and expr.op == "if":
            expr = expr.args[1 if why.result(expr.args[0]) else 2]
            continue
        if not isinstance(expr, Ref) or (node := graph.nodes[expr.name]).role not in ("value", "step", "grid"):
            return expr, notes
        if isinstance(node.body, Pick) and node.role != "grid":
            position, match = int(why.read(node.body.match.name, 0)), graph.nodes[node.body.match.name].body
            assert isinstance(match, Match)
            notes += [match.branches[position].note, node.note]
            expr = node.body.values[position].expr
        elif isinstance(node.body, Formula) and (expr.name == name or node.role == "step" or node.label not in _TOLD):
            notes.append(node.note)
            expr = node.body.expr
        else:
            return expr, [*notes, node.note]


def _row_taken(why: Reasons, name: str) -> str:
    graph = why.policy.graph
    body = graph.nodes[name].body
    if not isinstance(body, Pick) or not isinstance(match := graph.nodes[body.match.name].body, Match) or match.keys:
        return ""
    test = match.branches[int(why.read(body.match.name, 0))].when.expr
    is_plain = name.endswith("provision") or isinstance(test, Const) or set(refs(test)) <= {"stage", "approach"}
    return "" if is_plain else f", because {why.because(test)}"


def _line(why: Reasons, title: str, name: str) -> Iterator[str]:
    """Nothing for a value that was not needed, or that is the tape's own."""
    if name not in why.policy.graph.nodes or (value := why.read(name, 0)) is None:
        return
    (expr, notes), shown = _worked(why, name), figure(value, why.policy.graph.nodes[name].type)
    how = "" if isinstance(why.english.plain(expr), Const) else why.english.value(expr).removesuffix(f" ({shown})")
    yield f"  {title}: {shown}{f', being {as_it(how)}' if how else ''}{_row_taken(why, name)}{_cited(*notes)}."
    yield from (f"    Assumed: {without_code(each.assumption)}" for each in notes if each.assumption)


def _provision(why: Reasons) -> Iterator[str]:
    policy = why.policy
    provision, ecl, overlay = (why.read(name, 0) or 0 for name in ("provision", "model_ecl", "booked_overlay"))
    yield f"Provision {rupees(provision)}."
    weights = policy.document.scenarios.weights if policy.document.scenarios else {}
    cases = [case for case in weights if why.read(f"ecl[{case}]", 0) is not None] if len(weights) > 1 else []
    figures = {tuple(why.read(f"{name}[{case}]", 0) for name in ("ead", "pd", "lgd", "ecl")) for case in cases}
    cases = cases if len(figures) > 1 else []
    first = next(iter(weights))
    for name in ("ead",) if why.read("is_assessed", 0) else ("ead", "pd", "lgd"):
        by_case = f"{name}[{first}]" in policy.graph.nodes
        title = name.upper() + (f" in the {label(first)} scenario" if by_case and cases else "")
        yield from _line(why, title, f"{name}[{first}]" if by_case else name)
    if why.read("is_assessed", 0):
        yield f"  ECL: {rupees(ecl)}, being the loss on its own expected cash flows."
    elif cases:
        yield from _line(why, f"ECL in the {label(first)} scenario", f"ecl[{first}]")
        terms = (f"{weights[each]} of {rupees(why.read(f'ecl[{each}]', 0))} ({label(each)})" for each in cases)
        yield f"  ECL: {rupees(ecl)}, being {' + '.join(terms)}."
    else:
        yield from _line(why, "ECL", f"ecl[{first}]" if f"ecl[{first}]" in policy.graph.nodes else "ecl")
    if overlay:
        is_judged = policy.judgements.adjustments
        yield from [f"  Overlay: {rupees(overlay)}."] if is_judged else _line(why, "Overlay", "overlay")
        for number, each in enumerate(policy.judgements.overlays, 1):
            if part := why.read(f"overlay_{number}", 0):
                whole = f"an overlay of {rupees(each.amount or 0)}: {each.reason}"
                yield f"    Of that, {rupees(part)} is its share of {whole}."
    if why.read("minimum_provision", 0):
        yield from _line(why, "Floor", "floor")
    if round(rest := provision - ecl - overlay, 2):
        top_up = why.read("top_up", 0) or 0
        yield from [f"  Top-up to the floor or minimum: {rupees(top_up)}."] if top_up else []
        yield from [f"  Other additions: {rupees(rest - top_up)}."] if round(rest - top_up, 2) else []
    if gross := why.read("gross_carrying_amount", 0):
        yield f"  The provision is {per_cent(provision / gross, 2)} of the gross amount of {rupees(gross)}."


def _under_norms(why: Reasons) -> Iterator[str]:
    def read(name: str) -> str:
        return str(why.read(why.prefix + name, 0))

    reasons = _deciding(why, f"{why.prefix}asset_class")
    since = f" It has been an NPA since {in_words(read('npa_date'))}." if why.read(f"{why.prefix}npa", 0) else ""
    because = f", because {reasons[0]}" if reasons else ""
    yield f"Under RBI's norms its class is {capitalised(label(read('asset_class')))}{because}.{since}"
    yield from _line(why, "Provision under the norms", f"{why.prefix}provision")
