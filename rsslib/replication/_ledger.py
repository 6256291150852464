"""Printed beside computed: the verdict on each number, and whether the record still holds."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from .. import _checks as check
from . import _koti_babu as kb
from . import _samawi_pararai as sp
from ._printed import decimal_places, load

VERDICTS = ["matches", "last digit", "close", "differs"]
CLOSE = 0.03  # Table 3.1 only: the size of the noise in a simulated efficiency

KB, SP = "Koti & Babu", "Samawi & Pararai"
# For each source: the paper, the data file, and the function of a row's settings.
SOURCES: dict[str, tuple[str, str, Callable[..., float]]] = {
    "1": (KB, "koti_babu_table_1", kb.table_1),
    "A": (KB, "koti_babu_appendix", kb.appendix),
    "3.1": (SP, "samawi_pararai_table_3_1", sp.table_3_1),
    "4.1": (SP, "samawi_pararai_table_4_1", sp.table_4_1),
    "Section 5": (SP, "samawi_pararai_section_5", sp.section_5),
}
CAUSES = {
    "misprint": "The printed column sums to more than 1 by this cell's error; its last digits "
    "repeat those of the cells beside it.",
    "far": "Cause unknown. Simulating the sampling protocol confirms the computed value.",
    "variance": "The printed value comes back if the formula divides by the variance instead of "
    "its square root.",
    "mid-p": "The printed value is the bootstrap's mid-p value, which counts half of the "
    "resamples that equal T.",
    "mse": "The printed value is near p(1 - p)/5000 for the printed p-value, so it shares that "
    "value's cause.",
}
_NOTES = {
    "last digit": "Within one unit of the last printed digit.",
    "close": f"Within {CLOSE}, as if the printed value had been simulated.",
}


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

    Examples
    --------
    >>> compare("A").query("verdict == 'differs'")[["set_size", "cycles", "y", "printed"]]
         set_size  cycles   y   printed
    151         3      10  15  0.185335
    """
    check.option("source", source, list(SOURCES))
    paper, file, compute = SOURCES[source]
    rows = load(file)
    settings = rows.drop(columns=["table", "printed"], errors="ignore").to_dict("records")
    rows = rows.assign(
        paper=paper,
        table=rows.get("table", source),
        cell=[", ".join(f"{name}={value}" for name, value in s.items()) for s in settings],
        computed=[float(compute(**{str(k): v for k, v in s.items()})) for s in settings],
    )
    rows["verdict"] = list(map(verdict, rows["printed"], rows["computed"], rows["table"]))
    causes = rows.merge(load("explained"), how="left", on=["table", "cell"])["cause"]
    return rows.assign(note=causes.map(CAUSES).fillna(rows["verdict"].map(_NOTES)).fillna(""))


def ledger() -> pd.DataFrame:
    """Recompute every number that the two papers print.

    A verdict is ``matches`` if the computed value rounds to the printed one, ``last digit`` if it
    is within one unit of the last printed digit, ``close`` (Table 3.1 only) if it is within 0.03,
    and otherwise ``differs``.

    Returns
    -------
    DataFrame
        A row per number, with columns ``paper``, ``table``, ``cell``, ``printed`` (text),
        ``computed``, ``verdict`` and ``note``.

    Examples
    --------
    >>> len(ledger())
    479
    """
    columns = ["paper", "table", "cell", "printed", "computed", "verdict", "note"]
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
