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
from rssbook import settings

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
    (example,) = shifted.query(
        "test == 'bvsrs' and pairs == 24 and rho == 0.5 and shift == 0.1"
    ).itertuples()
    return [
        f"Python {PYTHON} to {NEWEST_PYTHON}",
        f"all {len(rows)} numerical results",
        f"only {in_words(koti['sum'])} of its {koti['size']} numbers",
        f"Of its {samawi['size']} numbers, {samawi['sum']} differ",
        f"prints {float(example.printed):.2f} where",
        f"formula gives {example.computed:.2f}",
        f"get {shifted['retraced'].sum()} of the {len(shifted)} entries",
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
    "README.md": [
        "put five plots in order",
        "one set of five",
        "nine seedlings",
        "differs from 3.5 cm",
    ],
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


def test_the_example_of_another_papers_table_marks_only_its_wrong_number():
    page = (ROOT / "book/reference/rerunning.md").read_text("utf-8")
    code = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    names = {}
    exec(code.replace("\ncomparison(", "\nshown = comparison("), names)
    verdicts = re.findall(r'class="computed ([\w-]+)"', names["shown"].html)
    assert verdicts == ["matches", "matches", "matches", "differs"]


def test_the_manual_lists_the_settings_that_are_refused():
    page = (ROOT / "book/reference/rerunning.md").read_text("utf-8")
    rows = page.split("| Setting |")[1].split("\n\n")[0].splitlines()[2:]
    listed = {name for row in rows for name in re.findall("`(.+?)`", row.split("|")[1])}
    assert listed == set(settings.FIXED)


def test_a_limit_does_not_pass_as_a_convention():
    prose, pins, not_results = quoted(ROOT / "book/reference/limits.md")
    found = classify(prose, pins, not_results)
    assert [in_context(n, prose[i]) for i, n, rule in found if rule == "convention"] == []
