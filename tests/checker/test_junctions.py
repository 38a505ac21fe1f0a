"""The order in which the operands of a junction are searched."""

import pytest

from bkr_checker import Limits
from bkr_checker.kernel.formula import And, Or
from bkr_checker.kernel.junctions import Junctions
from bkr_checker.kernel.limits import Budget


@pytest.mark.parametrize("count", range(6))
def test_every_operand_is_tried_once_and_the_nearest_first(count):
    junction = Or([And([]) for _ in range(count)])
    junctions = Junctions(Budget(Limits()))
    in_order = list(enumerate(junction.operands))
    assert list(junctions.candidates(junction)) == in_order
    for start in range(count):
        junctions.note_deciding(junction, start)
        tried = list(junctions.candidates(junction))
        assert sorted(tried) == in_order
        distances = [abs(position - start) for position, _ in tried]
        assert distances == sorted(distances)
