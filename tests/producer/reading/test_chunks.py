import pytest

from bkr_producer.limits import Limits
from bkr_producer.reading.smtlib import quote, read_script, show
from producer.reading.rendering import commands

SCRIPT = '\ufeff(echo "a""b;)"""""|c ;"||d|e)\r\n; (f |\r  (set-info :x (1.5(y) ()));\n\n(check-sat) ; end'
EXPECTED = [
    ("echo", ['"a""b;)"""""', '|c ;"|', "|d|", "e"], 1, 1, SCRIPT.index("\r")),
    ("set-info", [":x", "(1.5 (y) ())"], 3, 3, SCRIPT.index(";\n")),
    ("check-sat", [], 5, 1, SCRIPT.index(" ; end")),
]


def summary(chunks):
    return [(c.name, list(map(show, c.arguments)), c.line, c.column, c.end) for c in read_script(chunks, Limits())]


def test_chunks_may_split_anywhere():
    assert summary(SCRIPT) == EXPECTED
    for first in range(len(SCRIPT) + 1):
        for second in range(first, min(first + 6, len(SCRIPT) + 1)):
            assert summary([SCRIPT[:first], SCRIPT[first:second], SCRIPT[second:]]) == EXPECTED


def test_a_command_is_delivered_before_the_next_chunk_is_pulled():
    characters = iter(SCRIPT)
    for command in read_script(characters, Limits()):
        assert len(SCRIPT) - characters.__length_hint__() == command.end


def test_nothing_is_pulled_after_exit():
    chunks = iter(["(exit)", "("])
    assert [command.name for command in read_script(chunks, Limits())] == ["exit"]
    assert list(chunks) == ["("]


def test_commands_before_an_error_are_delivered():
    assert next(read_script(["(check-sat))"], Limits())).question


@pytest.mark.parametrize("token", ['"' + 'a""' * 20_000 + '"', "|" + "a" * 60_000 + "|", "a" * 60_000], ids=len)
def test_a_long_token_in_single_characters(token):
    assert summary(f"(echo {token})")[0][1] == [token]


@pytest.mark.parametrize("name", ["x", "a.b!", "a b", "", "1a", "-3", "let", ":k", "#a", "é", "x'", 'a"'])
def test_a_quoted_name_reads_back(name):
    (variable,) = commands(f"(declare-const {quote(name)} Real)(check-sat)")[-1].question.formula.block
    assert variable.name == name
    assert (quote(name) == name) == (name in ("x", "a.b!"))
