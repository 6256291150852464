"""Every column is accounted for, or shown in one warning with the arguments that settle it."""

import datetime

import numpy as np
import pandas as pd
import pytest

from rsslib import read_sample, sign_test

METALS = {"Pb": 500, "As": 5, "Cd": 1}
LONG = "set,rank,analyte,value\n" + "".join(
    f"{i},{i % 3 + 1},{metal},{level + i / 10}\n"
    for i in range(1, 13)
    for metal, level in METALS.items()
)


def lines(text):
    return text.replace("/", "\n") + "\n"


def test_a_long_table_is_not_pooled_in_silence(read, message):
    said = message(LONG)
    assert "\n  'analyte': Pb (12), As (12), Cd (12)\n" in said and "where={" in said
    assert "several rows" in message(LONG, ignore=["analyte"])
    lead = read(LONG, where={"analyte": "Pb"})
    question = {"null_value": 400, "alternative": "less", "ranking": "adaptive"}
    assert sign_test(lead["value"], lead["rank"], set_size=3, **question).pvalue == 1
    assert (
        "read 12 rows (2-35) where 'analyte' is Pb, not As (12), Cd (12), and"
        in lead.attrs["source"]
    )


@pytest.mark.parametrize(
    "text, shown",
    [
        ("rank,value,Units/1,2.5,ppm/2,300,ppb/1,3.5,ppm", "'Units': ppm (2), ppb (1)"),
        ("rank,value,Status/1,2.5,Rejected/2,3.5,", "'Status': Rejected (1), blank (1)"),
        ("rank,text,value/1,<2,/1,>150,/1,48.9,48.9", "'text': <2 (1), >150 (1), 48.9 (1)"),
        ("remark,value/<,2/,3", "'remark': < (1), blank (1)"),
        ("x,flag,y/2,U,3", "'flag': U (1)"),
        ("place,value/2,4.5/1,6.5/2,3.5", "'place': 2 (2), 1 (1)"),
        ("cycle,set,value/1,1,4.5/2,1,3.5", "'set': 1 (2)"),
        ("value,order/4.5,2/6.5,1", "'order': 2 (1), 1 (1)"),
        ("set,rank,value,reason/1,1,2.5,spilt/2,2,3.5,", "'reason': spilt (1), blank (1)"),
        ("set,rank,value,reason/1,1,,<0.5/2,2,3.5,", "'reason': <0.5 (1), blank (1)"),
        ("value,/12,25/14,75", "'' (no name): 25 (1), 75 (1)"),
        ("R1,R2,rank three/1.5,2.5,3.5", "'rank three': 3.5 (1)"),
        ("age,x,y/71,1,2/35,3,2/64,1,1", "'age': 71 (1), 35 (1), 64 (1)"),
        ("Y,R1,R2/15.2,3,3/8.1,1,2", "'Y': 15.2 (1), 8.1 (1)"),
        ("value,R1,R2/7,2,1/8,1,2", "'value': 7 (1), 8 (1)"),
        ("height,R1,R2/12,1,2/20,3,3", "'height': 12 (1), 20 (1)"),
        ("size,R1,R2/45%,2,3/10 g,1,1", "'size': 45% (1), 10 g (1)"),
    ],
)
def test_a_column_is_shown_until_it_is_ignored(read, read_past, message, text, shown):
    assert f"\n  {shown}\nOnly you know" in message(lines(text))
    assert shown in message(lines(text), columns={"qualifier": None})
    name = shown.split("'")[1]
    assert read(lines(text), ignore=[name]).equals(read_past(lines(text)))


@pytest.mark.parametrize(
    "text, columns, first",
    [
        ("place,value/2,4.5/2,6.5", {"rank": "place"}, [2, 4.5]),
        ("x,y,i,j/1.5,2.5,2,3", {"x_rank": "i", "y_rank": "j"}, [1.5, 2.5, 2, 3]),
        ("Y,R1,R2/15.2,3,3/8.1,1,2", {"rank": "R1", "value": "Y"}, [3, 15.2]),
    ],
)
def test_the_warning_has_the_keys_that_name_the_ranks(read_past, message, text, columns, first):
    assert all(f'"{role}"' in message(lines(text)) for role in columns)
    assert read_past(lines(text), columns=columns).to_numpy().tolist()[0] == first


