"""Computes digests of everything that a certificate's bytes depend on, so that a rerun knows what it can reuse."""

import hashlib
from functools import cache
from pathlib import Path

import flint
from attrs import evolve

from ..answers.results import Options
from ..output.version import version


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@cache
def program_digest() -> str:
    """A digest of our version, python-flint's, and our source, which changes in a working copy under one version."""
    sources = [digest(path.read_bytes()) for path in sorted(Path(__file__).parents[1].rglob("[!.]*.py"))]
    return digest(repr((version(), flint.__version__, sources)).encode())


def recipe_digest(options: Options) -> str:
    """A digest of the program and of the options that shape a certificate.

    The limits on time and memory, and the number of processes, never change the certificate of a decided problem.
    """
    recipe = options.method, options.full, options.tolerance, options.unknowns, evolve(options.limits, memory=0)
    return digest(repr((program_digest(), *recipe)).encode())
