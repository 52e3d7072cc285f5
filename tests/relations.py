"""A true statement of each kind that the schemes prove."""

from schemes import Params, Vector, cca, cpa, identification, mceliece, ring, stern, verifiable


def _identification(tape):
    public, s = identification.keygen(params="toy", tape=tape)
    return identification.relation(public), {"s": s}


def _ring(tape):
    mine, s = identification.keygen(params="toy", tape=tape)
    others = [identification.keygen(params="toy", H=mine.H, tape=tape)[0] for _ in range(3)]
    return ring.relation([*others, mine]), {"s": s, "x": Vector([0, 0, 0, 1])}


def _encryption(tape):
    G, _ = mceliece.keygen(Params.named("toy"), tape)
    c, u, e = mceliece.encrypt(G, m := Vector([0, 1, 0]), 5, tape)
    relation = verifiable.relation(G, c, stern.FixedWeight("m", 3, 1), params="toy")
    return relation, {"u": u, "m": m, "e": e}


def _group(module):
    def statement(tape):
        gpk, _, gsk = module.keygen(5, "toy", tape)
        c, witness = module.SCHEME.encrypt_index(gpk, 4, tape)
        return module.SCHEME.relation(gpk, c), {"s": gsk[4].s, **witness}

    return statement


STATEMENTS = {
    "identification": _identification,
    "ring": _ring,
    "encryption": _encryption,
    "figure 1": _group(cpa),
    "figure 2": _group(cca),
}
