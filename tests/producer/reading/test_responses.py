"""The responses to commands, as the SMT-LIB standard gives their form."""

import pytest

from bkr_producer.answers.results import Options
from bkr_producer.output import responses
from bkr_producer.output.version import version
from producer.reading.rendering import commands


def respond(script):
    responder = responses.Responder(Options())
    return [line for command in commands(script) for line in responder.respond(command)]


@pytest.mark.parametrize(
    ("script", "lines"),
    [
        ("(get-info :version)", [f'(:version "{version()}")']),
        ("(get-info :authors)(get-info :other)", ['(:authors "the bkr-cert authors")', "unsupported"]),
        ("(get-option :print-success)(get-option :other)", ["false", "unsupported"]),
        ("(set-option :print-success true)(get-option :print-success)", ["success", "true"]),
        ("(get-option :produce-models)(get-option :regular-output-channel)", ["true", '"stdout"']),
        ("(set-option :random-seed 7)(get-option :random-seed)(reset)(get-option :random-seed)", ["7", "0"]),
        ("(get-option :produce-unsat-cores)", ["false"]),
        ("(set-option :produce-unsat-cores true)(get-option :produce-unsat-cores)", ["true"]),
        ("(set-option :global-declarations true)(get-option :global-declarations)", ["true"]),
        ("(get-info :error-behavior)", ["(:error-behavior continued-execution)"]),
        ('(echo "a""b")(echo "c\td\r\ne\x1b")', ['"a""b"', '"c\td', 'e\\x1b"']),
        (
            "(declare-const n Int)(declare-const x Real)(assert (= (sqrt x) 3))(check-sat)(get-model)",
            ["sat", "(", "  (define-fun x () Real 9.0)", ")"],
        ),
        (
            "(define-const r Real (root-obj (- (* x x) 2) 1))(check-sat)(get-value ((* r (sqrt 8)) (< r 0)))",
            ["sat", "(((* r (sqrt 8)) (- 4.0)) ((< r 0) true))"],
        ),
    ],
)
def test_responses(script, lines):
    assert respond(script) == lines


@pytest.mark.parametrize(
    "command",
    [
        "(set-option :print-success 1)",
        "(set-option :print-success)",
        "(set-option :timeout soon)",
        "(echo)",
        "(echo a)",
        "(get-info :reason-unknown)",
        "(get-unsat-core)",
    ],
)
def test_a_bad_command_gets_an_error_and_changes_nothing(command):
    _, error, last = respond(f"(set-option :print-success true){command}(push 1)")
    assert error.startswith('(error "') and last == "success"


@pytest.mark.parametrize("name", ["reset", "push", "assert", "check-sat", "get-value", "NUMERAL", "let"])
def test_a_model_puts_reserved_words_in_bars(name):
    assert f"  (define-fun |{name}| () Real 0.0)" in respond(f"(declare-const |{name}| Real)(check-sat)(get-model)")


def test_a_value_past_a_limit_does_not_end_the_script():
    _, error, *rest = respond("(declare-const x Real)(check-sat)(get-value ((^ (+ x 1) 99999)))(get-value (x))")
    assert error.startswith('(error "') and "limit 'degree'" in error
    assert rest == ["((x 0.0))"]


def test_the_reason_for_unknown(monkeypatch):
    script = "(assert (= (/ 1 0) 2))(check-sat)(get-info :reason-unknown)"
    assert respond(script) == ["unknown", "(:reason-unknown incomplete)"]
    monkeypatch.setattr("bkr_producer.processes.Child.is_ready_within", lambda child, seconds: False)
    responder = responses.Responder(Options(timeout=0.01))
    assert [responder.respond(command) for command in commands(script)][-1] == ["(:reason-unknown timeout)"]


CONTRADICTION = """
(declare-const x Real)(declare-const p Bool)(declare-const q Bool)
(assert (! (> x (- 5)) :named idle))(assert (! (=> p (> x 2)) :weight 1 :named |a b|))(assert (< (* x x) 4))
(check-sat-assuming (q (not (not p))))
"""


def test_a_core_holds_the_names_and_assumptions_that_are_needed():
    lines = respond(CONTRADICTION + "(get-unsat-core)(get-unsat-assumptions)")
    assert lines == ["unsat", "(|a b| (not (not p)))", "((not (not p)))"]


def test_the_certificate_has_the_core_that_was_given():
    responder = responses.Responder(Options())
    for command in commands(CONTRADICTION + "(get-unsat-core)"):
        responder.respond(command)
    assert [answer.core for answer in responder.answers] == [(1, 2, 4)]


def test_a_core_may_be_empty_and_does_not_outlast_its_question():
    _, core, error = respond("(assert false)(check-sat)(get-unsat-core)(assert true)(get-unsat-core)")
    assert core == "()" and "there is no core" in error


def test_the_timeout_of_a_script_reaches_its_questions():
    script = "(check-sat)(set-option :timeout 1500)(check-sat)(set-option :timeout 0)(check-sat)"
    script += "(set-option :timeout 1)(reset)(check-sat)"
    assert [command.question.timeout for command in commands(script) if command.question] == [None, 1.5, None, None]


def test_the_timeout_of_a_script_ends_a_search():
    degree = 3000
    script = f"(set-option :timeout 1)(declare-const x Real)(assert (= (^ (+ x 1) {degree}) (+ (^ x 7) 3)))"
    assert respond(script + "(check-sat)(get-info :reason-unknown)") == ["unknown", "(:reason-unknown timeout)"]
