"""The built book, in headless Chromium at the width of a phone. Run it with ``make browser``."""

import html
import io
import re
import subprocess
import unicodedata
from functools import cache
from urllib.parse import unquote, urldefrag
from urllib.request import ProxyHandler, build_opener

import nbformat
import numpy as np
import pytest
from book_rules import ROOT, contents, notebooks
from chapter import read_cells, tagged
from PIL import Image
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


@cache
def fetch(url):
    with build_opener(ProxyHandler({})).open(url) as response:
        return response.read().decode(errors="replace")  # the PDF is not text


def released_pages():
    lines = (ROOT / "tests/released.txt").read_text("utf-8").splitlines()
    return [line for line in lines if line.startswith("book/")]


def letters(text):
    return re.sub(r"[^A-Za-z]", "", unicodedata.normalize("NFKC", text))


@pytest.mark.parametrize("name", contents())
def test_page(page, site, name):
    page.goto(f"{site}{name}.html")
    page.evaluate("window.MathJax?.startup?.promise")
    article = page.locator("article.bd-article")
    assert article.locator("h1").count() == 1
    article.locator("details.fold").evaluate_all("all => all.forEach(fold => fold.open = true)")

    assert article.locator(".math mjx-container").count() == article.locator(".math").count()
    assert article.locator("mjx-merror, .stderr, .traceback, .problematic").count() == 0
    assert "$" not in article.inner_text()
    wide = "all => all.filter(f => f.scrollWidth > f.clientWidth).map(f => f.textContent)"
    assert article.locator("div.math").evaluate_all(wide) == []  # break these with `aligned`
    for width in 430, 412, 390, 375, 360:  # each breaks the lines elsewhere
        page.set_viewport_size({"width": width, "height": 740})
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    images = article.locator("img:visible").evaluate_all(
        "all => all.map(i => i.naturalWidth > 0 && !!i.alt)"
    )
    source = ROOT / f"{name}.ipynb"
    assert images == [True] * (
        source.read_text("utf-8").count('"image/png"') if source.exists() else 0
    )

    for link in article.locator("a[href*='#tab-'], a[href*='#fig-']").all():
        if "headerlink" not in link.get_attribute("class"):
            url, name = urldefrag(link.evaluate("a => a.href"))
            caption = re.search(rf'(?s)id="{name}".*?"caption-number">(.*?) <', fetch(url))
            assert link.inner_text() == html.unescape(caption[1])
    for caption in article.locator("figcaption").all():
        expect(caption).to_be_visible()

    for link in set(page.locator("a[href]").evaluate_all("all => all.map(a => a.href)")):
        url, fragment = urldefrag(link)
        if url.startswith(site):
            target = fetch(url)
            assert not fragment or f'id="{unquote(fragment)}"' in target, link


