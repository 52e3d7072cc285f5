"""Sizes and margins as formulas: the paper's, and those of our encoding.

Sizes are in bits. The paper's N is 2^ℓ, so other group sizes are rounded up. `width` stands for
the paper's λ where it is a length: that of a commitment, of each ρ and of a seed.
"""

import math

from schemes import Params
from schemes.arrays import byte_length
from schemes.hashing import DIGEST_BYTES
from schemes.header import Kind, Setup
from schemes.point_function import words_widths
from schemes.stern import sparse


def paper_public_key_bits(setup: Setup) -> int:
    """Theorems 5 and 8."""
    p = setup.params
    return setup.ciphertexts * p.n * p.k + (p.m + 2**setup.ell) * p.r


def paper_signature_bound_bits(setup: Setup) -> float:
    """Theorems 5 and 8. Each ciphertext counts n bits, where Theorem 8 prints n for the two."""
    p, ell = setup.params, setup.ell
    encryption = p.n * (math.log2(p.n) + 1) + p.k
    beta = 2**ell + 3 * ell + p.m * (math.log2(p.m) + 1) + 5 * p.seed_bits
    return (beta + setup.ciphertexts * encryption) * p.rounds + setup.ciphertexts * p.n


def paper_seeded_signature_bits(setup: Setup, width: int) -> float:
    """The mean size under Section VII's seeds, which the paper tabulates but gives no formula for.

    A round has three commitments and two ρ. One seed stands for the permutations on challenge 2,
    and for all the rest on challenge 3.
    """
    p, ell, count = setup.params, setup.ell, setup.ciphertexts
    first = 3 * ell + 2**ell + 2 * (p.m + count * p.n)
    second = width + 3 * ell + 2**ell + p.m + count * (p.n + p.k - ell)
    third = width
    return (5 * width + (first + second + third) / 3) * p.rounds + count * p.n


def public_key_bits(setup: Setup) -> int:
    """The length of `gpk.to_bytes()`."""
    p = setup.params
    G = setup.ciphertexts * p.k * byte_length(p.n)
    H, y = p.r * byte_length(p.m), 2**setup.ell * byte_length(p.r)
    return 8 * (len(setup.header(Kind.GROUP_PUBLIC_KEY)) + G + H + y + DIGEST_BYTES)


def signature_bits(setup: Setup, shares: tuple[float, float, float] = (1, 1, 1)) -> float:
    """The length of a signature whose challenges 1, 2 and 3 occur in these proportions.

    Equal shares give the mean.
    """
    p, ell, count = setup.params, setup.ell, setup.ciphertexts
    w = sparse.size(p.m, p.omega) + byte_length(ell) + count * sparse.size(p.n, p.t)
    if setup.logarithmic:
        words = sum(words_widths(ell, p.seed_bytes))
        z = words + byte_length(p.m) + count * byte_length(p.n)
    else:
        words, z = 0, sum(map(byte_length, [p.m, 2**ell, 2 * ell, *[p.k - ell, p.n] * count]))
    vectors = (shares[0] * w + shares[1] * z + shares[2] * words) / sum(shares)
    rounds = p.rounds * (byte_length(p.commit_bits) + 2 * p.seed_bytes + vectors)
    header, salt = len(setup.header(Kind.SIGNATURE)), 2 * p.seed_bytes
    return 8 * (header + count * byte_length(p.n) + salt + DIGEST_BYTES + rounds)


def soundness_error(rounds: int, queries: int = 1) -> float:
    """1 − (1 − (2/3)^κ)^Q: the chance that one of Q hash queries suits a prover with no key."""
    return -math.expm1(queries * math.log1p(-((2 / 3) ** rounds)))


def key_entropy(params: Params) -> float:
    """log₂ C(m, ω)."""
    return math.log2(math.comb(params.m, params.omega))


def lemma_1_margin(params: Params) -> float:
    """log₂ C(m, ω) − r − 2λ, which Lemma 1 needs to be at least 0."""
    return key_entropy(params) - params.r - 2 * params.seed_bits


def syndrome_distance_bits(params: Params, syndromes: int = 1) -> float:
    """−log₂ of Lemma 1's bound on the distance from uniform, summed over the syndromes."""
    return max(0.0, (key_entropy(params) - params.r) / 2 - math.log2(syndromes))


def collision_bits(commit_bits: int) -> float:
    """log₂ of the number of hashes in a birthday search on COM."""
    return commit_bits / 2
