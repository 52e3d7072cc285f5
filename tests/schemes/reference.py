"""galois as the independent reference, in its pure-Python mode: compiling would take longer."""

from functools import cache

import galois


@cache
def GF(modulus):
    m = modulus.bit_length() - 1
    return galois.GF(2**m, irreducible_poly=modulus, compile="python-calculate")


def polynomial(coefficients, field):
    """From coefficients with the low degree first."""
    return galois.Poly(field([int(a) for a in coefficients]), order="asc")
