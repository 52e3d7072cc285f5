"""The distinguisher of high-rate Goppa codes, after Faugère, Gauthier, Otmani, Perret and Tillich.

Coordinatewise products of words of the dual code span a small space if the code is a Goppa code
of high rate, and as much as they can if it is random.
"""

import math

from schemes.algebra.bits import Matrix
from schemes.algebra.elimination import null_space, rank
from schemes.tape import Tape

_SPARE_PRODUCTS = 128
_MARGIN = 16
"""A random code loses a dimension for each repeated or zero column of its dual: rarely even one."""


def square_dimension(code: Matrix, tape: Tape) -> int:
    """The dimension of the span of all products of two codewords, from random products."""
    count = code.length + _SPARE_PRODUCTS
    left, right = (tape.matrix(count, len(code)) @ code for _ in range(2))
    return rank(Matrix.from_words(left.words & right.words, code.length))


def looks_like_goppa(G: Matrix, tape: Tape) -> bool:
    dual, _ = null_space(G)
    if_random = min(G.length, math.comb(len(dual) + 1, 2))
    return square_dimension(dual, tape) <= if_random - _MARGIN
