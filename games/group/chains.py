"""Both chains, by the name of their scheme."""

from games.engine.hop import Chain
from games.group import cca, cpa
from schemes.errors import unknown

CHAINS = {"cpa": cpa.CHAIN, "cca": cca.CHAIN}


def chain_named(name: str) -> Chain:
    if name not in CHAINS:
        raise unknown("chain", name, CHAINS)
    return CHAINS[name]
