"""The proofs, flaws and attacks of the logarithmic schemes, beyond what their claims show."""

import numpy as np
import pytest

import sternlab
from games.group.catalogue import PAPER_PROOFS, PROOFS
from games.group.log_flaws import LOG_FLAWS
from games.group.setting import Setting
from schemes import Params, Tape, cpa_log
from schemes.errors import BadInput
from schemes.point_function import PointFunction
from simulators import RandomOracle, simulate_signature, with_oracle
from simulators.statistics.samples import compare_samples

TOY = Params.named("toy")
TREE = {"members": 513, "workers": 1, "seed": 1, "progress": False}


@pytest.mark.parametrize(("scheme", "new"), [("cpa", "G1a"), ("cca", "G3a")])
def test_a_log_proof_is_the_papers_with_one_more_game(scheme, new):
    games, papers = PROOFS[f"{scheme}-log"].games, PAPER_PROOFS[scheme].games
    PROOFS[f"{scheme}-log"].check()
    assert [name for name in games if games[name] is not papers.get(name)] == ["G0", new]


@pytest.mark.parametrize("flaw", LOG_FLAWS.values(), ids=LOG_FLAWS)
def test_honest_use_works_under_a_log_flaw_which_the_papers_schemes_refuse(flaw):
    scheme = Setting("cca-log", flaw=flaw).build()
    gpk, gmsk, gsk = scheme.keygen(513, "toy", Tape(1))
    assert scheme.open(gpk, gmsk, b"m", scheme.sign(gpk, gsk[512], b"m", Tape(2))) == 512
    with pytest.raises(BadInput, match="cpa-log and cca-log"):
        Setting("cca", flaw=flaw)


@pytest.mark.parametrize(
    ("game", "flaw", "adversary"),
    [
        ("cca-anonymity", "open-unverified", "replayer"),
        ("cca-anonymity", "weak-fiat-shamir", "mauler"),
        ("cca-anonymity", "lax-encoding", "padder"),
        ("cca-anonymity", "textbook-mceliece", "weigher"),
        ("traceability", "unbound-message", "replayer"),
        ("traceability", "no-weight-check", "linear-forger"),
        ("traceability", "unlinked-index", "framer"),
        ("traceability", "repeated-coins", "coin-collector"),
    ],
)
def test_the_papers_flaws_and_their_attacks_carry_over(game, flaw, adversary):
    assert sternlab.run(game, adversary, scheme="cca-log", flaw=flaw, trials=12, **TREE).wins == 12


@pytest.mark.parametrize(
    ("problem", "adversary", "params"),
    [
        ("dmce", "square-code", "high-rate"),
        ("dlpn", "decoder", "toy"),
        ("dpf", "root-guesser", TOY.replace(seed_bits=8)),
    ],
)
def test_each_distinguisher_inherits_the_gap_of_its_hop(problem, adversary, params):
    result = sternlab.reduce(problem, adversary, scheme="cpa-log", params=params, trials=16, **TREE)
    (hop,) = result.hops
    assert hop.views.holds and not hop.views.mismatches and hop.advantage.low > 0


def test_the_point_functions_game_is_won_by_guessing_short_roots():
    def guess_the_root(game):
        words = np.frombuffer(game.words(b"ab", 0, 0, b"k", 5), np.uint8)
        k0, k1 = np.full((256, 1), ord("k"), np.uint8), np.arange(256, dtype=np.uint8)[:, None]
        guesses = PointFunction(10, b"ab", np.zeros(256, int)).generate(np.full(256, 5), k0, k1)
        return int(not (guesses == words).all(axis=1).any())

    result = sternlab.run("dpf", guess_the_root, params=TOY.replace(seed_bits=8), trials=20, **TREE)
    assert result.wins >= 18  # A trial is lost once in 2048, when the uniform point is 5.


def test_real_and_simulated_rounds_look_alike_unless_a_bit_of_the_words_is_stuck():
    gpk, _, gsk = cpa_log.keygen(513, TOY.replace(rounds=96), Tape(3))
    scheme, tape = with_oracle("cpa-log", RandomOracle(Tape(3))), Tape(4)

    class Leaky(type(scheme)):
        def correction_words(self, function, b1, k0, k1):
            words = super().correction_words(function, b1, k0, k1)
            words[:, 0] |= 1
            return words

    def rounds(sign, challenge):
        records = [scheme.decode(gpk, sign())[1].records[challenge] for _ in range(8)]
        rows = [zip(*fields.values(), strict=True) for fields in records]
        return [[field.tobytes() for field in row] for some in rows for row in some][:160]

    def differ(signer, challenge):
        real = rounds(lambda: signer.sign(gpk, gsk[0], b"", tape), challenge)
        simulated = rounds(lambda: simulate_signature(scheme, gpk, b"", 0, tape), challenge)
        return compare_samples(real, simulated, 1e-7).distinguished

    assert [differ(scheme, challenge) for challenge in (1, 2, 3)] == [False] * 3
    assert differ(Leaky(ciphertexts=1), 3)
