"""Only GitHub acts on the workflow and on CITATION.cff, so this checks their form."""

import re
import subprocess
import sys
import tomllib

import yaml
from book_rules import ROOT

import rsslib

WORKFLOW = ROOT / ".github/workflows/ci.yml"


def validate(path, schema="github-workflows"):
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema]
    return subprocess.run([*command, path], capture_output=True, text=True)


def test_the_workflow_follows_the_schema():
    run = validate(WORKFLOW)
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_schema_refuses_a_misspelt_key(tmp_path):
    broken = tmp_path / "ci.yml"
    broken.write_text(WORKFLOW.read_text().replace("needs:", "need:"))
    assert "'need' was unexpected" in validate(broken).stdout


def test_only_a_checked_main_is_published():
    jobs = yaml.safe_load(WORKFLOW.read_text())["jobs"]
    assert "refs/heads/main" in jobs["publish"]["if"]
    check = jobs[jobs["publish"]["needs"]]
    *_, run, upload = check["steps"]
    assert run["run"] == "bash .ci/run"
    uploaders = [v for v in check["strategy"]["matrix"]["python"] if f"'{v}'" in upload["if"]]
    assert len(uploaders) == 1


def test_the_workflow_tries_the_oldest_and_the_newest_python():
    oldest, *_, newest = re.search("VERSIONS := (.*)", (ROOT / "Makefile").read_text())[1].split()
    check = yaml.safe_load(WORKFLOW.read_text())["jobs"]["check"]
    assert check["strategy"]["matrix"]["python"] == [oldest, newest]


def test_the_citation_follows_the_schema():
    run = validate(ROOT / "CITATION.cff", "citation-file-format")
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_citation_agrees_with_the_package_and_the_book():
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    book = yaml.safe_load((ROOT / "_config.yml").read_text())
    assert (cited["version"], cited["license"]) == (project["version"], project["license"])
    assert rsslib.__version__ == project["version"]
    assert cited["title"] == book["title"]