@pytest.mark.parametrize(
    "text",
    [
        "site,rank,value/Fen,1,2.5/Ash,2,3.5",
        "rank,sample,value/1,L-7,2.5/2,L-3,3.5",
        "sample,value/1A,2.5/1B,3.5",
        "patient,x,y/1004,1,2/1017,3,2",
        "no,rank,value/1,1,2.5/3,1,2.1/2,2,3.5",
        "plot,R1,R2/230,1.5,2.5/101,2.5,3.5",
        "rank,value,note,R/1,2.5,,NA/2,3.5,,NA",
        "cycle,set,order,rank,value,reason/1,1,B A,1,,eaten/1,2,B A,2,3.5,",
    ],
)
def test_labels_empty_columns_and_the_field_sheet_need_no_word(read, text):
    assert len(read(lines(text))) >= 2


def test_one_warning_shows_them_all(write):
    names = "".join(f",c{i}" for i in range(80))
    text = f"rank,value{names}\n" + ("1,2.5,wet" + "," * 79 + "\n") * 500 + "1,2" + "," * 80 + "U\n"
    with pytest.warns(
        UserWarning, match=r"'c0': wet \(500\).*\n  'c79': blank \(500\), U"
    ) as caught:
        read_sample(write(text))
    assert len(caught) == 1


def test_a_new_column_warns_again(read, message):
    text = lines("rank,value,Depth (cm)/1,2.5,10")
    assert len(read(text, ignore=["depth"])) == 1
    said = message(lines("rank,value,Depth (cm),Status/1,2.5,10,R"), ignore=["depth"])
    assert "'Status'" in said and "Depth" not in said


@pytest.mark.parametrize(
    "options, words",
    [
        ({"where": {"metal": "Pb"}}, "where has 'metal', but no column has that name"),
        ({"ignore": ["metal"]}, "ignore has 'metal', but no column has that name"),
        ({"where": {"analyte": "Lead"}}, "where has 'Lead'"),
        ({"where": {"analyte": ["Pb", "Zn"]}}, "where has 'Zn'"),
        ({"where": {"analyte": []}}, "where leaves no row"),
        ({"marks": {"U": "<"}}, "marks needs a column of marks"),
    ],
)
def test_what_matches_nothing_is_refused_with_what_is_there(read, options, words):
    with pytest.raises(ValueError, match=rf"(?s){words}.*Pb \(12\), As \(12\), Cd \(12\)"):
        read(LONG, **options)


@pytest.mark.parametrize(
    "where, values",
    [
        ({"Metal": "lead"}, [1, 2]),
        ({"metal": ["Lead", "Co", "CO"]}, [1, 2, 3, 4]),
        ({"metal": ["CO"]}, [4]),
        ({"metal": "Lead", "depth": 0.5}, [1]),
        ({"depth": np.int64(1)}, [2, 3]),
        ({"depth": None, "metal": ["CO"]}, [4]),
    ],
)
def test_which_rows_are_selected(read_past, where, values):
    rows = [["Lead", 0.5, 1], ["Lead", 1, 2], ["Co", 1, 3], ["CO", None, 4]]
    text = lines("metal,depth,value/Lead,0.50,1/Lead,1.0,2/Co,1.0,3/CO,,4")
    for content in text, {"a": [["metal", "depth", "value"], *rows]}:
        skipped = [5] if where.get("depth") else []  # its blank depth would draw a warning
        frame = read_past(content, where=where, skip_rows=skipped)
        assert frame["value"].tolist() == values


