"""A stored notebook, read as its prose, its pins and its settings."""

import ast
import json
import re
import sys
from pathlib import Path

import nbformat
from prose_numbers import Passage, passages
from prose_pins import literal_text, read_pins

ROOT = Path(__file__).parents[2]


def notebooks():
    return sorted(p for p in ROOT.glob("book/**/*.ipynb") if ".ipynb_checkpoints" not in p.parts)


def named_notebooks(names):
    """The notebooks named on a command line."""
    paths = [Path(name) for name in names]
    for path in paths:
        if path.suffix != ".ipynb" or not path.is_file():
            sys.exit(f"There is no notebook {path}. Give a path like book/koti_babu/power.ipynb.")
    return paths


def read_cells(path):
    return nbformat.v4.to_notebook(json.loads(path.read_text("utf-8"))).cells


def run_until(path, text):
    """The names of a chapter, once its cells have run up to the one that holds `text`."""
    from matplotlib import rc_context  # slow to load, and the book's rules do not need it

    names = {}
    with rc_context():
        for cell in (cell for cell in read_cells(path) if cell.cell_type == "code"):
            exec(cell.source, names)
            if text in cell.source:
                return names
    raise AssertionError(f"no cell holds {text!r}")


def tagged(cells, tag):
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


def figure_options(cell):
    """The name, caption and alt text in a cell's metadata."""
    options = cell.metadata.get("mystnb", {})
    return options.get("figure", {}) | options.get("image", {})


def sections(cells):
    """The cells before the first exercise, and then those of each exercise."""
    parts = [[]]
    for cell in cells:
        if cell.cell_type == "markdown" and "**Exercise " in cell.source:
            parts.append([])
        parts[-1].append(cell)
    return parts


def _settings(cells, section):
    """The numbers typed in the settings cell and, for an exercise, in the code that answers it."""
    source = "\n".join(c.source for c in tagged(cells, "settings") + tagged(section, "answer"))
    nodes = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Constant)]
    return frozenset(node.value for node in nodes if type(node.value) in (int, float))


def prose(cells):
    """The Markdown, figure captions and alt text, in the order of the page."""
    tags = re.findall(r"\\tag\{(.*?)\}", " ".join(cell.source for cell in cells))
    equations = frozenset(f"({number})" for tag in tags for number in tag.split(", "))
    found = []
    for section in sections(cells):
        settings = _settings(cells, section)
        for cell in section:
            options = figure_options(cell)
            texts = [options.get("caption"), options.get("alt")]
            for text in [cell.source] if cell.cell_type == "markdown" else filter(None, texts):
                found += passages(text, settings, equations)
    return found


def pins(cells):
    found = []
    for cell in tagged(cells, "pins"):
        printed = "".join(output.get("text", "") for output in cell.outputs)
        found += read_pins(cell.source, printed.splitlines())
    return found


def not_results(cells):
    """The phrases whose numbers, by the chapter's own word, need no pin."""
    return _listed(cells, "pins", "not_results")


def quoted(cells):
    """What the check of the prose takes: the prose, its pins, and the phrases that need none."""
    return prose(cells), pins(cells), not_results(cells)


def other_settings(cells):
    """Lines of Python that give the chapter's settings other values."""
    return _listed(cells, "settings", "other_settings")


def _listed(cells, tag, key):
    lists = [cell.metadata.get(key, []) for cell in tagged(cells, tag)]
    return [item for each in lists for item in ([each] if isinstance(each, str) else each)]


def table_captions(cells):
    """The typed part of each caption. nbval holds the rest, which is in the table's output."""
    for section in sections(cells):
        for cell in section:
            for node in ast.walk(ast.parse(cell.source)) if cell.cell_type == "code" else ():
                is_keyword = isinstance(node, ast.keyword) and node.arg == "caption"
                is_variable = isinstance(node, ast.Assign) and "caption" in ast.dump(
                    node.targets[0]
                )
                if (is_keyword or is_variable) and isinstance(
                    node.value, ast.Constant | ast.JoinedStr
                ):
                    yield Passage(literal_text(node.value, "x"), "text", _settings(cells, section))
