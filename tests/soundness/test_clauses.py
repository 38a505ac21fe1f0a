"""Each clause of each rule, from both sides: a certificate that just obeys it, and one that just breaks it.

The certificates are built on import, so that a mutant of the checker costs only their checks.
"""

import json
import tracemalloc
from pathlib import Path

import pytest

from bkr_checker import Rejected, verify
from checker.handmade import ONE, X, division
from soundness.building import FORMS, Proof, rational, step, value
from soundness.forge import contradiction, two_points
from soundness.mutants import replaced

SAMPLES = [path.read_text() for path in (Path(__file__).parents[2] / "certificates").glob("v*/*.json")]
ACCEPTED, REJECTED = {}, {}
LEMMA, CHART = ".lemmas[0]", ".charts[0]"
SYSTEM = LEMMA + ".systems[0]"
QUERY, STEP = SYSTEM + ".queries", SYSTEM + ".steps"


def accepts(name, certificate):
    assert name not in ACCEPTED
    ACCEPTED[name] = json.dumps(certificate)
    return certificate


def rejects(name, rule, path, certificate, **changes):
    """The path is within the first answer. So is each change's name, with `_` between its keys."""
    for keys, new in changes.items():
        keys = [int(key) if key.isdigit() else key for key in keys.split("_")]
        certificate = replaced(certificate, ("answers", 0, *keys), new)
    certificate = certificate | {"version": 2}
    assert (name := f"{rule}: {name}") not in REJECTED
    REJECTED[name] = json.dumps(certificate), rule, "$.answers[0]" + path


def in_system(**changes):
    return {f"lemmas_0_systems_0_{keys}": new for keys, new in changes.items()}


def without_cases(statement, names="x"):
    return Proof(statement, names).lemma(False).answer("true")


def answer_kinds():
    decided = Proof("exists x. true").lemma(True).answer("true")
    rejects("sat in the plain language", "answer-kind", "", decided, answer="sat")
    rejects("true in SMT-LIB", "answer-kind", "", decided | {"statement": "(check-sat)"})
    rejects("a set for a sentence", "answer-kind", "", decided, solutions={"cells": [], "multiplicities": None})
    rejects("an unknown with evidence", "answer-kind", "", decided, answer="unknown")
    solved = accepts("no points", Proof("x = x").chart([]).solutions("1"))
    rejects("no set", "answer-kind", "", solved, solutions=None)
    rejects("a witness beside a set", "answer-kind", "", solved, witness=[])
    rejects("a set for a Boolean", "answer-kind", "", solved | {"statement": "x"})
    rejects("an equivalent of a sentence", "answer-kind", "", decided, equivalent="true")
    rejects("a lemma without a claim", "index", LEMMA, decided, lemmas_0_quantifier=None)
    rejects("a quantifier", "index", LEMMA, decided, lemmas_0_quantifier=1)
    rejects("a lemma in use", "index", "", decided, uses=[1])
    rejects("a variable in a polynomial", "index", ".polynomials[0]", decided, polynomials=[{"x1": 1}])
    accepts("no quantifier", Proof("1 < 2").answer("true"))
    proof = Proof("exists x. x^2 >= 0")
    proof.factorise("x^2", {"x": 2})
    accepts("an assumption that always holds", proof.lemma(True, assume=[("x^2", ">=")]).answer("true"))
    rejects("the other answer", "truth", "", decided, answer="false")


def equivalents():
    same = Proof("x = x and y = y", "xy").lemma(False, quantifier=None).answer("equivalent", equivalent="true")
    accepts("an equivalent", same)
    named = Proof("x = x and X = X or x = X", "xX").lemma(False, quantifier=None)
    accepts("an equivalent with a capital", named.answer("equivalent", equivalent="X = X"))
    named = Proof("e = e and x = x", "ex").lemma(False, quantifier=None).answer("equivalent", equivalent="x(1) = x")
    accepts("a free variable before a bracket", named)
    rejects("a free variable in an exponent", "equivalent", ".equivalent", named, equivalent="2e-1 > 0")
    for text in "true\n", "true or z > 0", "true or exists x. true", "x", "true or":
        rejects(repr(text), "equivalent", ".equivalent", same, equivalent=text)


