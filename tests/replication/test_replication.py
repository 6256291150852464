import subprocess
import sys

import pytest

from rsslib import __main__ as command
from rsslib.replication import _ledger, ledger


@pytest.fixture(scope="module")
def rows():
    return ledger()


def test_scorecard(rows):
    score = rows.groupby(rows["table"].str[0])["verdict"].value_counts().unstack(fill_value=0)
    assert score[_ledger.VERDICTS].T.to_dict("list") == {
        "1": [62, 1, 0, 0],
        "A": [289, 22, 0, 1],
        "3": [13, 7, 10, 2],
        "4": [20, 0, 0, 44],
        "S": [4, 0, 0, 4],
    }
    assert not rows.duplicated(["table", "cell"]).any()
    assert ((rows["note"] == "") == (rows["verdict"] == "matches")).all()


def test_retraced_cells(rows):
    assert rows["retraced"].dtype == bool
    counts = rows.groupby(rows["table"].str[0])["retraced"].sum()
    assert counts.to_dict() == {"1": 62, "A": 289, "3": 18, "4": 46, "S": 6}


@pytest.mark.parametrize("source", _ledger.RECIPES)
def test_a_recipe_never_sees_the_printed_value(monkeypatch, source):
    before, load = _ledger.compare(source), _ledger.load
    monkeypatch.setattr(_ledger, "load", lambda name: load(name).assign(printed="7.77"))
    after = _ledger.compare(source)
    assert after["recipe"].equals(before["recipe"])
    assert before["retraced"].any() and not after["retraced"].any()


def test_cells_printed_as_1_0_also_match_to_four_places(rows):
    assert rows.loc[rows["printed"] == "1.0", "computed"].min() > 0.99995


@pytest.mark.parametrize(
    "printed, computed, table, expected",
    [
        ("0.10938", 0.109375, "A.1", "matches"),
        ("0.10937", 0.109375, "A.1", "matches"),
        ("0.9999", 0.999955, "1(b)", "last digit"),
        ("0.50", 0.52, "3.1", "close"),
        ("0.50", 0.52, "4.1", "differs"),
        ("0.50", 0.54, "3.1", "differs"),
        ("0.50", float("nan"), "3.1", "differs"),
    ],
)
def test_verdict_rule(printed, computed, table, expected):
    assert _ledger.verdict(printed, computed, table) == expected


def test_a_wrong_computation_fails_the_command(monkeypatch, capsys):
    paper, file, _ = _ledger.SOURCES["A"]
    monkeypatch.setitem(_ledger.SOURCES, "A", (paper, file, lambda **settings: 0.185335))
    assert command.main([]) == 1
    output = capsys.readouterr().out
    assert "differs with no explanation" in output
    assert "y=15: printed 0.185335, computed 0.185335; it has moved" in output


def test_the_command_passes_from_any_folder_without_matplotlib(tmp_path):
    run = [sys.executable, "-X", "importtime", "-m", "rsslib"]
    done = subprocess.run(run, cwd=tmp_path, capture_output=True, text=True, check=True)
    lines = [line.split() for line in done.stdout.splitlines()]
    assert lines[0][-1] == "retraced"
    assert ["All", "388", "30", "10", "51", "479", "421"] in lines
    assert "rsslib.replication" in done.stderr and "matplotlib" not in done.stderr
