"""The header is found by its names, and a file without one is shown with the forms of the call."""

import ast
import re

import pytest

from rsslib import paired_sign_test


def lines(text):
    return text.replace("/", "\n") + "\n"


def test_coordinates_on_another_sheet_are_not_taken_for_the_sample(read):
    book = {"data": [["rank", "Mass"], [1, 4.5]], "map": [["plot", "x", "y"], ["Fen", 51.2, 0.4]]}
    with pytest.raises(ValueError, match=r"\['data', 'map'\].*sheet="):
        read(book)


@pytest.mark.parametrize("header", ["rank,value,value", "rank 1,rank 1,rank 2"])
def test_equal_names_get_no_call_that_would_fail(read, header):
    with pytest.raises(ValueError, match=r"\]; rename one"):
        read(lines(f"{header}/1,2.5,3.5"))


@pytest.mark.parametrize(
    "text",
    [
        "value/14.5/12.25",
        "Body mass (g)/14.5/12.25",
        "Mass, g/14.5/12.25",
        "Gewicht/14,5/12,25",
        "14.5/12.25",
        ",mass/0,14.5/1,12.25",
        "Spring survey/value/14.5/12.25",
        "Spring survey//mass/14.5/12.25",
        "id,value/1,14.5/2,12.25",
        "plot,value/North,14.5/South,12.25",
    ],
)
def test_a_lone_column_is_a_simple_random_sample(read, text):
    assert read(lines(text)).to_dict("list") == {"rank": [1, 1], "value": [14.5, 12.25]}


def test_a_lone_column_keeps_its_first_and_missing_values(read):
    assert read('NA\n1.5\n""\n2.5\n')["value"].isna().tolist() == [True, False, True, False]
    with pytest.raises(ValueError, match="'mass': ND, 1.5, 2.5"):
        read("plot,mass\nFen,ND\nMill,1.5\nAsh,2.5\n")


def test_a_lone_column_under_a_title_of_two_cells(read):
    text = "Survey;2024/;/Gewicht;/14,5;/12,25;"
    assert read(lines(text))["value"].tolist() == [14.5, 12.25]
    assert read(lines(text.replace("Gewicht", "value")))["value"].tolist() == [14.5, 12.25]


@pytest.mark.parametrize("text", ["id,2021/17,214/12,259", "Survey//id 2021/17 214/12 259"])
def test_two_columns_under_a_name_and_a_number_are_not_joined(read_past, text):
    with pytest.raises(ValueError, match="(?s)no header.*'id': 17, 12.*'2021': 214, 259"):
        read_past(lines(text))
    assert read_past(lines(text), columns={"value": "2021"})["value"].tolist() == [214, 259]


def test_decimal_commas_stay_whole_under_one_heading(read):
    assert read(lines("mass 2021/,25/17,25/12,5"))["value"].tolist() == [0.25, 17.25, 12.5]


def test_two_columns_are_not_taken_for_one(follow_advice):
    assert follow_advice("1,25\n2,37\n", "no header") == [[[1, 1.25], [1, 2.37]]]
    named, whole = follow_advice("x\n1,25\n2,37\n", "row name")
    assert (named, whole) == ([[1, 25], [1, 37]], [[1, 1.25], [1, 2.37]])


@pytest.mark.parametrize("name", ["Measured value", "Cd (mg/kg)"])
@pytest.mark.parametrize("second", ["< 0.5", "1.3"])
def test_a_limit_is_not_split_at_its_space(read, name, second):
    text = f"{name}\n< 0.5\n{second}\n< 0.5\n< 0.5\n< 0.5\n"
    for options in {}, {"columns": {"value": name}}:
        assert read(text, **options).equals(read(text.replace("< ", "<")))
        assert read(text, **options)["value"][0].right == 0.5


@pytest.mark.parametrize(
    "text",
    [
        "NA,1.5/2.5,3.5",
        "12 g/1.5/2.5",
        "#DIV0!/1.5/2.5",
        "mass/Fen,wet,1.5/Ash,dry,2.5",
        "site/Fen/Ash",
        "rank/1/2",
    ],
)
def test_what_is_not_a_lone_column(read, text):
    with pytest.raises(ValueError, match="no header"):
        read(lines(text))


def test_a_missing_value_after_a_gap_is_not_a_name(read):
    assert read(lines("mass//NA/1.5/2.5"), skip_rows=[2]).value.isna().tolist() == [
        True,
        False,
        False,
    ]


def test_a_name_is_matched_as_closely_as_it_can_be(read_past):
    text = lines("rank,Mass,mass,size (cm),size (mm)/1,1.5,2.5,3.5,4.5")
    for name, value in ("mass", 2.5), ("Size mm", 4.5):
        assert read_past(text, columns={"value": name})["value"].tolist() == [value]


