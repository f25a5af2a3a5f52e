"""The report of a back-test: each verdict, the worst first, and why, for a reader who is no statistician."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ecl_engine.calibration.statistics import CONSISTENT, TOO_EARLY
from ecl_engine.formatting import counted, in_words
from ecl_engine.reports.calibration_report import DEFAULTS, LOANS, open_controls, rates
from ecl_engine.reports.model import (
    LABEL,
    Block,
    Chart,
    Column,
    Line,
    Notes,
    Report,
    Section,
    Table,
    in_sentence,
    ratio,
    shown,
    unit_name,
)
from ecl_engine.wording.names import label, words

Result = Mapping[str, Any]
_NOT_TESTED = "not tested"
_SETTLED = (0.1, 0.25)  # The usual readings of a stability index.
_METHOD = [
    "A PD cannot be judged on one loan. So we take all the loans of one date, and count how many then defaulted.",
    "Even a right PD does not give exactly the predicted number. Chance plays a part, and so does the "
    "economy: in a bad "
    "year many borrowers fail together. We draw 40,000 histories in which the PD is right and borrowers have a "
    "correlation of {correlation}. Nine in ten of them fall within the range that is shown.",
    '"Consistent" means that the outcome is within that range. It does not prove the figure right, and with '
    "few loans or "
    'few years the range is wide. "Too low" means that the provision was probably too small, and "too high" too large.',
    "Good and bad years cancel out, so the range for all dates together is narrower. Dates that each pass can fail "
    "together, if all are out in the same direction.",
    "One test in ten of a right PD falls outside its range. So among many segments or dates, expect a few to do so.",
]


@dataclass(frozen=True)
class Verdict:
    subject: str
    verdict: str
    why: str

    @property
    def rank(self) -> int:
        """A provision that is too small comes first."""
        order = ("too low", "does not", "too high", TOO_EARLY, _NOT_TESTED)
        return next((n for n, each in enumerate(order) if each in self.verdict), len(order))

    @property
    def said(self) -> str:
        return self.verdict.removeprefix("PD ").removeprefix("LGD ")


def worst_first(result: Result) -> list[Verdict]:
    return sorted(_verdicts(result), key=lambda each: each.rank)


def validation_report(result: Result) -> Report:
    verdicts, unit = worst_first(result), result["amounts_in"]
    lines = [Line((each.subject, each.said.capitalize(), each.why)) for each in verdicts]
    parts: dict[str, Iterable[Block]] = {
        "Verdicts": [Table("The worst first", (LABEL, Column("Verdict", "text"), Column("Why", "text")), lines)],
        "Stage 1 PD": _pd_tables(result, "within twelve months"),
        "Stage 2 PD": _pd_tables(result["stage_2"], "since") if result["stage_2"] else (),
        "LGD": _lgds(result),
        "The allowance": _allowance(result["allowance"], unit) if result["allowance"] else (),
        "The tape's PDs": _own_pds(result["own_pds"]) if result["own_pds"] else (),
        "Early warning": _early_warning(result) if result["defaults"] else (),
        "Vintages and roll rates": _patterns(result),
        "Basis": [
            Notes("How to read a verdict", [each.format(correlation=_rate(result["correlation"])) for each in _METHOD]),
            Notes("What to bear in mind", [*_stability(result), *result["warnings"]]),
            _p_values(result),
        ],
    }
    failed = [f"{each.subject}: {each.said}." for each in verdicts if each.rank < 3]
    span = f"From {in_words(result['from'])} to {in_words(result['to'])}"
    answer = (
        f"{span}, some figures did not hold. {' '.join(failed)}"
        if failed
        else f"{span}, every figure that could be tested held."
    )
    answer += "".join(f" {each}" for each in result["warnings"] if each.endswith("those they replaced."))
    sections = [Section(title, blocks) for title, each in parts.items() if (blocks := list(each))]
    return Report("Back-test", result["title"], answer, [], [], [], sections, open_controls(result["controls"]))


def _rate(value: float) -> str:
    return shown(value, "rate") if value else "0%"


def _verdicts(result: Result) -> Iterator[Verdict]:
    unit, what = result["amounts_in"], "of the balances" if result["weight"] == "balance" else "of the loans"
    yield from _pd_verdicts("Stage 1 PD", result, f"{what} defaulted within a year")
    if stage_2 := result["stage_2"]:
        subject = "Stage 2 lifetime PD" if stage_2["is_for_life"] else "Stage 2 PD"
        happened = f"{what} defaulted in the {stage_2['months']} months or fewer for which they were followed"
        yield from _pd_verdicts(subject, stage_2, happened)
    else:
        yield Verdict("Stage 2 lifetime PD", _NOT_TESTED, "No loan in Stage 2 could be followed for a year.")
    if lgd := result["lgd"]:
        whole = _lgd_verdict("LGD", lgd)
        yield replace(whole, why=f"{whole.why} Loans that were in default when the test began are left out.")
        for name, each in result["lgd_by_segment"].items():
            if each["verdict"] not in (CONSISTENT, TOO_EARLY, lgd["verdict"]):
                yield _lgd_verdict(f"LGD for {label(name)}", each)
    else:
        why = result["lgd_not_tested"] or "no loan with an LGD defaulted in this time"
        yield Verdict("LGD", _NOT_TESTED, f"{why[0].upper()}{why[1:]}.")
    if held := result["allowance"]:
        why = (
            f"The allowance of {in_words(held['as_of'])} was {in_sentence(held['allowance'], unit)}. Those loans "
            "have since lost, or are "
            f"provided to lose, {in_sentence(held['loss'], unit)}. This is hindsight on one year, with no "
            "allowance for chance."
        )
        yield Verdict("Last year's allowance", held["verdict"], why)
    else:
        why = "This needs the provision of a year ago, and a history that shows write-offs."
        yield Verdict("Last year's allowance", _NOT_TESTED, why)
    if own := result["own_pds"]:
        why = (
            f"Take one loan that defaulted and one that did not. {own['area']:.0%} of the time, the first had "
            "the higher PD. "
            f"A coin would manage 50%. The true figure is likely to be from {own['low']:.0%} to {own['high']:.0%}."
        )
        yield Verdict("Order of the tape's PDs", own["verdict"], why)
        yield _pd_verdict("Level of the tape's PDs", own["overall"], f"{what} defaulted within a year")


def _lgd_verdict(subject: str, lgd: Result) -> Verdict:
    why = (
        f"{counted(lgd['defaults'], 'default')} lost {_rate(lgd['realised'])} of what was owed, against "
        f"{_rate(lgd['predicted'])} expected. Any LGD from {_rate(lgd['low'])} to {_rate(lgd['high'])} would fit."
    )
    going_on = f" {lgd['open']} are still being recovered, and are taken to go on as older ones did."
    return Verdict(subject, lgd["verdict"], why + going_on * bool(lgd["open"]))


def _pd_verdicts(subject: str, tests: Result, happened: str) -> Iterator[Verdict]:
    """Errors in two segments can cancel out, so one that is clearly out has a verdict of its own."""
    whole = _pd_verdict(subject, tests["overall"], happened)
    if whole.rank < 3 and all(each["verdict"] == CONSISTENT for each in tests["by_cohort"].values()):
        together = " No date fails alone, but they are out on the same side, and together the gap is too large."
        whole = replace(whole, why=whole.why + together)
    yield whole
    for name, each in tests["by_segment"].items():
        if each["is_clearly_out"] and each["verdict"] not in (CONSISTENT, TOO_EARLY, whole.verdict):
            yield _pd_verdict(f"{subject} for {label(name)}", each, happened)


def _pd_verdict(subject: str, test: Result, happened: str) -> Verdict:
    is_inside = test["verdict"] == CONSISTENT
    why = (
        f"{_rate(test['observed'])} {happened}, against {_rate(test['predicted'])} predicted. With a right PD, good "
        f"and bad years would give from {_rate(test['low'])} to {_rate(test['high'])}, so this is "
        f"{'within' if is_inside else 'outside'} the range."
    )
    if test["verdict"] == TOO_EARLY:
        why += " But many of the loans are still running, and may default yet."
    elif is_inside and not 0.05 <= test["jeffreys_p"] <= 0.95:
        years, way = ("bad", "low") if test["observed"] > test["predicted"] else ("good", "high")
        why += f" It is what {years} years would give. If you know that these were ordinary years, the PD is too {way}."
    return Verdict(subject, test["verdict"], why)


def _tested(title: str, groups: Mapping[str, Result], overall: Result) -> Table:
    keys = ("loans", "defaults", "observed", "predicted", "low", "high")
    lines = [
        Line(
            (name, *(each[key] for key in keys), Verdict("", each["verdict"], "").said.capitalize()),
            "total" if each is overall else "",
        )
        for name, each in (*groups.items(), ("All", overall))
    ]
    figures = rates("Defaulted", "Predicted", "Range from", "Range to")
    return Table(title, (LABEL, LOANS, DEFAULTS, *figures, Column("Verdict", "text")), lines)


def _p_values(result: Result) -> Table:
    lines = [
        Line((f"Stage {stage}, {name}", each["correlated_p"], each["binomial_p"], each["jeffreys_p"]))
        for stage, tests in ((1, result), (2, result["stage_2"]))
        if tests
        for name, each in (*_by_date(tests).items(), ("all dates", tests["overall"]))
    ]
    note = (
        "Each is the chance of at least so many defaults if the PD is right. Near 0% the PD looks too low, and near "
        "100% too high. The verdicts rest on the first. The other two take borrowers to fail independently, so one "
        "unusual year can fail them."
    )
    return Table("P-values, for a validator", (LABEL, *rates("Correlated", "Binomial", "Jeffreys")), lines, note)


def _lgds(result: Result) -> Iterator[Block]:
    keys, titles = ("realised", "predicted", "low", "high"), ("Lost", "Expected", "Would fit from", "Would fit to")
    lines = [
        Line((words(name), each["defaults"], *map(each.get, keys), Verdict("", each["verdict"], "").said.capitalize()))
        for name, each in result["lgd_by_segment"].items()
    ]
    yield from [Table("By segment", (LABEL, DEFAULTS, *rates(*titles), Column("Verdict", "text")), lines)] * bool(lines)


def _by_date(tests: Result) -> dict[str, Result]:
    return {f"{dt.date.fromisoformat(date):%b %Y}": each for date, each in tests["by_cohort"].items()}


def _ranges(title: str, groups: Mapping[str, Result]) -> Chart:
    lines = [
        Line((name, *(each[key] for key in ("observed", "predicted", "low", "high")))) for name, each in groups.items()
    ]
    return Chart("ranges", Table(title, (LABEL, *rates("Defaulted", "Predicted", "", "")), lines))


def _pd_tables(tests: Result, when: str) -> Iterator[Block]:
    dates = _by_date(tests)
    together = {"All dates": tests["overall"]} if len(dates) > 1 else {}
    yield _ranges(f"The loans of each date that defaulted {when}", dates | together)
    yield _tested("By date", dates, tests["overall"])
    if len(tests["by_segment"]) > 1:
        worst_first = sorted(tests["by_segment"].items(), key=lambda each: each[1]["correlated_p"])
        yield _tested(
            "By segment, the worst first", {words(name): each for name, each in worst_first}, tests["overall"]
        )


def _allowance(held: Result, unit: str) -> Iterator[Block]:
    def line(name: str, each: Result, role: Any = "") -> Line:
        figures = (each["allowance"], each["written_off"], -each["recovered"], each["held"], each["loss"])
        return Line((name, *figures, ratio(each["loss"], each["allowance"])), role)

    lines = [*(line(f"Stage {each['stage']}", each) for each in held["by_stage"]), line("Total", held, "total")]
    titles = ("Allowance then", "Written off since", "Recovered", "Still provided", "Loss that followed")
    note = (
        f"Amounts are in {unit_name(unit)}, and are not discounted. A Stage 1 allowance is for one year's defaults, "
        "so what is still "
        "provided counts there only for the loans that are now in default."
    )
    yield Table(
        f"The loans of {in_words(held['as_of'])}",
        (LABEL, *map(Column, titles), *rates("Loss over allowance")),
        lines,
        note,
    )


def _own_pds(own: Result) -> Iterator[Block]:
    bands = {f"{_rate(each['from'])} to {_rate(each['to'])}": each for each in own["bands"]}
    yield _tested("By the 12-month PD on the tape", bands, own["overall"])
    yield Notes(
        "For a validator",
        [f"The area under the ROC curve is {own['area']:.3f}, and the Gini coefficient {own['gini']:.3f}."],
    )


def _early_warning(result: Result) -> Iterator[Block]:
    lines = [Line((name, count, count / result["defaults"])) for name, count in result["notice"].items()]
    note = (
        "The table counts only a spell that ran up to the default. With earlier spells too, "
        f"{result['defaults_through_stage_2'] / result['defaults']:.0%} of the "
        f"{counted(result['defaults'], 'default')} had been in Stage 2 in the year before. "
        "A rule that goes only by days past due gives about two months' notice, and a "
        "quarterly history may not see that."
    )
    yield Table("Time in Stage 2 just before the default", (LABEL, DEFAULTS, *rates("Share")), lines, note)


def _patterns(result: Result) -> Iterator[Block]:
    if curves := {f"Made in {year}": each["defaulted"] for year, each in result["vintages"].items()}:
        months = range(max(map(len, curves.values())))
        lines = [Line((str(n), *(each[n] if n < len(each) else None for each in curves.values()))) for n in months]
        yield Chart(
            "lines", Table("New loans that have defaulted, by months on the books", (LABEL, *rates(*curves)), lines)
        )
    if rolls := result["roll_rates"]:
        lines = [Line((band, *shares.values())) for band, shares in rolls.items()]
        note = (
            "Each row is the balances of one band over the last twelve months, and shows where they were at "
            "the next date."
        )
        yield Chart("matrix", Table("Roll rates", (LABEL, *rates(*next(iter(rolls.values())))), lines, note))


def _stability(result: Result) -> Iterator[str]:
    for name, index in result["stability"].items():
        how = ("hardly", "somewhat", "much")[sum(index >= each for each in _SETTLED)]
        yield (
            f"The mix of the book by {name} has {how} changed since the first date: the stability index is {index:.3f}."
        )