def witnesses():
    proof = Proof("exists x. x^2 = 2").chart(["x^2 - 2"], (-2, -1), (1, 2))
    proof.lemma(True, proof.system("x^2 - 2", "x - 1", "x - 2"), quantifier=None)
    root = accepts("an irrational witness", proof.answer("true", witness=[value(0, 1, 2, chart=0)]))
    rejects("no value", "witness", ".witness", root, witness=[])
    rejects("an interval without a chart", "witness", ".witness", root, witness_0_chart=None)
    rejects("another lower end", "witness", ".witness", root, witness_0_lower=[0, 1])
    rejects("another upper end", "witness", ".witness", root, witness_0_upper=[3, 1])
    rejects("no quantifier", "witness", ".witness", root | {"statement": "(exists x. x^2 = 2) and true"})
    rejects("a Boolean with a chart", "witness", ".witness", root | {"statement": "exists x. x"})
    rejects("a witness's chart", "index", ".witness", root, witness_0_chart=1)
    rejects("a witness's variable", "index", ".witness", root, witness_0_variable=1)
    rejects("the other root", "cases", LEMMA, root, witness=[value(0, -2, -1, chart=0)])
    rejects("a claim that is not proved", "truth", "", root, uses=[])
    proof = Proof("exists x. x = 0").chart(["x"], (-1, 1)).lemma(True, quantifier=None)
    zero = proof.values(["x", "x + 1", "x - 1"], x=0).answer("true", witness=[value(0, -1, 1, chart=0)])
    accepts("a root of one term", zero)
    proof = Proof("exists x, y. true", "xy").chart(["y^2 - 2"], (-2, -1), (1, 2), x="y")
    values = [value(0, 1, 2, chart=0), value(1, 1, 2, chart=0)]
    rejects("another variable's chart", "witness", ".witness", proof.answer("true", witness=values))
    proof = Proof("exists x. x = 1").chart(["x - 1"], 1)
    rejects("a rational with a chart", "witness", ".witness", proof.answer("true", witness=[value(0, 1, chart=0)]))


def factorisations():
    proof = Proof("forall x. x^4 >= 0")
    proof.factorise("-2*x^4", {"x^2": 1, "x": 2})
    proof.factorise("x^2", {"-x": 2})
    square, path = accepts("nested squares", proof.lemma(False).answer("true")), ".factorisations[0]"
    rejects("one factor", "factorisation", path, square, factorisations_0_factors=[[2, 1]])
    rejects("the exponent 0", "factorisation", path, square, factorisations_0_factors=[[1, 4], [0, 0]])
    constant = {"polynomials_0": ONE, "factorisations_0_factors": [[2, 1], [0, 1]]}
    rejects("a constant factor", "factorisation", path, square, **constant)
    rejects("a huge exponent", "factorisation", path, square, factorisations_0_factors=[[1, 2**50]])
    rejects("two", "factorisation", ".factorisations[1]", square, factorisations=proof.factorisations[:1] * 2)
    rejects("a square may be 0", "cases", LEMMA, square | {"statement": "forall x. x^4 > 0"})
    for exponent in 3, 5:
        proof = Proof(f"forall x. x^{exponent} >= 0")
        proof.factorise(f"x^{exponent}", {"x": exponent})
        rejects(f"the odd power {exponent}", "cases", LEMMA, proof.lemma(False).answer("true"))


def evaluation():
    for body in "x > 0 or true", "not (x > 0 and false)", "ite(true, 1, 1/x) = 1", "ite(false, 1/x, 1) = 1":
        accepts(body, without_cases(f"forall x. {body}"))
    shared = "(assert (let ((a (or false false))) (or a (and true false) a (or a true))))(check-sat)"
    doubled = "(assert (let ((a true)) " + "(let ((a (or a a))) " * 40 + "a" + ")" * 42 + "(check-sat)"
    accepts("an operand that is shared 2^40 times", Proof(doubled).lemma(True).answer("sat"))
    accepts("nested and shared operands", Proof(shared).lemma(True).answer("sat"))
    proof = Proof("true or exists x, y. y > 0", "xy").lemma(False, assume=[("x*y", ">"), ("x^2", "<")])
    proof.factorise("x^2", {"x": 2})
    accepts("a square that is assumed negative", proof.answer("true"))
    accepts("iff", without_cases("forall x. (false <-> false) and not (true <-> false)"))
    accepts("a negative divisor", without_cases("forall x. 1/ite(true, -2, x) < 0 and ite(true, -1, x)^3 = -1"))
    for body in "x > 0 or false", "x > 0 and true", "x > 0 <-> x > 0", "ite(x > 0, 1, 1) = 1", "0/0 = 0", "0*(1/x) = 0":
        rejects(body, "cases", LEMMA, without_cases(f"forall x. {body}"))
        rejects(f"not ({body})", "cases", LEMMA, without_cases(f"forall x. not ({body})"))

    proof = Proof("true or exists x. x = 0").lemma(True, assume=[("x", ">="), ("-x", ">=")])
    accepts("two facts on one polynomial", proof.answer("true"))

    def outer_lemma(holds, relation):
        proof = Proof(f"true or exists y. {'' if holds else 'not'} (exists x. x > 0)", "yx")
        proof.lemma(holds, assume=[("x", relation)])
        return proof.lemma(True, quantifier=1, assume=[("x", relation)], uses=[0]).answer("true")

    accepts("a lemma that holds, with an assumption on its block", outer_lemma(True, ">"))
    rejects(
        "a lemma that does not hold, with an assumption on its block", "cases", ".lemmas[1]", outer_lemma(False, "<")
    )


