import re
import tomllib
from itertools import product

import ledger_files
import pandas as pd
import pytest
import readme_figure
import yaml
from book_rules import contents, faults, place_faults, readme_example
from chapter import ROOT, notebooks, read_cells

import rsslib


@pytest.mark.parametrize("path", notebooks(), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_chapter_keeps_the_rules(path):
    assert [*place_faults(path), *faults(read_cells(path))] == []


def test_readme_example(capsys):
    exec(readme_example(), {})
    report = capsys.readouterr().out
    assert f"p = {2 / 2**9:.3g} " in report  # all above is likeliest under random ranking
    assert "interval is 4.1 to 7.2 cm" in report


def test_the_readme_shows_the_current_figure():
    assert readme_figure.FILE.read_bytes() == readme_figure.stored_picture(), "run make refresh"
    assert (
        f"({readme_figure.FILE.relative_to(ROOT).as_posix()})" in (ROOT / "README.md").read_text()
    )


def test_downloads_follow_the_ledger(tmp_path):
    """If this fails, `make refresh` rewrites them."""
    ledger_files.write(tmp_path)
    ledger = rsslib.replication.ledger()
    files = ("ledger", ledger), ("errata", ledger[ledger["verdict"] == "differs"])
    for folder, (name, rows) in product([ledger_files.FOLDER, tmp_path], files):
        stored = pd.read_csv(folder / f"{name}.csv", dtype=str, keep_default_na=False)
        stored["computed"] = stored["computed"].astype(float)
        stored["retraced"] = stored["retraced"].map({"True": True, "False": False})
        pd.testing.assert_frame_equal(stored, rows.reset_index(drop=True), rtol=1e-6, atol=0)


def test_the_api_page_lists_every_public_name():
    listed = set(re.findall(r":: rsslib\.([\w.]+)", (ROOT / "book/reference/api.md").read_text()))
    public = {*rsslib.__all__, *(f"replication.{name}" for name in rsslib.replication.__all__)}
    assert public - listed == {"replication"}


def test_the_api_page_opens_with_a_table_of_the_names():
    table = (ROOT / "book/reference/api.md").read_text().split("\n\n")[1]
    assert set(rsslib.__all__) <= set(re.findall(r"(\w+)`", table))


def test_conda_environment_agrees_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    python, *packages, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    supported = re.search("VERSIONS := (.*)", (ROOT / "Makefile").read_text())[1].split()
    assert python.removeprefix("python=") in supported
    extras = project["optional-dependencies"]
    needed = [*project["dependencies"], *extras["book"], *extras["dev"], "pip", "-e ."]
    assert sorted(packages + pip["pip"]) == sorted(needed)
    assert set(extras["notebooks"]) <= set(extras["book"])


def test_propositions_are_numbered_in_order_and_linked_to_their_own_chapter():
    pages = [path for name in contents() if (path := ROOT / f"{name}.ipynb").exists()]
    texts = {page: page.read_text("utf-8") for page in pages}
    stated = [(int(n), p) for p in pages for n in re.findall(r"\*\*Proposition (\d+) ", texts[p])]
    assert [number for number, _ in stated] == list(range(1, len(stated) + 1))
    for page, text in texts.items():
        for number, target in re.findall(r"\[Proposition (\d+)\]\(([^#)]*)", text):
            assert dict(stated)[int(number)] == (page.parent / (target or page.name)).resolve()
