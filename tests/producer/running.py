"""Running `produce` as a user does, with problems that misbehave on demand."""

import fcntl
import json
import os
import pty
import struct
import subprocess
import sys
import termios
import time
from contextlib import contextmanager, suppress

import psutil

PRODUCE = [sys.executable, "-m", "bkr_producer"]
PATIENCE = 60

# No real problem is sure to stay too hard, or to crash. A variable's name chooses the fault instead.
FAULTS = """
import mmap, os, pathlib, time
import flint
from bkr_producer import Limits, decide
from bkr_producer.prover import Prover

answer, HERE = Prover.answer, pathlib.Path(__file__).parent

def faulty(self, *arguments):
    names = {variable.name for variable in self.ring.variables}
    with open(HERE / "attempts", "a") as log:
        print(os.getpid(), *sorted(names), file=log)
    if "stuck" in names:
        flint.fmpz(2**1257787 - 1).is_probable_prime()
    if "abort" in names:
        os.write(1, b"FLINT exception\\n")
        os.kill(os.getpid(), 9)
    if "greedy" in names:
        hoard = []
        while len(hoard) < 2000:
            hoard.append(flint.fmpz(1) << 8_000_000)
            decide("x^2 < 2", limits=Limits(memory=0))
    if "roomy" in names:
        reserved = mmap.mmap(-1, 1 << 32, flags=mmap.MAP_PRIVATE)
        time.sleep(0.3)
    if "bug" in names:
        raise ValueError("first\\nsecond")
    while "gate" in names and not (HERE / "open").exists():
        time.sleep(0.02)
    return answer(self, *arguments)

Prover.answer = faulty
"""


def problem(variable="x", number=2):
    return f"exists {variable}. {variable}^2 = {number}"


def write_problems(folder, texts):
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def certificates(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.json")}


def environment(*import_first, **variables):
    paths = [*map(str, import_first), *filter(None, [os.environ.get("PYTHONPATH")])]
    # Unbuffered output would hide a missing flush.
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths), "PYTHONUNBUFFERED": "", **variables}


class Faults:
    """An environment in which the variables `stuck`, `abort`, `greedy`, `roomy`, `bug` and `gate` do as FAULTS says."""

    def __init__(self, folder):
        self.folder = write_problems(folder / "faults", {"sitecustomize.py": FAULTS, "attempts": ""})
        self.env = environment(self.folder)

    def processes(self, variable):
        """The id of the process that made each attempt at a problem with this variable."""
        rows = map(str.split, (self.folder / "attempts").read_text().splitlines())
        return [int(row[0]) for row in rows if variable in row[1:]]

    def await_process(self, variable):
        return wait_for(lambda: self.processes(variable))[0]

    def open_gate(self):
        (self.folder / "open").touch()


def _settings(changes):
    return {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "env": environment()} | changes


def produce(*words, **settings):
    run = subprocess.run([*PRODUCE, *map(str, words)], timeout=PATIENCE, **_settings(settings))
    assert "Traceback" not in (run.stderr or "")
    return run


@contextmanager
def started(*words, command=PRODUCE, **settings):
    with subprocess.Popen([*command, *map(str, words)], start_new_session=True, **_settings(settings)) as process:
        try:
            yield process
        finally:
            process.kill()


def records(output):
    return [json.loads(line) for line in output.splitlines()]


def column(output, key):
    return [record[key] for record in records(output)]


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def has_ended(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


def on_terminal():
    """The two ends of a terminal: one to read the screen from, and one for a program to write to."""
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    return screen, terminal
