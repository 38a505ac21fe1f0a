"""Running `check` in this process or in another, and watching the processes that it starts."""

import json
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from bkr_checker import cli
from checker import handmade

SAMPLES = Path(__file__).parents[2] / "certificates" / "v1"
COMMAND = [sys.executable, "-m", "bkr_checker"]
GOOD = json.dumps(handmade.positive())
FORGED = GOOD.replace("+ 1", "- 1")
# With PATIENT, evaluating this statement takes far longer than any test waits, in little memory.
SLOW = json.dumps(
    handmade.certificate(
        " + ".join(f"(x + {k})^900" for k in range(1, 9000)).join(["exists x. ", " > 0"]),
        handmade.answer("true", lemmas=[handmade.lemma(0, True)], uses=[0]),
    )
)
PATIENT = ["--limit", f"work={10**15}", "--limit", f"expansion={10**15}"]
TOO_LARGE = GOOD.replace("x^2 + 1", "x^99999 + 1")


def run(capsys, *words):
    return cli.main(list(map(str, words))), *capsys.readouterr()


def checker(capsys, folder):
    """A function that runs `check` on a certificate, which may be a text or parsed JSON."""

    def check(certificate, *options):
        text = certificate if isinstance(certificate, str) else json.dumps(certificate)
        return run(capsys, write(folder, {"certificate": text}) / "certificate", *options)

    return check


def run_batch(capsys, *words):
    status, out, err = run(capsys, *words)
    return status, list(map(json.loads, out.splitlines())), err


def column(lines, key):
    return [line[key] for line in lines]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def eventually(condition):
    """The bound only keeps a broken test from hanging."""
    for _ in range(6000):
        if result := condition():
            return result
        time.sleep(0.02)
    raise AssertionError("it never happened")


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def busy_child(pid):
    """A child of the process that has worked for longer than it takes to start, and so is on SLOW."""

    def find():
        with suppress(psutil.NoSuchProcess):
            return next((child for child in psutil.Process(pid).children() if child.cpu_times().user > 0.2), None)

    return eventually(find)
