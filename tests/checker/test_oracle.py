"""The oracle agrees with right certificates, however close their roots, and points at what is wrong in others."""

import functools
import json
import random
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest

import bkr_producer
from bkr_checker import oracle
from bkr_checker.kernel.loading import load_certificate
from bkr_checker.oracle import exact, numeric, roots
from bkr_checker.oracle.opinion import Count
from bkr_checker.oracle.work import DEFAULT_MAX_WORK, Work
from checker import handmade

PROBLEMS = Path(__file__).parents[3] / "shared" / "problems"


def consult(certificate, **options):
    return oracle.consult(load_certificate(json.dumps(certificate)), **options)


@functools.cache
def certificate_text(statement):
    return bkr_producer.decide(statement).to_json()


def certificate(statement):
    return json.loads(certificate_text(statement))


def chebyshev(degree):
    before, last = [1], [0, 1]
    for _ in range(degree - 1):
        before, last = last, [2 * a - b for a, b in zip([0, *last], [*before, 0, 0], strict=True)]
    return " + ".join(f"({coefficient})*x^{power}" for power, coefficient in enumerate(last) if coefficient)


def product(*factors):
    return functools.reduce(lambda p, q: exact.multiply(p, q, Work(DEFAULT_MAX_WORK)), factors, (1,))


def in_x(coefficients):
    names = ["1", "x0", *(f"x0^{power}" for power in range(2, len(coefficients)))]
    return {name: c if abs(c) < 2**53 else hex(c) for name, c in zip(names, coefficients, strict=False) if c}


def one_query(p, q, value, assumptions=()):
    """No proof, but what the oracle reads, for polynomials that the producer would have factored."""
    system = {"p": 0, "queries": [{"factors": [1], "sequence": [], "value": value}], "steps": []}
    assumed = [{"polynomial": index, "relation": relation} for index, (_, relation) in enumerate(assumptions, 2)]
    lemma = handmade.lemma(0, False, variable=0, assumptions=assumed, systems=[system])
    polynomials = [p, q, *(f for f, _ in assumptions)]
    return handmade.certificate("", handmade.answer("true", polynomials=polynomials, lemmas=[lemma]))


WILKINSON = "*".join(f"(x - {k})" for k in range(1, 21))
HARD = {
    "roots 10^-135 apart": "x^16 - 2*(10^15*x - 1)^2 = 0 and 10^15*x > 1",
    "roots 10^-540 apart": "x^16 - 2*(10^60*x - 1)^2 = 0 and 10^60*x > 1",
    "complex roots near the axis": "forall x. x^16 + 2*(10^15*x - 1)^2 > 0",
    "three close roots, one real": "x^9 - 2*(10^20*x - 1)^3 > 0",
    "close roots of two polynomials": "x^2 > 2 and 10^200*x^2 < 2*10^200 + 1",
    "multiple and shared roots": "(x^2 - 2)^3*(x - 1)^2 >= 0 and (x^2 - 2)*(x + 1) <= 0",
    "huge and tiny roots": "x^3 - 10^900*x + 1 > 0 and x^2 > 3/10^1800",
    "Chebyshev": f"{chebyshev(32)} = 0 and {chebyshev(19)} > 0",
    "Wilkinson": f"{WILKINSON} - x^19/2^23 > 0 and {WILKINSON} < 0",
    "sparse": "forall x. x^200 - 3*x^100 + 3 > 0",
}


@pytest.mark.parametrize("statement", HARD.values(), ids=HARD)
def test_agrees_on_hard_kinds(statement):
    opinion = consult(certificate(statement))
    assert (opinion.status, opinion.path, opinion.not_covered) == ("agrees", None, {})
    assert opinion.compared.queries > 0


@pytest.mark.parametrize("family", ["paper", "everyday"])
def test_agrees_on_the_shared_problems(family):
    if not (PROBLEMS / family).is_dir():
        pytest.skip("the shared problems are absent")
    for problem in sorted((PROBLEMS / family).glob("*.txt")):
        assert consult(certificate(problem.read_text())).status == "agrees", problem.name


def random_roots(rng):
    """Rationals in clusters of every tightness, often around the points where brackets are halved."""
    centres = [Fraction(rng.randint(-8, 8), rng.choice([1, 2, 3, 4])) * 2 ** rng.choice([0, 0, 90]) for _ in range(3)]
    return [rng.choice(centres) + Fraction(rng.randint(-1, 1), 10 ** rng.choice([0, 3, 40])) for _ in range(6)]


