"""Code written for any release keeps working: nothing in released.txt is dropped or changed."""

import importlib
import inspect
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LINES = (ROOT / "tests/released.txt").read_text("utf-8").splitlines()
NAMES = [line for line in LINES if line.startswith("rsslib.")]
TARGETS = [line.removeprefix("make ") for line in LINES if line.startswith("make ")]
ENTRY = re.compile(
    r"(?P<module>rsslib(?:\.replication|\.display)?)\.(?P<name>\w+)(?:\.(?P<member>\w+))?"
    r"(?:\[(?P<key>\w+)\]|\((?P<parameters>.*)\))?"
)


def by_position(signature):
    parameters = signature.parameters.values()
    return [p.name for p in parameters if p.kind <= inspect.Parameter.VAR_POSITIONAL]


def breaks(parameters, function):
    """Each way in which a call that was written for these parameters could now go wrong."""
    then, now = inspect.signature(eval(f"lambda {parameters}: None")), inspect.signature(function)
    if by_position(now)[: len(by_position(then))] != by_position(then):
        yield "the positions have changed"
    for name, old in then.parameters.items():
        new = now.parameters.get(name)
        if new is None or new.kind not in (old.kind, new.POSITIONAL_OR_KEYWORD):
            yield f"{name} is no longer taken"
        elif old.default is not old.empty and repr(new.default) != repr(old.default):
            yield f"{name} has another default"
    for name, new in now.parameters.items():
        if name not in then.parameters and new.default is new.empty:
            yield f"{name} is now required"


def check(line):
    entry = ENTRY.fullmatch(line)
    module = importlib.import_module(entry["module"])
    assert entry["name"] in module.__all__
    found = getattr(module, entry["name"])
    if entry["key"]:
        assert entry["key"] in found
    if member := entry["member"]:
        assert hasattr(found, member) or member in getattr(found, "__dataclass_fields__", ())
        found = getattr(found, member, None)
    if entry["parameters"] is not None:
        assert list(breaks(entry["parameters"], found)) == []


@pytest.mark.parametrize("line", NAMES, ids=lambda line: line.split("(")[0])
def test_a_released_name_takes_what_it_took(line):
    check(line)


def test_the_released_make_targets_are_there():
    rules = re.findall(r"^([\w-]+):(?!=)", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE)
    assert TARGETS
    assert set(TARGETS) <= set(rules)


@pytest.mark.parametrize(
    "function, expected",
    [
        (lambda a, b=1, *, c=2: None, []),
        (lambda a=0, b=1, new=3, c=2, *, other=4: None, []),
        (lambda a, b=1: None, ["c is no longer taken"]),
        (lambda a, /, b=1, *, c=2: None, ["a is no longer taken"]),
        (lambda a, new=3, b=1, *, c=2: None, ["the positions have changed"]),
        (lambda a, b=1, *, c=3: None, ["c has another default"]),
        (lambda a, b, *, c=2: None, ["b has another default"]),
        (lambda a, b=1, *, c=2, new: None, ["new is now required"]),
    ],
)
def test_additions_pass_and_changes_do_not(function, expected):
    assert list(breaks("a, b=1, *, c=2", function)) == expected


@pytest.mark.parametrize(
    "line",
    [
        "rsslib.gone()",
        "rsslib.Plan.gone",
        "rsslib.Design.srs(size, gone=1)",
        "rsslib.display.COLORS[gone]",
    ],
)
def test_what_is_dropped_is_missed(line):
    with pytest.raises(AssertionError):
        check(line)
