import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bkr_producer.errors import InputError, LimitError
from producer.reading.rendering import marked, plain

# @ marks the place.
ERRORS = {
    "@": "found the end of the text",
    "x >@ # c\n": "found the end of the text",
    "(x > 0@": "expected ')'",
    "x > 0@)": "expected an operator",
    "x > 0 and\r\n\r  y > @*": "expected a term",
    "@sin(x) > 0": "sin is not supported",
    "@sin x > 0": "sin is not supported",
    "@sqrt(x) > 0": "r^2 = x",
    "@√x > 0": "r^2 = x",
    "@f(x) > 0": "not a known function",
    "@x y > 0": "write '*'",
    "x < @PI": "rational",
    "x < @π": "rational",
    "x < @oo": "real number",
    "x^@0.5 > 0": "constant integer",
    "2^@x > 0": "constant integer",
    "x^@(1/0) > 0": "constant integer",
    "x²@^2 > 0": "parentheses",
    "@|x| > 0": "abs(x)",
    "1 > @|x|": "abs(x)",
    "1/2@x > 0": "(1/2)*x",
    "1/x^2 @(x) > 0": "(1/2)*x",
    "x > 1@,5": "1.5",
    "1@,5 < x": "1.5",
    "(1@,5) < x": "1.5",
    "max(x, 1@,5) > 0": "1.5",
    "abs(1@,5) > 0": "1.5",
    "x > 0@, x < 1": "'and'",
    "forall e. @2e-1 > e": "also a variable",
    "x^2 + y^2 >= 2@xy": "'x*y'",
    "x > 2\n@x < 3": "new line",
    "2@_x > 0": "expected an operator",
    "2 @3 > 0": "expected an operator",
    "x > 1 @\ufffd 2": "not UTF-8",
    "x@\x1b > 0": "'\\x1b'",
    "é@\u202e > 0": "'\\u202e'",
    "x@٣ > 0": "U+0663",
    "@₁ > 0": "U+2081",
    "x@⁻ > 0": "U+207B",
    "@[x] > 0": "round brackets",
    "x => @0": "'=>' is implication",
    "@x + 1 => 0": "'=>' is implication",
    "x =@< 0": "<=",
    "x = @not p": "!=",
    "a < b @!= c": "chain",
    "a != b @< c": "chain",
    "@x + 1": "expected a formula",
    "@(x > 0) = (y > 0)": "expected a term",
    "p and @p > 0": "used as a formula",
    "x > 0 and @x": "used as a number",
    "ite(p, 1, @x > 0) > 0": "expected a term",
    "@ite(p, q, r)": "expected a formula",
    "if p then 1@": "expected 'else'",
    "@abs(x, y) > 0": "one argument",
    "@min(x) > 0": "two or more",
    "@ite(p, q) > 0": "three",
    "abs @x > 0": "expected '('",
    "forall x, @x. x > 0": "twice",
    "forall x @(x > 0)": "expected '.'",
    "forall @min. true": "name of a variable",
    "forall x, @. true": "name of a variable",
}


@pytest.mark.parametrize(("text", "cause"), ERRORS.items())
def test_cause_and_place(text, cause):
    text, place = marked(text)
    with pytest.raises(InputError) as raised:
        plain(text)
    assert cause in raised.value.cause
    assert (raised.value.line, raised.value.column) == place


def test_a_byte_order_mark_takes_no_column():
    with pytest.raises(InputError, match="^1:3:"):
        plain("\ufeffx $")


PIECES = "x y p e xy 0 2 .5 1e-1 . , ( ( ) ) + - * / ^ ² ⁻ < != -> and not forall if then else abs ite true # é \0"


@settings(max_examples=500, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([*PIECES.split(), " ", " ", "\n"]) | st.characters(), max_size=12))
def test_any_text_is_read_or_refused_in_printable_words(pieces):
    try:
        plain("".join(pieces))
    except InputError as error:
        assert error.line and error.column and error.cause.isprintable()
    except LimitError:
        pass
