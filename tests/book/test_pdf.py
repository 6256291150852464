"""The text of the PDF, against the chapters and the web pages. Run it with ``make pdf-test``."""

import re
import subprocess
import unicodedata
from functools import cache

import pytest
from book_rules import contents
from bs4 import BeautifulSoup
from chapter import ROOT

pytestmark = pytest.mark.pdf

SITE = ROOT / "_build/html"
MARGIN = 72  # points: what _config.yml sets, less the overhang of a block of code


@cache
def pdftotext(*options):
    return subprocess.check_output(["pdftotext", *options, SITE / "book.pdf", "-"], text=True)


def letters(text):
    """Only the letters and digits, since line breaks, hyphens and quotes differ in print."""
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKC", text).lower())


def decimals(text):
    return " ".join(re.findall(r"-?\d+\.\d+", text.replace("\N{MINUS SIGN}", "-")))


@cache
def printed():
    return letters(pdftotext("-raw"))


@cache
def article(name):
    return BeautifulSoup((SITE / f"{name}.html").read_text("utf-8"), "html.parser").article


def opening(tag):
    """A passage's first few words, up to any formula."""
    return letters(tag.get_text().split("\\")[0][:40])


def test_the_title_page_has_the_citation():
    citation = article("book/reference/bibliography").select("#how-to-cite > p")[1].get_text()
    assert "Version" in citation
    assert letters(citation) in letters(pdftotext("-l", "1"))


@pytest.mark.parametrize("name", contents()[1:])
def test_the_contents_list_each_chapter(name):
    front = letters(pdftotext("-raw").split("\f1 Introduction")[0])
    assert len(front) < len(printed()) / 20
    assert opening(article(name).h1) in front


@pytest.mark.parametrize("name", contents())
def test_captions_theorems_proofs_and_answers_are_printed(name):
    """A caption opens with its number, so this also holds the numbers to those on the web."""
    shown_code = ".fold .cell:not(.tag_hide-input) .cell_input pre"
    passages = article(name).select(f"figcaption p, .theorem > p, .fold > p, {shown_code}")
    assert [text for text in map(opening, passages) if text not in printed()] == []


@pytest.mark.parametrize("name", contents())
def test_each_row_of_numbers_is_printed_whole(name):
    rows = article(name).select(".rss-table table.numeric tbody tr")
    everything = decimals(pdftotext("-raw"))
    assert [row for row in rows if decimals(row.get_text(" ")) not in everything] == []


def test_the_contents_give_the_page_of_each_section():
    front, body = pdftotext("-raw").split("\f1 Introduction", maxsplit=1)
    pages = [[letters(line) for line in page.splitlines()] for page in body.split("\f")]
    entries = re.findall(r"^(.+?)(?: ?\.){3,} ?(\d+)$", front, re.MULTILINE)
    assert len(entries) > len(contents())
    assert [title for title, page in entries if letters(title) not in pages[int(page) - 1]] == []


def test_every_proof_ends_with_one_box():
    marks = re.findall(r"^Proof\.|[□■∎]", pdftotext("-raw").replace("\f", "\n"), re.MULTILINE)
    assert marks
    assert marks == ["Proof.", "□"] * (len(marks) // 2)


def test_no_line_of_code_is_wrapped():
    assert "\N{RIGHTWARDS ARROW WITH HOOK}" not in pdftotext("-raw")


def test_plotting_code_and_markup_are_left_out():
    text = pdftotext("-raw").split("Add a chapter")[1]  # past the contents, up to the manual's own
    assert "axvspan" in article("book/koti_babu/interval").get_text()  # only in folded plots
    assert [raw for raw in ("axvspan", "<details", "Show the code", "??") if raw in text] == []


def test_no_word_is_in_a_margin():
    pages = BeautifulSoup(pdftotext("-bbox"), "html.parser").select("page")
    assert len(pages) > len(contents())
    for number, page in enumerate(pages, 1):
        right = float(page["width"]) - MARGIN
        for word in page.select("word"):
            assert float(word["xmin"]) >= MARGIN and float(word["xmax"]) <= right, (number, word)
