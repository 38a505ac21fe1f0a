"""A certificate as a Coq file, whose theorems are the problem's own statements over the standard reals.

Nothing here is trusted, and nothing needs the Python rules: Coq's checker judges the records anew.

    written    terms and formulas as a Coq user writes them
    statement  a problem in that form
    guards     where its terms are defined
    printing   that form in Coq's syntax, with safe names
    packing    nested lists as machine words
    encoding   formulas and records as nested lists
    claims     the theorems of an answer
    replay     the file
"""

from .replay import export

__all__ = ["export"]
