"""A reader's own study, taken from "Should I rank?" to a paragraph with only settings changed."""

import json
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from chapter import ROOT, read_cells, tagged
from scipy import stats

import rsslib

FOLDER = ROOT / "book" / "using"
DECISION, PLAN, SIMULATION = "yours = offers(", "order = (", "agrees = "
SHEETS, VERDICT = "work = ", "result = None"
OXYGEN = {"quantity": "dissolved oxygen", "unit": "mg/L", "limit": 5, "alternative": "greater"}
OXYGEN |= {"population": stats.gamma(9, scale=0.75), "step": 0.2}
SLOW = ("break_even", "for_plastic", "for_moisture", "plt.subplots")  # fixed examples and plots


def code_cells(chapter):
    return [c for c in read_cells(FOLDER / f"{chapter}.ipynb") if c.cell_type == "code"]


def cell_with(chapter, text):
    return next(cell.source for cell in code_cells(chapter) if text in cell.source)


def run(chapter, until, **settings):
    """The chapter's names after the cell that holds `until`; "said" is the last box of text."""
    names = {"set_sizes": [2, 3, 4, 5]}

    def display(data, raw):
        names["said"] = " ".join(data["text/plain"].split())

    with plt.rc_context():
        for cell in code_cells(chapter):
            if any(word in cell.source for word in SLOW):
                continue
            exec(cell.source, names)
            names["display"] = display
            if tagged([cell], "settings"):
                assert settings.keys() <= names.keys()
                names |= settings
            if until in cell.source:
                return names
    raise AssertionError(f"no cell holds {until!r}")


@pytest.fixture(autouse=True)
def readers_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def planning():
    return run("planning", PLAN)


# Should I rank?


@pytest.mark.parametrize("cost, answer", [(200, "Yes, rank."), (4, "No, take a random sample.")])
def test_the_decision_follows_the_readers_costs(cost, answer):
    names = run("worth", "options = {", **OXYGEN, measuring_cost=cost, correlation=0.9)
    exec(cell_with("worth", "question = ("), names)
    assert answer in names["said"] and "dissolved oxygen is above 5 mg/L" in names["said"]
    assert ("set_size = 1 " in names["said"]) == answer.startswith("No")
    assert "Only the sign test on balanced designs" in names["said"]


def test_the_decision_does_not_depend_on_the_unit():
    in_units = [
        run("worth", DECISION, population=stats.gamma(3, scale=13 * by), limit=50 * by, step=by)
        for by in (1, 1000)
    ]
    pd.testing.assert_frame_equal(in_units[0]["yours"], in_units[1]["yours"])
    assert in_units[0]["yours"]["measured"].max() < 100


def test_the_ranked_t_test_is_the_intercepts_in_a_one_way_layout():
    names = {"np": np, "stats": stats}
    exec(cell_with("worth", "def ranked_t_test"), names)
    values = np.random.default_rng(0).normal(np.arange(3)[:, None], size=(3, 4))
    residuals = values - values.mean(axis=1, keepdims=True)
    t = (values.mean() - 0.3) / np.sqrt((residuals**2).sum() / 9 / 12)
    assert names["ranked_t_test"](values, 0.3) == pytest.approx(2 * stats.t.sf(abs(t), 9))


def test_double_sampling_knows_its_own_variance():
    names = {"np": np, "stats": stats}
    exec(cell_with("worth", "def double_sampling_z"), names)
    exec(cell_with("worth", "def simulated_z").partition("ranked_k =")[0], names)
    z = names["simulated_z"](0.5, 0.85, 0, 400, 4, 50, np.random.default_rng(0), 4000)
    assert z.mean() == pytest.approx(0, abs=0.06) and z.std() == pytest.approx(1, abs=0.05)


# Planning


def test_the_chapters_share_their_code_and_their_study(planning):
    assert cell_with("worth", "def clear_share").startswith(cell_with("planning", "def clear_"))
    worth, field = run("worth", DECISION), run("field", SHEETS)
    assert worth["yours"]["cost"].idxmin() == planning["set_size"]
    assert worth["yours"]["cost"].min() == planning["ranked_cost"]
    assert field["design"] == planning["plan"].design
    for other in worth, field:
        for name in ["quantity", "unit", "limit", "alternative", "quantile", "step", "alpha"]:
            assert other[name] == planning[name]
        for name in "correlation", "loss_rate":
            assert other[name] == planning[name]
        assert (other["population"].cdf([1, 2]) == planning["population"].cdf([1, 2])).all()


