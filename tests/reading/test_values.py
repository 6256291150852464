"""Cells that are not plain floats: limits, words for a non-detect, and long whole numbers."""

import numpy as np
import pandas as pd
import pytest

from rsslib import paired_sign_test, sign_test

BELOW = pd.Interval(-np.inf, 0.5, closed="neither")
AT_MOST = pd.Interval(-np.inf, 0.5, closed="right")
ABOVE = pd.Interval(100.0, np.inf, closed="neither")
AT_LEAST = pd.Interval(100.0, np.inf, closed="left")
LIMITS = {"<0.5": BELOW, "< 0,5": BELOW, "<5e-1": BELOW, "<=0.5": AT_MOST, "≤0.5": AT_MOST}
LIMITS |= {">100": ABOVE, "≥100": AT_LEAST, ">= 100": AT_LEAST}


@pytest.mark.parametrize("cell, interval", LIMITS.items())
def test_a_limit_is_an_interval_in_every_layout(read, cell, interval):
    for content, options in [
        (f"rank;value\n1;{cell}\n2;4\n1;\n2;7\n", {}),
        (f"rank 1;rank 2\n{cell};4\n;7\n", {}),
        (f"May;June\n{cell};\n4;7\n", {"cycle_columns": ["May", "June"]}),
        (f"mass\n{cell}\n4\nNA\n7\n", {}),
        (f"{cell}\n4\nNA\n7\n", {}),
        ({"a": [["rank", "value"], [1, cell], [2, 4], [1, None], [2, 7]]}, {}),
    ]:
        first, second, lost, last = read(content, **options)["value"]
        assert (first, second, last) == (interval, 4, 7) and np.isnan(lost), content
        assert isinstance(second, float)


def test_only_a_column_with_a_limit_is_of_dtype_object(read_past):
    frame = read_past("x,y,x_rank,y_rank\n<0.5,2.5,1,2\n<0.5,,2,1\n")
    assert frame.dtypes.tolist() == [object, float, np.int64, np.int64]
    assert read_past("value\n<0.5\n<0.5\n")["value"].dtype == object
    assert read_past("rank,value,note\n1,2.5,<0.5\n")["value"].dtype == float


def test_limits_help_to_decide_the_decimal_mark(read):
    assert read("rank\tvalue\n1\t<0,5\n2\t1,250\n")["value"].tolist() == [BELOW, 1.25]
    for cells, cause in [(("<0,5", "2.5"), "mixed"), ((">1,000", "7"), "decimal=")]:
        with pytest.raises(ValueError, match=cause):
            read("rank\tvalue\n1\t{}\n2\t{}\n".format(*cells))
    for header, row in [("rank,value", "1,<0,5"), ("rank,value,note", "1,<0,5,")]:
        with pytest.raises(ValueError, match="cells"):
            read(f"{header}\n{row}\n")


def test_limits_raise_no_doubt(read_past):
    text = "site,R1,R2,temp\nFen,<1,2,14.5\nAsh,1,>3,12.5\nElm,<1,<1,11.5\nOak,<1,>3,13.1\n"
    assert len(read_past(text)) == 8
    with pytest.raises(ValueError, match="not a rank"):
        read_past("rank,value\n<2,4.5\n")


@pytest.mark.parametrize("word", ["ND", "n.d.", "<LOD", "BDL", "<0.5 g", "not detected", ">ULQ"])
@pytest.mark.parametrize(
    "text", ["rank,value\n1,{0}\n", "R1,R2\n{0},{0}\n1,2\n", "mass\n{0}\n{0}\n2.5\n"]
)
def test_a_word_for_a_non_detect_is_refused_with_one_piece_of_advice(read, text, word):
    with pytest.raises(ValueError, match=r"row 2.*write the limit, as in <0.5") as caught:
        read(text.format(word))
    assert not any(other in str(caught.value) for other in ("skip", "NA", "blank", "empty"))


def test_a_non_detect_does_not_pass_for_a_name(read, follow_advice):
    assert follow_advice("Nd\n1.5\n2.5\n", "write the limit", UserWarning) == [[[1, 1.5], [1, 2.5]]]
    with pytest.raises(ValueError, match="row 1.*write the limit"):
        read("<LOD\n1.5\n2.5\n")


@pytest.mark.parametrize("base", [10**13, 2**53, 1_700_000_000_000_000_000, -(2**62)])
def test_long_whole_numbers_stay_apart(read, base):
    pairs = read("x,y\n" + f"{base},{base + 1}\n" * 8)
    assert pairs["y"].tolist() == [base + 1] * 8
    assert paired_sign_test(pairs["x"], pairs["y"]).pvalue == pytest.approx(2 / 2**8)
    values = read("rank,value\n1,NA\n" + f"1,{base + 1}\n" * 6)["value"]
    result = sign_test(values, None, set_size=1, null_value=base, nan_policy="omit")
    assert result.pvalue == pytest.approx(2 / 2**6)


def test_long_whole_numbers_that_must_be_floats(read):
    for long, other in (2**60, 0.5), (10**20, 1):
        frame = read(f"rank,value\n1,{long}\n2,{2 * long}\n1,{other}\n")
        assert frame["value"].tolist() == [long, 2 * long, other]


@pytest.mark.parametrize("cell", ["2 U", "2u", "2 ND"])
def test_a_mark_in_the_cell_of_its_number(read, cell):
    with pytest.raises(ValueError, match=r"write <2\.$"):
        read(f"value\n{cell}\n3.5\n")


@pytest.mark.parametrize(
    "cell, remedy",
    [
        ("20 U*", "If 'U*' means below or above 20, write <20 or >20; if it changes nothing, 20."),
        ("20mg", "if it changes nothing, 20."),
        ("~20", "Write one plain number"),
        ("20-25", "Write one plain number"),
        ("good", "for a score, its number"),
    ],
)
def test_every_value_that_is_refused_has_a_remedy(message, cell, remedy):
    assert remedy in message(f"rank,value\n1,3.5\n2,{cell}\n")


def test_scores_in_words_are_not_taken_for_non_detects(message):
    said = message("x,y\nnone,mild\nsevere,mild\nmild,none\n")
    assert "write each as a number" in said and "limit" not in said and "skip" not in said


@pytest.mark.parametrize("ranks", ["smallest medium largest", "I II III", "1st 2nd 3rd", "0 1 2"])
def test_ranks_in_another_form_are_to_be_rewritten_and_not_skipped(message, ranks):
    said = message("rank,value\n" + "".join(f"{rank},2.5\n" for rank in ranks.split()))
    assert "Write the ranks as 1, 2, 3" in said and "skip" not in said


@pytest.mark.parametrize("cell", ["U", "< 0.5 g", "=2+2"])
def test_no_hint_makes_a_lost_unit_of_a_result(read, cell):
    with pytest.raises(ValueError, match="is not a number") as caught:
        read(f"rank,value\n1,{cell}\n")
    assert "NA" not in str(caught.value)


@pytest.mark.parametrize("cell", ["1e15", "1000000000000000000.5", 1e13 + 0.5, 2.0**60])
def test_a_long_number_without_all_its_digits_is_a_float(read, cell):
    assert read({"a": [["value"], [cell], [1]]})["value"].dtype == float


def test_a_cell_with_both_marks_settles_nothing_if_it_is_no_number(read):
    with pytest.raises(ValueError, match="'1.2,3' is not a number"):
        read("rank;value\n1;1.2,3\n")


def test_a_name_like_a_non_detect_is_in_no_doubt_beside_other_names(read):
    assert len(read("site,Nd\nFen,1.5\nAsh,2.5\n", columns={"value": "Nd"})) == 2