def queries():
    proof = Proof("forall x. x^2 = 1 -> x < 2")
    honest = accepts("a system", proof.lemma(False, proof.system("x^2 - 1", "x - 2")).answer("true"))
    first, second = proof.lemmas[0]["systems"][0]["queries"]
    rejects("p is zero", "leading", SYSTEM, honest, polynomials_0={}, lemmas_0_members=[])
    path = QUERY + "[0].sequence[0]"
    for key in "a", "b":
        for name, terms in ("zero", {}), ("negative", {"1": -1}), ("with x", {"x0^2": 1, "1": 1}):
            changes = in_system(**{f"queries_0_sequence_0_{key}": terms})
            rejects(f"{key} {name}", "multiplier", path, honest, **changes)
    rejects("the degree stays", "remainder", path, honest, **in_system(queries_0_sequence_0_quotient=ONE))
    longer = in_system(queries_0_sequence=[*first["sequence"], division(ONE, X, ONE)])
    rejects("it goes on", "sequence-end", QUERY + "[0].sequence[2]", honest, **longer)
    rejects("twice", "query", QUERY + "[2]", honest, **in_system(queries=[first, second, first]))
    rejects("unsorted", "query", QUERY + "[1]", honest, **in_system(queries_1_factors=[1, 0]))
    rejects("none for a base step", "query", STEP + "[0]", honest, **in_system(queries=[first]))
    rejects("a factor", "index", QUERY + "[1]", honest, **in_system(queries_1_factors=[2]))
    proof = Proof("forall x. true")
    accepts("a constant p", proof.lemma(False, proof.system("3", "x")).answer("true"))
    proof = Proof("forall y. y > 0 -> exists x. y*x = 1", "yx")
    proof.lemma(True, proof.system("y*x - 1", at={"y": 1}), assume=[("y", ">")])
    scaled = proof.lemma(False, proof.system("y", x="y"), quantifier=1, x="y", uses=[0]).answer("true")
    accepts("a parameter", scaled)
    changes = in_system(queries_0_sequence_0_b={"x0": 2})
    rejects("b with a parameter", "remainder", path, scaled, **changes)


def splits():
    def split(factors, claimed, p="x^2 - 2", earlier=(), statement="forall x, y. true", **options):
        proof = Proof(statement, "xy")
        system = proof.system(p, at={"y": 1})
        system["queries"] += [proof.query(p, earlier)] if earlier else []
        system["queries"].append({"factors": sorted(map(proof.index, factors)), "sequence": None, "value": claimed})
        return proof.lemma(False, system, **options).answer("true")

    accepts("a split at a zero of the sequence", split(["x", "2*x - 3"], 0))
    accepts("a split at a fraction", split(["4 - 3*x"], 0))
    accepts("a split beyond the roots", split(["3 - 2*x", "2*x + 3"], 2))
    accepts("a split at a negative number", split(["x + 2"], 1, p="x + 1"))
    accepts("a split at zero", split(["x"], -1, p="2*x + 1"))
    accepts("a split of a quadratic's query", split(["x^2 - 3", "x - 2"], 2, earlier=["x^2 - 3"]))
    rejects("no earlier query", "split", QUERY + "[1]", split(["x^2 - 3", "x - 2"], 2))
    rejects("p with a parameter", "split", QUERY + "[1]", split(["x - 1"], -1, p="x + y"))


