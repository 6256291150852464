"""Offer on each web page what a reader can take away: notebook, library, project and PDF."""

from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from . import packages, standalone
from .settings import repository

PDF = "book.pdf"
INSTALL = 'pip install "{wheel}[notebooks]"'
MANUAL = "book/reference/rerunning"
ON_THE_PAGE = (
    'Run this page: <a href="{notebook}" download>notebook</a>, '
    '<a href="{library}" download>library</a>'
)
IN_THE_NOTEBOOK = """\
> **To run this notebook,** you need Python {python} or later, and the library, `{wheel}`. It is
> linked under this chapter's title on the book's site. Save it beside the notebook, and in a
> terminal there run `{install}` and `jupyter lab`. Then choose *Run All Cells* from the *Run* menu.
> If `pip` is missing or refuses, first run `python3 -m venv env` and `source env/bin/activate`
> (on Windows, `py -m venv env` and `env\\Scripts\\activate`).
>
> **The text keeps to the stored settings.** If you change them, the outputs follow, but the
> sentences around them do not. A grey line is folded code, which a click opens.
>
> **The rest of the book,** *{book}*, is on the site from which you saved this notebook{source}.
> Notes in square brackets point to its pages."""


def look_for_pdf(app: Sphinx, config: Config) -> None:
    config.has_pdf = (app.outdir / PDF).exists()


def add_commands(app: Sphinx, config: Config) -> None:
    """Let the manual show the commands, which hold the version, by writing {{ install }}."""
    install = INSTALL.format(wheel=packages.names(app.srcdir)[0])
    commands = f"```bash\n{install}\njupyter lab\n```"
    config.myst_substitutions = config.myst_substitutions | {"install": commands}


def add_links(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    def url(file: str) -> str:
        return str(context["pathto"](file, 1))

    wheel, archive = packages.names(app.srcdir)
    files = {"the library (wheel)": wheel, "the whole project (zip)": archive}
    if app.config.has_pdf:
        files = {"the book (PDF)": PDF} | files
        replace_print_button(context, url(PDF))
    links = ", ".join(f'<a href="{url(file)}">{words}</a>' for words, file in files.items())
    context["theme_extra_footer"] += f"<p>Download {links}.</p>"

    if context.get("page_source_suffix") == ".ipynb":
        notebook = url(f"_sources/{context['sourcename']}")
        line = ON_THE_PAGE.format(notebook=notebook, library=url(wheel))
        if MANUAL in app.env.found_docs:
            line += f', <a href="{context["pathto"](MANUAL)}">instructions</a>'
        line = f'<p class="how-to-run">{line}.</p>'
        context["body"] = context["body"].replace("</h1>", f"</h1>\n{line}", 1)


def replace_print_button(context: dict[str, Any], url: str) -> None:
    """The theme's button would print only the one page."""
    for group in context.get("header_buttons", []):
        if group.get("label") == "download-buttons":
            group["buttons"][-1] = {
                "type": "link",
                "url": url,
                "text": "Book as PDF",
                "tooltip": "Download the whole book",
                "icon": "fas fa-file-pdf",
                "label": "download-pdf-button",
            }


def write_files(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    packages.pack(app.srcdir, app.outdir)
    wheel, _ = packages.names(app.srcdir)
    address = repository(app.srcdir)
    note = IN_THE_NOTEBOOK.format(
        wheel=wheel,
        install=INSTALL.format(wheel=wheel),
        python=packages.oldest_python(app.srcdir),
        book=app.config.html_title,
        source=f", and at <{address}>" if address else "",
    )
    titles = {docname: title.astext() for docname, title in app.env.titles.items()}
    for docname in app.env.found_docs:
        source = Path(app.env.doc2path(docname))
        if source.suffix == ".ipynb":
            notebook = nbformat.read(source, 4)
            standalone.fit(notebook, docname, titles, note)
            nbformat.write(notebook, app.outdir / "_sources" / f"{docname}.ipynb")


def setup(app: Sphinx) -> None:
    app.add_config_value("has_pdf", False, "html")  # a change rewrites every page
    app.connect("config-inited", look_for_pdf)
    app.connect("config-inited", add_commands)
    app.connect("html-page-context", add_links, priority=600)  # after the theme adds its buttons
    app.connect("build-finished", write_files)
