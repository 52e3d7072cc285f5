"""Notebook 1: each challenge opens two envelopes, and each must be checked."""


def verifier(public, envelopes, challenge, response):
    c1, c2, c3 = envelopes
    H, y, omega = public.H, public.y, public.params.omega
    if challenge == 1:
        w, v = response
        return w.weight == omega and c2 == v and c3 == v ^ w
    if challenge == 2:
        pi, z = response
        return c1 == (pi, H @ z ^ y) and c3 == z.take(pi)
    pi, r = response
    return c1 == (pi, H @ r) and c2 == r.take(pi)
