"""A proof, with no search for peaks, that a region's chance is below a level under every ranker.

This is the Bernstein bound, which book/reference/proof.ipynb states and proves. A ranker is
a probability for each rank, with the mean `share`. A box holds the rankers between two corners, and
has a table of coefficients. Boxes are halved until the bound on each is below the level.

It shares no code with the library.
"""

import math
from dataclasses import dataclass
from functools import cache, reduce
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Verdict = Literal["proved", "exceeds", "unsettled"]

# For up to 10 ranks and 200 cycles, round-off stays far below the margin. A halving takes averages
# of numbers in [0, 1], and adds at most (cycles + 2) * 2**-53: under 1e-11 along the longest path.
# The two corrections are right to 3e-13 together, and their multiples are at most MOST_MULTIPLE.
MARGIN = 1e-8
MOST_MULTIPLE = 1000
NARROWEST = 2**-20
MOST_BOXES = 100_000


@dataclass(frozen=True)
class Box:
    low: Floats
    high: Floats
    coefficients: Floats  # an axis for each rank, indexed by how many values take the high end

    @property
    def cycles(self) -> int:
        return len(self.coefficients) - 1


def prove(region: NDArray[np.bool_], share: float, level: float) -> Verdict:
    """Settle whether the outcomes marked in `region` can have a chance above `level`."""
    check_shape(region)
    boxes = [whole_box(region)]
    for _ in range(MOST_BOXES):
        if not boxes:
            return "proved"
        box = boxes.pop()
        if not is_needed(box, share) or bound(box, share) < level - MARGIN:
            continue
        if chance_on_diagonal(box, share) > level + MARGIN:
            return "exceeds"
        if (box.high - box.low).max() <= NARROWEST:
            break
        boxes += halves(box)
    return "unsettled"


def check_shape(region: NDArray[np.bool_]) -> None:
    """The first property lets us sort the rankers. The second covers any mean below `share`."""
    if not all(np.array_equal(region, region.swapaxes(0, axis)) for axis in range(region.ndim)):
        raise ValueError("the region changes when two ranks are swapped")
    if (region[:-1] > region[1:]).any():
        raise ValueError("raising a count can take an outcome out of the region")


def whole_box(region: NDArray[np.bool_]) -> Box:
    return Box(np.zeros(region.ndim), np.ones(region.ndim), region.astype(float))


def is_needed(box: Box, share: float) -> bool:
    """Whether the box may hold a ranker whose probabilities rise strictly.

    Any other ranker is a reordering of such a ranker, or a limit of those.
    """
    low = np.maximum.accumulate(box.low)
    high = np.minimum.accumulate(box.high[::-1])[::-1]
    return bool((low < high).all() and low.mean() - MARGIN <= share <= high.mean() + MARGIN)


def bound(box: Box, share: float) -> float:
    """A number that the chance of the region does not pass, for any ranker in the box.

    Any multiples of the corrections give a valid bound. Those that fit the coefficients along the
    table's diagonal give a close one.
    """
    excess, square = corrections(box, share)
    diagonal = (np.arange(box.cycles + 1),) * box.low.size
    terms = np.column_stack([excess[diagonal], square[diagonal], np.ones(box.cycles + 1)])
    fit = np.linalg.lstsq(terms, box.coefficients[diagonal])[0]
    slope, bend, _ = fit.clip(-MOST_MULTIPLE, MOST_MULTIPLE)
    corrected = box.coefficients - slope * excess - bend * square
    return float(min(box.coefficients.max(), corrected.max()))


def corrections(box: Box, share: float) -> tuple[Floats, Floats]:
    """The coefficients of sum(p - share) and of its square, both of which are zero for a ranker."""
    n, width = box.cycles, (box.high - box.low)[:, None]
    fraction = np.arange(n + 1) / n
    excess = reduce(np.add.outer, box.low[:, None] + width * fraction - share)
    if n == 1:  # the square's degree is too high for the table
        return excess, np.zeros_like(excess)
    variance = reduce(np.add.outer, width**2 * fraction * (1 - fraction) / (n - 1))
    return excess, excess**2 - variance


def chance_on_diagonal(box: Box, share: float) -> float:
    """The chance of the region, under the ranker on the line between the box's two corners."""
    along = np.clip((share - box.low.mean()) / (box.high - box.low).mean(), 0, 1)
    n, count = box.cycles, np.arange(box.cycles + 1)
    weights = halving(n)[-1] * (2 * along) ** count * (2 - 2 * along) ** (n - count)  # binomial
    return float(reduce(np.matmul, [weights] * box.low.size, box.coefficients))


def halves(box: Box) -> tuple[Box, Box]:
    """The box cut across its widest side, with the coefficients by de Casteljau's rule."""
    axis, shape = int((box.high - box.low).argmax()), box.coefficients.shape
    half = np.eye(box.low.size)[axis] * (box.high - box.low) / 2
    rows = box.coefficients.swapaxes(0, axis).reshape(box.cycles + 1, -1)
    lower, upper = (
        np.ascontiguousarray((matrix @ rows).reshape(shape).swapaxes(0, axis))
        for matrix in (halving(box.cycles), np.flip(halving(box.cycles)).copy())
    )
    return Box(box.low, box.high - half, lower), Box(box.low + half, box.high, upper)


@cache
def halving(n: int) -> Floats:
    """Row i holds the chances of each number of heads among i fair coins, correctly rounded."""
    return np.array([[math.comb(i, j) / 2**i for j in range(n + 1)] for i in range(n + 1)])
