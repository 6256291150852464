"""A DataFrame is read by the rules of a sheet."""

import io

import numpy as np
import pandas as pd
import pytest

from rsslib import paired_sign_test, read_sample

pytestmark = pytest.mark.filterwarnings("error")
TEXT = "set,rank,metal,value,flag\n1,1,Pb,2,U*\n1,1,Zn,7.25,\n2,2,Pb,3.125,\n3,1,Pb,90,R\n"
OPTIONS = {"where": {"metal": "Pb"}, "columns": {"qualifier": "flag"}}
MARKS = {"U*": "<", "R": "lost"}


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype({"metal": "category", "value": "float32"}),
        lambda frame: frame.set_index(["set", "rank"]),
        lambda frame: frame.set_index("set", drop=False),
        lambda frame: frame.set_axis([7, 7, 3, 1]),
    ],
)
def test_a_frame_gives_what_its_file_gives_and_is_not_changed(read, change):
    frame = change(pd.read_csv(io.StringIO(TEXT)))
    before = frame.copy()
    found = read_sample(frame, **OPTIONS, marks=MARKS)
    pd.testing.assert_frame_equal(found, read(TEXT, **OPTIONS, marks=MARKS))
    pd.testing.assert_frame_equal(frame, before)
    assert frame.attrs == {} and found.attrs["source"].startswith("DataFrame: read 3 rows (2-5)")


def test_a_frame_draws_the_same_warning():
    with pytest.raises(UserWarning, match=r"'metal': Pb \(3\), Zn \(1\)"):
        read_sample(pd.read_csv(io.StringIO(TEXT)))


def test_what_was_read_can_be_read_again(read):
    frame = read("x,y\n<1.234,2.5\n≥3,\n")
    pd.testing.assert_frame_equal(read_sample(frame), frame)


def test_nan_in_a_lone_column_is_a_lost_unit():
    frame = read_sample(pd.DataFrame({"mass": [np.nan, 1.5, None, 2.5, pd.NA]}))
    assert frame["value"].isna().tolist() == [True, False, True, False, True]


def pvalue(pairs):
    return paired_sign_test(pairs["x"], pairs["y"], nan_policy="conservative").pvalue


@pytest.mark.parametrize("as_csv", [False, True])
@pytest.mark.parametrize("first", [0, 3, 7])
def test_empty_rows_may_be_lost_pairs(write, as_csv, first):
    def given(frame):
        return write(frame.to_csv(index=False)) if as_csv else frame

    frame = pd.DataFrame({"x": [5.5] * 9, "y": [1.5] * 9})
    frame.loc[[first, first + 1]] = np.nan
    rows = [first + 2, first + 3]
    with pytest.warns(UserWarning, match=rf"row {rows[0]} is empty.*NA.*skip_rows=\{rows}"):
        assert len(read_sample(given(frame))) == 7
    assert pvalue(read_sample(given(frame), skip_rows=rows)) == pytest.approx(2 / 2**7)
    assert pvalue(read_sample(given(frame.astype(object).fillna("NA")))) == pytest.approx(
        2 * 46 / 2**9
    )


def test_an_empty_row_of_a_workbook_may_be_a_lost_pair(message):
    assert "row 3 is empty" in message({"a": [["x", "y"], [5.5, 1.5], [], [6.5, 2.5]]})


@pytest.mark.parametrize("names", [["rank", "value"], ["rank 1", "rank 2"], ["value", "qualifier"]])
def test_no_layout_loses_an_empty_row_in_silence(names):
    frame = pd.DataFrame([[1, "NA"], [np.nan, np.nan]], columns=names)
    with pytest.raises(UserWarning, match="row 3 is empty"):
        read_sample(frame)


def test_a_row_per_rank_is_not_reversed_or_shifted_in_silence():
    frame, cycles = pd.DataFrame({"a": [1.5, 2.5, 3.5], "b": [1.25, 2.25, 3.25]}), ["a", "b"]
    for index in [0, 1, 2], [1, 2, 3]:
        found = read_sample(frame.set_axis(index), cycle_columns=cycles)
        assert found["rank"].tolist() == [1, 2, 3] * 2
    for index in [3, 2, 1], [2, 1, 0], [1, 3, 4], [2, 3, 4]:
        with pytest.raises(UserWarning, match=rf"index is \{index}.*reset_index"):
            read_sample(frame.set_axis(index), cycle_columns=cycles)
    frame.loc[0] = np.nan
    with pytest.raises(UserWarning, match="row 2 is empty"):
        read_sample(frame, cycle_columns=cycles)
    kept = read_sample(frame.astype(object).fillna("NA"), cycle_columns=cycles)
    assert kept.dropna()["rank"].tolist() == [2, 3] * 2


def test_no_digit_is_lost_or_gained():
    long = [2**60 + 1, 2**60 + 3]
    assert read_sample(pd.DataFrame({"value": long}))["value"].tolist() == long
    assert read_sample(pd.DataFrame({"value": np.float32([0.1])}))["value"].tolist() == [0.1]
    assert read_sample(pd.DataFrame({"value": [0.1 + 0.2]}))["value"].tolist() == [0.1 + 0.2]


@pytest.mark.parametrize(
    "frame, options, words",
    [
        (pd.DataFrame([1.5, 2.5]), {}, "call it 'value'"),
        (pd.DataFrame(), {}, "empty"),
        (pd.DataFrame({"value": []}), {}, "no rows"),
        (pd.DataFrame({"value": [1, np.inf]}), {}, "row 3.*'inf' is not a number"),
        (pd.DataFrame({"value": [True]}), {}, "'True' is not a number"),
        (pd.DataFrame({"value": pd.to_timedelta([1], "h")}), {}, "a duration"),
        (pd.DataFrame({("a", "value"): [1]}), {}, "several levels"),
        (pd.DataFrame({"value": [1]}), {"sheet": "a"}, "for files"),
    ],
)
def test_what_is_refused(frame, options, words):
    with pytest.raises(ValueError, match=f"DataFrame: .*{words}"):
        read_sample(frame, **options)


def test_an_index_that_tells_rows_apart_is_shown():
    one = pd.DataFrame({"rank": [1, 2], "value": [1.5, 2.5]})
    for frame in pd.concat({"Pb": one, "Zn": one}), pd.concat([one, one]).set_axis(["Pb"] * 4):
        with pytest.raises(UserWarning, match="were not read:\n.*: Pb"):
            read_sample(frame)
    assert len(read_sample(one.set_axis(["Fen", "Ash"]))) == 2
