"""What a reader installs works in a new environment, outside the project.

The wheel, the archive and the notebooks come from the built site. Run it with `make install-test`.
"""

import os
import shlex
import shutil
import subprocess
import sys

import nbformat
import pytest
from book_rules import readme_example
from bs4 import BeautifulSoup
from chapter import ROOT, notebooks, tagged

pytestmark = pytest.mark.install

SITE = ROOT / "_build/html"
PINS = ["-c", ROOT / "requirements.lock"]
# A reader's files, with the names that a chapter is likeliest to read or to write.
DECOYS = {"field_sheet.csv", "sheet.csv", *(path.name for path in ROOT.glob("book/*/*.csv"))}


def run(folder, *command):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    env["OMP_NUM_THREADS"] = "1"  # two chapters run at once
    return subprocess.check_output(command, cwd=folder, env=env, text=True)


def download(page, selector, folder):
    """Save what a link on a page of the site leads to."""
    link = BeautifulSoup(page.read_text("utf-8"), "html.parser").select_one(selector)
    return shutil.copy(page.parent / link["href"], folder)


@pytest.mark.parametrize("source", ["whl", "zip", "git"])
def test_installed_elsewhere(tmp_path, source):
    if source != "git":
        target = download(SITE / "book/index.html", f"footer a[href$='.{source}']", tmp_path)
    elif (ROOT / ".git").exists():
        target = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("not a git checkout")
    python = tmp_path / "env/bin/python"
    run(tmp_path, sys.executable, "-m", "venv", "env")
    run(tmp_path, python, "-m", "pip", "install", "-q", *PINS, target)

    where = run(tmp_path, python, "-c", "import rsslib; print(rsslib.__file__)")
    assert str(tmp_path.resolve()) in where
    assert "Every difference is on record" in run(tmp_path, python, "-m", "rsslib")
    assert "4.1 to 7.2 cm" in run(tmp_path, python, "-c", readme_example())


@pytest.fixture(scope="module")
def jupyter(tmp_path_factory):
    """Jupyter in a new environment, after the very command that the pages give."""
    folder, page = tmp_path_factory.mktemp("reader"), SITE / "book/index.html"
    download(page, ".how-to-run a[href$='.whl']", folder)
    manual = BeautifulSoup(
        (SITE / "book/reference/rerunning.html").read_text("utf-8"), "html.parser"
    )
    command = manual.select_one("#rerun-one-chapter pre").get_text().splitlines()[0]
    run(folder, sys.executable, "-m", "venv", "env")
    run(folder, folder / "env/bin/python", "-m", *shlex.split(command), "-q", *PINS)
    assert (folder / "env/bin/jupyter-lab").exists()
    return folder / "env/bin/jupyter"


@pytest.mark.parametrize("path", notebooks(), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_chapter_runs_alone_and_touches_no_file(tmp_path, jupyter, path):
    page = SITE / path.relative_to(ROOT).with_suffix(".html")
    notebook = download(page, ".how-to-run a[href$='.ipynb']", tmp_path)
    decoys = dict.fromkeys(DECOYS, "A reader's own file.\n")
    for name, text in decoys.items():
        (tmp_path / name).write_text(text)

    # The download leaves out the pins. With them, every result that the prose quotes is compared.
    chapter = nbformat.read(notebook, 4)
    source = nbformat.read(path, 4).cells
    for pins in tagged(source, "pins"):
        later = {cell.id for cell in source[source.index(pins) + 1 :]}
        places = [i for i, cell in enumerate(chapter.cells) if cell.id in later]
        chapter.cells.insert(min(places, default=len(chapter.cells)), pins)
    nbformat.write(chapter, notebook)

    run(tmp_path, jupyter, "execute", "--inplace", notebook)

    files = [file for file in tmp_path.iterdir() if file.name != path.name]
    assert {file.name: file.read_text() for file in files} == decoys
    assert printed(notebook) == printed(path)


def printed(notebook):
    """All that a notebook prints, with each result that its prose quotes."""
    cells = nbformat.read(notebook, 4).cells
    return "".join(output.get("text", "") for cell in cells for output in cell.get("outputs", []))
