"""Parameter sets by name or from a TOML file."""

import tomllib
from pathlib import Path

import attrs

from schemes import Params
from schemes.params import PARAMETER_SETS, unknown
from sternlab.text import read_text

_KEYS = [*attrs.fields_dict(Params), "base"]


def load_params(source: str | Path | Params, /, **changes: int) -> Params:
    """The set that a name or a TOML file gives, with `changes` applied.

    A file gives every value, or names a set as `base` and gives those that differ.
    """
    is_file = isinstance(source, Path) or (
        isinstance(source, str)
        and source not in PARAMETER_SETS
        and (source.lower().endswith(".toml") or Path(source).is_file())
    )
    if isinstance(source, Params) or not is_file:
        return Params.named(source).replace(**changes)  # type: ignore[arg-type]
    try:
        params = parse_params(read_text(source))
    except (TypeError, ValueError) as error:
        raise ValueError(f"{source}: {error}") from None
    return params.replace(**changes)


def parse_params(text: str) -> Params:
    values = tomllib.loads(text)
    for key in values:
        if key not in _KEYS:
            raise unknown("key", key, _KEYS)
    if "base" in values:
        return Params.named(str(values.pop("base"))).replace(**values)
    if missing := [key for key in attrs.fields_dict(Params) if key not in values]:
        raise ValueError(f'no value for {", ".join(missing)}: give them, or add base = "toy"')
    return Params(**values)
