"""The tokens of the plain language (spec/plain.md).

A token is a string in its first spelling, and the end of the text is "". Offsets are worked out only
when something asks for them.
"""

import re
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import pairwise

from ...errors import InputError
from ...syntax import Monomial
from ..build import Builder
from ..decoding import SPACE
from ..places import Lines, excerpt
from .notations import character_hint

_SPELLINGS = {
    "forall": "∀",
    "exists": "∃",
    ".": ":",
    "<->": "<=> <==> ↔ ⇔ ⟺ iff",
    "->": "=> ==> → ⇒ ⟹ implies",
    "or": "|| \\/ ∨",
    "and": "&& & /\\ ∧",
    "not": "! ~ ¬",
    "<=": "≤ ⩽",
    ">=": "≥ ⩾",
    "=": "==",
    "!=": "/= <> ≠",
    "-": "− –",
    "*": "× · ⋅ ∗",
    "/": "÷",
    "^": "**",
}
_FIRST_SPELLING = {
    spelling: token
    for token in (*_SPELLINGS, *"( ) [ ] , ; ∈ ∞ √ ∛ < > + true false if then else ite abs min max".split(), "")  # noqa: SIM905
    for spelling in (token, *_SPELLINGS.get(token, "").split())
}

OPENING, CLOSING = ("(", "["), (")", "]")
QUANTIFIERS = ("forall", "exists")
NAMED_FUNCTIONS = ("sqrt", "cbrt", "diff")
PI = ("pi", "π")

_DIGITS = "0123456789"
_SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_FROM_SUPERSCRIPT = str.maketrans("⁻" + _SUPERSCRIPT_DIGITS, "-" + _DIGITS)
_NAME_MARKS = _DIGITS + "'₀₁₂₃₄₅₆₇₈₉"  # allowed in a name, but not at its start
_LINE_ENDS = "\r\n\u2028\u2029"
_INVISIBLE = "\u200b\ufeff\x1a"
_LEADING_POINT = re.compile(r" \.[0-9]")
_CONSTANTS = frozenset(("pi", "π", "inf", "infinity", "oo", "nan"))

_LONGEST_QUOTATION = 60


@cache
def _pattern(ascii_only: bool, with_comments: bool) -> re.Pattern[str]:
    """Matches space and comments, then one token. Each thing that the text lacks makes it faster."""
    if ascii_only:
        space, name = r"\s\x1a", r"[A-Za-z_][A-Za-z_0-9']*+"
    else:
        # Patterns know no categories. This takes whatever starts no other token, and `is_name` is exact.
        symbols = "".join(spelling for spelling in _FIRST_SPELLING if not spelling.isascii())
        letter = rf"[^\x00-@\[-^`{{-\x7f{SPACE}{symbols}⁻{_SUPERSCRIPT_DIGITS}]"
        space, name = SPACE, rf"{letter}(?:{letter}|[0-9'])*+|⁻?[{_SUPERSCRIPT_DIGITS}]+"
    line_ends = r"\r\n" if ascii_only else _LINE_ENDS
    long_symbols = [s for s in _FIRST_SPELLING if len(s) > 1 and not s.isalpha()]
    symbol = "|".join(map(re.escape, sorted(long_symbols, key=len, reverse=True)))
    number = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++|)"
    token = rf"[()^+]|[0-9]++(?![.eE])|{name}|{number}|{symbol}|.|\Z"  # the commonest first
    comments = rf"(?:#[^{line_ends}]*+[{space}]*+)*+" if with_comments else ""
    return re.compile(rf"[{space}]*+{comments}({token})")


def _is_letter(character: str) -> bool:
    """Whether a name may start with it: `_`, or a letter of any script that is no modifier."""
    if character.isascii():
        return character.isalpha() or character == "_"
    from unicodedata import category

    return category(character) in ("Lu", "Ll", "Lt", "Lo")


def _name_length(word: str) -> int:
    """The length of the longest start of the word that is spelled like a name."""
    for index, character in enumerate(word):
        if not (_is_letter(character) or index and character in _NAME_MARKS):
            return index
    return len(word)


def folded(word: str) -> str:
    """The word as keywords are compared: in lower case if it is ASCII, and else unchanged."""
    return word.lower() if word.isascii() else word


def _keyword_or_symbol(word: str) -> str | None:
    """The first spelling of the keyword or symbol that the word spells, if it is one."""
    return _FIRST_SPELLING.get(folded(word))


def is_name(word: str) -> bool:
    """Whether the word is spelled like a name, and is no keyword."""
    return _name_length(word) == len(word) and _keyword_or_symbol(word) is None


