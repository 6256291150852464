"""Say how to cite this book, from CITATION.cff."""

import re
from html import escape
from pathlib import Path
from typing import Any

import yaml
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import texescape

from . import settings


def names(author: dict[str, str]) -> tuple[str, str]:
    """A person's or an entity's name, as it is spoken and as BibTeX wants it."""
    given, suffix = author.get("given-names"), author.get("name-suffix")
    family = " ".join(author[key] for key in ("name-particle", "family-names") if key in author)
    if family and given:
        spoken = " ".join(filter(None, [given, family, suffix]))
        return spoken, ", ".join(filter(None, [family, suffix, given]))
    # The format requires none of a person's fields.
    others = (author.get(key) for key in ("name", "alias", "email", "orcid"))
    name = next(filter(None, [family, given, *others]), "Anonymous")
    return name, f"{{{name}}}"  # the braces keep BibTeX from splitting it


def byline(record: dict[str, Any]) -> str:
    *first, last = (names(author)[0] for author in record["authors"])
    return f"{', '.join(first)} and {last}" if first else last


def read(root: Path) -> dict[str, Any]:
    # Everything as text, so that version 1.10 keeps its zero and "No" stays a name.
    return dict(yaml.load((root / "CITATION.cff").read_text("utf-8"), yaml.BaseLoader))


def citations(record: dict[str, Any], url: str) -> tuple[str, str]:
    """The citation as a line of text and as a BibTeX entry."""
    authors, title, year = byline(record), record["title"], record["date-released"][:4]
    note = f"Version {record['version']}, {record['license']} licence"
    line = f"{authors[0].upper()}{authors[1:]} ({year}). {title}. {note}. {url}".strip()
    listed = " and ".join(names(author)[1] for author in record["authors"])
    fields = {"author": listed, "title": title, "year": year, "note": note}
    fields = {key: re.sub(r"[&%#_$]", r"\\\g<0>", value) for key, value in fields.items()}
    if url:
        fields["url"] = url
    body = ",\n".join(f"  {key} = {{{value}}}" for key, value in fields.items())
    return line, f"@misc{{rsslib,\n{body}\n}}"


def add_citation(app: Sphinx, config: Config) -> None:
    record, url = read(app.srcdir), settings.repository(app.srcdir)
    line, bibtex = citations(record, url)
    if "author" not in settings.read(app.srcdir):
        config.author = byline(record)

    words = re.sub(r"[\\*_`$<>\[\]]", r"\\\g<0>", line.removesuffix(url))  # as plain Markdown
    config.myst_substitutions = config.myst_substitutions | {
        "citation": f"{words}`{url}`" if url else words,  # or the theme shortens the address
        "bibtex": f"```bibtex\n{bibtex}\n```",
    }
    config.html_theme_options["extra_footer"] += f"<p>Cite as: {escape(line)}</p>"
    texescape.init()
    printed = texescape.escape(line, "xelatex").replace("/", r"/\allowbreak{}")
    config.latex_elements["preamble"] += f"\n\\newcommand{{\\bookcitation}}{{{printed}}}"


def setup(app: Sphinx) -> None:
    app.connect("config-inited", add_citation)
