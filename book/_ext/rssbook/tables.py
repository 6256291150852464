"""Number the tables that ``rsslib.display`` writes, and set their captions.

A table that reproduces a paper's keeps the paper's number, and gets none of ours. Its name starts
with "paper-", and its caption with its title: "Koti & Babu's Table A.1: the null distribution".
"""

import re
from typing import Any

from bs4 import BeautifulSoup
from docutils import nodes
from myst_parser.config.main import MdParserConfig
from myst_parser.mdit_to_docutils.base import DocutilsRenderer, make_document
from myst_parser.parsers.mdit import create_md_parser
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.writers.html5 import HTML5Translator
from sphinx.writers.latex import LaTeXTranslator

from .cells import as_latex, html_rows, markdown_rows
from .typeset import typeset

PAPERS = "paper-"


class ResultTable(nodes.General, nodes.Element):
    """Holds a caption, if there is one, and then a table as raw HTML."""


class NumberedTable(ResultTable):
    """A table of our own, which the book numbers."""


class FindTables(SphinxTransform):
    default_priority = 200  # before Sphinx gives an id to each numbered node

    def apply(self, **kwargs: Any) -> None:
        for raw in list(self.document.findall(nodes.raw)):
            if raw.astext().startswith('<div class="rss-table"'):
                bundle = raw.parent.parent  # the output in each of its formats
                bundle.parent.replace(bundle, self.convert(raw))

    def convert(self, raw: nodes.raw) -> ResultTable:
        (box,) = BeautifulSoup(raw.astext(), "html.parser").select("div.rss-table")
        name, node = str(box.attrs.pop("id", "")), ResultTable()
        if caption := box.select_one("p.caption"):
            text = caption.extract().get_text()
            if name.startswith(PAPERS):
                text = re.sub(r"^(.+?:) ", r"**\1** ", text)
            else:
                node = NumberedTable()
            node += nodes.caption("", "", *parse_inline(text, self.config.myst_enable_extensions))
        node.source, node.line = raw.source, raw.line
        if name:
            node["names"].append(name)
            self.document.note_explicit_target(node, node)
        node += nodes.raw("", str(box), format="html")
        return node


def parse_inline(markdown: str, extensions: list[str]) -> list[nodes.Node]:
    parser = create_md_parser(MdParserConfig(enable_extensions=set(extensions)), DocutilsRenderer)
    parser.options["document"] = document = make_document()
    parser.renderInline(markdown)
    return [child.deepcopy() for child in document.children]


def caption_text(node: nodes.Node) -> str:
    return "".join(caption.astext() for caption in node.findall(nodes.caption))


def write_html(writer: HTML5Translator, node: ResultTable) -> None:
    *captions, raw = node.children
    writer.body.append(writer.starttag(node, "figure", CLASS="result-table"))
    for caption in captions:
        writer.body.append("<figcaption><p>")
        writer.add_fignumber(node)
        for child in caption.children:
            child.walkabout(writer)
        writer.add_permalink_ref(node, "Link to this table")
        writer.body.append("</p></figcaption>")
    writer.body.append(f"{raw.astext()}</figure>\n")
    raise nodes.SkipNode


def write_latex(writer: LaTeXTranslator, node: ResultTable) -> None:
    *captions, raw = node.children
    command = r"\caption" if isinstance(node, NumberedTable) else r"\papercaption"
    title = "".join(
        rf"{command}{{{as_latex(caption.children, writer)}}}{writer.hypertarget_to(node)}"
        for caption in captions
    )
    soup = BeautifulSoup(raw.astext(), "html.parser")
    writer.body.append(typeset(html_rows(soup, "thead"), html_rows(soup, "tbody"), title))
    raise nodes.SkipNode


def write_markdown_table(writer: LaTeXTranslator, node: nodes.table) -> None:
    """Print a table of the prose as the computed ones are printed."""
    head, body = (markdown_rows(node, part, writer) for part in (nodes.thead, nodes.tbody))
    writer.body.append(typeset(head, body))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    writers: dict[str, Any] = {"html": (write_html, None), "latex": (write_latex, None)}
    app.add_enumerable_node(NumberedTable, "table", caption_text, **writers)
    app.add_node(ResultTable, **writers)
    app.add_node(nodes.table, override=True, latex=(write_markdown_table, None))
    app.add_transform(FindTables)
