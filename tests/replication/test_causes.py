"""Each note in the ledger says something about the numbers. These tests hold it to that."""

from itertools import product
from statistics import NormalDist

import numpy as np
import pytest

from rsslib import PairedDesign
from rsslib.replication import (
    bootstrap_limit,
    compare,
    iowa,
    ledger,
    normal_pairs,
    power_as_printed,
)


def test_lone_differences_are_unconfirmed_and_causes_are_inferred():
    rows = ledger().query("verdict == 'differs'")
    standing = rows["note"].str.split(":").str[0]
    found = set(zip(rows["table"], rows["verdict"], standing, strict=True))
    assert found == {
        ("A.2", "differs", "Unconfirmed"),
        ("3.1", "differs", "Unconfirmed"),
        ("4.1", "differs", "Inferred"),
        ("Section 5", "differs", "Inferred"),
    }


def test_a_close_cell_has_a_cause_only_if_it_is_retraced():
    rows = ledger().query("verdict == 'close'")
    assert rows["note"].str.startswith("Inferred").tolist() == rows["retraced"].tolist()
    assert rows.loc[~rows["retraced"], "note"].str.endswith("We found no cause.").all()


def test_the_recipe_for_a_random_sample_needs_only_a_normal_table():
    normal = NormalDist()
    for cell in compare("4.1").query("test == 'bvsrs'").itertuples():
        n, p = cell.pairs, round(normal.cdf(cell.shift / (2 - 2 * cell.rho) ** 0.5), 3)
        by_hand = 1 - normal.cdf((1.645 * (n / 4) ** 0.5 + n / 2 - n * p) / (n * p * (1 - p)))
        assert cell.recipe == pytest.approx(by_hand, abs=1e-12)
        assert cell.retraced == (f"{by_hand:.4f}" == cell.printed) == (cell.shift > 0)


def test_the_recipe_comes_as_near_to_every_shifted_power_as_its_note_says():
    cells = compare("4.1").query("shift > 0")
    assert (cells["recipe"] - cells["printed"].astype(float)).abs().max() < 0.0001
    assert cells.loc[~cells["retraced"], "printed"].tolist() == ["0.5822", "0.9968"]


def test_the_wrong_cell_is_the_excess_of_its_column():
    column = compare("A").query("set_size == 3 and cycles == 10").astype({"printed": float})
    wrong = column.query("verdict == 'differs'")
    error = (wrong["printed"] - wrong["computed"]).item()
    assert column["printed"].sum() - 1 == pytest.approx(error, abs=len(column) * 1e-6)


def test_the_missing_square_root_brings_back_every_shifted_power():
    for cell in compare("4.1").query("shift > 0").itertuples():
        cycles = cell.pairs // PairedDesign.optimal(cell.set_size, 1).size
        design = PairedDesign.optimal(cell.set_size, cycles)
        if cell.test == "bvsrs":
            design = PairedDesign.srs(cell.pairs)
        slipped = power_as_printed(design, cell.rho, cell.shift, slip=True)
        assert slipped == pytest.approx(float(cell.printed), abs=0.001)


@pytest.mark.parametrize("sample", ["obvrss", "bvsrs"])
def test_a_coin_fits_the_iowa_bootstrap_and_halving_does_not(sample):
    pairs = iowa().query("sample == @sample")
    cells = compare("Section 5").query("sample == @sample")
    printed = cells.set_index("quantity")["printed"].astype(float)
    full, mid = (bootstrap_limit(pairs.x_age, pairs.y_age, mid=mid) for mid in (False, True))
    assert round(mid, 3) == printed["bootstrap_pvalue"]

    equal = 2 * (full - mid)
    coin = mid * (1 - mid) / 5000
    halved = coin - equal / 4 / 5000
    relative_error = np.sqrt(2 / 1000)  # of a variance found from the paper's 1,000 bootstraps
    assert abs(printed["bootstrap_mse"] / coin - 1) < 2 * relative_error
    assert printed["bootstrap_mse"] / halved - 1 > 4 * relative_error


@pytest.mark.parametrize("seed", range(20))
def test_the_bootstrap_limit_is_the_share_of_all_possible_resamples(seed):
    rng = np.random.default_rng(seed)
    x, y = rng.integers(0, 4, (2, rng.integers(1, 6)))  # small values, so that many pairs tie
    still_plus = y - x > np.median(y - x)
    counts = np.array([sum(signs) for signs in product(still_plus, repeat=x.size)])
    greater, equal = np.mean(counts > np.sum(x < y)), np.mean(counts == np.sum(x < y))
    assert bootstrap_limit(x, y) == pytest.approx(greater + equal)
    assert bootstrap_limit(x, y, mid=True) == pytest.approx(greater + equal / 2)


def test_normal_pairs_have_the_stated_moments():
    pairs = normal_pairs(-0.6, 0.5, sd_ratio=2)(100_000, np.random.default_rng(0))
    assert pairs.mean(axis=0) == pytest.approx([0, 0.5], abs=0.03)
    assert np.cov(pairs.T) == pytest.approx(np.array([[1, -1.2], [-1.2, 4]]), rel=0.03)


@pytest.mark.parametrize("name, value", [("rho", 2), ("shift", np.nan), ("sd_ratio", 0)])
def test_normal_pairs_name_a_bad_argument(name, value):
    with pytest.raises(ValueError, match=name):
        normal_pairs(**{"rho": 0.5, name: value})
