"""Notebook 3: challenge 1 shows π(s), and either other challenge shows π.

Lemma 4 still needs three responses, because its prover may be dishonest: the three cases of the
simulator answer any two challenges with no key at all.
"""

from schemes import Vector


def recover(public, responses):
    if 1 not in responses:
        (_, z), (_, r) = responses[2], responses[3]
        return z ^ r
    w, _ = responses[1]
    pi, _ = responses[2] if 2 in responses else responses[3]
    return Vector.from_support([pi[i] for i in w.support], len(w))  # w[i] is s[pi[i]].
