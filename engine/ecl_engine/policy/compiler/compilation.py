"""A composed policy, checked and ready to run."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from ecl_engine.diagnostics import Diagnostic, EclError, Text
from ecl_engine.policy.compiler import definitions, result_columns
from ecl_engine.policy.compiler.adjustment_rules import adjusted
from ecl_engine.policy.compiler.clauses import spelt_out
from ecl_engine.policy.fingerprint import fingerprint
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.policy.formats.policy_file import Alert, ControlRule, PolicyFile
from ecl_engine.policy.library import BUNDLED
from ecl_engine.rules.graph import Branch, Calculator, Graph, InputColumn, Match, Node
from ecl_engine.rules.language import decision_tables
from ecl_engine.rules.language.checker import Checker
from ecl_engine.rules.language.scope import Module, Vocabulary
from ecl_engine.rules.types import LISTS, NUMERIC
from ecl_engine.tables.column_spec import ColumnSpec

NORMS = "prudential."
_WITH_FEES = ("eir_with_fees", f"{NORMS}eir_with_fees")
NO_JUDGEMENTS = Judgements.model_construct(adjustments=[], cash_flows=[])


@dataclass(frozen=True, eq=False)
class Policy:
    """`document` and `norms` hold all that is in effect: parts, settings and standard conventions included."""

    document: PolicyFile
    norms: PolicyFile | None
    graph: Graph
    inputs: dict[str, ColumnSpec]
    judgements: Judgements
    spelt: list[tuple[str, PolicyFile]]
    cautions: tuple[str, ...] = ()
    only: tuple[str, ...] = ()  # The values to work out, where a whole run is not wanted.

    @property
    def name(self) -> str:
        return f"{self.document.id}@{self.document.version}"

    @property
    def is_prudential(self) -> bool:
        return self.document.kind == "prudential"

    @property
    def is_for_a_bank(self) -> bool:
        """The norms of other lenders add an Impairment Reserve to an ECL policy."""
        if self.is_prudential:
            return "bank" in str(self.document.title).lower()
        return bool(self.norms) and "impairment_reserve" not in self.totals

    @property
    def norms_prefix(self) -> str:
        """Of the nodes of the prudential norms, whether they run alone or beside an ECL policy."""
        return "" if self.is_prudential else NORMS

    def documents(self) -> Iterator[tuple[str, PolicyFile]]:
        """Each with the prefix of its nodes, and with its clauses spelt out and the judgements written in."""
        return iter(self.spelt)

    @cached_property
    def columns(self) -> dict[str, str]:
        """The node behind each column of the table of loans."""
        found: dict[str, str] = {}
        for prefix, _ in self.documents():
            for name in self.graph.nodes:
                if name.startswith(prefix + result_columns.PREFIX) and "#" not in name:
                    found.setdefault(name.removeprefix(prefix + result_columns.PREFIX), name)
        computed = [node for name, node in found.items() if name != "product"]
        if not any(name.endswith("tape.product") for name in self.graph.upstream(*computed)):
            del found["product"]  # A policy that does not go by product should not refuse a tape over it.
        if self.is_prudential:
            found["provision"] = found["iracp_provision"]
        elif not self.judgements.cash_flows and "tape.lgd" in self.graph.upstream(found["lgd"]) - self.graph.upstream(
            "ecl"
        ):
            del found["lgd"]
        return found

    @cached_property
    def totals(self) -> dict[str, str]:
        return {name: prefix + name for prefix, document in reversed([*self.documents()]) for name in document.totals}

    @cached_property
    def alerts(self) -> dict[str, Alert]:
        return {f"{prefix}alert.{a.id}": a for prefix, document in self.documents() for a in document.alerts}

    @cached_property
    def controls(self) -> dict[str, ControlRule]:
        return {f"{prefix}control.{c.id}": c for prefix, document in self.documents() for c in document.controls}

    @cached_property
    def results(self) -> list[str]:
        """All that a run must work out, including what the next date will read."""
        refusals = [f"{prefix}refusal.{r.id}" for prefix, document in self.documents() for r in document.refusals]
        alerts = [name + part for name in self.alerts for part in ("", ".amount")]
        controls = [name + part for name in self.controls for part in ("", ".amount", ".tolerance", ".tested_when")]
        wanted = [
            "as_of",
            *result_columns.CLOSE,
            *(prefix + "is_advance" for prefix, each in self.documents() if each.kind == "prudential"),
            *self.columns.values(),
            *self.totals.values(),
            *alerts,
            *controls,
            *(name for name in result_columns.TOLERANCES if name in self.graph.nodes),
            *refusals,
        ]
        wanted = list(self.only) or wanted
        return list(dict.fromkeys([*wanted, *self.graph.remembered(self.graph.upstream(*wanted))]))

    @cached_property
    def status_columns(self) -> dict[str, str]:
        """Those that a later date reads, even where no movement starts from this one."""
        return {name: node for name, node in self.columns.items() if name in (*result_columns.STATUS, *self.journal_by)}

    @cached_property
    def status_results(self) -> list[str]:
        """For such a date: those, all that is remembered, and each refusal that does not rest on a provision."""
        amounts = (node for node in ("model_ecl", "provision", f"{NORMS}provision") if node in self.graph.nodes)
        measured = self.graph.downstream(*amounts)
        refusals = (name for name in self.results if "refusal." in name and self.graph.identity[name] not in measured)
        return ["as_of", "recovered", *self.status_columns.values(), *refusals, *self.graph.remembered(self.used)]

    @cached_property
    def used(self) -> set[str]:
        """All that the results rest on."""
        return self.graph.upstream(*self.results)

    @cached_property
    def basis(self) -> str:
        """Differs between two policies whose provisions could. A setting for the close alone does not enter it."""
        return self._fingerprint_of(self.columns["provision"])

    @cached_property
    def substance(self) -> str:
        """As `basis`, for every column of the results: stages and the figures of the norms too."""
        return self._fingerprint_of(*self.columns.values())

    @cached_property
    def fingerprints(self) -> tuple[str, str | None]:
        """Of the whole policy, and of its norms."""
        return fingerprint(self.document), fingerprint(self.norms) if self.norms else None

    def worked_out(self) -> Policy:
        """With what every run asks of it, so that this is cached too."""
        _ = self.basis, self.substance, self.fingerprints, self.used, self._read
        return self

    def _fingerprint_of(self, *values: str) -> str:
        read, hashes = self.graph.upstream(*values), []
        for prefix, document in (("", self.document), (NORMS, self.norms)):
            if document and any(name.startswith(prefix) for name in read):
                parameters = {name: each for name, each in document.parameters.items() if prefix + name in read}
                hashes.append(fingerprint(document.model_copy(update={"parameters": parameters, "controls": []})))
        return "/".join(hashes)

    def reads_like(self, other: Policy) -> bool:
        """Whether a tape that was read for `other` has the types that this policy expects."""
        return all(other.inputs.get(name, column).type == column.type for name, column in self.inputs.items())

    @cached_property
    def restructuring(self) -> str | None:
        """The value that remembers when a loan was restructured, if the policy or its norms work it out."""
        return next((name for name in ("restructured_on", f"{NORMS}restructured_on") if name in self.used), None)

    @cached_property
    def journal_by(self) -> list[str]:
        given = self.document.parameters.get(Text("journal_by"))
        names = re.split(r"[,;]", (given.value or "").strip('[]"') if given else "")
        return [re.sub(r"\W+", "_", each.strip().lower()) for each in names if each.strip() not in ("", "blank")]

    @cached_property
    def branches(self) -> list[tuple[Node, Branch]]:
        """The rows of all its tables."""
        nodes = self.graph.nodes.values()
        return [(node, branch) for node in nodes if isinstance(node.body, Match) for branch in node.body.branches]

    @cached_property
    def _read(self) -> dict[bool, set[str]]:
        """With fees, and without."""
        return {each: self._columns_behind(self.results, each) for each in (True, False)}

    def _columns_behind(self, values: Sequence[str], with_fees: bool) -> set[str]:
        used = self.graph.upstream(*values, but=() if with_fees else _WITH_FEES)
        bodies = (self.graph.nodes[name].body for name in used)
        return {body.name.removeprefix("on_tape.") for body in bodies if isinstance(body, InputColumn)}

    def columns_read(self, *also: str, with_fees: bool = False) -> dict[str, ColumnSpec]:
        """Some are read only to spread fees, on a tape that has those."""
        read = self._read[with_fees] | self._columns_behind(also, with_fees)
        return {name: column for name, column in self.inputs.items() if name in read}


def named_calculators(judgements: Judgements = NO_JUDGEMENTS) -> dict[str, Calculator]:
    from ecl_engine import calculators  # With NumPy, which a check that is cached does without.

    flows = judgements.cash_flows
    return calculators.by_name(
        [calculators.cash_flows.Flow(f.loan_id, f.scenario, f.weight, f.date, f.amount) for f in flows]
    )


def compile_policy(
    document: PolicyFile,
    norms: PolicyFile | None,
    judgements: Judgements = NO_JUDGEMENTS,
    cautions: tuple[str, ...] = (),
) -> Policy:
    faults: list[Diagnostic] = []
    documents = [("", adjusted(spelt_out(document), judgements)), *([(NORMS, spelt_out(norms))] if norms else [])]
    modules = [definitions.module(each, prefix, faults) for prefix, each in documents]
    checker = Checker(
        modules, Vocabulary("loan", "borrower", "affects_borrower", "as_of", "scenario", named_calculators(judgements))
    )
    try:
        checker.check()
    except EclError as error:
        # A result that is missing is one fault, not one for each standard value that reads it.
        lacking = any(each.code == "missing-result" for each in faults)
        faults += [d for d in error.diagnostics if not (lacking and d.place.file.startswith(str(BUNDLED)))]
    inputs: dict[str, ColumnSpec] = {}
    for (_, each), module in zip(documents, modules, strict=True):
        faults += _add_inputs(inputs, each, checker, module)
        faults += _check_levels(each, checker.graph, module.prefix)
    if faults:
        raise EclError(faults)
    return Policy(document, norms, checker.graph, inputs, judgements, documents, cautions)


def _add_inputs(
    inputs: dict[str, ColumnSpec], policy: PolicyFile, checker: Checker, module: Module
) -> Iterator[Diagnostic]:
    for name, form in policy.inputs.items():
        type_, scope = form.declared(), checker.scope(module, name, f"input `{name}`")
        assert type_ is not None
        try:
            limits = (
                decision_tables.limits(form, type_, scope) if type_.kind in NUMERIC else (-float("inf"), float("inf"))
            )
            seldom = decision_tables.constant(form.seldom_under, scope, type_).value if form.seldom_under else None
        except EclError as error:
            yield from error.diagnostics
            continue
        required = not form.optional and form.if_absent is None
        column = ColumnSpec(name, type_, required, form.if_absent, *limits, seldom, form.about or "")
        column = replace(column, is_kept=form.kept, takes_bands=form.bands)
        other = inputs.setdefault(str(name), column)
        if other.is_kept or column.is_kept:
            inputs[name] = column if other.is_kept else other
        elif other.type != type_:
            message = f"input `{name}` is {other.type} in the policy, and {type_} in its prudential norms"
            yield Diagnostic("wrong-type", message, name.place(), "declare it alike in both, or rename one")
        elif required:
            inputs[name] = column


def _check_levels(policy: PolicyFile, graph: Graph, prefix: str) -> Iterator[Diagnostic]:
    for name in policy.totals:
        if (node := graph.nodes.get(prefix + name)) and node.per_row:
            hint = "add it up with `sum(...)` or `count(...)`"
            yield Diagnostic("not-a-total", f"the total `{name}` differs from loan to loan", name.place(), hint)
    for control, key in product(policy.controls, ("tolerance", "tested_when")):
        if (node := graph.nodes.get(f"{prefix}control.{control.id}.{key}")) and node.per_row:
            message = f"the `{key}` of control `{control.id}` differs from loan to loan"
            yield Diagnostic("not-a-total", message, getattr(control, key).place(), "use `sum(...)` or `count(...)`")
    for name in policy.outputs:
        if (node := graph.nodes.get(prefix + name)) and node.type.kind in LISTS:
            yield Diagnostic("wrong-type", f"`{name}` is {node.type}, which no column can hold", name.place())
