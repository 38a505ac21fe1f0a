"""Programs that were written for release 1.0.0 keep working."""

import doctest
from pathlib import Path


def test_its_manual_still_runs():
    outcome = doctest.testfile(
        str(Path(__file__).with_name("released_python.md")), module_relative=False, encoding="utf-8"
    )
    assert outcome.attempted and not outcome.failed
