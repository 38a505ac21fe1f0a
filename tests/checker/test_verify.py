"""Verdicts on certificates that were built without the producer."""

import json
import pickle
from fractions import Fraction

import pytest
from bkr_checker import Limits, Rejected, Undecided, verify
from bkr_checker.notation import set_text
from bkr_checker.rules.charts import Point
from bkr_checker.rules.signs import Case
from bkr_checker.rules.systems import check_system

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


def test_exact_witness():
    (result,) = verify(json.dumps(handmade.rational_witness())).results
    assert result.witness[0].lower == result.witness[0].upper == Fraction(1, 2)


def test_undecided_keeps_the_other_answers():
    sat = handmade.answer("sat", lemmas=[handmade.lemma(0, True)], uses=[0])
    certificate = handmade.certificate("(check-sat)(check-sat)", sat, handmade.answer("unknown"))
    with pytest.raises(Undecided) as error:
        verify(json.dumps(certificate), limits=Limits())
    assert error.value.verdict.answer == "sat\nunknown"


def test_a_root_system_can_be_checked_in_another_process():
    (result,) = verify(json.dumps(handmade.rational_witness())).results
    job = (check_system, result.record.lemmas[0].systems[0], 0, Case(result.context))
    function, *arguments = pickle.loads(pickle.dumps(job))
    assert function(*arguments)[(1,)].value == 1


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
