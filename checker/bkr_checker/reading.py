"""From a statement's bytes to its questions (spec/statement.md)."""

import codecs
import re

from .formula import FORMULA, SPACE, TERM, Statement, connect
from .plain import read_plain
from .smtlib import TOKEN, SmtlibReader
from .untrusted import syntax
from .untrusted.errors import Malformed
from .untrusted.limits import Limits

_SMTLIB = re.compile(
    rf"[{SPACE}]*+(?:;|\((?:[{SPACE}]|;[^\n]*)*+(?:set-|get-|declare-|define-|check-sat|reset-"
    rf'|(?:assert|push|pop|reset|echo|exit)[{SPACE}();"]))'
)


def decode(data: str | bytes) -> str:
    """The text, without a byte-order mark and with LF for every line end."""
    if not isinstance(data, str):
        if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        elif 0 in data and not data.startswith(codecs.BOM_UTF8):
            encoding = "utf-16-le" if data.index(0) % 2 else "utf-16-be"
        else:
            encoding = "utf-8"
        data = data.decode(encoding, "replace" if encoding == "utf-8" else "strict")
    return data.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_statement(text: str, range_text: str | None, limits: Limits) -> Statement:
    statement = Statement(limits, is_smtlib=bool(_SMTLIB.match(text := decode(text))))
    if statement.is_smtlib:
        syntax.check(text, limits)
        SmtlibReader(statement).read(token[0] for token in TOKEN.finditer(text))
        if range_text is not None or not statement.questions:
            raise Malformed("an SMT-LIB statement needs a check-sat, and cannot have a range")
        return statement
    question = read_plain("statement", text, FORMULA, statement, range_text or "")
    if range_text is not None:
        term, y = read_plain("range", decode(range_text), TERM, statement, text), statement.variable("y")
        body = connect("and", question, statement.compare("=", statement.expect(TERM, y), term))
        question, statement.free = statement.quantify("exists", statement.free.values(), body), {"y": y}
    statement.questions.append(question)
    return statement
