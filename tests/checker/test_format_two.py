"""How the records that format 2 adds are printed and explained."""

import json

import pytest

import bkr_producer
from checker import commands
from checker.handmade import X, answer, certificate, chart, lemma, linear


@pytest.fixture
def shown(capsys, tmp_path):
    """The lines without their indentation, and the details of the first answer."""
    check = commands.checker(capsys, tmp_path)

    def shown(certificate):
        status, out, err = check(certificate, "--explain", "--oracle")
        assert (status, err) == (0, "") and "cannot be shown" not in out and "None" not in out, out
        details = json.loads(check(certificate, "--json")[1])["details"]["answers"][0]
        return "\n".join(map(str.strip, out.splitlines())), details

    return shown


def assume(*pairs):
    return [{"polynomial": index, "relation": relation} for index, relation in pairs]


def sum_of(polynomial, *terms):
    return {"polynomial": polynomial, "terms": [{"coefficient": c, "factors": factors} for c, factors in terms]}


def test_a_set_with_a_pole(shown):
    cells = {"cells": [False, False, True], "multiplicities": None, "undefined": [False, True, False]}
    proof = answer("solutions", solutions=cells, polynomials=[X], charts=[chart([linear(0)], [(0, 0)])])
    text, details = shown(certificate("1/x > 0", proof))
    assert text.startswith("VERIFIED (0, inf)\n") and "\nundefined on {0}\n" in text
    assert "- at 0: x = 0\nthe formula is undefined, as “x != 0” is false" in text
    assert details["undefined"] == "{0}"


def test_a_range_with_points_that_give_no_value(shown):
    cells = {"cells": [False], "multiplicities": None, "undefined": [True]}
    parts = {"lemmas": [lemma(1, False), lemma(2, True)], "uses": [0, 1], "charts": [chart([], [], variable=1)]}
    text, details = shown(certificate("true", answer("solutions", solutions=cells, **parts), range="x/0"))
    assert "\nsome points give no value" in text and "undefined on" not in text and details["partly_undefined"]
    assert "is false or undefined for all x." in text and "is true or undefined for some x." in text


@pytest.mark.parametrize(("statement", "undefined"), [("x/0 > y", "true"), ("false and x > y", "false")])
def test_an_equivalent_says_where_it_is_undefined_if_anywhere(shown, statement, undefined):
    proof = answer("equivalent", equivalent="false", undefined=undefined, lemmas=[lemma(None, False)], uses=[0])
    text, details = shown(certificate(statement, proof))
    assert ("\nundefined where true\n" in text) == ("undefined" in details) == (undefined == "true")
    assert "undefined just where" in text


def test_the_points_of_a_system(shown):
    produced = json.loads(bkr_producer.decide("x^2 = x + 1 and y^3 = 2 and z = 1/2").to_json())
    text, details = shown(produced | {"version": 2})
    assert (
        "exactly 2 solutions:\n"
        "x = (1 - √5)/2, y = r1, z = 1/2\n"
        "x = (1 + √5)/2, y = r1, z = 1/2\n"
        "r1 = the root of y^3 - 2 in "
    ) in text
    assert details["points"][1]["x"]["radical"] == "(1 + √5)/2" and "just at the points that are listed" in text


@pytest.mark.parametrize(
    ("core", "names", "line"),
    [
        ([0], ["|a\\x20b|"], "|a\\x20b|"),
        ([0, 2, 3], ["|a\\x20b|", None, "not p"], "|a\\x20b|, not p, 1 without a name"),
    ],
)
def test_a_core_by_its_names(shown, core, names, line):
    script = (
        "(declare-const p Bool)(assert (! false :named |a b|))(assert (! true :named c))(assert true)"
        "(check-sat-assuming ((not p)))"
    )
    text, details = shown(certificate(script, answer("unsat", core=core, lemmas=[lemma(None, False)], uses=[0])))
    assert f"\nunsatisfiable core: {line}\n" in text and details["core"] == names
    assert "even the assertions of the core cannot be satisfied" in text


