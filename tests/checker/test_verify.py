"""Verdicts on certificates that were built without the producer."""

import json
import pickle
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import pytest

from bkr_checker import Limits, Malformed, Rejected, Undecided, verify
from bkr_checker.rules.charts import Point
from bkr_checker.rules.signs import Case
from bkr_checker.rules.systems import CheckedSystem
from bkr_checker.untrusted import hints
from bkr_checker.verdict import set_text
from checker import handmade

EXAMPLES = {
    "true": handmade.positive(),
    "false": handmade.rational_witness(),
    "{r1, r2}": handmade.solution_set("(x^2 - 2)^2 = 0", [0, 1, 0, 1, 0], [2, 2]),
    "(-inf, r1] U [r2, inf)": handmade.solution_set("x^2 >= 2", [1, 1, 0, 1, 1]),
    "(r1, r2)": handmade.solution_set("x^2 != 2 and 1/(x^2 - 2) < 0", [0, 0, 1, 0, 0]),
    "y > 0 and z > 0": handmade.equivalent(),
    "range (0, inf)": handmade.identity_range(),
}


@pytest.mark.parametrize("answer", EXAMPLES)
def test_verified(answer):
    text = json.dumps(EXAMPLES[answer])
    assert verify(text).answer == answer
    assert verify(text.encode("utf-16")).answers == [answer]


@pytest.mark.parametrize("answer", EXAMPLES)
def test_verified_with_gmpy2(answer):
    assert verify(json.dumps(EXAMPLES[answer]), integer=pytest.importorskip("gmpy2").mpz).answer == answer


@pytest.mark.parametrize(
    ("certificate", "path", "rule"),
    [
        (handmade.positive() | {"statement": "forall x. x^2 - 1 > 0"}, "$.answers[0].lemmas[0]", "cases"),
        (handmade.positive() | {"answers": []}, "$.answers", "answers"),
        (handmade.equivalent("y > 0 and w > 0"), "$.answers[0].equivalent", "equivalent"),
        (handmade.solution_set("1/(x^2 - 2) < 0", [0, 0, 1, 0, 0]), "$.answers[0].solutions", "solutions"),
    ],
)
def test_rejected(certificate, path, rule):
    with pytest.raises(Rejected) as error:
        verify(json.dumps(certificate))
    copy = pickle.loads(pickle.dumps(error.value))
    assert (copy.path, copy.rule) == (path, rule)


def test_problem():
    text = json.dumps(handmade.positive())
    assert verify(text, b"\xef\xbb\xbf forall x. x^2 + 1 > 0\r\n").answer == "true"
    for other in "forall x. x^2 + 1 > 1", "":
        with pytest.raises(Rejected, match="rule problem"):
            verify(text, other)


def test_every_kind_of_space_around_a_problem_is_ignored():
    certificate = handmade.positive()
    assert verify(json.dumps(certificate), certificate["statement"] + "\u200b\x1a").answer == "true"
    padded = certificate | {"statement": certificate["statement"] + "\u200b\x1a"}
    assert verify(json.dumps(padded), certificate["statement"]).answer == "true"


def test_the_auditors_range_term():
    ranged = json.dumps(handmade.identity_range())
    assert verify(ranged, range_term=" x\u200b").answer == "range (0, inf)"
    for text, term in (ranged, "x + 1"), (json.dumps(handmade.positive()), "x"):
        with pytest.raises(Rejected, match="rule problem: .* another range"):
            verify(text, range_term=term)
    with pytest.raises(Rejected, match="rule problem: .* another problem"):
        verify(ranged, "x < 0", range_term="x")


def test_an_undecodable_problem():
    with pytest.raises(Malformed, match="not valid utf-16"):
        verify(json.dumps(handmade.positive()), b"\xff\xfex")


def test_the_verdict_holds_what_was_verified():
    verdict = verify(json.dumps(handmade.rational_witness()))
    assert verdict.results[0].witness == {0: Point(Fraction(1, 2), Fraction(1, 2), [])}
    assert verdict.certificate.statement == "forall x. x <= 0"
    assert [variable.name for variable in verdict.statement.variables] == ["x"]


def test_every_root_system_goes_through_the_map():
    mapped = []

    def recording(check, systems):
        mapped.extend(system.p for system in systems)
        return map(check, systems)

    verify(json.dumps(handmade.identity_range()), map_systems=recording)
    assert mapped == [2, 0, 0, 0]


def test_undecided_keeps_the_other_answers():
    sat = handmade.answer("sat", lemmas=[handmade.lemma(0, True)], uses=[0])
    certificate = handmade.certificate("(check-sat)(check-sat)", sat, handmade.answer("unknown"))
    with pytest.raises(Undecided) as error:
        verify(json.dumps(certificate), limits=Limits())
    assert error.value.verdict.answer == "sat\nunknown"
    assert str(error.value) == "an answer is unknown"
    assert verify(json.dumps(certificate), partly=True).answers == ["sat", "unknown"]


def test_a_root_system_can_be_checked_in_another_process():
    (result,) = verify(json.dumps(handmade.rational_witness())).results
    job = (CheckedSystem, 0, Case(result.context), result.record.lemmas[0].systems[0])
    function, *arguments = pickle.loads(pickle.dumps(job))
    assert function(*arguments).find_query([1])[0] == 1


