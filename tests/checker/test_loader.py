"""The loader takes nothing but what the format allows."""

import json
import re

import pytest

from bkr_checker import Limits, Malformed, verify
from bkr_checker.records import LOADER, Certificate
from bkr_checker.untrusted import form
from checker import handmade

ANSWER = ("answers", 0)
SYSTEM = (*ANSWER, "lemmas", 0, "systems", 0)
VALUE = (*SYSTEM, "queries", 0, "value")
WRONG_VALUES = {
    ("format",): ["other", ["bkr-cert"]],
    ("version",): [2, True, 1.0, "1"],
    ("statement",): [1, None],
    ("range",): [0, False],
    ("answers",): [{}, "", None],
    ANSWER: [[], None, "true"],
    (*ANSWER, "answer"): [True, "TRUE"],
    (*ANSWER, "uses", 0): [-1, True, 0.0, "0", 2**53, None],
    (*ANSWER, "lemmas", 0, "holds"): [1, "true"],
    (*ANSWER, "witness", 0, "lower"): [[1], [1, 2, 3], [1, 0], [1, -2], "12", 1],
    (*ANSWER, "polynomials", 0): [[], {"1": 0}, {"1": 1.5}]
    + [{m: 1} for m in ["", "x", "x01", "x0^1", "x0^02", "x0*x0", "x1*x0", "1*x0", "x0\n", "x٣"]],
    VALUE: [2**53, "0x1", "0x020000000000000", "0X20000000000000", "1", True, float("nan")],
    (*SYSTEM, "steps", 0, "matrix", 0, 0): [2, True],
}


def changed(path, value):
    tree = parent = json.loads(json.dumps(handmade.rational_witness()))
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = value
    return json.dumps(tree)


@pytest.mark.parametrize(("path", "value"), [(p, v) for p, values in WRONG_VALUES.items() for v in values])
def test_a_wrong_value_is_malformed_at_its_path(path, value):
    place = "$" + "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)
    with pytest.raises(Malformed, match=re.escape(place + ":")):
        verify(changed(path, value))


def test_keys():
    text = json.dumps(handmade.positive())
    for new, message in [
        ("", "missing"),
        ('"range": null, ' * 2, "twice"),
        ('"range": null, "a": 1, ', "allowed"),
    ]:
        with pytest.raises(Malformed, match=message):
            verify(text.replace('"range": null, ', new))


@pytest.mark.parametrize("text", ["", "[]", "null", "{", "{} {}", "9" * 5000])
def test_other_texts(text):
    with pytest.raises(Malformed):
        verify(text)


def test_the_version_is_reported_first():
    with pytest.raises(Malformed, match="unknown format version"):
        verify('{"version": 2}')


@pytest.mark.parametrize("number", [2**53, -(2**53), 7**9000], ids=["least", "negative", "long"])
def test_large_integers(number):
    text = changed(VALUE, hex(number))
    form.examine(text, None, Limits())
    certificate = LOADER.structure(json.loads(text), Certificate)
    assert certificate.answers[0].lemmas[0].systems[0].queries[0].value == number
