"""What the file says is not data is refused. Any other doubt is a warning, with its remedy."""

import pytest

from rsslib import read_sample, sign_test

DATA = ["3.25,5.17", "2.81,4.72", "3.96,6.03"]
VALUES = [3.25, 5.17, 2.81, 4.72, 3.96, 6.03]
NAMES = ["North", "Old Mill", "Fen"]


def lines(text):
    return text.replace("/", "\n") + "\n"


def table(labels, *more):
    rows = [f"{label},{numbers}" for label, numbers in zip(labels, DATA, strict=True)]
    return "\n".join(["plot,rank 1,rank 2", *rows, *more])


@pytest.mark.parametrize(
    "text, cause, kind",
    [
        (table(NAMES, "Total,9.5,9.5"), "labelled as a summary", ValueError),
        (table(NAMES, "Means:,9.5,9.5"), "labelled as a summary", ValueError),
        (table("123", "Mittel,3.34,5.31"), "numbering, and is the mean", ValueError),
        (table(["P1", "P2", "P3"], "Итого,10.02,15.92"), "numbering, and is the mean", ValueError),
        (table("123", ",3.3,5.3"), "numbering, and is the mean", ValueError),
        *(
            (table("123", f"{label},9.5,9.5"), "breaks the numbering, so", UserWarning)
            for label in ("Control", "平均", "Q1", "95% CI", "")
        ),
        (table(NAMES, "Moyenne,3.34,5.3067"), "worked out", UserWarning),
        (table("ABC", "Summe,,15.92", "Anzahl,3,3"), "worked out", UserWarning),
        (table(NAMES, "Écart-type,0.580,0.666"), "worked out", UserWarning),
        (table(NAMES, "Min,2.81,4.72", "Maximum,3.96,6.03"), "worked out", UserWarning),
        *(
            (table(NAMES, f"{label},9.5,9.5"), "labelled like a summary", UserWarning)
            for label in ("Mean (mg/kg)", "Avg.", "Std. dev.", "Overall mean of plots")
        ),
        (table(NAMES, "Measured by Ann,,"), "holds no value", UserWarning),
    ],
)
def test_a_last_row_that_may_not_be_data(follow_advice, text, cause, kind):
    without, kept = follow_advice(text, f"row 5.*{cause}", kind)
    assert [value for _, value in without] == VALUES
    assert len(kept) == 2 * text.count("\n")


@pytest.mark.parametrize(
    "text, rows",
    [
        ("plot,x,y/,2019,2020/1,5,4/2,6,5/3,7,6", "2"),
        ("plot,x,y/year,2019,2020/1,5,4/2,6,5/3,7,6", "2"),
        ("x,y/2019,2020/5,4/6,5", "2"),
        ("2024/3.2/5.1", "1"),
        ("Survey//value/2024/12/15", "4"),
        ("plot,R1,R2/-,-,-/North,3.2,5.1", "2"),
        ("cycle,rank,value/1,1,3.2/1,2,5.1/2,1,2.8/2,2,4.7/Moy,1,3/Moy,2,4.9", "6, 7"),
        ("cycle,1,2/1,3.2,5.1/2,2.8,4.7/cycle,1,2/3,3.3,4.1", "4"),
        ("id,x,y/1,3,4/2,5,8/Control,4,6", "4"),  # the mean, but in single digits
        ("x,y,/4.1,5.2,/3.9,5.8,/4.6,5.1,/4.2,5.4,promedio", "5"),
        ("mass/1.5/2.5/3.1/2.2/9.3", "6"),
        ("mass/1.5/2.5/3.1/2.2/2.325", "6"),
        ("plot,value/Fen,1.5/Ash,2.5/Elm,3.1/Oak,2.2/Mittel,2.3", "6"),
        ("value,plot/11.5,A/12.5,B/15.5,C/13.2,Mean/2.1,SD", "5, 6"),
        ("rank,value,plot/1,11.5,A/2,12.5,B/1,13.2,Average", "4"),
        ("cycle,R1,R2/1,3.2,5.1/1.5,2.8,4.7/2,3.3,4.1", "3"),
        ("R1,R2,cycle/3.2,5.1,1/2.8,4.7,2/3.3,4.1,extra", "4"),
    ],
)
def test_other_doubtful_rows(follow_advice, text, rows):
    without, kept = follow_advice(lines(text), rf"skip_rows=\[{rows}\]", UserWarning)
    assert len(without) < len(kept)


