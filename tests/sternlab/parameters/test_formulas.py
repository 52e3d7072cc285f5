"""The paper's tables recomputed, and our size formulas against real bytes."""

import math
from fractions import Fraction

import pytest

from schemes import Params, Tape
from schemes.header import Setup
from sternlab.parameters import formulas
from tests.paper_tables import TABLE_I, TABLE_I_LATTICE, TABLES_II_AND_III, in_bytes, last_digit
from tests.schemes.groups import SCHEMES, group

PAPER = Params.named("paper80")


def setup_of(scheme, ell):
    return Setup(SCHEMES[scheme].ciphertexts, PAPER, 2**ell)


def agrees_to_three_digits(bits, printed):
    """Within one unit of the third digit: the paper rounds some figures and cuts others."""
    return abs(bits - printed) < 10 ** (math.floor(math.log10(printed)) - 2)


def agrees_to_the_last_digit(bits, printed):
    return abs(in_bytes(printed) - bits / 8) < last_digit(printed)


@pytest.mark.parametrize("row", TABLE_I, ids=str)
def test_table_i_public_keys(row):
    assert agrees_to_three_digits(formulas.paper_public_key_bits(setup_of(*row)), TABLE_I[row][0])


@pytest.mark.parametrize("ell", [8, 16, 24])
def test_table_i_cpa_signatures_follow_theorem_5(ell):
    bound = formulas.paper_signature_bound_bits(setup_of("cpa", ell))
    assert agrees_to_three_digits(bound, TABLE_I["cpa", ell][1])


@pytest.mark.parametrize(("ell", "theorem_8"), [(8, 1.225e7), (16, 2.139e7)])
def test_table_i_cca_signatures_fall_short_of_theorem_8(ell, theorem_8):
    bound = formulas.paper_signature_bound_bits(setup_of("cca", ell))
    assert bound == pytest.approx(theorem_8, abs=5e3)
    assert bound - TABLE_I["cca", ell][1] > 2e6


def test_at_the_largest_size_three_digits_hide_that_gap():
    bound = formulas.paper_signature_bound_bits(setup_of("cca", 24))
    assert agrees_to_three_digits(bound, TABLE_I["cca", 24][1])


def test_the_comparison_with_the_lattice_scheme():
    def ratios(ell):
        setup = setup_of("cpa", ell)
        ours = formulas.paper_public_key_bits(setup), formulas.paper_signature_bound_bits(setup)
        return [lattice / size for lattice, size in zip(TABLE_I_LATTICE, ours, strict=True)]

    assert [round(ratio) for ratio in ratios(8)] == [2300, 540]
    assert min(ratios(24)) > 1


@pytest.mark.parametrize("row", TABLES_II_AND_III, ids=str)
def test_tables_ii_and_iii_follow_the_formulas_but_for_one_entry(row):
    setup, (public_key, signature) = setup_of(*row), TABLES_II_AND_III[row]
    assert agrees_to_the_last_digit(formulas.paper_public_key_bits(setup), public_key)
    seeded = formulas.paper_seeded_signature_bits(setup, 160)
    if row == ("cca", 20):
        # The CPA size and the paper's own overhead of 46 KB give 12.39 MB.
        assert (round(seeded / 8e6, 2), signature) == (12.39, "12.5 MB")
    else:
        assert agrees_to_the_last_digit(seeded, signature)


@pytest.mark.parametrize("row", [row for row in TABLES_II_AND_III if row[1] <= 16], ids=str)
def test_the_tables_do_not_fit_80_bit_commitments_and_seeds(row):
    size = formulas.paper_seeded_signature_bits(setup_of(*row), 80) / 8
    assert in_bytes(TABLES_II_AND_III[row][1]) - size > 7_000


@pytest.mark.parametrize("row", TABLES_II_AND_III, ids=str)
def test_our_sizes_meet_their_targets_in_every_row(row):
    setup = setup_of(*row)
    assert formulas.signature_bits(setup) / 8 <= 0.55 * in_bytes(TABLES_II_AND_III[row][1])
    assert formulas.public_key_bits(setup) <= 1.01 * formulas.paper_public_key_bits(setup)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    ("members", "params"),
    [
        (2, "toy"),
        (300, "high-rate"),
        (256, "paper80"),
        (5, "std128"),
        (9, Params.named("toy").replace(n=50, t=3, m=67, r=13, seed_bits=24, commit_bits=13)),
    ],
)
def test_our_formulas_give_the_length_of_real_bytes(scheme, members, params):
    gpk, _, gsk = group(scheme, members, params)
    assert formulas.public_key_bits(gpk.setup) == 8 * len(gpk.to_bytes())
    for seed in range(3):
        signature = SCHEMES[scheme].sign(gpk, gsk[0], b"m", Tape(seed))
        digest = SCHEMES[scheme].decode(gpk, signature)[1].digest
        challenges = SCHEMES[scheme].challenges(digest, gpk.params.rounds).tolist()
        shares = tuple(map(challenges.count, (1, 2, 3)))
        assert round(formulas.signature_bits(gpk.setup, shares)) == 8 * len(signature)


@pytest.mark.parametrize(("rounds", "queries"), [(1, 1), (8, 100), (140, 1), (1024, 50)])
def test_the_soundness_error_against_exact_fractions(rounds, queries):
    exact = 1 - (1 - Fraction(2, 3) ** rounds) ** queries
    assert formulas.soundness_error(rounds, queries) == pytest.approx(float(exact), rel=1e-9, abs=0)


def test_lemma_1_at_the_papers_parameters():
    assert formulas.key_entropy(PAPER) == pytest.approx(711.57, abs=0.005)
    assert formulas.lemma_1_margin(PAPER) == pytest.approx(1.57, abs=0.005)
    assert formulas.lemma_1_margin(PAPER.replace(omega=120)) < 0
    assert formulas.syndrome_distance_bits(PAPER) == pytest.approx(80.78, abs=0.01)
    assert formulas.syndrome_distance_bits(PAPER, 2**24) == pytest.approx(56.78, abs=0.01)
    assert formulas.syndrome_distance_bits(PAPER.replace(omega=50)) == 0
