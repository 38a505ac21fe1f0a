"""Words among a quantifier's names that were not meant as variables (spec/plain.md, "What is ambiguous")."""

from attrs import Factory, define

from . import errors
from .cursor import Binding
from .tokens import Tokens, folded
from .words import ALSO_NAMES, CLAUSES, LIKE_MEMBERSHIP, OTHER_QUANTIFIER, PREPOSITIONS, REALS, qualifier_kind


@define(eq=False, repr=False)
class Group:
    """A list of names after `forall` or `exists`."""

    kind: str
    variables: dict[int, Binding] = Factory(dict)  # by the token of each name
    is_restricted: bool = False

    def refuse_loose_words(self, tokens: Tokens) -> None:
        """Establish that no loose name is a qualifier, or has a restriction reach across it. Uses must be known."""
        places = list(self.variables)
        last_used = max((at for at in places if self.variables[at].used), default=-1)
        has_comma = places[-1] - places[0] >= len(places)
        are_words = all(_is_spelt_out(binding.variable.name) for binding in self.variables.values() if binding.used)
        for at, following in zip(places, [*places[1:], None], strict=True):
            is_loose = not self.variables[at].used and (at - 1 in self.variables or at + 1 in self.variables)
            if not is_loose:
                continue
            word = tokens.list[at]
            is_name_too = folded(word) in ALSO_NAMES or folded(word).removesuffix("s") in ALSO_NAMES
            if qualifier_kind(folded(word)) and not (is_name_too and are_words):
                raise errors.qualifier(tokens, at)
            if at == places[0] or following is None:
                continue
            if self._qualifies_from_inside(word, self.variables[following], at < last_used):
                raise errors.qualifier(tokens, at)
            if self.is_restricted and _ends_a_list(word, has_comma):
                raise errors.reaching_restriction(tokens, at)

    def _qualifies_from_inside(self, word: str, following: Binding, is_before_used: bool) -> bool:
        """Whether an inner name is a qualifier, given the next variable of the list."""
        unused_next = "" if following.used else following.variable.name
        if folded(word) in PREPOSITIONS:
            return folded(unused_next) not in REALS
        if word in LIKE_MEMBERSHIP:
            return "A" <= unused_next[:1] <= "Z" and folded(unused_next) not in REALS
        return is_before_used and folded(word) in CLAUSES | OTHER_QUANTIFIER[self.kind]


def _ends_a_list(word: str, has_comma: bool) -> bool:
    """Whether a person takes this inner name for the sort of the names before it."""
    if folded(word) in ("in", "real", "reals", "ℝ"):
        return True
    return has_comma and (word == "R" or _is_spelt_out(word))


def _is_spelt_out(name: str) -> bool:
    """Whether the name is a word of several letters, unlike `x` or `x1`."""
    return len(name) > 1 and name.isalpha()
