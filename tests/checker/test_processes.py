"""`--jobs` and `--timeout` on a single certificate, and the child processes behind them."""

import gc
import json
import os
import pickle
import signal
import subprocess
import time
from argparse import Namespace
from multiprocessing import Pipe
from unittest.mock import Mock

import psutil
import pytest

from bkr_checker import Rejected, verify
from bkr_checker.records import Division, Query, System
from bkr_checker.untrusted import deadline, extensions, forking, parallel, processes
from checker.commands import COMMAND, FORGED, GOOD, SAMPLES, SLOW, busy_child, eventually, has_ended, run, write

TABLE = SAMPLES / "combine_and_reduce.txt.json"


@pytest.fixture(autouse=True)
def usual_collector():
    thresholds = gc.get_threshold()
    yield
    gc.set_threshold(*thresholds)


@pytest.fixture
def always_fork(monkeypatch):
    monkeypatch.setattr(parallel, "_LEAST_SAVING", 1)


def test_jobs_give_the_same_output(capsys, always_fork):
    for name in "combine_and_reduce.txt", "seven_signs_paper.txt", "range.txt":
        path = SAMPLES / f"{name}.json"
        assert run(capsys, path, "--explain", "--jobs", 2, "--gmpy2") == run(capsys, path, "--explain", "--jobs", 1)


@pytest.mark.parametrize("owner", ["charts", "lemmas"])
def test_jobs_give_the_same_first_rejection(capsys, tmp_path, always_fork, owner):
    forged = json.loads(TABLE.read_text())
    for system in forged["answers"][0][owner][0]["systems"][1:]:
        system["queries"][0]["value"] += 1
    path = write(tmp_path, {"forged": json.dumps(forged)}) / "forged"
    status, out, _ = result = run(capsys, path, "--jobs", 3)
    assert result == run(capsys, path) and status == 1 and f"{owner}[0].systems[1].queries[0]" in out


def test_the_first_error_wins_even_if_it_comes_last(tmp_path):
    def check(item):
        if item == 1:
            eventually((tmp_path / "failed").exists)
        elif item == 2:
            (tmp_path / "failed").touch()
        elif item == 3:
            time.sleep(1000)
        if item:
            raise Rejected("rule", str(item))
        return "fine"

    results = forking.forked_map(4, check, range(9), [])
    assert next(results) == "fine"
    with pytest.raises(Rejected, match="rule: 1"):
        next(results)


def test_results_come_in_order():
    assert list(forking.forked_map(3, str, range(50), [])) == list(map(str, range(50)))


def test_checked_systems_come_back_without_copies(always_fork):
    verdict = verify(TABLE.read_text(), map_systems=extensions.map_systems(Namespace(jobs=2)))
    lemma = verdict.results[0].proved[0]
    assert lemma.systems[0].steps[0] is lemma.lemma.systems[0].steps[0] and lemma.systems[0].case is lemma.assumed


def test_only_enough_work_in_several_systems_forks(capsys, monkeypatch):
    monkeypatch.setattr(forking, "forked_map", lambda *_: "forked")
    assert run(capsys, TABLE, "--jobs", 2)[0] == 0
    large = System(0, [Query([], [Division({"1": 2**9000}, {"x0": 1, "1": 1}, {"1": 1})] * 30, 0)], [])
    assert parallel.map_systems(2, id, [large, large]) == "forked"
    assert parallel.map_systems(2, id, [large]) != "forked"


@pytest.mark.parametrize("option", ["--jobs", "--timeout"])
@pytest.mark.parametrize("death", [lambda: os._exit(0), lambda: signal.raise_signal(signal.SIGINT)])
def test_a_dead_worker_is_no_success(capsys, monkeypatch, always_fork, option, death):
    parent = os.getpid()
    monkeypatch.setattr(
        "bkr_checker.rules.systems.CheckedSystem.check_step", lambda *_: os.getpid() == parent or death()
    )
    assert run(capsys, TABLE, option, 60) == (2, "", "check: a worker process died\n")


def test_sending_to_a_dead_worker():
    ours, theirs = Pipe()
    theirs.close()
    with pytest.raises(processes.Crashed):
        processes.send(ours, 0)


def test_a_child_sends_results_and_errors():
    parent, inherited = Mock(recv=Mock(side_effect=[0, 1, EOFError])), ["large"]
    known = {id(inherited): inherited}
    with pytest.raises(EOFError):
        forking.serve(lambda n: (1 // n, inherited), [1, 0], known, parent)
    good, bad = (call.args[0] for call in parent.send_bytes.call_args_list)
    assert b"large" not in good and forking._Unpickler(good, known).load() == ((1, inherited), None)
    assert isinstance(pickle.loads(bad)[1], ZeroDivisionError)


def test_a_child_never_returns_and_ends_with_its_parent(monkeypatch):
    monkeypatch.setattr(processes, "signal", signals := Mock())
    monkeypatch.setattr(
        processes, "os", system := Mock(getppid=Mock(side_effect=[7, 1]), _exit=Mock(side_effect=SystemExit))
    )
    with pytest.raises(SystemExit):
        processes.live_as_child(work := Mock(side_effect=KeyboardInterrupt), "own", 7, unused := Mock())
    work.assert_called_once_with("own")
    unused.close.assert_called_once()
    watch = signals.signal.call_args.args[1]
    watch()
    with pytest.raises(SystemExit):
        watch()
    assert system._exit.call_count == 2


@pytest.mark.parametrize("text", [GOOD, FORGED, "{", None], ids=["verified", "rejected", "malformed", "absent"])
@pytest.mark.parametrize("options", [[], ["--json"], ["--limit", "degree=1"]], ids=str)
def test_a_check_in_time_is_as_any_other(capsys, tmp_path, text, options):
    path = write(tmp_path, {} if text is None else {"a": text}) / "a"
    assert run(capsys, path, "--timeout", 600, *options) == run(capsys, path, "--timeout", 0, *options)


def test_a_check_out_of_time(capsys, tmp_path):
    before = psutil.Process().children()
    status, out, _ = run(capsys, write(tmp_path, {"a": SLOW}) / "a", "--timeout", 0.1, "--json")
    assert (status, json.loads(out)["limit"], psutil.Process().children()) == (3, "time", before)


def test_the_output_is_held_back_until_the_end(capsys, monkeypatch):
    monkeypatch.setattr(deadline.cli, "check", lambda _: print("UNDECIDED") or 3)
    deadline.check_silently(None, parent := Mock())
    parent.send.assert_called_once_with((3, None, "UNDECIDED\n"))
    assert capsys.readouterr().out == ""


def test_a_child_does_not_outlive_a_killed_parent(tmp_path):
    with subprocess.Popen([*COMMAND, write(tmp_path, {"a": SLOW}) / "a", "--timeout", "600"]) as process:
        child = busy_child(process.pid)
        process.kill()
    eventually(lambda: has_ended(child))
