"""The textbook games. Each takes as its `scheme` any object with the methods of its kind."""

from games.standard.euf_cma import EufCma
from games.standard.ind_cca import IndCca
from games.standard.ind_cpa import IndCpa
from games.standard.prf import Prf
from games.standard.ring_anonymity import RingAnonymity
from games.standard.ring_unforgeability import RingUnforgeability
from games.standard.suf_cma import SufCma

__all__ = ["EufCma", "IndCca", "IndCpa", "Prf", "RingAnonymity", "RingUnforgeability", "SufCma"]

GAMES = {
    "euf-cma": EufCma,
    "suf-cma": SufCma,
    "ind-cpa": IndCpa,
    "ind-cca": IndCca,
    "prf": Prf,
    "ring-anonymity": RingAnonymity,
    "ring-unforgeability": RingUnforgeability,
}
