"""The section "Logarithmic signatures" of docs/formats.md as code, on top of the rest of the page.

Like `format_verifier`, it takes nothing from the product.
"""

from functools import reduce
from operator import xor

from tests.schemes.format_verifier import (
    Argument,
    Bytes,
    Index,
    Weight,
    digit,
    frame,
    le,
    mu,
    ones,
    require,
    shake,
    times,
    transpose,
    vector,
)


class Tree:
    """A node is a number whose low byte is its control bit."""

    def __init__(self, ell, sigma, salt, i):
        self.ell, self.sigma, self.d = ell, sigma, max(0, ell - 9) if ell <= 16 else ell - 10
        self.L = 2 ** (ell - self.d)
        prefix = frame(b"sternlab/2/point", salt)
        self.prefix = prefix + bytes(-len(prefix) % 8) + le(i, 4)

    def stream(self, a, node):
        return shake(self.prefix + le(a, 4) + le(node, 1 + self.sigma), 168).rest

    def child(self, a, node, side):
        offset = side * 8 * -(-(1 + self.sigma) // 8)
        return Bytes(self.stream(a, node)[offset:]).number(1 + self.sigma) & ~0xFE

    def leaf(self, a, node):
        return int.from_bytes(self.stream(a, node), "little") % 2**self.L

    def corrected(self, a, node, side, level, S, B):
        fix = B >> 2 * level + side & 1 | S[level] << 8
        return self.child(a, node, side) ^ (fix if node & 1 else 0)

    def read(self, data):
        S = [data.number(self.sigma) for _ in range(self.d)]
        return S, data.vector(2 * self.d), data.vector(self.L)

    def write(self, S, B, F):
        return b"".join(le(s, self.sigma) for s in S) + vector(B, 2 * self.d) + vector(F, self.L)

    def Eval(self, side, k, S, B, F):
        nodes = [side | int.from_bytes(k, "little") << 8]
        for level in range(self.d):
            numbered = enumerate(nodes, 2**level)
            nodes = [self.corrected(a, n, s, level, S, B) for a, n in numbered for s in (0, 1)]
        leaves = [self.leaf(a, n) ^ (F if n & 1 else 0) for a, n in enumerate(nodes, 2**self.d)]
        return sum(leaf << place * self.L for place, leaf in enumerate(leaves))

    def Gen(self, p, k0, k1):
        a, S, B = 1, [], 0
        A = [side | int.from_bytes(k, "little") << 8 for side, k in enumerate((k0, k1))]
        for level in range(self.d):
            on = digit(p, level, self.ell)
            D = [self.child(a, A[0], side) ^ self.child(a, A[1], side) for side in (0, 1)]
            S.append(D[1 - on] >> 8)
            B |= sum((D[side] & 1 ^ (side == on)) << 2 * level + side for side in (0, 1))
            A, a = [self.corrected(a, node, on, level, S, B) for node in A], 2 * a + on
        return S, B, self.leaf(a, A[0]) ^ self.leaf(a, A[1]) ^ 1 << p % self.L


def parity_check(rows, n):
    """The page's function P."""
    reduced = {}

    def clear(y):
        return reduce(xor, (row for pivot, row in reduced.items() if y >> pivot & 1), y)

    for row in rows:
        if row := clear(row):
            pivot = (row & -row).bit_length() - 1
            reduced = {p: old ^ row if old >> pivot & 1 else old for p, old in reduced.items()}
            reduced[pivot] = row
    others = [i for i in range(n) if i not in reduced]

    def P(y):
        y = clear(y)
        return vector(sum((y >> i & 1) << place for place, i in enumerate(others)), len(others))

    return P


class LogArgument(Argument):
    def __init__(self, group, ciphertexts):
        p = group.header
        self.group, self.ciphertexts, self.ell = group, ciphertexts, (p.N - 1).bit_length()
        weights = [Weight(p.m, p.omega), *(Weight(p.n, p.t) for _ in ciphertexts)]
        sizes = (p.rounds, p.seed_bits, p.commit_bits)
        super().__init__(weights, [], *sizes)
        self.with_index = Argument([weights[0], Index(self.ell, "xf"), *weights[1:]], [], *sizes)
        self.P = [parity_check(G[: -self.ell], p.n) for G in group.G]
        self.H_transposed = transpose(group.H, p.m)

    def commitments(self, salt, i, challenge, data):
        given = data.take((self.commit_bits + 7) // 8)
        first, second = data.take(self.sigma), data.take(self.sigma)
        tree, tag = Tree(self.ell, self.sigma, salt, i), salt + le(i, 2)
        if challenge == 1:
            (v, k0), b1 = self.masks(salt, i, first), data.vector(self.ell)
            z = [mask ^ block.read(data)[0] for mask, block in zip(v, self.blocks, strict=True)]
            words = tree.write(*tree.Gen(b1, k0, second))
            c3 = self.com(3, tag + second + words + self.show(z))
            return given + self.com(2, tag + first + words) + c3
        words = tree.write(*(parsed := tree.read(data)))
        if challenge == 2:
            z = [data.vector(length) for length in self.lengths]
            image = self.M(salt, i, first, z, tree.Eval(1, second, *parsed), self.ciphertexts)
            c3 = self.com(3, tag + second + words + self.show(z))
            return self.com(1, tag + first + image) + given + c3
        v, k0 = self.masks(salt, i, second)
        image = self.M(salt, i, first, v, tree.Eval(0, k0, *parsed), [0] * len(self.P))
        return self.com(1, tag + first + image) + self.com(2, tag + second + words) + given

    def M(self, salt, i, seed, y, share, targets):
        _, (pi, on_x, _, *sigmas), _ = self.with_index.permutations(salt, i, seed)
        s, *es = (
            sum(1 << phi[place] for place in ones(value))
            for value, phi in zip(y, [pi, *sigmas], strict=True)
        )
        x = [on_x[place] for place, bit in enumerate(reversed(f"{share:b}")) if bit == "1"]
        syndrome = reduce(xor, (self.group.Y[j] for j in x), times(s, self.H_transposed))
        J = reduce(xor, x, 0)
        digits = sum(digit(J, place, self.ell) << place for place in range(self.ell))
        checked = zip(self.P, es, self.group.G, targets, strict=True)
        rest = (P(e ^ times(digits, G[-self.ell :]) ^ c) for P, e, G, c in checked)
        return vector(syndrome, self.group.header.r) + b"".join(rest)


def check_signature(group, message, signature):
    data, n = Bytes(signature), group.header.n
    require(data.take(33) == group.raw_header[:9] + b"\x05" + group.raw_header[10:])
    ciphertexts = data.matrix(len(group.G), n)
    context = frame(b"group", group.digest, mu(message), *(vector(c, n) for c in ciphertexts))
    LogArgument(group, ciphertexts).check(context, data)
