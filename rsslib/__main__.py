"""``python -m rsslib``: recompute both papers and print the scorecard."""

import argparse
import sys

import pandas as pd

from .replication._ledger import VERDICTS, ledger, problems


def main(arguments: list[str]) -> int:
    argparse.ArgumentParser(
        prog="python -m rsslib",
        description="Recompute every number printed in the two papers. Exits with 1 if a cell "
        "differs without a recorded explanation, or if an explained cell has moved.",
    ).parse_args(arguments)
    rows = ledger()
    tables = [rows["paper"], rows["table"]]
    score = pd.crosstab(tables, rows["verdict"], margins=True)
    score = score.reindex(columns=[*VERDICTS, "All"], fill_value=0)
    score["retraced"] = pd.crosstab(tables, rows["retraced"], margins=True)[True]
    print(score.to_string(), end="\n\n")
    print("Retraced: right or wrong, the printed digits come back from the table's recipe.\n")
    for note, count in rows[rows["verdict"] == "differs"].groupby("note").size().items():
        print(f"{count:3} differing: {note or 'No explanation on record.'}")
    found = problems(rows)
    print("", *found or ["Every difference is on record, and none has moved."], sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