def test_named_columns_of_ranks_leave_no_room_for_a_lone_column(read):
    with pytest.raises(ValueError, match="no header"):
        read(lines("mass/1.5"), rank_columns=["low", "high"])


def test_limits_with_decimal_commas_are_one_column(read):
    assert [limit.right for limit in read(lines("<0,5/<1,5"))["value"]] == [0.5, 1.5]


def test_a_lone_column_with_decimal_commas(read):
    assert read('"x"\n"1",25\n"2",37\n', row_names=False)["value"].tolist() == [1.25, 2.37]
    book = {"a": [["value"], ["1,25"], ["2,37", "wet"]]}
    with pytest.raises(UserWarning, match=r"\(no name\): blank"):
        read(book)


def filled_in(message, row_is, *names):
    """The form of the call for this layout, with the user's names in its blanks."""
    argument, form = re.search(rf"- A row per {row_is}: (\w+)=(.*[\]}}])", message).groups()
    if form.startswith("["):
        return {argument: list(names)}
    return {argument: dict(zip(ast.literal_eval(form), names, strict=True))}


@pytest.mark.parametrize(
    "text, rank, value",
    [
        ('"","rank","y"/"1",1,214/"2",2,259', "rank", "y"),
        ("rank y/1 214/2 259", "rank", "y"),
        ('"rank" "y"/"1" 1 214/"2" 2 259', "rank", "y"),
        ("Survey;2024/Site;North//Rang;Gewicht/1;214/2;259", "Rang", "Gewicht"),
        ("順位,体重/1,214/2,259", "順位", "体重"),
    ],
)
def test_an_unknown_header_is_shown_with_its_first_cells(read, message, text, rank, value):
    said = message(lines(text))
    assert f"\n  {rank!r}: 1, 2\n  {value!r}: 214, 259\n" in said
    frame = read(lines(text), **filled_in(said, "unit", value, rank))
    assert frame.to_numpy().tolist() == [[1, 214], [2, 259]]


@pytest.mark.parametrize(
    "row_is, names, expected",
    [
        ("unit", ["2021", None], [[1, 2.5]]),
        ("pair", ["2020", "2021", None, None], [[1.5, 2.5, 1, 1]]),
        ("cycle", ["2020", "2021"], [[1, 1.5], [2, 2.5]]),
        ("rank", ["2020", "2021"], [[1, 1.5], [1, 2.5]]),
    ],
)
def test_each_form_reads_its_layout(read_past, message, row_is, names, expected):
    text = lines("site,2020,2021/Fen,1.5,2.5")
    frame = read_past(text, **filled_in(message(text), row_is, *names))
    assert frame.to_numpy().tolist() == expected


@pytest.mark.parametrize(
    "text",
    [
        "Patient,Age,Ward,Pain on admission,Pain after dressing/1,71,A,6,4/2,64,B,5,5",
        "Depth (cm),Result (mg\\kg),Flag/10,2.5,U/20,3.5,",
        "Specimen,Deflection/3,2/1,4",
        ",2024/0,12/1,15",
    ],
)
def test_no_call_names_a_column(message, text):
    said = message(lines(text))
    shown, _, advice = said.partition("Say which column is which")
    for name in filter(None, text.partition("/")[0].split(",")):
        assert repr(name) in shown and name not in advice


def test_age_is_not_taken_for_pain(read, message):
    scores = [(6, 4)] * 15 + [(4, 5)] * 5 + [(3, 3)] * 20
    rows = [f"{i},{60 + i % 7},A,{x},{y}" for i, (x, y) in enumerate(scores, 1)]
    text = "\n".join(["Patient,Age,Ward,Before,After", *rows])
    call = filled_in(message(text), "pair", "Before", "After", None, None)
    assert "'Ward': A (40)" in message(text, **call)
    data = read(text, **call, ignore=["Age", "Ward"])
    assert paired_sign_test(data["x"], data["y"]).pvalue == pytest.approx(2 * 21_700 / 2**20)


def test_cells_beyond_a_workbooks_header_do_not_shift_what_is_shown(message):
    book = {"a": [["Rang", "Gewicht"], [2, 14.5, "wet"], [1, 12.5, "dry"]]}
    assert "'Gewicht': 14.5, 12.5" in message(book)


@pytest.mark.parametrize("table", ["rank,value/1,2.5/2,3.5", "value/2.5/3.5"])
def test_skipped_rows_do_not_count_towards_the_headers_depth(read, message, table):
    text = "".join(f"# comment {i}, by Ann\n" for i in range(120)) + lines(table)
    assert "skip_rows=" in message(text)
    assert read(text, skip_rows=range(1, 121)).value.tolist() == [2.5, 3.5]
