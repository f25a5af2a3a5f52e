"""A value that few loans need is worked out for those alone, and nothing comes out otherwise."""

import random

import polars as pl
import pytest

import ecl_engine
from ecl_engine import EclError
from ecl_engine.calculators import expected_loss
from ecl_engine.rules.evaluation import aggregates, evaluator
from ecl_engine.rules.evaluation.totals import Groups, share
from support import random_history, run, write_policy


@pytest.fixture
def even_on_small_books(monkeypatch):
    def switch():
        monkeypatch.setattr(evaluator, "MANY_ROWS", 2)
        monkeypatch.setattr(evaluator, "FEW", 0.6)

    return switch


@pytest.mark.parametrize("policy", ["rbi_2026", "substage"])
def test_a_history_has_the_same_results_and_the_second_opinion_agrees(policy, even_on_small_books, tmp_path):
    book = random_history(11, loans=60, dates=3)
    whole = ecl_engine.run(book, policy)
    expected = whole.summary
    even_on_small_books()
    found = ecl_engine.run(book, policy)
    assert found.summary == expected
    assert found.loans.equals(whole.loans)
    assert ecl_engine.verify(found.save(tmp_path / "run"), all_loans=True)["differences"] == []


def test_a_calculator_sees_only_the_loans_of_its_row(even_on_small_books, monkeypatch, tmp_path):
    even_on_small_books()
    seen, horizon = [], expected_loss._horizon
    monkeypatch.setattr(expected_loss, "_horizon", lambda loans: seen.append(len(loans["ead"])) or horizon(loans))
    policy = write_policy(tmp_path, "measurement: {ecl: 'if dpd > 30 then expected_loss(pd=5%, lgd=50%) else 0'}")
    loans = run(policy, *({"dpd": 40 * (n in (3, 7))} for n in range(20)), eir="9%", remaining_months=12).loans
    assert seen == [2]
    assert list(loans.index[loans["ecl"] > 0]) == [3, 7]


def test_a_rare_row_that_fails_is_refused_for_its_own_loan(even_on_small_books, tmp_path):
    even_on_small_books()
    policy = write_policy(tmp_path, "measurement: {ecl: 'if dpd > 30 then principal / (dpd - 40) else 0'}")
    with pytest.raises(EclError) as error:
        run(policy, *({"dpd": {3: 50, 7: 40}.get(n, 0)} for n in range(20)))
    assert [each.message for each in error.value.diagnostics] == ["loan `L8`: `ecl` divides by zero"]


def test_keys_whose_hashes_clash_are_still_told_apart(monkeypatch):
    keys = [random.Random(n).choice(["a", "b", "c", "d", None]) for n in range(50)]
    monkeypatch.setattr(pl.Series, "hash", lambda self: pl.Series([each == "a" for each in self]).cast(pl.UInt64))
    assert aggregates.first_alike(pl.Series(keys)).tolist() == [keys.index(each) for each in keys]


@pytest.mark.parametrize("seed", range(5))
def test_a_share_is_exact_where_amount_times_weight_overflows(seed):
    draw = random.Random(seed)
    amount, weights = draw.randrange(10**14), [draw.randrange(10**13) for _ in range(40)]
    parts = [divmod(amount * each, sum(weights)) for each in weights]
    lucky = sorted(range(40), key=lambda n: -parts[n][1])[: amount - sum(whole for whole, _ in parts)]
    amounts, ids = pl.Series([amount / 100] * 40), pl.Series([f"L{n:02}" for n in range(40)])
    found = share(amounts, pl.Series([w / 100 for w in weights]), Groups([], 40), ids, lambda p, f: f(lambda: [p]))
    assert [round(each * 100) for each in found] == [whole + (n in lucky) for n, (whole, _) in enumerate(parts)]
