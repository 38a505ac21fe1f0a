"""Real problem files, which are not part of the repository."""

import os
from pathlib import Path

import pytest

from bkr_producer.limits import Limits
from bkr_producer.reading.decoding import decode, is_smtlib
from bkr_producer.reading.plain import read_plain
from producer.reading.rendering import commands

PROBLEMS = Path(os.environ.get("BKR_PROBLEMS", Path(__file__).parents[4] / "shared" / "problems"))

pytestmark = pytest.mark.skipif(not PROBLEMS.is_dir(), reason="no problem files; set BKR_PROBLEMS")


def test_every_plain_problem_is_a_sentence():
    for path in sorted(PROBLEMS.rglob("*.txt")):
        text = decode(path.read_bytes())
        assert not is_smtlib(text), path
        assert not read_plain(text, Limits()).free, path


def test_every_script_asks_a_question():
    for path in sorted(PROBLEMS.rglob("*.smt2")):
        text = decode(path.read_bytes())
        assert is_smtlib(text), path
        assert any(command.question for command in commands(text)), path
