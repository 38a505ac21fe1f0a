"""One variable, against an oracle that shares nothing with BKR: polynomials are built from their roots."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise

from hypothesis import example, given, settings
from hypothesis import strategies as st

from bkr_checker import verify
from bkr_producer import consistent_signs, decide, signs_at_roots, tarski_query
from crosscheck.formulas import RELATIONS, evaluate, plain

ROOTS = [Fraction(n, 2) for n in (-4, -1, 0, 2, 3)]
# Every root is in ROOTS, so these reach every cell.
SAMPLES = sorted([ROOTS[0] - 1, *ROOTS, *((a + b) / 2 for a, b in pairwise(ROOTS)), ROOTS[-1] + 1])
ROOTLESS = ("+", ("^", "x", Fraction(2)), Fraction(1))


def build(scale, roots, rootless=False):
    tree = Fraction(scale)
    for factor in [("-", "x", root) for root in roots] + [ROOTLESS] * rootless:
        tree = ("*", tree, factor)
    return tree


root_lists = st.lists(st.sampled_from(ROOTS), max_size=5)
polynomials = st.builds(build, st.integers(-2, 2), root_lists, st.booleans())
nonzero_polynomials = st.builds(build, st.sampled_from([-3, 1, 2]), root_lists, st.booleans())
atoms = st.tuples(st.sampled_from(RELATIONS), polynomials, st.just(Fraction(0)))
bodies = st.recursive(
    atoms,
    lambda parts: (
        st.tuples(st.sampled_from(["and", "or", "->", "<->"]), parts, parts) | st.tuples(st.just("not"), parts)
    ),
    max_leaves=5,
)


def signs(trees, x):
    return tuple((value > 0) - (value < 0) for value in (evaluate(tree, {"x": x}) for tree in trees))


@settings(max_examples=150)
@given(st.sampled_from(["forall", "exists"]), bodies)
@example("forall", ("=", build(0, ROOTS), Fraction(0)))
@example("exists", ("<", build(2, []), Fraction(0)))
@example("exists", ("<=", build(1, [], rootless=True), Fraction(0)))
@example("exists", ("and", ("=", build(1, ROOTS[:2] * 2), Fraction(0)), ("!=", build(1, ROOTS[:3]), Fraction(0))))
def test_all_methods_give_the_true_answer_and_the_checker_verifies_it(quantifier, body):
    truths = [evaluate(body, {"x": x}) for x in SAMPLES]
    expected = str(all(truths) if quantifier == "forall" else any(truths)).lower()
    text = plain((quantifier, "x", body))
    for method, full in [("bkr", False), ("bkr", True), ("renegar", False), ("paper", False), ("naive", False)]:
        result = decide(text, method=method, full=full)
        assert result.answer == verify(result.to_json(), text).answer == expected
        assert (result.witness is not None) == ((quantifier == "exists") == (expected == "true"))
        if result.witness is not None:
            assert evaluate(body, result.witness) == (quantifier == "exists")


def contains(solutions, x):
    return any(
        (i.lower is None or i.lower < x or (i.lower == x and i.lower_closed))
        and (i.upper is None or x < i.upper or (i.upper == x and i.upper_closed))
        for i in solutions.intervals
    )


@settings(max_examples=150)
@given(bodies)
def test_a_solution_set_agrees_with_evaluation_inside_outside_and_on_the_ends(body):
    result = decide(f"{plain(body)} and x = x")
    assert verify(result.to_json()).answer == result.answer
    assert [contains(result.solutions, x) for x in SAMPLES] == [evaluate(body, {"x": x}) for x in SAMPLES]
    assert {end for i in result.solutions.intervals for end in (i.lower, i.upper)} <= {None, *ROOTS}


@given(root_lists.filter(bool), st.booleans())
def test_an_equation_gives_its_roots_with_their_multiplicities(roots, rootless):
    result = decide(f"{plain(build(3, roots, rootless))} = 0")
    assert result.solutions.roots == tuple(sorted(Counter(roots).items()))
    assert verify(result.to_json()).answer == result.answer


@given(nonzero_polynomials, st.lists(polynomials, min_size=1, max_size=4))
def test_the_building_blocks(p, qs):
    roots = [x for x in ROOTS if signs([p], x) == (0,)]
    assert tarski_query(plain(p), plain(qs[0])) == sum(signs(qs, x)[0] for x in roots)
    assert signs_at_roots(plain(p), list(map(plain, qs))) == Counter(signs(qs, x) for x in roots)
    assert consistent_signs(list(map(plain, qs))) == sorted({signs(qs, x) for x in SAMPLES})