def steps():
    proof = Proof("forall x. x^2 = 1 -> x < 2 and x != 0")
    honest = accepts("two listed", proof.lemma(False, proof.system("x^2 - 1", "x - 2", "x")).answer("true"))
    _, _, combine, reduce = proof.lemmas[0]["systems"][0]["steps"]

    def spoil(name, rule, number, **changes):
        changes = in_system(**{f"steps_{number}_{keys}": new for keys, new in changes.items()})
        rejects(name, rule, f"{STEP}[{number}]", honest, **changes)

    spoil("no polynomial", "base", 0, polynomials=[])
    spoil("two polynomials", "base", 0, polynomials=[1, 2])
    spoil("a child", "base", 1, of=[0])
    spoil("two signs in the other order", "base", 0, **step("base", [], [], [1], FORMS[2][0], [[-1], [1]]))
    spoil("three signs in another order", "base", 0, **step("base", [], [], [1], FORMS[3][0], [[0], [1], [-1]]))
    spoil("counts", "base", 0, counts=[0])
    spoil("a base step's polynomial", "index", 0, polynomials=[3])
    spoil("a row too few", "matrix", 3, subsets=[[]], matrix=[[1, 1]])
    spoil("negated", "inverse", 0, inverse=[[-1, -1], [-1, 1]], denominator=-2)
    spoil("zero", "inverse", 0, inverse=[[0, 0], [0, 0]], denominator=0)
    spoil("a column more", "inverse", 0, inverse=[[1, 1, 0], [1, -1, 0]])
    spoil("only the diagonal is right", "inverse", 0, inverse=[[2, 2], [0, 0]])
    spoil("a candidate too few", "combine", 2, signs=combine["signs"][1:])
    spoil("a polynomial too few", "combine", 2, polynomials=[1])
    spoil("other polynomials", "combine", 2, polynomials=[2, 1])
    spoil("other subsets", "combine", 2, subsets=combine["subsets"][::-1])
    spoil("the denominator", "mixed-product", 2, denominator=2)
    spoil("a row too few", "mixed-product", 2, matrix=combine["matrix"][1:])
    spoil("the inverse", "mixed-product", 2, inverse=combine["inverse"][::-1])
    spoil("no child", "equation", 3, of=[])
    spoil("two children", "equation", 3, of=[2, 2])
    spoil("a count more", "equation", 3, counts=[*reduce["counts"], 0])
    spoil("a new subset", "reduce", 3, subsets=[[0, 0], [1]])
    rejects("no step", "system", SYSTEM, honest, **in_system(steps=[]))
    proof = Proof("exists x. x = 1 and x > 0 and x < 2 and x < 3")
    accepts("three listed", proof.lemma(True, proof.system("x - 1", "x", "x - 2", "x - 3")).answer("true"))
    proof = Proof("forall x. x^2 + 1 > 0")
    system = proof.system("x^2 + 1", "x")
    empty = system["steps"][1] | {
        "kind": "combine",
        "of": [0, 1],
        "counts": [],
        "polynomials": [1, 1],
        "denominator": 2,
    }
    system["steps"] += [empty, empty | {"kind": "reduce", "of": [2]}]
    accepts("a child without candidates", proof.lemma(False, system).answer("true"))
    system["steps"][2:] = [empty | {"of": [0] * 11 + [1], "polynomials": [1] * 12, "denominator": 2**11}]
    system["steps"].append(system["steps"][1])
    accepts("many children, one without candidates", proof.answer("true"))
    proof = Proof("exists x. x = 1 and x > 0")
    system = proof.system("x - 1", "x")
    system["steps"].insert(1, proof.system("x - 1", "x - 2")["steps"][0])
    system["queries"].append(proof.query("x - 1", ["x - 2"]))
    accepts("a step that nothing uses", proof.lemma(True, system).answer("true"))


def lemmas():
    plain = without_cases("forall x. true")
    proof = Proof("forall x. true")
    full = proof.lemma(False, proof.system("x")).answer("true")
    rejects("members need a variable", "scope", LEMMA, full, lemmas_0_variable=None, lemmas_0_systems=[])
    rejects("systems need a variable", "scope", LEMMA, full, lemmas_0_variable=None, lemmas_0_members=[])
    rejects("a bound needs a variable", "scope", LEMMA, plain, lemmas_0_bound=1)
    accepts(
        "a member needs no system if the lemma holds",
        Proof("exists x. x < 0").lemma(True, members=["x"]).answer("true"),
    )
    rejects("far left", "cases", LEMMA, Proof("exists x. x > 0").lemma(True, members=["x"]).answer("true"))
    proof = Proof("exists x. x^3 > 0")
    proof.factorise("3*x^2", {"x": 2})
    system = proof.system("x^3", "x", signs=3)
    accepts("right of a triple root", proof.lemma(True, system, members=["x^3"]).answer("true"))
    proof = Proof("exists x. x^2 > 2")
    rejects("an unknown derivative", "cases", LEMMA, proof.lemma(True, proof.system("x^2 - 2")).answer("true"))
    proof = Proof("forall y. y = 0 -> forall x. y*x + 1 > 0 and y*x = 0", "yx")
    proof.lemma(False, proof.system("x"), members=["y*x + 1", "y*x", "x"], assume=[("y", "=")])
    flat = proof.lemma(False, proof.system("y", x="y"), quantifier=1, x="y", uses=[0]).answer("true")
    accepts("flat members", flat)
    proof = Proof("true or forall y, x. y*x = 0", "yx").lemma(False, members=["y*x"], assume=[("y", "=")])
    accepts("a member that is trimmed to zero", proof.answer("true"))
    proof = Proof("exists x. x > 0 and x < 0").lemma(False, assume=[("x", "<=")])
    proof.lemma(True, proof.system("x"), uses=[0])
    rejects("settled by the opposite lemma", "cases", ".lemmas[1]", proof.answer("true"))
    proof = Proof("(exists x. true) and exists y. false", "xy").lemma(True).lemma(True, quantifier=1, uses=[0])
    rejects("settled by another quantifier's lemma", "cases", ".lemmas[1]", proof.answer("true", uses=[0, 1]))


