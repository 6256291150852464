"""Whole calls: formats, arguments, and what the frame says of its source."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from rsslib import read_sample

CLEAN = "rank,value\n1,2.5\n2,\n1,-3\n2,1250.75\n"
EXPECTED = pd.DataFrame({"rank": [1, 2, 1, 2], "value": [2.5, np.nan, -3, 1250.75]})
ROWS = [["rank", "value"], [1, 2.5], [2, None], [1, -3], [2, 1250.75]]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        ("Relevé d'été\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n\n,\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1250", "1.250"),
        CLEAN.replace("rank,value", "Survey, 2024\n\n RANK ,Value (kg)"),
        CLEAN.replace("1250.75", '"1,250.75"').replace("-", "\u2212"),
        CLEAN.replace("1,", "1.0,"),
        *(CLEAN.replace("2,\n", f"2,{na}\n") for na in ("NA", "n/a", "#N/A", "NULL", ".", "-")),
        'x,y,value,note,rank\n5,5,2.5,"a, b\nc",1\n5,5,,<1,2\n5,5,-3,,1\n5,5,1250.75,,2\n',
        "Cycle,Rank 2,rank_1\n1,,2.5\n2,1250.75,-3\n",
        "cycle,1,2\n1,2.5,\n2,-3,1250.75\n",
        {"notes": [["see data"]], "data": [["Title"], [], *ROWS]},
        {"data": [["rank", "value"], ["1", "2,5"], [2, "#N/A"], [1, -3], [2, 1250.75]]},
    ],
)
def test_ordinary_variants_give_the_clean_result(read_past, content):
    pd.testing.assert_frame_equal(read_past(content), EXPECTED)


def test_options(read):
    for content, options in [
        (CLEAN.replace("value", "Mass (g)"), {"columns": {"value": "mass"}}),
        (
            CLEAN.replace("value", "вес").encode("cp1251"),
            {"columns": {"value": "вес"}, "encoding": "cp1251"},
        ),
        ("high,low\n,2.5\n1250.75,-3\n", {"rank_columns": ["low", "high"]}),
        ({"old": ROWS[:2], "new": ROWS}, {"sheet": "new"}),
    ]:
        pd.testing.assert_frame_equal(read(content, **options), EXPECTED)
    assert read("rank;value\n1;3.750\n2;1.250,5\n").value.tolist() == [3750, 1250.5]
    assert read("rank\tvalue\n1\t3.750\n", decimal=",").value[0] == 3750
    assert read("rank\tvalue\n1\t3.750\n", decimal=".").value[0] == 3.75
    assert read("rank,value\n1,3.750\n").value[0] == read("rank;value\n1;3,750\n").value[0] == 3.75


def test_pairs(read):
    frame = read("Y rank,Y,rank_x,X\n2,4.5,1,3\n")
    assert frame.to_dict("list") == {"x": [3], "y": [4.5], "x_rank": [1], "y_rank": [2]}
    frame = read("before,after\n3,4.5\n", columns={"x": "before", "y": "after"})
    assert frame.to_dict("list") == {"x": [3], "y": [4.5], "x_rank": [1], "y_rank": [1]}


@pytest.mark.parametrize(
    "content, message",
    [
        ("Title\n\nrank,value\n1,2\n2,5 g\n", "row 5, column 'value': '5 g' is not a number"),
        ("rank,value\n1,ND\n", "row 2, column 'value'"),
        ("rank,value\n1,1e999\n", "row 2, column 'value'"),
        ("rank,value\n,2\n", "row 2, column 'rank'"),
        ("rank,value\n0,2\n", "row 2, column 'rank'"),
        ("rank,value\n1.5,2\n", "row 2, column 'rank'"),
        ("rank,value\n1,2,5\n", "row 2 has 3 cells"),
        ("rank,value,note\n1,2,5,\n", "row 2 has 4 cells"),
        ("rank,value,note\n1,2,5\n2,3,5,wet\n", "row 3 has 4 cells"),
        ("rank,value\n1,2\n2", "row 3 has 1 cells"),
        ('rank,value\n1,"1,234"\n', "row 2, column 'value'.*decimal="),
        ("rank;value\n1;1.234\n", "row 2, column 'value'.*decimal="),
        ("rank;value\n1;1.5\n2;2,5\n", "mixed"),
        ('rank,value,note\n1,2,"\n2,3,"\n', "row 2 has an unclosed quote"),
        ("1,2\nrank,value\n2,3\n", "row 1 looks like data"),
        ("cycle,rank 1,rank 2\n1,2,3\nMean,2,3\n", "row 3.*labelled as a summary"),
        ("rank 1,rank 3\n1,2\n", "must run 1, 2"),
        ("rank,value,Value\n1,2,3\n", "more than one column"),
        ("x,y,x_rank\n1,2,1\n", "no header"),
        ("rank,value,x,y,x_rank,y_rank\n1,1,1,1,1,1\n", "choose with columns"),
        ("rank,mass\n1,2\n", "(?s)no header.*mass"),
        ("rank,value\n", "no rows"),
        ("", "empty"),
        (b"\xd0\xcf\x11\xe0 old", "save it as"),
        (b"PK\x03\x04 broken", "not a readable"),
        ({"a": ROWS, "b": ROWS}, "sheet="),
        ({"a": [ROWS[0], [1, "=1+1"]]}, "row 2, column 'value'"),
        ({"a": [ROWS[0], [1, datetime.date(2024, 5, 2)]]}, "row 2, column 'value'"),
        ({"a": [ROWS[0], [1, True]]}, "row 2, column 'value'"),
    ],
)
def test_doubtful_files_name_the_cause(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_an_encoding_that_is_not_needed_does_no_harm(read, write):
    with pytest.warns(UserWarning, match="workbook, so encoding is not used") as caught:
        assert read_sample(write({"a": ROWS}), encoding="cp1251").equals(EXPECTED)
    assert caught[0].filename == __file__
    assert read(CLEAN, encoding="").equals(EXPECTED)


def test_rank_columns_may_map_names_to_ranks(read):
    frame = read("a,b,c\n1.5,2.5,3.5\n", rank_columns={"a": 2, "c": 2, "b": 5})
    assert frame.to_dict("list") == {"rank": [2, 2, 5], "value": [1.5, 3.5, 2.5]}


@pytest.mark.parametrize(
    "content, options, message",
    [
        ({"a": ROWS}, {"sheet": 0}, "no sheet 0"),
        ({"a": ROWS}, {"row_names": True}, "no row is longer"),
        (CLEAN, {"where": "Lead"}, "where must be"),
        (CLEAN, {"ignore": "Depth"}, "ignore must be a list"),
        (CLEAN, {"ignore": ["value"]}, "that column is read"),
        (CLEAN, {"marks": ["U"]}, "marks must map"),
        (CLEAN, {"marks": {"U": "below"}}, "'U' must mean"),
        (CLEAN, {"marks": {"b": "<", "B": "="}}, "two meanings"),
        (CLEAN, {"marks": {"U": "<"}}, "marks needs a column of marks"),
        (CLEAN, {"sheet": "a"}, "sheet was given"),
        (CLEAN, {"encoding": "runic"}, "encoding='runic'"),
        (CLEAN, {"encoding": 8}, "encoding must be"),
        (CLEAN, {"decimal": ";"}, "decimal must be"),
        (CLEAN, {"row_names": "yes"}, "row_names must be"),
        (CLEAN, {"columns": ["rank", "value"]}, "columns must map"),
        (CLEAN, {"columns": {"rank": "rank", "x": "value"}}, "keys of columns"),
        (CLEAN, {"columns": {"value": None}}, "None is for rank"),
        (CLEAN, {"columns": {"rank": "order"}}, "no header"),
        (CLEAN, {"columns": {"value": "value"}, "rank_columns": ["value"]}, "only one of"),
        (CLEAN, {"rank_columns": ["rank"], "cycle_columns": ["value"]}, "only one of"),
        (CLEAN, {"rank_columns": {"rank", "value"}}, "in order"),
        (CLEAN, {"rank_columns": "value"}, "list of names"),
        (CLEAN, {"rank_columns": 3}, "list of names"),
        (CLEAN, {"rank_columns": {1: "rank", 2: "value"}}, "map names to ranks"),
        (CLEAN, {"rank_columns": {"value": 1.5}}, "map names to ranks"),
        (CLEAN, {"cycle_columns": {"value": 2}}, "list of names"),
        (CLEAN, {"skip_rows": 2}, "list of row numbers"),
        (CLEAN, {"skip_rows": [0]}, "counts rows from 1"),
        (CLEAN, {"skip_rows": [6]}, "the last row is 5"),
        (CLEAN, {"keep_rows": [6]}, "the last row is 5"),
        (CLEAN, {"keep_rows": [1]}, "not below the header"),
        (CLEAN, {"keep_rows": [2], "skip_rows": [2]}, "both"),
    ],
)
def test_no_argument_is_ignored(read, content, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        read(content, **options)


def test_the_frame_says_what_was_read(read_past):
    assert read_past(CLEAN).attrs["source"] == (
        "sample: read 4 rows (2-5) and the columns 'rank', 'value'; left out nothing."
    )
    rows = [["Title"], [], ["plot", "x", "y"], ["a", 1, 2, "wet"], ["b", 9, 9], ["c", 3, 4]]
    assert read_past({"May": rows}, skip_rows=[5]).attrs["source"] == (
        "sample, sheet 'May': read 2 rows (4-6) and the columns 'x', 'y'; "
        "left out rows 1, 5 and the columns 'plot', (no name)."
    )


@pytest.mark.parametrize("name", ["iowa_ages", "penguin_mass", "penguin_nests"])
def test_the_example_files_raise_no_doubt(read, name):
    content = (Path(__file__).parents[2] / "book" / "using" / f"{name}.csv").read_bytes()
    columns = {"x": "male", "y": "female"} if name == "penguin_nests" else None
    assert len(read(content, columns=columns)) == content.count(b"\n") - 1


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize("set_label", [None, "{}", "S{}", "A"])
def test_a_field_sheet_raises_no_doubt(read, paired, set_label):
    rng = np.random.default_rng(3)
    for _ in range(20):
        set_size, cycles = rng.integers(1, 5, size=2)
        size = set_size * cycles
        sheet = pd.DataFrame({"order": rng.permutation(size) + 1})
        sheet["cycle"] = np.arange(size) // set_size + 1
        if set_label:
            sheet["set"] = [set_label.format(i + 1) for i in range(size)]
        ranks, values = (["x_rank", "y_rank"], ["x", "y"]) if paired else (["rank"], ["value"])
        for name in ranks:
            sheet[name] = np.arange(size) % set_size + 1
        lost = rng.random(size) < 0.2
        for name in values:
            sheet[name] = np.where(lost, np.nan, rng.integers(10, 14, size))
        sheet["reason"] = np.where(lost, rng.choice(["Total", "eaten, 2 left", "?"], size), "")
        for rows in sheet, sheet.sort_values("order", ignore_index=True):
            frame = read(rows.to_csv(index=False))
            pd.testing.assert_frame_equal(frame, rows[frame.columns], check_dtype=False)
