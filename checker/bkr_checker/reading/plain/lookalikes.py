"""Tokens that a person would see as other tokens (spec/plain.md, "What is ambiguous"). Unused bodies count too."""

import re
from itertools import pairwise

from ..text import INVISIBLE, Refusal, quoted
from .tokens import KEYWORDS, Token, Vocabulary

_EXPONENT_AS_NAME = re.compile("[eE][0-9]*")  # it finds `e3` in `2e3`, and `e` alone in `2e-3`


def refuse_lookalikes(text: str, tokens: list[Token], vocabulary: Vocabulary) -> None:
    """Refuse the first such token of a text, whose brackets are not yet nested."""
    for token, after in pairwise(tokens):
        gap = text[token.offset + len(token.text) : after.offset]
        if token.kind == "number":
            _refuse_exponent_that_is_a_name(token, vocabulary)
        if _is_word(token) and _is_word(after) and not gap.strip(INVISIBLE):
            raise Refusal("only an invisible character separates two words here", after.offset)
        if after.kind == "superscript" and gap and text.startswith("√", after.offset + len(after.text)):
            raise Refusal("a superscript is no index of a root: write a power, such as x^(1/3)", after.offset)


def _refuse_exponent_that_is_a_name(number: Token, vocabulary: Vocabulary) -> None:
    """Refuse a number such as `2e-1`, in a text where it could mean 2·e − 1."""
    exponent = _EXPONENT_AS_NAME.search(number.text)
    if exponent and exponent[0] in vocabulary.names:
        raise Refusal(f"{quoted(number.text)} is ambiguous, since {quoted(exponent[0])} is a name", number.offset)


def _is_word(token: Token) -> bool:
    """Whether the token is a name or a keyword."""
    return token.kind == "name" or token.text.lower() in KEYWORDS
