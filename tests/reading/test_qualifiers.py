"""Marks in a column of their own make limits of the numbers."""

import numpy as np
import pandas as pd
import pytest

from rsslib import read_sample, sign_test

BELOW = pd.Interval(-np.inf, 2.0, closed="neither")
AT_MOST = pd.Interval(-np.inf, 2.0, closed="right")
ABOVE = pd.Interval(2.0, np.inf, closed="neither")
AT_LEAST = pd.Interval(2.0, np.inf, closed="left")
LIMITS = dict.fromkeys(["<", "U", "u", "UJ", "ND", "bdl", "Not Detected"], BELOW)
LIMITS |= {"≤": AT_MOST, "<=": AT_MOST, ">": ABOVE, "≥": AT_LEAST, ">=": AT_LEAST}
PLAIN = dict.fromkeys(["", "=", "J", "j", "NA"], 2)


def lines(text):
    return text.replace("/", "\n") + "\n"


def test_the_p_value_of_a_laboratorys_file(read, message):
    results = ["<,2"] * 8 + [",3.3", ",3.4", ",3.5", ",3.6"]
    text = "rank,remark,value\n" + "".join(f"{i % 3 + 1},{r}\n" for i, r in enumerate(results))
    assert "'remark': < (8), blank (4)" in message(text)
    data = read(text, columns={"qualifier": "remark"})
    question = {"null_value": 1, "alternative": "greater", "ranking": "adaptive"}
    result = sign_test(data["value"], data["rank"], set_size=3, **question)
    assert result.pvalue == pytest.approx(0.9375)
    assert "'rank', 'remark', 'value'; left out nothing" in data.attrs["source"]


@pytest.mark.parametrize("mark, expected", (LIMITS | PLAIN).items())
def test_each_mark_in_each_layout(read, mark, expected):
    for content in [
        lines(f"rank,value,qualifier/1,2,{mark}/2,3.5"),
        lines(f"Qualifier;Rank;Value/{mark};1;2,0/;2;3,5"),
        lines(f"value,qualifier/2,{mark}/3.5,"),
        lines(f'"rank" "value" "qualifier"/"1" 1 2 "{mark}"/"2" 2 3.5 NA'),
        {"a": [["rank", "qualifier", "value"], [1, f" {mark}", 2], [2, None, 3.5]]},
        {"a": [["rank", "qualifier", "value"], [1, f" {mark}", 2], [2, None, "3,5"]]},
    ]:
        assert read(content)["value"].tolist() == [expected, 3.5], content
    pairs = read(lines(f"y_qualifier,x,y,x_qualifier/{mark},2,2,/,2,3.5,{mark}"))
    assert (pairs["x"].tolist(), pairs["y"].tolist()) == ([2, expected], [expected, 3.5])


def test_a_limit_keeps_every_digit(read):
    limits = [0.1 + 0.7, 1e-7, 1234.567]
    book = {"a": [["value", "qualifier"], *([limit, "U"] for limit in limits)]}
    for decimal in ".,":
        assert [value.right for value in read(book, decimal=decimal)["value"]] == limits


@pytest.mark.parametrize(
    "below, plain, non_detects",
    [
        ("y", "N", ["Y"]),
        ("Y", "", ("Y",)),
        ("TRUE", "FALSE", [True]),
        (False, True, [False]),
        (True, False, np.array([True])),
        (1, 0, [1]),
        ("1.0", "0.0", [True]),
        (0, 1, ["0"]),
        ("", "=", [""]),
    ],
)
def test_the_files_own_marks(read, below, plain, non_detects):
    rows = [["value", "flag"], [2, below], [2, plain], [2, ">"]]
    text = "".join(f"{value},{mark}\n" for value, mark in rows)
    for content in text, {"a": rows}:
        frame = read(content, columns={"qualifier": "flag"}, non_detects=non_detects)
        assert frame["value"].tolist() == [BELOW, 2, ABOVE]


def test_a_mark_with_no_number(read, write):
    text = lines("rank,value,qualifier/1,,U/2,3.5,")
    with pytest.warns(UserWarning, match=r"Write the limit under 'value' in rows \[2\]") as caught:
        assert read_sample(write(text))["value"].isna().tolist() == [True, False]
    assert len(caught) == 1
    assert read(text.replace(",,", ",2,"))["value"][0] == BELOW


def test_a_cell_with_a_sign_of_its_own(read):
    assert read(lines("value,qualifier/<2,U/≤2,</>2,>/<2,"))["value"].tolist() == [
        *(BELOW, AT_MOST, ABOVE, BELOW)
    ]
    with pytest.raises(ValueError, match="row 2 has '>2', but its mark means <"):
        read(lines("value,qualifier/>2,U"))
    with pytest.raises(ValueError, match="'ND' is not a number.*write the limit"):
        read(lines("value,qualifier/ND,U"))


