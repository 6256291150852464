"""Whole paragraphs for typical studies, written out, and the cautions that they must carry."""

import dataclasses

import numpy as np
import pandas as pd
import pytest

from rsslib import paired_sign_test, sign_test

LOST = np.nan
BELOW, ABOVE = pd.Interval(-np.inf, 2, "neither"), pd.Interval(90, np.inf, "neither")
HEIGHTS = [4.1, 5.6, 7.2, 4.8, 6.0, 6.6, 3.7, 5.1, 8.3]
RANKED = {"ranks": [1, 2, 3] * 3, "set_size": 3, "null_value": 3.5}
PAIN = [6] * 15 + [4] * 5 + [3] * 20, [4] * 15 + [5] * 5 + [3] * 20
NAMES = "the score before", "the score after"
GAINS = [11.5, 13.25, 12.0, 15.5, 14.0, 16.5], [10] * 6

STUDIES = {
    "a random sample": (  # p = 2 / 2**9, and the second value from each end
        sign_test(HEIGHTS, null_value=3.5).report(quantity="height", unit="cm"),
        """In a sample of 9 units, we tested whether the median of height differs from 3.5 cm. We
        found the value above 3.5 cm in 9 units and below it in 0. An exact sign test gave
        p = 0.00391 (two-sided). The estimated median is 5.6 cm. The 95% confidence interval is 4.1
        to 7.2 cm. The analysis assumes a simple random sample. It takes the values as recorded.""",
    ),
    "the adaptive test": (  # all above is likeliest under random ranking: p = 1 / 2**9
        sign_test(HEIGHTS, **RANKED, alternative="greater", ranking="adaptive").report(),
        """In a balanced ranked-set sample of 9 units with sets of 3, we tested whether the median
        is above 3.5. We found the value above 3.5 in 9 units and below it in 0. An exact adaptive
        sign test gave p = 0.00195 (one-sided), maximised numerically over all rankers. The
        estimated median is 5.6. The one-sided 95% confidence interval is 4.8 or more. The analysis
        assumes independent sets, all drawn and ranked in the same way, by a ranker of any quality.
        It takes the values as recorded.""",
    ),
    "perfect ranking, unequal counts": (  # p = 2 * (1/4)**2 * (3/4)
        sign_test([1.5, 2.5, 4.5], [1, 1, 2], set_size=2).report(0.8),
        """In an unbalanced ranked-set sample of 3 units with sets of 2, we tested whether the
        median differs from 0. We found the value above 0 in 3 units and below it in 0. An exact
        sign test gave p = 0.0938 (two-sided). The estimated median is 3. The 80% confidence
        interval is 1.5 or more. The sample is too small for an upper bound in a two-sided interval
        at this level. The analysis assumes that all units were drawn independently, and ranked
        perfectly. It takes the values as recorded. The unequal counts by rank, (2, 1), are taken as
        planned, or as left by losses at random. If the ranking was not perfect, the p-value may be
        too small, and the interval may fall short of its level.""",
    ),
    "unknown ranking, a unit omitted": (  # p = 2 * 10 / 2**9
        sign_test([*HEIGHTS[:8], LOST], **RANKED, ranking="unknown", nan_policy="omit").report(),
        """In a balanced ranked-set sample of 9 units with sets of 3, we tested whether the median
        differs from 3.5. We found the value above 3.5 in 8 units and below it in 0. An exact sign
        test gave p = 0.0391 (two-sided). The estimated median is 5.35. The 95% confidence interval
        is 3.7 to 7.2. The analysis assumes independent sets, all drawn and ranked in the same way,
        by a ranker of any quality. It takes the values as recorded. It allows for 1 lost unit,
        whatever the cause of the loss. To keep the design balanced, the lost units count against
        the alternative; only the estimate leaves them out.""",
    ),
    "mostly non-detects, and a loss": (  # p = 9 / 2**8
        sign_test(
            [BELOW] * 6 + [3.5, LOST], null_value=5, alternative="less", nan_policy="conservative"
        ).report(quantity="lead", unit="mg/kg"),
        """In a sample of 8 units, we tested whether the median of lead is below 5 mg/kg. We found
        the value above 5 mg/kg in 0 units, below it in 7 and undecided (not known to be on one
        side) in 1. Undecided units count against the alternative. An exact sign test gave
        p = 0.0352 (one-sided). The estimated median is at most 2 mg/kg. The one-sided 95%
        confidence interval is everything up to 3.5 mg/kg. The analysis assumes a simple random
        sample. It takes the values as recorded. It allows for 6 values known only to lie beyond a
        limit and 1 lost unit, whatever the cause of the loss.""",
    ),
    "mostly off the scale": (  # p = 1 / 2**6
        sign_test([ABOVE] * 5 + [70], null_value=60, alternative="greater").report(unit="days"),
        """In a sample of 6 units, we tested whether the median is above 60 days. We found the value
        above 60 days in 6 units and below it in 0. An exact sign test gave p = 0.0156 (one-sided).
        The estimated median is at least 90 days. The one-sided 95% confidence interval is 70 days
        or more. The analysis assumes a simple random sample. It takes the values as recorded. It
        allows for 5 values known only to lie beyond a limit.""",
    ),
    "too fine a resolution": (  # p = 2 * 1351 / 2**20
        sign_test([5] * 3 + [6] * 16 + [7], null_value=5.8, resolution=0.1).report(),
        """In a sample of 20 units, we tested whether the median differs from 5.8. We found the
        value above 5.8 in 17 units and below it in 3. An exact sign test gave p = 0.00258
        (two-sided). The estimated median lies between 5.95 and 6.05, since not every value is known
        exactly. The 95% confidence interval is 5.95 to 6.05, excluding 5.95 and 6.05. The analysis
        assumes a simple random sample. It allows for rounding to the nearest 0.1. But many values
        repeat, and the rest are at least 1 apart. If the resolution was that coarse, the result
        may overstate the evidence.""",
    ),
    "a percentile beyond the data": (  # p = 0.99**9
        sign_test(HEIGHTS, null_value=9, quantile=0.99, alternative="less").report(),
        """In a sample of 9 units, we tested whether the 99th percentile is below 9. We found the
        value above 9 in 0 units and below it in 9. An exact sign test gave p = 0.914 (one-sided).
        The estimated 99th percentile is 8.3. With so few values, that estimate rests on the largest
        of them, and may be far too low. The one-sided 95% confidence interval is unbounded. The
        sample is too small for an upper bound at this level. The analysis assumes a simple random
        sample. It takes the values as recorded.""",
    ),
    "logarithms, one of three claims, a tie": (  # p = 2 * 10 / 2**9
        sign_test(np.log(np.arange(5, 14)), null_value=np.log(5)).report(1 - 0.05 / 3),
        """In a sample of 9 units, we tested whether the median differs from 1.609438. We found the
        value above 1.609438 in 8 units, below it in 0 and tied with it in 1. Ties count against the
        alternative. An exact sign test gave p = 0.0391 (two-sided). The estimated median is
        2.197225. The 98.33% confidence interval is 1.609438 to 2.564949. The analysis assumes a
        simple random sample. It takes the values as recorded.""",
    ),
    "scores, by direction": (  # p = 2 * 21700 / 2**20
        paired_sign_test(*PAIN).report(quantity="pain", names=NAMES),
        """In a sample of 40 pairs, we compared the score before and the score after on pain, and
        tested whether the score before is more often above the score after than below it, or the
        reverse. We found the score before above the score after in 15 pairs, below it in 5 and tied
        with it in 20. Tied pairs were dropped. An exact sign test gave p = 0.0414 (two-sided). This
        does not test the median difference, which is another question. The analysis assumes a
        simple random sample. It takes the values as recorded. Many differences repeat; if they were
        recorded coarsely, the result need not hold for the true ones.""",
    ),
    "pairs with a margin": (  # p = 1 / 2**6
        paired_sign_test(*GAINS, null_value=1, alternative="greater", ties="conservative").report(
            unit="points", names=("treated", "control")
        ),
        """In a sample of 6 pairs, we tested whether the median difference (treated minus control)
        is above 1.0 points. We found treated minus control above 1.0 points in 6 pairs and below it
        in 0. An exact sign test gave p = 0.0156 (one-sided). A positive difference means that
        treated is the larger. The estimated median difference is 3.625 points. The one-sided 95%
        confidence interval is 1.5 points or more. The analysis assumes a simple random sample. It
        takes the values as recorded.""",
    ),
    "pairs, one omitted and none tied": (  # p = 2 / 2**6
        paired_sign_test([*GAINS[0], LOST], [10] * 7, nan_policy="omit").report(),
        """In a sample of 7 pairs, we tested whether x is more often above y than below it, or the
        reverse. We found x above y in 6 pairs and below it in 0. An exact sign test gave p = 0.0312
        (two-sided). There was no tie to drop, so the p-value also tests the median difference (x
        minus y). The estimated median difference is 3.625. The 95% confidence interval is 1.5 to
        6.5. The analysis assumes a simple random sample. It takes the values as recorded. It allows
        for 1 lost pair, assumed to be lost at random.""",
    ),
    "the central label": (  # p = 1 / 2**6
        paired_sign_test(*GAINS[::-1], [2] * 6, [2] * 6, set_size=3, alternative="less").report(),
        """In a ranked-set sample of 6 pairs with pools of 3 by 3, measured at the label (2, 2), we
        tested whether x is more often below y than above it. We found x above y in 0 pairs and
        below it in 6. An exact sign test gave p = 0.0156 (one-sided). There was no tie to drop, so
        the p-value also tests the median difference (x minus y). The estimated median difference is
        -3.625. The one-sided 95% confidence interval is everything up to -1.5. The analysis assumes
        independent pools, all drawn and ranked in the same way, and diagonal symmetry of the pairs
        and of the ranker. It takes the values as recorded.""",
    ),
}


