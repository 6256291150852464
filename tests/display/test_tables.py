import pandas as pd
import pytest

from rsslib.display import comparison, table

FRAME = pd.DataFrame({"k": [2, 3], "power": [0.5, 0.75]})
ROWS = pd.DataFrame(
    {"k": [2], "n": [4], "printed": ["0.50"], "computed": [0.512], "verdict": ["differs"]}
)
MAKERS = [
    lambda **title: table(FRAME, 2, **title),
    lambda **title: comparison(ROWS, "k", "n", **title),
]


@pytest.mark.parametrize("make", MAKERS)
def test_a_caption_is_in_both_forms_and_leaves_the_body_alone(make):
    bare, titled = make(), make(name="tab-power", caption="Koti & Babu, $p < 1$.")
    assert repr(titled) == f"Koti & Babu, $p < 1$.\n{bare!r}"
    assert 'id="tab-power"' in titled.html
    assert "Koti &amp; Babu, $p &lt; 1$." in titled.html
    assert titled.html.endswith(bare.html.removeprefix('<div class="rss-table" tabindex="0">'))


@pytest.mark.parametrize("make", MAKERS)
def test_a_name_must_serve_as_a_link(make):
    with pytest.raises(ValueError, match="joined by hyphens"):
        make(name="Table 3.1", caption="Power.")
    with pytest.raises(ValueError, match="needs a caption"):
        make(name="tab-power")


def test_a_table_of_ones_own_gets_the_ledgers_verdicts():
    rows = pd.DataFrame(
        {
            "k": 2,
            "n": [4, 5, 6],
            "printed": ["0.50", "0.60", "0.70"],
            "computed": [0.504, 0.608, 0.72],
        }
    )
    cells = repr(comparison(rows, "k", "n")).splitlines()[1].split()
    assert cells[3::3] == ["0.504", "0.608*", "0.720\N{DAGGER}"]
    assert "verdict" not in rows


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ROWS.drop(columns=["computed", "n"]), r"lacks the columns \['computed', 'n'\]"),
        (ROWS.assign(printed=0.5), "numbers as text"),
        (ROWS.assign(printed="<0.01"), "got '<0.01'"),
    ],
)
def test_a_comparison_says_what_it_needs(rows, message):
    with pytest.raises(ValueError, match=message):
        comparison(rows, "k", "n")
