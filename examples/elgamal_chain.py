"""ElGamal's security proof as two hops, on the runner that measures the group signatures.

In the group of squares modulo p, Euler's criterion tells nothing. In the whole group it breaks the
Diffie–Hellman assumption, and the measurement points at the hop that rests on it.
"""

from itertools import pairwise

from games import Runner, paired_difference
from schemes import Tape

p = 2039
SQUARES, WHOLE_GROUP = (49, 1019), (7, 2038)  # A generator, and its order.


def G0(g, h, m, y, z):
    """The real game."""
    return pow(g, y, p), m * pow(h, y, p) % p


def G1(g, h, m, y, z):
    """Decisional Diffie–Hellman: the mask hʸ becomes a random element."""
    return pow(g, y, p), m * pow(g, z, p) % p


def G2(g, h, m, y, z):
    """A random element is a one-time pad, so the message can go."""
    return pow(g, y, p), pow(g, z, p)


def euler(h, ciphertext):
    """Guess whether 1 or g was encrypted: hʸ is a square exactly if h or gʸ is."""
    key, first, second = (pow(a, (p - 1) // 2, p) == 1 for a in (h, *ciphertext))
    return int(second != (key or first))


def measure(group, trials=4000, seed=1, runner=None):
    """For each hop, Pr[win before] − Pr[win after]. Both intervals hold together at 99%."""
    g, order = group
    hops = {f"{a.__name__}→{b.__name__}": (a, b) for a, b in pairwise([G0, G1, G2])}

    def trial(number):
        """All the games share their coins, so a trial in which they agree adds no noise."""
        tape = Tape(seed).child(number)
        b, x, y, z = tape.bit(), tape.below(order), tape.below(order), tape.below(order)
        h, m = pow(g, x, p), (1, g)[b]
        for name, games in hops.items():
            before, after = (euler(h, game(g, h, m, y, z)) == b for game in games)
            if before != after:
                yield f"{name} {'lost' if before else 'gained'}"

    tally = (runner or Runner(workers=1)).tally(trial, trials)
    return {
        name: paired_difference(tally[f"{name} lost"], tally[f"{name} gained"], tally.trials, 0.005)
        for name in hops
    }


if __name__ == "__main__":
    for title, group in ("The squares", SQUARES), ("The whole group", WHOLE_GROUP):
        print(f"{title} modulo {p}")
        for name, gap in measure(group).items():
            print(f"  {name}  gap {gap}{'' if 0 in gap else '  distinguished'}")
