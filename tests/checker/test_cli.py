"""The command: its output and its exit status."""

import json
import os
import runpy
import subprocess
import sys

import pytest

from bkr_checker import Rejected, cli
from bkr_checker.untrusted import extensions, report
from checker import handmade

COMMAND = [sys.executable, "-m", "bkr_checker", "-"]
POSITIVE = json.dumps(handmade.positive())


@pytest.fixture
def check(tmp_path, capsys):
    def run(certificate, *options):
        path = tmp_path / "certificate.json"
        path.write_text(certificate if isinstance(certificate, str) else json.dumps(certificate))
        return cli.main([str(path), *options]), *capsys.readouterr()

    return run


def test_verified(check):
    assert check(POSITIVE) == (
        0,
        "VERIFIED true\n  statement, as it was read:\n    forall x. x^2 + 1 > 0\n",
        "",
    )


def test_details(check):
    assert "counterexample:\n    x = 1/2\n" in check(handmade.rational_witness())[1]
    assert "infimum 0, not attained" in check(handmade.identity_range())[1]
    _, out, _ = check(handmade.solution_set("(x^2 - 2)^2 = 0", [0, 1, 0, 1, 0], [2, 2]))
    assert "r2 = the root of x^2 - 2 in (1, 2), approximately 1.41421356237" in out
    assert "2 distinct real roots\n    r1, multiplicity 2" in out
    assert "3 distinct sign assignments" in out


@pytest.mark.parametrize(
    ("certificate", "status", "word", "text"),
    [
        (POSITIVE.replace("+ 1", "- 1"), 1, "rejected", "REJECTED $.answers[0].lemmas[0]: rule cases"),
        (handmade.unknown("x >"), 2, "malformed", "line 1, column 4"),
        (handmade.unknown("x^99999 > 0"), 3, "limit", "'degree'"),
        (handmade.unknown("x > 0"), 3, "undecided", "UNDECIDED"),
    ],
)
def test_failures(check, certificate, status, word, text):
    code, out, err = check(certificate)
    assert code == status and text in out + err and "VERIFIED" not in out
    code, out, _ = check(certificate, "--json")
    assert (code, json.loads(out)["status"]) == (status, word)


def test_json(check):
    summary = json.loads(check(handmade.rational_witness(), "--json")[1])
    assert (summary["status"], summary["answer"]) == ("verified", "false")
    assert summary["details"]["answers"] == [{"counterexample": {"x": {"exact": "1/2"}}}]


def test_options(check, tmp_path):
    problem = tmp_path / "problem.txt"
    assert check(POSITIVE, "--problem", str(problem))[0] == 2
    problem.write_text("forall x. x^2 + 1 > 0\n")
    assert check(POSITIVE, "--problem", str(problem))[0] == 0
    problem.write_text("")
    assert check(POSITIVE, "--problem", str(problem))[0] == 1
    assert check(POSITIVE, "--limit", "degree=1")[0] == 3
    for options in ["--limit", "size=1"], ["--limit", "degree=-1"], ["--version"], ["--help"], ["--other"]:
        assert check(POSITIVE, *options)[0] == 2
    assert (cli.main(["--version"]), cli.main([])) == (0, 2)


def test_gmpy2_is_absent(check, monkeypatch):
    monkeypatch.setitem(sys.modules, "gmpy2", None)
    status, _, err = check(POSITIVE, "--gmpy2")
    assert status == 2 and "bkr-cert[fast]" in err


def test_a_name_stays_text(check):
    name = "|\x85\x0bVERIFIED unsat\x1b[2J\u202e|"
    _, out, _ = check(handmade.unknown(f"(declare-const {name} Real)(check-sat)"))
    assert out.isascii() and "\x1b" not in out
    assert [line for line in out.splitlines() if not line.startswith("  ")] == ["UNDECIDED"]


def test_a_fault_in_the_details_leaves_the_verdict(check, monkeypatch):
    monkeypatch.setattr(report, "statement_lines", None)
    status, out, _ = check(POSITIVE)
    assert status == 0 and out.startswith("VERIFIED true\n  the details cannot be shown")


def test_an_extension_can_add_lines_reject_or_take_over(check, monkeypatch):
    def reject(*_):
        raise Rejected("oracle", "it disagrees")

    monkeypatch.setattr(extensions, "lines", lambda *_: ["more\nVERIFIED false"])
    assert check(POSITIVE) == (0, "VERIFIED true\n  more\\nVERIFIED false\n", "")
    monkeypatch.setattr(extensions, "lines", reject)
    assert check(POSITIVE) == (1, "REJECTED $: rule oracle: it disagrees\n", "")
    monkeypatch.setattr(extensions, "takeover", lambda _: lambda _: 3)
    assert check(POSITIVE, "--batch") == (3, "", "")


def test_interrupt(check, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli, "verify", interrupt)
    assert check(POSITIVE) == (130, "", "check: interrupted\n")


def test_the_package_runs_as_a_module(monkeypatch, tmp_path):
    (path := tmp_path / "certificate.json").write_text(POSITIVE.replace("+ 1", "- 1"))
    monkeypatch.setattr(sys, "argv", ["check", str(path)])
    with pytest.raises(SystemExit) as stop:
        runpy.run_module("bkr_checker")
    assert stop.value.code == 1


def test_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(COMMAND, input=POSITIVE, text=True, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (2, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
def test_full_disk():
    with open("/dev/full", "w") as full:
        result = subprocess.run(COMMAND, input=POSITIVE, text=True, stdout=full, stderr=subprocess.PIPE)
    assert (result.returncode, result.stderr) == (
        2,
        "check: input or output failed: No space left on device\n",
    )


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
def test_help_on_a_full_disk():
    with open("/dev/full", "w") as full:
        result = subprocess.run([sys.executable, "-m", "bkr_checker", "--help"], stdout=full, stderr=subprocess.PIPE)
    assert (result.returncode, result.stderr) == (2, b"check: input or output failed: No space left on device\n")


def test_only_attrs_and_cattrs_are_needed():
    absent = ["bkr_producer", "flint", "gmpy2", "mpmath", "sympy", "tqdm"]
    code = f"import runpy, sys; sys.modules.update(dict.fromkeys({absent})); runpy.run_module('bkr_checker')"
    result = subprocess.run([sys.executable, "-c", code, "-"], input=POSITIVE, text=True, capture_output=True)
    assert result.returncode == 0 and result.stdout.startswith("VERIFIED true")
