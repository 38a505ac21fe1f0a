"""`produce` on many problems."""

from argparse import Namespace
from contextlib import closing

from ..batch.dispatch import Dispatcher
from ..batch.engines import Engine, LocalEngine, usable_cores
from ..batch.identity import recipe_digest
from ..batch.problems import find_problems, refuse_overwrites
from ..batch.reporting import Report
from ..batch.store import Store
from ..output.console import complain
from .arguments import options_of


def run_batch(arguments: Namespace) -> int:
    """Answer every problem under the paths, print a summary, and give the exit status."""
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
    """What runs the problems: a Dask cluster if a scheduler is named, and else local processes."""
    if arguments.scheduler is not None:
        from ..batch.cluster import ClusterEngine

        return ClusterEngine(arguments.scheduler, arguments.jobs)
    return LocalEngine(arguments.jobs or usable_cores())
