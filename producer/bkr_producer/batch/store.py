"""Keeps the output folder: the certificates, and the receipts that let a rerun reuse them.

A receipt says which problem and recipe gave which certificate, by their digests. The recipe is the program with its
options. Each receipt is a file of its own, so there is no index to load, lock or repair, and whatever a kill leaves
behind merely fails to match.
"""

import hashlib
import json
import os
from contextlib import suppress

from attrs import evolve, frozen
from cattrs import BaseValidationError, Converter

from ..errors import InputError
from ..output.files import write_whole
from .identity import digest
from .problems import Problem
from .tasks import Outcome

RECEIPTS = ".produce"

_converter = Converter()


@frozen
class Receipt:
    """The digests of a problem's text, of the recipe and of the certificate that they gave, with the outcome."""

    source: str
    recipe: str
    certificate: str
    outcome: Outcome


class Store:
    """An output folder, for a run whose recipe has this digest."""

    def __init__(self, folder: str, recipe: str) -> None:
        self.folder, self.recipe = folder, recipe
        _make_folder(folder)
        _make_folder(os.path.join(folder, RECEIPTS))

    def certificate_path(self, problem: Problem) -> str:
        return os.path.join(self.folder, problem.certificate_name)

    def recall(self, problem: Problem, source_digest: str) -> Outcome | None:
        """The earlier outcome, if its certificate is intact and would be made again."""
        receipt = self._receipt(problem)
        if receipt is None or (receipt.source, receipt.recipe) != (source_digest, self.recipe):
            return None
        is_final = not (
            receipt.outcome.reason and "lower" in receipt.outcome.cautions
        )  # else other limits may do better
        return receipt.outcome if is_final and self._is_intact(problem, receipt) else None

    def save(self, problem: Problem, source_digest: str, outcome: Outcome) -> None:
        """Write the outcome's certificate and its receipt. If there is no new certificate, remove a stale one."""
        if outcome.certificate is None:
            self._remove_stale(problem, source_digest)
            return
        path = self.certificate_path(problem)
        try:
            _make_folder(os.path.dirname(path))
            write_whole(path, outcome.certificate)
        except InputError:
            self._remove_stale(problem, source_digest)
            raise
        receipt = Receipt(
            source_digest,
            self.recipe,
            digest(outcome.certificate.encode()),
            evolve(outcome, certificate=None),
        )
        # Without its receipt the certificate is still good. A rerun will just make it again.
        with suppress(InputError):
            write_whole(self._receipt_path(problem), json.dumps(_converter.unstructure(receipt)))

    def _remove_stale(self, problem: Problem, source_digest: str) -> None:
        """Remove our certificate of an earlier text. It would pass `check`, and hide that this text has no proof."""
        receipt = self._receipt(problem)
        if receipt and receipt.source != source_digest and self._is_intact(problem, receipt):
            with suppress(OSError):
                os.unlink(self.certificate_path(problem))
                os.unlink(self._receipt_path(problem))

    def _receipt_path(self, problem: Problem) -> str:
        return os.path.join(self.folder, RECEIPTS, digest(os.fsencode(problem.certificate_name)))

    def _receipt(self, problem: Problem) -> Receipt | None:
        """The problem's receipt, or None if it is missing or unreadable."""
        try:
            with open(self._receipt_path(problem), "rb") as stream:
                return _converter.structure(json.load(stream), Receipt)
        except (OSError, ValueError, TypeError, BaseValidationError):
            return None

    def _is_intact(self, problem: Problem, receipt: Receipt) -> bool:
        """Whether the certificate's file is there and has the digest that the receipt gives."""
        path = self.certificate_path(problem)
        if not os.path.isfile(path):
            return False
        try:
            with open(path, "rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest() == receipt.certificate
        except OSError:
            return False


def _make_folder(path: str) -> None:
    """Make the folder and its parents where they are missing, or raise `InputError`."""
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from None
