"""Rows line up with their header: in the forms that R 4.2 writes, and despite stray quotes."""

import itertools

import pytest

CYCLES = ["r = 1", "r = 2"]
UNITS = [[1, 6.4], [2, 8.8], [1, 5.25], [2, 7]]
PAIRS = [[6.4, 6.1, 1, 1], [8.3, 8.8, 1, 1]]

# Each object's column names, row names and rows, and the sample in it.
OBJECTS = {
    "frame": (["rank", "value"], "1234", UNITS, UNITS),
    "named rows": (["value", "rank"], "abcd", [row[::-1] for row in UNITS], UNITS),
    "covariate": (["temp", "rank", "value"], "1234", [[14.5, *row] for row in UNITS], UNITS),
    "pairs": (["x", "y", "site"], "12", [[6.4, 6.1, "N"], [8.3, 8.8, "S"]], PAIRS),
    "RSSampling": (["m = 1", "m = 2"], CYCLES, [[6.4, 8.8], [5.25, 7]], UNITS),
    "as a frame": (["m...1", "m...2"], CYCLES, [[6.4, 8.8], [5.25, 7]], UNITS),
    "vector": (["x"], "12", [[6.4], [8.8]], [[1, 6.4], [1, 8.8]]),
}
# The delimiter, the decimal mark, and whether the row names have a header cell.
WRITERS = {
    "write.csv": (",", ".", True),
    "write.csv2": (";", ",", True),
    "write.table": (" ", ".", False),
    "dec": (" ", ",", False),
    "tabs": ("\t", ".", False),
    "commas": (",", ".", False),
    "col.names=NA": ("\t", ".", True),
}


def written(names, labels, rows, delimiter, mark, corner, quote, row_names):
    def cell(item):
        if isinstance(item, str):
            return f'"{item}"' if quote else item
        return str(item).replace(".", mark)

    if row_names:
        names = [""] * corner + names
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    return "".join(delimiter.join(map(cell, row)) + "\n" for row in [names, *rows])


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("name", OBJECTS)
def test_with_and_without_quotes_and_row_names(read_past, name, writer):
    *table, expected = OBJECTS[name]
    for quote, row_names in itertools.product([True, False], repeat=2):
        text = written(*table, *WRITERS[writer], quote, row_names)
        assert read_past(text).to_numpy().tolist() == expected, text


def test_an_empty_last_column_is_not_a_closing_delimiter(read, follow_advice):
    text = '"x"\t"y"\t"note"\n"1"\t6.4\t6.1\t""\n"2"\t8.3\t8.8\t""\n'
    for form in text, text.replace('""', ""), text.replace("\t", " "):
        assert read(form).to_numpy().tolist() == PAIRS
    assert follow_advice(text.replace('"', ""), "row name", UserWarning)[0] == PAIRS


@pytest.mark.parametrize(
    "text",
    [
        "id,x,y,temp\n1,6.4,6.1,14,\n2,8.3,8.8,15,\n",
        '"id","x","y","temp"\n"1","6.4","6.1","14",""\n"2","8.3","8.8","15",""\n',
        '"plot","x","y","temp"\n"N",6.4,6.1,14,\n"S",8.3,8.8,15,\n',
    ],
)
def test_a_closing_delimiter_is_not_a_row_name(read_past, text):
    assert read_past(text).to_numpy().tolist() == PAIRS


def test_a_decimal_comma_or_a_nameless_column_is_not_a_row_name(read):
    for text in "rank,value\n1,2,5\n2,3,5\n", "id;x;y\n1;2,5;3,5;7\n2;2,1;3,1;8\n":
        with pytest.raises(ValueError, match="row_names=True"):
            read(text)


def test_row_names_that_a_spreadsheet_has_moved_under_the_header(follow_advice):
    rows = [["x", "y"], [1, 6.4, 6.1], [2, 8.3, 8.8], [3, 5.5, 5.1]]
    assert follow_advice({"a": rows}, "row name", UserWarning)[0][:2] == PAIRS


def test_quotes_escaped_with_a_backslash(read):
    text = '"site" "rank" "value"\n"1" "5\\" pipe" 1 6.4\n"2" "\\"Fen\\"" 2 8.8\n'
    assert read(text).to_numpy().tolist() == UNITS[:2]
    assert read('"path","rank","value"\n"C:\\a\\",1,6.4\n').to_numpy().tolist() == UNITS[:1]


def test_unquoted_row_names_beside_an_id(read):
    frame = read("id x y\nAsh 1 24.5 21.5\nElm 2 18.5 13.5\nOak 3 19.5 18.5\n")
    assert frame[["x", "y"]].to_numpy().tolist() == [[24.5, 21.5], [18.5, 13.5], [19.5, 18.5]]


@pytest.mark.parametrize(
    "content, lost",
    [
        ('rank,site,value\n1,North,4\n2,",6\n3,",7\n1,South,8\n', 3),
        ('site,rank,value\nNorth,1,4\n",2,6\n",3,7\n', 3),
        ('rank;site;value;note\n1;North;4\n2;";6\n3;";7\n', 3),
        ('rank,value,site\n1,4,North\n2,6,"\n3,7,South\n', 3),
        ('rank,value,site\n1,4,"North\n2,<1,South"\n', 2),
        ('rank,site,by,value,temp\n1,North,Ann,4,13\n2,",",6,14\n', 3),
        ('rank,value,"note\n1,4,wet\n2,6,"\n1,5,dry\n', 1),
    ],
)
def test_stray_quotes_lose_no_row(read, content, lost):
    with pytest.raises(ValueError, match=f"row {lost} has an unclosed quote"):
        read(content)


