"""What the page takes from results in JSON. A saved file is untrusted, so every field is checked.

Keys that are not named here are ignored: a later release may add some within one format.
"""

import json
import types
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args, get_origin

import attrs

from games.engine.results import RESULT_FORMAT
from schemes.errors import BadInput
from sternlab.files.text_encoding import read_text

Record = TypeVar("Record")
Count = Annotated[int, 0, 2**63]
Probability = Annotated[float, 0, 1]


@attrs.frozen
class Interval:
    estimate: Probability
    low: Probability
    high: Probability


@attrs.frozen
class Parameters:
    n: Count
    k: Count
    t: Count
    m: Count
    r: Count
    omega: Count
    rounds: Count
    seed_bits: Count
    commit_bits: Count


@attrs.frozen
class Experiment:
    command: str
    seed: int
    adversary: str
    budget: Count | None
    params: str
    parameters: Parameters
    flaw: str | None
    trials: Count
    confidence: Probability


@attrs.frozen
class Run(Experiment):
    game: str
    wins: Count
    win_rate: Interval
    predicted: Probability | None


@attrs.frozen
class Game:
    name: str
    outputs_one: tuple[Interval, Interval]
    advantage: Interval


@attrs.frozen
class Exactness:
    holds: bool


@attrs.frozen
class BadEvent:
    name: str
    rate: Interval


@attrs.frozen
class Hop:
    to: str
    rests_on: str
    gap: Interval
    distinguished: bool
    bad_event: BadEvent | None
    exact: Exactness | None


@attrs.frozen
class Hybrids(Experiment):
    chain: str
    games: list[Game]
    hops: list[Hop]
    advantage: Interval
    advantage_disappears_at: str | None

    def hop_into(self, game: str) -> Hop | None:
        return next((hop for hop in self.hops if hop.to == game), None)


@attrs.frozen
class Step:
    runs: str
    expected: str


@attrs.frozen
class Finding:
    steps: list[Step]
    as_expected: bool
    summary: str
    commands: list[str]


@attrs.frozen
class Claim:
    id: str
    as_expected: bool
    place: str
    statement: str
    test: Finding
    control: Finding


@attrs.frozen
class Checked:
    """The output of `sternlab check --json`."""

    version: str
    seed: int
    partial: bool
    thorough: bool
    command: str
    claims: list[Claim]
    experiments: list[Any]

    def claim(self, id: str) -> Claim | None:
        return next((claim for claim in self.claims if claim.id == id), None)

    @property
    def runs(self) -> list[Run]:
        return [e for e in self.experiments if isinstance(e, Run)]

    @property
    def hybrids(self) -> list[Hybrids]:
        return [e for e in self.experiments if isinstance(e, Hybrids)]


def read_check(path: str | Path) -> Checked:
    try:
        data = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise BadInput(f"{path} is not JSON, or is cut short: {cause}") from None
    try:
        return parse_check(data)
    except ValueError as error:
        raise BadInput(f"{path} {error}") from None


def parse_check(data: Any) -> Checked:
    version = data.get("format") if isinstance(data, dict) else None
    if type(version) is int and version > RESULT_FORMAT:
        raise BadInput(f"has result format {version}, which needs a newer sternlab")
    if version != 1 or "experiments" not in data:
        raise BadInput("is not the output of `sternlab check [PATTERN] --json`")
    checked, experiments = structure(Checked, data), []
    for number, fields in enumerate(checked.experiments):
        where = f"experiments[{number}]"
        structure(dict, fields, where)
        kind = Run if "game" in fields else Hybrids if "chain" in fields else None
        # Only the deliberately wrong hops have no command, and they belong to neither proof.
        if kind and fields.get("command", "") is not None:
            experiments.append(structure(kind, fields, where))
    return attrs.evolve(checked, experiments=experiments)


def structure(kind: type[Record], value: Any, where: str = "") -> Record:
    """`value` as a `kind`, or an error that says where it differs."""
    return _convert(kind, value, where)


def _convert(kind: Any, value: Any, where: str) -> Any:
    def require(holds: bool, wanted: str) -> None:
        if not holds:
            raise BadInput(f"is damaged: {where} should be {wanted}")

    origin, arguments = get_origin(kind), get_args(kind)
    if types.NoneType in arguments:
        return None if value is None else _convert(arguments[0], value, where)
    if origin is Annotated:
        number, low, high = arguments
        require(type(value) in (int, number) and low <= value <= high, f"from {low} to {high}")
    elif origin is list:
        require(isinstance(value, list), "a list")
        return [_convert(arguments[0], item, f"{where}[{i}]") for i, item in enumerate(value)]
    elif origin is tuple:
        require(isinstance(value, list) and len(value) == 2, "a pair")
        return tuple(_convert(arguments[i], value[i], f"{where}[{i}]") for i in (0, 1))
    elif attrs.has(kind):
        require(isinstance(value, dict), "an object")
        prefix = f"{where}." if where else ""
        fields = {f.name: f.type for f in attrs.fields(kind)}
        if absent := [name for name in fields if name not in value]:
            raise BadInput(f"is damaged: {prefix}{absent[0]} is missing")
        return kind(**{name: _convert(t, value[name], prefix + name) for name, t in fields.items()})
    elif kind is not Any:
        wanted = {str: "text", int: "an integer", bool: "true or false", dict: "an object"}
        require(type(value) is kind, wanted[kind])
    return value
