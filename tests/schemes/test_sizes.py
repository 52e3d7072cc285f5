"""Real keys and signatures at `paper80` against the paper's sizes."""

import pytest

from schemes import Tape
from tests.paper_tables import TABLES_II_AND_III, in_bytes
from tests.schemes.groups import SCHEMES, group

pytestmark = [
    pytest.mark.parametrize("scheme", SCHEMES),
    pytest.mark.parametrize("ell", [4, 8, 12, 16]),
]


def test_the_mean_signature_is_at_most_055_of_the_tables(scheme, ell):
    """The size depends on the challenges alone, so one signature gives the exact mean."""
    gpk, _, gsk = group(scheme, 2**ell, "paper80")
    signature = SCHEMES[scheme].sign(gpk, gsk[0], b"m", Tape(ell))
    records = SCHEMES[scheme].decode(gpk, signature)[1].records
    fields = [field for challenge in (1, 2, 3) for field in records[challenge].values()]
    fixed = len(signature) - sum(field.size for field in fields)
    mean = fixed + gpk.params.rounds * sum(field.shape[1] for field in fields) / 3
    assert 0.45 < mean / in_bytes(TABLES_II_AND_III[scheme, ell][1]) <= 0.55


def test_the_public_key_is_within_one_percent_of_the_formula(scheme, ell):
    gpk = group(scheme, 2**ell, "paper80")[0]
    p = gpk.params
    formula = len(gpk.G) * p.n * p.k + (p.m + 2**ell) * p.r
    assert formula <= 8 * len(gpk.to_bytes()) <= 1.01 * formula