@pytest.mark.parametrize("path", notebooks(), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_chapter_downloads_as_a_notebook(page, site, path):
    page.goto(site + path.relative_to(ROOT).with_suffix(".html").as_posix())
    link = page.locator("a.btn-download-source-button").first.evaluate("a => a.href")
    cells = nbformat.reads(fetch(link), 4).cells
    wheel = page.locator(".how-to-run a[href$='.whl']").get_attribute("href").split("/")[-1]
    assert f'pip install "{wheel}[notebooks]"' in cells[1].source
    stored = [c for c in nbformat.read(path, 4).cells if "pins" not in c.metadata.get("tags", [])]
    offered, expected = ([c for c in book if c.cell_type == "code"] for book in (cells, stored))
    assert offered == expected
    line = page.locator(".how-to-run")
    one_line = line.evaluate("line => parseFloat(getComputedStyle(line).lineHeight)")
    assert line.bounding_box()["height"] < 1.5 * one_line


@pytest.mark.parametrize("path", notebooks(), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_folds_open_by_keyboard_and_hold_the_answers(page, site, path):
    cells = read_cells(path)
    page.goto(site + path.relative_to(ROOT).with_suffix(".html").as_posix())
    folds = page.locator("details.fold > summary")
    assert folds.count() == sum(cell.source.count("<summary>") for cell in cells)
    answers = page.locator(".tag_answer:visible")
    assert answers.count() == 0
    for fold in folds.all():
        fold.press("Enter")
    assert answers.count() == len(tagged(cells, "answer"))


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_figure_takes_the_colour_of_the_page(page, site, scheme):
    page.emulate_media(color_scheme=scheme)
    page.goto(f"{site}book/index.html")
    shot = page.locator("figure img:visible").first.screenshot()
    grey = np.array(Image.open(io.BytesIO(shot)).convert("L"))
    ground = page.evaluate("getComputedStyle(document.body).backgroundColor")
    level = int(re.search(r"\d+", ground)[0])
    assert (level < 128) == (scheme == "dark")
    assert np.median(grey) == level
    assert np.ptp(grey) > 150  # the ink stands out


def test_only_a_table_with_more_to_show_fades(page, site):
    page.goto(f"{site}book/koti_babu/tables.html")
    wide = page.locator(".rss-table:has(.compared)").first
    expect(wide).not_to_have_css("mask-image", "none")
    wide.evaluate("box => box.scrollLeft = box.scrollWidth")
    expect(wide).to_have_css("mask-image", "none")
    page.set_viewport_size({"width": 1400, "height": 900})
    expect(page.locator(".rss-table:has(.compared)").last).to_have_css("mask-image", "none")


@pytest.mark.parametrize("name", contents())
def test_a_table_that_scrolls_keeps_its_row_labels_in_view(page, site, name):
    page.goto(f"{site}{name}.html")
    page.evaluate("window.MathJax?.startup?.promise")
    page.locator("details.fold").evaluate_all("all => all.forEach(fold => fold.open = true)")
    for box in page.locator(".rss-table:has(tbody th)").all():
        if box.evaluate("box => (box.scrollLeft = box.scrollWidth, box.scrollLeft > 0)"):
            label = box.locator("tbody th").first
            expect(label).to_have_css("position", "sticky")
            assert label.bounding_box()["x"] >= box.bounding_box()["x"] - 1


def test_the_front_pages_picture_is_on_a_laptops_first_screen(page, site):
    page.set_viewport_size({"width": 1366, "height": 660})  # what the browser's own bars leave
    page.goto(f"{site}book/index.html")
    expect(page.locator("figure img:visible").first).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("name", released_pages())
def test_a_released_page_keeps_its_address(page, site, name):
    page.goto(f"{site}{name}.html")
    expect(page.locator("article h1")).to_be_visible()


def test_the_reports_index_lands_on_each_of_the_papers_tables(page, site):
    page.goto(f"{site}book/report/report.html")
    links = page.locator("#from-the-papers-to-the-book a[href*='#paper-']")
    addresses = links.evaluate_all("all => all.map(a => a.href)")
    assert len(addresses) >= 8
    for address in addresses:
        page.goto(address)
        page.evaluate("window.MathJax?.startup?.promise")
        expect(page.locator(f"#{urldefrag(address).fragment} figcaption")).to_be_in_viewport()


def test_a_wide_numbered_equation_scrolls_from_its_start_to_its_number(page, site):
    page.set_viewport_size({"width": 200, "height": 740})  # as when the reader zooms in
    page.goto(f"{site}book/samawi_pararai/power.html")
    page.evaluate("window.MathJax?.startup?.promise")
    page.locator("details.fold").evaluate_all("all => all.forEach(fold => fold.open = true)")
    equation = page.locator("div.math:has(mjx-labels)").first
    expect(equation).to_have_attribute("tabindex", "0")
    box, symbols = equation.bounding_box(), equation.locator("mjx-c")
    assert symbols.first.bounding_box()["x"] >= box["x"]
    equation.evaluate("box => box.scrollLeft = box.scrollWidth")
    assert symbols.last.bounding_box()["x"] < box["x"] + box["width"]


def test_the_pdf_is_offered_only_if_it_is_there(page, site):
    page.goto(f"{site}book/index.html")
    there = (ROOT / "_build/html/book.pdf").exists()
    assert page.locator("footer a[href$='book.pdf']").count() == there


@pytest.mark.parametrize("name", ["koti_babu/null_distribution", "samawi_pararai/designs"])
def test_a_printed_page_shows_its_proofs_and_answers(page, site, name):
    page.emulate_media(color_scheme="dark")
    page.goto(f"{site}book/{name}.html")
    page.evaluate("window.MathJax?.startup?.promise")
    page.locator("details.fold > summary").first.click()
    page.evaluate("""addEventListener("beforeprint", () => {
        window.printedTheme = document.documentElement.dataset.theme;
    })""")
    printed = subprocess.check_output(["pdftotext", "-raw", "-", "-"], input=page.pdf()).decode()
    # The longest run of plain words in each paragraph, since formulas are drawn and not written.
    runs = page.locator("details.fold > p").evaluate_all(
        "all => all.map(p => [...p.childNodes].map(node => node.nodeValue ?? ''))"
    )
    passages = [letters(max(run, key=len)) for run in runs]
    assert len(passages) > 2
    assert [passage for passage in passages if passage not in letters(printed)] == []
    assert "Show the" not in printed
    assert page.evaluate("printedTheme") == "light"

    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    expect(page.locator("details.fold[open]")).to_have_count(1)


def test_the_api_links_a_type_to_its_class(page, site):
    page.goto(f"{site}book/reference/api.html")
    links = page.locator("dl:has(> [id='rsslib.sample']) .field-list a")
    assert {"Design", "Sample"} <= set(links.all_inner_texts())