@pytest.mark.parametrize("study", STUDIES)
def test_the_whole_paragraph(study):
    reported, expected = STUDIES[study]
    assert reported == " ".join(expected.split())


@pytest.mark.parametrize(
    "result, words",
    [
        (sign_test([1] * 5, null_value=1), "value is tied with the null value"),
        (paired_sign_test([1] * 5, [1] * 5), "pair is tied"),
        (sign_test([0.1 + 0.2 - 0.3, 1, 2]), "values are nearly 0 but not tied"),
        (
            sign_test(range(1, 8), [1] * 6 + [2], set_size=2, ranking="adaptive"),
            "thinnest rank has far fewer values",
        ),
        (
            paired_sign_test([1, 2, 2, 2, 5], [0] * 5, method="bootstrap", rng=0),
            "make the bootstrap p-value too small",
        ),
        (paired_sign_test(*GAINS, rng=0), "resampl"),
    ],
)
def test_a_printed_caution_is_reported_too(result, words):
    assert words in repr(result) and words in result.report()


def test_only_a_method_known_to_be_exact_is_called_so():
    text = dataclasses.replace(sign_test(HEIGHTS), method="saddlepoint").report()
    assert "An approximate (saddlepoint) sign test" in text and "exact" not in text


def test_a_shortened_null_value_keeps_each_value_on_its_side():
    text = sign_test([1.609438, 2, 3], null_value=np.log(5)).report()
    assert "above 1.6094379 in 3 units" in text


@pytest.mark.parametrize("names", ["xy", ("before",), ("a", "a"), ("a", " "), (1, 2)])
def test_bad_names(names):
    with pytest.raises((TypeError, ValueError), match="names must be two"):
        paired_sign_test(*GAINS).report(names=names)


def test_one_sample_takes_no_names():
    with pytest.raises(ValueError, match="quantity="):
        sign_test(HEIGHTS).report(names=NAMES)