def test_a_warning_alters_nothing(write):
    text = lines("plot,rank 1,rank 2/1,2.5,3.5/2,2.7,4.1/Control,2.2,3.9")
    with pytest.warns(UserWarning, match=r"row 4.*keep_rows=\[4\]") as caught:
        assert read_sample(write(text))["value"].tolist() == [2.5, 3.5, 2.7, 4.1, 2.2, 3.9]
    assert len(caught) == 1


def test_naming_columns_or_skipping_one_row_does_not_let_another_through(read):
    text = table("123", "Mittel,3.34,5.31").replace("\n", "\n,g,g\n", 1)
    with pytest.raises(ValueError, match=r"units or a note, pass skip_rows=\[2\]"):
        read(text)
    with pytest.raises(ValueError, match=r"skip_rows=\[2, 6\]"):
        read(text, rank_columns=["rank 1", "rank 2"], skip_rows=[2])


@pytest.mark.parametrize(
    "text, size",
    [
        ("tillage,rank,value/Minimum,1,2.5/Minimum,2,3.5/Conventional,1,2.7/Conventional,2,3.1", 4),
        ("tillage,R1,R2/Deep,2.5,3.5/None,2.7,4.1/Minimum,2.2,3.9", 6),
        ("cycle,rank,value/1,1,3.2/,2,5.1/2,1,2.8/,2,4.7", 4),
        ("cycle,R1,R2/1,3.2,5.1/2,2.8,4.7/3,3.0,4.9", 6),  # the mean, but numbered
        ("cycle,R1,R2/1,-,-/2,3,4/3,,", 6),
        ("site,R1,R2/North,NA,NA/South,3,4", 4),
        ("site,R1,R2/North,4,6/South,6,8/Meadow,5,7", 6),
        ("site,R1,R2/North,14,16/South,14,16/Meadow,14,16", 6),
        ("temp,R1,R2/14.1,3.2,5.1/13,2.8,4.7/12,2.2,4.1/broken,3.1,4.4", 8),
        ("rank,value,size/1,4.1,1/2,5.2,2/1,3.3,average", 3),
        ("plot,R1,R2/101,1,2/105,1,1/230,2,1", 6),
        ("R1,R2,temp/0,2,14.5/1,1,12.0", 4),
        ("rank 1,rank 2,rain 3,ranker/1.5,2.5,14.5,Ann", 2),
        ("by,R1,R2/Frank,1.5,2.5/Frank,1.25,3", 4),
        ("cycle,r = 1,r = 2/1,1.5,2.5/2,1.25,3", 4),
        ("subject,x,y/1,1.5,2.5/2,3.5,2.1", 2),
        ("count/0/12/15", 3),
        ("0/7/15", 3),
        ("x,y//0,0/12,15", 2),
        ("mass/1.5/2.5/3.1/2.2/2.3", 5),  # the mean, by luck
        ("tillage,rank,value/Deep,1,3/Deep,2,4/Minimum,1,3", 3),
        ("fraction,value,basis/Total,2.5,Total/Total,3.5,Total", 2),
        ("analyte,value/Total Cd,2.5/Cd,3.5", 2),
        ("plot,rank,value/1,1,2.5/2,2,3.5/spare,3,", 3),  # a lost unit
        ('value/""/2.5', 2),
        ("site,value/Fen,2.5/Ash,3.5/Elm,1.5/A1,2.2/A2,4.4", 5),
        ("team,R1,R2/rank and file,3.2,5.1", 2),
        ("rang,order,R1,R2/7,7,3.2,5.1/9,9,2.8,4.7", 4),
        ("R1,R2,/3.2,5.1,wet", 2),
        ("R1,R2,depth/1,2,15/2,1,15", 4),
        ("value,dry/2.5,0/3.5,0", 2),
        ("value,by/2.5,Ann/3.5,Bo", 2),
        ("id,x,y/1,1,2,", 1),
        ("x (before),y (after)/2.5,3.5", 1),
        ("x (µg per L),y [ug per l in May]/2.5,3.5", 1),
        ("x (g),y/2.5,3.5", 1),
        ("R1,R2/1,2/2,1", 4),
        ("2024/1850/2210", 3),
        ("site,time,value/Fen,,2.5/Ash,06:30,3.5/Elm,07:10,1.5", 3),
        ("site,day,value/Fen,2024-05-01,2.5/Ash,2024-05-02,3.5/Elm,,1.5", 3),
    ],
)
def test_ordinary_rows_raise_no_doubt(read_past, text, size):
    assert len(read_past(lines(text))) == size


