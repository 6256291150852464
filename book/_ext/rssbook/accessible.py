"""Fit each web page for the keyboard and for screen readers.

This works on the finished HTML, where tables and folds of every origin have one form, and every
caption has its number.
"""

import re
from collections import defaultdict
from typing import Any

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config


def words(tag: Tag) -> str:
    """The text as it is spoken, without the marks of TeX."""
    text = re.sub(r"\\[()]|[\\{}]", "", tag.get_text())
    return " ".join(text.split()).removesuffix("#")


def subject(fold: Tag) -> str:
    """What follows a fold's title in its name: "of Theorem 1", "for Table 3", "in Exercises"."""
    assert fold.summary
    title = words(fold.summary)
    if title == "Proof" and (theorem := fold.find_previous(class_="theorem")):
        return "of " + re.split(r" \(|\. ", words(theorem))[0]
    if title == "Answer" and (exercise := fold.find_previous(string=re.compile(r"^Exercise \d"))):
        return "to " + exercise.split(".")[0]
    cell = fold.find_parent(class_="cell")
    if cell and (number := cell.select_one(".caption-number")):
        return "for " + words(number)
    heading = fold.find_previous(re.compile(r"^h\d$"))
    assert heading
    return "in " + words(heading)


def name_folds(page: BeautifulSoup) -> None:
    """Add to each title, for a screen reader only, enough to tell it from the page's others."""
    alike = defaultdict(list)
    for summary in page.select("details > summary"):
        assert summary.parent
        alike[words(summary), subject(summary.parent)].append(summary)
    for (_, name), summaries in alike.items():
        for place, summary in enumerate(summaries, 1):
            summary.attrs.pop("aria-label", None)  # MyST-NB gives every fold the same one
            count = f", {place} of {len(summaries)}" if len(summaries) > 1 else ""
            hidden = {"class": "visually-hidden"}
            summary.append(page.new_tag("span", attrs=hidden, string=f" {name}{count}"))


def label_columns(rows: list[list[Tag]]) -> int:
    """The fewest leading columns that tell the rows apart, short of all. Failing that, one."""
    for count in range(1, len(rows[0])):
        if len({tuple(map(words, row[:count])) for row in rows}) == len(rows):
            return count
    return min(1, len(rows[0]) - 1)


def mark_headers(table: Tag) -> None:
    """Give each row a header, and make a plain cell of each header that is empty."""
    rows = [list(row.select("td")) for row in table.select("tbody tr")]
    if rows and not table.select("tbody th"):
        count = label_columns(rows)
        for cell in (cell for row in rows for cell in row[:count]):
            cell.name = "th"
            cell["class"] = " ".join([*cell.get_attribute_list("class"), "row-label"])
    for cell in table.select("th"):
        if words(cell):
            cell["scope"] = "col" if cell.find_parent("thead") else "row"
        else:
            cell.name = "td"


def mend_page(
    app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    if doctree is None:
        return
    page = BeautifulSoup(context["body"], "html.parser")
    name_folds(page)
    for table in page.select("table"):
        mark_headers(table)
    for entry in page.select(".citation-list > .citation"):
        entry["role"] = "listitem"  # docutils gives it a role that a list may no longer hold
    context["body"] = str(page)


def configure_formulas(app: Sphinx, config: Config) -> None:
    config.mathjax3_config = {
        "options": {"menuOptions": {"settings": {"inTabOrder": False}}},
        # One size whatever the reader's font, so that a formula that fits one phone fits all.
        "chtml": {"matchFontHeight": False, "scale": 1.1},
    }


def setup(app: Sphinx) -> None:
    app.connect("config-inited", configure_formulas)
    app.connect("html-page-context", mend_page)
    app.add_js_file("book.js", loading_method="defer")
