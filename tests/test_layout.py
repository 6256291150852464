"""The library keeps the shape that the manual describes."""

import ast
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import pytest

import rsslib
import rsslib.display

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "book/reference/library.md").read_text("utf-8")
FOLDERS = re.findall(r"^\| `(\w+)`", PAGE, re.MULTILINE)
CORE = FOLDERS[: FOLDERS.index("_checks") + 1]


def test_the_manual_lists_every_folder_and_names_real_files():
    folders = {path.parent.name for path in ROOT.glob("rsslib/*/__init__.py")}
    assert set(FOLDERS) == {*folders, "_ranked_sets"}
    for name in re.findall(r"`([\w/]+\.py)`", PAGE):
        assert list(ROOT.glob(f"rsslib/**/{name}")), name


@pytest.mark.parametrize("folder", CORE)
def test_imports_run_one_way(folder):
    allowed = {*CORE[CORE.index(folder) + 1 :], "_types"}
    if folder == "_one_sample":
        allowed.remove("_paired")
    paths = [*ROOT.glob(f"rsslib/{folder}/*.py"), *ROOT.glob(f"rsslib/{folder}.py")]
    assert paths
    for path in paths:
        depth = len(path.relative_to(ROOT / "rsslib").parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                assert (node.module or node.names[0].name).split(".")[0] in allowed, path


def test_importing_the_library_loads_nothing_slow():
    code = "import sys, rsslib; print({'matplotlib', 'openpyxl', 'scipy.stats'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_help_shows_each_signature_as_it_was_written():
    """Unless its module postpones annotations, ArrayLike is spelt out at great length."""
    for module in rsslib, rsslib.display, rsslib.replication:
        shown = pydoc.render_doc(module)
        assert len(re.findall(r"\w\(.*\) -> ", shown)) >= len(module.__all__) / 2
        assert re.findall(r"\w+\(.*numpy\.(?:_typing|dtype).*", shown) == []
