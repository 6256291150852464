"""Known samples, written in random mixes of layout, dialect and clutter.

A sound file comes back as it was, and in silence once its other columns are ignored. A faulty one
is never misread in silence.
"""

import csv
import io
import random
import warnings

import numpy as np
import pandas as pd
import pytest

from rsslib import read_sample

PLOTS = [a + b for a in ("Ash", "Elm", "Oak", "Fen", "Mill") for b in ("by", "ford", "ley", "ton")]
NOTES = ["", "", "wet", "a, b; c", "seen 2 birds", '5" pipe', "two\nlines"]
WORDS = ["Means", "Mittelwert", "Écart-type", "Среднее", "平均", "n"]
OTHERS = ["tillage", "temp", "note"]  # the clutter that labels no row
ORDINARY = ["units", "cycles", "RSSampling", "pairs", "ranked pairs", "lone"]
TRAPS = ["rankers", "transposed", "summary", "units row", "ditto"]


def draw(rng, size):
    digits = rng.choice([0, 1, 2, 4])
    return [round(rng.gauss(rng.choice([-30, 50]), 9), digits) for _ in range(size)]


def laid_out(rng, layout):
    """The file's columns by name, and the rows that it should be read as."""
    set_size, cycles = rng.randint(2, 4), rng.randint(2, 5)
    ranks = list(range(1, set_size + 1)) * cycles
    values, others = draw(rng, len(ranks)), draw(rng, len(ranks))
    if layout in ("units", "cycles") and rng.random() < 0.3:
        values = [rng.randint(rng.choice([0, 1, 1]), 4) for _ in ranks]  # small counts
    if rng.random() < 0.3:
        values[rng.randrange(len(values) - 1)] = np.nan
    ones, units = [1] * len(ranks), [ranks, values]
    if layout == "units":
        return {"Rank": ranks, "value (g)": values}, units
    if layout == "lone":
        return {rng.choice(["value", "mass", "x"]): values}, [ones, values]
    if layout == "pairs":
        return {"x": values, "y": others}, [values, others, ones, ones]
    if layout == "ranked pairs":
        columns = {"x": values, "y": others, "x_rank": ranks, "y_rank": ranks[::-1]}
        return columns, list(columns.values())
    if layout == "rankers":
        second = [min(max(rank + rng.randint(-1, 1), 1), set_size) for rank in ranks]
        return {"Y": values, "R1": ranks, "R2": second}, units
    if layout == "transposed":
        name = rng.choice(["r = {}", "R{}"])
        rows = {name.format(c + 1): values[c * set_size :][:set_size] for c in range(cycles)}
        return {"label": [f"m = {rank}" for rank in ranks[:set_size]], **rows}, units
    name = "m = {}" if layout == "RSSampling" else rng.choice(["rank {}", "R{}", "Rank_{} (mm)"])
    return {name.format(r + 1): values[r::set_size] for r in range(set_size)}, units


def cluttered(rng, columns, trap, odd=True):
    """The header and rows, with other columns about them and perhaps a row that is not data."""
    size = len(next(iter(columns.values())))
    before = {"id": list(range(1, size + 1)), "plot": rng.sample(PLOTS, size)}
    if odd and rng.random() < 0.5:
        before["id"][-1] = "Control"
    before["tillage"] = rng.choices(["Minimum", "Conventional"], k=size)
    after = {"temp": draw(rng, size), "note": rng.choices(NOTES, k=size)}
    share = 0.4 * (len(columns) > 1)
    before, after = ({k: v for k, v in d.items() if rng.random() < share} for d in (before, after))
    if trap in ("summary", "units row"):
        before = {"No.": [rng.choice(["{}", "P{}"]).format(1)]} | before
        before["No."] += [before["No."][0].replace("1", str(i)) for i in range(2, size + 1)]
    if trap == "ditto":
        rng.choice([before, after])["site"] = ["North"] + ["DITTO"] * (size - 1)
    table = before | columns | after
    rows = [list(row) for row in zip(*table.values(), strict=True)]
    if trap == "summary":
        means = [round(np.nanmean(table[name]), 2) if name in columns else "" for name in table]
        rows.append([rng.choice(WORDS), *means[1:]])
    if trap == "units row":
        rows.insert(0, [rng.choice(["-", "unit"])] + [rng.choice(["-", "g"])] * (len(table) - 1))
    return list(table), rows