@pytest.mark.parametrize("alternative", ["less", "greater"])
@pytest.mark.parametrize("limit, step", [(2, 0.1), (2.05, 0.1), (2.03, 0.1), (0.3, 0.1), (2, 0)])
def test_a_unit_is_clear_just_when_the_test_counts_it(planning, alternative, limit, step):
    values = np.arange(41) / 10
    mirror = 1 if alternative == "greater" else -1
    counted = rsslib.sign_test(mirror * values, null_value=mirror * limit, resolution=step)
    share = planning["clear_share"](values, limit, alternative, step)
    assert share == pytest.approx(counted.statistic / values.size)


@pytest.mark.parametrize("target", [0.8, 0.95])
def test_the_plan_is_for_the_target_that_was_asked(target):
    names = run("planning", PLAN, **OXYGEN, set_size=3, target=target)
    plan = names["plan"]
    # A second route: the reader's own distribution and direction, with no share.
    gamma = OXYGEN["population"]
    study = {"population": gamma, "shift": gamma.median() - 5.1, "alternative": "greater"}
    study |= {"ranking": rsslib.Concomitant(0.85), "assumed_ranking": "adaptive", "loss_rate": 0.03}
    assert rsslib.power(plan.design, **study) == pytest.approx(plan.power)
    assert rsslib.power(rsslib.Design.balanced(3, plan.cycles - 1), **study) < target <= plan.power
    order = (
        f"above 5 mg/L, draw {9 * plan.cycles} units in sets of 3, and measure {3 * plan.cycles}."
    )
    assert order in names["said"] and "kg" not in names["said"]


def test_the_plan_says_when_ranking_is_dearer_and_the_level_unproved():
    said = run("planning", PLAN, **OXYGEN, measuring_cost=3, alpha=0.1)["said"]
    assert "does not pay" in said and "set_size = 1 " in said and "is not proved" in said


def test_only_proved_designs_are_called_proved(planning):
    proved, is_proved = (ROOT / "tests/proof/proved.json").read_text(), planning["is_proved"]
    proved = json.loads(proved)
    # Mirroring the values swaps both the quantile and the direction.
    tails = {(q, side) for q, side in proved["tails"]}
    tails |= {(round(1 - q, 9), "less" if side == "greater" else "greater") for q, side in tails}
    for row in proved["rows"]:
        size, most = row["set size"], row["most cycles"]
        assert not row["searched"] and not is_proved(size, most + 1, 0.5, 0.05)
        for q in 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95:
            for level in 0.01, 0.025, 0.05, 0.1:
                covered = {(q, "less"), (q, "greater")} <= tails and level in proved["levels"]
                assert is_proved(size, most, q, level) == covered


@pytest.mark.parametrize(
    "settings",
    [
        OXYGEN | {"quantile": 0.25, "limit": 4, "set_size": 2},
        {"population": pd.Series([1.0, 1.2, 1.5, 1.7, 1.8, 1.9, 1.9, 1.9, 2.0, 3.1])},
        {"population": stats.poisson(3), "limit": 5, "step": 0, "loss_rate": 0.1},
    ],
)
def test_other_studies_deliver_their_planned_power(settings):
    names = run("planning", SIMULATION, **settings, repeats=600)
    assert "That agrees" in names["said"]


def test_a_plan_from_a_pilot_says_how_little_it_rests_on():
    assert "rests on 5 values" in run("planning", PLAN, population=[1, 1.2, 1.5, 1.9, 3])["said"]


@pytest.mark.parametrize(
    "settings, words",
    [
        ({"alternative": "greater"}, "No study can be expected to show"),
        ({"alternative": "two-sided"}, "alternative must be"),
        ({"population": [1.2, np.nan, 1.4]}, "must all be numbers"),
        ({"target": 80}, "target must be"),
        ({"limit": (30, 5)}, "limit must be one number"),  # typed as 30,5
        ({"correlation": "0.8"}, "correlation must be one number"),
    ],
)
@pytest.mark.parametrize("chapter, until", [("worth", DECISION), ("planning", PLAN)])
def test_a_senseless_setting_is_named(chapter, until, settings, words):
    with pytest.raises(ValueError, match=words):
        run(chapter, until, **settings)


# In the field

STUDY = OXYGEN | {"set_size": 3, "cycles": 6, "seed": 7, "sheet_file": "river.csv"}


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def go_to_the_field(**changes):
    """Save the sheets, and return a copy of the field sheet with its values typed in."""
    run("field", VERDICT, **STUDY | changes)
    copy = pd.read_csv("river.csv", dtype=str, keep_default_na=False)
    copy["label"] = copy["set"] + "A"
    copy["value"] = copy["rank"].map({"1": "5.4", "2": "6.2", "3": "7.8"})
    return copy


def come_back(results, **changes):
    results.to_csv("results.csv", index=False)
    return run("field", VERDICT, **STUDY | {"results_file": "results.csv"} | changes)


