"""The details that `check` prints, the oracle's part in them, and what happens when they cannot be printed."""

import io
import json
import os
import subprocess
import sys
from fractions import Fraction
from importlib import metadata
from unittest.mock import Mock

import pytest

from bkr_checker import Limits, cli
from bkr_checker.polynomial import Polynomial
from bkr_checker.reading import read_statement
from bkr_checker.rules.charts import Point
from bkr_checker.untrusted import details, oracle, printing, report, second_opinion
from checker import handmade
from checker.commands import COMMAND, FORGED, GOOD, SAMPLES, run, write


@pytest.fixture
def check(capsys, tmp_path):
    def check(certificate, *options):
        text = certificate if isinstance(certificate, str) else json.dumps(certificate)
        return run(capsys, write(tmp_path, {"a": text}) / "a", *options)

    return check


def test_the_oracle_adds_its_summary(check):
    summary = "oracle agrees: compared 1 query in 1 root system"
    assert check(GOOD, "--oracle")[1].startswith(f"VERIFIED true\n  {summary}\n")
    opinion = json.loads(check(GOOD, "--oracle", "--json")[1])["details"]["oracle"]
    assert (opinion["status"], opinion["summary"]) == ("agrees", summary)


def test_the_oracle_sees_the_records_as_their_json(check, monkeypatch):
    monkeypatch.setattr(second_opinion, "consult", spy := Mock(wraps=oracle.consult))
    check(text := (SAMPLES / "script.smt2.json").read_text(), "--oracle")
    assert json.loads(json.dumps(spy.call_args.args[0])) == json.loads(text)
    assert check(FORGED, "--oracle") == check(FORGED) and spy.call_count == 1


def test_the_oracle_catches_what_a_broken_rule_lets_through(check, monkeypatch):
    monkeypatch.setattr("bkr_checker.rules.systems.CheckedSystem.check_query_value", lambda *_: None)
    forged = handmade.positive()
    (system,) = forged["answers"][0]["lemmas"][0]["systems"]
    system["queries"].append(
        {"factors": [0], "sequence": [handmade.division({"1": 1}, {"x0": -2}, {"1": 1})], "value": 1}
    )
    assert check(forged)[0] == 0
    path = "$.answers[0].lemmas[0].systems[0].queries[1].value"
    message = f"REJECTED {path}: rule oracle: the oracle disagrees: the signs at the roots add up to 0\n"
    assert check(forged, "--oracle", "--explain") == (1, message, "")
    status, out, _ = check(forged, "--oracle", "--json")
    assert (status, json.loads(out)["rule"], json.loads(out)["path"]) == (1, "oracle", path)


def test_an_inconclusive_oracle_changes_no_verdict(check, monkeypatch):
    monkeypatch.setattr(second_opinion, "consult", lambda certificate: oracle.consult(certificate, max_work=1))
    status, out, _ = check(GOOD, "--oracle")
    assert status == 0 and out.startswith("VERIFIED true\n  oracle inconclusive")
    assert check(handmade.unknown("x > 0"), "--oracle")[0] == 3


def test_a_plain_check_imports_no_option():
    code = "import sys; from bkr_checker.cli import main; main(['-']); print(*sys.modules, file=sys.stderr)"
    modules = subprocess.run([sys.executable, "-c", code], input=GOOD, text=True, capture_output=True).stderr.split()
    optional = {"batch", "deadline", "explanation", "forking", "oracle", "parallel", "processes", "second_opinion"}
    assert "bkr_checker.verdict" in modules
    assert not {f"bkr_checker.untrusted.{name}" for name in optional} & set(modules)


def as_read(text):
    return printing.statement_lines(read_statement(text, None, Limits()))


@pytest.mark.parametrize(
    "text",
    [
        "forall x. x > 0 -> (exists y. y^2 = x) or false",
        "not (a > 0 <-> b) and true",
        "abs(x) + min(x, y) - max(x, 1/2*y) > ite(x < 0, x, y)",
        "abs(1/x) > abs(x)*(x + 1)/abs(y)^2 - abs(x)",
        "ite(x >= 0, x, y) > ite(x >= 1, x, y) + ite(x >= 0, x, abs(y))",
    ],
)
def test_a_statement_is_printed_as_it_reads(text):
    assert as_read(text) == [text]


def test_shared_and_deep_parts_get_names():
    long = "(> (* x x x) (+ 1000000000000000000000000000000000000000 x))"
    lines = as_read(f"(declare-const x Real)(assert (let ((a {long})) (or a (not a) false)))(check-sat)")
    assert lines == ["exists x. x^3 > @1 or not (x^3 > @1) or false", f"@1 := x + {10**39}"]
    assert "".join(lines := as_read("not " * 250 + "x > 0")).count("not") == 250 and len(lines) == 3


