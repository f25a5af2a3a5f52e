"""One reporting date: a pure function of the policy, the loans and the memory."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce

import polars as pl

from ecl_engine.diagnostics import fault
from ecl_engine.inputs.tape import OFF_TAPE, POSITION, PRODUCT_NAME, WRITTEN_OFF_BEFORE, Tape
from ecl_engine.months import add_months
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.rules.evaluation.demand import Demand
from ecl_engine.rules.evaluation.evaluator import Evaluation, Rows
from ecl_engine.rules.evaluation.totals import Whole
from ecl_engine.rules.evaluation.values import Constant, Mask, Values, both, chosen, either, is_constant, mask
from ecl_engine.rules.graph import Node
from ecl_engine.runs import absent_loans, adjustment_columns
from ecl_engine.runs.amounts import labels_as_text
from ecl_engine.runs.excerpts import DayValues, ExcerptPart, compact
from ecl_engine.runs.memory import ABSENT, BORROWER, HISTORY, LOAN, LOANS, MEMORY, WRITE_OFFS, Previous
from ecl_engine.runs.profile import Profile
from ecl_engine.runs.recall import RecalledMemory

# Values wanted beyond the results, each for the loans at these positions of the tape.
Wanted = Mapping[str, list[int]]
_DESCRIBING = ("borrower_name", "branch", "sector", PRODUCT_NAME, "status")
JOURNAL_KEY = "journal_key"
_ORDER = (
    *("loan_id", "borrower_id", "as_of", "approach", "stage", "sub_stage", "reasons", "gross_carrying_amount"),
    *("ead", "pd", "lgd", "ecl", "overlay", "floor", "provision", "asset_class", "npa", "npa_date"),
)


def parts_of_key(key: str) -> dict[str, str]:
    return dict(re.findall(r"(?s)(?:^| \| )(\w+): (.*?)(?= \| \w+: |$)", key))


@dataclass(frozen=True, eq=False)
class Day(DayValues):
    rows: pl.DataFrame
    past: RecalledMemory
    also: Wanted
    is_measured: bool = True  # If not, it has each loan's status and memory, and no provision.

    @classmethod
    def evaluate(
        cls,
        policy: Policy,
        as_of: dt.date,
        rows: pl.DataFrame,
        tape: Tape,
        previous: Previous | None,
        also: Wanted | None = None,
        whole: Whole | None = None,
        label: str = "",
    ) -> Day:
        """Each value is worked out when it is first read. With a `whole`, the rows are one partition of the book."""
        ids = rows["loan_id"]
        borrowers = rows.get_column("borrower_id", default=ids.clear(len(ids)))
        columns: dict[str, Values] = {
            "as_of": Constant(as_of),
            "previous_date": Constant(previous.as_of) if previous else Constant(None, frozenset([HISTORY])),
            "loan_id": ids,
            "borrower_id": borrowers.fill_null(ids) if borrowers.has_nulls() else borrowers,
            **adjustment_columns.columns(policy.judgements, ids),
        }
        for name in policy.inputs:
            absent = (
                Constant(tape.constants[name]) if name in tape.constants else Constant(None, frozenset([f"`{name}`"]))
            )
            columns[name] = rows.get_column(name) if name in rows.columns else absent
            columns[f"on_tape.{name}"] = Constant(name in rows.columns or name in tape.constants)
        past = RecalledMemory(previous, ids, borrowers)
        evaluation = Evaluation(policy.graph, Rows(ids, borrowers, columns), past, whole, label)
        return cls(as_of, policy, tape, previous, evaluation, rows, past, also or {})

    @property
    def results(self) -> list[str]:
        return self.policy.results if self.is_measured else self.policy.status_results

    @cached_property
    def demand(self) -> Demand:
        self.evaluation.settle(*self.results)
        wanted = {
            name: both(True, self.rows[POSITION].is_in(at))
            for name, at in self.also.items()
            if name in self.policy.graph.nodes
        }
        return Demand.of(self.evaluation, wanted | dict.fromkeys(self.results, True))

    @cached_property
    def loans(self) -> pl.DataFrame:
        """The table of loans. This is where each amount is rounded to the paisa. Its labels are not yet text."""
        self.evaluation.settle(*self.results)
        columns = self.policy.columns if self.is_measured else self.policy.status_columns
        found = {name: compact(self.evaluation, node) for name, node in columns.items()}
        found |= {name: self.evaluation.column(name) for name in ("loan_id", "borrower_id", "as_of")}
        found["reasons"] = self._reasons("")
        if self.is_measured:
            found |= {"iracp_reasons": self._reasons(NORMS)} if self.policy.norms else {}
            found |= self._by_scenario(found) | self.without_overrides()
        found |= {name: each for name, each in self._particulars().items() if name not in found}
        found |= {JOURNAL_KEY: self._journal_key(found)} if self.policy.journal_by else {}
        frame = pl.DataFrame({name: found[name] for name in (*_ORDER, *found) if name in found})
        if "stage" not in found:
            return frame
        reasons = chosen(frame["stage"].is_not_null(), frame["reasons"], pl.Series([""], dtype=frame["reasons"].dtype))
        return frame.with_columns(pl.col("stage").cast(pl.Int8), reasons=reasons)

    def _particulars(self) -> dict[str, pl.Series]:
        """What the tape says of each loan that the reports repeat. A policy's own `lender_...` may mean anything."""
        inputs, found = self.policy.inputs, {}
        for column in self.rows:
            if column.name in _DESCRIBING:
                found[column.name] = column.cast(pl.String)
            elif column.name.startswith("lender_") and column.name in inputs and inputs[column.name].is_kept:
                plain = column.cast(pl.String) if inputs[column.name].type.choices else column
                found[column.name] = plain.cast(pl.Int8) if column.name == "lender_stage" else plain
        if self.policy.restructuring:
            found["restructured"] = self.evaluation.column(self.policy.restructuring).is_not_null()
        return found | ({OFF_TAPE: self.rows[OFF_TAPE]} if OFF_TAPE in self.rows.columns else {})

    def _journal_key(self, loans: Mapping[str, pl.Series]) -> pl.Series:
        """Such as `branch: Pune | product: gold`. A loan that is off the tape keeps the one it had."""
        parts = []
        for name in self.policy.journal_by:
            own = loans.get(PRODUCT_NAME) if name == "product" else None
            column = next(
                (each for each in (own, loans.get(name), self.rows.get_column(name, default=None)) if each is not None),
                None,
            )
            if column is None:
                hint = "name a column of the tape, or of the table of loans"
                raise fault(
                    "missing-column", f"there is no column `{name}` to split the journal by", "journal_by", hint
                )
            parts.append(f"{name}: " + column.cast(pl.String).fill_null(""))
        key = pl.concat_str(map(pl.lit, parts), separator=" | ")
        keys = pl.select(pl.when(~pl.lit(loans.get(OFF_TAPE, False))).then(key)).to_series()
        for earlier in (self.previous.loans, self.previous.write_offs) if self.previous and keys.has_nulls() else ():
            if JOURNAL_KEY in earlier.columns:
                had = earlier.select("loan_id", JOURNAL_KEY).drop_nulls().unique("loan_id", keep="last")
                keys = keys.fill_null(
                    self.rows.select("loan_id").join(had, "loan_id", "left", maintain_order="left")[JOURNAL_KEY]
                )
        return keys

    @cached_property
    def write_offs(self) -> pl.DataFrame:
        return self.write_offs_among(self.loans)

    def write_offs_among(self, loans: pl.DataFrame) -> pl.DataFrame:
        """Today's, after those of all earlier dates."""
        today = loans.select("loan_id", "as_of", "written_off", recovered=self.reported("recovered"))
        today = today.with_columns(loans[JOURNAL_KEY]) if JOURNAL_KEY in loans.columns else today
        is_standard = "amount_sold" in self.policy.inputs and self.policy.inputs["amount_sold"].is_kept
        for name, is_given in (("amount_sold", is_standard), (WRITTEN_OFF_BEFORE, True)):
            own = pl.lit(self.rows[name]).fill_null(0.0) if is_given and name in self.rows.columns else pl.lit(0.0)
            today = today.with_columns(own.alias(name))
        today = today.filter(pl.any_horizontal(pl.selectors.float() > 0))
        every = pl.concat([today.clear(), self.previous.write_offs, today], how="diagonal") if self.previous else today
        return every.with_columns(pl.selectors.float().fill_null(0)).sort("as_of", "loan_id")

    def what_if(self, label: str | None, pinned: Mapping[str, Values], *wanted: str) -> DayValues:
        """The same day with some named values replaced. Nothing in it is refused: a value that fails is null."""
        evaluation = self.evaluation.varied(label, pinned)
        evaluation.settle(*wanted)
        return DayValues(self.as_of, self.policy, self.tape, self.previous, evaluation)

    def excerpt(self, rows: list[int]) -> ExcerptPart:
        loans, at = self.loans, pl.Series(rows, dtype=pl.UInt32)
        computed = self.evaluation.computed.items()
        values = {key: each[at] if isinstance(each, pl.Series) else each for key, each in computed}
        return ExcerptPart(labels_as_text(loans.with_columns(self.rows[POSITION])[at]), values)

    def _by_scenario(self, found: Mapping[str, pl.Series]) -> dict[str, pl.Series]:
        is_modelled = pl.lit(self.demand.needed.get("ecl", False))
        return {
            f"ecl_{name}": pl.select(
                pl.when(is_modelled).then(self.reported(f"ecl[{name}]")).otherwise(found["ecl"])
            ).to_series()
            for name in self.scenarios
        }

    def without_overrides(self) -> dict[str, pl.Series]:
        if not self.policy.judgements.overrides:
            return {}
        nodes = {name: self.policy.columns[name] for name in ("stage", "ecl")}
        model = self.what_if("model", {"override_stage": Constant(None)}, *nodes.values())
        return {f"{name}_before_override": model.reported(node) for name, node in nodes.items()}

    def rules(self, prefix: str = "") -> Iterator[tuple[Node, Values]]:
        """The rules of the policy, or of its norms, that the results rest on."""
        for node in self.policy.graph.nodes.values():
            if node.role == "rule" and node.name.startswith(f"{prefix}rule.") and node.name in self.demand.needed:
                yield node, self.evaluation.value(node.name)

    def count(self, rows: Mask) -> int:
        return self.rows.height * rows if isinstance(rows, bool) else int(rows.sum())

    def memory(self) -> pl.DataFrame:
        names = self.policy.graph.remembered(self.policy.used)
        ids = pl.DataFrame({LOAN: self.past.loan_ids, BORROWER: self.past.borrower_ids})
        return ids.with_columns(map(self.evaluation.literal, names))

    def as_previous(self) -> Previous:
        policy = self.policy
        memory = self.memory()
        frames = {MEMORY: memory, WRITE_OFFS: self.write_offs, ABSENT: self._absent(memory)}
        tables = {LOANS: labels_as_text(self.loans.lazy())} | {name: frame.lazy() for name, frame in frames.items()}
        return Previous(self.as_of, policy.name, tables, self.dates, policy.basis, lambda: policy)

    @cached_property
    def leavers(self) -> pl.DataFrame | None:
        return absent_loans.leavers(self.previous, self.past.loan_positions, self.as_of) if self.previous else None

    def profile(self) -> Profile:
        read = self.policy.columns_read()
        loans, rows = (
            each.filter(~pl.col(OFF_TAPE)) if OFF_TAPE in each.columns else each for each in (self.loans, self.rows)
        )
        # Events fill these for every loan, whether or not the tape has them.
        names = {*read, "borrower_id", *self.policy.journal_by} - (
            ({"written_off", "recovered"} - {*self.tape.sheet.taken}) if OFF_TAPE in rows.columns else set()
        )
        return Profile.of(loans, (each for each in rows if each.name in names), read)

    def _absent(self, memory: pl.DataFrame) -> pl.DataFrame:
        like = absent_loans.none_like(memory)
        found = [like] if self.leavers is None else [absent_loans.shaped(self.leavers, like)]
        if self.previous and (earlier := self.previous.absent) is not None:
            since = add_months(self.as_of, -int(self.total("absent_loans_remembered_for")))
            earlier = earlier.filter(pl.col(absent_loans.LEFT_ON) >= since)
            if self.past.returned is not None:
                earlier = earlier.filter(~pl.col(LOAN).is_in(self.past.returned[LOAN].implode()))
            found.append(absent_loans.shaped(earlier, like))
        return pl.concat(found).sort(LOAN)

    def _reasons(self, prefix: str) -> pl.Series:
        """The ids of the rules that fired. Few combinations occur, so each is spelt out once."""
        fired = [(node.label, mask(values)) for node, values in self.rules(prefix) if not is_constant(values, False)]
        some = reduce(either, [False, *(rows for _, rows in fired)])
        at = pl.repeat(some, self.rows.height, eager=True).arg_true() if isinstance(some, bool) else some.arg_true()
        combination = pl.zeros(len(at), pl.UInt32, eager=True)
        texts: list[tuple[str, ...]] = [()]
        for label, rows in fired:
            combination = combination * 2 + (rows if isinstance(rows, bool) else rows[at].cast(pl.UInt32))
            texts = [each for text in texts for each in (text, (*text, label))]
            if len(texts) > 1024:
                used = combination.unique().sort()
                combination, texts = used.search_sorted(combination), [texts[index] for index in used]
        spelt = ["; ".join(text) for text in texts]
        labels = pl.Enum([*dict.fromkeys(["", *spelt])])
        every = pl.Series([""], dtype=labels).new_from_index(0, self.rows.height)
        return every.scatter(at, pl.Series(spelt, dtype=labels)[combination])