def test_skipping_a_row_does_not_skip_those_that_it_swallowed(read):
    with pytest.raises(ValueError, match="unclosed quote"):
        read('rank,site,value\n1,North,4\n2,",6\n3,",7\n', skip_rows=[3])


@pytest.mark.parametrize(
    "note", ['5" pipe', '"wet, cold\nand 3, 4"', '"two\n\nlines"', '"a ""b"""']
)
def test_quotes_in_notes_are_harmless(read_past, note):
    frame = read_past(f"rank,value,note,temp,tag\n1,4,{note},13,7\n2,6,{note},14,8\n")
    assert frame.to_dict("list") == {"rank": [1, 2], "value": [4, 6]}


@pytest.mark.parametrize("row", ["2,2", "2,2,1,5", "2,2,lost"])
def test_a_row_with_a_rank_is_never_to_be_skipped(read, row):
    with pytest.raises(ValueError, match="row 3") as caught:
        read(f"plot,rank,value\n1,1,1.1\n{row}\n3,3,2.5\n")
    assert "skip_rows" not in str(caught.value)
    assert ("NA" in str(caught.value)) == (row != "2,2,1,5")
    mended = read("plot,rank,value\n1,1,1.1\n2,2,NA\n3,3,2.5\n")
    assert mended["value"].isna().tolist() == [False, True, False]


def test_a_short_note_may_be_skipped(follow_advice):
    assert follow_advice("rank,value\n1,6.4\nBy Ann\n", "Write NA.*a note") == [UNITS[:1]]


@pytest.mark.parametrize(
    "text",
    [
        "tag,x,y\n1,Fen,6.4,6.1\n2,Ash,8.3,8.8\n",
        "tag;temp;x;y\n1;Fen;14;6,4;6,1\n2;Ash;15;8,3;8,8\n",
        "tag;temp;x;y\n1;7;14;6,4;6,1\n2;8;19;8,3;8,8\n",
        "x;y\nFen;6,4;6,1\nAsh;8,3;8,8\n",
        '"x","y"\n"1",6.4,6.1\n"2",8.3,8.8\n',
        "x,y,note\n6.4,6.1,,\n8.3,8.8,\n",
        'x,y\n6.4,6.1\n""\n8.3,8.8\n',
    ],
)
def test_rows_that_line_up_in_one_way_only(read, text):
    assert read(text).to_numpy().tolist() == PAIRS


def test_ranks_in_place_of_values_show_row_names(read):
    assert read("rank;value\n1;2;6,4\n2;1;8,8\n").to_numpy().tolist() == [[2, 6.4], [1, 8.8]]


@pytest.mark.parametrize(
    "text",
    [
        "rank;value\n1;30;6,4\n2;12;8,8\n",
        "site;x;y\nFen;1;6,4;6,1\nAsh;2;8,3;8,8\n",
        "id;x;y\n17;1;6,4;6,1\n25;2;8,3;8,8\n",
        "id;x;y\nFen;7;6,4;6,1\nAsh;4;8,3;8,8\n",
        "x;y\nFen;6,4;6,1\nFen;8,3;8,8\n",
        ";x;y\n1;Fen;6,4;6,1\n2;Ash;8,3;8,8\n",
        'x;y\n"17";6,4;6,1\n"25";8,3;8,8\n',
        "rank value temp\n1 6.4 14\n2 15\n1 5.5 13\n2 7.5 12\n1 4.5 12\n",
    ],
)
def test_rows_that_could_line_up_in_two_ways(read, text):
    with pytest.raises(ValueError, match="has . cells"):
        read(text)


def test_a_spare_empty_cell_after_the_last_value(read):
    assert read("rank,value\n1,6,\n2,8\n").to_numpy().tolist() == [[1, 6], [2, 8]]


def test_row_names_beside_values_that_were_all_lost(read):
    assert read('"x" "y"\n"1" 6.4 NA\n"2" 8.3 NA\n')["x"].tolist() == [6.4, 8.3]


def test_one_row_is_too_few_to_show_row_names(read_past):
    assert read_past({"a": [["x", "y"], [1, 6.4, 6.1]]}).to_numpy().tolist() == [[1, 6.4, 1, 1]]


def test_unquoted_row_names_before_a_label_or_ranks(read):
    assert read("tag;x;y\n1;Fen;6,4;6,1\n2;Ash;8,3;8,8\n")["x"].tolist() == [6.4, 8.3]
    frame = read("rank;value\n1;3;6,4\n2;1;8,8\n3;3;5,5\n")
    assert frame.to_numpy().tolist() == [[3, 6.4], [1, 8.8], [3, 5.5]]


def test_a_quote_that_is_unclosed_only_under_another_delimiter(read_past):
    assert len(read_past('note,rank,value\na;"b,1,6.4\n' + "wet,2,8.8\n" * 20_000)) == 20_001


def test_a_note_that_opens_with_the_delimiter_is_no_ditto_mark(read):
    assert read('note,rank,value,a,b,c\n",wet",1,6.4\n').to_numpy().tolist() == UNITS[:1]


@pytest.mark.parametrize("text", ["id,x,y\n1,1,2,5\n2,2,3,5\n", "id,x,y\n1,Fen,2,5\n2,Ash,3,5\n"])
def test_row_names_are_not_assumed_where_a_comma_may_be_decimal(read, text):
    with pytest.raises(ValueError, match="row_names=True"):
        read(text)


def test_a_label_in_the_second_column_shows_row_names(read_past):
    assert read_past("tag;temp;x;y\n1;Fen;24;6,4;6,1\n2;Ash;19;8,3;8,8\n")["x"].tolist() == [
        6.4,
        8.3,
    ]


def test_ditto_marks_after_the_values_move_nothing(read_past):
    assert read_past('rank,value,site,by\n1,6.4,","\n').to_numpy().tolist() == UNITS[:1]
