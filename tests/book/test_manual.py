"""Each number in the README and the reference pages is rebuilt here from its source.

These are pins, as in a chapter. For a new number, add an f-string to its page's function, in the
order of the page. A page without a function may quote no result.
"""

import inspect
import re
import tomllib

import numpy as np
import pytest
from chapter import ROOT
from picture_guard import TOLERANCE
from prose_numbers import passages
from prose_pins import classify, in_context, prose_faults, read_pins, uncaught_alterations

import rsslib
from rsslib._checks import arguments
from rsslib._counts import adaptive, binomial_sum
from rsslib._inference.ties import TIE_TOLERANCE, measured
from rsslib._paired import bootstrap, labels
from rsslib._planning import plan
from rsslib._ranked_sets import drawing
from rsslib._reading import values
from rsslib._reading.rows import grid
from rsslib.display import _digest, in_words
from rsslib.replication import ledger

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("book/**/*.md"))]
PYTHON = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"][2:]
NEWEST_PYTHON = re.search(r"VERSIONS := .* (\S+)", (ROOT / "Makefile").read_text())[1]


def spelled(count):
    for name, size in ("billion", 10**9), ("million", 10**6):
        if count % size == 0:
            return f"{'a' if count == size else count // size} {name}"
    return f"{count:,}"


def in_test(name, pattern):
    """What `pattern` captures in a function of the tests, for a bound that only a test sets."""
    sources = "\n\n\n".join(path.read_text("utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    blocks = [block for block in sources.split("\n\n\n") if f"def {name}(" in block]
    match = re.search(pattern, "".join(blocks))
    assert match, f"the manual quotes a bound from {name}, which has been renamed or reworded"
    return match.groups()


def readme():
    rows = ledger()
    differ = (rows["verdict"] == "differs").groupby(rows["paper"]).agg(["sum", "size"])
    koti, samawi = differ.loc["Koti & Babu"], differ.loc["Samawi & Pararai"]
    return [
        f"Python {PYTHON} to {NEWEST_PYTHON}",
        f"all {len(rows)} printed numbers",
        f"Babu:** {koti['sum']} of {koti['size']} differs",
        f"Pararai:** {samawi['sum']} of {samawi['size']} differ",
    ]


def most_cycles(groups):
    return max(n for n in range(1, 3000) if not adaptive.past_limit((n,) * groups, "ranks"))


def limits():
    short_error, short = in_test(
        "test_every_probability_against_exact_fractions", r"rtol = (\S+) if .* <= (\d+)"
    )
    longest, long_error, long, longest_error = in_test(
        "test_long_sums_against_high_precision",
        r"(?s).*\(10\*\*(\d+),.*error < \((\S+) if size <= 10\*\*(\d+) else (\S+)\)",
    )
    [rank_error] = in_test("test_concomitant_against_adaptive_quadrature", r"atol=([\de-]+)")
    [label_error] = in_test("assert_quadratures_agree", r"atol=([\de-]+)")
    epsilons = measured("x", np.ones(1, np.float32)).tolerance / np.finfo(np.float32).eps
    [oracle_error] = in_test("test_adaptive_pvalue_against_plain_enumeration", r"rtol=([\de-]+)")
    [barnard_error] = in_test("test_two_groups_at_the_median_are_barnards_test", r"rtol=([\de-]+)")
    [memory] = re.findall(
        r"RLIMIT_AS, \(10\*\*(\d+)", (ROOT / "tests/reading/test_limits.py").read_text()
    )
    small, large = 3, 5
    a, b, total = 0.1, 0.2, 0.3
    tied = np.isclose(a + b, total, rtol=TIE_TOLERANCE, atol=0)
    return [
        f"Up to {binomial_sum.CONVOLVE_UP_TO} trials",
        f"up to {short} observations | {short_error}, relative",
        f"at {spelled(10 ** int(long))} observations | {long_error}, relative",
        f"at {spelled(10 ** int(longest))} | {longest_error}, relative",
        f"`Concomitant` | {rank_error}, absolute",
        f"density | {label_error}, absolute",
        f"less than {TIE_TOLERANCE} of their size",
        f"`{a} + {b}` {'ties' if tied else 'does not tie'} with `{total}`",
        f"{'twice' if epsilons == 2 else epsilons} its machine epsilon",
        f"up to {spelled(adaptive.MAX_OUTCOMES)} outcomes and {adaptive.MAX_GROUPS} ranks",
        f"sets of {small}, up to {most_cycles(small)} cycles",
        f"sets of {large}, up to {most_cycles(large)} cycles",
        f"set size {small}, up to {most_cycles(small**2)} cycles",
        f"within {oracle_error}, relative",
        f"within {barnard_error} of",
        f"Set size | {arguments.MAX_SET_SIZE}",
        f"{spelled(arguments.MAX_OBSERVATIONS)}, in up to {binomial_sum.MAX_GROUPS:,} groups",
        f"set size {labels.MAX_SET_SIZE};",
        f"correlation from {-labels.MAX_RHO} to {labels.MAX_RHO}",
        f"from {1 / labels.MAX_SD_RATIO} to {labels.MAX_SD_RATIO}",
        f"at least {adaptive.MIN_SHARE} from either end",
        f"Measurements in a plan | {plan.MAX_MEASURED:,}",
        f"`paired_sample` | {spelled(drawing.MAX_MEASURED)}",
        f"Bootstrap resamples | {spelled(bootstrap.MAX_RESAMPLES)}",
        f"{grid.MAX_BYTES / 10**6:g} MB (a workbook: unpacked), {grid.MAX_ROWS:,} rows",
        f"{grid.MAX_COLUMNS:,} columns and {spelled(grid.MAX_CELLS)} cells",
        f"within {10 ** int(memory) / 10**9:g} GB",
    ]


def api():
    drawn = rsslib.sample(rsslib.Design.balanced(3, 1), [0.0, 1.0], rng=0)
    return [f"Ranks start at {drawn.ranks.min()}"]


def files():
    return [
        f"within the first {grid.HEADER_WITHIN} rows",
        f"one has {len(str(values.LONG))} digits or more",
    ]


def rerunning():
    return [f"Python {PYTHON} to {NEWEST_PYTHON}"]


def checks():
    return [
        f"within {TOLERANCE} of the {np.iinfo(np.uint8).max} steps",
        f"a digest to {in_words(_digest.DIGITS)} digits",
    ]


PINS = {
    "README.md": readme,
    "api.md": api,
    "files.md": files,
    "limits.md": limits,
    "rerunning.md": rerunning,
    "checks.md": checks,
}


def prose_and_pins(page):
    # Timings have no source but a run of `make bench`, so that section is left out.
    text = re.sub(r"(?ms)^## Speed$.*?(?=^## |\Z)", "", page.read_text("utf-8"))
    phrases = PINS.get(page.name)
    pins = read_pins(inspect.getsource(phrases), phrases()) if phrases else []
    return list(passages(text)), pins


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_number_has_a_source_and_is_caught_when_altered(page):
    prose, pins = prose_and_pins(page)
    assert list(prose_faults(prose, pins)) == []
    assert list(uncaught_alterations(prose, pins)) == []


def test_a_limit_does_not_pass_as_a_convention():
    prose, pins = prose_and_pins(ROOT / "book/reference/limits.md")
    found = classify(prose, pins)
    assert [in_context(n, prose[i]) for i, n, rule in found if rule == "convention"] == []
