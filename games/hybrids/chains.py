"""Both chains, by the name of their scheme."""

from games.hybrids import cca, cpa
from games.hybrids.hop import Chain
from schemes.params import unknown

CHAINS = {"cpa": cpa.CHAIN, "cca": cca.CHAIN}


def chain_named(name: str) -> Chain:
    if name not in CHAINS:
        raise unknown("chain", name, CHAINS)
    return CHAINS[name]
