"""Makes bkr-cert a prover for Why3, by reducing a task in many-sorted first-order logic to real arithmetic.

A task is read (`tasks`, `terms`), its quantifiers are Skolemised or instantiated (`weakening`), its uninterpreted
functions become variables (`abstraction`), and the result is written as SMT-LIB (`scripts`). The verdict `Valid` rests
on these modules. `matching` and `selection` only choose among sound steps. `proving` finds a certificate and has
`check` verify it.
"""

import os
import sys
from pathlib import Path

from ..output.version import version


def configuration(kept: str | None = None) -> list[str]:
    """The lines of a file for `why3 prove --extra-config`. Certificates are kept in the folder, if one is given."""
    python = _argument(sys.executable)
    keep = "" if kept is None else f" --keep {_argument(os.path.abspath(kept))}"
    return [
        *_prover("bkr-cert", f"{python} -P -m bkr_producer.why3 --timeout %t{keep} %f", "whole.drv"),
        "",
        *_prover("bkr-produce", f"{python} -P -m bkr_producer --timeout %t %f", "bkr.drv"),
    ]


def _prover(name: str, command: str, driver: str) -> list[str]:
    """A prover's section. Why3 finds a driver only by its whole path."""
    return [
        "[prover]",
        f"name = {_quoted(name)}",
        f"version = {_quoted(version())}",
        f"command = {_quoted(command)}",
        f"driver = {_quoted(str(Path(__file__).with_name(driver)))}",
    ]


def _argument(text: str) -> str:
    """The text as one word of a prover's command, in which Why3 would expand a single %."""
    return _quoted(text.replace("%", "%%"))


def _quoted(text: str) -> str:
    """The text in double quotes, with its backslashes and quotes escaped."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
