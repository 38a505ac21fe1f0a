"""The time limit of a single check. It is kept from outside, as not every long operation can be interrupted."""

import pickle
import sys
from argparse import Namespace
from contextlib import redirect_stdout
from functools import partial
from io import StringIO
from multiprocessing.connection import Connection

from .. import cli
from .processes import attempt, forked, receive


def check_in_time(options: Namespace) -> int:
    with forked(partial(check_silently, options)) as child:
        status, error, output = pickle.loads(receive(child, options.timeout))
    if error is not None:
        raise error
    encoding = sys.stdout.encoding or "utf-8"
    print(output.encode(encoding, "backslashreplace").decode(encoding), end="", flush=True)
    return int(status)


def check_silently(options: Namespace, parent: Connection) -> None:
    """The output is held back, so that a check that is cut off has printed nothing."""
    with redirect_stdout(StringIO()) as output:
        status, error = attempt(cli.check, options)
    parent.send((status, error, output.getvalue()))
