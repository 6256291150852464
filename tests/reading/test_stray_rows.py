"""Summaries, units and notes among the rows of data."""

import numpy as np
import pytest
from scipy import stats

from rsslib._reading.doubts import summaries

DATA = ["3.25,5.17", "2.81,4.72", "3.96,6.03"]
VALUES = [3.25, 5.17, 2.81, 4.72, 3.96, 6.03]
NAMES = ["North", "Old Mill", "Fen"]


def table(labels, *more, name="plot"):
    rows = [f"{label},{numbers}" for label, numbers in zip(labels, DATA, strict=True)]
    return "\n".join([f"{name},rank 1,rank 2", *rows, *more])


@pytest.mark.parametrize("word", ["Means", "Écart-type", "Среднее", "平均", "n", "x̄", ""])
@pytest.mark.parametrize("labels", ["1 2 3", "P1 P2 P3", "7 8 8"])
def test_a_label_that_breaks_a_count(follow_advice, labels, word):
    if word == "" and labels == "P1 P2 P3":
        word = "Snitt"
    without, kept = follow_advice(table(labels.split(), f"{word},9.5,9.5"), "row 5, column 'plot'")
    assert [value for _, value in without] == VALUES
    assert [value for _, value in kept] == [*VALUES, 9.5, 9.5]


@pytest.mark.parametrize(
    "labels",
    [
        ["A", "B", "C", "Mittel"],
        ["Plot I", "Plot II", "Plot III", "Media"],
        ["2024-05-01", "2024-05-09", "2024-06-02", "Keskiarvo"],
        ["B", "C", "E", "Maximo"],
        ["1a", "1b", "2a", "Maximo"],
        ["12", "40", "33", "Gem."],
        ["1", "2", "3", "Q1"],
        ["1", "2", "3", "95% CI"],
        ["1", "2", "3", "1-3"],
        [*NAMES, "Max"],
        [*NAMES, "Means"],
    ],
)
def test_a_label_that_breaks_another_pattern(read, labels):
    with pytest.raises(ValueError, match=r"skip_rows=\[5\]"):
        read(table(labels[:3], f"{labels[3]},9.5,9.5"))


@pytest.mark.parametrize(
    "more",
    [
        ["Moyenne,3.34,5.31"],
        ["Moyenne,3.3,5.3"],
        ["Summe,10.02,15.92"],
        ["Mittel,3.34,5.31", "Streuung,0.58,0.67", "Anzahl,3,3"],
        ["Écart-type,0.580,0.666"],
        [",3.34,5.3067"],
        ["Mittel,,5.3067"],
        ["Mittel,3.34,5.3"],
        ["Spanne,1.15,1.31"],
        ["VK (%),17.4,12.5"],
        ["Anzahl,3,3", "Mittel,3.34,5.31"],
        ["Unteres Viertel,3.03,4.945", "Oberes Viertel,3.605,5.6"],
    ],
)
def test_a_summary_of_named_plots_is_known_by_its_numbers(follow_advice, more):
    without, _ = follow_advice(table(NAMES, *more), "row 5.*mean, total or spread")
    assert [value for _, value in without] == VALUES


def test_the_worked_example_of_the_odds(read):
    plots = np.array([3.25, 2.81, 3.96])
    fourth = stats.t(2, plots.mean(), plots.std(ddof=1) * np.sqrt(1 + 1 / 3))
    one_in = 1 / (fourth.cdf(3.345) - fourth.cdf(3.335))
    assert f"once in {one_in:.0f} times" in summaries.__doc__
    assert summaries._evidence(plots[:, None], np.array([3.34])) == pytest.approx(one_in)
    with pytest.raises(ValueError, match="row 5.*mean"):
        read("plot,value\nNorth,3.25\nMill,2.81\nFen,3.96\nMoyenne,3.34\n")


def test_summaries_in_the_other_layouts(read):
    for text, rows in [
        ("cycle,rank,value\n1,1,3.2\n1,2,5.1\n2,1,2.8\n2,2,4.7\nMoy,1,3\nMoy,2,4.9\n", "6, 7"),
        ("id,x,y\n1,3,4\n2,5,7\nPromedio,4,5.5\n", "4"),
        ("R1,R2,Zyklus\n3.2,5.1,1\n2.8,4.7,2\n3,4.9,Mittel\n", "4"),
        ("cycle,R1,R2\nTarget,3,5\n1,3.2,5.1\n2,2.8,4.7\n", "2"),
        ("cycle,1,2\n1,3.2,5.1\n2,2.8,4.7\ncycle,1,2\n3,3.3,4.1\n", "4"),
        ("mass\n1.5\n2.5\n3.1\n2.2\n9.3\n", "6"),
    ]:
        with pytest.raises(ValueError, match=rf"skip_rows=\[{rows}\]"):
            read(text)


@pytest.mark.parametrize("units", ["-,-,-", "unit,,", ",-,-", ",g,g", "no.,(g),(g)"])
def test_a_row_of_units(follow_advice, units):
    text = table("123").replace("\n", f"\n{units}\n", 1)
    assert [value for _, value in follow_advice(text, "row 2")[0]] == VALUES


def test_dashes_for_units_above_named_plots(follow_advice):
    text = table(NAMES).replace("\n", "\n-,-,-\n", 1)
    assert [value for _, value in follow_advice(text, "row 2")[0]] == VALUES


def test_a_summary_labelled_on_its_right(follow_advice):
    text = "x,y,\n4.1,5.2,\n3.9,5.8,\n4.6,5.1,\n4.2,5.4,promedio\n"
    assert len(follow_advice(text, "row 5")[0]) == 3