def test_a_pool_can_check_the_root_systems():
    wrong = handmade.positive()
    wrong["answers"][0]["lemmas"][0]["systems"][0]["queries"][0]["value"] = 2
    with ProcessPoolExecutor(2) as pool:
        for answer, certificate in EXAMPLES.items():
            assert verify(json.dumps(certificate), map_systems=pool.map).answer == answer
        with pytest.raises(Rejected, match=r"lemmas\[0\].systems\[0\].queries\[0\]: rule query-value"):
            verify(json.dumps(wrong), map_systems=pool.map)


@pytest.mark.parametrize("mapper", [lambda check, items: iter([]), lambda check, items: (None for _ in items)])
def test_a_map_that_skips_its_work_verifies_nothing(mapper):
    with pytest.raises((StopIteration, AttributeError)):
        verify(json.dumps(handmade.positive()), map_systems=mapper)


@pytest.mark.parametrize(
    ("factors", "value", "fault"),
    [
        ([1], -2, None),
        ([1, 1], 2, None),
        ([2], 0, None),
        ([1, 2], 0, None),
        ([3], 2, None),
        ([1], 2, "gives the value -2"),
        ([0, 1], 0, "no earlier query"),
        ([4], 0, "another variable"),
    ],
)
def test_split(factors, value, fault):
    """The roots of x^2 - 2, split at 3, 0 and 2."""
    system = handmade.root_of_two(0)
    system["queries"].append({"factors": factors, "sequence": None, "value": value})
    polynomials = [{"x0^2": 1, "1": -2}, {"x0": 1, "1": -3}, handmade.X, {"x0": -1, "1": 2}, {"x1": 1}]
    proof = handmade.lemma(0, True, variable=0, systems=[system])
    answer = handmade.answer("true", polynomials=polynomials, lemmas=[proof], uses=[0])
    text = json.dumps(handmade.certificate("exists x y. x^2 = 2", answer))
    if fault is None:
        assert verify(text).answer == "true"
    else:
        with pytest.raises(Rejected, match=rf"queries\[1\]: rule split: .*{fault}"):
            verify(text)


def test_a_split_is_not_at_a_root():
    certificate = handmade.rational_witness()
    queries = certificate["answers"][0]["lemmas"][0]["systems"][0]["queries"]
    queries.append({"factors": [0], "sequence": None, "value": 0})
    with pytest.raises(Rejected, match="rule split: a linear factor shares a root"):
        verify(json.dumps(certificate))


@pytest.mark.parametrize(
    ("keys", "value", "rule", "path"),
    [
        (("solutions", "multiplicities"), [2, 1], "multiplicity", "solutions"),
        (("charts", 0, "rows", 0), [-1], "chart-rows", "charts[0]"),
        (("charts", 0, "systems", 0, "steps", 0, "counts"), [1], "combine", "charts[0].systems[0].steps[0]"),
        (("charts", 0, "systems", 0, "queries", 0, "factors"), [1, 0], "query", "charts[0].systems[0].queries[0]"),
    ],
)
def test_what_stands_beside_the_answer_is_checked(keys, value, rule, path):
    certificate = handmade.solution_set("(x^2 - 2)^2 = 0", [0, 1, 0, 1, 0], [2, 2])
    parent = certificate["answers"][0]
    for key in keys[:-1]:
        parent = parent[key]
    parent[keys[-1]] = value
    with pytest.raises(Rejected) as error:
        verify(json.dumps(certificate))
    assert (error.value.rule, error.value.path) == (rule, f"$.answers[0].{path}")


@pytest.mark.parametrize("hint", [{"1": -1}, {}, {"1": 1}, {"x0": -1}])
def test_a_hinted_quotient_is_multiplied_back(monkeypatch, hint):
    """Where y > 0, the polynomial y*x has a root: its remainder y is divided by b = y."""
    monkeypatch.setattr(hints, "quotient", lambda *_: hint)
    system = handmade.counting(0, [handmade.division(handmade.ONE, {}, {"x0": 1})], 1)
    proof = handmade.lemma(0, True, variable=1, systems=[system], assumptions=[{"polynomial": 1, "relation": ">"}])
    parts = {"polynomials": [{"x0*x1": 1}, {"x0": 1}], "lemmas": [proof, handmade.lemma(1, True)], "uses": [1]}
    text = json.dumps(handmade.certificate("exists y. true or exists x. true", handmade.answer("true", **parts)))
    if hint == {"1": 1}:
        assert verify(text).answer == "true"
    else:
        with pytest.raises(Rejected, match="rule remainder"):
            verify(text)


@pytest.mark.parametrize(
    ("cells", "text"),
    [
        ("110101001", "(-inf, -1/2] U {0, r1} U (r2, inf)"),
        ("000000000", "{}"),
        ("111111111", "(-inf, inf)"),
        ("011011100", "[-1/2, 0) U (0, r1)"),
    ],
)
def test_set_notation(cells, text):
    ends = [(Fraction(-1, 2), Fraction(-1, 2)), (0, 0), (1, 2), (2, 3)]
    assert set_text([Point(lower, upper, []) for lower, upper in ends], [c == "1" for c in cells]) == text
