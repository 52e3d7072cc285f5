"""All the claims, in the order in which `sternlab check` runs them."""

import fnmatch

from schemes.errors import unknown
from sternlab.claims import departures, experiments, gallery, hops, protocol, reduction
from sternlab.claims.model import Claim

CLAIMS = {
    claim.id: claim
    for module in (experiments, protocol, reduction, hops, gallery, departures)
    for claim in module.CLAIMS
}


def matching(pattern: str | None) -> list[Claim]:
    """The claim of that id; otherwise those whose id contains the pattern, with * and ? wild."""
    if pattern is None:
        return list(CLAIMS.values())
    if pattern in CLAIMS:
        return [CLAIMS[pattern]]
    glob = f"*{pattern.lower()}*"
    if found := [claim for id, claim in CLAIMS.items() if fnmatch.fnmatchcase(id.lower(), glob)]:
        return found
    raise unknown("claim", pattern, CLAIMS)
