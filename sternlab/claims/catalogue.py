"""All the claims, in the order in which `sternlab check` runs them."""

from fnmatch import fnmatchcase

from schemes.errors import unknown
from sternlab.claims import (
    audits,
    departures,
    experiments,
    gallery,
    hops,
    inputs,
    logarithmic,
    protocol,
    reduction,
    refusals,
    simulation,
)
from sternlab.claims.model import Claim
from sternlab.claims.outline import SECTIONS, Line

_MODULES = (experiments, protocol, simulation, refusals, reduction, hops, gallery, departures)
_ALL = [claim for module in (*_MODULES, logarithmic, inputs, audits) for claim in module.CLAIMS]
_LINES = [line for lines in SECTIONS.values() for line in lines]


def line_of(claim: Claim) -> Line:
    for line in _LINES:
        if any(fnmatchcase(claim.id, pattern) for pattern in line.ids.split()):
            return line
    raise LookupError(f"no line of the outline names the claim {claim.id}")


CLAIMS = {claim.id: claim for claim in sorted(_ALL, key=lambda c: _LINES.index(line_of(c)))}


def by_section(claims: list[Claim]) -> dict[str, list[Claim]]:
    found = {title: [c for c in claims if line_of(c) in lines] for title, lines in SECTIONS.items()}
    return {title: among for title, among in found.items() if among}


def matching(pattern: str | None) -> list[Claim]:
    """The claim of that id; otherwise those whose id contains the pattern, with * and ? wild."""
    if pattern is None:
        return list(CLAIMS.values())
    if pattern in CLAIMS:
        return [CLAIMS[pattern]]
    glob = f"*{pattern.lower()}*"
    if found := [claim for id, claim in CLAIMS.items() if fnmatchcase(id.lower(), glob)]:
        return found
    raise unknown("claim", pattern, CLAIMS)