def with_roots(real, near_misses=()):
    linear = [(-root.numerator, root.denominator) for root in real]
    squares = [product(*[(-c.numerator * 10**30, c.denominator * 10**30)] * 2) for c in near_misses]
    return product(*linear, *((constant + 1, *rest) for constant, *rest in squares))


@pytest.mark.parametrize("seed", range(20))
def test_known_roots_give_the_only_value_that_agrees(seed):
    rng = random.Random(seed)
    known = random_roots(rng)
    of_p, of_q = rng.choices(known, k=rng.randint(1, 6)), rng.choices(known, k=rng.randint(0, 4))
    p, q = with_roots(of_p, rng.sample(known, 1)), with_roots(of_q)
    value = sum(0 if root in of_q else (-1) ** sum(root < other for other in of_q) for root in set(of_p))
    assert consult(one_query(in_x(p), in_x(q), value)).status == "agrees"
    assert consult(one_query(in_x(p), in_x(q), value + rng.choice([-2, -1, 1, 2]))).status == "disagrees"
    work = Work(DEFAULT_MAX_WORK)
    found = roots.real_roots(exact.primitive(p, work), work)
    assert [root.as_rational(work) for root in found] == sorted(set(of_p))


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_the_producer_on_known_roots(seed):
    rng = random.Random(seed)
    squares = [abs(root) for root in random_roots(rng)]
    p, q = ("*".join(f"(x^2 - {c})^{rng.randint(1, 3)}" for c in rng.sample(squares, 3)) for _ in range(2))
    assert consult(certificate(f"{p} >= 0 and x*{q} <= 0")).status == "agrees"


def test_a_candidate_gcd_that_divides_only_at_its_base_is_not_taken():
    # At 2^9, where the search starts, x + 1 and x - 1025 have the common factor 513.
    assert exact.gcd_and_cofactor((1, 1), (-1025, 1), Work(DEFAULT_MAX_WORK)) == ((1,), (1, 1))


def test_a_zero_query_polynomial_has_the_value_zero():
    assert consult(one_query(in_x([-2, 0, 1]), {}, 0)).status == "agrees"


CHARTED = "x^3 - 3*x + 1 > 0 and x^2 < 2 and 2*x != 1"
SEVERAL = "forall a b. exists x. x^3 + a*x + b = 0"


def systems_of(forged):
    for key in ("lemmas", "charts"):
        for number, owner in enumerate(forged["answers"][0][key]):
            for index, system in enumerate(owner["systems"]):
                yield f"$.answers[0].{key}[{number}].systems[{index}]", system


def numbers_of(forged):
    """Each number that the oracle vouches for: the path that it is blamed on, its container and its key."""
    for path, system in systems_of(forged):
        for number, query in enumerate(system["queries"]):
            yield f"{path}.queries[{number}].value", query, "value"
        for number, step in enumerate(system["steps"]):
            if step["kind"] == "reduce":
                for index in range(len(step["counts"])):
                    yield f"{path}.steps[{number}].counts[{index}]", step["counts"], index
                for column in step["signs"]:
                    for index in range(len(column)):
                        yield f"{path}.steps[{number}].signs", column, index


@pytest.mark.parametrize(
    ("statement", "kinds"),
    [(CHARTED, {"value", "counts"}), ("forall x. x^3 - 3*x + 1 = 0 -> x^2 < 4", {"value", "signs", "counts"})],
    ids=["chart", "lemma"],
)
def test_every_changed_value_sign_and_count_is_found(statement, kinds):
    forged = certificate(statement)
    changed = set()
    for path, container, key in numbers_of(forged):
        original = container[key]
        container[key] = 0 if original else 1
        opinion = consult(forged)
        container[key] = original
        assert opinion.status == "disagrees"
        assert opinion.path.startswith(path)
        assert opinion.summary() == f"oracle disagrees at {opinion.path}: {opinion.cause}"
        changed.add(path.rpartition(".")[2].partition("[")[0])
    assert changed == kinds


def test_a_dropped_column_is_found():
    forged = certificate(CHARTED)
    path, system = next(systems_of(forged))
    system["steps"][-1]["signs"].pop()
    assert consult(forged).path == f"{path}.steps[{len(system['steps']) - 1}].signs"


