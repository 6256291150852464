"""A guessed layout must explain the whole table, and a refusal must give a call that works."""

import pytest


def lines(text):
    return text.replace("/", "\n") + "\n"


@pytest.mark.parametrize(
    "text, first",
    [
        ("Y,R1,R2,R3/15.2,3,3,2/8.1,1,2,1/11.0,2,1,2", [3, 15.2]),
        ("id,rank_1,rank_2,height/1,5,4,31/2,1,2,12/3,3,3,20", [5, 31]),
        ("cycle,eggs,r1,r2/1,0,1,2/1,4,2,2/2,3,2,1/2,1,1,1", [1, 0]),
        ("Y,R1,R2,R3/4.4,1,1.5,1/5.5,2,2,2/6.2,3,2.5,3", [1, 4.4]),
        ("mass;R1;R2/8;1;1/9;1;2/12;2;2/17;3;3", [1, 8]),
        ("cycle,Y,R1,R2,R3/1,14.1,2,3,2/2,9.8,1,1,2/3,17.3,3,3,3/4,12.0,2,1,1", [2, 14.1]),
        ("cycle,mass,R1,R2,R3/1,14.1,2,3,2/2,9.8,1,1,2/3,17.3,3,3,3/4,12.0,2,1,1", [2, 14.1]),
        ("Y,R1,R2,R3/14.1,2,3,2/9.8,1,-999,2/17.3,3,3,3/12.0,2,1,1", [2, 14.1]),
        ("Y,R1,R2,R3/10,1,1,2/11,2,3,2/12,3,3,3/13,2,1,1", [1, 10]),
        ("x,y,R1,R2/1.5,2.5,1,2/3.5,2.1,2,1/3.1,2.2,2,2", [1.5, 2.5, 1, 2]),
    ],
)
def test_rankers_are_not_taken_for_ranks_of_a_cycle(follow_advice, text, first):
    as_units, as_cycles = follow_advice(lines(text), "hold only ranks")
    assert as_units[0] == first and len(as_units) == text.count("/")
    assert len(as_cycles) > len(as_units)


def test_a_cycle_column_does_not_vouch_for_many_rows_of_ranks(read):
    rows = [f"{i},{10.5 + i % 3},{1 + i % 2},{1 + i // 2 % 2}" for i in range(1, 13)]
    with pytest.raises(ValueError, match="hold only ranks"):
        read("\n".join(["cycle,mass,R1,R2", *rows]))


@pytest.mark.parametrize("form", ["{}%", "{} g", "${}", "{}°C"])
def test_a_measurement_with_units_is_not_dropped_for_its_ranks(read, form):
    text = "size,R1,R2/{},2,3/{},1,1/{},3,3/{},2,1".format(*map(form.format, [45, 10, 80, 30]))
    with pytest.raises(ValueError, match="hold only ranks, and 'size'"):
        read(lines(text))


@pytest.mark.parametrize(
    "text",
    [
        ",R1,R2/low,3.2,3.4/high,5.1,4.7",
        "order statistic,R1,R2/1,3.2,3.4/2,5.1,4.7",
        ",R1,R2/1st,3.2,2.8/2nd,5.1,4.7",
    ],
)
def test_a_small_matrix_may_be_transposed(follow_advice, text):
    assert follow_advice(lines(text), "transposed")[0][:2] == [[1, 3.2], [2, 5.1]]


def test_counts_in_perfect_order_are_not_rankings(read):
    frame = read(lines("R1,R2,R3,temp/1,2,3,18.5/1,2,3,19.1/1,2,3,17.2"))
    assert frame["value"].tolist() == [1, 2, 3] * 3


def test_coordinates_on_another_sheet_are_not_taken_for_the_sample(read):
    book = {"data": [["rank", "Mass"], [1, 4.5]], "map": [["plot", "x", "y"], ["Fen", 51.2, 0.4]]}
    with pytest.raises(ValueError, match="sheet='data'"):
        read(book)


