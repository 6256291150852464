"""The explorer's sliders, in the built book, against fresh calls of the library."""

import pytest
from chapter import ROOT
from playwright.sync_api import expect
from scipy import stats

from rsslib import Concomitant, Design, power

pytestmark = pytest.mark.browser

PATH = "book/beyond/explorer.html"
SLIDERS = "Set size", "Cycles", "Ranking quality", "Shift"
LEVEL = 0.05


@pytest.fixture
def explorer(page, site):
    page.goto(site + PATH)
    return page.locator(".rss-explorer")


def slider(explorer, name):
    return explorer.get_by_role("slider", name=name, exact=True)


def setting(explorer):
    return [float(slider(explorer, name).get_attribute("aria-valuetext")) for name in SLIDERS]


def from_the_library(set_size, cycles, rho, shift):
    """The type I error rate and the power of each test."""
    ranked = Design.balanced(int(set_size), int(cycles))
    truth = Concomitant(rho)
    tests = {
        "Koti & Babu's": (ranked, "perfect"),
        "Oracle": (ranked, truth),
        "Adaptive": (ranked, "adaptive"),
        "Binomial": (ranked, "unknown"),
        "Random sample": (Design.balanced(1, ranked.size), "perfect"),
    }
    options = {"alternative": "two-sided", "alpha": LEVEL, "ranking": truth}
    return {
        name: power(design, stats.norm(), [0, shift], assumed_ranking=assumed, **options)
        for name, (design, assumed) in tests.items()
    }


def assert_shows_the_library(explorer):
    now = setting(explorer)
    assert [float(text) for text in explorer.locator("label b").all_inner_texts()] == now
    for index, (name, (size, chance)) in enumerate(from_the_library(*now).items()):
        row = explorer.locator("tbody tr").nth(index)
        expect(row.get_by_role("rowheader")).to_have_text(name)
        size_text, power_text = row.get_by_role("cell").all_inner_texts()
        shown = float(size_text.removeprefix("▲")), float(power_text)
        assert shown == pytest.approx((size, chance), abs=0.0005 + 1e-12), name
        assert size_text.startswith("▲") == (size > LEVEL), name

        # The curve is drawn in percentages of the plot, from its top left corner.
        points = explorer.locator("polyline").nth(index).get_attribute("points").split()
        heights = {
            round(float(x), 6): 1 - float(y) / 100 for x, y in (p.split(",") for p in points)
        }
        cursor = float(explorer.locator(".cursor").get_attribute("x1").removesuffix("%"))
        assert (heights[0], heights[round(cursor, 6)]) == pytest.approx(shown), name


@pytest.mark.parametrize("key", ["ArrowRight", "Home", "End"])
def test_the_keyboard_moves_each_slider_to_the_librarys_numbers(page, explorer, key):
    assert_shows_the_library(explorer)
    slider(explorer, SLIDERS[0]).focus()
    for moved in range(len(SLIDERS)):
        before = setting(explorer)
        page.keyboard.press(key)
        changed = [new != old for new, old in zip(setting(explorer), before, strict=True)]
        assert changed == [index == moved for index in range(len(SLIDERS))]
        assert_shows_the_library(explorer)
        page.keyboard.press("Tab")
    assert page.url.endswith(PATH)  # elsewhere an arrow key turns the page


def test_a_pointer_finds_the_test_that_breaks_its_level(explorer):
    slider(explorer, "Ranking quality").click(position={"x": 2, "y": 16})
    assert setting(explorer)[2] == 0
    expect(explorer.get_by_role("row").filter(has_text="▲")).to_contain_text("Koti & Babu's")
    assert_shows_the_library(explorer)


def test_sliders_plot_and_numbers_fit_one_phone_screen(page, explorer):
    assert explorer.bounding_box()["height"] <= page.viewport_size["height"]
    assert explorer.evaluate("box => box.scrollWidth <= box.clientWidth")


def test_a_laptop_shows_the_numbers_and_the_plot_with_the_sliders(page, site):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto(site + PATH)
    for part in ".sliders", ".plot > svg", "table":
        expect(page.locator(f".rss-explorer {part}")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_words_take_the_colour_of_the_theme(page, site, theme):
    page.emulate_media(color_scheme=theme)
    page.goto(site + PATH)
    expect(page.locator("html")).to_have_attribute("data-theme", theme)
    ink = page.locator("article p:not(.how-to-run)").first.evaluate(
        "p => getComputedStyle(p).color"
    )
    expect(page.locator(".rss-explorer td").first).to_have_css("color", ink)
    expect(page.locator(".rss-explorer text").first).to_have_css("fill", ink)


def test_no_other_page_carries_the_explorer():
    built = ROOT / "_build" / "html"
    served = (path for path in built.rglob("*") if path.suffix in {".html", ".js", ".css"})
    carriers = [path for path in served if b"rss-explorer" in path.read_bytes()]
    assert carriers == [built / PATH]