def in_dialect(rng, header, rows, gaps=True):
    dialect = rng.choice(["csv", "csv", "R", "R", "xlsx"])
    delimiter = rng.choice(",;\t " if dialect == "R" else ",;\t|")
    mark = "," if delimiter == ";" else "."
    missing = "NA" if dialect == "R" or len(header) == 1 else rng.choice(["", "NA", "n/a"])

    def cell(item):
        if isinstance(item, str):
            bare = dialect != "R" or item == "DITTO"
            return item if bare else '"' + item.replace('"', '""') + '"'
        if np.isnan(item):
            return missing
        return item if dialect == "xlsx" else f"{item:.10g}".replace(".", mark)

    if dialect == "R" and rng.random() < 0.6:
        header = rng.choice([[], [""]]) + header
        rows = [[str(number), *row] for number, row in enumerate(rows, 1)]
    lines = [list(map(cell, row)) for row in [header, *rows]]
    if dialect == "R":
        return "\n".join(map(delimiter.join, lines)).replace("DITTO", '"')
    if len(header) > 1 and rng.random() < 0.3:
        lines = [["Spring survey, 2024"], [], *lines]
    if gaps and rng.random() < 0.2:
        lines.insert(rng.randint(1, len(lines)), [])
    if dialect == "xlsx":
        return {"notes": [], "data": lines}
    ending = rng.choice(["\n", "\r\n"])
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator=ending).writerows(lines)
    return stream.getvalue().replace("DITTO", '"').encode(rng.choice(["utf-8-sig", "utf-16"]))


@pytest.mark.parametrize("layout", ORDINARY)
def test_no_sound_file_is_refused(write, layout):
    rng = random.Random(layout)
    for _ in range(100):
        columns, expected = laid_out(rng, layout)
        content = in_dialect(rng, *cluttered(rng, columns, trap=None))
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            frame = read_sample(write(content))
        np.testing.assert_array_equal(frame.to_numpy().T, expected, err_msg=repr(content))


@pytest.mark.parametrize("trap", TRAPS)
def test_no_faulty_file_is_misread_in_silence(read, trap):
    rng = random.Random(trap)
    for _ in range(60):
        layout = rng.choice(["units", "cycles", "pairs"]) if trap in TRAPS[2:] else trap
        columns, expected = laid_out(rng, layout)
        content = in_dialect(rng, *cluttered(rng, columns, trap))
        try:
            frame = read(content)
        except (ValueError, UserWarning) as error:
            assert str(error).startswith("sample: ")
        else:
            np.testing.assert_array_equal(frame.to_numpy().T, expected, err_msg=repr(content))


@pytest.mark.parametrize("layout", ORDINARY)
def test_a_file_with_nothing_odd_draws_no_warning(read, layout):
    rng = random.Random(layout)
    for _ in range(100):
        columns, expected = laid_out(rng, layout)
        if layout == "cycles" and np.nanmax(np.abs(expected[1])) < 5:
            continue  # among small counts, a row labelled Minimum may well hold the least
        header, rows = cluttered(rng, columns, trap=None, odd=False)
        content = in_dialect(rng, header, rows, gaps=layout != "lone")
        frame = read(content, ignore=[name for name in header if name in OTHERS])
        np.testing.assert_array_equal(frame.to_numpy().T, expected, err_msg=repr(content))


def test_a_lone_column_may_end_in_its_own_mean(read):
    rng = random.Random(1)
    for _ in range(300):
        values = [f"{rng.gauss(20, 1):.1f}" for _ in range(rng.randint(5, 30))]
        assert len(read("\n".join(["mass", *values]))) == len(values)


@pytest.mark.parametrize("layout", ["units", "pairs", "ranked pairs"])
def test_following_the_advice_on_marks_gives_the_sample(read, message, layout):
    rng = random.Random(layout)
    for _ in range(40):
        columns, expected = laid_out(rng, layout)
        index = 1 if layout == "units" else rng.randrange(2)
        values = expected[index]
        values[-1] = 7.5
        can_be_limit = ~np.isnan(expected[:2]).any(axis=0) & (np.array(values) > 0)
        marks = [rng.choice(["", "J", "<", "U"]) if can else "" for can in can_be_limit]
        marks[-1] = "U"
        expected[index] = [
            pd.Interval(-np.inf, value, closed="neither") if mark in ("<", "U") else value
            for value, mark in zip(values, marks, strict=True)
        ]
        items = list(columns.items())
        items.insert(index + rng.randrange(2), ("flag", marks))  # left or right of its values
        header, rows = cluttered(rng, dict(items), trap=None, odd=False)
        content, ignore = in_dialect(rng, header, rows), [n for n in header if n in OTHERS]
        if layout == "pairs" and isinstance(content, dict):  # where a gap may be a lost pair
            content["data"] = [row for row in content["data"] if row]
        assert "'flag': " in message(content, ignore=ignore)
        role = "qualifier" if layout == "units" else "xy"[index] + "_qualifier"
        frame = read(content, ignore=ignore, columns={role: "flag"})
        frame.columns = range(frame.shape[1])
        pd.testing.assert_frame_equal(
            frame, pd.DataFrame(expected).T.infer_objects(), check_dtype=False
        )
