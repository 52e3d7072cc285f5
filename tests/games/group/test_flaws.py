import inspect

import pytest

import schemes
from games import GroupSignature
from games.group.flaws import FLAWS, PAPER_FLAWS
from games.group.setting import Setting
from schemes import Tape


@pytest.mark.parametrize("flaw", PAPER_FLAWS.values(), ids=PAPER_FLAWS)
def test_a_flaw_replaces_one_part_and_honest_use_still_works(flaw):
    (part,) = (name for name, value in vars(flaw).items() if inspect.isfunction(value))
    assert hasattr(GroupSignature, part)
    for name in ("cpa", "cca", "cpa-log", "cca-log"):
        scheme = Setting(name, flaw=flaw).build()
        gpk, gmsk, gsk = scheme.keygen(5, "toy", Tape(1))
        assert scheme.open(gpk, gmsk, b"m", scheme.sign(gpk, gsk[4], b"m", Tape(2))) == 4


def test_schemes_exports_no_way_to_a_flaw():
    assert len(FLAWS) == 14 and "GroupSignature" not in schemes.__all__
    arguments = {
        "members",
        "params",
        "tape",
        "progress",
        "gpk",
        "gmsk",
        "key",
        "message",
        "signature",
    }
    for name in schemes.cca.__all__:
        assert set(inspect.signature(getattr(schemes.cca, name)).parameters) <= arguments


def test_a_flaw_is_a_variant_of_the_scheme():
    with pytest.raises(ValueError, match="a flaw is a subclass"):
        Setting(flaw=dict)
