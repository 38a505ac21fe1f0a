"""Programs and people that talk to `produce`: Why3, a client on a pipe, someone at a terminal."""

import os
import pty
import re
import shutil
import subprocess

import pytest

from producer.running import PRODUCE, produce

GOALS = """
use int.Int
use list.List
use real.RealInfix
use real.Abs
use real.MinMax
use real.Square
use real.ExpLog
constant c: real
axiom c_large: c >. 1.0
goal triangle: forall x y. abs (x +. y) <=. abs x +. abs y
goal extremes: forall x y. min x y +. max x y = x +. y
goal means: forall x y. x >=. 0.0 -> y >=. 0.0 -> sqrt (x *. y) <=. (x +. y) /. 2.0
goal constant_root: sqrt c <. c
goal wrong: forall x. x *. x >=. x
goal unguarded: sqrt (-. 1.0) = sqrt (-. 2.0)
goal integers: exists n: int. 0 < n < 1
"""


@pytest.mark.skipif(not shutil.which("why3"), reason="Why3 is not installed")
def test_why3_proves_the_true_goals_and_no_others(tmp_path):
    (tmp_path / "bkr.conf").write_text(produce("--why3-config").stdout)
    (tmp_path / "goals.mlw").write_text(GOALS)
    command = ["why3", "prove", "--extra-config", "bkr.conf", "-P", "bkr-cert", "-t", "120", "goals.mlw"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    results = dict(re.findall(r"Goal (\w+)\.\s+Prover result is: (\w+)", run.stdout))
    assert results == {
        **dict.fromkeys(["triangle", "extremes", "means", "constant_root"], "Valid"),
        **dict.fromkeys(["wrong", "unguarded", "integers"], "Unknown"),
    }, run.stderr


def test_a_client_that_was_told_so_is_served_after_an_error_but_gets_no_answer(tmp_path):
    script = '(get-info :error-behavior)(assert (exists ((x Real)) z))) (echo "on")(check-sat)(exit)'
    run = produce("-", "-o", tmp_path / "proof.json", input=script)
    behavior, first, second, *rest = run.stdout.splitlines()
    assert behavior == "(:error-behavior continued-execution)"
    assert "'z' is not declared" in first and "to start a command" in second
    assert (rest, run.returncode) == (['"on"', "unknown"], 2)
    assert not (tmp_path / "proof.json").exists()


@pytest.mark.parametrize(("text", "answer"), [(b"1 < 2\n", "true\n"), (b"(check-sat)\n", "sat\n")])
def test_one_end_of_file_is_enough_at_a_terminal(text, answer):
    keyboard, terminal = pty.openpty()
    try:
        os.write(keyboard, text + b"\x04")
        run = subprocess.run([*PRODUCE, "-"], stdin=terminal, capture_output=True, text=True, timeout=120)
    finally:
        os.close(keyboard)
        os.close(terminal)
    assert run.stdout == answer
