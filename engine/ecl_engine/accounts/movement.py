"""The movement of the gross amount and the allowance between two dates. It is worked in paise, so it foots exactly."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import polars as pl

from ecl_engine.accounts import interest, npa_movement
from ecl_engine.accounts.causes import RECLASSED, WAS
from ecl_engine.accounts.flows import KEYS, LOST, REPAID, STAYED, WAIVED, Flows
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.runs.groups import CLASSES, STAGES
from ecl_engine.runs.memory import Previous
from ecl_engine.wording.rules import title_of

LINES = ("new", "repaid", "sold", "transfers", "remeasurement", "policy_change", "write_offs")
CAUSES = (
    *("new_business", "run_off", "sales", "transfers", "pd", "lgd", "scenarios", "floors", "overrides", "overlays"),
    *("policy_change", "written_off_unprovided", "write_offs"),
)
ByGroup = Mapping[str, float]


def movement(found: Flows, opening: Previous, today: Policy) -> dict[str, Any]:
    policies, order = (opening.load_policy(), today), CLASSES if today.is_prudential else STAGES
    flows = found.table.group_by(KEYS).sum()
    has_figure = pl.any_horizontal(pl.col(f"{WAS}allowance", "unchanged", "amount_sold") != 0)
    flows = flows.filter((pl.col("outcome") != REPAID) | pl.col("owed") | has_figure)
    groups = [each for each in order if each in {*flows["from"], *flows["to"]} or each.isdigit()]
    gross, allowance = (_table(flows, name, groups) for name in ("gross", "allowance"))
    return {
        "from": opening.as_of.isoformat(),
        "opening": overall(allowance, "opening"),
        "closing": overall(allowance, "closing"),
        "lines": lines_of(allowance),
        "causes": list(_causes(found.causes, policies)),
        "recoveries": found.sums["recovered"] / 100,
        "allowance": allowance,
        "gross": gross,
        "migration": _migration(flows),
        "overlays": _overlays(found.sums, policies),
        "interest": {name: found.sums[name] / 100 for name in interest.NAMES},
        **npa_movement.tables(found.sums),
        "postings": {
            key: {name: amount / 100 for name, amount in sorted(each.items())}
            for key, each in sorted(found.postings.items())
        },
    }


def overall(table: Mapping[str, ByGroup], prefix: str) -> float:
    return (
        sum(round(each * 100) for name, line in table.items() if name.startswith(prefix) for each in line.values())
        / 100
    )


def lines_of(allowance: Mapping[str, ByGroup]) -> list[dict[str, Any]]:
    return [{"name": name, "amount": overall(allowance, name)} for name in LINES if name != "sold" or name in allowance]


def line_names(groups: Sequence[str], has_sales: bool) -> list[str]:
    return ["opening", *LINES[: 2 + has_sales], *(f"transfers_to_{each}" for each in groups), *LINES[4:], "closing"]


def _table(flows: pl.DataFrame, amount: str, groups: list[str]) -> dict[str, dict[str, float]]:
    """A transfer moves the opening amount, so transfers net to nil. The change on those loans is remeasurement."""
    lines: dict[str, Counter[str]] = {name: Counter() for name in line_names(groups, True)}
    for flow in flows.iter_rows(named=True):
        start, end, lost = flow["from"], flow["to"], flow["written_off"]
        before, now = flow[WAS + amount], flow[amount]
        unchanged, sold = (
            (flow["unchanged"], flow["allowance_sold"]) if amount == "allowance" else (now, flow["amount_sold"])
        )
        if start is not None:
            lines["opening"][start] += before
            lines[f"transfers_to_{end}"][start] -= before
            lines[f"transfers_to_{end}"][end] += before
        rest = unchanged + lost + sold - before
        repaid = flow[f"{amount}_repaid"]
        lines["repaid"][end] -= repaid
        lines["new" if start is None else "remeasurement"][end] += rest + repaid
        lines["sold"][end] -= sold
        lines["policy_change"][end] += now - unchanged
        lines["write_offs"][end] -= lost
        lines["closing"][end] += now
    return {
        name: {group: lines[name][group] / 100 for group in groups}
        for name in line_names(groups, bool(flows["amount_sold"].sum()))
    }


def _migration(flows: pl.DataFrame) -> list[dict[str, Any]]:
    """A waiver and a sale show their own amounts. The loan is counted where most of it went."""
    loans, gross = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for flow in flows.drop_nulls("from").iter_rows(named=True):
        start, outcome, before = flow["from"], flow["outcome"], flow[f"{WAS}gross"]
        sold = min(flow["amount_sold"], before) if outcome != STAYED else 0
        waived = min(flow["written_off"], before - sold) if outcome == WAIVED else 0
        end = {STAYED: flow["to"], LOST: "written_off"}.get(outcome, "repaid")
        loans[start, "sold" if flow["is_sold"] else end] += flow["loans"]
        gross.update({(start, end): before - sold - waived, (start, "sold"): sold})
        gross[start, "written_off"] += waived
    found = sorted(key for key in gross if gross[key] or loans[key])
    return [{"from": key[0], "to": key[1], "loans": loans[key], "gross": gross[key] / 100} for key in found]


def _causes(
    found: Mapping[tuple[str, bool, str, bool], int], policies: tuple[Policy, Policy]
) -> Iterator[dict[str, Any]]:
    def amounts(keys: Sequence[tuple[str, bool, str, bool]]) -> dict[str, float]:
        estimate = sum(found[key] for key in keys if key[1])
        return {"amount": sum(found[key] for key in keys) / 100, "change_of_estimate": estimate / 100}

    for name in CAUSES:
        keys = [key for key in found if key[0] == name]
        cause: dict[str, Any] = {"name": name, **amounts(keys)}
        if name == "transfers":
            cause["rules"] = [
                {"rule": rule, "title": _title(rule, policies), "is_worse": is_worse}
                | amounts([key for key in keys if key[2:] == (rule, is_worse)])
                for rule, is_worse in sorted({key[2:] for key in keys}, key=lambda each: (not each[1], each[0]))
            ]
        yield cause


def _title(rule: str, policies: tuple[Policy, Policy]) -> str:
    return "Asset class" if rule == RECLASSED else title_of(policies[0], rule) if rule else "Other rules"


def _overlays(sums: Mapping[str, int], policies: tuple[Policy, Policy]) -> dict[str, Any]:
    """Each overlay of the register goes by what it applies to and its reason. The rest are the policy's own."""
    sides = []
    for policy, whole in zip(policies, (sums["overlays before"], sums["overlays now"]), strict=True):
        side = Counter[str]()
        for each in policy.judgements.overlays:
            side[f"{each.reason} (loan {each.loan_id})" if each.loan_id else str(each.reason)] += round(
                (each.amount or 0) * 100
            )
        side["The policy's own, less any that could not be applied"] += whole - sum(side.values())
        sides.append(side)
    before, now = sides
    return {
        name: {
            "opening": before[name] / 100,
            "added": max(now[name] - before[name], 0) / 100,
            "released": max(before[name] - now[name], 0) / 100,
            "closing": now[name] / 100,
        }
        for name in sorted({*before, *now})
        if before[name] or now[name]
    }
