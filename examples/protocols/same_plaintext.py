"""A new relation for Stern's protocol: two McEliece ciphertexts hide the same plaintext.

    c₁ = u·G₁ ⊕ e₁  and  c₂ = u·G₂ ⊕ e₂,  where e₁ and e₂ have weight t.

Stating the relation is all the work: prover, verifier, simulator and extractor are inherited.

sternlab check --protocol examples/protocols/same_plaintext.py:SamePlaintext
"""

import sternlab
from games.protocols import Stern
from schemes.stern import Equation, FixedWeight, Free, Relation


class SamePlaintext(Stern):
    n, k, t = 64, 34, 5

    def instance(self, tape):
        n, k, t = self.n, self.k, self.t
        G1, G2 = tape.matrix(k, n), tape.matrix(k, n)  # Random matrices stand in for the keys.
        u, e1, e2 = tape.vector(k), tape.fixed_weight(n, t), tape.fixed_weight(n, t)
        relation = Relation(
            blocks=[Free("u", k), FixedWeight("e1", n, t), FixedWeight("e2", n, t)],
            equations=[
                Equation({"u": G1, "e1": None}, u @ G1 ^ e1),  # None is the identity matrix.
                Equation({"u": G2, "e2": None}, u @ G2 ^ e2),
            ],
        )
        return relation, {"u": u, "e1": e1, "e2": e2}


class TinySamePlaintext(SamePlaintext):
    """So small that every coin can be counted, which makes the simulator's check exact."""

    n, k, t = 2, 1, 1
    ideal_commitments = True


if __name__ == "__main__":
    print(sternlab.check_protocol(SamePlaintext))
