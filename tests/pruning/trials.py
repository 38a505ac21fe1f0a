"""One problem, answered in a process of its own, within a limit on processor time."""

import json
import os
import pkgutil
import resource
import signal
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from attrs import evolve

import bkr_producer
from bkr_producer.api.deciding import answer_problem
from bkr_producer.command.arguments import options_of, parse
from bkr_producer.errors import BkrError
from bkr_producer.reading.sources import read_file

ADDRESS_SPACE = 8 << 30
SEARCH = ("ways", "claims", "optima", "solving", "elementary", "reading.plain", "reading.smtlib", "answers")


class Problem(NamedTuple):
    path: Path
    options: tuple[str, ...]

    def __str__(self):
        return f"{self.path.parent.name}/{self.path.name}"


class Outcome(NamedTuple):
    seconds: float
    decided: int = 0  # how many of the problem's questions
    answer_length: int = 0
    calls: tuple[str, ...] = ()


def load_search():
    """So that no trial pays for imports."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    for module in pkgutil.walk_packages(bkr_producer.__path__, "bkr_producer."):
        if module.name.removeprefix("bkr_producer.").startswith(SEARCH):
            import_module(module.name)


def trial(problem, seconds, prepare):
    """The outcome after `prepare`, which gives the set that it will note calls in."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
            calls = prepare()
            signal.setitimer(signal.ITIMER_PROF, seconds)
            os.write(writer, json.dumps(_answer(problem)._replace(calls=sorted(calls))).encode())
        except Exception as error:
            os.write(2, f"{problem} counts as unanswered: {error!r}\n".encode())
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        report = pipe.read()
    os.waitpid(child, 0)
    return Outcome(*json.loads(report)) if report else Outcome(seconds)


def _answer(problem):
    arguments = parse([str(problem.path), *problem.options, "--limit", "memory=0"])
    options, start = evolve(options_of(arguments), timeout=None), time.process_time()
    with suppress(BkrError):
        result = answer_problem(read_file(str(problem.path), options.limits), arguments.range, options)
        result.to_json()
        decided = sum(not answer.reason for answer in result.answers)
        return Outcome(time.process_time() - start, decided, len(result.answer))
    return Outcome(time.process_time() - start)
