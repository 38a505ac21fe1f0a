"""The tactic `bkr`: what it proves, and what it says when it fails."""

import re
import shutil
from pathlib import Path

import pytest

from coq.examples import certificate
from coq.running import ROOT, TACTIC_HEADER, compile_each, environment, goal_of, needs_coq

pytestmark = needs_coq

PAPER = ROOT.parent / "shared" / "problems" / "paper"

FAILURES = {
    "forall x, x / x = 1": "The goal is false. counterexample: x = 0",
    "forall speed time, 2 * speed = 1 -> time = 3 -> speed > time": "counterexample: speed = 1/2 time = 3",
    "forall t, t * t <> 2": "t^2 - 2",
    "forall x, sqrt x * sqrt x = x": "The goal is false. counterexample: x = -",
    "forall x, exp (x + 1) <> 0": "is taken for variables. counterexample: (exp (x + 1)) = 0",
    "forall x y, y = 5 -> x <> 1": "counterexample: y = 5 x = 1",
    "exists x, x * x < 0": "The goal is false.",
    "exists x, sin x = 0": "The goal is false, if what is not arithmetic is taken for variables.",
    "PI > 3": "is taken for variables. counterexample: PI = ",
    "forall (large : R -> Prop) x, large x -> x <> 0": "is taken for variables. counterexample: x = 0",
    "nat": "The goal is not a proposition.",
}


def message(goal, tactic="bkr", env=None):
    """What the tactic says as it fails."""
    (run,) = compile_each(TACTIC_HEADER, [f"Goal {goal}. {tactic}. Abort."], env=env)
    assert not run.compiled
    return " ".join(run.output.split())


def commands(folder, **scripts):
    """An environment whose path holds the system's tools, and these shell scripts for `produce` and `check`."""
    for tool in "coqc", "mkdir", "rm", "cp":
        (folder / tool).symlink_to(shutil.which(tool))
    for name, script in scripts.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    return environment() | {"PATH": str(folder)}


def test_it_proves_the_goals_and_leaves_no_files(tmp_path):
    scratch = tmp_path / "a folder's $name"
    scratch.mkdir()
    _, goals = (Path(__file__).parent / "Goals.v").read_text().split("Local Open Scope R_scope.\n")
    (run,) = compile_each(TACTIC_HEADER, [goals], env=environment() | {"TMPDIR": str(scratch)})
    assert (run.compiled, run.output) == (True, "")
    assert list(scratch.iterdir()) == []


def test_the_manuals_examples():
    (example,) = re.findall(r"```coq\n(.*?)```", (ROOT / "docs" / "coq.md").read_text(), re.DOTALL)
    (run,) = compile_each(TACTIC_HEADER, [example.removeprefix(TACTIC_HEADER)])
    assert run.compiled, run.output


@pytest.mark.skipif(not PAPER.is_dir(), reason="the shared problems are absent")
def test_it_proves_the_papers_ten():
    goals = [goal_of(certificate(path.read_text())) for path in sorted(PAPER.glob("*.txt"))]
    assert len(goals) == 10
    runs = compile_each(TACTIC_HEADER, [f"Goal {goal}. Proof. bkr. Qed." for goal in goals])
    assert [run.output for run in runs if not run.compiled] == []


@pytest.mark.parametrize("goal", FAILURES)
def test_it_says_why_a_goal_is_not_proved(goal):
    said = message(goal)
    assert FAILURES[goal] in said and not re.search(r"atom\d", said)


def test_a_missing_command_is_named(tmp_path):
    assert "`produce` is not on the PATH" in message("1 < 2", env=commands(tmp_path))


def test_an_unknown_comes_with_its_reason(tmp_path):
    env = commands(tmp_path, produce='echo unknown; echo "out of time after $5 s" >&2; exit 3', check="exit 1")
    assert "could not decide the goal. out of time after 7 s" in message("1 < 2", "bkr 7", env=env)


def test_a_certificate_for_another_goal_proves_nothing(tmp_path):
    (tmp_path / "other.json").write_text(certificate("1 < 2"))
    check = shutil.which("check", path=environment()["PATH"])
    env = commands(tmp_path, produce=f'cp "{tmp_path}/other.json" "$3"; echo true', check=f'exec "{check}" "$@"')
    assert "Coq did not accept the certificate" in message("2 < 1", env=env)
