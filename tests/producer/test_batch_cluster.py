"""Batches on a real Dask cluster, on the loopback interface."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest

from producer.running import (
    PATIENCE,
    Faults,
    certificates,
    column,
    environment,
    has_ended,
    problem,
    produce,
    started,
    wait_for,
    write_problems,
)

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.faults, self.workers = folder, stack, Faults(folder), {}
        contact = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", 0, "--scheduler-file", contact)
        wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]
        self.client = stack.enter_context(distributed.Client(self.address, set_as_default=False))

    def start(self, role, *words):
        """In a folder of its own, where the batch's relative paths lead nowhere."""
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        env = self.faults.env | {"DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        process = started(*words, *LOOPBACK, command=command, cwd=self.folder, env=env, **quiet)
        return self.stack.enter_context(process)

    def grow_to(self, count):
        while len(self.workers) < count:
            worker = self.start("worker", self.address, "--no-nanny", "--nthreads", 2)
            self.workers[worker.pid] = worker
        self.client.wait_for_workers(count, timeout=PATIENCE)

    def count_tasks(self):
        return sum(map(len, self.client.processing().values()))


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with ExitStack() as stack:
        yield Cluster(tmp_path_factory.mktemp("cluster"), stack)


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def given(folder, texts):
    write_problems(folder / "in", {f"{place:02}.txt": text for place, text in enumerate(texts)})


def test_a_worker_killed_in_mid_batch_loses_nothing(cluster, tmp_path):
    cluster.grow_to(2)
    given(tmp_path, [problem("gate" if 10 <= k < 40 else "x", k - 5) for k in range(50)])
    with started("in", "-o", "remote", "--scheduler", cluster.address) as batch:
        wait_for(lambda: len(cluster.faults.processes("gate")) == 4)
        # Twice the cluster's threads, though 40 problems are left.
        assert cluster.count_tasks() <= 8
        process = cluster.faults.await_process("gate")
        cluster.workers.pop(psutil.Process(process).ppid()).kill()
        wait_for(lambda: has_ended(process))
        cluster.faults.open_gate()
        output, errors = batch.communicate(timeout=PATIENCE)
    assert (batch.returncode, len(errors.splitlines())) == (0, 1)
    assert len(cluster.faults.processes("gate")) > 30
    local = produce("in", "-o", "local")
    assert all(column(output, key) == column(local.stdout, key) for key in ("file", "answer", "stats"))
    assert len(certificates(tmp_path / "remote")) == 50
    assert certificates(tmp_path / "remote") == certificates(tmp_path / "local")
    assert all(column(produce("in", "-o", "remote").stdout, "reused"))


def test_time_limits_and_crashes_spare_the_cluster(cluster, tmp_path):
    cluster.grow_to(1)
    given(tmp_path, [problem("stuck"), problem("abort"), "(", problem()])
    run = produce("in", "--scheduler", cluster.address, "--timeout", 1)
    assert column(run.stdout, "status") == ["limit", "crashed", "error", "decided"]
    assert all(worker.poll() is None for worker in cluster.workers.values())


def test_an_interrupted_batch_frees_the_cluster(cluster, tmp_path):
    cluster.grow_to(1)
    given(tmp_path, ["exists stuck, left. stuck > left"])
    with started("in", "--scheduler", cluster.address, "--timeout", 0) as batch:
        process = cluster.faults.await_process("left")
        os.killpg(batch.pid, signal.SIGINT)
        assert batch.communicate(timeout=PATIENCE) == ("", "produce: interrupted\n")
    wait_for(lambda: has_ended(process))


def test_workers_with_another_version_are_refused(cluster, tmp_path):
    cluster.grow_to(1)
    given(tmp_path, [problem()])
    older = write_problems(tmp_path / "older", {"sitecustomize.py": "import flint; flint.__version__ = '0'"})
    run = produce("in", "--scheduler", cluster.address, env=environment(older))
    assert (run.returncode, run.stdout) == (2, "") and "another version" in run.stderr


def test_a_scheduler_with_another_dask_is_refused(cluster, tmp_path):
    given(tmp_path, [problem()])
    newer = write_problems(tmp_path / "newer", {"sitecustomize.py": "import distributed as d; d.__version__ = '9999'"})
    run = produce("in", "--scheduler", cluster.address, env=environment(newer))
    [message] = run.stderr.splitlines()
    assert run.returncode == 2 and f"another version of distributed: {distributed.__version__}" in message


def test_workers_that_could_not_unpack_a_task_are_refused(cluster, tmp_path):
    cluster.grow_to(1)
    given(tmp_path, [problem()])
    renamed = """
import sys, flint
from bkr_producer.batch import tasks
flint.__version__, tasks.Task.__module__, sys.modules["elsewhere"] = "0", "elsewhere", tasks
"""
    newer = write_problems(tmp_path / "newer", {"sitecustomize.py": renamed})
    run = produce("in", "--scheduler", cluster.address, env=environment(newer))
    assert (run.returncode, run.stdout) == (2, "") and "another version of bkr-cert" in run.stderr


def test_a_scheduler_that_dies_ends_the_batch(tmp_path):
    given(tmp_path, [problem()])
    env = environment(DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT="2s")
    with ExitStack() as stack:
        cluster = Cluster(tmp_path, stack)
        cluster.client.close()
        batch = stack.enter_context(started("in", "--scheduler", cluster.address, env=env))
        assert "waiting for a worker" in batch.stderr.readline()
        cluster.scheduler.kill()
        _, errors = batch.communicate(timeout=PATIENCE)
    assert (batch.returncode, errors) == (3, f"produce: lost the Dask scheduler at {cluster.address}\n")


@pytest.mark.parametrize("installed", [True, False])
def test_no_cluster_is_a_clear_error(tmp_path, installed):
    given(tmp_path, [problem()])
    shadow = write_problems(tmp_path / "shadow", {} if installed else {"distributed.py": "raise ImportError"})
    env = environment(shadow, DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT="0.2s")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        run = produce("in", "-o", "out", "--scheduler", f"127.0.0.1:{deaf.getsockname()[1]}", env=env)
    [message] = run.stderr.splitlines()
    assert ("cannot reach the Dask scheduler" if installed else "install the extra 'dask'") in message
    assert run.returncode == 2 and not (tmp_path / "out").exists()
