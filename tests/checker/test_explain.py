"""`--explain` tells the proof that was checked, in the paper's notation, and stays short."""

import json
from fractions import Fraction

import pytest

import bkr_producer
from bkr_checker import Limits, verify
from bkr_checker.kernel.limits import Budget
from bkr_checker.report import explanation
from bkr_checker.report.explanation import notation, queries, systems
from checker import handmade
from checker.commands import GOOD, SAMPLES, run, write


def explained(certificate):
    text = certificate if isinstance(certificate, str) else json.dumps(certificate)
    return "\n".join(line.strip() for line in explanation.explain(verify(text), Budget(Limits())))


def sample(name):
    return explained((SAMPLES / f"{name}.json").read_text())


def test_a_whole_explanation():
    assert explained(GOOD).partition("explanation:\n")[2].splitlines() == [
        "Question: is “forall x. x^2 + 1 > 0” true?",
        "Lemma 1. “x^2 + 1 > 0” is true for all x.",
        "Root system 1: the roots of p = x^2 + 1",
        "N(p, 1) = 0, by the sequence",
        "f0 = x^2 + 1",
        "f1 = x",
        "f2 = -1",
        "signs at -∞: + - - (1 change); at +∞: + + - (1 change); 1 - 1 = 0",
        "So p has no real root.",
        "One case covers every value:",
        "- everywhere: x^2 + 1 > 0",
        "the formula is true by these signs",
        "Conclusion:",
        "In the question, the formula is true, as lemma 1 applies.",
        "So the answer is true.",
    ]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.name)
def test_it_adds_to_the_plain_output(capsys, path):
    (_, plain, _), (status, out, _) = run(capsys, path), run(capsys, path, "--explain")
    assert status == 0 and out.startswith(plain) and out.splitlines()[-1].startswith("      So the answer is ")
    assert all(line.startswith("  ") for line in out[len(plain) :].splitlines()) and "None" not in out


def test_the_papers_combination_and_reduction():
    assert (
        "Step 7, combination for (q1, q2): M7 = M2 ⊗ M4\n"
        "subsets {}, {2}, {1}, {1,2}; sign assignments (+, +), (+, -), (-, +), (-, -)\n"
        "Step 8, reduction for (q1, q2): M7·w = v\n"
        "I   (++) (+-) (-+) (--)       w        v\n"
        "{} [    1    1    1    1 ]   [ 1 ]   [  3 ]  N(p, 1)\n"
        "{2} [    1   -1    1   -1 ]   [ 1 ]   [  1 ]  N(p, q2)\n"
        "{1} [    1    1   -1   -1 ] · [ 1 ] = [  1 ]  N(p, q1)\n"
        "{1,2} [    1   -1   -1    1 ]   [ 0 ]   [ -1 ]  N(p, q1·q2)\n"
        "Dropping 1 column with w = 0, and as many rows, leaves the invertible M8 = [1 1 1; 1 -1 1; 1 1 -1]\n"
    ) in sample("combine_and_reduce.txt")


@pytest.mark.parametrize(
    ("name", "passage"),
    [
        ("readme.txt", "- far left: x < 0, x^3 - x + 1 < 0\nthe formula is true, as “x >= 0” is false"),
        ("readme.txt", "- from there to the next root: x^3 - x + 1 != 0, x < 0\n"),
        ("bounded.txt", "cut at each linear factor's root\nsign changes: 2 at -∞, 1 at -1, 1 at +∞"),
        ("renegar.txt", "which may be 0 at a root: M1 = [1 1 1; 1 0 -1; 1 0 1]"),
        ("paper.txt", "for Cauchy's bound B = "),
        ("paper.txt", "- in the interval around a root of system "),
        ("roots.txt", "x^4 - 2*x^3 - x^2 + 4*x - 2 ∝ (x - 1)^2·(x^2 - 2)"),
        ("roots.txt", "- in (point 1, 1): x - 1 < 0, x^2 - 2 < 0\nthe formula is false"),
        ("seven_signs.txt", "all 7 consistent sign assignments"),
        ("counterexample.txt", "Counterexample:\nx = 1/2"),
        ("counterexample.txt", "By lemma 1, the values above refute"),
        ("alternation.txt", "If p < 0 and 4*p^3 + 27*q^2 > 0, then “x^3 + p*x + q = 0” is true for some x."),
        ("alternation.txt", "the roots of P = x^3 + p*x + q\n"),
        ("alternation.txt", "If p < 0, then “exists x. x^3 + p*x + q = 0” is true for all q."),
        ("alternation.txt", "- at a root of system 1: p = 0\nlemma 8 covers this case"),
        ("quadratic.txt", "By lemma 22, the question and the answer have the same truth value everywhere."),
        ("script.smt2", "Witness:\nx = the root of x^2 - 2 in (-2, -1)\nsmall = true"),
        ("script.smt2", "explanation of answer 3:"),
        ("large_numbers.txt", "x^4 - ~1.000e20*x + ~1.000e30"),
    ],
)
def test_passages(name, passage):
    assert passage in sample(name)


