"""The package works from a wheel and from a git URL, in a new environment outside the checkout."""

import subprocess
import sys

import pytest
from book_rules import ROOT, readme_example

pytestmark = pytest.mark.install


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_elsewhere(tmp_path, source):
    def run(*command):
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    python = tmp_path / "env" / "bin" / "python"
    run(sys.executable, "-m", "venv", "env")
    if source == "wheel":
        run(python, "-m", "pip", "wheel", "-q", "--no-deps", ROOT)
        (target,) = tmp_path.glob("rsslib-*.whl")
    else:
        target = f"git+{ROOT.as_uri()}"
    run(python, "-m", "pip", "install", "-q", "-c", ROOT / "requirements.lock", target)

    assert str(tmp_path.resolve()) in run(python, "-c", "import rsslib; print(rsslib.__file__)")
    assert "Every difference is on record" in run(python, "-m", "rsslib")
    assert "[4.1, 7.2]" in run(python, "-c", readme_example())
