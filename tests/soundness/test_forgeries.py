"""Each file in certificates/forged is rejected by its rule, and nothing else stands between it and a false VERIFIED."""

import csv
import json

import pytest

from bkr_checker import Rejected, cli, verify
from soundness import forge, forge_three, honest, truth, weakened
from soundness.building import Proof
from soundness.forge import FOLDER
from soundness.mutate_certificates import RULES

FORGERIES = list(csv.DictReader((FOLDER / "index.tsv").read_text().splitlines(), delimiter="\t"))
# These rules refuse whatever is not proved, so any false claim passes without them. One slip inside must do.
SLIPS = {
    "sign_of_a_non_member.json": weakened.carries_every_sign,
    "sign_of_a_non_member_at_a_sample.json": weakened.carries_every_sign,
    "unguarded_denominator.json": weakened.divides_by_zero,
    "lemma_for_another_subformula.json": weakened.confuses_quantifiers,
    "assumption_not_discharged.json": weakened.ignores_assumptions,
    "negative_multiplier_in_a_sum.json": weakened.ignores_coefficients,
    "weak_sign_taken_for_strict.json": weakened.never_sums_to_zero,
    "missing_branch.json": weakened.drops_the_boundary,
}
# These are honest proofs of what their statements would be if they were misread.
MISREADINGS = {
    "captured_variable.json": "(declare-const x Real)(assert (exists ((y Real)) (> y y)))(check-sat)",
    "captured_argument.json": "exists x. (exists y. y > y)",
    "negative_root_for_the_positive.json": "exists v. v^2 = 4 and v = -2",
    "extraneous_solution.json": "exists x, v. v^2 = x + 2 and v = x",
}
# The fact of a sum is about what its terms do add up to, so a second rule stands in the way.
GUARDED_TWICE = {"terms_that_do_not_add_up.json": "cases"}

each_forgery = pytest.mark.parametrize("forgery", FORGERIES, ids=lambda forgery: forgery["file"])


def problem_file(name):
    path = (FOLDER / name).with_suffix(".txt")
    return path if path.exists() else None


def check(name):
    problem = problem_file(name)
    return verify((FOLDER / name).read_text(), problem and problem.read_text())


@pytest.mark.untraced
def test_the_folder_is_what_the_script_writes():
    assert {path.name: path.read_text() for path in FOLDER.iterdir()} == forge.files()


def test_every_rule_of_the_specification_has_a_forgery():
    assert set(RULES) == {forgery["rule"] for forgery in FORGERIES}


def test_each_is_rejected_by_its_rule_at_its_path():
    for forgery in FORGERIES:
        with pytest.raises(Rejected) as error:
            check(forgery["file"])
        assert (error.value.rule, error.value.path) == (forgery["rule"], forgery["path"]), forgery["file"]


@each_forgery
def test_the_command_says_so(forgery, capsys):
    problem = problem_file(forgery["file"])
    assert cli.main([str(FOLDER / forgery["file"]), *(["--problem", str(problem)] if problem else [])]) == 1
    out, err = capsys.readouterr()
    assert out.startswith(f"REJECTED {forgery['path']}: rule {forgery['rule']}: ")
    assert "VERIFIED" not in out + err


@each_forgery
def test_the_claim_is_as_the_index_says(forgery):
    certificate = json.loads((FOLDER / forgery["file"]).read_text())
    if disproof := forge_three.DISPROOFS.get(forgery["file"]):
        assert disproof()
        return
    assert truth.is_true(certificate) == (forgery["claim"] == "true")
    if problem := problem_file(forgery["file"]):
        assert not truth.is_true(certificate | {"statement": problem.read_text()})


@each_forgery
def test_it_passes_without_its_rule(forgery, monkeypatch):
    weakened.without(monkeypatch, forgery["rule"])
    if forgery["file"] in GUARDED_TWICE:
        with pytest.raises(Rejected, match=f"rule {GUARDED_TWICE[forgery['file']]}"):
            check(forgery["file"])
    else:
        assert check(forgery["file"]).answers


@pytest.mark.parametrize("name", MISREADINGS)
def test_it_proves_the_misread_statement(name):
    assert verify(json.dumps(json.loads((FOLDER / name).read_text()) | {"statement": MISREADINGS[name]})).answers


def test_an_order_is_never_guessed(monkeypatch):
    """Without a factorisation no sign of x^2 is known, so `solutions` objects first."""
    weakened.without(monkeypatch, "solutions")
    with pytest.raises(Rejected, match="rule multiplicity: a factor is no member"):
        verify(json.dumps(Proof("x^2 = 0").chart(["x"], 0).solutions("010", [0])))


@pytest.mark.parametrize("name", SLIPS)
def test_it_passes_after_one_slip(name, monkeypatch):
    SLIPS[name](monkeypatch)
    assert check(name).answers


@pytest.mark.parametrize("path", sorted((FOLDER.parent / "v1").glob("*.json")), ids=lambda path: path.name)
def test_honest_claims_are_found_true(path):
    assert truth.is_true(json.loads(path.read_text()))


@pytest.mark.parametrize(
    "name",
    [
        "least_square",
        "root_of_two",
        "greatest_below",
        "infimum_zero",
        "unbounded",
        "infeasible",
        "guarded",
        "solved_form",
    ],
)
def test_honest_claims_of_format_3_are_found_true(name):
    assert truth.is_true(getattr(honest, name)())