@pytest.mark.parametrize(
    "header, labels, kind",
    [
        (",r = 1,r = 2,r = 3", "m = 1,m = 2,m = 3", ValueError),
        ("cycle,1,2,3", "rank 1,rank 2,rank 3", ValueError),
        ("Rang,r1,r2,r3", "1,2,3", ValueError),
        ("order statistic,R1,R2,R3", "1,2,3", UserWarning),
        (",R1,R2,R3", "low,middle,high", UserWarning),
        (",r = 1,r = 2,r = 3", "a,b,c", UserWarning),
    ],
)
def test_a_row_per_rank(follow_advice, header, labels, kind):
    low, middle, high = labels.split(",")
    text = f"{header}/{low},1.1,1.2,1.0/{middle},2.1,2.4,2.2/{high},3.5,3.1,3.3"
    rows = follow_advice(lines(text), "transposed", kind)[0]
    assert rows[:4] == [[1, 1.1], [2, 2.1], [3, 3.5], [1, 1.2]] and len(rows) == 9


@pytest.mark.parametrize("rows", ["2,4,5/1,6,7", "1,4,5/3,6,7", "1,4,5/,,/2,6,7"])
def test_a_row_per_rank_must_be_in_order(read, rows):
    with pytest.raises(ValueError, match="in order"):
        read(lines(f"rank,a,b/{rows}"), cycle_columns=["a", "b"])


def test_ranks_that_do_not_run_on(read, follow_advice):
    assert follow_advice("rank 1,rank 3\n1.5,2.5\n", "must run") == [[[1, 1.5], [3, 2.5]]]
    with pytest.raises(ValueError, match="must run") as refusal:
        read(",".join(f"R{i}" for i in range(16_000)) + "\n" + ",".join(["1.5"] * 16_000))
    assert len(str(refusal.value)) < 11_000


@pytest.mark.parametrize(
    "first, second",
    [("(mg/L)", "(ug/L)"), ("[g]", "[kg]"), ("(cm)", "(in)"), ("(%)", "(ppm)"), ("(°C)", "(°F)")],
)
def test_columns_in_different_units(read, first, second):
    for header, options in [
        ("x {},y {}", {}),
        ("rank 1 {},rank 2 {}", {}),
        ("old {},new {}", {"columns": {"x": "old", "y": "new"}}),
    ]:
        with pytest.raises(UserWarning, match="different units.*write the same unit"):
            read(header.format(first, second) + "\n2.5,3.5\n", **options)
        assert len(read(header.format(first, first) + "\n2.5,3.5\n", **options)) > 0


def test_a_non_detect_in_the_first_rows_is_not_to_be_skipped(read, write):
    text = lines("remark,value/Not Detected,/Not Detected,/,3.5")
    with pytest.warns(UserWarning, match="'remark': Not Detected") as caught:
        read_sample(write(text))
    assert len(caught) == 1
    with pytest.raises(UserWarning, match=r"Write the limit under 'value' in rows \[2, 3\]$"):
        read(text, columns={"qualifier": "remark"})


@pytest.mark.parametrize("skipped", [[], [3]])
def test_advice_on_very_many_rows_can_be_followed(read_past, skipped):
    text = "id,x,y\n" + "".join(f"{i},2.5,3.5\nspare,2.5,3.5\n" for i in range(1, 40))
    with pytest.raises(UserWarning) as caught:
        read_past(text, skip_rows=skipped)
    advice = str(caught.value).partition("keep_rows=")[2]
    kept = range(3, 80) if not skipped else list(range(5, 80, 2))
    assert advice == str(kept)
    assert len(read_past(text, skip_rows=skipped, keep_rows=kept)) == 78 - len(skipped)


def test_only_ranks_put_the_rows_of_a_matrix_out_of_order(read_past):
    assert len(read_past(lines("a,b,crew/4,5,2/6,7,1"), cycle_columns=["a", "b"])) == 4
    with pytest.raises(ValueError, match="in order"):
        read_past(lines("a,b,label/4,5,rank 2/6,7,rank 1"), cycle_columns=["a", "b"])


