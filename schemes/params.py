"""Parameter sets, and the limits that they must respect."""

from __future__ import annotations

from typing import Any

import attrs

from schemes.errors import BadInput, integer, unknown
from schemes.sampling import MAX_LENGTH

MAX_MEMBERS = 1 << 24
MAX_ROUNDS = 1024


def _integer_field() -> Any:
    convert: Any = attrs.Converter(
        lambda value, field: integer(value, field.name), takes_field=True
    )
    return attrs.field(converter=convert)


@attrs.frozen(kw_only=True)
class Params:
    """An [n, k] Goppa code correcting t errors, the problem SD(m, r, ω), and the proof's sizes.

    `rounds` is κ and `seed_bits` is λ. Validation asks whether the scheme can run, not whether it
    is hard to break: weak sets are what the experiments are for.

    >>> Params.named("toy").replace(t=4).k
    40
    """

    n: int = _integer_field()
    k: int = _integer_field()
    t: int = _integer_field()
    m: int = _integer_field()
    r: int = _integer_field()
    omega: int = _integer_field()
    rounds: int = _integer_field()
    seed_bits: int = _integer_field()
    commit_bits: int = _integer_field()

    def __attrs_post_init__(self) -> None:
        self._require(8 <= self.n <= MAX_LENGTH, f"8 ≤ n ≤ {MAX_LENGTH}", "n")
        self._require(self.t >= 2, "t ≥ 2", "t")
        dimension = self.n - self.field_degree * self.t
        self._require(dimension >= 1, "t·⌈log₂ n⌉ < n", "n", "t")
        self._require(self.k == dimension, f"k = n − t·⌈log₂ n⌉ = {dimension}", "n", "k", "t")
        self._require(2 <= self.m <= MAX_LENGTH, f"2 ≤ m ≤ {MAX_LENGTH}", "m")
        self._require(1 <= self.r < self.m, "1 ≤ r < m", "r", "m")
        self._require(1 <= self.omega < self.m, "1 ≤ omega < m", "omega", "m")
        self._require(1 <= self.rounds <= MAX_ROUNDS, f"1 ≤ rounds ≤ {MAX_ROUNDS}", "rounds")
        self._require(8 <= self.seed_bits <= 256, "8 ≤ seed_bits ≤ 256", "seed_bits")
        self._require(self.seed_bits % 8 == 0, "seed_bits is a multiple of 8", "seed_bits")
        self._require(1 <= self.commit_bits <= 256, "1 ≤ commit_bits ≤ 256", "commit_bits")

    def _require(self, holds: bool, constraint: str, *names: str) -> None:
        if not holds:
            values = ", ".join(f"{name}={getattr(self, name)}" for name in names)
            raise BadInput(f"the parameters break the constraint {constraint} ({values})")

    @classmethod
    def named(cls, params: str | Params) -> Params:
        """The set of that name. A `Params` passes through."""
        if isinstance(params, Params):
            return params
        if not isinstance(params, str):
            raise TypeError(f"a parameter set is a name or a Params, not {type(params).__name__}")
        if params not in PARAMETER_SETS:
            raise unknown("parameter set", params, PARAMETER_SETS)
        return PARAMETER_SETS[params]

    def replace(self, **changes: int) -> Params:
        """A copy with some values changed. Unless it is given, k follows n and t."""
        values = attrs.asdict(self)
        for name, value in changes.items():
            if name not in values:
                raise unknown("parameter", name, values)
            values[name] = integer(value, name)
        if "k" not in changes:
            values["k"] = values["n"] - (values["n"] - 1).bit_length() * values["t"]
        return Params(**values)

    @property
    def name(self) -> str:
        return next((name for name, known in PARAMETER_SETS.items() if known == self), "custom")

    @property
    def field_degree(self) -> int:
        return (self.n - 1).bit_length()

    @property
    def seed_bytes(self) -> int:
        return self.seed_bits // 8

    def index_bits(self, members: int) -> int:
        """ℓ for a group of that size."""
        members = integer(members, "members")
        if not 2 <= members <= MAX_MEMBERS:
            raise BadInput(f"a group has 2 to 2**24 members, not {members}")
        ell = (members - 1).bit_length()
        self._require(ell < self.k, f"k > ⌈log₂ members⌉ = {ell}", "k")
        return ell


def _set(*values: int) -> Params:
    return Params(**dict(zip(attrs.fields_dict(Params), values, strict=True)))


PARAMETER_SETS = {
    "toy": _set(64, 34, 5, 96, 32, 12, 24, 128, 256),
    "high-rate": _set(256, 232, 3, 96, 32, 12, 24, 128, 256),
    "paper80": _set(2048, 1696, 32, 2756, 550, 121, 140, 80, 160),
    "std128": _set(3488, 2720, 64, 4096, 780, 175, 219, 128, 256),
}
