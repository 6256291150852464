import ast
import re
import warnings

import openpyxl
import pytest

from rsslib import read_sample


@pytest.fixture
def write(tmp_path):
    """Text and bytes are written as they are; a dict of rows by sheet becomes a workbook."""

    def write(content):
        path = tmp_path / "sample"
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            for name, rows in content.items():
                sheet = book.create_sheet(name)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(write):
    """Reads the content. A warning is raised, so that no test passes over one."""

    def read(content, **options):
        with warnings.catch_warnings(action="error", category=UserWarning):
            return read_sample(write(content), **options)

    return read


@pytest.fixture
def read_past(write):
    """The same, but it lets the warning about other columns pass."""

    def read(content, **options):
        with warnings.catch_warnings(action="error", category=UserWarning):
            warnings.filterwarnings("ignore", ".*these columns were not read")
            return read_sample(write(content), **options)

    return read


@pytest.fixture
def message(read):
    """What reading the content says first, by an error or a warning."""

    def message(content, **options):
        with pytest.raises((ValueError, UserWarning)) as caught:
            read(content, **options)
        return str(caught.value)

    return message


@pytest.fixture
def follow_advice(read_past):
    """The rows that a file gives under each argument that its message spells out."""

    def follow(content, cause, kind=ValueError, **options):
        with pytest.raises(kind, match=cause) as caught:
            read_past(content, **options)
        calls = re.findall(r"(\w+)=(\{.*?\}|\[.*?\]|'.*?'|True|False)", str(caught.value))
        advised = (options | {name: ast.literal_eval(value)} for name, value in calls)
        return [read_past(content, **call).to_numpy().tolist() for call in advised]

    return follow
