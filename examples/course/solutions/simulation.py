"""Notebook 2: only challenge 3 would notice that c1 does not hold H·r, so seal what 2 expects."""


def third_case(public, tape):
    H, y, m, omega = public.H, public.y, public.params.m, public.params.omega
    fake = tape.fixed_weight(m, omega)
    pi, r = tape.permutation(m).tolist(), tape.vector(m)
    z = fake ^ r
    envelopes = (pi, H @ z ^ y), r.take(pi), z.take(pi)
    return envelopes, {1: (fake.take(pi), r.take(pi)), 2: (pi, z)}
