"""A reader's own file, taken through "Your own data" with only its settings changed."""

import ast
import html
import io
import re
import warnings
from contextlib import redirect_stderr

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from chapter import ROOT, read_cells, run_until, tagged
from scipy import stats

import rsslib

FOLDER = ROOT / "book" / "using"
PENGUINS, IOWA = FOLDER / "penguin_mass.csv", FOLDER / "iowa_ages.csv"


class Stopped(Exception):
    """The page gave a reason, and no paragraph."""


def shown_by(file, **settings):
    """The result, the list, the paragraph and the plot, with the settings changed to these."""
    names, shown, said = run_until(FOLDER / "your_data.ipynb", "def analyse("), [], io.StringIO()
    (cell,) = tagged(read_cells(FOLDER / "your_data.ipynb"), "settings")
    real = names["analyse"]
    names["analyse"] = lambda **stored: real(**stored | settings | {"file": file})
    names["display"] = lambda data, raw: shown.append(data)

    def show_plot():
        plt.gcf().canvas.draw()
        shown.append(plt.gca())
        plt.close()

    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(), redirect_stderr(said):
        warnings.simplefilter("ignore", UserWarning)  # the page must stop of its own accord
        patch.setattr(plt, "show", show_plot)
        exec(cell.source, names)
    if said.getvalue():
        assert names["result"] is None and shown == []
        raise Stopped(said.getvalue())
    return names["result"], *shown


def analyse(file, **settings):
    result, _, paragraph, _ = shown_by(file, **settings)
    return result, words_of(paragraph)


def words_of(shown):
    return html.unescape(re.sub("<.*?>", " ", shown["text/html"])).strip()


def stop(file, **settings):
    with pytest.raises(Stopped) as stopped:
        analyse(file, **settings)
    return str(stopped.value)


@pytest.fixture
def save(tmp_path):
    def save(**columns):
        pd.DataFrame(columns).to_csv(tmp_path / "a.csv", index=False)
        return tmp_path / "a.csv"

    return save


def test_the_example_is_the_file_that_the_page_offers():
    names = run_until(FOLDER / "your_data.ipynb", "example = ")
    pd.testing.assert_frame_equal(*map(rsslib.read_sample, [names["example"], PENGUINS]))


def test_the_settings_and_the_result_are_one_cell_near_the_top():
    """So a typo leaves no earlier paragraph or setting in place."""
    cells = read_cells(FOLDER / "your_data.ipynb")
    (cell,) = tagged(cells, "settings")
    (statement,) = ast.parse(cell.source).body
    assert statement.value.func.id == "analyse"
    assert "rss-sentence" in cell.outputs[0].data["text/html"]
    above = [each.source for each in cells[: cells.index(cell)] if each.cell_type == "markdown"]
    assert len(above) <= 3


def test_the_field_sheet_filled_in_with_marks_and_a_lost_core(tmp_path):
    sheet = pd.read_csv(FOLDER / "field_sheet.csv", dtype={"reason": object})
    sheet["label"] = [f"{number}B" for number in sheet["set"]]
    sheet = sheet[["set", "rank", "label", "value", "reason"]]

    true = np.random.default_rng(0).lognormal(0, 0.7, len(sheet))
    sheet["value"] = true.round(1).clip(0.5)
    sheet["qualifier"] = np.where(true < 0.5, "U", "")
    sheet.loc[true.argmax(), ["value", "reason"]] = np.nan, "tube broke"
    sheet.to_excel(tmp_path / "cores.xlsx", index=False)

    question = {"set_size": sheet["rank"].max(), "null_value": 2}
    result, text = analyse(tmp_path / "cores.xlsx", **question, resolution=0.1)
    unseen = rsslib.sign_test(true, sheet["rank"], **question, ranking="adaptive")
    low, high = result.confidence_interval()
    assert low <= unseen.confidence_interval().low < unseen.confidence_interval().high <= high
    assert unseen.pvalue <= result.pvalue < 0.05
    assert f"interval is {low:g} to {high:g}" in text
    assert f"nearest 0.1, {(true < 0.5).sum()} values known only to lie beyond a limit" in text
    assert "1 lost unit, whatever the cause" in text
    assert "mass" not in text and "as recorded" not in text


