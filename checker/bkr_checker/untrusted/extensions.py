"""Where options from `usage` extend `check`, so that the trusted part of the command need not grow.

`data` and `lines` run once the verdict's own lines are fixed, and before anything is printed. They may add
details, or raise a CheckError in place of the verdict. A run that uses `takeover`, or another map than the
built-in one, relies on that code as well. Each option's code is imported only if the option is given.
"""

import os
from argparse import Namespace
from collections.abc import Callable

from ..rules import Map
from ..verdict import Verdict
from . import report
from .details import Data
from .errors import CheckError


def takeover(options: Namespace) -> Callable[[Namespace], int]:
    """What runs in place of `cli.check` and returns the exit status. It is asked only for a folder or an option."""
    is_folder = options.certificate != "-" and os.path.isdir(options.certificate)
    if is_folder or options.more or options.batch or options.scheduler is not None:
        _refuse(options, ["problem", "range", "explain"], "is for a single certificate, not for a batch")
        from .batch.running import run

        return run
    _refuse(options, ["problems", "journal", "fresh"], "is for a batch: give a folder or several paths, or add --batch")
    if options.timeout:
        from .deadline import check_in_time

        return check_in_time
    from ..cli import check

    return check  # for standard input, beside a folder called -


def _refuse(options: Namespace, names: list[str], reason: str) -> None:
    """An option that was ignored could pass for a check that was made."""
    for name in names:
        if getattr(options, name) not in (None, False):
            raise CheckError(f"--{name} {reason}")


def map_systems(options: Namespace) -> Map:
    """The loop over each list of root systems, for two or more jobs."""
    from .parallel import mapper

    return mapper(options.jobs)


def data(verdict: Verdict, options: Namespace) -> Data:
    """The `details` of the JSON output."""
    additions = _additions(verdict, options)
    return report.data(verdict) | additions


def lines(verdict: Verdict, options: Namespace) -> list[str]:
    """The lines below the verdict's own, which the command indents and escapes."""
    additions = _additions(verdict, options)
    opinion = [additions["oracle"]["summary"]] if options.oracle else []
    return [*opinion, *report.lines(verdict), *additions.get("explanation", ())]


def _additions(verdict: Verdict, options: Namespace) -> Data:
    additions = Data()
    if options.oracle:
        from .second_opinion import second_opinion

        additions["oracle"] = second_opinion(verdict)
    if options.explain:
        from .explanation import explain

        additions["explanation"] = explain(verdict)
    return additions
