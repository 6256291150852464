"""Printed beside computed: the verdict on each number, and whether the record still holds."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from .. import _checks as check
from . import _koti_babu as kb
from . import _samawi_pararai as sp
from ._printed import decimal_places, load

VERDICTS = ["matches", "last digit", "close", "differs"]
CLOSE = 0.03  # Table 3.1 only: it parts the many small gaps from the two large ones

KB, SP = "Koti & Babu", "Samawi & Pararai"
# For each source: the paper, the data file, and the function of a row's settings.
SOURCES: dict[str, tuple[str, str, Callable[..., float]]] = {
    "1": (KB, "koti_babu_table_1", kb.table_1),
    "A": (KB, "koti_babu_appendix", kb.appendix),
    "3.1": (SP, "samawi_pararai_table_3_1", sp.table_3_1),
    "4.1": (SP, "samawi_pararai_table_4_1", sp.table_4_1),
    "Section 5": (SP, "samawi_pararai_section_5", sp.section_5),
}
# The steps by which we infer that a table was computed. Koti & Babu's need none but their formula.
RECIPES: dict[str, Callable[..., float]] = {
    "3.1": sp.recipe_3_1,
    "4.1": sp.recipe_4_1,
    "Section 5": partial(sp.section_5, mid=True),
}
# We read transcriptions. A lone wrong number is "unconfirmed", since it may be our copy's, and a
# cause is "inferred", since we have only the printed numbers to go on.
_UNCONFIRMED = "Unconfirmed: it may be a fault of our transcription."
_BY_A_COIN = "Inferred: on thin evidence, resamples equal to T counted only half the time."
CAUSES = {
    "misprint": f"{_UNCONFIRMED} The printed column sums to more than 1 by this cell's error, "
    "and its last digits repeat those of the cells beside it.",
    "far": f"{_UNCONFIRMED} We found no cause. Simulating the sampling protocol agrees with the "
    "computed value.",
    "variance": "Inferred: a square root was left out. With that slip, z = 1.645 and chances "
    "rounded to three decimals, the paper's formula comes within 0.0001 of the printed value.",
    "mid-p": f"{_BY_A_COIN} The mean of that rule is the mid-p value, which rounds to the "
    "printed one.",
    "mse": f"{_BY_A_COIN} The printed value is near the variance of that rule; counting them by "
    "half would give less.",
}
_NOTES = {
    "last digit": "Within one unit of the last printed digit.",
    "close": f"Within {CLOSE}. We found no cause.",
}
_ROUNDED = "Inferred: chances and densities were rounded to three decimals, which gives this value."


def verdict(printed: str, computed: float, table: str) -> str:
    unit = 10.0 ** -decimal_places(printed)
    # Rounded, since many probabilities are dyadic and fall exactly half a unit away.
    units = round(abs(computed - float(printed)) / unit, 8)
    if units <= 1:
        return "matches" if units <= 0.5 else "last digit"
    return "close" if table == "3.1" and units * unit <= CLOSE else "differs"


def compare(source: str) -> pd.DataFrame:
    """One part of the `ledger`, with the settings of each cell in columns of their own.

    Parameters
    ----------
    source : {"1", "A", "3.1", "4.1", "Section 5"}
        Koti & Babu's Table 1 or appendix, or Samawi & Pararai's Table 3.1, Table 4.1 or Section 5.

    Returns
    -------
    DataFrame
        Its column ``recipe`` holds the value that the table's recipe gives.

    Examples
    --------
    >>> compare("A").query("verdict == 'differs'")[["set_size", "cycles", "y", "printed"]]
         set_size  cycles   y   printed
    151         3      10  15  0.185335
    """
    check.option("source", source, list(SOURCES))
    paper, file, compute = SOURCES[source]
    rows = load(file)
    records = rows.drop(columns=["table", "printed"], errors="ignore").to_dict("records")
    settings = [{str(name): value for name, value in record.items()} for record in records]
    rows = rows.assign(
        paper=paper,
        table=rows.get("table", source),
        cell=[", ".join(f"{name}={value}" for name, value in s.items()) for s in settings],
        computed=[float(compute(**s)) for s in settings],
    )
    rows["verdict"] = list(map(verdict, rows["printed"], rows["computed"], rows["table"]))
    causes = rows.merge(load("explained"), how="left", on=["table", "cell"])["cause"]
    rows["note"] = causes.map(CAUSES).fillna(rows["verdict"].map(_NOTES)).fillna("")
    recipe = RECIPES.get(source)
    rows["recipe"] = [float(recipe(**s)) for s in settings] if recipe else rows["computed"]
    by_recipe = map(verdict, rows["printed"], rows["recipe"], rows["table"])
    rows["retraced"] = [each == "matches" for each in by_recipe]
    rows.loc[rows["retraced"] & (rows["verdict"] == "close"), "note"] = _ROUNDED
    return rows


def ledger() -> pd.DataFrame:
    """Recompute every number that the two papers print.

    A verdict is ``matches`` if the computed value rounds to the printed one, ``last digit`` if it
    is within one unit of the last printed digit, ``close`` (Table 3.1 only) if it is within 0.03,
    and otherwise ``differs``.

    A number is ``retraced``, be it right or wrong, if its table's recipe gives the printed digits.
    A recipe is the paper's formula, with the slip and the rounding that we infer, and is the same
    for every cell of the table. The book's replication report states each one.

    The printed numbers come from transcriptions of the papers. A note that starts "Unconfirmed"
    marks a lone difference, which may be the transcription's. One that starts "Inferred" gives a
    cause that fits the numbers, and that the authors do not state.

    Returns
    -------
    DataFrame
        A row per number, with columns ``paper``, ``table``, ``cell``, ``printed`` (text),
        ``computed``, ``verdict``, ``note`` and ``retraced`` (bool).

    Examples
    --------
    >>> len(ledger())
    479
    """
    columns = ["paper", "table", "cell", "printed", "computed", "verdict", "note", "retraced"]
    return pd.concat([compare(source)[columns] for source in SOURCES], ignore_index=True)


def problems(rows: pd.DataFrame) -> list[str]:
    """The cells that differ with no explanation on record, and the explained ones that moved."""
    both = rows.merge(load("explained"), how="outer", on=["table", "cell"], suffixes=("", "_then"))
    explained = both["cause"].notna()
    steady = np.isclose(both["computed"], both["computed_then"], rtol=1e-6, atol=0)
    moved = explained & ~(steady & (both["printed"] == both["printed_then"]))
    return [
        f"{row.table}, {row.cell}: printed {row.printed}, computed {row.computed}; {reason}"
        for mask, reason in (
            (~explained & (both["verdict"] == "differs"), "it differs with no explanation"),
            (moved, "it has moved since it was explained"),
        )
        for row in both[mask].itertuples()
    ]
