"""What nbval cannot see for itself.

`make check` runs this. To check chapters without running them: python tests/book/book_rules.py
"""

import ast
import re
import sys
from collections import Counter

import chapter
import yaml
from chapter import ROOT, notebooks
from prose_numbers import numbers
from prose_pins import classify, in_context, prose_faults

OPT_OUT = re.compile("nbval|pytest.validate|raises-exception|skip-execution", re.IGNORECASE)
MATHS = re.compile(r"(?<!\\)(\$\$?)(.+?)(?<!\\)\1", re.DOTALL)


def contents(root=ROOT):
    toc = yaml.safe_load((root / "_toc.yml").read_text())
    return [toc["root"], *(page["file"] for part in toc["parts"] for page in part["chapters"])]


def readme_example():
    return re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1]


def faults(cells):
    yield from _execution_faults(cells)
    yield from _formula_faults(cells)
    yield from _figure_faults(cells)
    yield from _table_faults(cells)
    yield from _exercise_faults(cells)
    yield from _check_faults(cells)
    yield from _settings_faults(cells)
    yield from prose_faults(*chapter.quoted(cells))


def place_faults(path):
    path = path.resolve()
    if path.parent != ROOT.resolve() / "book" and path.parent.parent != ROOT.resolve() / "book":
        yield "a chapter belongs in book/, or in a folder directly below it"
    elif (name := path.relative_to(ROOT.resolve()).with_suffix("").as_posix()) not in contents():
        yield f"_toc.yml does not list {name}"


def name_faults(cells, others):
    """A chapter starts as a copy of another, whose names it must not keep."""
    uses = Counter(name for each in (cells, *others) for name in _names(each))
    for name in sorted(set(_names(cells))):
        if uses[name] > 1:
            yield f"the name {name} is used {uses[name]} times in the book"


def _names(cells):
    for cell in cells:
        if name := chapter.figure_options(cell).get("name"):
            yield name
        for data in _outputs(cell, "text/html"):
            yield from re.findall(r'\bid="((?:tab|paper)-[\w-]+)"', data["text/html"])


def _outputs(cell, kind):
    return [out.data for out in cell.get("outputs", []) if kind in out.get("data", {})]


def _execution_faults(cells):
    code = [cell for cell in cells if cell.cell_type == "code" and cell.source.strip()]
    if [cell.execution_count for cell in code] != list(range(1, len(code) + 1)):
        yield "not executed from top to bottom"
    for cell in code:
        if OPT_OUT.search(f"{cell.source}{cell.metadata}"):
            yield "a cell opts out of nbval"
        if any(out.output_type == "error" or out.get("name") == "stderr" for out in cell.outputs):
            yield "an error or warning is stored"


def _formula_faults(cells):
    """JupyterLab would take each later line's > for a part of the formula."""
    for cell in cells:
        for formula in MATHS.finditer(cell.source) if cell.cell_type == "markdown" else ():
            if re.search(r"\n *>", formula[2]):
                yield f"a formula in a block quote must stand on one line: {formula[0][:50]!r}"


def _figure_faults(cells):
    for cell in cells:
        figures = _outputs(cell, "image/png")
        # A cell's caption would go on each of its displays, so a plot below a paragraph has none.
        is_bare = chapter.tagged([cell], "answer") or "rss-sentence" in str(cell.get("outputs"))
        needed = ["alt"] if is_bare else ["name", "caption", "alt"]
        missing = [key for key in needed if not chapter.figure_options(cell).get(key)]
        if figures and missing:
            yield f"the figure of cell [{cell.execution_count}] has no {' or '.join(missing)}"
        if any(not re.search(r"[0-9a-f]{16}", data.get("text/plain", "")) for data in figures):
            yield f"the figure of cell [{cell.execution_count}] has no digest: call setup()"


def _table_faults(cells):
    text = " ".join(passage.text for passage in chapter.prose(cells))
    for cell in cells:
        for data in [] if chapter.tagged([cell], "answer") else _outputs(cell, "text/html"):
            if "<table" not in data["text/html"] or "<script" in data["text/html"]:
                continue
            name = re.search(r'\bid="([\w-]+)"', data["text/html"])
            if not name or "caption" not in data["text/html"]:
                yield f"a table of cell [{cell.execution_count}] has no name or no caption"
            elif f"](#{name[1]})" not in text:
                yield f"the text never links to the table {name[1]}"
    for caption in chapter.table_captions(cells):
        for number in numbers(caption):
            if number.rule is None:
                yield f"a table's caption types in {in_context(number, caption)}"


def _exercise_faults(cells):
    for count, exercise in enumerate(chapter.sections(cells)[1:], start=1):
        if not any("<summary>Answer</summary>" in cell.source for cell in exercise):
            yield f"exercise {count} has no answer in words"
        if not any(cell.outputs for cell in chapter.tagged(exercise, "answer")):
            yield f"exercise {count} has no executed answer with an output"


def _check_faults(cells):
    for cell in chapter.tagged(cells, "check"):
        if not chapter.tagged([cell], "hide-cell"):
            yield f"the check in cell [{cell.execution_count}] is not folded with hide-cell"


def _settings_faults(cells):
    if not chapter.tagged(cells, "settings"):
        return
    if not (lines := chapter.other_settings(cells)):
        yield "the settings cell has no other_settings in its metadata"
    stored = _assigned(cell.source for cell in chapter.tagged(cells, "settings"))
    for name in sorted(_assigned(lines) - stored):
        yield f"other_settings sets {name}, which is not in the settings cell"


def _assigned(lines):
    statements = ast.parse("\n".join(lines)).body
    targets = [t for each in statements if isinstance(each, ast.Assign) for t in each.targets]
    names = [node for target in targets for node in ast.walk(target) if isinstance(node, ast.Name)]
    return {name.id for name in names}


def main(paths):
    """Print each chapter's faults, and then how many numbers are pinned or exempt by each rule."""
    failed, tally = False, Counter()
    book = {path.resolve(): chapter.read_cells(path) for path in notebooks()}
    for path in paths:
        cells = chapter.read_cells(path)
        others = [book[other] for other in book if other != path.resolve()]
        for fault in *place_faults(path), *name_faults(cells, others), *faults(cells):
            failed = True
            print(f"{path.name}: {fault}")
        found = classify(*chapter.quoted(cells))
        tally.update(rule or "unguarded" for _, _, rule in found)
    print("Numbers in the prose:", ", ".join(f"{n} {rule}" for rule, n in tally.most_common()))
    return failed


if __name__ == "__main__":
    sys.exit(main(chapter.named_notebooks(sys.argv[1:]) or notebooks()))