def samples():
    def sampled(statement, members, sample, bound, names="x"):
        proof = Proof(statement, names)
        systems = [*map(proof.system, members), proof.system(sample, *members)]
        return proof.lemma(False, *systems, members=members, bound=bound).answer("true")

    accepts("a sample in the second variable", sampled("forall y, x. x < 0 or x >= 0", ["x"], "x^2 - 1", 1, "yx"))
    tight = accepts("Cauchy's bound", sampled("forall x. 2*x < 4 or 2*x >= 4", ["2*x - 4"], "x^2 - 9", 3))
    apart = "forall x. x^2 > 2 or x^2 <= 2 or x = 9"
    accepts("a sample between irrationals", sampled(apart, ["x^2 - 2", "x - 9"], "(x^2 - 400)*(3*x^2 - 18*x - 2)", 20))
    accepts("the bound 1", sampled("forall x. x < 0 or x >= 0", ["x"], "x^2 - 1", 1))
    rejects("the bound 0", "sample", LEMMA, sampled("forall x. true", ["2*x"], "x^2 - 1", 0))
    rejects("a bound at the root", "sample", LEMMA, sampled("forall x. true", ["3*x - 4"], "x^2 - 4", 2))
    rejects("no member", "sample", LEMMA, tight, lemmas_0_members=[])
    rejects("no system", "sample", LEMMA, tight, lemmas_0_systems=[])
    rejects("only the sample", "cover", LEMMA, tight, lemmas_0_systems=tight["answers"][0]["lemmas"][0]["systems"][1:])
    for member in "3", "x + y":
        proof = Proof("forall x, y. true", "xy")
        proof.lemma(False, proof.system("x^2 - 4"), members=[member], bound=2)
        rejects(f"the member {member}", "sample", LEMMA, proof.answer("true"))


def charts():
    rows = [[1, -1], [0, -1], [-1, -1], [-1, 0], [-1, 1], [0, 1], [1, 1]]
    proof = Proof("x^2 = 2").chart(["x^2 - 2", "x"], (-2, -1), 0, (1, 2), columns=["x^2 - 2", "x"], rows=rows)
    honest = accepts("a chart", proof.solutions("0100010", [1, 0, 1]))
    accepts("intervals that touch", Proof("x^2 < 2").chart(["x^2 - 2"], (-2, 0), (0, 2)).solutions("00100"))
    accepts("a shared rational root", Proof("x = 0").chart(["x", "x^2 - x"], 0, 1).solutions("01000", [1, 0]))
    proof = Proof("x = 0").chart(["x"], 0)
    proof.charts[0]["systems"] = [proof.system("x", "x - 1", "x - 2")]
    accepts("a chart's system that lists polynomials", proof.solutions("010"))
    rejects("a chart's variable", "index", CHART, honest, charts_0_variable=1)
    rejects("a constant", "chart-members", CHART + ".systems[1]", honest, polynomials_1=ONE)
    rejects("the ends exchanged", "chart-points", CHART, honest, charts_0_points_2=[rational(2), rational(1)])
    rejects("a point twice", "chart-points", CHART, Proof("x^2 = 1").chart(["x^2 - 1"], 1, 1).solutions("01010"))
    rejects("an overlap", "chart-points", CHART, Proof("x = x").chart(["x^2 - 2"], (-2, 1), (0, 2)).solutions("11111"))
    rejects("no root", "chart-points", CHART + ".points[1]", honest, charts_0_points_1=[rational(1), rational(1)])
    rejects("a row too few", "chart-rows", CHART, honest, charts_0_rows=rows[:-1])
    rejects("rows without columns", "chart-rows", CHART, honest, charts_0_columns=[])
    rejects(
        "a sign that is not established",
        "chart-rows",
        CHART,
        Proof("x = x").chart([], columns=["x"], rows=[[0]]).solutions("1"),
    )
    accepts("a constant column", Proof("x = x").chart([], columns=["2"], rows=[[1]]).solutions("1"))
    rejects("no chart", "solutions", ".solutions", honest, charts=[])
    rejects("a cell too few", "solutions", ".solutions", honest, solutions_cells=[False, True])
    two = "x = x or exists y. true"
    rejects("another variable's chart", "solutions", ".solutions", Proof(two, "xy").chart([], x="y").solutions("1"))
    proof = Proof(two, "xy")
    proof.factorise("x*y", {"x": 1, "y": 1})
    proof.chart([], columns=["x*y"], rows=[[0]])
    rejects("a column with another variable", "chart-rows", CHART, proof.solutions("1"))
    proof = Proof(two, "xy").chart(["x + y"], 0)
    rejects("another variable", "chart-members", CHART + ".systems[0]", proof.solutions("111"))


def multiplicities():
    path = ".solutions"
    rejects("an inequality", "multiplicity", path, Proof("x <= 0").chart(["x"], 0).solutions("110", [1]))
    rejects("zero", "multiplicity", path, Proof("x = x").chart([]).solutions("1", []))
    rejects("an unknown pair", "multiplicity", path, Proof("abs(x) = 0").chart(["x"], 0).solutions("010", [1]))
    proof = Proof("ite(exists y. true, x, 1) = 0", "yx").chart(["x"], 0).lemma(True)
    accepts("a side that a lemma selects", proof.solutions("010", [1]))
    accepts("a constant", Proof("x = x + 1").chart(["x"], 0).solutions("000", [0]))
    proof = Proof("x^3 + x = 0")
    proof.factorise("x^3 + x", {"x": 1, "x^2 + 1": 1})
    accepts("a factor without roots", proof.chart(["x", "x^2 + 1"], 0).solutions("010", [1]))
    proof = Proof("x^6 = 0")
    proof.factorise("x^6", {"x^2": 3})
    proof.factorise("x^2", {"x": 2})
    accepts("nested powers", proof.chart(["-x"], 0).solutions("010", [6]))


