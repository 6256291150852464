"""Memory follows the data, and a file past a limit is refused."""

import os
import subprocess
import sys

import openpyxl
import pytest
from bounds import READER_MEMORY

from rsslib import read_sample
from rsslib._reading.cells import MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from rsslib._reading.text import text_grids

CAPPED = f"""
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({READER_MEMORY}, {READER_MEMORY}))
from rsslib import read_sample
frame = read_sample(sys.argv[1])
print(len(frame), int(frame["value"].iloc[1:].sum()))  # the first may be a limit
"""
needs_cap = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")


def size_and_sum_within_the_cap(path):
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves memory
    command = [sys.executable, "-c", CAPPED, path]
    done = subprocess.run(command, capture_output=True, text=True, env=one_thread)
    assert done.returncode == 0, done.stderr
    return tuple(map(int, done.stdout.split()))


@needs_cap
@pytest.mark.parametrize("first", ["0", "<1"])
def test_the_widest_text_file(write, first):
    header = ",".join(f"rank {rank}" for rank in range(1, 101))
    cycle = ",".join("0123456789" * 10)
    path = write(f"{header}\n{first}{cycle[1:]}" + f"\n{cycle}" * 98_999)
    assert size_and_sum_within_the_cap(path) == (9_900_000, 450 * 99_000)


@needs_cap
def test_a_workbook_with_far_off_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in [["rank", "value"]] + [[1, 2]] * 20_000:
        book.active.append(row)
    book.active["XFD1"].number_format = "0.0"
    book.active["XFC1"] = "note"
    book.active["A1048576"].number_format = "0.0"
    book.save(tmp_path / "far.xlsx")
    assert size_and_sum_within_the_cap(tmp_path / "far.xlsx") == (20_000, 2 * 19_999)


def test_limits_of_a_text_file(read):
    with pytest.raises(ValueError, match="20 MB"):
        read(b"1" * (MAX_BYTES + 1))
    with pytest.raises(ValueError, match="200,000 rows"):
        read("rank,value\n" + "1,2\n" * (MAX_ROWS + 1))
    with pytest.raises(ValueError, match="16,384 columns"):
        read("rank,value" + ",a" * MAX_COLUMNS + "\n1,2\n")


def test_a_very_wide_file_is_judged_by_its_first_few_rows(read):
    text = ",".join(f"c{i}" for i in range(16_000)) + ("\n" + ",".join(["1.5"] * 16_000)) * 100
    assert all(len(grid.head) < 10 for grid in text_grids(text.encode(), None, ()))
    with pytest.raises(ValueError, match="(?s)no header.*'c0': 1.5.*more columns") as refusal:
        read(text)
    assert len(str(refusal.value)) < 3000
    columns = {"rank": None, "value": "c15999"}
    with pytest.raises(UserWarning, match=r"(?s)'c0': 1.5 \(100\).*more columns") as warning:
        read(text, columns=columns)
    assert len(str(warning.value)) < 3000
    assert len(read(text, columns=columns, ignore=[f"c{i}" for i in range(15_999)])) == 100


def test_long_cells_make_a_short_warning(message):
    rows = "".join(f"1,2.5,{str(i) * 20_000}\n" for i in range(20))
    assert len(message(f"rank,value,{'n' * 50_000}\n{rows}")) < 1000


def test_a_sparse_workbook_past_the_limit_on_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["rank", "value"] + [0] * (MAX_COLUMNS - 2))
    for row in range(2, MAX_CELLS // MAX_COLUMNS + 3):
        book.active.cell(row, MAX_COLUMNS, 1)
    book.save(tmp_path / "sparse.xlsx")
    with pytest.raises(ValueError, match="21,000,000 cells"):
        read_sample(tmp_path / "sparse.xlsx")


@needs_cap
def test_the_longest_file_with_a_qualifier(write):
    rows = (f"1,{i},{'J' if i else 'U'}{',a' * 42}\n" for i in range(MAX_ROWS))
    path = write(f"rank,value,qualifier{',note' * 42}\n" + "".join(rows))
    assert size_and_sum_within_the_cap(path) == (MAX_ROWS, sum(range(MAX_ROWS)))