@pytest.mark.parametrize(
    "text, options, message",
    [
        ("value/2", {"non_detects": ["Y"]}, "needs a column of marks"),
        ("value,qualifier/2,Y", {"non_detects": "Y"}, "must be a list"),
        ("value,qualifier/2,Y", {"non_detects": True}, "must be a list"),
        ("value,flag/2,U", {"columns": {"qualifier": "remark"}}, "(?s)'remark', but no.*'flag'"),
        ("value,flag/2,U", {"columns": {"qualifier": "value"}}, "another role"),
        ("value,flag/2,U", {"columns": {"x_qualifier": "flag"}}, "row per unit.*'qualifier'"),
        ("x,y,flag/2,3,U", {"columns": {"qualifier": "flag"}}, "row per pair.*'x_qualifier'"),
        ("R1,R2,flag/2,3,U", {"columns": {"qualifier": "flag"}}, "write each limit"),
    ],
)
def test_no_argument_is_ignored(read, text, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        read(lines(text), **options)


def test_a_qualifier_may_be_declined(read_past):
    text = lines("x,y,x_qualifier,y_qualifier/2,2,U,U")
    assert read_past(text, columns={"qualifier": None}).iloc[0, :2].tolist() == [2, 2]
    assert read_past(text, columns={"x_qualifier": None, "y_qualifier": "y_qualifier"})["x"][0] == 2
    assert read_past(lines("value/2"), non_detects=[])["value"].tolist() == [2]


def test_a_legend_does_not_pass_for_a_lost_unit(read_past):
    text = lines("site,value,flag/Fen,2,U/Ash,3,/U,,")
    with pytest.raises(UserWarning, match=r"row 4.*holds no value.*skip_rows=\[4\]"):
        read_past(text, columns={"qualifier": "flag"})


def test_marks_add_to_the_standard_ones_and_override_them(read):
    text = lines("value,qualifier/2,u*/2,E/2,B/2,R/2,U/2,ND/2,J/rejected,R/2,LE")
    marks = {"U*": "<", "E": ">", "B": "=", "R": "lost", "ND": "=", "J": ">=", "LE": "<=", "X": "<"}
    values = read(text, marks=marks)["value"].fillna(0).tolist()
    assert values == [BELOW, ABOVE, 2, 0, BELOW, 2, AT_LEAST, 0, AT_MOST]


@pytest.mark.parametrize(
    "cells, shown, marks, question, pvalue",
    [
        (["90,R"] * 6 + ["3.1,"], "R (6)", {"R": "lost"}, (2, "greater"), 127 / 128),
        (["100,-1"] * 8 + ["0.5,1"], "-1 (8), 1 (1)", {-1: ">", 1: "<"}, (150, "less"), 511 / 512),
        (["2,LT;MDL"] * 7, "LT;MDL (7)", {"LT;MDL": "<"}, (1, "greater"), 1),
        (["5,0"] * 9 + ["1.2,1"], "0 (9), 1 (1)", {0: "<", 1: "="}, (2, "greater"), 1),
        (["0.5,U*"] * 7 + ["0.9,"], "U* (7)", {"U*": "<"}, (0.4, "two-sided"), 1),
    ],
)
def test_an_unknown_mark_is_asked_about(read, message, cells, shown, marks, question, pvalue):
    text, named = "\n".join(["value,Code", *cells]), {"columns": {"qualifier": "Code"}}
    assert f"'Code': {shown}" in message(text)
    said = message(text, **named)
    assert f"'Code': {shown}\n" in said and "marks={" in said and "non_detects" not in said
    values = read(text, **named, marks=marks)["value"]
    options = dict(zip(["null_value", "alternative"], question, strict=True))
    assert sign_test(values, nan_policy="conservative", **options).pvalue == pytest.approx(pvalue)


@pytest.mark.parametrize(
    "cells, options, shown",
    [
        ("2,B/2,U*", {"marks": {"B": "="}}, "U* (1)"),
        ("2,U/2,", {"non_detects": []}, "U (1)"),
        ("2,1/2,-1", {"non_detects": [1]}, "-1 (1)"),
        ("2,Y/2,N/2,U", {"non_detects": ["Y"]}, "U (1)"),
        ("2,Y/2,N", {"non_detects": ["Yes"]}, "Y (1), N (1)"),
        (",core lost/2,U", {}, "core lost (1)"),
        ("0,missing/2,?", {}, "missing (1), ? (1)"),
    ],
)
def test_a_call_for_one_batch_is_safe_on_the_next(message, cells, options, shown):
    assert f"\n  'qualifier': {shown}\n" in message(lines(f"value,qualifier/{cells}"), **options)


def test_non_detects_gives_the_frame_that_it_gave(write):
    with pytest.warns(UserWarning, match="not known"):
        frame = read_sample(write(lines("value,qualifier/2,Y/2,U")), non_detects=["Y"])
    assert frame["value"].tolist() == [BELOW, 2]


@pytest.mark.parametrize("order", [["flag", "status"], ["status", "flag"]])
def test_several_columns_of_marks(read, order):
    text = lines("value,flag,status/2,U,OK/2,U,Rejected/3,,OK")
    options = {
        "columns": {"qualifier": order},
        "marks": {"OK": "=", "Rejected": "lost"},
    }
    assert read(text, **options)["value"].fillna(0).tolist() == [BELOW, 0, 3]
    with pytest.raises(ValueError, match="row 2 has '[<>]2', but its mark means [<>]"):
        read(text.replace("U,OK", "U,>"), **options)


@pytest.mark.parametrize(
    "options, first",
    [
        ({"marks": {"": "<", "D": "="}}, BELOW),
        ({"marks": {"": ">", "D": "="}}, ABOVE),
        ({"marks": {"": "lost", "D": "="}}, 0),
        ({"marks": {"D": "="}, "non_detects": [""]}, BELOW),
        ({"marks": {"": "<", "D": "=", "NA": "="}}, 2),
    ],
)
def test_a_blank_that_r_wrote_as_na_keeps_its_meaning(read, options, first):
    frame = read(lines('"value","qualifier"/2,NA/3,"D"'), **options)
    assert frame["value"].fillna(0).tolist() == [first, 3]


@pytest.mark.parametrize("rows", ["2,NA/3,", "2,-/3,D", "2,NULL/3,D"])
def test_what_may_be_a_blank_is_asked_about_if_a_blank_has_a_meaning(message, rows):
    assert "marks are not known" in message(
        lines(f"value,qualifier/{rows}"), marks={"": "<", "D": "="}
    )


@pytest.mark.parametrize(
    "header",
    [
        "Pb,Qualifier,Zn,Qualifier.1",
        "Qualifier,Pb,Qualifier.1,Zn",
        "Pb,Zn,Qualifier,Qualifier.1",
        "Pb,MDL,Qualifier,Zn,MDL.1,Qualifier.1",
        "Depth,Pb,Qualifier,Zn,Qualifier_2,Moisture",
        "Pb,Qualifier,Zn,Zn qualifier",
    ],
)
def test_one_metal_does_not_get_anothers_marks(write, header):
    names = header.split(",")
    row = ["U" if name == "Qualifier" else "" if "ualif" in name else "2.0" for name in names]
    path = write("\n".join([header, *[",".join(row)] * 2]))
    for metal, expected in ("Pb", BELOW), ("Zn", 2):
        with pytest.warns(UserWarning):
            assert read_sample(path, columns={"value": metal})["value"].tolist() == [expected] * 2


@pytest.mark.parametrize("header", ["Result,MDL,Qualifier", "MDL,Qualifier,Result"])
def test_whose_marks_they_are_is_asked(read, message, header):
    text = header.replace("Qualifier", "U").replace("Result", "2").replace("MDL", "0.5")
    text = f"{header}\n{text}\n"
    options = {"columns": {"value": "Result"}, "ignore": ["MDL"]}
    assert "'Qualifier' was read as the marks of 'Result'" in message(text, **options)
    assert read(text, **options | {"ignore": ["MDL", "Qualifier"]})["value"][0] == 2
    options["columns"]["qualifier"] = "Qualifier"
    assert read(text, **options)["value"][0] == BELOW


def test_a_saved_frame_is_read_back(read):
    frame = read(lines("rank,value/1,<1.234/2,≤2/1,>1e-7/2,≥3/1,4.125/2,"))
    for text in frame.to_csv(), frame.to_csv(index=False), frame.to_csv(sep=";"):
        pd.testing.assert_frame_equal(read(text, decimal="."), frame)
    pd.testing.assert_frame_equal(read(frame.to_csv()), frame)


@pytest.mark.parametrize("lead", [["", "", ""], [1, 2, 3], [5, 8, 20]])
def test_zinc_is_plain_whatever_lead_holds(read_past, lead):
    text = "Pb,Qualifier,Zn,Qualifier.1\n" + "".join(f"{cell},U,2,\n" for cell in lead)
    assert read_past(text, columns={"value": "Zn"})["value"].tolist() == [2, 2, 2]


def test_an_empty_cell_can_be_given_a_meaning(read, message):
    text, named = lines("value,Detected/2,/2,Y"), {"columns": {"qualifier": "Detected"}}
    assert 'An empty cell is the mark ""' in message(text, **named)
    assert 'write an empty cell as ""' in message(text, **named, marks={"Y": "=", "blank": "<"})
    assert read(text, **named, marks={"Y": "=", "": "<"})["value"].tolist() == [BELOW, 2]


def test_two_qualifiers_of_one_name(message):
    text = lines("Pb,Qualifier,Zn,Qualifier/2,U,3,")
    assert "rename one" in message(text, columns={"value": "Zn", "qualifier": "Qualifier"})
