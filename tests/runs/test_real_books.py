"""Public loan books, against figures from a separate implementation."""

import ecl_engine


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
