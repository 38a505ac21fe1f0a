"""Limits on time and memory in the Python functions."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

from bkr_producer import InputError, LimitError, Limits, decide, supervision
from bkr_producer.prover import Prover
from producer.running import PATIENCE, Faults, problem

LONGER = "forall x. " + " or ".join(f"x^7 - {k}x + 1 > 0" for k in range(24))


@pytest.fixture
def forks(monkeypatch):
    made, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: made.append(None) or fork())
    return made


@pytest.fixture
def soon(monkeypatch):
    monkeypatch.setattr(supervision, "SECONDS_BEFORE_FORK", 0.001)


@pytest.mark.parametrize("call", ["decide(*words, **options)", "Pool(1).submit(decide, *words, **options).result()"])
def test_memory_is_limited_without_a_timeout(tmp_path, call):
    program = f"""
from concurrent.futures import ThreadPoolExecutor as Pool
from bkr_producer import Limits, decide
words, options = [{problem("greedy")!r}], dict(limits=Limits(memory=40))
print({call}.reason)
print(decide("1 < 2").answer)"""
    run = subprocess.run(
        [sys.executable, "-c", program], env=Faults(tmp_path).env, capture_output=True, timeout=PATIENCE
    )
    assert run.stdout.startswith(b"limit 'memory' reached: more than 40 MiB") and run.stdout.endswith(b"\ntrue\n")


def test_a_small_problem_needs_no_process(forks, monkeypatch):
    monkeypatch.setattr(supervision, "SECONDS_BEFORE_FORK", 1000)
    assert decide(problem(), timeout=0).answer == "true"
    assert not forks and signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)


def test_moving_to_a_child_changes_nothing(forks, soon):
    stayed = decide(LONGER, full=True, limits=Limits(memory=0))
    depth, precision = sys.getrecursionlimit(), flint.ctx.prec
    assert not forks
    assert decide(LONGER, full=True) == stayed
    assert (len(forks), sys.getrecursionlimit(), flint.ctx.prec) == (1, depth, precision)


def test_an_error_after_the_move_reaches_the_caller(forks, soon, monkeypatch):
    answer = Prover.answer

    def failing(self, words):
        answer(self, words)
        raise LimitError("degree", "late")

    monkeypatch.setattr(Prover, "answer", failing)
    with pytest.raises(LimitError, match="late"):
        decide(LONGER, full=True)
    assert len(forks) == 1


def test_a_timer_of_the_program_is_left_alone(forks):
    before = signal.signal(signal.SIGVTALRM, print)
    try:
        assert decide(problem()).answer == "true"
        assert len(forks) == 1 and signal.getsignal(signal.SIGVTALRM) is print
    finally:
        signal.signal(signal.SIGVTALRM, before)


def test_another_thread_can_decide():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(decide, problem()).result().answer == "true"


def test_flint_may_have_threads(monkeypatch):
    answer = Prover.answer

    def multiplying(self, words):
        # Large enough for FLINT to hand parts of it to its threads.
        a, b, c = flint.fmpz_mpoly_ctx.get(("x", 3), "lex").gens()
        (a + b + c + 1) ** 20 * (a**50 - b + c**70 + 2) ** 20
        return answer(self, words)

    monkeypatch.setattr(Prover, "answer", multiplying)
    flint.ctx.threads = 2
    try:
        assert decide(problem(), timeout=PATIENCE).answer == "true"
        assert flint.ctx.threads == 2
    finally:
        flint.ctx.threads = 1


@pytest.mark.parametrize("timeout", [-1, float("nan"), "5"])
def test_a_timeout_is_a_number_of_seconds(timeout):
    with pytest.raises(InputError, match="timeout"):
        decide(problem(), timeout=timeout)
