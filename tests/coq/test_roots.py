"""Coq adds the variables and definitions of roots itself, and must arrive where the Python reader does."""

from bkr_checker import verify
from coq.examples import certificate
from coq.running import needs_coq, records, verdicts

PROBLEMS = [
    "sqrt(x + 1) + sqrt(1 + x) < 2",  # one root, spelt in two ways
    "sqrt(x*y) < 1 or sqrt(y*x) > 2",
    "sqrt(1/(x + 1)) > 1 or sqrt(1/(1 + x)) < 1/2",
    "sqrt(1 - sqrt(x)) < 1/2",  # a definition that rests on another
    "not (sqrt(1/x) > 1)",
    "sqrt(x) > 1 and (forall y. y^2 + sqrt(x) > 2)",  # an outer root under an inner quantifier
    "let f(a) = exists y. y^2 = a and y > 1\nf(sqrt(x))",
    "ite(exists y. sqrt(y) = x, 1/x, 2) > 1",
    "sqrt(x)^0 = x",  # a root that does not matter
]


@needs_coq
def test_coq_accepts_roots_wherever_they_stand():
    texts = [certificate(problem) for problem in PROBLEMS]
    for text in texts:
        verify(text)
    accepted = dict(zip(PROBLEMS, verdicts([records(text) for text in texts]), strict=True))
    assert accepted == {problem: [True] for problem in PROBLEMS}