@pytest.mark.parametrize(
    ("names", "shown"),
    [
        (["x", "α₁", "or"], ["x", "α₁", "|or|"]),
        (["x", "\u0445"], ["x", "|\u0445|"]),
        (["\u0445", "\u2179"], ["|\u0445|#0", "|\u2179|#1"]),
        (["x²", "a\u1438b"], ["|x²|", "|a\u1438b|"]),
        (["x > 0 or y", "a\\x20"], ["|x\\x20>\\x200\\x20or\\x20y|", "|a\\\\x20|"]),
    ],
)
def test_a_name_passes_for_nothing_else(names, shown):
    script = "".join(f"(declare-const |{name}| Real)" for name in names) + "(check-sat)"
    assert printing.variable_names(read_statement(script.replace("|or|", "OR"), None, Limits())) == [
        name.replace("|or|", "|OR|") for name in shown
    ]


TRICK = "\nVERIFIED unsat\r\x1b[1A\x9b2K\x85\u2028\u202e" + " " * 80 + "VERIFIED unsat"


@pytest.mark.parametrize(
    "options", [[], ["--explain", "--oracle"], ["--explain", "--json"], ["--timeout", "600"]], ids=str
)
def test_no_text_of_a_problem_fakes_a_verdict(check, options):
    name = f"|{TRICK}|".translate(dict.fromkeys(map(ord, "\n\r\u2028")))  # a declared name has no line end
    script = f'; VERIFIED unsat\n(echo "{TRICK}")(declare-const {name} Real)(assert (not (<= {name} 0)))(check-sat)'
    proof = handmade.rational_witness()["answers"][0] | {"answer": "sat"}
    for text, status in (script, 0), (f"(assert |{TRICK}|)(check-sat)", 2):
        code, out, err = check(handmade.certificate(text, proof), *options)
        lines = (out + err).split("\n")
        assert code == status and all(map(str.isprintable, lines))
        if "--json" not in options:
            assert [line for line in lines if line.lstrip().startswith("VERIFIED")] == ["VERIFIED sat"][status:]
            assert "  VERIFIED" not in out + err


def test_a_fault_in_an_answers_details_hides_no_statement(check, monkeypatch):
    monkeypatch.setattr(report, "answer_data", None)
    assert check(GOOD)[1].endswith("(TypeError)\n  statement, as it was read:\n    forall x. x^2 + 1 > 0\n")


def test_an_empty_range_has_no_extrema(check):
    cells = {"cells": [False], "multiplicities": None}
    parts = {"lemmas": [handmade.lemma(0, False)], "uses": [0], "charts": [handmade.chart([], [], variable=1)]}
    status, out, _ = check(
        handmade.certificate("false", handmade.answer("solutions", solutions=cells, **parts), range="x")
    )
    assert status == 0 and out.startswith("VERIFIED range {}\n") and "infimum" not in out


@pytest.mark.parametrize(
    ("terms", "lower", "upper", "text"),
    [
        ({2: 4, 0: -1}, Fraction(-1, 4), 1, "0.5"),
        ({2: 10**5000, 0: -2}, 0, 1, None),
        ({5000: 1, 0: -2}, Fraction(1, 10**99), 2, None),
    ],
    ids=["across zero", "too many steps", "too many digits"],
)
def test_approximations(terms, lower, upper, text):
    assert details.approximate(Point(Fraction(lower), Fraction(upper), [Polynomial(terms)])) == text


def test_the_version_of_a_bare_checkout(capsys, monkeypatch):
    monkeypatch.setattr(metadata, "version", Mock(side_effect=metadata.PackageNotFoundError))
    assert run(capsys, "--version") == (0, "check, bkr-cert (not installed), certificate format 1\n", "")


class Broken(io.StringIO):
    def __init__(self, error):
        super().__init__()
        self.write = self.flush = Mock(side_effect=error)
        self.close = Mock()


@pytest.mark.parametrize(
    ("words", "status"),
    [(["good"], 2), (["good", "--json"], 2), (["forged"], 1), (["good", "--timeout", "600"], 2), (["--version"], 2)],
    ids=str,
)
def test_a_full_disk_is_reported(capsys, monkeypatch, tmp_path, words, status):
    monkeypatch.chdir(write(tmp_path, {"good": GOOD, "forged": FORGED}))
    monkeypatch.setattr(sys, "stdout", Broken(OSError(28, "No space left on device")))
    assert cli.main(words) == status and capsys.readouterr().err.count("\n") == 1


def test_absent_output_is_reported(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    assert (cli.main([str(SAMPLES / "readme.txt.json")]), capsys.readouterr().err) == (
        2,
        "check: standard output is closed\n",
    )


def test_a_closed_pipe_is_not(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", Broken(BrokenPipeError()))
    assert (cli.main([str(SAMPLES / "readme.txt.json")]), capsys.readouterr().err) == (2, "")


def test_a_batch_ends_cleanly_at_a_closed_pipe(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*COMMAND, SAMPLES, "--journal", tmp_path / "j"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (2, b"")
