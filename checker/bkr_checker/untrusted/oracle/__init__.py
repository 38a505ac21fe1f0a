"""A second opinion on a certificate's root systems, from the roots themselves.

It shares no code with the rest of the checker and computes no remainder sequence. Descartes' rule of signs
separates the real roots, Newton's method in mpmath closes in on them, and mpmath's interval arithmetic gives the
signs there. No verdict rests on a tolerance, so a disagreement is a proof that the certificate is wrong.
"""

from .consultation import consult
from .opinion import Count, Opinion
from .work import DEFAULT_MAX_WORK

__all__ = ["DEFAULT_MAX_WORK", "Count", "Opinion", "consult"]
