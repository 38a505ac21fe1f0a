"""What `--plot` draws of regions and optima."""

import math

import numpy as np
import pytest

from bkr_producer.answers.results import Options
from bkr_producer.api.deciding import answer_problem
from bkr_producer.cli import main
from bkr_producer.errors import InputError
from bkr_producer.output.plot import figure_of, picture
from bkr_producer.output.sampled.sampling import FALSE, TRUE, UNDEFINED
from bkr_producer.output.sampled.scenes import scene_of
from bkr_producer.output.sampled.windows import window

pytest.importorskip("matplotlib")

OPTIONS = Options(plot=True)


def answered(text):
    return answer_problem(text, None, OPTIONS)


def scene(text):
    return scene_of(answered(text), OPTIONS)


def drawn(text):
    return figure_of(answered(text), OPTIONS).axes[0]


def points_of(axes, label):
    points = np.vstack([line.get_xydata() for line in axes.lines if line.get_label().startswith(label)])
    return points[np.isfinite(points).all(axis=1)]


def legend_of(axes):
    return {text.get_text() for text in axes.get_legend().get_texts()}


@pytest.mark.parametrize(
    ("text", "truths"),
    [
        ("sqrt(x)/y > 1", {(4, 1): TRUE, (1, 4): FALSE, (-1, 1): UNDEFINED, (1, 0): UNDEFINED}),
        ("y < 0 or ln(y) < sin(x)", {(0, -1): TRUE, (0, 0): UNDEFINED, (1.5, 2): TRUE, (0, 2): FALSE}),
        ("cbrt(x) < asin(y) <-> x < 0", {(-8, -1): TRUE, (-1, -1): FALSE, (0, 2): UNDEFINED}),
        ("forall x. x^2 + p*x + q > 0", {(1, 1): TRUE, (2, 1): FALSE}),
        ("y > x^2", {(0, 1): TRUE, (1, 0): FALSE}),
        ("minimize sqrt(x) subject to x < 2", {(1,): TRUE, (3,): FALSE, (-1,): UNDEFINED}),
        ("minimize c subject to forall x. x^2 + c*x + 1 >= 0", {(2,): TRUE, (-2.1,): FALSE}),
    ],
)
def test_samples_are_true_false_or_undefined(text, truths):
    own = scene(text)
    assert list(own.at(np.array(list(truths), float)).truths(own.formula)) == list(truths.values())


@pytest.mark.parametrize(
    ("text", "box"),
    [
        ("(x - 100)^2 + (y - 200)^2 < 1", [[99, 199], [101, 201]]),
        ("x^2/10^8 + 10^4*y^2 = 1", [[-1e4, -0.01], [1e4, 0.01]]),
        ("exp(x^2 + y^2) < exp(400)", [[-20, -20], [20, 20]]),
        ("x > 0 and 0 < y < 1/x", [[0, 0], [1, 1]]),
        ("minimize x^4 - 2x^2", [[-1], [1]]),
        ("minimize 1/x subject to x > 0", [[0], [2]]),
    ],
)
def test_the_window_shows_what_matters_and_not_much_more(text, box):
    (lower, upper), _ = window(scene(text))
    assert (lower < box[0]).all() and (upper > box[1]).all()
    assert (upper - lower < 3 * np.ptp(box, axis=0)).all()


def test_a_border_shows_whether_it_belongs_to_the_region():
    axes = drawn("x^2 + y^2 <= 4 and x/y > 1")
    assert np.hypot(*points_of(axes, "true on this line").T) == pytest.approx(2)
    assert np.subtract(*points_of(axes, "false on this line").T) == pytest.approx(0, abs=1e-6)
    assert points_of(axes, "undefined on this line")[:, 1] == pytest.approx(0, abs=1e-6)


def test_curves_and_lone_points_are_drawn_though_no_sample_meets_them():
    axes = drawn("y^2 = (x - 1/3)^2 (x - 2)")
    assert points_of(axes, "true at this point").tolist() == [pytest.approx([1 / 3, 0])]
    assert points_of(axes, "true on this line")[:, 0].min() == pytest.approx(2, abs=0.01)
    assert "true" not in legend_of(axes)