POINTS = {
    "right": ([(-2, -1), (0, 0), (1, 2)], None),
    "an interval beside its root": ([(-2, -1), (0, 0), (2, 3)], "points[2]"),
    "an interval that ends at its root": ([(-2, -1), (0, 1), (1, 2)], "points[1]"),
    "an interval with two roots": ([(-2, -1), (-1, 2)], "points[1]"),
    "a rational that is no root": ([(-2, -1), (1, 1), (1, 2)], "points[1]"),
    "a missing point": ([(-2, -1), (0, 0)], "points"),
    "out of order": ([(1, 2), (0, 0), (-2, -1)], "points[1]"),
}


@pytest.mark.parametrize(("points", "path"), POINTS.values(), ids=POINTS)
def test_chart_points(points, path):
    forged = certificate("x^3 - 2*x > 0")
    forged["answers"][0]["charts"][0]["points"] = [[[lower, 1], [upper, 1]] for lower, upper in points]
    opinion = consult(forged)
    expected = ("disagrees", f"$.answers[0].charts[0].{path}") if path else ("agrees", None)
    assert (opinion.status, opinion.path) == expected


def test_a_small_cap_is_inconclusive_and_never_a_false_alarm():
    right = certificate(HARD["roots 10^-135 apart"])
    whole = consult(right).compared
    opinions = [consult(right, max_work=10**exponent) for exponent in range(10)]
    assert {opinion.status for opinion in opinions} == {"inconclusive", "agrees"}
    assert all(sum(opinion.not_covered.values(), opinion.compared) == whole for opinion in opinions)
    assert opinions[0].path == "$.answers[0].charts[0].systems[0]"
    assert "the cap on work was reached" in opinions[0].summary()
    assert opinions[7] == consult(right, max_work=10**7)


@pytest.mark.parametrize("exponent", ["100000", "1000001"], ids=["large", "absurd"])
def test_a_huge_degree_is_inconclusive_at_once(exponent):
    assert consult(one_query({f"x0^{exponent}": 1, "1": -2}, {"1": 1}, 2)).status == "inconclusive"


def test_no_root_system_is_nothing_to_compare():
    opinion = consult(certificate("1 < 2"))
    assert (opinion.status, opinion.compared) == ("agrees", Count(0, 0))
    assert "nothing to compare" in opinion.summary()


def test_systems_with_parameters_are_compared_at_a_point():
    forged = certificate(SEVERAL)
    opinion = consult(forged)
    assert (opinion.status, opinion.not_covered) == ("agrees", {})
    assert opinion.sampled.systems > 0
    for path, system in systems_of(forged):
        system["queries"][0]["value"] += 1
        assert consult(forged).path == f"{path}.queries[0].value"
        system["queries"][0]["value"] -= 1


SQUARE_ROOTS = {"x0^2": 1, "x1": -1}
SATISFIABLE = {
    "a narrow interval": [({"x1^2": 10**9, "1": -2 * 10**9 - 1}, "<"), ({"x1^2": 1, "1": -2}, ">"), ({"x1": 1}, ">")],
    "a rational root": [({"x1^3": 343, "1": -27}, "=")],
    "two weak inequalities": [({"x1": 7, "1": -3}, "<="), ({"x1": 7, "1": -3}, ">=")],
    "an equation to solve for the outer variable": [({"x2^2": 7, "x1": -1}, "="), ({"x1": 1}, "!=")],
}


@pytest.mark.parametrize("assumptions", SATISFIABLE.values(), ids=SATISFIABLE)
def test_the_search_finds_a_point(assumptions):
    assert consult(one_query(SQUARE_ROOTS, {"1": 1}, 2, assumptions)).sampled == Count(1, 1)
    assert "where x" in consult(one_query(SQUARE_ROOTS, {"1": 1}, 0, assumptions)).cause


@pytest.mark.parametrize(
    "assumption",
    [({"x1^2": 1, "1": -2}, "="), ({"x2^2": 1}, "<"), ({"1": 1}, "<")],
    ids=["irrational", "contradictory", "constant"],
)
def test_without_a_point_nothing_is_claimed(assumption):
    opinion = consult(one_query(SQUARE_ROOTS, {"1": 1}, 7, [assumption]))
    assert (opinion.status, opinion.path) == ("inconclusive", "$.answers[0].lemmas[0].systems[0]")
    assert opinion.not_covered == {opinion.cause: Count(1, 1)}