def test_the_worked_study_run_from_its_files_has_the_planned_power(planning):
    field, rng = run("field", VERDICT), np.random.default_rng(0)
    passes, studies = 0, 500
    for _ in range(studies):
        results = field["simulated_results"](field["sheet"], rng)
        _, (verdict, _, _) = field["analyse"](field["sheet"], results, "They")
        passes += verdict.startswith("They show")
    assert stats.binomtest(passes, studies, planning["plan"].power).pvalue > 0.001


def test_the_sheet_is_the_same_however_often_its_cell_is_run():
    names = run("field", VERDICT)
    first = names["sheet"].copy()
    exec(cell_with("field", "ranking_sheet = "), names)
    pd.testing.assert_frame_equal(names["sheet"], first)
    pd.testing.assert_frame_equal(run("field", SHEETS, **OXYGEN)["sheet"], first)
    assert not run("field", SHEETS, seed=1)["sheet"].equals(first)


def test_only_simulated_data_are_called_simulated(tmp_path):
    assert run("field", VERDICT)["said"].count("simulated") == 2 and not files(tmp_path)
    waiting = run("field", VERDICT, **STUDY)
    assert waiting["result"] is None and "no verdict yet" in waiting["said"]
    said = come_back(go_to_the_field())["said"]
    assert "simulated" not in said and "kg" not in said
    assert (
        "results.csv show, at level 0.05, that the median dissolved oxygen is above 5 mg/L" in said
    )


def test_the_saved_sheet_is_read_back_and_never_overwritten(tmp_path):
    results = go_to_the_field()
    (tmp_path / "river_ranking.csv").write_text("set,order\n1,B A C\n")
    results.loc[results["rank"] == "1", "value"] = "4.0"
    results = results[["set", "value"]][::-1]
    pvalue, before = come_back(results)["result"].pvalue, files(tmp_path)
    by_hand = rsslib.sign_test(
        [-1, 1, 1] * 6, [1, 2, 3] * 6, set_size=3, ranking="adaptive", alternative="greater"
    )
    assert pvalue == pytest.approx(by_hand.pvalue)

    reseeded = come_back(results, seed=8)
    assert reseeded["result"].pvalue == pvalue and "seed = 8" in reseeded["status"]
    run("field", VERDICT, **STUDY | {"seed": 8})
    with pytest.raises(ValueError, match="not a field sheet for set_size = 3 and cycles = 7"):
        run("field", VERDICT, **STUDY | {"cycles": 7})
    assert files(tmp_path) == before


def test_results_are_never_joined_to_a_new_sheet(tmp_path):
    results = go_to_the_field()
    with pytest.raises(ValueError, match="Set sheet_file"):
        come_back(results, sheet_file=None)
    with pytest.raises(ValueError, match="There is no file typo"):
        come_back(results, sheet_file="typo.csv")
    assert not (tmp_path / "typo.csv").exists()


def test_a_result_that_shows_nothing_says_so():
    results = go_to_the_field()
    results.loc[:7, "value"] = "5.0"  # rounded to the limit
    names = come_back(results)
    assert names["result"].pvalue > 0.05 and "do not show" in names["said"]


def test_every_kind_of_loss_counts_and_is_listed():
    results = go_to_the_field().assign(qualifier="")
    results.loc[1, ["value", "reason"]] = "", "bottle broke"
    results.loc[4, "qualifier"] = "R"
    results.loc[5, "value"] = "<0.5"
    names = come_back(results.drop(index=0))
    assert "counted as lost: 1, 2, 5." in names["said"]
    assert (names["result"].n_used, names["result"].statistic) == (18, 14)


def test_an_unknown_mark_stops_the_verdict_until_it_is_explained():
    results = go_to_the_field().assign(qualifier="")
    results.loc[3, "qualifier"] = "REJ"
    with warnings.catch_warnings(action="ignore"), pytest.raises(ValueError, match="REJ"):
        come_back(results)
    assert come_back(results, reading={"marks": {"REJ": "lost"}})["result"].n_missing == 1


@pytest.mark.parametrize(
    "column, cell, words",
    [
        ("set", "19", "not on the field sheet"),
        ("set", "2", "repeated"),
        ("rank", "9", "different ranks for sets"),
        ("value", "ND", "row 2, column 'value'"),
        ("unit", "g/kg", "Convert"),
        ("flag", "U", "'flag'"),
        ("reason", "bottle leaked", r"a value and a reason: \[1\]"),
    ],
)
def test_a_doubtful_row_stops_the_verdict(column, cell, words):
    results = go_to_the_field()
    results.loc[0, column] = cell
    with pytest.raises(ValueError, match=words):
        come_back(results)


