"""Each target's seeds and dictionary, and mutations that keep enough form to get past the first check."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

SAMPLES = Path(__file__).resolve().parents[2] / "certificates" / "v1"
_PATTERNS = {"plain": "*.txt", "smtlib": "*.smt2", "certificate": "*.json"}

# The constructs that the samples lack.
_MORE_SEEDS = {
    "plain": [
        "∀x, y: 0 ≤ x < 1 ∧ y ≠ 0 → 3x² − 2(x + 1)/y ≥ -1.5e-2 # a comment\r\n",
        "(exists p. p <-> not q) && (if x > 0 then abs(x) else min(x, 2**-1, .5)) /= max(x, y) || false",
    ],
    "smtlib": [
        "(declare-fun x () Real)(assert (let ((x (- x)) (|a b| 2.)) (! (distinct x |a b| -3) :named n)))(check-sat)",
        "(set-option :global-declarations true)(push 2)(define-sort S () Bool)(declare-const p S)(pop)"
        "(reset-assertions)(check-sat-assuming ((xor p (=> p false))))(get-value (p))(reset)(exit)",
        '; a comment\r\n(set-info :source "a""b")(define-const c Real (/ 1 (^ 2 (- 3))))(define-fun f ((a Real))'
        " Bool (exists ((y Real)) (< (abs y) (ite (= a c) (min a 0) (to_real 1)))))(assert (f 1))(check-sat)",
    ],
    "certificate": [],
}

_CHARACTERS = [*" \n\r\t\0\x1a\x1c\x85\u00a0\u200b\u2028\ufeff\ufffd\u0663é()"]
_PLAIN = """forall exists not and or xor implies iff if then else true false AND Not abs min max ite sin pi e E x y xy
    x1 x_1 x' 0 1 2. .5 1e3 1E-2 1,5 + - * / ^ ** < <= = == != /= <> >= > =< => -> <-> <=> && || & | ! ~ , . : ; #
    [ ] /\\ \\/ ==> <==> ∀ ∃ ≤ ≥ ≠ ∧ ∨ ¬ → ↔ ⇒ ⇔ − – × · ÷ ² ⁰ ⁻¹ ½ α ₁"""
_SMTLIB = """assert check-sat check-sat-assuming declare-const declare-fun define-const define-fun define-sort push
    pop reset reset-assertions exit echo set-info set-logic set-option get-value get-model :global-declarations
    :named :pattern let forall exists match par as ! _ Real Bool Int true false not and or => xor = distinct ite
    < <= >= > + - * / ^ abs min max to_real x p |x| || 0 1 2. 0.5 -3 #x0 | " "" ; () (push) (pop) (check-sat)"""
_CERTIFICATE = """null true false [] {} 0 1 -1 1.0 1e999 NaN 9007199254740991 "0x20000000000000" "-0x20000000000000"
    "1" "x0" "x1" "x0^2" "x0*x1" "x99" "x0^4294967296" "unknown" "sat" "unsat" "true" "false" "\\ud800" [0,1]"""
_WORDS = {
    "plain": _PLAIN.split() + _CHARACTERS,
    "smtlib": _SMTLIB.split() + _CHARACTERS,
    "certificate": _CERTIFICATE.split(),
}
_ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_TOKEN = re.compile(r"[\w:.-]+|.", re.DOTALL)


def seeds(target: str) -> list[bytes]:
    samples = [path.read_bytes() for path in sorted(SAMPLES.glob(_PATTERNS[target]))]
    return samples + [text.encode() for text in _MORE_SEEDS[target]]


def dictionary(target: str) -> str:
    """The target's words in libFuzzer's format."""
    return "".join('"' + "".join(f"\\x{byte:02x}" for byte in word.encode()) + '"\n' for word in _WORDS[target])


def mutate(target: str, data: bytes, random: Random) -> bytes:
    if target == "certificate":
        return _mutate_json(data, random)
    text = _mutate_text(data.decode(errors="replace"), _WORDS[target], random)
    return text.encode(random.choice(_ENCODINGS) if random.random() < 0.03 else "utf-8", "replace")


def _mutate_text(text: str, words: list[str], random: Random) -> str:
    """Put a word or a phrase in, before, or in place of a phrase: a token, or a group in parentheses."""
    tokens = _TOKEN.findall(text)

    def phrase() -> slice:
        start, depth = random.randint(0, len(tokens)), 0
        for end in range(start, len(tokens)):
            depth += (tokens[end] == "(") - (tokens[end] == ")")
            if depth <= 0:
                return slice(start, end + 1)
        return slice(start, start)

    place, word = phrase(), random.choice(words)
    new = random.choice([[], [word], [f" {word} "], tokens[phrase()]])
    tokens[place] = new + tokens[place] * random.randint(0, 1)
    return "".join(tokens)


def _slots(value: Any) -> Iterator[tuple[Any, Any]]:
    """Each array or object within the value, with each of its keys."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _slots(value[key])


def _mutate_json(data: bytes, random: Random) -> bytes:
    try:
        tree = json.loads(data)
        slots = list(_slots(tree))
    except (ValueError, RecursionError):
        return data
    if not slots:
        return data
    owner, key = random.choice(slots)
    value, word = owner[key], json.loads(random.choice(_WORDS["certificate"]))
    match random.randrange(6):
        case 0:
            owner[key] = word
        case 1 if isinstance(owner, list):
            owner[key : key + 1] = [value] * random.choice([0, 2])
        case 1 if isinstance(word, str):
            owner[word] = owner.pop(key)
        case 2 | 3 | 4 if isinstance(value, bool):
            owner[key] = not value
        case 2 | 3 | 4 if isinstance(value, int):
            owner[key] = random.choice([value - 1, value + 1, -value, 0])
        case 2 | 3 | 4 if isinstance(value, str):
            owner[key] = _mutate_text(value, _WORDS["smtlib" if value.startswith("(") else "plain"], random)
        case _:
            kin = [other[name] for other, name in slots if name == key]
            owner[key] = json.loads(json.dumps(random.choice(kin)))  # a copy, as it may hold its new owner
    return json.dumps(tree, separators=(",", ":")).encode()
