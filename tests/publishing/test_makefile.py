"""How `make` chooses a Python and an environment, on a path that holds only stand-ins."""

import shutil
import subprocess
import sys
import venv

import pytest
from book_rules import ROOT

# Answers the Makefile's questions as that version would, and stops short of making an environment.
STAND_IN = """#!{python}
import sys
if sys.argv[1] == "-m":
    sys.exit("chose {name}")
sys.version_info = (3, {minor}, 0)
sys.modules["ensurepip"] = {ensurepip}
exec(sys.argv[2])
"""


@pytest.fixture
def make(tmp_path):
    for name in "Makefile", "requirements.lock", "pyproject.toml":
        shutil.copy(ROOT / name, tmp_path)

    def run(minors, *arguments, ensurepip="sys"):
        for name, minor in minors.items():
            text = STAND_IN.format(
                python=sys.executable, name=name, minor=minor, ensurepip=ensurepip
            )
            (tmp_path / name).write_text(text)
            (tmp_path / name).chmod(0o755)
        command = [shutil.which("make"), "-s", "book", *arguments]
        path = {"PATH": str(tmp_path)}
        return subprocess.run(
            command, cwd=tmp_path, env=path, capture_output=True, text=True
        ).stderr

    return run


@pytest.mark.parametrize(
    ("minors", "chosen"),
    [
        ({"python3": 12, "python3.13": 13}, "python3"),
        ({"python3": 16, "python3.13": 13}, "python3.13"),
        ({"python3": 9, "python": 11}, "python"),
    ],
)
def test_a_supported_python_is_found(make, minors, chosen):
    assert f"chose {chosen}\n" in make(minors)


@pytest.mark.parametrize("minors", [{}, {"python3": 10}, {"python3": 16}])
def test_without_one_make_says_what_to_install(make, minors):
    assert make(minors).startswith("Python 3.11 to 3.15 is needed. Install one")


def test_a_named_python_is_checked_too(make):
    assert "is needed" in make({"python3": 12, "other": 16}, "PYTHON=other")


def test_a_python_that_cannot_make_an_environment(make):
    assert "apt-get install python3-venv" in make({"python3": 12}, ensurepip="None")


def test_an_environment_is_set_up_again_unless_it_runs_its_own_folders_library(tmp_path):
    original = tmp_path / "a (bök)"
    (original / "rsslib").mkdir(parents=True)
    (original / "rsslib/__init__.py").touch()
    for name in "Makefile", "requirements.lock", "pyproject.toml":
        shutil.copy(ROOT / name, original)
    venv.create(original / ".venv", symlinks=True)
    (packages,) = original.glob(".venv/lib/*/site-packages")
    (packages / "rsslib.pth").write_text(f"import sys; sys.path.append({ascii(str(original))})")
    (original / ".venv/.installed").touch()

    def is_set_up_again(folder):
        command = [shutil.which("make"), "--dry-run", "book"]
        commands = subprocess.check_output(command, cwd=folder, env={"PATH": ""}, text=True)
        assert ("copied or moved" in commands) == ("rm -rf .venv" in commands)
        return "rm -rf .venv" in commands

    assert not is_set_up_again(original)
    (tmp_path / "link").symlink_to(original)
    assert not is_set_up_again(tmp_path / "link")
    assert is_set_up_again(shutil.copytree(original, tmp_path / "copy", symlinks=True))
    assert is_set_up_again(original.rename(tmp_path / "moved"))
    assert not is_set_up_again((tmp_path / "moved").rename(original))
    (original / ".venv/bin/python").unlink()
    assert is_set_up_again(original)


@pytest.mark.parametrize(
    ("name", "variables", "has_tools", "used"),
    [
        ("rsslib", {}, True, True),
        ("renamed", {"RSSLIB_CONDA": "1"}, True, True),
        ("base", {}, True, False),
        ("rsslib-old", {}, True, False),
        ("rsslib", {}, False, False),
    ],
)
def test_only_the_projects_conda_environment_is_used(tmp_path, name, variables, has_tools, used):
    prefix = tmp_path / name
    (prefix / "bin").mkdir(parents=True)
    if has_tools:
        (prefix / "bin/jupyter-book").touch()

    def commands(env):
        command = [shutil.which("make"), "--dry-run", "--always-make", "book", "test"]
        return subprocess.check_output(command, cwd=ROOT, env=env | {"PATH": ""}, text=True)

    active = commands({"CONDA_PREFIX": str(prefix)} | variables)
    if used:
        assert f"{prefix}/bin/jupyter-book" in active and f"{prefix}/bin/pytest" in active
        assert "venv" not in active
    else:
        assert active == commands({})
