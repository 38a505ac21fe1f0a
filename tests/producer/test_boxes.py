"""Spatial branch and bound: its sums are exact, it bounds variables, and it finds points."""

import math
import random

import pytest
from flint import fmpq

from bkr_checker import verify
from bkr_producer import Limits, decide
from bkr_producer.algebra.polynomials import Ring
from bkr_producer.signs import AT_LEAST, AT_MOST, POSITIVE
from bkr_producer.syntax import Variable
from bkr_producer.ways import branching
from bkr_producer.ways.boxes.box import Box
from bkr_producer.ways.boxes.handelman import from_centre, from_corner
from bkr_producer.ways.boxes.tree import refute_by_boxes
from bkr_producer.ways.portfolio import Portfolio


class GaveUp(Exception):
    pass


@pytest.fixture
def by_boxes(monkeypatch):
    def attempt(portfolio):
        if (found := branching.way_for(portfolio.goal).attempt()) is None:
            raise GaveUp
        return found

    def checked_answer(problem):
        result = decide(problem, limits=Limits(memory=0))
        assert verify(result.to_json(), problem).answer == result.answer
        return result.answer

    monkeypatch.setattr(Portfolio, "attempt", attempt)
    return checked_answer


# Each with a number just below the least value of the first term, and one just above it.
NEARLY_TIGHT = {
    "two wells": ("x^4 - 3*x^2 + x*y + y^2 < {}, -5 <= x <= 5, -5 <= y <= 5", "-2.640626", "-2.6406"),
    "a concave objective": (
        "-x^2 - 2*y^2 - z^2 + x < {}, x + 2*y + 3*z <= 6, x >= 0, y >= 0, z >= 0",
        "-30.00001",
        "-29.9",
    ),
    "an equation": ("x*y*z < {}, x^2 + y^2 + z^2 = 3, x >= 0.5, y >= 0.5", "-1.00001", "-0.9999"),
    "a root and a quotient": ("sqrt(x) + 4/x + y^2 < {}, 1 <= x <= 9, -1 <= y <= 2", "2.99999", "3.001"),
    "a fixed variable": ("x^2*y - x*z < {}, y = 2, 0 <= x <= 3, 1 <= z <= 2", "-0.500001", "-0.4999"),
    "bounds from a sum of squares": ("(x - 3)^2 + (x - y)^2 + (y - z^2)^2 < {}", "-0.001", "0.001"),
    "bounds from two constraints": ("x*y < {}, x + y <= 2, x - y <= 2, y - x <= 2, x + y >= -2", "-1.00001", "-0.999"),
    "along the constraints": (
        "(x + y - z)*(x - y + z)*(y + z - x) < {}, x + y - z >= 1e-9, x - y + z >= 1, y + z - x >= 2, x <= 5, z <= 5",
        "1.999e-9",
        "2.001e-9",
    ),
    "cases": ("abs(x - 1)*y + x^2 < {}, -2 <= x <= 2, 1 <= y <= 2", "0.749999", "0.7501"),
}


@pytest.mark.parametrize(("body", "below", "above"), NEARLY_TIGHT.values(), ids=NEARLY_TIGHT)
def test_boxes_refute_just_below_the_least_value_and_find_a_point_just_above(by_boxes, body, below, above):
    assert by_boxes(f"exists x y z. {body.format(below)}") == "false"
    assert by_boxes(f"exists x y z. {body.format(above)}") == "true"


def test_boxes_give_up_where_nothing_bounds_the_variables(by_boxes):
    with pytest.raises(GaveUp):
        by_boxes("exists x y z. (x - y)^2 + (y - 2*z)^2 < -1")


def ring_of_two():
    ring = Ring([Variable(0, "x"), Variable(1, "y")])
    return ring, *ring.rationals.gens()[:2]


@pytest.mark.parametrize("cascade", [from_corner, from_centre])
def test_a_cascade_adds_up_and_has_no_negative_product(cascade):
    rng, (ring, x, y), shown = random.Random(1), ring_of_two(), 0
    for _ in range(100):
        ends = [sorted(fmpq(rng.randint(-4, 4), 3) for _ in range(2)) for _ in range(2)]
        box = Box(ring, [0, 1], {}, {})
        for variable, (low, high) in enumerate(ends):
            box = box.within(ring.with_root(variable, low), AT_LEAST).within(ring.with_root(variable, high), AT_MOST)
        f = sum(rng.randint(-3, 3) * x ** rng.randint(0, 3) * y ** rng.randint(0, 3) for _ in range(4)) + 3
        if (products := cascade(f, box)) is not None:
            shown += 1
            terms = [math.prod([g**e for g, e in powers], start=0 * x + c) for c, powers in products]
            assert sum(terms, 0 * x) == f
            point = [low + (high - low) * fmpq(rng.randint(0, 7), 7) for low, high in ends]
            assert all(term(*point, fmpq(0)) >= 0 for term in terms)
    assert 20 < shown < 100


def test_the_plain_entry_point_assumes_only_the_literals():
    ring, x, y = ring_of_two()
    disc, hyperbola = ring.of_raw(x * x + y * y - 1), ring.of_raw(5 * x * y - 3)
    lemma = refute_by_boxes({disc: AT_MOST, hyperbola: POSITIVE}, ring, 0)
    assert lemma.reason.literals == {disc: AT_MOST, hyperbola: POSITIVE}
    assert refute_by_boxes({disc: AT_MOST, ring.of_raw(5 * x * y - 2): POSITIVE}, ring, 0) is None
