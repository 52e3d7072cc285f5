"""Polynomials over GF(2^m), as int64 arrays with the low degree first.

`exp` and `log` are the tables of `algebra.field.Field`, for which a·b = exp[log[a] + log[b]]
holds even where a or b is zero. The modulus g is monic.
"""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import Integer, U, kernel


@kernel
def degree(a: Array) -> int:
    d = a.size - 1
    while d >= 0 and a[d] == 0:
        d -= 1
    return d


@kernel
def remainder(a: Array, g: Array, exp: Array, log: Array) -> Array:
    """a mod g, computed in the storage of a."""
    t = g.size - 1
    for top in range(a.size - 1, t - 1, -1):
        factor = log[a[top]]
        for i in range(t):
            a[top - t + i] ^= exp[factor + log[g[i]]]
    return a[:t]


@kernel
def multiply(a: Array, b: Array, g: Array, exp: Array, log: Array) -> Array:
    """a·b mod g."""
    product = np.zeros(2 * g.size, np.int64)
    for i in range(a.size):
        for j in range(b.size):
            product[i + j] ^= exp[log[a[i]] + log[b[j]]]
    return remainder(product, g, exp, log)


@kernel
def euclid(a: Array, g: Array, stop: Integer, exp: Array, log: Array) -> tuple[Array, Array]:
    """The first remainder r of degree at most `stop` in Euclid's algorithm, and v with r ≡ v·a."""
    order = log.size - 1
    r0, r1 = np.zeros(g.size, np.int64), np.zeros(g.size, np.int64)
    v0, v1 = np.zeros(g.size, np.int64), np.zeros(g.size, np.int64)
    for i in range(g.size):
        r0[i] = g[i]
        r1[i] = a[i] if i < a.size else 0
    v1[0] = 1
    d1 = degree(r1)
    while d1 > stop:
        for shift in range(degree(r0) - d1, -1, -1):
            factor = log[exp[log[r0[d1 + shift]] + order - log[r1[d1]]]]
            for i in range(g.size - shift):
                r0[i + shift] ^= exp[factor + log[r1[i]]]
                v0[i + shift] ^= exp[factor + log[v1[i]]]
        r0, r1, v0, v1 = r1, r0, v1, v0
        d1 = degree(r1)
    return r1, v1


@kernel
def is_irreducible(g: Array, m: int, exp: Array, log: Array) -> bool:
    """Ben-Or's test: g shares no factor with x^(q^i) − x for any i ≤ t/2, where q = 2^m."""
    t = g.size - 1
    power = np.zeros(max(t, 2), np.int64)
    power[1] = 1
    for _ in range(t // 2):
        for _ in range(m):
            square = np.zeros(2 * t - 1, np.int64)
            for i in range(t):
                square[2 * i] = exp[2 * log[power[i]]]
            power = remainder(square, g, exp, log)
        power[1] ^= 1
        if euclid(power, g, np.int64(0), exp, log)[0][0] == 0:
            return False
        power[1] ^= 1
    return True


@kernel
def evaluate(a: Array, points: Array, exp: Array, log: Array) -> Array:
    values = np.zeros(points.size, np.int64)
    for i in range(a.size - 1, -1, -1):
        for p in range(points.size):
            values[p] = exp[log[values[p]] + log[points[p]]] ^ a[i]
    return values


@kernel
def reciprocals(points: Array, g: Array, exp: Array, log: Array) -> Array:
    """Row p is 1/(x − points[p]) mod g, which is (g(x) − g(a)) / (x − a) divided by g(a)."""
    t, order = g.size - 1, log.size - 1
    result = np.empty((points.size, t), np.int64)
    for p in range(points.size):
        value = g[t]
        for i in range(t - 1, -1, -1):
            result[p, i] = value
            value = exp[log[value] + log[points[p]]] ^ g[i]
        for i in range(t):
            result[p, i] = exp[log[result[p, i]] + order - log[value]]
    return result


@kernel
def spell(zeros: Words, polynomials: Array, m: int) -> None:
    """Write each row of coefficients as a packed row, with m bits for each."""
    for row in range(polynomials.shape[0]):
        for i in range(polynomials.shape[1]):
            word, shift, coefficient = i * m >> 6, i * m & 63, U(polynomials[row, i])
            zeros[row, word] |= coefficient << U(shift)
            if shift + m > 64:
                zeros[row, word + 1] |= coefficient >> U(64 - shift)
