"""Text that a person would read otherwise, and the auditor's range term."""

import json

import pytest

from bkr_checker import Limits, Malformed, Rejected, verify
from bkr_checker.reading import read_statement
from checker import handmade
from checker.commands import GOOD, SAMPLES, run


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p | q", "unexpected '\\|'"),
        ("exists e1. 2e1 = 1", "ambiguous"),
        ("forall f, x. f(x) = 0", "unknown function"),
        ("forall x f. f(x) = 0", "unknown function"),
        ("(assert (< 5 1\ufeff0))(check-sat)", "malformed"),
        ("(check-sat); a\u2029(assert false)", "column 15: a comment"),
        ("(declare-const |a\nb| Real)(check-sat)", "cannot be declared"),
        ("(define-sort |a\u2028b| () Real)(check-sat)", "cannot be declared"),
        ("(check-sat)(get-value ((! 5 :named a)))", ":named"),
        ("(declare-sort U 0)(declare-const u U)(check-sat)", "not supported"),
    ],
)
def test_refused(text, message):
    with pytest.raises(Malformed, match=message):
        read_statement(text, None, Limits())


@pytest.mark.parametrize(
    "text",
    [
        "forall e, e1, eps. 1e2 = 100",
        "forall eps. eps > 1e-3",
        "forall x, unused. x(x + 2) >= -1",
        "(assert;\n\u200bfalse\u200b)(check-sat-using (then a b))(get-value ((+ 1 2)))",
        "(define-sort + () Real)(check-sat)(exit);\u2028",
    ],
)
def test_read(text):
    assert len(read_statement(text, None, Limits()).questions) == 1


def equivalence(text):
    proof = handmade.answer("equivalent", equivalent=text, lemmas=[handmade.lemma(None, False)], uses=[0])
    return json.dumps(handmade.certificate("true or x > e1", proof))


@pytest.mark.parametrize("text", ["true", "TRUE", "0 < 1", "0 < 1 or x(e1 + 1) > 0"])
def test_an_equivalent(text):
    assert verify(equivalence(text)).answer == text


@pytest.mark.parametrize("text", [" true", "true ", "0  < 1", "true or x > 0", "not FALSE", "(true)", "0 < 2e1"])
def test_an_equivalent_that_could_mislead(text):
    with pytest.raises(Rejected, match="rule equivalent"):
        verify(equivalence(text))


def test_the_range_term(capsys):
    path = next(path for path in sorted(SAMPLES.glob("*.json")) if json.loads(path.read_text())["range"])
    term = json.loads(path.read_text())["range"]
    assert run(capsys, path, "--range", f" {term}\r\n")[0] == 0
    status, out, _ = run(capsys, path, "--range", f"1 + {term}")
    assert status == 1 and "rule problem: the certificate is for another range" in out
    assert run(capsys, path, "--batch", "--range", term)[0] == 2
    for absent in "x", "":
        with pytest.raises(Rejected, match="rule problem"):
            verify(GOOD, range_term=absent)