def moving_assumptions():
    def refuting(holds, relation):
        """The body is of no use, so the lemma holds only if no x satisfies its assumptions."""
        proof = Proof("true or exists x, y. y > 0", "xy")
        systems = proof.system("x", "x - 1"), proof.system("x - 1", "x")
        return proof.lemma(holds, *systems, assume=[("x", relation), ("x - 1", ">")]).answer("true")

    proof = Proof("forall y. (forall x. y > 0 or y <= 0)", "yx")
    outer = proof.lemma(False, proof.system("y", x="y"), x="y").lemma(False, quantifier=1, uses=[0]).answer("true")
    accepts("a variable of another quantifier", outer)
    rejects("a lemma's variable", "index", LEMMA, outer, lemmas_0_variable=2)
    accepts("signs that no x has", refuting(False, "<"))
    rejects("signs that some x has", "cases", LEMMA, refuting(False, ">"))
    rejects("a moving assumption where the lemma holds", "scope", LEMMA, refuting(True, "<"))
    proof = Proof("true or exists x. x^2 < 0")
    proof.lemma(False, proof.system("x^2"), assume=[("x", ">")])
    rejects("a moving assumption gives no derivative", "cases", LEMMA, proof.answer("true"))
    proof = Proof("true or exists x. false").lemma(True, assume=[("x", ">"), ("1", ">"), ("-x", ">")])
    accepts("contradictory assumptions", proof.answer("true"))
    proof = Proof("true or exists x. x > 0", "x").lemma(False, assume=[("-1", ">")])
    rejects("a false constant assumption", "cases", LEMMA, proof.answer("true"))


def sums():
    def summed(claim, *terms, assume=(), p="x + y"):
        return Proof(f"true or forall x, y. {claim}", "xy").lemma(False, assume=assume).sum(p, *terms).answer("true")

    parts = (1, {"x": 1}), (1, {"y": 1})
    # Each row has the relations of x and y to 0, the strongest that follows for x + y, and one that does not.
    for x, y, known, unknown in [
        (">", ">=", ">", "<"),
        (">=", ">=", ">=", ">"),
        ("<", "=", "<", ">"),
        ("<=", "<=", "<=", "<"),
        ("=", "=", "=", "!="),
        ("!=", "=", None, "!="),
        (">", "<", None, "!="),
        (">", "<=", None, ">="),
    ]:
        assume = [("x", x), ("y", y)]
        if known:
            accepts(f"x {x} 0 and y {y} 0", summed(f"x + y {known} 0", *parts, assume=assume))
        rejects(f"x {x} 0 and y {y} 0", "cases", LEMMA, summed(f"x + y {unknown} 0", *parts, assume=assume))
    squares = (2, {"x - y": 2}), (3, {"x": 2, "y": 4}), (1, {})
    whole = "2*(x - y)^2 + 3*x^2*y^4 + 1"
    honest = accepts("squares, and a negative multiple", summed(f"{whole} > 0", *squares, p=f"-2*({whole})"))
    accepts("the coefficient 0", summed("x^2 >= 0", (1, {"x": 2}), (0, {"y": 1}), p="x^2"))
    rejects("a sum's polynomial", "index", LEMMA + ".sums[0]", honest, lemmas_0_sums_0_polynomial=9)
    rejects("a term's factor", "index", LEMMA + ".sums[0]", honest, lemmas_0_sums_0_terms_0_factors=[[9, 1]])
    rejects("no terms", "sum", LEMMA + ".sums[0]", honest, lemmas_0_sums_0_terms=[])
    rejects("sums beside a variable", "scope", LEMMA, honest, lemmas_0_variable=0)
    cycle = (1, {"x": 1}), (1, {"y - x": 1}), (1, {"-y": 1})
    weak = [("x", ">="), ("y - x", ">=")]
    accepts("a strict cycle", summed("x > 7", *cycle, assume=[*weak, ("-y", ">")], p="0"))
    rejects("a weak cycle", "cases", LEMMA, summed("x > 7", *cycle, assume=[*weak, ("-y", ">=")], p="0"))
    proof = Proof("true or forall x, y. x + y + 1 > 0", "xy").lemma(False, assume=[("x", ">="), ("y", ">=")])
    proof.sum("x + y", *parts).sum("x + y + 1", (1, {"x + y": 1}), (1, {}))
    chained = accepts("a sum of an earlier sum", proof.answer("true"))
    rejects("a sum of a later sum", "cases", LEMMA, chained, lemmas_0_sums=proof.lemmas[0]["sums"][::-1])
    accepts("a term without a sign", summed("y > 0", *parts, assume=[("x", "<"), ("x", ">")]))


