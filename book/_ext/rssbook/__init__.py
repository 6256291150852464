"""A Sphinx extension that turns plain notebooks into the pages of a book.

The chapters use only what JupyterLab also renders. Most modules here recognise one of their
conventions, and give it its form on the web and in print. The rest serve a reader who wants to
search, cite or rerun the book.
"""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

PAGES = ("execution", "tables", "links", "blocks", "dark", "accessible", "printing")
SITE = ("settings", "search", "citation", "download")


def setup(app: Sphinx) -> ExtensionMetadata:
    for module in PAGES + SITE:
        app.setup_extension(f"{__name__}.{module}")
    return {"env_version": 2}
