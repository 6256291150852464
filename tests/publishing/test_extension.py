"""The Sphinx extension, on a small book that is built with the real configuration."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
import yaml
from book_rules import ROOT
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

TOC = """
format: jb-book
root: front
parts:
  - caption: This & that
    chapters: [{file: pages/chapter}]
"""
FIGURE = {"figure": {"name": "fig-line", "caption": "A line."}, "image": {"alt": "It rises."}}
GOOD = [
    new_markdown_cell("# Chapter\n\nSee [the last](#tab-last) and [the plot](#fig-line)."),
    new_markdown_cell("The paper has [Table 4.1](#paper-table-4-1)."),
    new_code_cell(
        "from rsslib.display import table\n"
        "table({'z': [3]}, name='paper-table-4-1', caption='Their Table 4.1: powers.')"
    ),
    new_code_cell("print('verified')", metadata={"tags": ["hide-cell", "check"]}),
    new_code_cell(
        "import matplotlib.pyplot as plt\nfrom rsslib.display import table\n"
        "table({'x': [-1.5]}, name='tab-first', caption='Koti & Babu, for $k < 3$.')",
        metadata={"tags": ["hide-input"]},
    ),
    new_code_cell("plt.plot([0, 1])\nplt.show()", metadata={"mystnb": FIGURE}),
    new_markdown_cell("> **Theorem 1.** It is so.\n\nBetween.\n\n> Only a **quotation**."),
    new_markdown_cell("<details><summary>Proof</summary>\n\n$$a = b \\tag{2.1}$$\n\n</details>"),
    new_markdown_cell("<details><summary>Answer</summary>\n\nIn words.\n\n</details>"),
    new_code_cell("table({'uncaptioned': [1]})", metadata={"tags": ["answer"]}),
    new_code_cell("table({'y': [2]}, name='tab-last', caption='The last.')"),
    new_code_cell("print('fresh', 6 * 7)", outputs=[new_output("stream", text="stale")]),
    new_code_cell("print('sliders')", metadata={"tags": ["html-only"]}),
]
BRIEF = [new_markdown_cell("# Chapter"), GOOD[2], GOOD[-3]]
ISSUE = (
    "{}/issues/new?title=Issue%20on%20page%20%2Fpages/chapter.html"
    "&body=Your%20issue%20content%20here."
)
STRAYS = [".env", "notes.txt", "pages/my_data.csv", "pages/Untitled.ipynb", "rsslib/my_data.csv"]


def write_book(folder, cells):
    for part in "_ext", "_print", "_static":
        shutil.copytree(ROOT / "book" / part, folder / "book" / part)
    for file in "_config.yml", "book/references.bib", "CITATION.cff", "pyproject.toml", "LICENSE":
        shutil.copy(ROOT / file, folder / file)
    (folder / "_toc.yml").write_text(TOC)
    (folder / "front.md").write_text("# Front\n\n## Routes\n\n[Go](pages/chapter.ipynb#tab-last)\n")
    for name in "pages", "rsslib":
        (folder / name).mkdir()
    for name in "rsslib/module.py", "README.md", *STRAYS:
        (folder / name).touch()
    kernel = {"name": "python3", "display_name": "Python", "language": "python"}
    notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, folder / "pages/chapter.ipynb")


def build(folder, *options, **variables):
    command = [Path(sys.executable).with_name("jupyter-book"), "build", folder]
    command += ["-W", "--keep-going", "-n", *options]
    env = {name: value for name, value in os.environ.items() if not name.startswith("GITHUB_")}
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.run(command, env=env | variables, **output)


def read_page(book, name):
    return BeautifulSoup((book / f"_build/html/{name}.html").read_text("utf-8"), "html.parser")


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book") / "a [b]"  # brackets mean something in a pattern
    write_book(folder, GOOD)
    run = build(folder)
    assert run.returncode == 0, run.stdout
    return folder


@pytest.fixture(scope="module")
def article(book):
    return read_page(book, "pages/chapter").article


@pytest.fixture(scope="module")
def latex(book):
    run = build(book, "--builder", "latex")
    assert run.returncode == 0, run.stdout
    assert "Executed notebook" not in run.stdout
    return (book / "_build/latex/book.tex").read_text("utf-8")


def texts(soup, selector):
    return [" ".join(tag.get_text().split()).removesuffix("#") for tag in soup.select(selector)]


def test_outputs_are_new(article):
    assert texts(article, ".output.stream") == ["verified", "fresh 42", "sliders"]


def test_only_our_own_captioned_tables_are_numbered(article, latex):
    ours = [r"Table 1 Koti & Babu, for \(k < 3\).", "Table 2 The last."]
    assert texts(article, ".result-table figcaption") == ["Their Table 4.1: powers.", *ours]
    assert texts(article, "#paper-table-4-1 figcaption strong") == ["Their Table 4.1:"]
    assert len(article.select("table")) == 4
    assert latex.count(r"\papercaption{") == 1


def test_links_show_numbers(book, article):
    assert texts(article, "p a.reference") == ["Table 2", "Fig. 1", "Table 4.1"]
    assert article.select("p a.reference")[-1]["href"] == "#paper-table-4-1"
    link = read_page(book, "front").article.select_one("p a.reference")
    assert (link.get_text(), link["href"]) == ("Table\xa02", "pages/chapter.html#tab-last")


def test_a_quotation_is_not_a_theorem(article):
    assert texts(article, ".theorem") == ["Theorem 1. It is so."]
    assert texts(article, "blockquote") == ["Only a quotation."]


def test_a_numbered_formula_is_not_wrapped_in_an_environment_that_refuses_its_tag(article):
    assert texts(article, "div.math") == [r"\begin{equation*}a = b \tag{2.1}\end{equation*}"]


def test_a_fold_takes_its_answer_cell_and_no_other(article):
    proof, answer = article.select("details.fold")
    assert texts(proof, "summary") == ["Proof of Theorem 1"]
    assert texts(answer, "summary") == ["Answer in Chapter"]
    assert texts(answer, "th") == ["uncaptioned"]


def test_a_chapter_and_its_download_say_how_to_run_it(book, article):
    line = article.h1.find_next_sibling()
    notebook, wheel = (book / "_build/html/pages" / link["href"] for link in line.select("a"))
    assert f'pip install "{wheel.name}[notebooks]"' in nbformat.read(notebook, 4).cells[1].source
    packed = zipfile.ZipFile(wheel).namelist()
    assert [name for name in packed if "dist-info" not in name] == ["rsslib/module.py"]
    assert not read_page(book, "front").select(".how-to-run")


def test_the_archive_has_the_pages_and_no_stray_file(book):
    link = read_page(book, "front").select_one("footer a[href$='.zip']")
    packed = zipfile.ZipFile(book / "_build/html" / link["href"]).namelist()
    names = {name.partition("/")[2] for name in packed}
    assert {"front.md", "pages/chapter.ipynb", "rsslib/module.py", "_config.yml"} <= names
    assert [name for name in names if name in STRAYS or re.search("_build|cache", name)] == []


def test_the_footer_and_the_title_page_have_one_citation(book, latex):
    printed = re.search(r"\\bookcitation\}\{(.*)\}", latex)[1].replace(r"\sphinxhyphen{}", "-")
    assert re.search(r"Version [\d.]+, MIT licence\.$", printed)
    assert f"Cite as: {printed}" in texts(read_page(book, "front"), "footer p")


def test_without_an_address_no_link_leaves_the_site(book):
    assert not read_page(book, "pages/chapter").select("a[href^=http]")


def test_the_workflows_address_brings_the_buttons(tmp_path):
    write_book(tmp_path, BRIEF)
    run = build(tmp_path, GITHUB_SERVER_URL="https://github.com", GITHUB_REPOSITORY="OWNER/NAME")
    assert run.returncode == 0, run.stdout
    page = read_page(tmp_path, "pages/chapter")
    assert {link["href"] for link in page.select("a[href^=http]")} == {
        "https://github.com/OWNER/NAME",
        "https://github.com/OWNER/NAME/blob/main/pages/chapter.ipynb?plain=1",
        ISSUE.format("https://github.com/OWNER/NAME"),
        "https://mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/pages/chapter.ipynb",
    }
    assert "licence. https://github.com/OWNER/NAME" in page.select_one(".extra_footer").get_text()


OWNERS = """
repository: {url: "https://github.com/ADA/BOOK", branch: trunk}
html:
  announcement: A draft
  extra_footer: <p>With thanks</p>
  use_repository_button: false
  use_edit_page_button: true
