"""The benchmark asks what it claims to ask. Nothing here depends on how long a run takes."""

import pytest

from benchmarks import engines, families, run
from benchmarks.commands import run_command
from benchmarks.measuring import Run, interleaved, require_agreement
from benchmarks.oracles import are_positive_together, has_root_between
from benchmarks.problems import BenchmarkFailure, read_folder
from benchmarks.sections.table1 import count_factors
from benchmarks.translation import to_script
from benchmarks.workers import Worker
from bkr_producer import decide

X = families.X
SMALL_SCALE = 0.07
GENERATED = [*families.hard_problems(seed=1, scale=SMALL_SCALE), *families.small_problems(seed=1, count=10)]


def answers_of_z3(text):
    z3 = pytest.importorskip("z3")
    script, context = to_script(text), z3.Context()
    return script.answers(tuple(z3.Z3_eval_smtlib2_string(context.ref(), script.text).split()))


@pytest.mark.parametrize("problem", GENERATED, ids=lambda problem: problem.name)
def test_generated_problems_have_the_answers_that_they_claim(problem):
    assert (decide(problem.text).answer,) == problem.expected
    assert answers_of_z3(problem.text) == problem.expected


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("exists x. x^7 = -128 and x != -2", "false"),
        ("not exists x. (x - 1/3)^6 < 0", "true"),
        ("forall x. x^2 <= 0.25 <-> abs(x) <= 1/2", "true"),
        ("forall x. min(x, -x, 1) < max(x, 0)", "false"),
        ("forall x. x > 0 -> x + 1/x >= 2", "true"),
        ("forall x. forall y. x^2 + y^2 >= 2*x*y", "true"),
        ("forall x. x^2 >= 0 and exists y. y^2 = x^2 + 1", "true"),
        ("exists x. x^2 > 1 and forall x. x^2 > 1", "false"),
        ("true and not false and 1 < 2", "true"),
    ],
)
def test_translation_keeps_the_meaning(text, answer):
    assert answers_of_z3(text) == (answer,)


def test_translation_builds_each_power_once_by_squaring():
    script = to_script("forall x. x^1024 + x^512 > x^1024 - 1").text
    assert script.startswith("(set-logic QF_NRA)")
    assert script.count("(* ") == 10


def test_oracles_look_between_close_roots():
    dips = (1000 * X - 300) * (1000 * X - 301)
    assert has_root_between(dips, 0, 1)
    assert not has_root_between(dips + 1, 0, 1)
    assert not has_root_between(X * (X - 1), 0, 1)
    assert are_positive_together([-dips, X])
    assert not are_positive_together([-dips, dips])


def test_generated_folder_reads_back_and_follows_the_seed(tmp_path):
    assert run.main(["--generate", str(tmp_path), "--scale", str(SMALL_SCALE), "--seed", "1"]) == 0
    assert read_folder(tmp_path) == list(families.hard_problems(1, SMALL_SCALE))
    assert read_folder(tmp_path) != list(families.hard_problems(2, SMALL_SCALE))


def test_factors_are_counted_once_each():
    assert count_factors("forall x. x^4 > 0 or (1 - x)^2*x < 0 or x^2/2 = 1/2") == 3
    assert count_factors("forall x y. x*y > 0") is None


def test_only_a_contradiction_is_a_disagreement():
    require_agreement("p", {"a": ("sat", "unsat"), "b": ("sat", "unknown"), "c": ()})
    with pytest.raises(BenchmarkFailure, match="disagree"):
        require_agreement("p", {"a": ("sat", "unsat"), "b": ("sat", "sat")})


def test_median_repeats_quick_runs_but_not_one_that_is_cut_off():
    quick, slow = iter([Run(0.3), Run(0.1), Run(0.2)]), iter([Run(5, cut_off=True)])
    medians = interleaved({"quick": quick.__next__, "slow": slow.__next__}, 3)
    assert medians == {"quick": Run(0.2), "slow": Run(5, cut_off=True)}


def test_a_command_is_stopped_at_its_limit():
    assert run_command(0.05, "sleep", 600) == Run(0.05, cut_off=True)


def test_a_worker_is_stopped_at_its_limit_and_replaced():
    with Worker(engines.produce) as worker:
        assert worker.run(1e-4, families.member(families.cover, 0, 1000).text).cut_off
        assert worker.run(600, "exists x. x^2 = 2").answers == ("true",)
