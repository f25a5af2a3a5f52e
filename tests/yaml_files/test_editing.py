import pytest

from ecl_engine import EclError
from ecl_engine.yaml_files.editing import with_data, with_item, with_value


@pytest.mark.parametrize(
    ("before", "route", "value", "after"),
    [
        ("a: {v: 1, w: 2}  # why\n", ["a", "v"], "3%", "a: {v: 3%, w: 2}  # why\n"),
        ("# ₹😀\na:\n  v: '1'  # why\n", ["a", "v"], "x, y", '# ₹😀\na:\n  v: "x, y"  # why\n'),
        ("a:\n  - [k,  0.40%,  5%]\n", ["a", 0, 1], "1%", "a:\n  - [k,  1%,     5%]\n"),
        ("a: >-\n  long\n  text\nb: 1\n", ["a"], "x", "a: x\nb: 1\n"),
        ("a:\n  v: 1\n\n# next\nb: 2\n", ["a", "w"], {"x": "1"}, "a:\n  v: 1\n  w: {x: 1}\n\n# next\nb: 2\n"),
        ("a: {v: 1}\n", ["a", "w"], "2", "a: {w: 2, v: 1}\n"),
        ("a: 1", ["b", "c"], "2", "a: 1\n\nb:\n  c: 2\n"),
        ("a:\nb: 1\n", ["a", "c"], "2", "a:\n  c: 2\nb: 1\n"),
        ("a:\n  v: [1, 2]  # why\n", ["a", "v"], ["3"], "a:\n  v: [3]  # why\n"),
        ("a:\n  v: 1\n  w: 2\n", ["a", "v"], None, "a:\n  w: 2\n"),
        ("a: {v: 1, w: 2}\n", ["a", "w"], None, "a: {v: 1}\n"),
        ("a:\n  v: 1\n", ["a", "v"], None, "a: {}\n"),
        ("version: 1\n", ["version"], "1.10", 'version: "1.10"\n'),
    ],
)
def test_only_the_value_changes(before, route, value, after):
    assert with_value(before, route, value) == after


RULES = "r:  # all\n  - {id: a,   n: 1}  # first\n  # between\n  - id: b\n    n: 2  # second\nz: 1\n"
A, B, C = ({"id": name, "n": str(n)} for n, name in enumerate("abc", 1))


@pytest.mark.parametrize(
    ("rules", "old", "new"),
    [
        ([A, B | {"n": "5"}], "n: 2", "n: 5"),
        ([A, B, C], "z: 1", "  - {id: c, n: 3}\nz: 1"),
        ([C, A, B], "  - {id: a", "  - {id: c, n: 3}\n  - {id: a"),
        ([A], "  - id: b\n    n: 2  # second\n", ""),
        ([A, B | {"m": "4"}], "z: 1", "    m: 4\nz: 1"),
    ],
)
def test_only_the_lines_of_a_list_that_differ_are_written(rules, old, new):
    assert with_data(RULES, ["r"], rules) == RULES.replace(old, new)


def test_an_edit_that_would_change_another_value_is_refused():
    with pytest.raises(EclError, match="only the editor"):
        with_value("a: &x {v: 1}\nb: *x\n", ["b", "v"], "2")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("f: 1\nc: []\n", "f: 1\n\nc:\n  - n: 2\n"),
        ("c:\n- n: 1  # why\nf: 1\n", "c:\n- n: 1  # why\n\n- n: 2\nf: 1\n"),
    ],
)
def test_an_item_goes_at_the_end_of_its_list(before, after):
    assert with_item(before, "c", "- n: 2\n") == after
