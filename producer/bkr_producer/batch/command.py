"""`produce` on many problems."""

import os
from argparse import Namespace
from contextlib import closing

from ..arguments import options_of
from ..console import complain
from ..errors import InputError
from .dispatch import Dispatcher
from .engines import Engine, LocalEngine, usable_cores
from .identity import recipe_digest
from .problems import find_problems, refuse_overwrites
from .reporting import Report
from .store import Store


def run_batch(arguments: Namespace) -> int:
    options, problems = options_of(arguments), find_problems(arguments.files)
    if arguments.output is not None:
        refuse_overwrites(problems, arguments.output)
    with closing(_engine(arguments)) as engine:
        store = None if arguments.output is None else Store(arguments.output, recipe_digest(options))
        with closing(Report(len(problems))) as report:
            Dispatcher(options, engine, store, report).run(problems)
    complain(report.summary())
    return report.exit_status()


def _engine(arguments: Namespace) -> Engine:
    if arguments.scheduler is not None:
        from .cluster import ClusterEngine

        return ClusterEngine(arguments.scheduler, arguments.jobs)
    if os.name != "posix":
        raise InputError("a batch needs Linux, macOS or another POSIX system")
    return LocalEngine(arguments.jobs or usable_cores())
