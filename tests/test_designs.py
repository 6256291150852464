import pandas as pd
import pytest

from rsslib import Design, PairedDesign


def test_named_designs():
    assert Design.median(4, 10).counts == (0, 5, 5, 0)
    assert Design.median(4, 5).counts == (0, 3, 2, 0)
    assert Design.median(1, 5) == Design.srs(5) == Design.balanced(1, 5)
    assert Design([2, 0, 1]).ranks.tolist() == [1, 1, 3]
    assert PairedDesign.optimal(4, 1).labels == ((2, 2), (3, 3))
    assert PairedDesign.optimal(5, 1).labels == ((3, 3),)
    assert PairedDesign.ordinary(3, 2).units_ranked == 2 * 3**4


@pytest.mark.parametrize("r", [1, 2, 3])
def test_enumeration(r):
    designs = set(PairedDesign.all_designs(r))
    symmetric = list(PairedDesign.all_designs(r, symmetric=True))
    assert len(designs) == 2 ** (r * r) - 1
    assert len(symmetric) == 2 ** ((r * r + 1) // 2) - 1
    assert set(symmetric) == {design for design in designs if design.is_symmetric}


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: Design([0, 0]), "all zero"),
        (lambda: Design(pd.Series([1, 2, 2, 3]).value_counts()), "every rank in order"),
        (lambda: PairedDesign(3, 5, 4), "list of"),
        (lambda: Design([1] * 101), "set size"),
        (lambda: Design.balanced(10**9, 1), "set_size"),
        (lambda: Design.balanced(3, 2.5), "cycles"),
        (lambda: Design.balanced(True, 2), "set_size"),
        (lambda: PairedDesign(2, [(0, 1)], 1), "start at 1"),
        (lambda: PairedDesign(2, [(1, 3)], 1), "between 1 and"),
        (lambda: PairedDesign(2, (1, 1), 1), "list of"),
        (lambda: PairedDesign(2, [], 1), "list of"),
        (lambda: PairedDesign(2, [(1, 1), (1, 1)], 1), "distinct"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()
