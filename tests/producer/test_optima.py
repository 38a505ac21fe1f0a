"""Optima: each kind, each way in, the tolerances, and the best bounds at a limit. The checker verifies them all."""

import json
import math
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy

from bkr_checker import verify
from bkr_producer import InputError, Limits, decide, maximize, minimize, supervision, value_range
from bkr_producer.answers.optima import show_end
from bkr_producer.answers.results import Options
from bkr_producer.answers.tolerance import Tolerance
from bkr_producer.api.deciding import answer_problem
from bkr_producer.optima import algebraic, driver, examples
from bkr_producer.output.report import as_json
from producer.running import produce, records, write_problems

IN_PROCESS = Limits(memory=0)
CAMEL = "minimize 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4 + x/7 subject to -3 <= x <= 3, -2 <= y <= 2"
# Its minimum has a degree in the hundreds, so a search that insists on it does not end.
ENDLESS = "minimize a^8 + b^8 + c^8 + d^8 - 3*a*b + a*c^2 - b*d + c*d^3 - a + 2*d/3"


def checked(problem, **settings):
    result = decide(problem, limits=IN_PROCESS, **settings)
    assert verify(result.to_json(), problem).answer == result.answer
    return result


@pytest.fixture
def never_exact(monkeypatch):
    monkeypatch.setattr(algebraic.AlgebraicMeans, "solve", lambda _: None)


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        ("minimize x^2 - x", "minimum -1/4"),
        ("Maximise 3", "maximum 3"),
        ("maximize x + y subject to x^2 + y^2 <= 1", "maximum r1"),
        ("minimize r1^4 - r1", "minimum r2"),
        ("maximize x*y subject to x^2 + y^2 < 1", "supremum 1/2"),
        ("minimize x subject to x^3 > 2", "infimum r1"),
        ("minimize x^2 + (x*y - 1)^2", "infimum 0"),
        ("minimize x*y subject to x > 0", "infimum -inf"),
        ("maximize 1/x", "supremum inf"),
        ("minimize x subject to x^2 + y^2 < 1, x*y > 1", "infeasible"),
        ("minimize sqrt(x) + sqrt(1 - x)", "minimum 1"),
        ("maximize 1/x subject to x <= -1 or x >= 2", "maximum 1/2"),
        ("minimize abs(x - 1) + abs(x - y) + abs(y - 4)", "minimum 3"),
        ("let f(t) = t^2 - 2*t\nminimize f(x) + f(y) subject to (p or x < 0), (not p or y < 0)", "infimum -1"),
        ("minimize c subject to forall x. x^2 + c >= 2*x", "minimum 1"),
        ("minimize if x > 0 then x + 1 else x^2 + 2", "infimum 1"),
        ("minimize (a - 1)^2 + 3*(a*b - 2)^2 + (b*c - d)^4 + (c - 3)^2 + (d*e - 3)^2 + 7", "minimum 7"),
    ],
)
def test_exact_optima(problem, answer):
    assert checked(problem).answer == answer


def test_a_variable_may_still_be_called_minimize():
    assert checked("minimize - 1 > 0").answer == "(1, inf)"


def test_undefined_points_are_mentioned_only_if_there_are_some():
    assert checked("minimize sqrt(x)").optimum.is_guarded
    assert not checked("minimize sqrt(x) subject to x >= 1").optimum.is_guarded


@pytest.mark.parametrize(
    ("settings", "width"),
    [({}, 1.1e-6), ({"tolerance": "2^-60"}, 2**-60), ({"relative_tolerance": 0.01}, 0.011), ({"tolerance": 5}, 5)],
)
def test_an_enclosure_meets_its_tolerance(never_exact, settings, width):
    optimum = checked(CAMEL, **settings).optimum
    assert optimum.kind == "enclosed"
    assert optimum.lower < -1.0457 and optimum.upper > -1.0458
    assert optimum.upper - optimum.lower <= width


def test_tolerance_zero_insists(monkeypatch):
    monkeypatch.setattr(driver, "FIRST_EXACT", 0)
    assert checked("minimize x^4 + y^2 - x*y + x", tolerance=0).answer == "minimum r1"


def test_without_floats_the_bounds_come_by_bisection(never_exact, monkeypatch):
    monkeypatch.setattr(examples, "can_load", lambda _: False)
    monkeypatch.setattr("bkr_producer.ways.boxes.tree.can_load", lambda _: False)
    optimum = checked("maximize x*y subject to x^2 + 2*y^2 <= 1").optimum
    assert optimum.lower <= math.sqrt(2) / 4 <= optimum.upper <= optimum.lower + Fraction(1, 10**6)


def test_a_point_lies_exactly_on_its_equations(never_exact):
    optimum = checked("maximize x*y*z subject to x^2 + y^2 + 2*z^2 = 3, x + 2*y + z^2 = 2, z >= 0").optimum
    x, y, z = (float(optimum.point[name]) for name in "xyz")
    assert x * y * z >= optimum.lower and math.isclose(x + 2 * y + z * z, 2, abs_tol=1e-12)