def field_sheet(sets):
    return "set,rank,value,reason\n" + "".join(f"{i},{(i - 1) % 3 + 1},{i},\n" for i in sets)


def test_a_set_with_no_row(read, message):
    text = field_sheet(i for i in range(1, 34) if i != 18)
    assert "these sets have no row: 18. Give a lost unit its row" in message(text)
    data = read(text + "18,3,,tube broke\n")
    question = {"null_value": 100, "quantile": 0.9, "alternative": "less", "ranking": "adaptive"}
    result = sign_test(data.value, data["rank"], set_size=3, nan_policy="conservative", **question)
    assert result.pvalue == pytest.approx(0.144, abs=5e-4)
    assert len(read(text, ignore=["set"])) == 32


@pytest.mark.parametrize(
    "text, words",
    [
        (field_sheet([2, 3, 4]), "no row: 1."),
        (field_sheet([1, 10**9 - 1]), "no row: 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, ..."),
        (field_sheet([1, 2, 2, 3]), "several rows: 2."),
        ("Set,rank,value/S1,1,2.5/S3,2,3.5", "no row: 2."),
        ("cycle,set,rank,value/1,1,1,2.5/1,2,2,3.5/2,1,1,2.1", "no row: 2 of cycle 2."),
        ("cycle,set,rank,value/1,1,1,2.5/,1,1,3.5/2,1,1,2.1", "several rows: 1 of cycle 1."),
        ("cycle,set,rank,value/1,1,1,2.5/1,2,2,3.5/2,4,2,2.1", "no row: 3."),
        ("cycle,set,rank,value/1,1,1,2.5/3,1,1,3.5", "no row: 1 of cycle 2."),
        ("set,value/1,2.5/3,3.5", "no row: 2."),
        ("set,x,y,x_rank,y_rank/1,2.5,3,1,1/1,2.5,4,1,1", "several rows: 1."),
    ],
)
def test_each_set_has_one_row(message, text, words):
    assert words in message(lines(text))


@pytest.mark.parametrize(
    "text",
    [
        field_sheet([3, 1, 2]),
        field_sheet([101, 102, 103]),
        "cycle,set,rank,value/A,1,1,2.5/A,2,2,3.5/B,1,1,2.1/B,2,2,3.3",
        "cycle,set,rank,value/1,1,1,2.5/,2,2,3.5/2,1,1,2.1/,2,2,3.3",
    ],
)
def test_sets_that_are_all_there(read, text):
    assert len(read(lines(text))) >= 3


def test_a_field_duplicate_is_settled_by_dropping_a_row(read):
    assert read(field_sheet([1, 2, 2, 3]), skip_rows=[4]).value.tolist() == [1, 2, 3]


def test_a_blank_in_a_lone_column_may_be_a_lost_unit(read, follow_advice):
    def column(blank):
        return {"a": [["Pb"], *([blank if i == 20 else i + 0.5] for i in range(60))]}

    (gap,) = follow_advice(column(None), "row 22 is empty.*write NA", UserWarning)
    assert len(gap) == 59
    question = {"quantile": 0.95, "alternative": "less", "nan_policy": "conservative"}
    bound = sign_test(read(column("NA")).value, null_value=70, **question).confidence_interval()
    assert bound.high == float("inf")


@pytest.mark.parametrize("text", ["mass/1.5//2.5", "1.5//2.5", "value,qualifier/1.5,U/,/2.5,"])
def test_a_blank_in_a_lone_column_of_text(follow_advice, text):
    assert len(follow_advice(lines(text), "is empty", UserWarning)[0]) == 2


@pytest.mark.parametrize("cells", ["0,U", "0.00,<", "-999,ND", "<0,"])
def test_a_limit_that_is_a_stand_in(follow_advice, cells):
    text = "rank,value,qualifier\n" + f"1,{cells}\n" * 8 + "1,6,\n"
    assert len(follow_advice(text, "row 2 .*stand-in", UserWarning)[0]) == 9


def test_a_negative_limit_among_logarithms_is_no_stand_in(read):
    assert read(lines("value/<-1.5/-0.2/0.7")).value[0].right == -1.5
