"""Many cases over one long formula cost little, and the order of evaluation changes no verdict."""

import json

import pytest

from bkr_checker import Rejected, verify
from bkr_checker.kernel.evaluation import Evaluator
from checker import handmade
from soundness.building import Proof

ROOTS = range(9)
CELLS = "01" * len(ROOTS) + "0"
CLAUSES = {
    "flat": lambda clauses: f"(and {' '.join(clauses)})",
    "nested": lambda clauses: "".join(f"(and {clause} " for clause in clauses) + "true" + ")" * len(clauses),
}


def solution_set(cells):
    """The last root is hidden in a product, and the quantifier is of no use in any cell."""
    operands = [
        "not (exists y. y = y) and " + " and ".join(["false"] * 30),
        *(f"x = {root}" for root in ROOTS[:-1]),
        "(x - 8)^2 = 0",
    ]
    proof = Proof(" or ".join(operands), "yx")
    proof.factorise("(x - 8)^2", {"x - 8": 2})
    return json.dumps(proof.chart([f"x - {root}" for root in ROOTS], *ROOTS).solutions(cells))


def test_every_operand_counts():
    assert verify(solution_set(CELLS)).answer == "{0, 1, 2, 3, 4, 5, 6, 7, 8}"
    with pytest.raises(Rejected, match="rule solutions"):
        verify(solution_set(CELLS[:-2] + "00"))


@pytest.mark.parametrize("shape", CLAUSES)
@pytest.mark.parametrize("clause", ["(< x {})", "(or (not (>= x {})) false)", "(= true (> 0 (- x {})))"])
def test_each_lemma_visits_only_its_own_clause(shape, clause, monkeypatch):
    count, visits, show = 200, [], Evaluator._show
    body = CLAUSES[shape]([clause.format(n + 1) for n in range(count)])
    statement = f"(declare-const x Real)(assert (or true (exists ((y Real)) {body})))(check-sat)"
    lemmas = [handmade.lemma(0, False, assumptions=[{"polynomial": n, "relation": ">"}]) for n in range(count)]
    polynomials = [{"x0": 1, "1": -n - 1} for n in range(count)]
    answer = handmade.answer("sat", polynomials=polynomials, lemmas=[*lemmas, handmade.lemma(1, True)], uses=[count])
    monkeypatch.setattr(Evaluator, "_show", lambda *arguments: visits.append(1) or show(*arguments))
    assert verify(json.dumps(handmade.certificate(statement, answer))).answer == "sat"
    assert len(visits) < 10 * count