def test_a_parameter_in_a_multiplier_makes_the_value_depend_on_the_assumptions():
    negative = {"x1^2": -1, "1": -1}
    vacuous = one_query({"x0": 1}, {"1": 1}, -1, [(negative, ">")])
    next(systems_of(vacuous))[1]["queries"][0]["sequence"] = [{"a": negative, "quotient": {}, "b": {"1": 1}}]
    assert consult(vacuous).status == "inconclusive"


def test_partial_coverage_agrees_and_says_so():
    partial = certificate(CHARTED)
    partial["answers"] += one_query(SQUARE_ROOTS, {"1": 1}, 2, [({"x1^2": 1, "1": -2}, "=")])["answers"]
    opinion = consult(partial)
    assert opinion.status == "agrees"
    assert "not covered: 1 query in 1 root system (no rational point" in opinion.summary()


def test_the_precision_of_mpmath_is_left_alone():
    before = mpmath.mp.prec, mpmath.iv.prec
    consult(certificate(CHARTED))
    assert (mpmath.mp.prec, mpmath.iv.prec) == before


def test_p_must_not_be_zero():
    assert consult(one_query({}, {"1": 1}, 0)).cause == "the polynomial is zero"


def test_counts_must_account_for_every_root():
    forged = one_query({"x0": 1}, {"1": 1}, 1)
    next(systems_of(forged))[1]["steps"] = [
        handmade.step("base", [], [], [1], [], [[-1]], [], []),
        handmade.step("reduce", [0], [0], [1], [], [[1]], [], []),
    ]
    assert consult(forged).cause == "the number of roots is 1"


def test_an_assumption_on_the_variable_itself_does_not_hold_up_the_search():
    assumptions = [({"x1": 1}, ">"), ({"x0^2": 1, "x1": 1}, "<")]
    assert consult(one_query(SQUARE_ROOTS, {"1": 1}, 2, assumptions)).sampled == Count(1, 1)


def test_points_that_are_too_long_stay_open():
    right = certificate("x^2 > 2")
    right["answers"][0]["charts"][0]["points"][1][1] = [hex(2**4_000_000), 1]
    opinion = consult(right)
    assert (opinion.status, opinion.path) == ("inconclusive", "$.answers[0].charts[0].points")


def test_a_system_that_is_too_hard_at_its_point_stays_open():
    opinion = consult(one_query({"x0^100000": 1, "x1": -2}, {"1": 1}, 2))
    assert (opinion.status, opinion.sampled) == ("inconclusive", Count())


def test_a_long_point_is_not_printed():
    forged = one_query(SQUARE_ROOTS, {"1": 1}, 0, [({"x1": 1, "1": hex(-(2**200))}, "=")])
    assert consult(forged).cause.endswith("at a point that satisfies the assumptions")


@pytest.mark.parametrize(("variables", "status"), [(5, "agrees"), (101, "inconclusive")])
def test_the_search_takes_many_variables_but_not_too_many(variables, status):
    assumptions = [({"1": 1}, ">"), *(({f"x{i + 1}": 1}, ">") for i in range(variables))]
    assert consult(one_query(SQUARE_ROOTS, {"1": 1}, 2, assumptions)).status == status


def test_the_search_leaves_a_value_that_makes_an_assumption_constant_and_false():
    forged = one_query(SQUARE_ROOTS, {"1": 1}, 7, [({"x1*x2": 1, "x2": -1}, ">")])
    assert "where x1 = -1, x2 = -1" in consult(forged).cause


def test_the_search_passes_over_irrational_roots():
    forged = one_query(SQUARE_ROOTS, {"1": 1}, 7, [({"x1^3": 1, "x1^2": -3, "x1": -2, "1": 6}, "=")])
    assert "where x1 = 3," in consult(forged).cause


def test_newton_takes_no_step_from_a_flat_point():
    assert numeric.newton_mark((-2, 0, 1), Fraction(-2), Fraction(2), 2, 4, 0, Work(DEFAULT_MAX_WORK)) is None


def test_a_bracket_never_shrinks_to_end_at_its_root():
    bracket = roots.Bracket((-3, 2), Fraction(1), Fraction(2), 1)
    assert not bracket._shrink_to(Fraction(1, 2), Fraction(1), Work(DEFAULT_MAX_WORK))
    assert (bracket.lower, bracket.upper) == (1, 2)


def test_an_equation_whose_only_root_is_excluded_gives_no_point():
    assumptions = [({"x1": 1, "1": -1}, "="), ({"x1": 1}, "<")]
    assert consult(one_query(SQUARE_ROOTS, {"1": 1}, 7, assumptions)).status == "inconclusive"
