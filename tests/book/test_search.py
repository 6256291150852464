"""The built book's search, in headless Chromium. Run it with ``make browser``."""

import re

import pytest
from book_rules import ROOT, contents, notebooks
from chapter import read_cells
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

STATEMENT = re.compile(r"^> \*\*(\w+ \d+(?:\.\d+)?)", re.MULTILINE)


def prose(path):
    return "\n".join(cell.source for cell in read_cells(path) if cell.cell_type == "markdown")


def search(page, site, query):
    """The results' links, once each has its snippet."""
    page.goto(f"{site}search.html?q={query}")
    expect(page.locator(".search-summary")).to_contain_text("Search finished", timeout=30_000)
    waiting = "#search-results li:not(:has(> p.context, > span)), .math:not(:has(mjx-container))"
    expect(page.locator(waiting)).to_have_count(0, timeout=30_000)
    return page.locator("#search-results li > a")


def test_search_finds_iowa(page, site):
    search(page, site, "Iowa")
    expect(page.locator("#search-results a[href*='iowa.html']").first).to_be_visible()


@pytest.mark.parametrize("query", ["Table 3.1", "table 5.1", "Table A.3", "Theorem 1"])
def test_search_takes_a_number_with_its_word(page, site, query):
    links = search(page, site, query).evaluate_all("all => all.map(a => a.pathname)")
    found = {link.removeprefix("/").removesuffix(".html") for link in links}
    assert "/reference/" not in links[0]
    assert 0 < len(found) < len(contents()) / 2
    naming = re.compile(rf"{re.escape(query)}\b(?!\.\d)", re.IGNORECASE)
    for path in notebooks():
        if naming.search(prose(path)):
            assert path.relative_to(ROOT).with_suffix("").as_posix() in found


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("sample size", "using/planning"),
        ("type I error", "koti_babu/interval"),
        ("tolerance limit", "using/recorded"),
    ],
)
def test_a_standard_term_leads_to_its_page(page, site, query, name):
    assert search(page, site, query).first.evaluate("a => a.pathname") == f"/book/{name}.html"


def test_each_theorem_is_the_first_result_for_its_number(page, site):
    stated = [(name, path) for path in notebooks() for name in STATEMENT.findall(prose(path))]
    assert len(stated) > 20
    for name, path in stated:
        address = path.relative_to(ROOT).with_suffix(".html").as_posix()
        anchor = re.sub(r"\W", "-", name.lower())
        link = search(page, site, name).first.evaluate("a => a.href")
        assert link == f"{site}{address}#{anchor}"
        snippets = page.locator("p.context").all_inner_texts()
        assert snippets[0].startswith(name)
        assert not any(re.match(rf"{name}\d", snippet) for snippet in snippets)


@pytest.mark.parametrize(
    ("query", "title"),
    [
        ("Theorem 2.2", "Theorem 2.2"),
        ("proof of theorem 1", "Theorem 1"),
        ("moments of the count", "(Moments of the count)"),
    ],
)
def test_a_result_brings_its_theorem_into_view(page, site, query, title):
    search(page, site, query).first.click()
    page.wait_for_url("**/book/**")
    page.evaluate("window.MathJax?.startup?.promise")
    heading = page.locator(".theorem strong", has_text=title).first
    expect(heading).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("query", ["Theorem 2.2", "variance", "Table 3.1", "axvspan", "study"])
def test_snippets_quote_neither_tex_nor_folded_code(page, site, query):
    search(page, site, query)
    snippets = page.locator("p.context").all_inner_texts()
    assert snippets
    assert [text for text in snippets if re.search(r"\\|Show the|plt\.", text)] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_snippet_holds_the_word_and_not_just_its_stem(page, site):
    search(page, site, "ties")
    snippet = page.locator("p.context:not(:has-text('folded code'))").first
    expect(snippet).to_contain_text(re.compile(r"\bti(e|es|ed)\b", re.IGNORECASE))