launch_buttons: {binderhub_url: ""}
"""


def test_an_owners_settings_and_names_are_honoured(tmp_path):
    write_book(tmp_path, BRIEF)
    config, cited = tmp_path / "_config.yml", tmp_path / "CITATION.cff"
    config.write_text(config.read_text() + OWNERS)
    authors = [{"given-names": "Ada", "family-names": "Byron"}, {"name": "R&D *Ltd*"}]
    cited.write_text(yaml.safe_dump(yaml.safe_load(cited.read_text()) | {"authors": authors}))
    (tmp_path / "front.md").write_text("# Front\n\n{{ citation }}\n")
    for options in [], ["--builder", "latex"]:
        run = build(tmp_path, *options)
        assert run.returncode == 0, run.stdout

    page, address = read_page(tmp_path, "pages/chapter"), "https://github.com/ADA/BOOK"
    assert {link["href"] for link in page.select("a[href^=http]")} == {
        f"{address}/blob/trunk/pages/chapter.ipynb?plain=1",
        f"{address}/edit/trunk/pages/chapter.ipynb",
        ISSUE.format(address),
    }
    assert texts(page, ".bd-header-announcement") == ["A draft"]
    assert "With thanks" in texts(page, "footer p")
    assert texts(read_page(tmp_path, "front"), "article p")[0].startswith("Ada Byron and R&D *Ltd*")
    assert r"\author{Ada Byron and R\&D" in (tmp_path / "_build/latex/book.tex").read_text()


def test_a_setting_that_cannot_be_honoured_stops_the_build(tmp_path):
    write_book(tmp_path, BRIEF)
    config = tmp_path / "_config.yml"
    config.write_text(config.read_text().replace("execute:\n", "execute:\n  allow_errors: true\n"))
    run = build(tmp_path)
    assert run.returncode != 0
    assert "execute.allow_errors cannot be changed" in run.stdout


def test_print_shows_folds_and_leaves_out_folded_code(latex):
    for shown in "In words.", "uncaptioned", "fresh 42", r"\tag{2.1}\end{equation*}", "−1.5000":
        assert shown in latex
    for left_out in "matplotlib", "sliders", "verified", ".dark", "<table", "pip install":
        assert left_out not in latex


def test_print_has_the_front_page_before_the_parts(latex):
    assert re.findall(r"\\(part|chapter|section)\{(.*)\}", latex) == [
        ("chapter", "Introduction"),
        ("section", "Routes"),
        ("part", r"This \& that"),
        ("chapter", "Chapter"),
    ]


def test_a_later_build_follows_the_library_and_the_pdf(book, article, latex):
    assert not read_page(book, "front").select("a[href$='.pdf']")
    (book / "_build/html/book.pdf").touch()
    os.utime(book / "rsslib/module.py")
    assert "Executed notebook" in build(book).stdout
    assert read_page(book, "front").select("footer a[href='book.pdf']")
    assert read_page(book, "pages/chapter").select("footer a[href='../book.pdf']")


def test_slips_fail_the_build(tmp_path):
    cells = [
        new_markdown_cell("# Chapter\n\n[Gone](#tab-gone)"),
        new_code_cell("import sys\nprint('careful', file=sys.stderr)"),
        new_markdown_cell("<details><summary>Answer</summary>\nNo blank lines.\n</details>"),
        new_code_cell("1", metadata={"tags": ["answer"]}),
    ]
    write_book(tmp_path, cells)
    run = build(tmp_path)
    assert run.returncode != 0
    for message in "label: 'tab-gone'", "stderr was found", "needs both its tags", "answer cell":
        assert message in run.stdout


def test_an_error_names_its_chapter(tmp_path):
    write_book(tmp_path, [new_markdown_cell("# Chapter"), new_code_cell("1 / 0")])
    run = build(tmp_path)
    assert run.returncode != 0
    assert "pages/chapter.ipynb" in run.stdout
    assert "ZeroDivisionError" in run.stdout
