"""The built book, for the keyboard and for screen readers. Run it with ``make browser``."""

import re
from collections import Counter

import pytest
from axe_playwright_python.sync_playwright import Axe
from book_rules import contents
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

PHONE, DESK = {"width": 360, "height": 740}, {"width": 1280, "height": 800}
PAGES = [f"{name}.html" for name in contents()]


def visit(page, address):
    """Open a page, and all its folds."""
    page.goto(address)
    page.evaluate("window.MathJax?.startup?.promise")
    page.add_style_tag(content="details * { animation: none !important }")  # or they fade in
    page.locator("article details").evaluate_all("all => all.forEach(fold => fold.open = true)")


def findings(page):
    """What axe rates as serious or critical, and any empty header, which it rates lower."""
    # To preload, axe would look for the theme's imported style sheet in the wrong folder.
    results = Axe().run(page, options={"resultTypes": ["violations"], "preload": False})
    return [
        (rule["id"], node["html"][:200], node["failureSummary"])
        for rule in results.response["violations"]
        if rule["impact"] in ("serious", "critical") or rule["id"] == "empty-table-header"
        for node in rule["nodes"]
    ]


# The colours do not depend on the width, so two runs cover both themes and both layouts.
@pytest.mark.parametrize(
    ("theme", "size"), [("light", PHONE), ("dark", DESK)], ids=["light", "dark"]
)
@pytest.mark.parametrize("name", [*PAGES, "search.html?q=Theorem 1"])
def test_axe_finds_nothing_serious(page, site, name, theme, size):
    page.emulate_media(color_scheme=theme)
    page.set_viewport_size(size)
    visit(page, site + name)
    expect(page.locator("html")).to_have_attribute("data-theme", theme)
    if name.startswith("search"):
        expect(page.locator("p.context .highlighted").first).to_be_visible()
    # The theme makes a block that scrolls a stop for Tab only after a pause.
    page.wait_for_function("""[...document.querySelectorAll("pre")].every(
        block => block.scrollWidth <= block.clientWidth || block.tabIndex === 0)""")
    assert findings(page) == []


def test_axe_would_find_faint_text(page, site):
    visit(page, site + PAGES[0])
    page.locator("article p").first.evaluate("p => p.style.color = '#aaa'")
    assert "color-contrast" in {rule for rule, *_ in findings(page)}


def fold_names(page):
    """As the browser gives them to a screen reader."""
    tree = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    folds = (node for node in tree if "DisclosureTriangle" in node.get("role", {}).get("value", ""))
    return [" ".join(fold["name"]["value"].split()) for fold in folds]


@pytest.mark.parametrize("name", PAGES)
def test_folds_rows_and_tab_stops(page, site, name):
    page.set_viewport_size(DESK)
    visit(page, site + name)
    names = fold_names(page)
    assert len(names) == page.locator("summary:visible").count()
    assert [name for name, count in Counter(names).items() if count > 1] == []
    assert [name for name in names if "\\" in name] == []  # raw TeX

    bare = page.locator("article tbody tr:has(td + td):not(:has(th[scope=row]))")
    assert bare.all_inner_texts() == []

    idle = page.locator("article [tabindex='0']").evaluate_all(
        "all => all.filter(box => box.scrollWidth <= box.clientWidth).map(box => box.outerHTML)"
    )
    assert idle == []


def test_a_fold_is_named_for_what_it_holds(page, site):
    page.goto(f"{site}book/koti_babu/null_distribution.html")
    names = "\n".join(fold_names(page))
    for name in r"Proof of \w+ \d", r"Answer to Exercise \d", r"Show the code for (Table|Fig\.) \d":
        assert re.search(name, names)


def test_the_copy_button_keeps_the_focus(page, site):
    page.goto(f"{site}book/reference/rerunning.html")
    button = page.locator("button.copybtn").last
    button.press("Enter")
    expect(button).to_have_class(re.compile("success"))
    expect(button).to_be_focused()


@pytest.mark.parametrize("size", [PHONE, DESK], ids=["phone", "desk"])
def test_each_control_shows_that_it_has_the_focus(page, site, size):
    page.set_viewport_size(size)
    page.goto(f"{site}book/beyond/explorer.html")
    page.add_style_tag(content="* { transition: none !important }")
    describe = """() => {
        const { outlineStyle, boxShadow } = getComputedStyle(document.activeElement);
        const ring = outlineStyle !== "none" || / [1-9][\\d.]*px( inset)?$/.test(boxShadow);
        return { ring, html: document.activeElement.outerHTML.slice(0, 200) };
    }"""
    stops = []
    while len(stops) < 200 and not page.locator("footer :focus").count():
        page.keyboard.press("Tab")
        stops.append(page.evaluate(describe))
    assert 10 < len(stops) < 200
    assert [stop["html"] for stop in stops if not stop["ring"]] == []
