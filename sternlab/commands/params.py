"""What a parameter set costs, and how its margins compare with the level that it states."""

import math
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import attrs

from games.engine.results import RESULT_FORMAT
from games.engine.version import VERSION
from schemes import Params
from schemes.catalogue import SCHEMES, scheme_named
from schemes.errors import BadInput, integer, unknown
from schemes.header import Setup
from sternlab.parameters import formulas, work_factors
from sternlab.parameters.params_file import load_params
from sternlab.parameters.work_factors import WorkFactors

_ALGORITHMS = {
    "none": (),
    "basic": work_factors.BASIC_ALGORITHMS,
    "all": work_factors.ALL_ALGORITHMS,
}
_LONGEST_TIMEOUT = 86_400
INFORMATION = ("soundness_with_queries", "all_syndromes")
"""Shown, but not held against the level. The first grants a forger its queries for free, where
`soundness` counts them as work. The second sums over N syndromes, of which F replaces one.
"""


@attrs.frozen
class Sizes:
    """In bytes. The last two are means."""

    paper_public_key: int
    public_key: int
    paper_signature_bound: int
    paper_seeded_signature: int
    signature: int


@attrs.frozen
class Assessment:
    params: Params
    members: int
    queries: int
    sizes: dict[str, Sizes]
    """By scheme."""
    margins: dict[str, float]
    """In bits: −log₂ of a probability or a distance, or log₂ of a cost."""
    lemma_1_margin: float
    work_factors: dict[str, WorkFactors]
    """By problem. Empty if none were asked for, or without the `estimate` extra."""

    @property
    def level(self) -> int:
        return self.params.seed_bits

    @property
    def below_level(self) -> list[str]:
        """The names of the margins and decoding problems that fall short of `level`."""
        judged = {name: bits for name, bits in self.margins.items() if name not in INFORMATION}
        costs = {name: min(w.bits.values()) for name, w in self.work_factors.items() if w.bits}
        return [name for name, bits in (judged | costs).items() if bits < self.level]

    def to_json(self) -> dict[str, Any]:
        return {
            "format": RESULT_FORMAT,
            "version": VERSION,
            **attrs.asdict(self),
            "params": self.params.name,
            "parameters": attrs.asdict(self.params),
            "level": self.level,
            "below_level": self.below_level,
        }


def assess_params(
    params: str | Path | Params = "std128",
    *,
    members: int = 256,
    scheme: str | None = None,
    queries: int = 2**64,
    algorithms: str = "basic",
    timeout: float = 60,
) -> Assessment:
    """Sizes, margins and, with the `estimate` extra, work factors found within `timeout` seconds.

    `queries` is Q, the number of hash queries granted to a forger. `algorithms` is "none", "all",
    or "basic" for those of Prange and Stern. Sizes are for `scheme`, or else for all.
    """
    p, members, queries = load_params(params), integer(members, "members"), integer(queries, "Q")
    names = list(SCHEMES) if scheme is None else [scheme]
    setups = {name: scheme_named(name).group_setup(p, members) for name in names}
    if not 1 <= queries <= 2**512:
        raise BadInput("the number of hash queries must be 1 to 2^512")
    if algorithms not in _ALGORITHMS:
        raise unknown("choice of algorithms", algorithms, _ALGORITHMS)
    if not 0 < timeout <= _LONGEST_TIMEOUT:
        raise BadInput(f"the timeout must be above 0 and at most {_LONGEST_TIMEOUT} seconds")
    return Assessment(
        params=p,
        members=members,
        queries=queries,
        sizes={name: _sizes(setup) for name, setup in setups.items()},
        margins={
            "soundness": abs(math.log2(formulas.soundness_error(p.rounds))),
            "soundness_with_queries": abs(math.log2(formulas.soundness_error(p.rounds, queries))),
            "one_syndrome": formulas.syndrome_distance_bits(p),
            "all_syndromes": formulas.syndrome_distance_bits(p, members),
            "com_collision": formulas.collision_bits(p.commit_bits),
        },
        lemma_1_margin=formulas.lemma_1_margin(p),
        work_factors=_work_factors(p, p.index_bits(members), _ALGORITHMS[algorithms], timeout),
    )


def _sizes(setup: Setup) -> Sizes:
    bits = (
        formulas.paper_public_key_bits(setup),
        formulas.public_key_bits(setup),
        formulas.paper_signature_bound_bits(setup),
        formulas.paper_seeded_signature_bits(setup, setup.params.commit_bits),
        formulas.signature_bits(setup),
    )
    return Sizes(*(math.ceil(size / 8) for size in bits))


def _work_factors(
    p: Params, ell: int, algorithms: tuple[str, ...], timeout: float
) -> dict[str, WorkFactors]:
    if not algorithms or not work_factors.installed():
        return {}
    problems = {
        "ciphertext": (p.n, p.k, p.t),
        # Whoever tests a guess at the signer knows ℓ bits of the plaintext.
        "signer": (p.n, p.k - ell, p.t),
        "member_key": (p.m, p.m - p.r, p.omega),
    }
    with ThreadPoolExecutor(len(problems)) as pool:
        running = {
            name: pool.submit(work_factors.estimate, *problem, algorithms, timeout)
            for name, problem in problems.items()
        }
    return {name: future.result() for name, future in running.items()}