@pytest.mark.parametrize("header", ["rank,value,value", "rank 1,rank 1,rank 2"])
def test_equal_names_get_no_call_that_would_fail(read, header):
    with pytest.raises(ValueError, match=r"\]; rename one"):
        read(lines(f"{header}/1,2.5,3.5"))


@pytest.mark.parametrize(
    "text, values",
    [
        ("cycle,rank 1,rank 2,temp/1,3.2,5.1,14.5/2,2.8,4.6,12.0", [3.2, 5.1, 2.8, 4.6]),
        ("cycle,rank 1,rank 2/1,1,2/2,2,2", [1, 2, 2, 2]),
        ("plot,R1,R2/North,1,2/South,2,2", [1, 2, 2, 2]),
        ("plot,R1,R2/101,1,2/105,1,1/230,2,1", [1, 2, 1, 1, 2, 1]),
        ("R1,R2,temp/0,2,14.5/1,1,12.0", [0, 2, 1, 1]),
        ("rank 1,rank 2,rain 3,NO3/1.5,2.5,14.5,0.7", [1.5, 2.5]),
        ("R1,R2,temp/2,7,14.5/1,6,12.0", [2, 7, 1, 6]),
        ("R1,R2,temp/1,5,14.5/7,2,12.0/2,5,11.5", [1, 5, 7, 2, 2, 5]),
        ("year,R1,R2/2021,4,3/2022,5,5/2023,7,6/2024,9,9", [4, 3, 5, 5, 7, 6, 9, 9]),
        ("cycle,R1,R2,temp/1,4,3,14.5/2,1,5,12.0", [4, 3, 1, 5]),
        ("cycle,R1,R2,temp/1,1,2,14.5/2,2,2,12.0", [1, 2, 2, 2]),
        ("plot,R1,R2/17,1,2/4,2,2/23,1,1", [1, 2, 2, 2, 1, 1]),
        ("R1,R2,temp" + "/1,2,14.5/1,2,12.0" * 5, [1, 2] * 10),
        ("cycle,r = 1,r = 2/1,1.5,2.5/2,1.25,3", [1.5, 2.5, 1.25, 3]),
        ("plot,rank 1,rank 2/M1,1.5,2.5/M2,1.25,3", [1.5, 2.5, 1.25, 3]),
        ("plot,R1,R2,order/M1,1.5,2.5,Diptera/M2,1.25,3,Odonata", [1.5, 2.5, 1.25, 3]),
        ("plot,R1,R2/P1,210,181/P2,211,195", [210, 181, 211, 195]),
        ("by,R1,R2/Frank,1.5,2.5/Frank,1.25,3", [1.5, 2.5, 1.25, 3]),
    ],
)
def test_covariates_small_counts_and_names_raise_no_doubt(read, text, values):
    frame = read(lines(text))
    assert frame.to_dict("list") == {"rank": [1, 2] * (len(values) // 2), "value": values}


@pytest.mark.parametrize(
    "header, labels",
    [
        (",r = 1,r = 2,r = 3", "m = 1,m = 2,m = 3"),
        (",R1,R2,R3", "Rank 1,Rank 2,Rank 3"),
        ("Rang,r1,r2,r3", "1,2,3"),
        ("cycle,1,2,3", "rank 1,rank 2,rank 3"),
        ("label,r1,r2,r3", "m1,m2,m3"),
        (",R1,R2,R3", "low,middle,high"),
        ("rank,cycle 1,cycle 2,cycle 3", "1,2,3"),
    ],
)
def test_a_row_per_rank(follow_advice, header, labels):
    low, middle, high = labels.split(",")
    text = f"{header}/{low},1.1,1.2,1.0/{middle},2.1,2.4,2.2/{high},3.5,3.1,3.3"
    rows = follow_advice(lines(text), "cycle_columns")[0]
    assert rows[:4] == [[1, 1.1], [2, 2.1], [3, 3.5], [1, 1.2]] and len(rows) == 9


@pytest.mark.parametrize("labels", [("2", "1"), ("1", "3"), ("m = 1", "m = 1")])
def test_a_row_per_rank_must_be_in_order(read, labels):
    with pytest.raises(ValueError, match="in order"):
        read("rank,a,b\n{},1.5,1.6\n{},2.5,2.6\n".format(*labels), cycle_columns=["a", "b"])


def test_an_empty_row_does_not_renumber_the_ranks(read):
    with pytest.raises(ValueError, match="row 3 is empty"):
        read(lines("May,June/4.1,5.3/,/8.8,9.0"), cycle_columns=["May", "June"])


@pytest.mark.parametrize(
    "names", ["rx,ry", "Rang_x,Rang_y", "i,j", "order1,order2", "puesto_a,puesto_b"]
)
def test_the_ranks_of_pairs_are_not_dropped(follow_advice, names):
    ranked, unranked = follow_advice(lines(f"x,y,{names}/1.5,2.5,1,3/3.5,2.1,2,2"), "ranks of")
    assert ranked == [[1.5, 2.5, 1, 3], [3.5, 2.1, 2, 2]]
    assert unranked == [[1.5, 2.5, 1, 1], [3.5, 2.1, 1, 1]]


def test_a_value_and_its_concomitant_are_not_taken_for_a_pair(follow_advice):
    by_x, by_y, _ = follow_advice(lines("Y,X,R1/1.5,7.5,1/3.5,9.1,2"), "ranks of")
    assert (by_x, by_y) == ([[1, 7.5], [2, 9.1]], [[1, 1.5], [2, 3.5]])


def test_pairs_may_have_covariates(read):
    frame = read(lines("id,x,y,sex,group/1,1.5,2.5,1,2/2,3.5,2.1,2,1"))
    assert frame.to_numpy().tolist() == [[1.5, 2.5, 1, 1], [3.5, 2.1, 1, 1]]


def test_scores_beside_pairs_are_not_taken_for_ranks(read):
    rows = "1.5,2.5,3,3/3.5,2.1,3,1/2.2,4.4,3,1/5.1,1.9,2,1"
    assert read(lines(f"x,y,pain1,pain2/{rows}"))["x_rank"].tolist() == [1] * 4


def test_a_refusal_stays_short_under_a_very_wide_header(read):
    with pytest.raises(ValueError, match="must run") as refusal:
        read(",".join(f"R{i}" for i in range(16_000)) + "\n" + ",".join(["1.5"] * 16_000))
    assert len(str(refusal.value)) < 11_000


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
    with pytest.raises(ValueError, match="no header"):
        read("<0.5\n1.5\n2.5\n")
    with pytest.raises(ValueError, match="row 2, column 'mass': 'ND'"):
        read("mass\nND\n1.5\n2.5\n")
    with pytest.raises(ValueError, match="'value': 'mass'"):
        read("plot,mass\nFen,ND\nMill,1.5\nAsh,2.5\n")


@pytest.mark.parametrize(
    "top, number",
    [("0", 0), ("2024", 2024), ("Survey/2024", 2024), ("Survey//0", 0), ("Survey//2024", 2024)],
)
@pytest.mark.parametrize("first, second", [(12, 15), (3.2, 5.1), (3.25, 5.1)])
def test_a_number_that_may_head_a_lone_column_is_in_doubt(
    follow_advice, top, number, first, second
):
    skipped, kept = follow_advice(lines(f"{top}/{first}/{second}"), "may be a heading")
    assert skipped == [[1, first], [1, second]] and kept == [[1, number], *skipped]


@pytest.mark.parametrize("text", [",0/0,12/1,15", ",2024/0,12/1,15"])
def test_a_nameless_series_is_not_joined_to_its_index(follow_advice, text):
    assert follow_advice(lines(text), "no header.*If that row is data") == [[[1, 12], [1, 15]]]


@pytest.mark.parametrize("text", ["0,1/1.5,2.5", ",0,1/0,1.5,2.5", "site,2020,2021/Fen,1.5,2.5"])
def test_a_header_of_numbers_is_shown_with_its_calls(follow_advice, text):
    pairs, cycles, _ = follow_advice(lines(text), "The header seems to be row 1")
    assert (pairs, cycles) == ([[1.5, 2.5, 1, 1]], [[1, 1.5], [2, 2.5]])


@pytest.mark.parametrize("text", ["id,2021/17,214/12,259", "Survey//id 2021/17 214/12 259"])
def test_two_columns_under_a_name_and_a_number_are_not_joined(read, text):
    with pytest.raises(ValueError, match=r"no header.*\['id', '2021'\]"):
        read(lines(text))
    assert read(lines(text), columns={"value": "2021"})["value"].tolist() == [214, 259]


def test_decimal_commas_stay_whole_under_one_heading(read):
    assert read(lines("mass 2021/,25/17,25/12,5"))["value"].tolist() == [0.25, 17.25, 12.5]
    with pytest.raises(ValueError, match="'<0,5' is not a number"):
        read(lines("mass/<0,5/17,25/12,5"))


def test_a_first_value_like_the_others_is_not_a_heading(read):
    assert read(lines("count/0/12/15"))["value"].tolist() == [0, 12, 15]
    assert read(lines("0/3/2"))["value"].tolist() == [0, 3, 2]
    assert read(lines("2024/1850/2210"))["value"].tolist() == [2024, 1850, 2210]


def test_two_columns_are_not_taken_for_one(follow_advice):
    assert follow_advice("1,25\n2,37\n", "no header") == [[[1, 1.25], [1, 2.37]]]
    named, whole = follow_advice("x\n1,25\n2,37\n", "row name")
    assert (named, whole) == ([[1, 25], [1, 37]], [[1, 1.25], [1, 2.37]])
    ranked, unranked = follow_advice(lines("order,value/1,4.5/2,6.5/1,3.5"), "may hold the ranks")
    assert [row[0] for row in ranked] == [1, 2, 1] and [row[0] for row in unranked] == [1, 1, 1]


@pytest.mark.parametrize(
    "text, header",
    [
        ('"","rank","y"/"1",1,214/"2",2,259', "'rank', 'y'"),
        ("rank,y/1,214/2,259", "'rank', 'y'"),
        ("rank y/1 214/2 259", "'rank', 'y'"),
        ('"rank" "y"/"1" 1 214/"2" 2 259', "'rank', 'y'"),
        ("Survey;2024/Site;North//Rang;Gewicht/1;214/2;259", "'Rang', 'Gewicht'"),
        ("順位,体重/1,214/2,259", "'順位', '体重'"),
        ("Zyklus;Rang 1;Rang 2/1;214;259", "'Zyklus', 'Rang 1', 'Rang 2'"),
        ("plot,1,2/North,214,259", "'plot', '1', '2'"),
    ],
)
def test_an_unknown_header_is_shown_with_the_call_that_reads_it(follow_advice, text, header):
    assert follow_advice(lines(text), rf"no header.*\[{header}\]")[0] == [[1, 214], [2, 259]]


@pytest.mark.parametrize(
    "text, cause, first",
    [
        ("rank 1,rank 3/1.5,2.5", "must run", [[1, 1.5], [3, 2.5]]),
        ("R1,R2,R3 dry/1.5,2.5,3.5", "not clear", [[1, 1.5], [2, 2.5]]),
        ("rank 1,rank 2,rnak 3/1.5,2.5,3.5", "not clear", [[1, 1.5], [2, 2.5]]),
        ("rank_1,rank_2,Rnk3/1.5,2.5,3.5", "not clear", [[1, 1.5], [2, 2.5]]),
        ("R1,R2,/1.5,2.5,3.5", "not clear", [[1, 1.5], [2, 2.5]]),
        ("rank,value,x,y,x_rank,y_rank/1,4.5,1,1,1,1", "choose", [[1, 4.5]]),
    ],
)
def test_other_doubts_are_settled_by_their_advice(follow_advice, text, cause, first):
    assert follow_advice(lines(text), cause)[0] == first