def test_an_optimum_is_marked_on_its_feasible_region():
    axes = drawn("maximize x + 2y subject to x^2 + y^2 <= 5")
    assert points_of(axes, "attained at x = 1, y = 2").tolist() == [[1, 2]]
    assert "maximum 5" in [text.get_text() for text in axes.texts]
    assert legend_of(axes) >= {"feasible", "infeasible"}
    assert axes.images[-1].get_array().max() == pytest.approx(5, abs=0.05)
    [bar] = axes.child_axes
    assert list(bar.get_yticks()) == list(range(-4, 6)) and bar.get_ylim()[1] == 5
    assert "goes on beyond the frame" not in legend_of(axes)


def test_a_valley_gets_colours_of_its_own():
    [bar] = drawn("minimize 100*(y - x^2)^2 + (1 - x)^2").child_axes
    ticks = bar.get_yticks()
    assert ticks[0] == 0 and ticks[1] < ticks[-1] / 50 and "uneven steps" in bar.get_ylabel()


def test_an_equation_leaves_only_its_line_feasible():
    legend = drawn("maximize x subject to x^2 + y^2 = 1").get_legend()
    assert legend.get_title().get_text().startswith("Only the line is feasible")


def test_an_unbounded_region_gets_the_room_and_an_arrowhead_where_it_goes_on():
    axes = drawn("x > 1 and 0 < y < 2")
    left, right = axes.get_xlim()
    assert right - 1 > 5 * (1 - left) > 0
    assert points_of(axes, "goes on").tolist() == [pytest.approx([right, 1], abs=0.02)]


def test_an_enclosed_optimum_is_not_called_attained():
    axes = drawn("minimize x*ln(x)")
    assert points_of(axes, "best point found").tolist() == [pytest.approx([1 / math.e, -1 / math.e], abs=0.01)]
    assert "undefined" in legend_of(axes) and "infeasible" not in legend_of(axes)


def test_a_range_is_drawn_as_its_term_between_its_ends():
    axes = figure_of(answer_problem("x^2 <= 2", "x^3", OPTIONS), OPTIONS).axes[0]
    levels = sorted(line.get_ydata()[0] for line in axes.lines if line.get_linestyle() == "--")
    assert levels == pytest.approx([-(8**0.5), 8**0.5])
    assert points_of(axes, "value")[:, 1].max() == pytest.approx(8**0.5, abs=0.01)


def test_rounding_beside_an_end_does_not_make_it_infeasible():
    axes = drawn("maximize abs(sin(x) - (x - 0.16605*x^3 + 0.00761*x^5)) subject to x in [0, pi/2]")
    assert points_of(axes, "end point, included")[:, 0] == pytest.approx([0, math.pi / 2])
    assert "end point, excluded" not in legend_of(axes)


def test_a_graph_is_not_joined_across_a_jump():
    [graph] = [
        line for line in drawn("minimize if x < 1 then 2 - x else x + 1").lines if line.get_label() == "objective"
    ]
    assert np.nanmax(np.abs(np.diff(graph.get_ydata()))) < 0.1


def test_a_number_beyond_floating_point_is_not_called_undefined():
    assert "undefined, or too large to sample" in legend_of(drawn("minimize 10^400*x^2"))


@pytest.mark.parametrize(
    "text", ["x*y > 1", "ln(x) <= 1", "(declare-const x Real)(assert (< x 0))(minimize (* x x))(check-sat)"]
)
def test_a_picture_says_that_it_is_sampled_and_costs_no_sign_chart(text):
    result = answered(text)
    assert b"is sampled in floating point, and is not certified" in picture(result, "a.svg", OPTIONS)
    assert result.to_json() == answer_problem(text, None, Options()).to_json()


@pytest.mark.parametrize("text", ["x + y < z", "minimize x + y + z", "pi > 3"])
def test_a_question_without_a_picture_is_refused_before_the_search(text):
    with pytest.raises(InputError, match="--plot draws"):
        answered(text)


def test_the_command_draws_a_region_that_is_out_of_scope(tmp_path, capsys):
    region, proof = tmp_path / "region.svg", tmp_path / "proof.json"
    assert main(["-e", "y < sin(x)", "--plot", str(region), "-o", str(proof)]) == 3
    assert capsys.readouterr().out == "unknown\n"
    assert region.exists() and not proof.exists()
