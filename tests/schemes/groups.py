"""Groups that several test modules share, each made once."""

from functools import cache

from schemes import Tape, cca, cpa

SCHEMES = {"cpa": cpa.SCHEME, "cca": cca.SCHEME}


@cache
def group(scheme, members=5, params="toy"):
    """(gpk, gmsk, gsk)."""
    return SCHEMES[scheme].keygen(members, params, Tape("group"))
