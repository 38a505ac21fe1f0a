"""From a statement's text to its questions."""

import re

from .errors import Malformed
from .formula import FORMULA, TERM, Node, Statement, connect
from .limits import Limits, recursion_limit
from .plain import PlainReader
from .smtlib import SmtlibReader
from .text import SPACE, decode
from .untrusted.diagnosis import in_text

FRAMES_PER_LEVEL = 20  # more calls than reading or evaluating one level of nesting takes
_SMTLIB = re.compile(
    rf"[{SPACE}]*+(?:;|\((?:[{SPACE}]|;[^\n]*)*+(?:set-|get-|declare-|define-|check-sat|reset-"
    rf'|(?:assert|push|pop|reset|echo|exit)[{SPACE}()"]))'
)


def read_statement(text: str, range_text: str | None, limits: Limits) -> Statement:
    limits.check("input", len(text) + len(range_text or ""))
    text = decode(text)
    statement = Statement(limits, is_smtlib=bool(_SMTLIB.match(text)))
    with recursion_limit(1000 + FRAMES_PER_LEVEL * limits.nesting):
        if statement.is_smtlib:
            reader = SmtlibReader(text, statement)
            try:
                reader.read()
            except Malformed as error:
                raise in_text(error, "statement", text, reader.offset) from None
            if range_text is not None or not statement.questions:
                raise Malformed("an SMT-LIB statement needs a check-sat, and cannot have a range")
            return statement
        question = read_plain("statement", text, FORMULA, statement, decode(range_text or ""))
        if range_text is not None:
            term, y = read_plain("range", decode(range_text), TERM, statement, text), statement.variable("y")
            body = connect("and", question, statement.compare("=", statement.expect(TERM, y), term))
            question, statement.free = statement.quantify("exists", statement.free.values(), body), {"y": y}
    statement.questions.append(question)
    return statement


def read_plain(source: str, text: str, sort: str, statement: Statement, other: str = "") -> Node:
    reader = PlainReader(text, statement, is_equivalent=source == "equivalent", other=other)
    try:
        return reader.read(sort)
    except Malformed as error:
        raise in_text(error, source, text, reader.offset) from None
