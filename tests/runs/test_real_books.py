"""Public loan books, against figures from a separate implementation."""

import pytest

import ecl_engine
from ecl_engine.policy import library


def test_the_card_history_by_sub_stage(cards):
    loans = ecl_engine.run(cards, "substage").loans
    found = (
        loans[loans["gross_carrying_amount"] > 0].groupby("sub_stage")["gross_carrying_amount"].agg(["count", "sum"])
    )
    assert found.T.to_dict("list") == {
        "1A": [24_200, 1_337_389_367],
        "1B": [72, 2_953_746],
        "2A": [2_841, 181_139_892],
        "2B": [148, 4_095_226],
        "3": [141, 11_803_026],
    }


def test_the_card_history_under_dcl(cards):
    summary = ecl_engine.run(cards, "dcl").summary
    figures = [summary[key] for key in ("provision", "iracp_provision", "npa_loans", "impairment_reserve")]
    assert figures == [32_220_642.64, 7_959_315.46, 361, 0]


@pytest.mark.parametrize("policy", library.in_folder(library.BUNDLED))
def test_both_books_run_under_every_policy(cards, lendingclub, policy):
    for book, exposure in ((cards, 1_537_381_257), (lendingclub, 144_589_166.10)):
        result = ecl_engine.run(book, policy)
        assert result.summary["exposure"] == exposure
        assert result.summary["provision"] > 0
        assert result.loans["provision"].between(0, result.loans["gross_carrying_amount"]).all()
