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
        ('(echo "a""b")(echo a)(echo (a "b"))', ['"a""b"', '"a"', '"(a ""b"")"']),
    ],
)
def test_responses(script, lines):
    assert respond(script) == lines


@pytest.mark.parametrize(
    "command",
    ["(set-option :print-success 1)", "(set-option :print-success)", "(echo)", "(get-info :reason-unknown)"],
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
