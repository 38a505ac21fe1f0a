"""What Why3 needs in order to use `produce` as a prover."""

import sys
from pathlib import Path

from ..output.version import version


def configuration() -> list[str]:
    """The lines of a file for `why3 prove --extra-config`. Why3 finds a driver only by its whole path."""
    command = f"{_quoted(sys.executable.replace('%', '%%'))} -m bkr_producer --timeout %t %f"
    return [
        "[prover]",
        'name = "bkr-cert"',
        f"version = {_quoted(version())}",
        f"command = {_quoted(command)}",
        f"driver = {_quoted(str(Path(__file__).with_name('bkr.drv')))}",
    ]


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
