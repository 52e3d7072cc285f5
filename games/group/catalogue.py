"""The games and proofs of the group signatures by name."""

from games.engine.game import Game
from games.group import cca, cpa, logarithmic
from games.group.anonymity import CcaAnonymity, CpaAnonymity
from games.group.problems import DLPN, SD, DMcE
from games.group.traceability import Traceability

GAMES: dict[str, type[Game]] = {
    "cpa-anonymity": CpaAnonymity,
    "cca-anonymity": CcaAnonymity,
    "traceability": Traceability,
}
PROBLEMS: dict[str, type[Game]] = {"sd": SD, "dmce": DMcE, "dlpn": DLPN, "dpf": logarithmic.DPF}
PAPER_PROOFS = {"cpa": cpa.PROOF, "cca": cca.PROOF}
PROOFS = {**PAPER_PROOFS, "cpa-log": logarithmic.CPA_PROOF, "cca-log": logarithmic.CCA_PROOF}
"""By the name of their scheme."""