def test_a_root_is_shown_as_a_root_and_not_as_a_variable(shown):
    polynomials = [{"x1": 1}, {"x1^2": 1, "x0": -1}, {"x1": 1, "1": -2}, {"x0": 1, "1": -4}]
    values = [[0, [4, 1]], [1, [2, 1]]]
    witness = [{"variable": x, "lower": value, "upper": value, "chart": None} for x, value in values]
    lemmas = [lemma(None, True, values=values, members=[0, 1, 2, 3])]
    proof = answer("true", witness=witness, polynomials=polynomials, lemmas=lemmas, uses=[0])
    text, details = shown(certificate("exists x. √x = 2", proof))
    assert "witness:\nx = 4\nstatement, as it was read:\nexists x. sqrt(x) = 2\n" in text
    assert details == {"witness": {"x": {"exact": "4"}}}
    assert "- at x = 4, sqrt(x) = 2: sqrt(x) > 0, sqrt(x)^2 - x = 0, " in text and "one more variable" in text


SQUARES = [{"x0": 1, "x1": -1}, {"x0^2": 1, "x0*x1": -2, "x1^2": 1, "1": 3}]


def test_a_sum_that_settles_the_formula(shown):
    lemmas = [lemma(0, False, sums=[sum_of(1, (1, [[0, 2]]), (3, []))])]
    proof = answer("true", polynomials=SQUARES, lemmas=lemmas, uses=[0])
    assert (
        "Sum: x^2 - 2*x*y + y^2 + 3 = (x - y)^2 + 3\n"
        "Its terms give x^2 - 2*x*y + y^2 + 3 > 0.\n"
        "In what is left, the formula is true by these signs.\n"
    ) in shown(certificate("forall x, y. x^2 + y^2 + 3 > 2*x*y", proof))[0]


def test_a_sum_that_leaves_no_point_and_a_branch_to_it(shown):
    polynomials = [X, {"x1": 1}, {"x0": 1, "x1": -2}]
    farkas = sum_of(2, (1, [[0, 1]]), (-2, [[1, 1]]))
    lemmas = [
        lemma(0, False, assumptions=assume((0, ">"), (1, "<"), (2, "<=")), sums=[farkas]),
        lemma(0, False, assumptions=assume((0, ">"), (1, "<")), branches=[{"lemma": 0, "assumption": 2}]),
        lemma(0, False, assumptions=assume((0, ">")), branches=[{"lemma": 1, "assumption": 1}]),
        lemma(0, False, branches=[{"lemma": 2, "assumption": 0}]),
    ]
    proof = answer("true", polynomials=polynomials, lemmas=lemmas, uses=[3])
    text, _ = shown(certificate("forall x, y. x > 0 and y < 0 -> x > 2*y", proof))
    assert (
        "Sum: x - 2*y = x - 2·y\n"
        "As x > 0, y < 0, its terms give x - 2*y > 0.\n"
        "That contradicts x - 2*y <= 0, so no point satisfies the assumptions.\n"
    ) in text
    assert (
        "Branch: lemma 3 covers x > 0, which leaves x <= 0.\nIn what is left, the formula is true, as “x > 0” is false."
    ) in text


def test_a_case_that_an_assumption_on_the_variable_empties(shown):
    moving = lemma(0, False, variable=0, members=[0], systems=[linear(0)], assumptions=assume((0, "<")))
    lemmas = [moving, lemma(0, False, branches=[{"lemma": 0, "assumption": 0}])]
    text, _ = shown(certificate("forall x. x < 0 or x >= 0", answer("true", polynomials=[X], lemmas=lemmas, uses=[1])))
    assert "- at a root of system 1: x has no possible sign\nno point satisfies the assumption x < 0" in text


def test_a_summary_says_that_the_formula_is_partly_undefined(tmp_path, capsys):
    for undefined, expected in ("true", True), ("false", None):
        statement = "x/0 > y" if expected else "false and x > y"
        proof = answer("equivalent", equivalent="false", undefined=undefined, lemmas=[lemma(None, False)], uses=[0])
        path = commands.write(tmp_path, {"c.json": json.dumps(certificate(statement, proof))}) / "c.json"
        assert json.loads(commands.run(capsys, path, "--json")[1]).get("has_undefined_points") is expected


def test_an_equivalent_that_is_called_unknown_is_an_answer(tmp_path, capsys):
    lemmas = [lemma(None, False, assumptions=[{"polynomial": 0, "relation": ">"}])]
    lemmas.append(lemma(None, False, branches=[{"lemma": 0, "assumption": 0}]))
    proof = answer("equivalent", equivalent="unknown", polynomials=[{"x0": 1}], lemmas=lemmas, uses=[1])
    path = commands.write(tmp_path, {"c.json": json.dumps(certificate("unknown", proof))}) / "c.json"
    assert [commands.run(capsys, path, "--expect", expected)[0] for expected in ("unknown", "true")] == [0, 1]
