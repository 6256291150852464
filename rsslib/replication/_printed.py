"""The numbers that the papers print, taken from transcriptions and shipped with the package."""

from decimal import Decimal
from importlib.resources import files

import pandas as pd


def load(name: str) -> pd.DataFrame:
    """A data file. Printed numbers stay text, which keeps their precision."""
    with (files(__package__) / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file, dtype={"printed": str, "table": str})


def decimal_places(printed: str) -> int:
    return -int(Decimal(printed).as_tuple().exponent)


def iowa() -> pd.DataFrame:
    """Samawi & Pararai's Table 5.1: two samples of pairs from the Iowa 65+ Rural Health Study.

    Returns
    -------
    DataFrame
        A row per pair, with columns ``sample`` ("obvrss" or "bvsrs"), ``pair``, ``x_age``,
        ``x_gender``, ``y_age`` and ``y_gender``. The person x walked daily; y did not.

    References
    ----------
    Samawi & Pararai (2007), Section 5.

    Examples
    --------
    >>> iowa().shape
    (32, 6)
    """
    return load("samawi_pararai_table_5_1")
