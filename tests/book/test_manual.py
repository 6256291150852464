"""Each number in the README and the reference pages is rebuilt here from its source.

These are pins, as in a chapter. For a new number, add an f-string to its page's function, in the
order of the page. A page without a function may quote no result. A number that is no result, such
as an example, goes with its phrase in NOT_RESULTS.
"""

import inspect
import re
import tomllib

import limits_pins
import pytest
from chapter import ROOT
from picture_guard import TOLERANCE
from prose_numbers import passages
from prose_pins import classify, in_context, prose_faults, read_pins, uncaught_alterations

from rsslib._reading import cells, doubts
from rsslib.display import _figures, in_words
from rsslib.replication import compare, ledger

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("book/**/*.md"))]
PYTHON = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"][2:]
NEWEST_PYTHON = re.search(r"VERSIONS := .* (\S+)", (ROOT / "Makefile").read_text())[1]


def readme():
    rows = ledger()
    differ = (rows["verdict"] == "differs").groupby(rows["paper"]).agg(["sum", "size"])
    koti, samawi = differ.loc["Koti & Babu"], differ.loc["Samawi & Pararai"]
    shifted = compare("4.1").query("shift > 0")
    return [
        f"Python {PYTHON} to {NEWEST_PYTHON}",
        f"all {len(rows)} printed numbers",
        f"Babu:** {koti['sum']} of {koti['size']} differs",
        f"Pararai:** {samawi['sum']} of {samawi['size']} differ",
        f"retraces {shifted['retraced'].sum()} of its {len(shifted)} shifted cells",
    ]


def files():
    return [
        f"of the first {cells.HEADER_WITHIN} that",
        f"one of the last {in_words(doubts.LAST_ROWS)}",
    ]


def rerunning():
    return [f"Python {PYTHON} or later", f"Python {PYTHON} to {NEWEST_PYTHON}"]


def checks():
    return [
        f"within {TOLERANCE} of",
        f"a digest to {in_words(_figures.DIGITS)} digits",
    ]


PINS = {
    "README.md": readme,
    "files.md": files,
    "limits.md": limits_pins.limits,
    "rerunning.md": rerunning,
    "checks.md": checks,
}
NOT_RESULTS = {
    "api.md": ["Ranks start at 1"],
    "files.md": ["such as `<0.5`, `≤0.5` or `>100`", "`1.250` or `1,250`"],
    "limits.md": limits_pins.NOT_RESULTS,
    "checks.md": ["the 255 steps"],
}


def quoted(page):
    # Timings have no source but a run of `make bench`, so that section is left out.
    text = re.sub(r"(?ms)^## Speed$.*?(?=^## |\Z)", "", page.read_text("utf-8"))
    phrases = PINS.get(page.name)
    pins = read_pins(inspect.getsource(phrases), phrases()) if phrases else []
    return list(passages(text)), pins, NOT_RESULTS.get(page.name, [])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_number_has_a_source_and_is_caught_when_altered(page):
    found = quoted(page)
    assert list(prose_faults(*found)) == []
    assert list(uncaught_alterations(*found)) == []


def test_a_limit_does_not_pass_as_a_convention():
    prose, pins, not_results = quoted(ROOT / "book/reference/limits.md")
    found = classify(prose, pins, not_results)
    assert [in_context(n, prose[i]) for i, n, rule in found if rule == "convention"] == []