def branches():
    proof = Proof("forall x, y. x >= 0 and y >= 0 -> x + y >= 0", "xy").lemma(False, assume=[("x", "<")])
    proof.lemma(False, assume=[("x", ">="), ("y", "<")])
    proof.lemma(False, assume=[("x", ">="), ("y", ">=")]).sum("x + y", (1, {"x": 1}), (1, {"y": 1}))
    honest = accepts("two branches", proof.lemma(False, uses=[2]).branch(0).branch(1, 1).answer("true"))
    last, path = ".lemmas[3]", ".lemmas[3].branches"
    rejects("the other order", "branch", path + "[0]", honest, lemmas_3_branches=proof.lemmas[3]["branches"][::-1])
    rejects("the other assumption", "branch", path + "[1]", honest, lemmas_3_branches_1_assumption=0)
    rejects("a branch's assumption", "index", path + "[0]", honest, lemmas_3_branches_0_assumption=1)
    rejects("a branch too few", "cases", last, honest, lemmas_3_branches=proof.lemmas[3]["branches"][:1])
    rejects("branches beside a variable", "scope", last, honest, lemmas_3_variable=0)

    def without_a_sign(body):
        """The branches leave x no sign. The last lemma assumes nothing, so its case does not count as empty."""
        proof = Proof(f"true or exists x. {body}").lemma(False, assume=[("x", ">")]).lemma(False, assume=[("x", "<=")])
        return proof.lemma(False).branch(0).branch(1).answer("true")

    accepts("a comparison without a sign is true", without_a_sign("x > 0 and not x > 0"))
    rejects("it is not false", "cases", ".lemmas[2]", without_a_sign("x > 0 and x <= 0"))
    proof = Proof("(forall x. true) and forall y. y > 0", "xy").lemma(False, assume=[("y", "<=")])
    proof.lemma(False, quantifier=1).branch(0)
    rejects("another quantifier", "branch", ".lemmas[1].branches[0]", proof.answer("true", uses=[0, 1]))


def values():
    proof = Proof("exists x, y. 2*x = 1 and x*y^2 > 4 and 3*y < 2*x - 9", "xy").lemma(True)
    honest = proof.values(["2*x - 1", "x*y^2 - 4", "3*y - 2*x + 9"], x="1/2", y="-10/3").answer("true")
    accepts("values", honest)
    pairs = proof.lemmas[0]["values"]
    rejects("a member too few", "cases", LEMMA, honest, lemmas_0_members=[0, 1])
    rejects("a value too few", "cases", LEMMA, honest, lemmas_0_values=pairs[:1])
    rejects("out of order", "values", LEMMA, honest, lemmas_0_values=pairs[::-1])
    rejects("twice", "values", LEMMA, honest, lemmas_0_values=pairs[:1] + pairs)
    rejects("values beside a variable", "scope", LEMMA, honest, lemmas_0_variable=0)
    rejects("values beside a bound", "scope", LEMMA, honest, lemmas_0_bound=0)
    rejects("values beside sums", "scope", LEMMA, honest, lemmas_0_sums=[{"polynomial": 0, "terms": []}])
    proof = Proof("true or exists y, x. 6*x*y > 2*y and y >= 0", "yx").lemma(True, assume=[("y", ">")])
    parametric = accepts("values beside a parameter", proof.values(["6*x*y - 2*y"], x="1/2").answer("true"))
    rejects("a parameter that may be 0", "cases", LEMMA, parametric, lemmas_0_assumptions_0_relation=">=")