def test_a_doubt_stops_the_page_until_it_is_settled(tmp_path):
    cells = ["<,2"] * 8 + [",3.3", ",3.4", ",3.5", ",3.6"]
    rows = [f"{i % 3 + 1},{cell}" for i, cell in enumerate(cells)]
    (tmp_path / "a.csv").write_text("\n".join(["rank,remark,value", *rows]))
    question = {"null_value": 1, "alternative": "greater"}
    with pytest.raises(Stopped) as stopped:
        analyse(tmp_path / "a.csv", **question)
    assert "'remark': < (8)" in str(stopped.value) and '"qualifier"' in str(stopped.value)
    result, _ = analyse(tmp_path / "a.csv", columns={"qualifier": "remark"}, **question)
    assert result.pvalue == pytest.approx(15 / 16)


@pytest.mark.parametrize("set_size, cycles", [(10, 4), (8, 6)])
def test_large_sets_are_tested_exactly(tmp_path, set_size, cycles):
    drawn = rsslib.sample(rsslib.Design.balanced(set_size, cycles), np.arange(3000, 5000), rng=0)
    pd.DataFrame({"rank": drawn.ranks, "value": drawn.values}).to_csv(tmp_path / "a.csv")
    assert "An exact adaptive sign test" in analyse(tmp_path / "a.csv", set_size=set_size)[1]


def test_scores_with_every_label_take_either_question(tmp_path):
    scores = pd.DataFrame({"x": [3] * 40, "y": [2] * 18 + [3] * 21 + [4]})
    scores.assign(x_rank=[1, 2] * 20, y_rank=[1, 1, 2, 2] * 10).to_csv(tmp_path / "a.csv")
    result, text = analyse(tmp_path / "a.csv", null_value=0, set_size=2)
    assert result.pvalue == pytest.approx(2 * 20 / 2**19) and "interval" not in text
    _, text = analyse(tmp_path / "a.csv", null_value=0, set_size=2, pairs_question="median")
    assert "median difference (x minus y)" in text and "An exact adaptive sign test" in text


def test_iowa_has_the_answer_of_the_plain_call():
    pairs = rsslib.read_sample(IOWA)
    plain = rsslib.paired_sign_test(*(pairs[name] for name in pairs), set_size=3)
    assert analyse(IOWA, null_value=0)[1] == plain.report()


@pytest.mark.parametrize(
    "file, settings, message",
    [
        (IOWA, {"resolution": 1}, "Leave resolution at 0"),
        (IOWA, {"method": "adaptive"}, "cannot drop ties"),
        (IOWA, {"confidence": 0.9}, "Leave confidence"),
        (IOWA, {"quantile": 0.9, "pairs_question": "median"}, "no quantile"),
        (IOWA, {"ranking": rsslib.Concomitant(0.5)}, "no model"),
        (IOWA, {"pairs_question": "mean"}, "pairs_question must be"),
        (PENGUINS, {"pairs_question": "median"}, "holds one sample"),
        (PENGUINS, {"names": ("a", "b")}, "names is for"),
        (PENGUINS, {"losses": "random"}, "losses must be"),
        (PENGUINS, {"nul_value": 3}, "no setting called nul_value"),
        (PENGUINS, {"set_size": None}, "Give set_size"),
        (PENGUINS, {"set_size": 2}, "a rank of 3, but set_size is 2"),
        (PENGUINS, {"planned": 9}, "the file has more: 10 at rank 1"),
        (PENGUINS, {"planned": [10, 10]}, "planned must be"),
        (PENGUINS, {"planned": "lost"}, "planned must be"),
        (PENGUINS, {"confidence": 95}, "confidence must"),
        (IOWA, {"null_value": None}, "Set null_value=0"),
        (FOLDER / "absent.csv", {}, "no file .*absent.csv"),
    ],
)
def test_a_setting_that_would_be_ignored_stops_the_page(file, settings, message):
    with pytest.raises(Stopped, match=message):
        analyse(file, **settings)