@pytest.mark.parametrize("seed", range(8))
def test_optima_agree_with_dense_sampling(seed, request):
    if seed % 2:
        request.getfixturevalue("never_exact")
    rng = random.Random(seed)

    def polynomial(degree):
        monomials = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
        return " + ".join(f"{rng.randint(-5, 5)}*x**{i}*y**{j}" for i, j in rng.sample(monomials, 4))

    term = rng.choice(["{}", "{} + abs(x - y)", "({})/(1 + x**2)"]).format(polynomial(4))
    constraint, side = f"{polynomial(2)} <= 5", rng.choice([1, -1])
    word = "minimize" if side > 0 else "maximize"
    optimum = checked(f"{word} {term} subject to {constraint}, -1 <= x <= 1, -1 <= y <= 1").optimum
    grid = dict(zip("xy", np.meshgrid(*[np.linspace(-1, 1, 401)] * 2), strict=True))
    best = side * (side * eval(term, grid))[eval(constraint, grid)].min()
    bound, reached = map(float, (optimum.lower, optimum.upper)[::side])
    assert -1e-9 <= side * (best - bound) <= 0.1
    point = {name: float(value) for name, value in optimum.point.items()}
    assert side * (eval(term, point) - reached) <= 1e-9


def test_python_takes_text_and_sympy():
    x, y = sympy.symbols("x y", positive=True)
    assert minimize(x + 4 * y, sympy.Eq(x * y, 1)).optimum.point == {"x": 2, "y": Fraction(1, 2)}
    assert maximize(-x).answer == "supremum 0"
    assert maximize(x, [x**2 <= 2]).to_sympy() == sympy.sqrt(2)
    assert minimize("f(x) # cost", "let f(t) = t^2\nx >= 2").answer == "minimum 4"
    assert minimize("x").optimum.value == -math.inf


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: minimize("x > 0"), "takes a term"),
        (lambda: minimize("x", tolerance=-1), "at least 0"),
        (lambda: minimize("x", tolerance="x"), "a rational constant"),
        (lambda: minimize("x", "(check-sat)"), "plain language"),
        (lambda: value_range("x", "minimize x"), "no range"),
        (lambda: decide("minimize x subject to"), "expected"),
        (lambda: decide("minimize x", method="paper"), "sentences only"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_json_has_decimals_around_an_irrational_optimum():
    report = as_json(checked("minimize x subject to x^2 <= 2"))
    lower, upper = Fraction(report["lower"]), Fraction(report["upper"])
    assert upper**2 < 2 < lower**2 and upper - lower < 1e-10
    assert report["value"]["radical"] == "-√2"


@pytest.mark.parametrize("text", ["0", "-1.25", "0.000001", "9e-7", "-3.484e-18", "1000", "1e21", "12.5", "1/3"])
def test_an_end_is_written_exactly(text):
    assert show_end(Fraction(text)) == text


def test_a_script_gives_objectives_and_models(tmp_path):
    script = """(declare-const x Real) (assert (> x 1))
        (push) (assert (<= x 3)) (maximize (* x x) :id area) (check-sat) (get-objectives) (get-value (x)) (pop)
        (push) (minimize x) (check-sat) (get-objectives) (get-value ((> x 1))) (pop)
        (push) (maximize x) (check-sat) (get-objectives) (assert (< x 0)) (check-sat) (get-unsat-core) (pop)
        (check-sat) (get-objectives)"""
    run = produce("-e", script, "-o", tmp_path / "proof.json")
    assert " ".join(run.stdout.split()) == (
        "sat (objectives ((* x x) 9.0) ) ((x 3.0)) sat (objectives (x (+ 1.0 epsilon)) ) (((> x 1) true)) "
        "sat (objectives (x oo) ) unsat () sat (objectives )"
    )
    assert verify((tmp_path / "proof.json").read_text(), script).answer == "sat\nsat\nsat\nunsat\nsat"


def test_a_script_whose_optimum_depends_on_a_division_by_zero_is_unknown():
    result = decide("(declare-const x Real) (assert (<= 0 x 1)) (minimize (/ 1 x)) (check-sat)")
    assert result.answer == "unknown" and "division by zero" in result.reason


@pytest.fixture
def stuck_after_a_bound(monkeypatch):
    """The limit on memory is met as soon as the search has posted both ends, however fast the machine is."""

    def memory_of(pid, _has_helpers):
        interim = watched[-1].interim
        return math.inf if interim and interim.summary.startswith("gap") else 0

    watched, watch = [], supervision.Supervisor._watch
    monkeypatch.setattr(supervision.Supervisor, "_watch", lambda own, child: watched.append(child) or watch(own, child))
    monkeypatch.setattr(supervision, "memory_of", memory_of)
    monkeypatch.setattr(algebraic.AlgebraicMeans, "solve", lambda means: means.budget.spend(math.inf))


@pytest.mark.skipif(not supervision.CAN_FORK, reason="the patches must reach the child")
def test_a_limit_leaves_the_best_certified_bounds(stuck_after_a_bound):
    result = answer_problem(CAMEL, None, Options(timeout=60, tolerance=Tolerance(Fraction(0), Fraction(0))))
    assert not result.decided and "memory" in result.reason
    assert -1.046 < result.optimum.lower < result.optimum.upper < -1.045
    assert verify(result.to_json(), CAMEL).answer == result.answer


def test_a_batch_keeps_the_bounds_at_its_time_limit(tmp_path):
    folder = write_problems(tmp_path / "in", {"endless.txt": ENDLESS, "small.txt": "maximize 1 - x^2"})
    run = produce(folder, "-o", tmp_path / "out", "--tolerance", "0", "--timeout", "3")
    endless, small = records(run.stdout)
    assert (run.returncode, endless["status"], small["lower"], small["upper"]) == (3, "limit", "1", "1")
    if endless["certificate"]:  # on a very busy machine there may be no point yet
        with open(endless["certificate"]) as stream:
            assert verify(text := stream.read(), ENDLESS).answer == endless["answer"]
        assert json.loads(text)["answers"][0]["optimum"]["kind"] == "enclosed"
