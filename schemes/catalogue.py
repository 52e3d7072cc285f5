"""The group signatures by name."""

from functools import cache

from schemes import cca, cca_log, cpa, cpa_log
from schemes.errors import unknown
from schemes.group import GroupSignature

SCHEMES: dict[str, GroupSignature] = {
    module.SCHEME.name: module.SCHEME for module in (cpa, cca, cpa_log, cca_log)
}


def scheme_named(name: str) -> GroupSignature:
    if name not in SCHEMES:
        raise unknown("scheme", name, SCHEMES)
    return SCHEMES[name]


@cache
def load_kernels() -> None:
    """Compile the kernels or read them from the cache, so that no trial is charged for that."""
    for scheme in (cpa.SCHEME, cpa_log.SCHEME):
        gpk, gmsk, gsk = scheme.keygen(2, "toy")
        scheme.open(gpk, gmsk, b"", scheme.sign(gpk, gsk[0], b""))