def undefined_terms():
    def on_the_line(statement, cells, undefined):
        return Proof(statement).chart(["x"], 0).solutions(cells, undefined=undefined)

    pole = accepts("a pole", on_the_line("1/x > 0", "001", "010"))
    path = ".solutions"
    rejects("true and undefined", "solutions", path, pole, solutions_undefined=[False, True, True])
    rejects("an entry too few", "solutions", path, pole, solutions_undefined=[False, True])
    rejects("an entry too many", "solutions", path, pole, solutions_undefined=[False, True, False, True])
    rejects("undefined where it is false", "solutions", path, pole, solutions_undefined=[True, True, False])
    rejects("undefined where it is true", "solutions", path, on_the_line("1/x > 0", "000", "011"))
    rejects("the wrong key", "answer-kind", "", pole, undefined="x = 0")
    for statement, cells, undefined in [
        ("not 1/x > 0", "100", "010"),
        ("0 < (1/x)^2 + 0*x", "101", "010"),
        ("(1/x)/2 > 0", "001", "010"),
        ("2/(1/x) > 0", "001", "010"),
        ("1/x > 0 or x = 0", "011", "000"),
        ("1/x > 0 or x < 0", "101", "010"),
        ("1/x > 0 and x != 0", "001", "000"),
        ("1/x > 0 and x >= 0", "001", "010"),
        ("1/x > 0 <-> x > 0", "101", "010"),
        ("x >= 0 <-> 1/x < 0", "000", "010"),
        ("ite(x = 0, 1, 1/x) > 0", "011", "000"),
        ("ite(x >= 0, 1/x, 1) > 0", "101", "010"),
        ("ite(x > 0, 1, 1/x) > 0", "001", "010"),
        ("ite(1/x > 0, 1, 1) > 0", "101", "010"),
    ]:
        accepts(statement, on_the_line(statement, cells, undefined))

    # The statement has two quantifiers, so the second has the translations 4 and 5.
    proof = Proof("(exists z. true) and exists y. 1/x > 0", "zyx").chart(["x"], 0, x="x")
    proof.lemma(True, quantifier=2).lemma(True, quantifier=3)
    proof.lemma(True, quantifier=4, assume=[("x", ">")]).lemma(False, quantifier=4, assume=[("x", "=")])
    proof.lemma(False, quantifier=4, assume=[("x", "<")]).lemma(False, quantifier=5, assume=[("x", "<")])
    proof.lemma(True, quantifier=5, assume=[("x", "=")]).lemma(True, quantifier=5, assume=[("x", ">")])
    under = accepts("under a quantifier", proof.solutions("001", undefined="010", uses=list(range(8))))
    rejects("a translation", "index", LEMMA, under, lemmas_0_quantifier=6)
    rejects("surely for possibly", "cases", ".lemmas[6]", under, lemmas_6_quantifier=4)
    rejects("a translation without `undefined`", "index", LEMMA, proof.solutions("001"))

    proof = Proof("(exists z. true) and 1/x > 0 and y = y", "zxy").lemma(True, quantifier=1).lemma(True, quantifier=2)
    proof.lemma(False, proof.system("x"), quantifier=None, uses=[0, 1])
    both = accepts("an undefined equivalent", proof.answer("equivalent", equivalent="x > 0", undefined="x = 0"))
    rejects("undefined too often", "cases", ".lemmas[2]", both, undefined="x <= 0")
    rejects("true too often", "cases", ".lemmas[2]", both, equivalent="x >= 0")
    rejects("an unreadable `undefined`", "equivalent", ".undefined", both, undefined="w = 0")


def points():
    listed = two_points().answer("equivalent", equivalent="x^2 = 1 and y = 0", points=[[0, 0], [1, 0]])
    accepts("two points", listed)
    rejects("out of order", "points", ".points", listed, points=[[1, 0], [0, 0]])
    rejects("twice", "points", ".points", listed, points=[[0, 0], [1, 0], [1, 0]])
    rejects("an entry too many", "points", ".points", listed, points=[[0, 0], [1, 0, 0]])
    rejects("a point of a chart", "index", ".points", listed, points=[[0, 0], [1, 1]])
    rejects("the charts exchanged", "points", ".points", listed, charts=listed["answers"][0]["charts"][::-1])
    rejects("none", "cases", LEMMA, listed, points=[])
    proof = Proof("x and y > 0 and false", "xy").chart([]).chart([], x="y").lemma(False, quantifier=None)
    nowhere = proof.answer("equivalent", equivalent="false", points=[])
    rejects("a Boolean", "points", ".points", nowhere)
    accepts("no points at all", nowhere | {"statement": "x > 0 and y > 0 and false"})
    rejects("points for a sentence", "answer-kind", "", without_cases("forall x. true"), points=[])


def cores():
    core = accepts("a core", contradiction().answer("unsat", core=[0, 1]))
    accepts("a core that is not the smallest", contradiction().answer("unsat", core=[0, 1, 2]))
    proof = Proof("(declare-const x Real)(assert (> x 0))(check-sat)").lemma(
        False, quantifier=None, assume=[("x", "<")]
    )
    rejects("a core's lemma that assumes too much", "truth", "", proof.answer("unsat", core=[0]))
    rejects("out of order", "core", ".core", core, core=[1, 0])
    rejects("a conjunct", "index", ".core", core, core=[0, 1, 3])
    rejects("a core that is not refuted", "truth", "", core, uses=[])
    rejects("a core beside a witness", "answer-kind", "", core, witness=[])
    rejects("a core in the plain language", "answer-kind", "", without_cases("forall x. true"), core=[])


for build in answer_kinds, equivalents, witnesses, factorisations, evaluation, queries, splits, steps, lemmas, samples:
    build()
for build in charts, multiplicities, moving_assumptions, sums, branches, values, undefined_terms, points, cores:
    build()


@pytest.mark.untraced
def test_the_stored_samples_verify():
    assert all(verify(text).answers for text in SAMPLES)


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(name):
    assert verify(ACCEPTED[name]).answers


def test_an_empty_product_is_not_built_up_first():
    tracemalloc.start()
    try:
        verify(ACCEPTED["many children, one without candidates"])
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 300_000  # the 2^11 candidates of the other children would take more


@pytest.mark.parametrize("name", REJECTED)
def test_rejected(name):
    text, rule, path = REJECTED[name]
    with pytest.raises(Rejected) as error:
        verify(text)
    assert (error.value.rule, error.value.path) == (rule, path)