@pytest.mark.parametrize(
    "settings, words",
    [
        ({"quantile": 0.9}, "the 90th percentile differs"),
        ({"quantile": 0.999, "alternative": "less"}, "too small for an upper bound"),
        ({"null_value": 3687.5, "resolution": [25] * 30}, "excluding 3687.5"),
        ({"method": "asymptotic", "confidence": 0.9}, "approximate 90% confidence"),
        ({"ranking": "perfect"}, "and ranked perfectly"),
    ],
)
def test_the_report_follows_the_settings(settings, words):
    assert words in analyse(PENGUINS, **settings)[1]


def test_a_quantity_and_a_unit_stay_text():
    _, _, shown, _ = shown_by(PENGUINS, quantity="<i>µg</i> & co", unit=r"$\oops$")
    assert "&lt;i&gt;µg&lt;/i&gt; &amp; co" in shown["text/html"]


def test_a_null_value_far_outside_the_data_is_questioned():
    with pytest.raises(Stopped, match="3550, far outside the differences.*far_null=3550"):
        analyse(IOWA)
    with pytest.raises(Stopped, match="far outside the values, which run from 2900 to 5700"):
        analyse(PENGUINS, null_value=3.55, far_null=3550)
    assert "differs from 3.55" in analyse(PENGUINS, null_value=3.55, far_null=3.55)[1]


def test_why_units_were_lost(tmp_path):
    rows = ["6,4"] * 15 + ["4,5"] * 5 + ["3,3"] * 18 + ["5,NA"] * 2
    (tmp_path / "a.csv").write_text("\n".join(["x,y", *rows]))
    settings = {"set_size": 1, "null_value": 0, "names": ("pain before", "pain after")}
    result, text = analyse(tmp_path / "a.csv", **settings)
    assert result.pvalue == pytest.approx(stats.binomtest(15, 22).pvalue)
    assert "pain before above pain after in 15" in text and "whatever the cause" in text
    result, text = analyse(tmp_path / "a.csv", **settings, losses="at random")
    assert result.pvalue == pytest.approx(stats.binomtest(15, 20).pvalue)
    assert "lost at random" in text and "resolution" not in text


def test_pooled_analytes_are_shown_above_the_paragraph(save):
    file = save(
        Site=["North"] * 12 + ["South"] * 6,
        Analyte=["Lead", "Zinc"] * 9,
        Units=["mg/kg"] * 12 + ["ppm"] * 6,
        value=np.arange(18) + 0.5,
    )
    question = {"set_size": 1, "null_value": 1, "columns": {"rank": None}}
    _, told, _, _ = shown_by(file, **question, ignore=["Site", "analyte", "Units"])
    assert "'analyte' was ignored, so these were pooled: Lead (9), Zinc (9)." in words_of(told)
    assert "North (12), South (6)" in words_of(told)

    where = {"Site": "North", "Analyte": ["Lead"]}
    result, told, _, _ = shown_by(file, **question, where=where, ignore=["Units"])
    assert "under 'Site' left out 6 of 18 rows" in words_of(told)
    assert "under 'Analyte' left out 6 of 12 rows" in words_of(told)
    assert "pooled: mg/kg (6)." in words_of(told)
    assert result.pvalue == pytest.approx(2 * 7 / 2**6)


