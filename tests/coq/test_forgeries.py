"""Coq's own checker refuses every forgery of a false claim. No Python rule is asked."""

import pytest

from coq.running import needs_coq, records, verdicts
from soundness.forge import FOLDER
from soundness.mutate_certificates import SAMPLES
from soundness.test_forgeries import FORGERIES

pytestmark = needs_coq

FALSE_CLAIMS = [FOLDER / forgery["file"] for forgery in FORGERIES if forgery["claim"] == "false"]


@pytest.fixture(scope="module")
def verdict_of():
    paths = [*FALSE_CLAIMS, *SAMPLES]
    return dict(zip(paths, verdicts([records(path.read_text()) for path in paths]), strict=True))


@pytest.mark.parametrize("path", FALSE_CLAIMS, ids=lambda path: path.name)
def test_a_forgery_is_refused(path, verdict_of):
    assert False in verdict_of[path]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_an_honest_certificate_passes_the_same_way(path, verdict_of):
    assert set(verdict_of[path]) == {True}
