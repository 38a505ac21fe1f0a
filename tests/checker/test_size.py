"""An auditor can read everything that a VERIFIED depends on in one sitting. Every physical line counts."""

from pathlib import Path

import bkr_checker

PACKAGE = Path(bkr_checker.__file__).parent


def count_lines(folder):
    trusted = [path for path in folder.rglob("*.py") if path.relative_to(PACKAGE).parts[0] != "untrusted"]
    assert trusted
    return sum(len(path.read_bytes().splitlines()) for path in trusted)


def test_the_trusted_code_is_within_1513_lines():
    assert count_lines(PACKAGE) <= 1513


def test_the_rules_are_within_600_lines():
    assert count_lines(PACKAGE / "rules") <= 600
