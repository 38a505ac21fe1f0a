"""Conjunctions with quotients and roots of numbers, and systems with one solution."""

import pytest

from bkr_checker import verify
from bkr_producer import Limits, decide
from bkr_producer.claims import elimination

IN_PROCESS = Limits(memory=0)
WATER = "h > 0, o > 0, a > 0, u > 0, h*o = 1e-14, h = o + a, a + u = 0.1"


def verified(problem):
    result = decide(problem, limits=IN_PROCESS)
    assert verify(result.to_json(), problem).answer == result.answer
    return result


@pytest.fixture
def unfitted(monkeypatch):
    monkeypatch.setattr(elimination, "SHORTENING_WORK", 0)


@pytest.mark.parametrize(
    ("problem", "restated"),
    [
        ("x > 0, y > 0, x/y = 10^(-1.5)", "1000*x^2 - y^2 = 0"),
        ("x >= 0, y >= 0, x < 2^(1/3)*y", "x^3 - 2*y^3 < 0"),
        ("x < 0, y > 0, 3^(1/2)*x != cbrt(-2)*y", "27*x^6 - 4*y^6 != 0"),
        ("x > 0, y > 0, y >= x*4^(1/4), y <= 4^(3/4)", "4*x^4 - y^4 <= 0"),
        ("x > 0, y < 0, x/(1 + x^2) > 1/y", "x^2 - x*y + 1 > 0"),
    ],
)
def test_a_conjunction_is_restated(unfitted, problem, restated):
    assert restated in verified(problem).answer


@pytest.mark.parametrize(
    "problem",
    [
        "x > 0, x = sqrt(2)*y",
        "x > 0, y > 0, x + sqrt(2)*y > 0",
        "x > 0, y > 0, x = sqrt(2) + sqrt(3)*y^2",
        "x > 0, y > 0, x/(y - 1) = 2",
        "x > 0, y > 0, x = sqrt(y)",
        "x > 0, y > 0, abs(x - y) = 1",
    ],
)
def test_what_cannot_be_restated_is_fitted(unfitted, problem):
    assert verified(problem).kind == "equivalent"


def test_an_equilibrium_has_its_concentrations():
    [point] = verified(f"{WATER}, h*a/u = 1.8e-5").points
    h, a, u = (float(point[name]) for name in "hau")
    assert (h * a / u, a + u, h - 1e-14 / h) == pytest.approx((1.8e-5, 0.1, a))


def test_solutions_of_a_high_degree_are_not_listed(unfitted):
    result = verified(f"{WATER}, h*a/u = 10^(-4.76)")
    assert result.points is None
    assert "h^25*a^25" in result.answer


@pytest.mark.parametrize(
    ("problem", "count"),
    [
        ("x^2 = 2, y = x, z = 1, x > 0", 1),
        ("x^3 - 3x + 1 = 0, 0 < x < 1, (x - 2)*y = 1, z = x^2 - y", 1),
        ("x^2 = 2, y = x, z*x = 1", 2),
        ("x^3 = 2x, x >= 0, x*y = x, z = x, y^2 = 1, y > 0", 2),
        ("x^3 = 2x, x >= 0, x*y = x^2, z = x", None),
    ],
)
def test_no_solution_is_overlooked(problem, count):
    points = verified(problem).points
    assert (points and len(points)) == count


def test_the_workspace_of_an_arm():
    """Its lemmas stay short modulo the circles."""
    circles = "c1^2 + s1^2 = 1, c2^2 + s2^2 = 1, c3^2 + s3^2 = 1"
    links = "x*c1 + y*s1 = 4 + 2*c2 + c2*c3 - s2*s3, y*c1 - x*s1 = 2*s2 + c2*s3 + c3*s2"
    result = verified(f"exists c1, s1, c2, s2, c3, s3. {circles}, {links}")
    assert set(result.answer.split(" and ")) == {"x^2 + y^2 - 49 <= 0", "x^2 + y^2 - 1 >= 0"}