def test_every_column_of_a_wide_export_is_shown(tmp_path):
    others = {f"note {i}": [f"remark {i}.{row % 25}" for row in range(50)] for i in range(40)}
    frame = pd.DataFrame({"value": np.arange(50), **others, "flag": "a", "twin": "b"})
    frame.rename(columns={"twin": "flag"}).to_csv(tmp_path / "a.csv", index=False)
    settings = {"set_size": 1, "null_value": 3, "columns": {"rank": None}}
    _, told, _, _ = shown_by(tmp_path / "a.csv", **settings, ignore=[*others, "flag"])
    assert all(f"pooled: remark {i}.0 (2)" in words_of(told) for i in range(40))
    assert "'flag': a (50) 'flag': b (50)" in words_of(told)
    where = {"note 0": "remark 0.1"}
    _, told, _, _ = shown_by(tmp_path / "a.csv", **settings, ignore=[*others, "flag"], where=where)
    assert "left out 48 of 50 rows" in words_of(told)


def test_selecting_on_the_flag_stops_the_page(save):
    file = save(rank=[1, 2, 3] * 4, value=np.arange(12) + 0.5, Flag=["U", "", ""] * 3 + [""] * 3)
    said = stop(file, where={"Flag": ""}, null_value=3)
    assert "1 at rank 1, 4 at rank 2, 4 at rank 3" in said and "non-detects" in said
    _, told, _, _ = shown_by(file, where={"Flag": ""}, null_value=3, planned=[1, 4, 4])
    assert "left out 3 of 12 rows. That column held: blank (9), U (3)." in words_of(told)


def test_unequal_counts_are_planned_or_are_losses(save):
    ranks, values = [1, 2, 3] * 4, [*(np.arange(10) * 1.5 + 2), np.nan, np.nan]
    file, question = save(rank=ranks[:10], value=values[:10]), {"null_value": 1}
    assert "planned=[4, 3, 3]" in stop(file, **question) and "planned=4" in stop(file, **question)
    assert "unbalanced" in analyse(file, **question, planned=[4, 3, 3])[1]

    options = {"set_size": 3, "ranking": "adaptive", "nan_policy": "conservative"}
    kept = rsslib.sign_test(values, ranks, **question, **options)
    assert analyse(file, **question, planned=4)[1] == kept.report()
    assert "2 lost units" in analyse(file, **question, planned=4, resolution=[0.5] * 10)[1]
    assert "lost at random" in analyse(file, **question, planned=4, losses="at random")[1]
    result, _ = analyse(file, **question, planned=4, ranking="unknown")
    assert result.pvalue == pytest.approx(stats.binomtest(10, 12).pvalue)


def test_a_file_without_its_ranks_is_not_taken_for_a_lopsided_design(save):
    assert "no column of ranks" in stop(save(value=np.arange(12) * 1.5), null_value=3)


def test_unequal_counts_by_label(save):
    file = save(x=[5.5] * 9, y=np.arange(9) / 2, x_rank=[1, 2] * 4 + [1], y_rank=[1, 2] * 4 + [1])
    question = {"set_size": 2, "null_value": 0}
    assert "5 at label (1, 1), 4 at label (2, 2)" in stop(file, **question)
    result, text = analyse(file, **question, planned=5)
    assert result.pvalue == pytest.approx(stats.binomtest(9, 10).pvalue) and "1 lost pair" in text


def drawn(ax):
    """The place of each dot and triangle, and the height of each line for a lost unit."""
    marks = [
        tuple(xy) for line in ax.lines if line.get_marker() in "o<>" for xy in line.get_xydata()
    ]
    return marks, [line.get_ydata()[0] for line in ax.lines if line.get_linestyle() == ":"]


@pytest.mark.parametrize("set_size", [1, 4])
def test_the_plot_shows_every_unit(save, set_size):
    counts = [0] * 16 + [1] * 10 + ["<1"] * 4 + [2] * 7 + [">9", "NA", "NA"]
    file = save(rank=np.arange(40) % set_size + 1, value=counts)
    ax = shown_by(file, set_size=set_size, null_value=1.5)[-1]
    marks, lost = drawn(ax)
    assert len(marks) == 38 and sum(x < 1.5 for x, _ in marks) == 30 and len(lost) == 2
    heights = [(0, y) for y in sorted([y for _, y in marks] + lost)]
    assert np.diff(ax.transData.transform(heights)[:, 1]).min() > 2  # pixels


