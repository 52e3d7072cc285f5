"""The games of the paper's two proofs of anonymity, to build hybrids of one's own on."""

import sys

from games.group import cca
from schemes.group import decrypt_index

__all__ = ["cca", "decrypt_index"]

sys.modules[f"{__name__}.cca"] = cca  # For `from games.hybrids.cca import G7`.
