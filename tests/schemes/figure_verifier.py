"""The verifiers of Figures 1 and 2, one round at a time, on galois and with no code of `schemes`.

The paper leaves the bytes under COM and H open, so those follow the project's format.
"""

import hashlib

import numpy as np
from galois import GF2


def I2B(j, ell):
    return [int(digit) for digit in format(j, f"0{ell}b")]


def B2I(a):
    return sum(int(a[i]) * 2 ** (len(a) - 1 - i) for i in range(len(a)))


def delta(j, N):
    return GF2([int(i == j) for i in range(N)])


def Encode(j, ell):
    return GF2([entry for j_i in I2B(j, ell) for entry in (1 - j_i, j_i)])


def T(b, x):
    moved = [0] * len(x)
    for i, x_i in enumerate(x.tolist()):
        moved[B2I([p ^ q for p, q in zip(I2B(i, len(b)), b, strict=True)])] = x_i
    return GF2(moved)


def T_prime(b, f):
    return f[[place for i, b_i in enumerate(b) for place in (2 * i + b_i, 2 * i + (1 - b_i))]]


def hat(G, ell):
    """Ĝ: a zero row goes before each of the last ℓ rows."""
    k, n = G.shape
    G_hat = GF2.Zeros((k + ell, n))
    G_hat[: k - ell] = G[: k - ell]
    for i in range(ell):
        G_hat[k - ell + 2 * i + 1] = G[k - ell + i]
    return G_hat


def in_B(v, length, weight):
    return len(v) == length and v.tolist().count(1) == weight


def concatenate(u, f):
    return np.concatenate([u, f])


def framed(*fields):
    return b"".join(len(field).to_bytes(8, "little") + field for field in fields)


def packed(v):
    return np.packbits(np.asarray(v), bitorder="little").tobytes()


def COM(position, fields, rho, bits):
    data = framed(b"sternlab/1/com") + bytes([position])
    data += b"".join(field if isinstance(field, bytes) else packed(field) for field in fields)
    return hashlib.sha256(data + rho).digest()[: bits // 8]


def permutation_fields(b, pi, *sigmas):
    pi, *sigmas = (np.array(p, "<u2").tobytes() for p in (pi, *sigmas))
    return [pi, B2I(b).to_bytes(4, "little"), *sigmas]


def figure_1(H, A, G_hat, c, omega, t, CMT, Ch, RSP):
    m, N, n = H.shape[1], A.shape[1], len(c)
    c1, c2, c3 = CMT
    bits = 8 * len(c1)
    if Ch == 1:
        b1, v_s, w_s, v_x, v_f, (v_e,), (w_e,), rho2, rho3 = RSP.values()
        w_x, w_f = delta(B2I(b1), N), Encode(B2I(b1), len(b1))
        return (
            in_B(w_s, m, omega)
            and in_B(w_e, n, t)
            and c2 == COM(2, [v_s, v_x, v_f, v_e], rho2, bits)
            and c3 == COM(3, [v_s + w_s, v_x + w_x, v_f + w_f, v_e + w_e], rho3, bits)
        )
    if Ch == 2:
        b, pi, (sigma,), z_s, z_x, (z_u,), z_f, (z_e,), rho1, rho3 = RSP.values()
        sums = [H @ z_s + A @ z_x, concatenate(z_u, z_f) @ G_hat + z_e + c]
        first = COM(1, permutation_fields(b, pi, sigma) + sums, rho1, bits)
        third = COM(3, [z_s[pi], T(b, z_x), T_prime(b, z_f), z_e[sigma]], rho3, bits)
        return c1 == first and c3 == third
    b, pi, (sigma,), y_s, y_x, (y_u,), y_f, (y_e,), rho1, rho2 = RSP.values()
    sums = [H @ y_s + A @ y_x, concatenate(y_u, y_f) @ G_hat + y_e]
    first = COM(1, permutation_fields(b, pi, sigma) + sums, rho1, bits)
    second = COM(2, [y_s[pi], T(b, y_x), T_prime(b, y_f), y_e[sigma]], rho2, bits)
    return c1 == first and c2 == second


def figure_2(H, A, G_hat, c, omega, t, CMT, Ch, RSP):
    """G_hat, c, σ and every vector of u or e are pairs."""
    m, N, n, both = H.shape[1], A.shape[1], len(c[0]), (0, 1)
    c1, c2, c3 = CMT
    bits = 8 * len(c1)
    if Ch == 1:
        b1, v_s, w_s, v_x, v_f, v_e, w_e, rho2, rho3 = RSP.values()
        w_x, w_f = delta(B2I(b1), N), Encode(B2I(b1), len(b1))
        masked = [v_s + w_s, v_x + w_x, v_f + w_f, *(v_e[i] + w_e[i] for i in both)]
        return (
            in_B(w_s, m, omega)
            and all(in_B(w_e[i], n, t) for i in both)
            and c2 == COM(2, [v_s, v_x, v_f, *v_e], rho2, bits)
            and c3 == COM(3, masked, rho3, bits)
        )
    if Ch == 2:
        b, pi, sigma, z_s, z_x, z_u, z_f, z_e, rho1, rho3 = RSP.values()
        sums = [H @ z_s + A @ z_x]
        sums += [concatenate(z_u[i], z_f) @ G_hat[i] + z_e[i] + c[i] for i in both]
        moved = [z_s[pi], T(b, z_x), T_prime(b, z_f), *(z_e[i][sigma[i]] for i in both)]
        first = COM(1, permutation_fields(b, pi, *sigma) + sums, rho1, bits)
        return c1 == first and c3 == COM(3, moved, rho3, bits)
    b, pi, sigma, y_s, y_x, y_u, y_f, y_e, rho1, rho2 = RSP.values()
    sums = [H @ y_s + A @ y_x]
    sums += [concatenate(y_u[i], y_f) @ G_hat[i] + y_e[i] for i in both]
    moved = [y_s[pi], T(b, y_x), T_prime(b, y_f), *(y_e[i][sigma[i]] for i in both)]
    first = COM(1, permutation_fields(b, pi, *sigma) + sums, rho1, bits)
    return c1 == first and c2 == COM(2, moved, rho2, bits)


def hash_to_challenges(M, CMTs, gpk_bytes, ciphertexts, salt):
    """ℋ(M; CMT⁽¹⁾, …, CMT⁽ᵏ⁾; gpk, c). An encoded key ends in the SHA-256 of the rest."""
    key = hashlib.sha256(gpk_bytes[:-32]).digest()
    message = hashlib.sha256(framed(b"sternlab/1/message") + M).digest()
    context = framed(b"group", key, message, *map(packed, ciphertexts))
    commitments = b"".join(c for CMT in CMTs for c in CMT)
    answer = hashlib.sha256(framed(b"sternlab/1/H", context, salt, commitments)).digest()
    stream = hashlib.shake_128(framed(b"sternlab/1/challenges") + answer).digest(4096)
    return [byte % 3 + 1 for byte in stream if byte != 255][: len(CMTs)]