def test_the_plot_shows_every_pair(save):
    file = save(x=[3, 3, "<1", 5, "<1", "NA"], y=[2, 2, 4, "<1", "<1", 2])
    marks, unknown = drawn(shown_by(file, set_size=1, null_value=0)[-1])
    assert sorted(x for x, _ in marks) == [-3, 1, 1, 4] and len(unknown) == 2


@pytest.mark.parametrize("question", ["direction", "median"])
@pytest.mark.parametrize("names", [None, ("before", "after")])
def test_the_paragraph_has_the_names_of_the_columns(save, question, names):
    file = save(before=[5, 6, 7, 3], after=[1, 2, 3, 4])
    settings = {"columns": {"x": "before", "y": "after"}, "set_size": 1, "null_value": 0}
    _, text = analyse(file, **settings, pairs_question=question, names=names)
    assert 'We found the "before" value above the "after" value in 3 pairs' in text
    assert not re.search(r"\b[xy]\b|above after", text)


def test_a_bound_needs_no_null_value(save):
    question = {"set_size": 1, "null_value": None, "quantile": 0.95, "alternative": "less"}
    bound, text = analyse(save(value=range(1, 60)), **question, quantity="lead", unit="mg/kg")
    assert bound.high == 59  # the largest value, since 0.95**59 < 0.05
    assert text == (
        "In a sample of 59 units, we estimated the 95th percentile of lead. The interval comes "
        "from an exact sign test. The estimated 95th percentile is 56.55 mg/kg. The one-sided 95% "
        "confidence interval is everything up to 59 mg/kg. The analysis assumes a simple random "
        "sample. It takes the values as recorded."
    )


@pytest.mark.parametrize(
    "file, settings, null",
    [
        (PENGUINS, {}, 3550),
        (PENGUINS, {"ranking": "perfect", "alternative": "greater"}, 3550),
        (PENGUINS, {"method": "asymptotic", "resolution": 25, "planned": 11}, 3550),
        (IOWA, {"pairs_question": "median", "names": ("a", "b"), "quantity": "age"}, 0),
    ],
)
def test_an_interval_alone_is_that_of_the_test(file, settings, null):
    interval, text = analyse(file, **settings, null_value=None)
    assert interval == analyse(file, **settings, null_value=null)[0].confidence_interval()
    assert "confidence interval is" in text and not re.search("tested|found|p =|p-value", text)


def test_every_message_speaks_of_the_settings(save):
    def units(counts):
        ranks = np.repeat(np.arange(len(counts)) + 1, counts)
        file = save(rank=ranks, value=np.sqrt(np.arange(ranks.size)))
        return {"file": file, "set_size": len(counts), "planned": counts}

    def pairs(counts, size):
        rows, columns = np.divmod(np.repeat(np.arange(size**2), counts), size)
        file = save(x=np.sqrt(np.arange(rows.size)), y=1, x_rank=rows + 1, y_rank=columns + 1)
        return {"file": file, "set_size": size, "planned": counts}

    median = {"null_value": 0, "pairs_question": "median"}
    messages = [
        stop(**units(list(range(20, 32))), null_value=3),
        stop(**units([3, 4]), null_value=1, ranking="unknown"),
        stop(**units([0, 4, 0]), null_value=1),
        stop(**pairs([3, 2, 2, 2], 2), null_value=0),
        stop(**pairs([30] * 16, 4), **median),
        stop(**pairs(list(range(20, 36)), 4), **median),
        stop(**pairs([2] * 4, 2), **median, method="asymptotic", resolution=1),
    ]
    for message in messages:
        assert not re.search(r"nan_policy|ties=|sign_test|NaN|_ranks|[Pp]ass ", message), message