@pytest.mark.parametrize(
    "text",
    [
        "rank,value,observer\n1,4.1,1\n2,5.2,1\n1,3.3,2\n2,6,JB\n",
        "rank,value,depth\n1,4.1,1\n2,5.2,2\n3,3.3,\n4,6,\n",
        "rank,value,depth\n1,4.1,1\n2,5.2,2\n3,3.3,deep\n4,6,7\n",
        "age,rank,value\n34,1,4.1\n52,2,5.2\nunknown,3,3.3\n47,4,6\n",
        "age,R1,R2\n34,4.1,5.2\n28,3.3,6\nunknown,NA,NA\n",
        "cycle,R1,R2,score\n1,4.1,5.2,1\n2,3.3,6,2\n3,NA,NA,unknown\n",
    ],
)
def test_a_word_in_a_covariate_is_not_a_label(read, text):
    assert read(text)["value"].dropna().tolist() == [4.1, 5.2, 3.3, 6]


@pytest.mark.parametrize("label", ["", "lost tag"])
def test_a_row_that_completes_the_design_is_data(read, label):
    text = f"id,rank,value\n1,1,3.2\n2,2,5.1\n3,1,2.8\n{label},2,4.7\n"
    assert read(text)["value"].tolist() == [3.2, 5.1, 2.8, 4.7]


def test_a_mean_whose_rank_is_whole_is_not_data(read):
    with pytest.raises(ValueError, match=r"skip_rows=\[5\]"):
        read("id,rank,value\n1,1,3.2\n2,2,5.1\n3,3,6.8\nMoy,2,5\n")


@pytest.mark.parametrize(
    "options, cause",
    [({"keep_rows": [1]}, "not below the header"), ({"keep_rows": [2], "skip_rows": [2]}, "both")],
)
def test_a_row_that_cannot_be_kept_is_not_passed_over(read, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(table("123"), **options)


@pytest.mark.parametrize("labels", ["P1 P2 P3 P4", "A B C D"])
def test_a_subtotal_is_blamed_alone(read, labels):
    text = "plot,R1,R2\n{},4.1,5.3\n{},3.2,6.1\nSumme,7.3,11.4\n{},4.8,5.0\n{},3.9,5.7\n"
    with pytest.raises(ValueError, match=r"skip_rows=\[4\]"):
        read(text.format(*labels.split()))


def test_a_year_filled_down_does_not_vouch_for_a_total(read):
    rows = "2020,North,3.25,5.17\n2021,Mill,2.81,4.72\n2021,Fen,3.96,6.03\n2021,Summe,10.02,15.92"
    with pytest.raises(ValueError, match=r"skip_rows=\[5\]"):
        read(f"year,site,R1,R2\n{rows}")


def test_a_note_set_apart(follow_advice):
    without, _ = follow_advice(table(NAMES, "", "Measured by Ann,,"), "row 6")
    assert [value for _, value in without] == VALUES


def test_naming_columns_or_skipping_one_row_does_not_let_another_through(read):
    text = table("123", "Mittel,3.34,5.31").replace("\n", "\n,g,g\n", 1)
    with pytest.raises(ValueError, match=r"skip_rows=\[2, 6\]"):
        read(text, rank_columns=["rank 1", "rank 2"], skip_rows=[2])


@pytest.mark.parametrize(
    "labels",
    [
        NAMES,
        ["North", "Plot 2", "Plot 3"],
        ["Ash 2", "Fen 1", "North"],
        ["Y", "Z", "AA"],
        ["A", "B", "JB"],
        ["A", "JB", "Ann"],
        ["Control", "1", "2"],
        ["A1", "A2", "12"],
        ["1", "2", "2b"],
        ["North", "", "South"],
        ["North", "North", "South"],
        ["14.1", "13", "broken"],
        ["14", "11", "NA"],
        ["1", "=A2+1", "=A3+1"],
    ],
)
def test_ordinary_labels_are_read(read, labels):
    assert read(table(labels))["value"].tolist() == VALUES


@pytest.mark.parametrize(
    "rows",
    [
        "North,3.2,5.1/South,2.8,4.7/East,3.0,4.9",
        "North,4,6/South,6,8/Meadow,5,7",
        "North,1,2/South,2,3/Meadow,3,5",
        "Quarry,1,2/Marsh,NA,3/Heath,0,0/Ridge,0,2",
        "A,0,2/B,1,3/C,0,1/D,3,0/E,1,0/F,1,1/G,1,1/H,1,3/I,0,0/J,1,1",
        "A,1.5,2.5/B,1.7,3.9/Ann,0.6,2.1/B,2.2,2.8",
    ],
)
def test_data_that_resemble_a_summary_by_luck_are_read(read, rows):
    cells = [cell for row in rows.split("/") for cell in row.split(",")[1:]]
    frame = read("plot,rank 1,rank 2\n" + rows.replace("/", "\n"))
    np.testing.assert_array_equal(frame["value"], [float(c.replace("NA", "nan")) for c in cells])


def test_a_column_that_numbers_every_row_vouches_for_them(read):
    text = "plot,id,R1,R2\n1,1,3.25,5.17\n2,2,2.81,4.72\nControl,3,3.96,6.03\n"
    assert read(text)["value"].tolist() == VALUES


def test_a_lost_cycle_is_kept(read):
    assert read("id,R1,R2\n1,4,5\n2,5,7\n\n3,,\n")["value"].isna().sum() == 2
    for text in (
        "cycle,R1,R2\n1,-,-\n2,3,4\n",
        "plot,R1,R2\nNorth,-,-\nSouth,3,4\n",
        "R1,R2\nNA,NA\n3,4\n",
    ):
        np.testing.assert_array_equal(read(text)["value"], [np.nan, np.nan, 3, 4])
