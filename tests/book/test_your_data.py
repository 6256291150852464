"""A reader's own file, taken through "Your own data" with only its settings changed."""

import ast
import io
import warnings
from contextlib import redirect_stderr

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from chapter import ROOT, read_cells, tagged
from scipy import stats

import rsslib

FOLDER = ROOT / "book" / "using"
PENGUINS, IOWA = FOLDER / "penguin_mass.csv", FOLDER / "iowa_ages.csv"


class Stopped(Exception):
    """The page gave a reason, and no paragraph."""


def run(chapter, until):
    """The names of a chapter, once its cells have run up to the one that holds `until`."""
    names, cells = {}, read_cells(FOLDER / f"{chapter}.ipynb")
    with plt.rc_context():
        for cell in (cell for cell in cells if cell.cell_type == "code"):
            exec(cell.source, names)
            if until in cell.source:
                return names
    raise AssertionError(f"no cell holds {until!r}")


def shown_by(file, **settings):
    """The result and all that is displayed, when the page's settings are changed to these."""
    names, shown, said = run("your_data", "def analyse("), [], io.StringIO()
    (cell,) = tagged(read_cells(FOLDER / "your_data.ipynb"), "settings")
    real = names["analyse"]
    names["analyse"] = lambda **stored: real(**stored | settings | {"file": file})
    names["display"] = lambda data, raw: shown.append(data)
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(), redirect_stderr(said):
        warnings.simplefilter("ignore", UserWarning)  # the page must stop of its own accord
        patch.setattr(plt, "show", lambda: (plt.gcf().canvas.draw(), plt.close()))
        exec(cell.source, names)
    if said.getvalue():
        assert names["result"] is None and shown == []
        raise Stopped(said.getvalue())
    return names["result"], shown


def analyse(file, **settings):
    result, (shown,) = shown_by(file, **settings)
    return result, " ".join(shown["text/plain"].split())


def test_the_example_is_the_file_that_the_page_offers():
    names = run("your_data", "example = ")
    pd.testing.assert_frame_equal(*map(rsslib.read_sample, [names["example"], PENGUINS]))


def test_the_settings_and_the_result_are_one_cell_at_the_end():
    """So a typo leaves no earlier paragraph or setting in place, and Run All ends in view of it."""
    last = read_cells(FOLDER / "your_data.ipynb")[-1]
    assert tagged([last], "settings")
    (statement,) = ast.parse(last.source).body
    assert statement.value.func.id == "analyse"
    assert "rss-sentence" in last.outputs[0].data["text/html"]


def test_the_field_sheet_filled_in_with_marks_and_a_lost_core(tmp_path):
    names = run("field", "sheet = pd.DataFrame")
    sheet, ranking_sheet = names["sheet"], names["ranking_sheet"]
    assert sheet.to_csv(index=False) == (FOLDER / "field_sheet.csv").read_text()
    assert ranking_sheet.to_csv(index=False) == (FOLDER / "ranking_sheet.csv").read_text()

    true = np.random.default_rng(0).lognormal(0, 0.7, len(sheet))
    sheet["value"] = true.round(1).clip(0.5)
    sheet["qualifier"] = np.where(true < 0.5, "U", "")
    sheet.loc[true.argmax(), ["value", "reason"]] = np.nan, "tube broke"
    sheet.to_excel(tmp_path / "cores.xlsx", index=False)

    question = {"set_size": names["set_size"], "null_value": 2}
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
    with pytest.raises(Stopped) as stop:
        analyse(tmp_path / "a.csv", **question)
    assert "'remark': < (8)" in str(stop.value) and '"qualifier"' in str(stop.value)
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
        (FOLDER / "absent.csv", {}, "absent.csv"),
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
    _, (shown,) = shown_by(PENGUINS, quantity="<i>µg</i> & co", unit=r"$\oops$")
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
