"""Pack the library as a wheel, and the whole project as an archive, without a network."""

import shutil
import subprocess
import sys
import tomllib
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from sphinx.errors import SphinxError

# The project's files, beside the pages in _toc.yml, for a copy that git knows nothing of. Data
# files in book/ go by name, since readers keep their own data beside the chapters.
PATTERNS = """
    .ci/run .github/workflows/ci.yml .gitignore CITATION.cff LICENSE Makefile README.md
    _config.yml _toc.yml environment.yml pyproject.toml requirements.lock
    benchmarks/*.py tests/**/*.py tests/proof/proved.json tests/released.txt
    rsslib/**/*.py rsslib/**/*.css rsslib/**/*.js rsslib/py.typed rsslib/replication/data/*.csv
    book/_ext/rssbook/*.py book/_print/*.py book/_print/*.sty book/_print/packages.txt
    book/**/*.css book/_static/*.js book/**/ruff.toml book/idea.png book/references.bib
    book/report/errata.csv book/report/ledger.csv book/using/field_sheet.csv
    book/using/ranking_sheet.csv book/using/simulated_laboratory.csv
    book/using/iowa_ages.csv book/using/penguin_mass.csv book/using/penguin_nests.csv
""".split()  # noqa: SIM905
BUILD_WHEEL = "from setuptools import build_meta; build_meta.build_wheel('dist')"


def project(root: Path) -> dict[str, str]:
    return dict(tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"])


def oldest_python(root: Path) -> str:
    return project(root)["requires-python"].removeprefix(">=")


def names(root: Path) -> tuple[str, str]:
    """The file names of the wheel and of the archive."""
    stem = "{name}-{version}".format_map(project(root))
    return f"{stem}-py3-none-any.whl", f"{stem}.zip"


def tracked_files(root: Path) -> set[Path]:
    """What git tracks, which is nothing if this is not a checkout or git cannot read it."""
    if (root / ".git").exists():
        with suppress(FileNotFoundError, subprocess.CalledProcessError):
            listing = subprocess.check_output(["git", "ls-files", "-z"], cwd=root, text=True)
            return {root / name for name in listing.split("\0") if (root / name).is_file()}
    return set()


def listed_files(root: Path) -> set[Path]:
    toc = yaml.safe_load((root / "_toc.yml").read_text("utf-8"))
    pages = [toc["root"], *(page["file"] for part in toc["parts"] for page in part["chapters"])]
    patterns = PATTERNS + [page + suffix for page in pages for suffix in (".ipynb", ".md")]
    found = {path for pattern in patterns for path in root.glob(pattern)}
    return {path for path in found if ".ipynb_checkpoints" not in path.parts}


def pack(root: Path, site: Path) -> None:
    """Write both into the site, from a copy that holds only the project's own files."""
    wheel, archive = names(root)
    stem = archive.removesuffix(".zip")
    with TemporaryDirectory() as scratch:
        copy = Path(scratch, stem)
        for file in tracked_files(root) or listed_files(root):
            target = copy / file.relative_to(root)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, target)
        shutil.make_archive(str(site / stem), "zip", scratch, stem)
        command = [sys.executable, "-c", BUILD_WHEEL]
        run = subprocess.run(command, cwd=copy, capture_output=True, text=True)
        if run.returncode:
            raise SphinxError(f"The library's wheel could not be built:\n{run.stderr}")
        shutil.copy(copy / "dist" / wheel, site)
