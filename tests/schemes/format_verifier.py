"""docs/formats.md as code, and nothing else: it shows that the page is enough.

It must never import from this project. A vector is an int whose bit i is entry i, and a matrix is
a list of rows. An equation is (terms, target, bits), where `terms` maps a variable's place to its
matrix, or to None if it is added as it is.
"""

import base64
import hashlib
import re
from collections import namedtuple

Header = namedtuple("Header", "kind scheme n k t m r omega rounds seed_bits commit_bits N")
Group = namedtuple("Group", "header raw_header digest G H Y")


class Rejected(Exception):
    pass


def require(condition):
    if not condition:
        raise Rejected


def le(value, size):
    return value.to_bytes(size, "little")


def vector(value, bits):
    return le(value, (bits + 7) // 8)


def frame(*fields):
    return b"".join(le(len(field), 8) + field for field in fields)


def sha256(data):
    return hashlib.sha256(data).digest()


def mu(message):
    return sha256(frame(b"sternlab/1/message") + message)


def ones(value):
    return [i for i in range(value.bit_length()) if value >> i & 1]


def times(v, matrix):
    total = 0
    for i in ones(v):
        total ^= matrix[i]
    return total


def transpose(matrix, columns):
    return [sum((row >> j & 1) << i for i, row in enumerate(matrix)) for j in range(columns)]


def digit(number, i, ell):
    return number >> (ell - 1 - i) & 1


class Bytes:
    def __init__(self, data):
        self.rest = data

    def take(self, size):
        require(size <= len(self.rest))
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken

    def number(self, size):
        return int.from_bytes(self.take(size), "little")

    def vector(self, bits):
        value = self.number((bits + 7) // 8)
        require(value >> bits == 0)
        return value

    def matrix(self, rows, bits):
        return [self.vector(bits) for _ in range(rows)]

    def below(self, bound):
        while (product := self.number(2) * bound) % 2**16 < 2**16 % bound:
            pass
        return product // 2**16


def shake(data, size):
    return Bytes(hashlib.shake_128(data).digest(size))


class Weight:
    shown = True

    def __init__(self, length, weight):
        self.L, self.w, self.lengths = length, weight, [length]
        self.name = f"weight({length},{weight})"
        self.coins = 2 * (length + 64 + length**2 // 2**16)

    def draw(self, coins):
        pi = [0] * self.L
        for i in range(1, self.L):
            j = coins.below(i + 1)
            pi[i] = pi[j]
            pi[j] = i
        return b"".join(le(entry, 2) for entry in pi), [pi]

    def read(self, data):
        d = (self.L // self.w).bit_length() - 1
        code = data.vector(self.w * (d + 1) + (self.L - 1) // 2**d)
        highs = ones(code >> self.w * d)
        require(len(highs) == self.w)
        positions = [(high - i) * 2**d + (code >> i * d) % 2**d for i, high in enumerate(highs)]
        require(positions == sorted(set(positions)) and positions[-1] < self.L)
        return [sum(1 << position for position in positions)]


class Index:
    shown, coins = True, 4

    def __init__(self, ell, letters):
        self.ell, self.letters, self.name = ell, letters, f"index({ell},{letters})"
        self.lengths = self.pick(x=2**ell, f=2 * ell)

    def pick(self, **values):
        return [values[letter] for letter in self.letters]

    def draw(self, coins):
        b = coins.number(4) % 2**self.ell
        on_x = [i ^ b for i in range(2**self.ell)]
        on_f = [i ^ digit(b, i // 2, self.ell) for i in range(2 * self.ell)]
        return le(b, 4), self.pick(x=on_x, f=on_f)

    def read(self, data):
        j = data.vector(self.ell)
        f = sum(1 << 2 * i + digit(j, i, self.ell) for i in range(self.ell))
        return self.pick(x=1 << j, f=f)


class Free:
    shown, coins = False, 0

    def __init__(self, length):
        self.lengths, self.name = [length], f"free({length})"

    def draw(self, coins):
        return b"", [range(self.lengths[0])]

    def read(self, data):
        return [0]


class Argument:
    def __init__(self, blocks, equations, rounds, seed_bits, commit_bits):
        self.blocks, self.equations = blocks, equations
        self.kappa, self.sigma, self.commit_bits = rounds, seed_bits // 8, commit_bits
        self.lengths = [length for block in blocks for length in block.lengths]
        self.is_shown = [block.shown for block in blocks for _ in block.lengths]

    def check(self, context, data):
        salt, h = data.take(2 * self.sigma), data.take(32)
        stream = shake(frame(b"sternlab/1/challenges") + h, 2 * self.kappa + 32).rest
        challenges = [byte % 3 + 1 for byte in stream if byte != 255]
        rounds = sorted(range(self.kappa), key=lambda i: (challenges[i], i))
        triples = {i: self.commitments(salt, i, challenges[i], data) for i in rounds}
        require(data.rest == b"")
        commitments = b"".join(triples[i] for i in range(self.kappa))
        require(h == sha256(frame(b"sternlab/1/H", context, salt, commitments)))

    def commitments(self, salt, i, challenge, data):
        given = data.take((self.commit_bits + 7) // 8)
        first, second = data.take(self.sigma), data.take(self.sigma)
        if challenge == 1:
            v, rho2 = self.masks(salt, i, first)
            w = [value for block in self.blocks for value in block.read(data)]
            masked = [a ^ b for a, b in zip(v, w, strict=True)]
            return (
                given + self.com(2, self.show(v) + rho2) + self.com(3, self.show(masked) + second)
            )
        written, phi, rho1 = self.permutations(salt, i, first)
        if challenge == 2:
            z = [data.vector(length) for length in self.lengths]
            moved = [
                sum((value >> source & 1) << place for place, source in enumerate(pi))
                for value, pi in zip(z, phi, strict=True)
            ]
            c1 = self.com(1, written + self.sides(z, with_target=True) + rho1)
            return c1 + given + self.com(3, self.show(moved) + second)
        v, rho2 = self.masks(salt, i, second)
        r = [sum(1 << pi[place] for place in ones(value)) for value, pi in zip(v, phi, strict=True)]
        c1 = self.com(1, written + self.sides(r, with_target=False) + rho1)
        return c1 + self.com(2, self.show(v) + rho2) + given

    def permutations(self, salt, i, seed):
        size = sum(block.coins for block in self.blocks) + self.sigma
        stream = shake(frame(b"sternlab/1/permutations", salt) + le(i, 2) + seed, size)
        drawn = [block.draw(Bytes(stream.take(block.coins))) for block in self.blocks]
        phi = [pi for _, lists in drawn for pi in lists]
        return b"".join(written for written, _ in drawn), phi, stream.rest

    def masks(self, salt, i, seed):
        size = sum((length + 7) // 8 for length in self.lengths) + self.sigma
        stream = shake(frame(b"sternlab/1/masks", salt) + le(i, 2) + seed, size)
        return [
            stream.number((length + 7) // 8) % 2**length for length in self.lengths
        ], stream.rest

    def com(self, a, data):
        digest = sha256(frame(b"sternlab/1/com") + le(a, 1) + data)
        return vector(int.from_bytes(digest, "little") % 2**self.commit_bits, self.commit_bits)

    def show(self, values):
        rows = zip(values, self.lengths, self.is_shown, strict=True)
        return b"".join(vector(value, length) for value, length, shown in rows if shown)

    def sides(self, values, with_target):
        written = b""
        for terms, target, bits in self.equations:
            total = target if with_target else 0
            for place, matrix in terms.items():
                total ^= values[place] if matrix is None else times(values[place], matrix)
            written += vector(total, bits)
        return written


def passes(check, *arguments):
    try:
        check(*arguments)
    except Rejected:
        return False
    return True


def read_key(data, kind):
    """The header, and the body for the caller to read."""
    require(sha256(data[:-32]) == data[-32:])
    body = Bytes(data[:-32])
    require(body.take(8) == b"sternlab")
    version, header = body.number(1), Header(*(body.number(s) for s in [1, 1, *[2] * 9, 4]))
    require(header.kind == kind and (version, header.scheme) in [(1, 1), (1, 2), (2, 3), (2, 4)])
    return header, body


def read_group(data):
    p, body = read_key(data, 1)
    G = [body.matrix(p.k, p.n) for _ in range(2 - p.scheme % 2)]
    H, Y = body.matrix(p.r, p.m), body.matrix(2 ** (p.N - 1).bit_length(), p.r)
    require(body.rest == b"")
    return Group(p, data[:33], data[-32:], G, H, Y)


def check_signature(group, message, signature):
    p, data, ell = group.header, Bytes(signature), (group.header.N - 1).bit_length()
    require(data.take(33) == group.raw_header[:9] + b"\x05" + group.raw_header[10:])
    ciphertexts = data.matrix(len(group.G), p.n)
    blocks = [Weight(p.m, p.omega), Index(ell, "xf")]
    equations = [({0: transpose(group.H, p.m), 1: group.Y}, 0, p.r)]
    for a, (G, c) in enumerate(zip(group.G, ciphertexts, strict=True)):
        blocks += [Free(p.k - ell), Weight(p.n, p.t)]
        on_f = [row for digit_row in G[-ell:] for row in (0, digit_row)]
        equations.append(({3 + 2 * a: G[:-ell], 2: on_f, 4 + 2 * a: None}, c, p.n))
    context = frame(b"group", group.digest, mu(message), *(vector(c, p.n) for c in ciphertexts))
    Argument(blocks, equations, p.rounds, p.seed_bits, p.commit_bits).check(context, data)


def check_proof(blocks, equations, sizes, message, proof):
    argument, data = Argument(blocks, equations, *sizes), Bytes(proof)
    header = b"sternlab\x01\x06" + b"".join(le(size, 2) for size in sizes)
    require(data.take(16) == header)
    written = frame(b"sternlab/1/relation", frame(*(block.name.encode() for block in blocks)))
    for terms, target, bits in equations:
        written += frame(b"%d" % bits, vector(target, bits))
        for place in range(len(argument.lengths)):
            if place not in terms:
                written += frame(b"0")
            elif terms[place] is None:
                written += frame(b"I")
            else:
                written += frame(b"M" + b"".join(vector(row, bits) for row in terms[place]))
    argument.check(frame(b"relation", header, sha256(written), mu(message)), data)


def check_identification(H, y, m, omega, sizes, message, proof):
    check_proof([Weight(m, omega)], [({0: transpose(H, m)}, y, len(H))], sizes, message, proof)


def check_ring(H, syndromes, m, omega, sizes, message, proof):
    N, ell = len(syndromes), (len(syndromes) - 1).bit_length()
    equation = ({0: transpose(H, m), 1: [syndromes[j % N] for j in range(2**ell)]}, 0, len(H))
    bound = frame(b"ring", b"%d" % N, mu(message))
    check_proof([Weight(m, omega), Index(ell, "x")], [equation], sizes, bound, proof)


def check_encryption(G, c, n, t, condition, sizes, proof):
    (L,) = condition.lengths
    blocks = [Free(len(G) - L), condition, Weight(n, t)]
    check_proof(blocks, [({0: G[:-L], 1: G[-L:], 2: None}, c, n)], sizes, b"", proof)


def member_key(issuer_key, j):
    p, body = read_key(issuer_key, 4)
    group, seed, chosen = body.take(32), body.take(32), set()
    words = shake(frame(b"sternlab/1/member", seed) + le(j, 4), 2 * (2 * p.omega + 128))
    for i in range(p.m - p.omega, p.m):
        position = words.below(i + 1)
        chosen.add(i if position in chosen else position)
    s = vector(sum(1 << position for position in chosen), p.m)
    key = issuer_key[:9] + b"\x03" + issuer_key[10:33] + group + le(j, 4) + s
    return key + sha256(key)


def public_matrix(manager_key):
    """G₁, rebuilt from the secret."""
    p, body = read_key(manager_key, 2)
    _, modulus = body.take(32), body.number(4)
    g, support, P = ([body.number(2) for _ in range(count)] for count in (p.t, p.n, p.n))
    S, degree = body.matrix(p.k, p.k), modulus.bit_length() - 1

    def product(a, b):
        total = times(a, [b << i for i in range(degree)])
        while total >> degree:
            total ^= modulus << (total.bit_length() - 1 - degree)
        return total

    def column(a):
        """aⁱ/g(a) for i < t: the textbook parity checks of the Goppa code."""
        value, entries = 1, 0
        for coefficient in reversed(g):
            value = product(value, a) ^ coefficient
        entry = next(x for x in range(2**degree) if product(x, value) == 1)
        for _ in range(p.t):
            entries, entry = entries << degree | entry, product(entry, a)
        return entries

    # A column that depends on earlier pivots is no pivot, and its dependence is a row of G′.
    pivots, generator = [], []
    for i, a in enumerate(support):
        rest, word = column(a), 1 << i
        for pivot, pivot_word in pivots:
            if rest ^ pivot < rest:
                rest, word = rest ^ pivot, word ^ pivot_word
        if rest:
            pivots.append((rest, word))
        else:
            generator.append(word)
    rows = [times(row, generator) for row in S]
    return [sum((row >> P[i] & 1) << i for i in range(p.n)) for row in rows]


def unarmor(text):
    kept = re.sub("[^A-Za-z0-9+/-]", "", text)
    (digits,) = re.findall("-----BEGINSTERNLAB[A-Z]*-----([^-]*)-----ENDSTERNLAB", kept)
    return base64.b64decode(digits + "=" * (-len(digits) % 4))


def first_draw(seed, names, size):
    """Of the child of a tape with an integer seed, by string names."""
    key = shake(b"sternlab/1/tape" + frame(b"i%d" % seed), 32).rest
    child = shake(key + b"child" + frame(*(b"s" + name.encode() for name in names)), 32).rest
    return shake(child + b"draw" + le(0, 8), size).rest
