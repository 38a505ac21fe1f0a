"""In a plain run, a fault in `untrusted` cannot lead to VERIFIED."""

import io
import sys

import pytest

from bkr_checker import Malformed, Undecided, verify
from bkr_checker.untrusted import extensions, form, syntax
from checker import handmade
from checker.commands import FORGED, GOOD, run, write


@pytest.mark.parametrize(
    "script",
    [
        "(assert false)(pop 1)(check-sat)",
        "(assert (let ((true false)) true))(check-sat)",
        "(define-const false Bool true)(assert false)(check-sat)",
        "(define-fun f ((true Bool)) Bool true)(assert (f false))(check-sat)",
    ],
)
def test_the_trusted_reader_refuses_alone(script, monkeypatch):
    monkeypatch.setattr(syntax, "check", lambda *_: None)
    with pytest.raises(Malformed):
        verify(handmade.unknown(script))


def test_an_exception_is_no_verdict(tmp_path, capsys, monkeypatch):
    verdict = verify(GOOD)

    def pretend(*_):
        raise Undecided(verdict)

    monkeypatch.setattr(form, "examine", pretend)
    assert run(capsys, write(tmp_path, {"c": FORGED}) / "c")[:2] == (2, "")


@pytest.mark.parametrize("options", [[], ["--json"], ["--jobs", 1], ["--timeout", 0]])
def test_no_extension_runs_the_check_unasked(options, tmp_path, capsys, monkeypatch):
    monkeypatch.delattr(extensions, "takeover")
    monkeypatch.delattr(extensions, "map_systems")
    assert run(capsys, write(tmp_path, {"c": FORGED}) / "c", *options)[0] == 1


def test_a_dash_is_standard_input_even_beside_such_a_folder(tmp_path, capsys, monkeypatch):
    (tmp_path / "-").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GOOD.encode())))
    assert run(capsys, "-")[1].startswith("VERIFIED true")
