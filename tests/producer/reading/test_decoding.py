import pytest

from bkr_producer.errors import InputError
from bkr_producer.reading.decoding import decode, is_smtlib

TEXT = "forall x.\r\n x² ≥ 0\r"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_mark_selects_the_encoding_and_line_ends_stay(encoding):
    assert decode(("\ufeff" + TEXT).encode(encoding)) == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_without_a_mark(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT


def test_undecodable_utf_8_is_replaced():
    assert decode(b"# caf\xe9\n") == decode(b"\xef\xbb\xbf# caf\xe9\n") == "# caf\ufffd\n"


@pytest.mark.parametrize(
    "data", [b"\xff\xfea\0\n\0b", b"a\0\n\0\0\xd8b\0", "\ufeffa\n".encode("utf-32-be") + b"\xff" * 4]
)
def test_bad_utf_16_or_32_is_an_error(data):
    with pytest.raises(InputError, match="^2:1: .*UTF-"):
        decode(data)


@pytest.mark.parametrize(
    "text",
    [
        "; x",
        "\ufeff\u00a0(set-logic",
        "( ; c\r assert(",
        "(check-sat)",
        "(exit)",
        '(echo"a")',
        "(reset-",
        "(pop 1",
    ],
)
def test_smtlib_is_recognised(text):
    assert is_smtlib(text)


@pytest.mark.parametrize("text", ["", "(", "x > 0", "(pop> 0)", "(asserted > 0)", "((assert x", "(; set-x", "(exit"])
def test_other_text_is_plain(text):
    assert not is_smtlib(text)
