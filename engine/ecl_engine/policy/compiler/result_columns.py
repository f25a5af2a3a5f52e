"""What a policy must come to, and the columns of the table of loans that follow from it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ecl_engine.diagnostics import Diagnostic, Text, suggest
from ecl_engine.policy.composition import standard
from ecl_engine.policy.formats.policy_file import NAMED, PolicyFile
from ecl_engine.rules.forms import Noted, Row, Value
from ecl_engine.rules.language.scope import Definition
from ecl_engine.rules.types import DATE, FLAG, MONEY, RATE, Kind, Type

PREFIX = "result."
APPROACHES = ("general", "simplified", "poci", "out_of_scope")
ASSET_CLASSES = ("standard", "sub_standard", "doubtful_1", "doubtful_2", "doubtful_3", "loss")
_AMOUNTS = (
    "gross_carrying_amount",
    "exposure",
    "ead",
    "ecl",
    "overlay",
    "floor",
    "top_up",
    "provision",
    "general_provision",
)

TYPES: dict[str, dict[str, Type]] = {
    "ecl": {
        "approach": Type(Kind.CHOICE, APPROACHES),
        "pd": RATE.maybe(),
        "lgd": RATE.maybe(),
        **dict.fromkeys(_AMOUNTS, MONEY),
    },
    "prudential": {
        "asset_class": Type(Kind.CHOICE, ASSET_CLASSES),
        "npa": FLAG,
        "npa_date": DATE.maybe(),
        "gross_npa": MONEY,
        "general_provision": MONEY,
        "provision": MONEY,
    },
}
_NEEDED = {"ecl": ("ecl",), "prudential": ("asset_class", "npa", "npa_date", "provision")}
_IF_STAGED = "if approach == general then {} else blank".format
_DESCRIPTIVE = {name: name for name in ("gross_carrying_amount", "product", "segment", "dpd", "written_off")}
# What the close reads, beside the columns.
CLOSE = (
    *("recovered", "ledger_difference", "tape_principal", "tape_interest", "tier_2_limit"),
    *("dpd_bands.band", "past_sicr_presumption", "past_default_presumption", "overdue_principal"),
)
STATUS = ("approach", "stage", "npa", "gross_carrying_amount", "dpd", "written_off")
# What the controls between dates read. A policy stored before there were controls has none of them.
TOLERANCES = (
    *("book_move_tolerance", "stage_move_tolerance", "coverage_move_tolerance", "closures_tolerance"),
    *("write_off_tolerance", "column_move_tolerance", "longest_gap_between_closes", "absent_loans_remembered_for"),
    *(
        "lender_provision_tolerance",
        "balloon_tolerance",
        "least_likely_cover",
        "largest_waiver",
        "ledger_accrues_stage_3",
        "tape_fees",
        "forecast_life",
        "estimate_life",
    ),
)
READ_BY_REPORTS = ("cet1_add_back",)
_COLUMNS = {
    "ecl": {
        "approach": "approach",
        "stage": _IF_STAGED("stage"),
        "sub_stage": _IF_STAGED("sub_stage"),
        **_DESCRIPTIVE,
        "ead": "weighted(ead)",
        "pd": _IF_STAGED("weighted(pd)"),
        "lgd": _IF_STAGED("weighted(lgd)"),
        "ecl": "model_ecl",
        "overlay": "booked_overlay",
        "floor": "minimum_provision",
        "provision": "provision",
        "general_provision": "general_provision",
    },
    "prudential": {
        **_DESCRIPTIVE,
        "asset_class": "asset_class",
        "npa": "npa",
        "npa_date": "npa_date",
        "gross_npa": "gross_npa",
        "iracp_provision": "provision",
        "general_provision": "general_provision",
    },
}
# A policy may have these among its own `outputs` already, and one that was stored before them lacks the last two.
_LATER_COLUMNS = ("principal", "accrued_interest", "provision_on_interest", "provision_on_undrawn")
OWN_COLUMNS = ("loan_id", "borrower_id", "as_of", "reasons", "iracp_reasons")


def _defined(policy: PolicyFile) -> set[str]:
    return {name for section in NAMED for name in getattr(policy, section)}


def missing(policy: PolicyFile) -> Iterator[Diagnostic]:
    assert policy.id is not None
    defined = _defined(policy)
    for name in _NEEDED[policy.kind or "ecl"]:
        if name not in defined and (name not in policy.inputs or name == "npa_date"):
            message = f"`{policy.id}` does not define `{name}`"
            yield Diagnostic("missing-result", message, policy.id.place(), "add it under `measurement`")
    if policy.kind == "prudential" and (policy.staging or policy.prudential):
        yield Diagnostic("wrong-kind", "prudential norms take no `staging` and no `prudential`", policy.id.place())
    for name in policy.outputs:
        if name in OWN_COLUMNS or name in _COLUMNS["ecl"] | _COLUMNS["prudential"]:
            yield Diagnostic("duplicate", f"`{name}` is a standard column already", name.place(), "remove it here")
        elif name not in defined and name not in policy.inputs:
            yield Diagnostic("unknown-name", f"there is no `{name}` to output", name.place(), suggest(name, defined))


def columns(policy: PolicyFile, known: Mapping[str, Definition]) -> Iterator[Definition]:
    assert policy.id is not None
    formulas = {
        name: text
        for name, text in _COLUMNS[policy.kind or "ecl"].items()
        if name in known or name not in ("pd", "sub_stage")
    }
    if policy.kind == "ecl" and policy.values.get(Text("lgd")) == standard("ecl")[0][1].values[Text("lgd")]:
        formulas["lgd"] = _IF_STAGED("tape.lgd")
    if "is_assessed" in known:
        formulas["lgd"] = f"if is_assessed then assessed_lgd else ({formulas['lgd']})"
    for name, text in (formulas | {name: name for name in (*_LATER_COLUMNS, *policy.outputs) if name in known}).items():
        say = known[name].name.standing_for if name in known else policy.id.standing_for
        value, subject = Value(formula=say(text)), f"`{name}`"
        if name in ("pd", "lgd"):
            rate = say(f"reported.{name}")
            yield Definition(rate, value, Noted(), subject=subject)
            is_wrong = say(f"{rate} is given and ({rate} < 0% or {rate} > 100%)")
            value = Value(
                table=[Row(when=is_wrong, refuse=say(f"its `{name}` is not from 0% to 100%")), Row(otherwise=rate)]
            )
        yield Definition(say(PREFIX + name), value, Noted(), single=True, subject=subject, generated=True)
