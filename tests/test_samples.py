"""The certificates of format version 1 verify for ever, and their problems are answered as before."""

import csv
import json
from pathlib import Path

import jsonschema
import pytest

from bkr_checker import verify
from bkr_producer.cli import main as produce

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "certificates" / "v1"
SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "spec" / "certificate.schema.json").read_text()))
SAMPLES = list(csv.DictReader((FOLDER / "index.tsv").read_text().splitlines(), delimiter="\t"))

each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["problem"])


def assert_proves(certificate, sample):
    SCHEMA.validate(json.loads(certificate))
    assert verify(certificate, (FOLDER / sample["problem"]).read_text()).answers == sample["answer"].split("; ")


def test_the_index_lists_every_certificate():
    assert {path.stem for path in FOLDER.glob("*.json")} == {sample["problem"] for sample in SAMPLES}


@each_sample
def test_the_stored_certificate_verifies(sample):
    assert_proves((FOLDER / f"{sample['problem']}.json").read_text(), sample)


@each_sample
def test_producing_it_again_gives_the_same_bytes_each_time(sample, tmp_path):
    for name in "first", "second":
        assert produce([str(FOLDER / sample["problem"]), *sample["options"].split(), "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()
    assert_proves((tmp_path / "first").read_text(), sample)
