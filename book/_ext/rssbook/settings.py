"""Honour each of Jupyter Book's settings in _config.yml, or refuse it by name."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

EVERY_CHAPTER = "every chapter must run, since the book's numbers come from running it"
# The settings that this book can follow at only one value: that value, and the reason.
FIXED = {
    "only_build_toc_files": (True, "readers keep notebooks of their own beside the chapters"),
    "execute.allow_errors": (False, EVERY_CHAPTER),
    "execute.raise_on_error": (True, EVERY_CHAPTER),
    "execute.exclude_patterns": ([], f"{EVERY_CHAPTER}; take it out of _toc.yml instead"),
    "execute.run_in_temp": (False, "a chapter runs in its own folder, as in JupyterLab"),
    "parse.myst_dmath_double_inline": (True, "it takes effect only under sphinx.config"),
    "launch_buttons.thebe": (False, "the pages load no script from another site"),
    "latex.latex_engine": ("xelatex", "the book's fonts need XeLaTeX"),
    "latex.use_jupyterbook_latex": (False, "the book has a print layout of its own"),
    "sphinx.recursive_update": (True, "the settings under html and repository would be lost"),
}


def read(root: Path) -> dict[str, Any]:
    """The settings that _config.yml gives, by names such as "execute.timeout"."""
    given = yaml.safe_load((root / "_config.yml").read_text("utf-8"))
    sections = {name: value for name, value in given.items() if isinstance(value, dict)}
    return dict(given) | {
        f"{name}.{key}": value for name in sections for key, value in sections[name].items()
    }


def refusals(given: dict[str, Any]) -> Iterator[str]:
    for name, (value, reason) in FIXED.items():
        if given.get(name, value) != value:
            yield f"{name} cannot be changed from {value!r}: {reason}."
    for name in "sphinx.extra_extensions", "sphinx.local_extensions":
        asked = given.get(name) or []
        for extension in [asked] if isinstance(asked, str) else asked:
            if extension not in given["sphinx.config"]["extensions"]:
                yield f"{name} names {extension}: add it to sphinx.config.extensions too."


def refuse(app: Sphinx, config: Config) -> None:
    if found := list(refusals(read(app.srcdir))):
        raise ConfigError("\n".join(f"In _config.yml, {refusal}" for refusal in found))


def repository(root: Path) -> str:
    """The address in _config.yml, or else the one that GitHub gives a workflow, or else none."""
    server, name = os.getenv("GITHUB_SERVER_URL"), os.getenv("GITHUB_REPOSITORY")
    from_workflow = f"{server}/{name}" if server and name else ""
    return str(read(root).get("repository.url") or from_workflow).rstrip("/")


def add_buttons(app: Sphinx, config: Config) -> None:
    """Once the repository is known, turn on each button that _config.yml does not turn off."""
    given, options = read(app.srcdir), config.html_theme_options
    options["repository_url"] = repository(app.srcdir)  # Jupyter Book's default is its own
    if not options["repository_url"]:
        return
    if not given.get("repository.url"):
        options["repository_provider"] = "github"  # a company's own server may have any name
    options["repository_branch"] = given.get("repository.branch", "main")
    options.setdefault("use_source_button", True)
    for button in "use_repository_button", "use_issues_button":
        options[button] = given.get(f"html.{button}", True)
    launch = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    options["launch_buttons"] = launch | (given.get("launch_buttons") or {})


def setup(app: Sphinx) -> None:
    app.connect("config-inited", refuse, priority=100)
    app.connect("config-inited", add_buttons)
