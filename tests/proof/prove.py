"""Prove the adaptive test's level for the designs that the manual lists. `make prove` runs this.

It fails unless it finds what proved.json says, which is the source of the manual's table.
"""

import argparse
import json
import multiprocessing
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import bernstein
import numpy as np
from numpy.typing import NDArray

from rsslib import Design, sign_test
from rsslib._counts.adaptive import AdaptiveTest
from rsslib._counts.outcomes import ROUND_OFF, Outcomes
from rsslib._counts.worst_case import survey

STORED = Path(__file__).with_name("proved.json")
MOST_CYCLES = {2: 200, 3: 60, 4: 15, 5: 12, 6: 6, 7: 2, 8: 1, 9: 1, 10: 1}  # by set size
# At the median the two alternatives have the same region.
TAILS = [(0.5, "greater"), *product([0.9, 0.95], ["greater", "less"])]
LEVELS = [0.025, 0.05]


class Case(NamedTuple):
    set_size: int
    cycles: int
    quantile: float
    alternative: str
    level: float

    @property
    def trials(self) -> tuple[int, ...]:
        return (self.cycles,) * self.set_size

    @property
    def share(self) -> float:
        """The share of the population on the side that is counted, under the null hypothesis."""
        return 1 - self.quantile if self.alternative == "greater" else self.quantile


class Fault(Exception):
    """The library is wrong in a case, which is worse than a proof that does not finish."""


def cases(set_size: int, most_cycles: int) -> list[Case]:
    every = product(range(1, most_cycles + 1), TAILS, LEVELS)
    return [Case(set_size, cycles, *tail, level) for cycles, tail, level in every]


def region_of(case: Case) -> NDArray[np.bool_]:
    """The outcomes at which the library's intervals and power take the test to reject."""
    region = AdaptiveTest(case.trials, case.share).region(case.level)
    counts = np.indices((case.cycles + 1,) * case.set_size)
    return region.outcomes.holds(counts.reshape(case.set_size, -1)).reshape(counts.shape[1:])


def pvalue(case: Case, counts: NDArray[np.int64]) -> float:
    """The p-value that a user gets, for a sample with these counts."""
    sign = 1 if case.alternative == "greater" else -1
    values = np.where(np.arange(case.cycles) < counts[:, None], sign, -sign).ravel()
    result = sign_test(
        values,
        Design(case.trials).ranks,
        set_size=case.set_size,
        quantile=case.quantile,
        alternative=case.alternative,
        ranking="adaptive",
    )
    return float(result.pvalue)


def check_pvalues(case: Case, region: NDArray[np.bool_]) -> None:
    """Raise a `Fault` unless `region` holds just the outcomes whose p-value is within the level.

    Each p-value runs its own search, which cannot overshoot. So inside the region it is enough to
    try the last outcome. Outside, a search might miss a peak, so each outcome is tried in turn,
    until one of the rankers that every search starts from is enough to put it above the level.
    """
    outcomes = Outcomes(case.trials, case.share)
    counts = np.indices(region.shape).reshape(case.set_size, -1)
    z, inside = outcomes.statistics(counts), region.ravel()
    if inside.any():
        last = np.where(inside, z, np.inf).argmin()
        if not np.array_equal(inside, z >= z[last] - ROUND_OFF):
            raise Fault(f"{case}: the region is not that of the highest statistics")
        if pvalue(case, counts[:, last]) > case.level:
            raise Fault(f"{case}: {counts[:, last]} is in the region, but is not significant")

    left, starts = np.where(inside, -np.inf, z), survey(case.trials, case.share, 1.0)
    while True:
        first = left.argmax()
        if pvalue(case, counts[:, first]) <= case.level:
            raise Fault(f"{case}: {counts[:, first]} is significant, but is not in the region")
        if outcomes.at_least(z[first]).chance(starts).max() > case.level:
            return
        left[z == z[first]] = -np.inf


def settle(case: Case) -> str:
    """Which column of the manual's table the case belongs in."""
    region = region_of(case)
    check_pvalues(case, region)
    if not region.any():
        return "never rejects"
    verdict = bernstein.prove(region, case.share, case.level)
    if verdict == "exceeds":
        raise Fault(f"{case}: the test exceeds its level")
    return "proved" if verdict == "proved" else "searched"


def summary(verdicts: dict[Case, str]) -> dict[str, Any]:
    """The stored row for the cases of one set size. It names each case that is only searched."""
    return {
        "set size": max(case.set_size for case in verdicts),
        "most cycles": max(case.cycles for case in verdicts),
        "proved": list(verdicts.values()).count("proved"),
        "never rejects": list(verdicts.values()).count("never rejects"),
        "searched": [list(case) for case, verdict in verdicts.items() if verdict == "searched"],
    }


def rows(jobs: int | None) -> Iterator[dict[str, Any]]:
    # New processes read these as they start. More threads in each would only compete.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        for set_size, most_cycles in MOST_CYCLES.items():
            todo, verdicts = cases(set_size, most_cycles), {}
            settled = pool.map(settle, todo, chunksize=len(TAILS) * len(LEVELS))
            for done, (case, verdict) in enumerate(zip(todo, settled, strict=True), 1):
                verdicts[case] = verdict
                if done % 100 == 0 or done == len(todo):
                    print(f"sets of {set_size}: {done} of {len(todo)} cases", flush=True)
            yield summary(verdicts)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, help="processes; by default, one for each core")
    parser.add_argument("--store", action="store_true", help=f"rewrite {STORED.name}")
    options = parser.parse_args(arguments)
    try:
        table = list(rows(options.jobs))
    except Fault as fault:
        print(f"FAILED: {fault}")
        return 1

    for row in table:
        print(", ".join(f"{name}: {value}" for name, value in row.items()))
    found = {"tails": [list(tail) for tail in TAILS], "levels": LEVELS, "rows": table}
    if options.store:
        STORED.write_text(json.dumps(found, indent=1) + "\n")
    elif found != json.loads(STORED.read_text()):
        print(f"FAILED: {STORED.name} says otherwise. If that is meant, run this with --store.")
        return 1
    print(f"This is what {STORED.name} says.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
