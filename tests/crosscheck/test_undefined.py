"""Sets and equivalents with roots and poles, against exact evaluation."""

import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise, product

import pytest

from bkr_checker import verify
from bkr_producer import decide
from crosscheck.formulas import plain
from crosscheck.partial import PartialGenerator, exact, value_of

GRID = [Fraction(k, 2) for k in range(-7, 8)]


def probes(solutions):
    """Every end, a number on each side of it, and a grid, which shows a missing end."""
    intervals = [*solutions.intervals, *(solutions.undefined.intervals if solutions.undefined else ())]
    ends = sorted({end for interval in intervals for end in (interval.lower, interval.upper) if end is not None})
    near = [Fraction(float(end)) for end in ends]
    between = [(low + high) / 2 for low, high in pairwise([Fraction(-1000), *near, Fraction(1000)])]
    return [("end", end) for end in ends] + [("other", number) for number in between + GRID]


@pytest.mark.parametrize("roots", [0, 1, 2])
def test_a_set_has_the_exact_value_of_its_formula_everywhere(roots):
    seen = Counter()
    for seed in range(40):
        formula = PartialGenerator(random.Random(seed), roots).formula(["x"], seed % 3)
        text = f"x = x and {plain(formula)}"
        result = decide(text)
        assert verify(result.to_json(), text).answer == result.answer
        for kind, number in probes(result.solutions):
            is_true, is_undefined = number in result.solutions, number in (result.undefined or ())
            expected = value_of(formula, {"x": exact(number)})
            assert (is_true, is_undefined) == (expected is True, expected is None), (text, number)
            seen[kind, expected] += 1
        if result.undefined:
            seen.update(word for word in ("not", "exists", "forall") if word in text)
    assert seen.keys() == {*product(["end", "other"], [True, False, None]), "not", "exists", "forall"}


@pytest.mark.parametrize("roots", [0, 1])
def test_an_equivalent_has_the_exact_value_of_its_formula(roots):
    seen = set()
    for seed in range(12):
        formula = PartialGenerator(random.Random(seed), roots).formula(["x", "y"], seed % 2)
        text = f"x = x and y = y and {plain(formula)}"
        result = decide(text)
        assert verify(result.to_json(), text).answer == result.answer
        for x, y in product([-1, 0, Fraction(1, 2), 2], repeat=2):
            expected = value_of(formula, {"x": exact(x), "y": exact(y)})
            for claimed, truth in (result.equivalent, True), (result.undefined or "false", None):
                there = decide(f"exists x, y. x = {x} and y = {y} and ({claimed})").answer
                assert (there == "true") == (expected is truth), (text, x, y)
            seen.add(expected)
    assert seen == {True, False, None}


@pytest.mark.parametrize(
    ("text", "true", "undefined"),
    [
        ("exists y. y^2 = 1/x", "(0, inf)", "{0}"),
        ("not exists y. y^2 = 1/x", "(-inf, 0)", "{0}"),
        ("forall y. y > x -> 1/y > 0", "[0, inf)", "None"),
        ("forall y. y >= x -> 1/y > 0", "(0, inf)", "{0}"),
        ("exists y. x < y and y < x + 1 and 1/y < -1", "(-2, 0)", "None"),
        ("forall y. y > x -> sqrt(y) >= 0", "[0, inf)", "(-inf, 0)"),
        ("exists y. y < x and sqrt(y) > 1", "(1, inf)", "(-inf, 1]"),
        ("forall y. sqrt(x - y^2) > 1", "{}", "(-inf, 0)"),
        ("(if (exists y. y^2 = 1/x) then 1 else 2) = 2", "(-inf, 0)", "{0}"),
    ],
)
def test_quantifiers_over_infinitely_many_values(text, true, undefined):
    result = decide(text)
    assert (verify(result.to_json()).answer, result.answer, str(result.undefined)) == (true, true, undefined)