def test_a_laboratorys_own_labels_and_spelling_of_the_unit_will_do():
    results = go_to_the_field().assign(unit="\N{GREEK SMALL LETTER MU}g/L")
    results.loc[2, "value"], results.loc[3, "value"] = "9999", "<0.5"
    results = results[["label", "value", "unit"]].rename(columns={"label": "set"})
    names = come_back(results, unit="\N{MICRO SIGN}g/L")
    assert names["result"].statistic == 17 and "to 9999 (set 3)" in names["said"]


def test_a_title_above_the_results_is_named_as_the_cause(tmp_path):
    text = go_to_the_field().to_csv(index=False)
    (tmp_path / "results.csv").write_text(f"Report 12\n{text}")
    with pytest.raises(ValueError, match="Delete any title"):
        run("field", VERDICT, **STUDY | {"results_file": "results.csv"})


def test_a_sheet_filled_in_and_saved_by_a_european_excel(tmp_path):
    filled = go_to_the_field(unit="µg/L").assign(Units="µg/L").rename(columns=str.title)
    text = filled.to_csv(index=False, sep=";").replace(".", ",") + ";;;;;\n"
    (tmp_path / "river.csv").write_text(text, "cp1252")
    names = run("field", VERDICT, **STUDY | {"results_file": "river.csv", "unit": "µg/L"})
    assert (names["result"].statistic, names["result"].estimate) == (18, pytest.approx(6.2))


def test_a_random_sample_goes_the_same_way():
    design = {"set_size": 1, "cycles": 12}
    results = go_to_the_field(**design)
    results.loc[:1, "value"] = "4.0"
    assert come_back(results, **design)["result"].pvalue == pytest.approx(79 / 4096)


# The pilot


@pytest.fixture(scope="module")
def ranking_quality():
    names = {"np": np, "pd": pd, "stats": stats}
    exec(cell_with("field", "def ranking_quality"), names)
    return names["ranking_quality"]


def pilot(rho, sets=40_000):
    values, noise = np.random.default_rng(5).normal(size=(2, sets, 5))
    return np.take_along_axis(values, (rho * values + np.sqrt(1 - rho**2) * noise).argsort(), 1)


@pytest.mark.parametrize("lost", [0, 0.1, 0.5])
def test_lost_values_do_not_flatter_the_ranker(ranking_quality, lost):
    values = pilot(0.5)
    values[np.random.default_rng(6).random(values.shape) < lost] = np.nan
    low, estimate, high = ranking_quality(values)
    assert low < estimate < high and estimate == pytest.approx(0.5, abs=0.015)


def test_the_pilot_may_be_a_file_from_a_european_excel(ranking_quality, tmp_path):
    (tmp_path / "pilot.csv").write_text("Set;a;b;c\n1;1,5;1,25;3\n2;0,5;;10\n")
    names = run("field", VERDICT)
    exec(cell_with("field", "def read_pilot").partition("compost_pilot =")[0], names)
    expected = ranking_quality([[1.5, 1.25, 3], [0.5, np.nan, 10]])
    np.testing.assert_allclose(ranking_quality(names["read_pilot"]("pilot.csv")), expected)


def test_ties_make_the_estimate_low(ranking_quality):
    assert ranking_quality(pilot(0.9).round())[1] == pytest.approx(0.83, abs=0.01)


def test_one_set_gives_kendalls_tau(ranking_quality):
    values = pilot(0.5, sets=1)
    tau = stats.kendalltau(range(5), values[0]).statistic
    assert ranking_quality(values)[1] == pytest.approx(np.sin(np.pi * tau / 2))


@pytest.mark.parametrize(
    "convert", [pd.DataFrame, lambda v: pd.DataFrame(v).convert_dtypes(), list]
)
def test_the_pilot_may_be_a_data_frame(ranking_quality, convert):
    values = pilot(0.8, sets=10)
    values[0, 0] = np.nan
    np.testing.assert_allclose(ranking_quality(convert(values)), ranking_quality(values))


@pytest.mark.parametrize(
    "values, words",
    [
        (np.full((5, 3), np.nan), "at least two measured"),
        ([1.2, 3.4, 2.2], "at least two measured"),
        (pd.DataFrame([["<0.5", 1.2], [0.7, 0.9]]), "only numbers"),
        (pd.DataFrame(pilot(0.8, sets=5)).reset_index(), "numbers the sets"),
        (pd.DataFrame({"Rank": [1, 2, 2, 1], "value": [4, 5, 7, 6]}), "a row for each set"),
        (pd.DataFrame([[1, 4.2], [2, 5.0]], index=[1, 1]), "a row for each set"),
    ],
)
def test_a_pilot_that_says_nothing_is_refused(ranking_quality, values, words):
    with pytest.raises(ValueError, match=words):
        ranking_quality(values)
