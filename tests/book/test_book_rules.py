"""Each rule for a chapter must be able to fail: break a small chapter that keeps them all."""

import json

import nbformat
import pytest
from book_rules import faults, name_faults, place_faults
from chapter import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from rsslib.display import table


def code(source, data=None, text=None, **metadata):
    outputs = [new_output("display_data", data)] if data else []
    outputs += [new_output("stream", text=text)] if text else []
    return new_code_cell(source, outputs=outputs, metadata=metadata)


def small_chapter():
    sizes = table([0.0414], name="tab-size", caption="Sizes.")
    figure = {"figure": {"name": "fig-a", "caption": "It peaks at 7."}, "image": {"alt": "A hill."}}
    cells = [
        code("cycles = 12", tags=["settings"], other_settings=["cycles = 5"]),
        new_markdown_cell("With 12 cycles, [the table](#tab-size) has size 0.0414."),
        new_markdown_cell("> **Theorem 1.** Always\n>\n> $$a > b.$$\n\n$$\nb < a.\n$$"),
        code("table(x, name='tab-size', caption=f'Sizes of {n}.')", {"text/html": sizes.html}),
        code("plt.show()", {"image/png": "", "text/plain": "data 0123456789abcdef"}, mystnb=figure),
        new_markdown_cell("**Exercise 1.** Try 30."),
        new_markdown_cell("<details><summary>Answer</summary>\n\nIt falls.\n\n</details>"),
        code("print(size(30))", text="0.03", tags=["answer"]),
        code(
            "pin(f'size {a}', f'at {b}')", text="size 0.0414\nat 7\n", tags=["pins", "remove-cell"]
        ),
    ]
    for count, cell in enumerate([cell for cell in cells if cell.cell_type == "code"], start=1):
        cell.execution_count = count
    return new_notebook(cells=cells)


def test_the_small_chapter_keeps_the_rules():
    assert list(faults(small_chapter().cells)) == []


def test_a_copy_of_a_chapter_needs_its_own_names_and_a_place_in_the_book():
    cells = small_chapter().cells
    assert list(name_faults(cells, [])) == []
    assert list(name_faults(cells, [cells])) == [
        "the name fig-a is used 2 times in the book",
        "the name tab-size is used 2 times in the book",
    ]
    assert list(place_faults(ROOT / "book/new.ipynb")) == ["_toc.yml does not list book/new"]
    assert "belongs in book/" in next(place_faults(ROOT / "book/a/b/new.ipynb"))


@pytest.mark.parametrize(
    "old, new, fault",
    [
        ('"execution_count": 2', '"execution_count": null', "not executed"),
        ("plt.show()", "# NBVAL_IGNORE_OUTPUT", "opts out"),
        ("plt.show()", "# PYTEST_VALIDATE_IGNORE_OUTPUT", "opts out"),
        ('"answer"', '"answer", "nbval-ignore-output"', "opts out"),
        ('"answer"', '"answer", "pytest-validate-ignore-output"', "opts out"),
        ("stdout", "stderr", "warning is stored"),
        ("$$a > b.$$", r"$$\n> a > b.\n> $$", "must stand on one line"),
        ("$$a > b.$$", r"$a +\n> b$", "must stand on one line"),
        ("0123456789abcdef", "", "no digest"),
        ("fig-a", "", "no name"),
        ("A hill.", "", "no alt"),
        ("A hill.", "A hill 9 high.", "«9»"),
        ("peaks at 7", "peaks at 8", "«8»"),
        (r"id=\"tab-size\"", "", "no name or no caption"),
        ("(#tab-size)", "(#tab-other)", "never links"),
        ("Sizes of {n}", "Sizes of 44", "caption types in 44"),
        ("cycles = 12", "cycles = 13", "«12»"),
        ('"settings"', '"hide-input"', "«12»"),
        ("other_settings", "others", "no other_settings"),
        ("cycles = 5", "cycle = 5", "sets cycle, which is not"),
        ('"remove-cell"]', '"remove-cell"], "not_results": ["three people"]', "not in the prose"),
        ("size(30)", "size(31)", "«30»"),
        ("<summary>Answer", "<summary>Hint", "no answer in words"),
        ('"answer"', '"hide-input"', "no executed answer"),
    ],
)
def test_each_rule_can_fail(old, new, fault):
    edited = nbformat.from_dict(json.loads(json.dumps(small_chapter()).replace(old, new)))
    assert any(fault in found for found in faults(edited.cells))
