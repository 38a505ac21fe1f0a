"""Small certificates that would take hours or gigabytes without a guard."""

import json

import pytest

from bkr_checker import LimitReached, Limits, Rejected, verify
from bkr_checker.polynomial import WIDTH, Polynomial
from checker.handmade import ONE, X, answer, certificate, chart, counting, division, lemma, step, unknown


def check(statement="exists x. true", **parts):
    return verify(json.dumps(certificate(statement, answer("true", **parts))))


def test_degrees_are_compared_before_a_factorisation_is_expanded():
    with pytest.raises(Rejected, match="rule factorisation: wrong degree"):
        check(polynomials=[X | ONE], factorisations=[{"polynomial": 0, "factors": [[0, 1_000_000]]}])


@pytest.mark.parametrize("text", ["(-1)^1e99990 = 1", "(-1)^(1e99990 + 1) = -1", "0^1e99990 = 0", "1^1e99990 = 1"])
def test_powers_that_do_not_grow(text):
    assert check(" and ".join([text] * 20)).answer == "true"


def test_factorisations_that_share_factors():
    powers = [X] + [{f"x0^{2**k}": 1} for k in range(1, 20)]
    halves = [{"polynomial": k, "factors": [[k - 1, 1], [k - 1, 1]]} for k in range(1, 20)]
    assumptions = [{"polynomial": 19, "relation": ">"}] * 300
    lemmas = [lemma(0, True, assumptions=[*assumptions, {"polynomial": 0, "relation": ">"}])]
    lemmas.append(lemma(0, True, assumptions=assumptions, uses=[0]))
    with pytest.raises(Rejected, match=r"lemmas\[1\]: rule cases"):
        check("exists x. x > 0", polynomials=powers, factorisations=halves, lemmas=lemmas)


def test_a_combine_step_with_too_few_polynomials():
    k, matrix = 3000, [[1, 1], [1, -1]]
    steps = [
        step("base", [], [], [1], [[], [0]], [[1], [-1]], matrix, matrix, 2),
        step("reduce", [0], [1, 0], [1], [[]], [[1]], [[1]], [[1]]),
        step("combine", [1] * k, [], [1] * k, [[]], [[1] * k], [[1]], [[1]]),
        step("combine", [2] * k, [], [], [[]], [[]], [[1]], [[1]]),
    ]
    queries = [{"factors": factors, "sequence": [division(ONE, {}, ONE)], "value": 1} for factors in ([], [1])]
    proof = lemma(0, True, variable=0, systems=[{"p": 0, "queries": queries, "steps": steps}])
    with pytest.raises(Rejected, match=r"steps\[3\]: rule combine: wrong length"):
        check(polynomials=[X, ONE], lemmas=[proof], uses=[0])


def test_many_wide_monomials():
    wide = Polynomial({1 << WIDTH * x: 1 for x in range(1400, 2000)})
    with pytest.raises(LimitReached, match="expansion"):
        wide.times(wide, Limits().for_proof())


@pytest.mark.parametrize(("end", "limit"), [(2**32 - 5, "expansion"), (2**50, "digits")])
def test_a_huge_value(end, limit):
    n = 999_999
    system = counting(0, [division(ONE, {}, {"1": n}), division(ONE, X, {"1": 2})], 1)
    with pytest.raises(LimitReached, match=limit):
        check(polynomials=[{f"x0^{n}": 1, "1": -2}], charts=[chart([system], [(end, end + 1)])])


@pytest.mark.parametrize(
    ("statement", "limit"),
    [
        ("1^" * 2_400_000 + "1 > 0", "nesting"),
        ("(1) ** -" * 60_000 + "1 > 0", "nesting"),
        (" and ".join(["1e99990 > 0"] * 2000), "expansion"),
    ],
    ids=["tower", "tower with signs", "numbers"],
)
def test_work_that_adds_up(statement, limit):
    with pytest.raises(LimitReached, match=limit):
        verify(unknown(statement))
