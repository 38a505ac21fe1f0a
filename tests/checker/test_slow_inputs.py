"""Small certificates that would take hours or gigabytes without a guard."""

import json
from copy import deepcopy
from math import comb

import pytest

from bkr_checker import LimitReached, Limits, Rejected, verify
from bkr_checker.kernel.limits import Budget
from bkr_checker.kernel.polynomial import Polynomial
from checker.handmade import ONE, X, answer, certificate, chart, counting, division, lemma, positive, step


def check(statement="exists x. true", limits=None, **parts):
    return verify(json.dumps(certificate(statement, answer("true", **parts))), limits=limits)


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
    with pytest.raises(Rejected, match=r"steps\[3\]: rule combine: the polynomials"):
        check(polynomials=[X, ONE], lemmas=[proof], uses=[0])


def test_a_huge_value():
    n = 999_999
    system = counting(0, [division(ONE, {}, {"1": n}), division(ONE, X, {"1": 2})], 1)
    with pytest.raises(LimitReached, match="work"):
        check(polynomials=[{f"x0^{n}": 1, "1": -2}], charts=[chart([system], [(2**14, 2**14 + 1)])])


def names(count):
    return " ".join(f"v{i}" for i in range(count))


def summing(factors):
    return [lemma(0, True, sums=[{"polynomial": 0, "terms": [{"coefficient": 1, "factors": factors}]}])]


HEAVY = {
    "a power in a sum": ("work", {"polynomials": [X | ONE], "lemmas": summing([[0, 10**6]])}),
    "a power of a number": ("work", {"polynomials": [{"1": 3}], "lemmas": summing([[0, 2**52]])}),
    "a power of a value": (
        "work",
        {"polynomials": [{"x0^999999999": 1}], "lemmas": [lemma(0, True, members=[0], values=[[0, [3, 1]]])]},
    ),
    "an endless quotient": (
        "work",
        {
            "statement": "exists x y. true",
            "polynomials": [{"x0*x1^99999999": 1, "x0": -1}, {"x1^99999999": 1, "1": -1}, {"x1": 1, "1": -1}],
            "lemmas": [
                lemma(
                    0,
                    True,
                    variable=0,
                    assumptions=[{"polynomial": index, "relation": ">"} for index in (1, 2)],
                    systems=[counting(0, [division(ONE, {}, {"x1": 1, "1": -1})], 1)],
                )
            ],
        },
    ),
    "wide monomials": (
        "memory",
        {
            "statement": f"exists {names(2000)}. true",
            "polynomials": [{f"x{i}": 1 for i in range(1900, 2000)}],
            "lemmas": summing([[0, 2]]),
        },
    ),
    "many long numbers": (
        "memory",
        {"statement": "exists x. " + " or ".join(f"x > 10^9999 + {i}" for i in range(400))}
        | {"lemmas": [lemma(0, True)]},
    ),
}


@pytest.mark.parametrize("name", HEAVY)
def test_the_budget_ends_it(name):
    limit, parts = HEAVY[name]
    limits = Limits(work=200_000) if limit == "work" else Limits(memory=5)
    with pytest.raises(LimitReached, match=limit):
        check(**parts, limits=limits)


def test_small_pieces_of_work_add_up_and_the_budget_grows_with_the_certificate():
    def proof(count):
        parts = {"polynomials": [X | ONE], "lemmas": summing([[0, 20]]) * count, "uses": [0]}
        parts["polynomials"].append({f"x0^{k}": comb(20, k) for k in range(2, 21)} | {"x0": 20, "1": 1})
        parts["lemmas"][0]["sums"][0]["polynomial"] = 1
        return json.dumps(certificate("exists x. true", answer("true", **parts)))

    limits = Limits(work=2000)
    assert verify(proof(1), limits=limits).answer == "true"
    with pytest.raises(LimitReached, match="work"):
        verify(proof(50), limits=limits)
    assert verify(proof(50), limits=Limits(work=100_000)).answer == "true"
    assert verify(proof(50).ljust(200_000), limits=limits).answer == "true"


# A hundredth of the defaults, at which a power to the 30th is as heavy as one to the 100th.
SCALED = Limits(work=200_000, expansion=20_000)


@pytest.mark.parametrize(
    "conjunct", ["(x+y+#)^30=(y+x+#)^30", "f(#)=f(#)", "(x+y+ite(true,#,0))^30/2=f(#)/2", "#e3000>0", "#^9999>0"]
)
@pytest.mark.untraced
def test_what_a_statement_spells_out_is_paid_for_however_often_it_stands(conjunct):
    conjuncts = "&".join(conjunct.replace("#", str(k)) for k in range(1, 25 if "x" in conjunct else 90))
    statement = f"let f(a) = (x+y+a)^30; exists x, y. {conjuncts}"
    if conjunct.startswith("f"):
        statement = statement.replace("^30", "^20")
    assert check(statement, SCALED, lemmas=[lemma(0, True)], uses=[0]).answer == "true"


def test_what_definitions_multiply_is_not_paid_for():
    doublings = "".join(f"let f{k + 1}(a) = f{k}(a) + f{k}(a + 1);" for k in range(7))
    statement = f"let f0(a) = (x + y + a)^25; {doublings} exists x, y. f7(1) > 0"
    with pytest.raises(LimitReached, match="work"):
        check(statement, Limits(work=200_000), lemmas=[lemma(0, True)], uses=[0])


def test_a_long_statement_pays_for_no_proof():
    parts = {"polynomials": [X | ONE], "lemmas": summing([[0, 1000]])}
    with pytest.raises(LimitReached, match="work"):
        check("exists x. 2*3 > 0 #" + "." * 1000, SCALED, **parts)


def test_memory_that_is_free_again_is_given_back():
    budget = Budget(Limits(memory=1))
    for _ in range(100):
        Polynomial({0: 1 << 400_000}, budget)
    assert budget.bytes_left == 10**6
    with pytest.raises(LimitReached, match="memory"):
        _ = [Polynomial({0: 1 << 400_000}, budget) for _ in range(100)]


def test_work_in_other_processes_counts():
    def on_copies(function, systems):
        return [deepcopy(function)(system) for system in systems]

    def steps_left(map_systems):
        [proof] = verify(json.dumps(positive()), map_systems=map_systems).proofs
        return proof.context.table.budget.steps_left

    assert steps_left(on_copies) <= steps_left(map) < steps_left(lambda _, systems: [0] * len(systems))