def names_a_constant(name: str) -> bool:
    """Whether people mean by this name something that is not a variable."""
    return name.lower() in _CONSTANTS


class Tokens:
    """A text's tokens, with the distinct names, numbers and superscripts among them."""

    def __init__(self, text: str, builder: Builder) -> None:
        builder.limits.require("input", len(text))
        self.text = text
        self.names: set[str] = set()
        self.later_names: set[str] = set()  # those of a range's term
        self.numbers: dict[str, Monomial] = {}
        self.superscripts: dict[str, str] = {}  # each with its ASCII spelling
        self._pattern = _pattern(text.isascii(), "#" in text)
        self.written: list[str] = self._pattern.findall(text)
        distinct = set(self.written)
        if _LEADING_POINT.search(" ".join(("", *distinct))):  # perhaps the . of "exists x.5 < x"
            self.written = [text[start:end] for start, end in self._spans]
            distinct = set(self.written)
        respelled = self._classify(distinct, builder)
        self._spelled = [respelled.get(word, word) for word in self.written] if respelled else self.written
        self.list = [*self._spelled, ""]  # the parser may change it, and look past the end
        self._refuse_ambiguous_exponents()
        self._refuse_root_indices()
        self._refuse_split_words()

    def share_names(self, other: "Tokens") -> None:
        """Count another text's names as this one's, in the rules against ambiguity."""
        self.plain_names |= other.plain_names
        self.names |= other.names
        self._refuse_ambiguous_exponents()

    def find_memberships(self) -> None:
        """Turn the name `in` into `∈` where an interval follows."""
        spellings = {name for name in self.names if folded(name) == "in"}
        for index, word in enumerate(self.list if spellings else ()):
            if word in spellings:
                after = self.list[index + 1]
                if after == "[" or after == "(" and word not in self.plain_names:
                    self.list[index] = "∈"

    def _classify(self, distinct: set[str], builder: Builder) -> dict[str, str]:
        """Sort the words into numbers, superscripts and names, and give the first spelling of each that has another."""
        respelled, unreadable = {}, set()
        for word in distinct:
            if word and word[0] in "0123456789." and word != ".":
                self.numbers[word] = builder.number(word)
            elif (token := _keyword_or_symbol(word)) is not None:
                if token != word:
                    respelled[word] = token
            elif word[-1] in _SUPERSCRIPT_DIGITS:
                self.superscripts[word] = word.translate(_FROM_SUPERSCRIPT)
            elif _name_length(word) == len(word):
                self.names.add(word)
            else:
                unreadable.add(word)
        if unreadable:
            raise self._bad_character(self._first_of(unreadable))
        return respelled

    def _first_of(self, words: set[str]) -> int:
        """The index of the first token that is one of these words."""
        return next(index for index, word in enumerate(self.written) if word in words)

    def _bad_character(self, index: int) -> InputError:
        """The error for the first character of this token that no name can hold."""
        within = _name_length(self.written[index])
        character = self.written[index][within]
        cause = f"unexpected character {excerpt(character)} (U+{ord(character):04X})"
        offset = self._spans[index][0] + within
        if hint := character_hint(self.text, offset):
            cause += f": {hint}"
        return self.error_at_offset(cause, offset)

    def _refuse_ambiguous_exponents(self) -> None:
        """Establish that no number such as `2e3` or `2e-3` could be a product with a name of the text, `e3` or `e`."""
        if not any(name[0] in "eE" for name in self.names):
            return
        exponents = {number: found[0] for number in self.numbers if (found := re.search("[eE][0-9]*", number))}
        if ambiguous := {number for number, name in exponents.items() if name in self.names}:
            index = self._first_of(ambiguous)
            number = self.written[index]
            raise self.error(
                f"{excerpt(number)} is ambiguous, because {exponents[number]} is also a variable; "
                "write a product with '*', or the number with '*10^'",
                index,
            )

    def _refuse_root_indices(self) -> None:
        """Establish that no superscript looks like the index of a root, as in `³√x`."""
        if not self.superscripts or "√" not in self.text:
            return
        for index, (word, after) in enumerate(pairwise(self.written)):
            touches_root = word in self.superscripts and after == "√" and not self._gap_before(index + 1)
            if touches_root and (not index or self._gap_before(index)):
                raise self.error("a superscript is a power, not the index of a root; write cbrt(x) or x^(1/3)", index)

    def _refuse_split_words(self) -> None:
        """Establish that no two words are parted by invisible characters alone."""
        if not any(character in self.text for character in _INVISIBLE):
            return
        for index, pair in enumerate(pairwise(self.written), 1):
            are_words = all(0 < _name_length(word) == len(word) for word in pair)
            if are_words and (gap := self._gap_before(index)) and not gap.strip(_INVISIBLE):
                cause = f"an invisible character (U+{ord(gap[0]):04X}) splits this word; delete it, or write a space"
                raise self.error(cause, index)

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        """Where each token starts and ends in the text. A `.` that touches the name before it starts no number."""
        text, match = self.text, self._pattern.match
        spans: list[tuple[int, int]] = []
        start, end = -1, 0
        while start < len(text):
            if text.startswith(".", end) and spans and is_name(text[start:end]):
                start, end = end, end + 1
            else:
                found = match(text, end)
                assert found is not None
                start, end = found.span(1)
            spans.append((start, end))
        return spans

    @cached_property
    def _on_one_line(self) -> bool:
        text = self.text.strip()
        return not any(line_end in text for line_end in _LINE_ENDS)

    @cached_property
    def plain_names(self) -> set[str]:
        """The names that stand somewhere as a plain term: not before a bracket, nor as in a quantifier's list."""
        others = self.names | {*OPENING, ",", ".", *QUANTIFIERS}
        return self.names & {word for word, after in pairwise(self._spelled) if after not in others}

    @cached_property
    def closers(self) -> dict[int, int]:
        """For each opening bracket, the one that closes it, or the end of the text."""
        closers: dict[int, int] = {}
        unclosed = []
        for index, word in enumerate(self._spelled):
            if word in OPENING:
                unclosed.append(index)
            elif word in CLOSING and unclosed:
                closers[unclosed.pop()] = index
        return closers | dict.fromkeys(unclosed, len(self._spelled) - 1)

    def outside_brackets(self, index: int) -> Iterator[int]:
        """The tokens from here to the end, without those that an opening bracket leads into."""
        while index < len(self.list):
            yield index
            index = self.closers[index] + 1 if self.list[index] in OPENING else index + 1

    def is_operand(self, word: str) -> bool:
        """Whether the word is one of the text's names or numbers."""
        return word in self.names or word in self.numbers

    def quotation(self, start: int, end: int) -> str:
        """The text of these tokens, on one line and not too long."""
        pieces = [self.written[start]]
        for index in range(start + 1, min(end, start + _LONGEST_QUOTATION)):
            pieces.append(" " * bool(self._gap_before(index)) + self.written[index])
        text = "".join(pieces)
        return text if len(text) < _LONGEST_QUOTATION else text[:_LONGEST_QUOTATION] + "..."

    def offset(self, index: int) -> int:
        return self._spans[index][0]

    def _gap_before(self, index: int) -> str:
        """The space and comments between this token and the one before."""
        return self.text[self._spans[index - 1][1] : self._spans[index][0]]

    def starts_a_line(self, index: int) -> bool:
        """Whether a line ends between this token and the one before."""
        return not self._on_one_line and any(c in _LINE_ENDS for c in self._gap_before(index))

    def is_mid_line(self, index: int) -> bool:
        """Whether the token has both its neighbours on its own line."""
        return not self.starts_a_line(index) and not self.starts_a_line(index + 1)

    def is_after_gap(self, index: int) -> bool:
        """Whether the token starts a line, and the line before may end a term or a formula."""
        before = self.list[index - 1]
        can_end = before in (*CLOSING, "true", "false") or before in self.superscripts or self.is_operand(before)
        return can_end and self.starts_a_line(index)

    def looks_like_decimal_comma(self, index: int) -> bool:
        """Whether this is a comma that touches a number on each side."""
        return (
            self.list[index] == ","
            and index > 0
            and all(re.match(r"\.?[0-9]", self.list[index + side]) for side in (-1, 1))
            and not self._gap_before(index)
            and not self._gap_before(index + 1)
        )

    def describe(self, index: int) -> str:
        """The token as it appears in a message."""
        if not self.written[index]:
            return "the end of the text"
        return excerpt(self.written[index]) if self.list[index] else "the end of the definition"

    def error(self, cause: str, index: int) -> InputError:
        """An error with the line and column of this token."""
        if not self.list[index] and index:  # just past the last token, not after the comments that follow
            return self.error_at_offset(cause, self._spans[index - 1][1])
        return self.error_at_offset(cause, self._spans[index][0])

    def error_at_offset(self, cause: str, offset: int) -> InputError:
        lines = Lines("\u2028\u2029")
        lines.extend(self.text)
        return lines.error(cause, offset)
