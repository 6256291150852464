"""Shape the book for print: its parts, what is left out, and what stays in place."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import texescape

WEB_ONLY = {"on-dark", "tag_html-only", "tag_hide-cell"}
FIGURE_SCALE = 0.68  # of its size on a screen, which gives its words the size of a caption
KEPT_LINES = 12  # a block of code does not break within this many lines of its start


class LeaveOut(SphinxPostTransform):
    """Drop folded code, which plots, lays out or checks, and whatever needs a browser."""

    default_priority = 3  # before MyST-NB looks for a printable form of each output
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(nodes.Element)):
            classes = set(node["classes"])
            folded = "cell_input" in classes and "tag_hide-input" in node.parent["classes"]
            if folded or classes & WEB_ONLY:
                node.parent.remove(node)
            elif "on-light" in classes and "width" in node:
                node["width"] = f"{FIGURE_SCALE * float(node['width'].removesuffix('px')):.0f}px"


class KeepCodeTogether(SphinxPostTransform):
    default_priority = 700
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for block in list(self.document.findall(nodes.literal_block)):
            lines = min(len(block.astext().splitlines()), KEPT_LINES)
            space = nodes.raw("", rf"\Needspace{{{11.5 * lines + 24:.0f}pt}}", format="latex")
            block.parent.insert(block.parent.index(block), space)


class EndShortProofs(SphinxPostTransform):
    """End a short proof with the box of a folded one. It is a paragraph, and may hold displays."""

    default_priority = 700
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for paragraph in list(self.document.findall(nodes.paragraph)):
            if not paragraph.astext().startswith("Proof."):
                continue
            siblings = paragraph.parent.children
            last, *rest = siblings[siblings.index(paragraph) :]
            while len(rest) > 1 and isinstance(rest[0], nodes.math_block):
                _, last, *rest = rest
            if isinstance(last, nodes.paragraph):
                last += nodes.raw("", r"\proofend", format="latex")


class KeepBibliography(SphinxPostTransform):
    """Leave the references on their page. Sphinx would move them to a second bibliography."""

    default_priority = 700
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for citation in list(self.document.findall(nodes.citation)):
            label, paragraph = citation.children
            anchor = f"cite.{citation['docname']}:{citation['ids'][0]}"
            start = nodes.raw("", rf"\reference{{{anchor}}}{{{label.astext()}}}", format="latex")
            citation.parent.replace(citation, nodes.paragraph("", "", start, *paragraph.children))


class MakeParts(SphinxPostTransform):
    """Make the front page a first chapter, and each caption of the contents a part.

    Left alone, Sphinx would put the whole book inside the front page's last section.
    """

    default_priority = 700
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        root = self.config.root_doc
        if self.document.get("docname") != root:
            return
        front = next(self.document.findall(nodes.section))
        parts = [n for n in front.findall(nodes.compound) if "toctree-wrapper" in n["classes"]]
        contents = self.env.get_doctree(root).findall(addnodes.toctree)
        book = nodes.section("", front[0].deepcopy())
        front.parent.replace(front, book)
        front[0] = nodes.title("", "Introduction")
        book += front
        for part, toctree in zip(parts, contents, strict=True):
            part.parent.remove(part)
            caption = texescape.escape(toctree["caption"], "xelatex")
            book += [nodes.raw("", rf"\part{{{caption}}}", format="latex"), part]


def setup(app: Sphinx) -> None:
    for step in LeaveOut, KeepCodeTogether, EndShortProofs, KeepBibliography, MakeParts:
        app.add_post_transform(step)
