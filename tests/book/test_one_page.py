"""The chapter "Both papers on one page" needs no library, and notices if either one changes."""

import ast
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from chapter import ROOT, read_cells, tagged

from rsslib import replication

CELLS = read_cells(ROOT / "book" / "report" / "one_page.ipynb")
CORE = "\n".join(cell.source for cell in tagged(CELLS, "core"))
SETTINGS = {
    "1": ("table_1", ["population", "test", "shift"]),
    "A": ("appendix", ["set_size", "cycles", "y"]),
    "3.1": ("table_3_1", ["labels_as_printed", "set_size", "rho"]),
    "4.1": ("table_4_1", ["test", "set_size", "pairs", "shift", "rho"]),
}
# A name that is None in sys.modules cannot be imported. The answers go to the standard output.
ALONE = f"""
import json, sys
sys.modules.update(rsslib=None, pandas=None, matplotlib=None)
{CORE}
calls, ages = json.load(sys.stdin)
values = [globals()[name](*settings) for name, settings in calls]
values += [section_5(np.array(x), np.array(y))[quantity] for x, y, quantity in ages]
print(json.dumps([float(value) for value in values]))
"""


@pytest.fixture(scope="module")
def parts():
    return {source: replication.compare(source) for source in [*SETTINGS, "Section 5"]}


@pytest.fixture
def run_page(parts, monkeypatch):
    """Run the chapter as far as its comparison, with an edit to its code or another ledger."""

    def run(edit=None, ledger=None):
        sources = [cell.source for cell in CELLS if cell.cell_type == "code"]
        last = next(i for i, source in enumerate(sources) if "not the ledger's" in source)
        code = "\n".join(sources[: last + 1])
        if edit:
            assert code.count(edit[0]) == 1
            code = code.replace(*edit)
        monkeypatch.setattr(replication, "compare", (parts | (ledger or {})).get)
        monkeypatch.setattr("rsslib.display.setup", lambda: None)
        names = {}
        exec(code, names)
        return names["rows"]

    return run


def test_the_core_gives_every_value_of_the_ledger_without_the_library(parts, tmp_path):
    calls = [
        (name, settings)
        for source, (name, columns) in SETTINGS.items()
        for settings in parts[source][columns].to_numpy(object).tolist()
    ]
    samples = dict(list(replication.iowa().groupby("sample")))
    ages = [
        (samples[sample]["x_age"].tolist(), samples[sample]["y_age"].tolist(), quantity)
        for sample, quantity in parts["Section 5"][["sample", "quantity"]].to_numpy()
    ]
    command = [sys.executable, "-I", "-W", "error", "-c", ALONE]
    printed = subprocess.check_output(
        command, input=json.dumps([calls, ages]).encode(), cwd=tmp_path
    )
    computed = pd.concat(parts.values())["computed"]
    assert len(computed) == len(replication.ledger()) == 479
    np.testing.assert_allclose(json.loads(printed), computed, rtol=1e-6, atol=0)


def test_the_core_is_about_a_hundred_visible_lines_of_numpy_and_scipy():
    assert all(cell.metadata["tags"] == ["core"] for cell in tagged(CELLS, "core"))
    assert 80 <= len([line for line in CORE.splitlines() if line.strip()]) <= 120
    nodes = list(ast.walk(ast.parse(CORE)))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert imported == {"numpy", "scipy"}


def test_the_core_holds_up_outside_the_papers_settings():
    core = {}
    exec(CORE, core)
    far = core["plus_probabilities"](5, [(1, 1)], 1, core["normal_pairs"](0.9))
    assert far == pytest.approx(1)
    assert core["table_3_1"]("(1, 1),(2, 2)", 2, 0.5) == core["table_3_1"]("(1,1) (2,2)", 2, 0.5)
    with pytest.raises(AssertionError, match="unknown test"):
        core["table_4_1"]("BVSRS", 2, 24, 0.1, 0.5)


def test_the_page_reaches_every_verdict_of_the_ledger(run_page):
    assert run_page()["verdict here"].tolist() == replication.ledger()["verdict"].tolist()


@pytest.mark.parametrize(
    "edit",
    [
        ("[16:]", "[17:]"),
        ("i, j = label", "j, i = label"),
        # These two change only numbers that differ from the paper's anyway, and so no verdict.
        ("resamples=5000", "resamples=5001"),
        ("theta + HALF", "1.0001 * theta + HALF"),
    ],
)
def test_a_change_to_the_page_stops_it(run_page, edit):
    with pytest.raises(AssertionError, match="is not the ledger's"):
        run_page(edit=edit)


@pytest.mark.parametrize("source", ["A", "3.1", "Section 5"])
def test_a_small_change_to_one_value_of_the_library_stops_the_page(run_page, parts, source):
    moved = parts[source].copy()
    moved.loc[moved["computed"].idxmin(), "computed"] *= 1.00001
    with pytest.raises(AssertionError, match="a value is not the ledger's"):
        run_page(ledger={source: moved})


def test_a_change_to_one_verdict_of_the_library_stops_the_page(run_page, parts):
    moved = parts["1"].copy()
    moved.loc[0, "verdict"] = "differs"
    with pytest.raises(AssertionError, match="a verdict is not the ledger's"):
        run_page(ledger={"1": moved})
