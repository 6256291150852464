"""Give a link to a table or a figure its number, and make links of the types in the API."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

import rsslib

from .tables import PAPERS

NUMBERED = ("tab-", "fig-")
CLASSES = [name for name in rsslib.__all__ if isinstance(getattr(rsslib, name), type)]
CLASS_NAME = re.compile(rf"\b({'|'.join(CLASSES)})\b")


class NumberLinks(SphinxTransform):
    default_priority = 205  # after captions are parsed, and before MyST resolves any link

    def apply(self, **kwargs: Any) -> None:
        for link in list(self.document.findall(nodes.Element)):
            if link.get("id_link"):  # [words](#name)
                name = link["refuri"].removeprefix("#")
            else:  # [words](chapter.ipynb#name)
                name = link.get("reftargetid") or ""
            if name.startswith(NUMBERED):
                link.parent.replace(link, self.refer(link, name, "numref", name))
            elif name.startswith(PAPERS):  # the words already give the paper's number
                link.parent.replace(link, self.refer(link, name, "ref", link.astext()))

    def refer(self, link: nodes.Element, name: str, kind: str, words: str) -> addnodes.pending_xref:
        reference = addnodes.pending_xref(
            "",
            nodes.inline(words, words),
            refdoc=self.env.docname,
            refdomain="std",
            reftype=kind,
            reftarget=name,
            refexplicit=kind == "ref",
            refwarn=True,
        )
        reference.source, reference.line = link.source, link.line
        return reference


class LinkTypes(SphinxTransform):
    """Link the library's own classes where a docstring gives a type, which is set in italics."""

    default_priority = 205

    def apply(self, **kwargs: Any) -> None:
        for field in self.document.findall(nodes.field_body):
            for italics in list(field.findall(nodes.emphasis)):
                parts = CLASS_NAME.split(italics.astext())
                if len(parts) > 1:
                    italics[:] = [self.link(p) if p in CLASSES else nodes.Text(p) for p in parts]

    def link(self, name: str) -> addnodes.pending_xref:
        target = {"refdomain": "py", "reftype": "class", "reftarget": f"rsslib.{name}"}
        return addnodes.pending_xref("", nodes.inline(name, name), **target)


def setup(app: Sphinx) -> None:
    app.add_transform(LinkTypes)
    app.add_transform(NumberLinks)
