"""A quick, seeded share of the fuzzing in tests/fuzz, without atheris."""

from collections import Counter
from random import Random

import pytest

from bkr_producer import InputError
from fuzz import inputs, targets
from fuzz.targets import SUCCESSES, TARGETS, Disagreement


@pytest.mark.parametrize("target", TARGETS)
def test_the_seeds_fit_the_small_limits(target):
    assert set(map(TARGETS[target], inputs.seeds(target))) <= set(SUCCESSES)


@pytest.mark.parametrize(
    ("target", "runs", "failure"),
    [("plain", 2000, "refused"), ("smtlib", 1200, "refused"), ("certificate", 300, "Rejected")],
)
def test_mutated_seeds(target, runs, failure):
    random, seeds, outcomes = Random(0), inputs.seeds(target), Counter()
    for _ in range(runs):
        data = random.choice(seeds)
        for _ in range(random.randint(1, 2)):
            data = inputs.mutate(target, data, random)
        if random.random() < 0.1:
            place = random.randint(0, len(data))
            data = data[:place] + random.randbytes(1) + data[place + 1 :]
        try:
            outcomes[TARGETS[target](data)] += 1
        except Exception as error:
            error.add_note(f"the input: {data!r}")
            raise
    assert min(sum(map(outcomes.__getitem__, SUCCESSES)), outcomes[failure]) > runs // 20


def refuse(*_):
    raise InputError("no")


@pytest.mark.parametrize(
    ("name", "faulty", "data", "message"),
    [
        ("read_plain", refuse, b"x > 0", "only the producer"),
        ("read_plain", lambda *_: None, b"x >", "only the checker"),
        ("decode", refuse, b"x > 0", "decoders"),
        ("decode", lambda _: "x < 0", b"x > 0", "decoders"),
    ],
)
def test_a_faulty_reader_is_noticed(monkeypatch, name, faulty, data, message):
    monkeypatch.setattr(targets, name, faulty)
    with pytest.raises(Disagreement, match=message):
        targets.readers(data)
