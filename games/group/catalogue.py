"""The paper's games and proofs by name."""

from games.engine.game import Game
from games.group import cca, cpa
from games.group.anonymity import CcaAnonymity, CpaAnonymity
from games.group.problems import DLPN, SD, DMcE
from games.group.traceability import Traceability

GAMES: dict[str, type[Game]] = {
    "cpa-anonymity": CpaAnonymity,
    "cca-anonymity": CcaAnonymity,
    "traceability": Traceability,
}
PROBLEMS: dict[str, type[Game]] = {"sd": SD, "dmce": DMcE, "dlpn": DLPN}
PAPER_PROOFS = {"cpa": cpa.PROOF, "cca": cca.PROOF}
PROOFS = {**PAPER_PROOFS}
"""By the name of their scheme."""
