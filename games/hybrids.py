"""The games of the paper's two proofs of anonymity, to build hybrids of one's own on."""

import sys

from games.group import cca, cpa
from schemes.group import decrypt_index

__all__ = ["cca", "cpa", "decrypt_index"]

sys.modules[f"{__name__}.cca"] = cca  # For `from games.hybrids.cca import G7`.
sys.modules[f"{__name__}.cpa"] = cpa