def test_an_unknown_answer_claims_nothing(capsys, tmp_path):
    path = write(tmp_path, {"a": handmade.unknown("x > 0")}) / "a"
    status, out, _ = run(capsys, path, "--explain", "--json")
    assert status == 3 and "nothing is claimed" in json.loads(out)["details"]["explanation"][-1]


def test_a_shared_part_is_one_reason():
    script = "(assert (let ((a (< 1 2))) (and a (or a a))))(check-sat)"
    assert "the formula is true, as “1 < 2” is true.\n" in explained(
        handmade.certificate(script, handmade.answer("sat", lemmas=[handmade.lemma(0, True)], uses=[0]))
    )


def test_steps_without_any_root():
    certificate = handmade.positive()
    (system,) = certificate["answers"][0]["lemmas"][0]["systems"]
    system["queries"].append(
        {"factors": [0], "sequence": [handmade.division({"1": 1}, {"x0": -2}, {"1": 1})], "value": 0}
    )
    system["steps"].append(handmade.step("reduce", [1], [], [], [], [], [], []))
    text = explained(certificate)
    assert "M1 = [1]" in text and "M is 0×0" in text and "Every w is 0, so no sign assignment is consistent." in text


def test_large_objects_are_summarised():
    roots = "*".join(f"(x^2 - {k})" for k in (2, 3, 5, 6, 7, 10, 11))
    others = " and ".join(f"{k}*x^2 + x > {k**2}" for k in range(1, 13))
    result = bkr_producer.decide(f"exists x. {roots} = 1 and {others}", full=True)
    lines = explained(result.to_json()).splitlines()
    assert len(lines) < 900 and max(map(len, lines)) < 300
    for mark in (
        " terms … ",
        "more root systems …",
        "more Tarski queries …",
        "more steps …",
        "more cases …",
        "[… ",
    ):
        assert any(mark in line for line in lines), mark
    assert any(line.startswith("M is ") for line in lines) and any("…” " in line for line in lines)


def test_wide_candidates_get_numbers(monkeypatch):
    monkeypatch.setattr(systems, "_WIDEST_HEADING", 1)
    assert "I   σ1 σ2       w       v" in sample("readme.txt")


def test_a_long_proof_turns_brief(monkeypatch):
    monkeypatch.setattr(notation, "_LINES_IN_FULL", 1)
    assert "q1 = x\n… 2 Tarski queries and 2 steps …\nSo p has 1 real root. Signs of q1: (-)" in sample("readme.txt")


def test_a_costly_sequence_is_not_replayed(monkeypatch):
    monkeypatch.setattr(queries, "_MOST_REPLAYED_BITS", 1)
    text = sample("bounded.txt")
    assert "by a sequence of … 3 divisions …" in text and "sign changes:" not in text


@pytest.mark.parametrize(
    ("value", "text"),
    [(Fraction(-3, 4), "-3/4"), (-(10**5000) * 12346, "-~1.235e5004"), (Fraction(99999, 10**40), "~1.000e-35")],
    ids=["short", "huge", "tiny"],
)
def test_numbers(value, text):
    assert notation.number(value) == text


def test_a_fault_leaves_the_verdict(monkeypatch):
    monkeypatch.setattr(explanation, "answer_lines", None)
    assert explained(GOOD) == "the explanation cannot be shown (TypeError)"