def test_another_spelling_is_not_dropped_in_silence(read, message):
    text = lines("metal,value/Lead,1.5/LEAD,2.5/Zinc,3.5")
    assert "['LEAD', 'Lead']. In where=, list" in message(text, where={"metal": "Lead"})
    assert read(text, where={"metal": ["LEAD", "Lead"]})["value"].tolist() == [1.5, 2.5]


def test_nor_is_one_that_a_list_leaves_out(read, message):
    text = lines("site,value/North,1.5/north,2.5/South,3.5/East,4.5/east,5.5")
    where = {"site": ["North", "South"]}
    said = message(text, where=where)
    assert "['North', 'north']. In where=, list" in said and "skip_rows=[3]" in said
    assert read(text, where=where, skip_rows=[3])["value"].tolist() == [1.5, 3.5]
    assert read(text, where={"site": ["North", "north", "South"]})["value"].size == 3
    assert "['North', 'north']" in message(text, where={"site": ["NORTH", "South"]})  # pooled


def test_a_blank_is_not_dropped_in_silence(follow_advice):
    text = lines("metal,value/Lead,1.5/,2.5/Zinc,3.5")
    advice = follow_advice(text, "row 3.*for a blank", UserWarning, where={"metal": "Lead"})
    assert advice == [[[1, 1.5]]]


def test_rows_that_are_not_selected_need_not_be_numbers(read, message):
    text = lines("test,fraction,value/Pb,Total,1.5/Odour,,faint/Pb,Dissolved,0.5/Pb,Total,2.5")
    assert "use where=" in message(text)
    assert read(text, where={"test": "Pb", "fraction": "Total"})["value"].tolist() == [1.5, 2.5]


def test_a_row_per_rank_can_be_selected(read):
    text = lines("metal,a,b/Pb,1.5,1.6/Zn,7,8/Pb,2.5,2.6")
    frame = read(text, where={"metal": "Pb"}, cycle_columns=["a", "b"])
    assert frame.to_dict("list") == {"rank": [1, 2, 1, 2], "value": [1.5, 2.5, 1.6, 2.6]}


def test_from_a_laboratorys_workbook_to_the_sample_by_the_messages(read, message):
    names = ["Lab ID", "Rank", "Analyte", "Result", "Units", "Flag", "Status"]
    results = [(2, "U*", "Final"), (3.5, None, "Final"), (90, None, "Rejected")]
    rows = [
        [f"L24-{rank}", rank, analyte, number, "mg/kg", flag, status]
        for rank, (number, flag, status) in enumerate(results, 1)
        for analyte in ("Lead", "Zinc")
    ]
    book = {
        "Cover": [["Work order", "L24"], ["Samples", 3]],
        "Results": [["Analytical report"], [], names, *rows, [], ["Checked by Ann"]],
    }
    columns = {"value": "Result", "rank": "Rank"}
    options = {}
    for shown, answer in [
        ("'Result': 2, 2, 3.5", {"columns": columns}),
        ("skip_rows=[11]", {"skip_rows": [11]}),
        ("'Analyte': Lead (3), Zinc (3)", {"where": {"Analyte": "Lead"}}),
        ("'Units': mg/kg (3)", {"ignore": ["Units"]}),
        ("'Flag': blank (2), U* (1)", {"columns": columns | {"qualifier": ["Flag", "Status"]}}),
        ("'Status': Final (2), Rej", {"marks": {"U*": "<", "Final": "=", "Rejected": "lost"}}),
    ]:
        said = message(book, **options)
        assert shown in said and f"{next(iter(answer))}=" in said
        options |= answer
    frame = read(book, **options)
    assert frame["value"].fillna(0).tolist() == [pd.Interval(-np.inf, 2.0, "neither"), 3.5, 0]


def test_a_workbooks_date_is_selected_as_one_would_write_it(read):
    days = [datetime.date(2024, 5, day) for day in (1, 2)]
    book = {"a": [["day", "value"], [days[0], 1.5], [days[1], 2.5]]}
    for day in days[0], "2024-05-01":
        assert read(book, where={"day": day})["value"].tolist() == [1.5]
