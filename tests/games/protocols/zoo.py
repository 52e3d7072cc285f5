"""Textbook protocols, and ordinary mistakes in them. None gives the checks a hint."""

import hashlib
import math

import numpy as np

from examples.protocols import five_pass, lattice
from games.protocols import SigmaProtocol
from tests.games.protocols.toys import Large

q, p, g, h = Large.q, Large.p, 4, 9
N = 1000003 * 1000039  # Both are 3 mod 4, so no Jacobi symbol tells x from −x.


def com(*parts):
    return hashlib.sha256(repr([np.asarray(x).tolist() for x in parts]).encode()).digest()


def slope(first, second, z1, z2):
    return (z1 - z2) * pow(first - second, -1, q) % q


class Root(SigmaProtocol):
    """Guillou–Quisquater."""

    e = 65537
    challenges = range(e)

    def unit(self, tape):
        while math.gcd(x := tape.below(N), N) > 1:
            pass
        return x

    def instance(self, tape):
        x = self.unit(tape)
        return pow(x, self.e, N), x

    def holds(self, X, x):
        return pow(x, self.e, N) == X

    def commit(self, X, x, tape):
        r = self.unit(tape)
        return pow(r, self.e, N), (r, x)

    def respond(self, state, c):
        return state[0] * pow(state[1], c, N) % N

    def admits(self, z):
        return math.gcd(z, N) == 1

    def verify(self, X, t):
        R, c, z = t
        return self.admits(z) and pow(z, self.e, N) == R * pow(X, c, N) % N

    def simulate(self, X, c, tape):
        z = Root.unit(self, tape)
        return pow(z, self.e, N) * pow(X, -c, N) % N, z

    def extract(self, X, ts):
        (_, c1, z1), (_, c2, z2) = ts
        if math.gcd(c1 - c2, self.e) > 1 or math.gcd(z2, N) > 1:
            return None
        a = pow(c1 - c2, -1, self.e)
        return pow(z1 * pow(z2, -1, N), a, N) * pow(X, (1 - a * (c1 - c2)) // self.e, N) % N


class AcceptsZero(Root):
    def admits(self, z):
        return True


class TooManyChallenges(Root):
    challenges = range(2**17)


class SquareNonce(Root):
    def commit(self, X, x, tape):
        r = self.unit(tape) ** 2 % N
        return pow(r, self.e, N), (r, x)


class SignedRoot(Root):
    """The commitment is ±rᵉ for e = 2, and the simulator forgets the sign."""

    e, challenges = 2, (0, 1)

    def commit(self, X, x, tape):
        R, state = super().commit(X, x, tape)
        return (R, N - R)[tape.bit()], state

    def verify(self, X, t):
        R = t.commitment
        return super().verify(X, t) or super().verify(X, t._replace(commitment=N - R))


class EqualLogs(Large):
    """Chaum–Pedersen."""

    def instance(self, tape):
        x = tape.below(q)
        return (pow(g, x, p), pow(h, x, p)), x

    def holds(self, X, x):
        return (pow(g, x, p), pow(h, x, p)) == X

    def commit(self, X, x, tape):
        R, r = self.instance(tape)
        return R, (r, x)

    def implied(self, X, c, z):
        return tuple(pow(b, z, p) * pow(Y, -c, p) % p for b, Y in zip((g, h), X, strict=True))

    def verify(self, X, t):
        return self.implied(X, *t[1:]) == t.commitment

    def simulate(self, X, c, tape):
        z = tape.below(q)
        return self.implied(X, c, z), z


class OneEquation(EqualLogs):
    def verify(self, X, t):
        return self.implied(X, *t[1:])[0] == t.commitment[0]


class ProductOfEquations(EqualLogs):
    def verify(self, X, t):
        return math.prod(self.implied(X, *t[1:])) % p == math.prod(t.commitment) % p


class Representation(SigmaProtocol):
    """Okamoto."""

    challenges = range(2**16)

    def image(self, x):
        return pow(g, x[0], p) * pow(h, x[1], p) % p

    def nonces(self, tape):
        return tape.below(q), tape.below(q)

    def instance(self, tape):
        x = tape.below(q), tape.below(q)
        return self.image(x), x

    def holds(self, X, x):
        return self.image(x) == X

    def commit(self, X, x, tape):
        r = self.nonces(tape)
        return self.image(r), (r, x)

    def respond(self, state, c):
        return tuple((r + c * x) % q for r, x in zip(*state, strict=True))

    def verify(self, X, t):
        return self.image(t.response) == t.commitment * pow(X, t.challenge, p) % p

    def simulate(self, X, c, tape):
        z = tape.below(q), tape.below(q)
        return self.image(z) * pow(X, -c, p) % p, z

    def extract(self, X, ts):
        (_, c1, z1), (_, c2, z2) = ts
        return [slope(c1, c2, *pair) for pair in zip(z1, z2, strict=True)]


class RelatedNonces(Representation):
    def nonces(self, tape):
        r = tape.below(q)
        return r, (12345 * r + 1) % q


class Either(SigmaProtocol):
    """One of two logarithms, after Cramer, Damgård and Schoenmakers."""

    challenges, fake_challenges = range(q), q

    def instance(self, tape):
        xs, b = (tape.below(q), tape.below(q)), tape.bit()
        return tuple(pow(g, x, p) for x in xs), (b, xs[b])

    def holds(self, X, w):
        return pow(g, w[1], p) == X[w[0]]

    def implied(self, X, branches):
        return [pow(g, z, p) * pow(Y, -c, p) % p for Y, (c, z) in zip(X, branches, strict=True)]

    def commit(self, X, w, tape):
        branches = [(tape.below(self.fake_challenges), tape.below(q))] * 2
        branches[w[0]] = 0, tape.below(q)
        return self.implied(X, branches), (w, branches)

    def respond(self, state, c):
        (b, x), branches = state[0], list(state[1])
        share = (c - branches[1 - b][0]) % q
        branches[b] = share, (branches[b][1] + share * x) % q
        return branches

    def verify(self, X, t):
        R, c, branches = t
        return sum(share for share, _ in branches) % q == c and self.implied(X, branches) == R

    def simulate(self, X, c, tape):
        share = tape.below(q)
        branches = [(share, tape.below(q)), ((c - share) % q, tape.below(q))]
        return self.implied(X, branches), branches

    def extract(self, X, ts):
        for b, ((c1, z1), (c2, z2)) in enumerate(zip(ts[0][2], ts[1][2], strict=True)):
            if (c1 - c2) % q:
                return b, slope(c1, c2, z1, z2)
        return None


class AnyShares(Either):
    def verify(self, X, t):
        return self.implied(X, t.response) == t.commitment


class ShortFakeShare(Either):
    fake_challenges = 2**19


class Syndrome(SigmaProtocol):
    """Stern's protocol as it is usually written."""

    challenges, responses_needed = range(3), 3
    n, w = 24, 4

    def shuffle(self, tape):
        return tape.permutation(self.n).astype(int)

    def instance(self, tape):
        H, s = np.asarray(tape.matrix(12, self.n)), np.asarray(tape.fixed_weight(self.n, self.w))
        return (H, H @ s % 2), s

    def holds(self, X, s):
        return np.array_equal(X[0] @ s % 2, X[1]) and s.sum() == self.w

    def commit(self, X, s, tape, shift=0):
        y, π = np.asarray(tape.vector(self.n)), self.shuffle(tape)
        a, b, c = (tape.below(2**60) for _ in "abc")
        commitments = com(a, π, (X[0] @ y + shift) % 2), com(b, y[π]), com(c, (y ^ s)[π])
        return commitments, [(a, b, π, y), (a, c, π, y ^ s), (b, c, y[π], s[π])]

    def respond(self, state, c):
        return state[c]

    def is_light(self, s):
        return sorted(s) == [0] * (self.n - self.w) + [1] * self.w

    def verify(self, X, t):
        commitments, c, (a, b, u, v) = t
        if c == 2:
            return self.is_light(v) and commitments[1:] == (com(a, u), com(b, u ^ v))
        opened = com(a, u, (X[0] @ v + c * X[1]) % 2), com(b, v[u])
        return sorted(u) == list(range(self.n)) and opened == (commitments[0], commitments[1 + c])

    def simulate(self, X, c, tape):
        s = np.asarray(tape.fixed_weight(self.n, self.w))
        commitments, state = Syndrome().commit(X, s, tape, (c == 1) * (X[0] @ s + X[1]))
        return commitments, state[c]

    def extract(self, X, ts):
        return np.bitwise_xor(*(t.response[3] for t in ts if t.challenge < 2))


class AnyWeight(Syndrome):
    def is_light(self, s):
        return True


class OneOpening(Syndrome):
    def verify(self, X, t):
        commitments, c, (a, _, u, v) = t
        return super().verify(X, t) if c < 2 else self.is_light(v) and commitments[1] == com(a, u)


class OnlyCycles(Syndrome):
    """Sattolo's shuffle for Fisher and Yates's."""

    def shuffle(self, tape):
        π = np.arange(self.n)
        for i in range(1, self.n):
            j = tape.below(i)
            π[[i, j]] = π[[j, i]]
        return π


class Colouring(SigmaProtocol):
    """Goldreich, Micali and Wigderson, on a graph that has a triangle and two tails."""

    challenges = ((0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 1))
    responses_needed = len(challenges)

    def instance(self, tape):
        return "the graph", [0, 1, 2, 0, 2]

    def holds(self, X, colours):
        return all(self.differ(colours[a], colours[b]) for a, b in self.challenges)

    def differ(self, a, b):
        return a != b and {a, b} <= {0, 1, 2}

    def salt(self, tape):
        return tape.below(2**60)

    def commit(self, X, colours, tape):
        π = tape.permutation(3).tolist()
        openings = [(self.salt(tape), π[colour]) for colour in colours]
        return [com(*opening) for opening in openings], openings

    def respond(self, openings, edge):
        return [openings[v] for v in edge]

    def opens(self, t):
        return [com(*each) for each in t.response] == [t.commitment[v] for v in t.challenge]

    def verify(self, X, t):
        return self.opens(t) and self.differ(t.response[0][1], t.response[1][1])

    def simulate(self, X, edge, tape):
        commitments, openings = self.commit(X, [int(v == edge[0]) for v in range(5)], tape)
        return commitments, self.respond(openings, edge)

    def extract(self, X, ts):
        return {v: c for t in ts for v, (_, c) in zip(t.challenge, t.response, strict=True)}


class AnyColours(Colouring):
    def verify(self, X, t):
        return self.opens(t) and t.response[0][1] != t.response[1][1]


class Unsalted(Colouring):
    def salt(self, tape):
        return 0


class Isomorphism(SigmaProtocol):
    """Its graphs are sorted lists of edges, and it trusts them to be."""

    challenges = (0, 1)

    def relabel(self, π, edges):
        return sorted(sorted([int(π[a]), int(π[b])]) for a, b in edges)

    def instance(self, tape):
        edges, w = (
            [[a, b] for a in range(6) for b in range(a + 1, 6) if tape.bit()],
            tape.permutation(6),
        )
        return (edges, self.relabel(w, edges)), w

    def holds(self, X, w):
        return sorted(w) == list(range(6)) and self.relabel(w, X[0]) == X[1]

    def commit(self, X, w, tape):
        π = tape.permutation(6)
        return self.relabel(π, X[1]), (π[w], π)

    def respond(self, state, c):
        return state[c]

    def verify(self, X, t):
        edges, c, π = t
        return sorted(π) == list(range(6)) and self.relabel(π, X[c]) == edges

    def simulate(self, X, c, tape):
        π = tape.permutation(6)
        return self.relabel(π, X[c]), π

    def extract(self, X, ts):
        π = {t.challenge: t.response for t in ts}
        return np.argsort(π[1])[π[0]]


class AnyLength(lattice.Lattice):
    def verify(self, X, t):
        return np.array_equal((X[0] @ t.response - t.challenge * X[1]) % lattice.q, t.commitment)


class NoLowerBound(lattice.Lattice):
    def verify(self, X, t):
        return t.response.max() <= self.bound and AnyLength.verify(self, X, t)


class AbortsOnTheSecret(lattice.Lattice):
    """Each finished run is as it should be."""

    abort_rate = None

    def commit(self, X, s, tape):
        w, state = super().commit(X, s, tape)
        return w, (state, s[0] > 0 and tape.below(4) == 0)

    def respond(self, state, c):
        return None if state[1] else super().respond(state[0], c)


class OneAlpha(five_pass.Quadratic):
    responses_needed = (1, 2)


class LeadingZero(Large):
    """A response that fits in fewer bytes is read wrongly."""

    def verify(self, X, t):
        return t.response >= 2**12 and super().verify(X, t)


THREE_MOVES = Root, EqualLogs, Representation, Either, Syndrome, Colouring, Isomorphism
SOUND = {kind.__name__: kind for kind in (*THREE_MOVES, lattice.Lattice, five_pass.Quadratic)}
BROKEN = {kind.__name__: kind for sound in SOUND.values() for kind in sound.__subclasses__()}
BROKEN["LeadingZero"] = LeadingZero
