"""Batches on a Dask scheduler, which the tests start on the loopback interface."""

import json
import multiprocessing
import os
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager

import psutil
import pytest

from bkr_checker import Limits
from bkr_checker.batch import cluster, judging
from checker.commands import (
    COMMAND,
    FORGED,
    GOOD,
    PATIENT,
    SAMPLES,
    SLOW,
    column,
    eventually,
    has_ended,
    run,
    run_batch,
    write,
)

distributed = pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(autouse=True)
def cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))


@contextmanager
def dask(program, folder, *words):
    command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *words, *LOOPBACK]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            yield psutil.Process(process.pid)
        finally:
            process.kill()


@contextmanager
def scheduler(folder):
    with dask("scheduler", folder, "--port", "0", "--scheduler-file", "address") as process:
        eventually(lambda: (folder / "address").exists() and (folder / "address").read_text().endswith("}"))
        yield json.loads((folder / "address").read_text())["address"], process


def worker(folder, address):
    return dask("worker", folder, address, "--nthreads", "1", "--no-nanny", "--local-directory", ".")


def this_module_is_not_on_the_scheduler():
    raise ModuleNotFoundError


def test_a_batch_survives_a_killed_worker_but_not_its_scheduler(capsys, tmp_path, monkeypatch):
    files = {f"{i:02}.json": (FORGED if i % 7 == 3 else GOOD) + " " * i for i in range(40)}
    files |= {"05.json": SLOW, "06.json": SLOW}  # one to keep each worker busy
    # The paths are relative to a folder that is not the workers', so they could not read the files themselves.
    monkeypatch.chdir(write(tmp_path / "client", files))
    with ExitStack() as stack:
        address, head = stack.enter_context(scheduler(tmp_path))
        monkeypatch.setattr(cluster, "_FIRST_WORKER_SECONDS", 0.1)
        assert run(capsys, ".", "--scheduler", address) == (2, "", f"check: the scheduler at {address} has no worker\n")
        with monkeypatch.context() as patch:
            patch.setattr(distributed, "__version__", "2000.1")
            status, out, err = run(capsys, ".", "--scheduler", address)
            assert (status, out, err.count("\n")) == (2, "", 1) and "and this machine has 2000.1" in err
        for stand_in in os.getpid, this_module_is_not_on_the_scheduler:
            with monkeypatch.context() as patch:
                patch.setattr(cluster, "source_hash", stand_in)
                message = f"check: the scheduler at {address} has another version of bkr-cert, or none\n"
                assert run(capsys, ".", "--scheduler", address) == (2, "", message)
        pair = [stack.enter_context(worker(tmp_path, address)) for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2)
        with monkeypatch.context() as patch:
            patch.setattr(distributed.Client, "run", lambda *_: {"worker": "another hash"})
            message = f"check: a worker of the scheduler at {address} has another version of bkr-cert, or none\n"
            assert run(capsys, ".", "--scheduler", address) == (2, "", message)

        command = [*COMMAND, ".", "--scheduler", address, "--timeout", "1", *PATIENT]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            first = [process.stdout.readline() for _ in range(5)]
            victim = eventually(lambda: next((each for each in pair if each.children()), None))
            orphans = victim.children()
            victim.kill()
            remote = list(map(json.loads, [*first, *process.stdout]))
        eventually(lambda: all(map(has_ended, orphans)))
        status, local, _ = run_batch(capsys, ".", "--timeout", 1, *PATIENT)
        assert (process.returncode, status, remote[5]["status"]) == (1, 1, "limit")
        for key in "file", "status", "answer", "error", "reused":
            assert column(remote, key) == column(local, key)

        status, lines, _ = run_batch(capsys, SAMPLES, "--problems", SAMPLES, "--scheduler", address, "--oracle")
        assert status == 0 and all(column(lines, "oracle"))

        monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 1)
        monkeypatch.setattr("bkr_checker.batch.progress.Progress.print", lambda *_: head.kill())
        status, _, err = run(capsys, ".", "--scheduler", address, "--fresh", "--jobs", 1)
        assert (status, err) == (2, f"check: the connection to the scheduler at {address} is lost\n")


def test_an_unreachable_scheduler(capsys, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        status, out, err = run(capsys, SAMPLES, "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert (status, out, err.count("\n")) == (2, "", 1) and "cannot reach the scheduler" in err


def test_a_bad_address(capsys):
    status, _, err = run(capsys, SAMPLES, "--scheduler", "nothing://at-all")
    assert status == 2 and "cannot reach the scheduler at nothing://at-all" in err


def test_dask_is_absent(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = run(capsys, SAMPLES, "--scheduler", "unused")
    assert status == 2 and "bkr-cert[dask]" in err


def test_a_dask_worker_keeps_a_process_even_as_a_daemon(monkeypatch):
    monkeypatch.setattr(judging, "verify", None)
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    monkeypatch.setattr(cluster, "_THIS_THREAD", own := threading.local())
    settings = judging.Settings(judging.source_hash(), Limits(), gmpy2=False, oracle=False, is_remote=True)
    outcomes = [
        cluster.judge_on_dask_worker(judging.Task(text.encode(), None, settings), None) for text in (GOOD, FORGED)
    ]
    own.workers.close()
    assert [outcome.status for outcome in outcomes] == ["verified", "rejected"]
