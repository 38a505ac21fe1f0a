"""The hints on the order of evaluation save work, and cannot change a verdict."""

import json

import pytest

from bkr_checker import Rejected, verify
from bkr_checker.untrusted.hints import Hints
from soundness.building import Proof

ROOTS = range(9)
CELLS = "01" * len(ROOTS) + "0"


def solution_set(cells):
    """The last root is hidden in a product, and the quantifier is of no use in any cell."""
    operands = ["not (exists y. y = y) and false", *(f"x = {root}" for root in ROOTS[:-1]), "(x - 8)^2 = 0"]
    proof = Proof(" or ".join(operands), "yx")
    proof.factorise("(x - 8)^2", {"x - 8": 2})
    return json.dumps(proof.chart([f"x - {root}" for root in ROOTS], *ROOTS).solutions(cells))


def test_the_deciding_operand_is_proposed(monkeypatch):
    proposals, promising = [], Hints.promising

    def recorded(self, node, case):
        positions = list(promising(self, node, case))
        proposals.extend([positions] if len(node.operands) > len(ROOTS) else [])
        return positions

    monkeypatch.setattr(Hints, "promising", recorded)
    assert verify(solution_set(CELLS)).answer == "{0, 1, 2, 3, 4, 5, 6, 7, 8}"
    assert proposals == [[], []] + [list(range(1, 10))] * (len(CELLS) - 2)


@pytest.mark.parametrize("positions", [[], [0], [-1, 0, 0, -1]])
def test_a_wrong_hint_changes_nothing(monkeypatch, positions):
    monkeypatch.setattr(Hints, "promising", lambda self, node, case: positions if node.operands else [])
    assert verify(solution_set(CELLS)).answer == "{0, 1, 2, 3, 4, 5, 6, 7, 8}"
    with pytest.raises(Rejected, match="rule solutions"):
        verify(solution_set(CELLS[:-2] + "00"))
