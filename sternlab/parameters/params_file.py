"""Parameter sets by name or from a TOML file."""

import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

import attrs

from schemes import Params
from schemes.errors import BadInput, unknown
from schemes.params import PARAMETER_SETS
from sternlab.files.text_encoding import read_text

_KEYS = [*attrs.fields_dict(Params), "base"]
_MAX_FILE_BYTES = 1 << 20

# What word processors and mail clients put in place of quotes and spaces.
_TYPOGRAPHY = str.maketrans("“”„‘’\xa0\u2009\u202f\u3000", '"""\'\'    ', "\u200b")
_SETTING = re.compile(r"([\w-]++)\s*+=\s*+([^\s=]++)")
_SETTINGS = re.compile(rf"^(?:\s*+{_SETTING.pattern})+$", re.MULTILINE)
_DAMAGED_SETTING = re.compile(
    rf"\b({'|'.join(_KEYS)}) *[=:]|^({'|'.join(_KEYS)})\b|^[\w-]* *(=|:? *\d+$)|^\[",
    re.MULTILINE,
)


def load_params(source: str | Path | Params, /, **changes: int) -> Params:
    """The set that a name or a TOML file gives, with `changes` applied.

    A file gives every value, or names a set as `base` and gives those that differ.
    """
    is_file = isinstance(source, Path) or (
        isinstance(source, str)
        and source not in PARAMETER_SETS
        and (source.lower().endswith(".toml") or Path(source).is_file() or Path(source).is_fifo())
    )
    if isinstance(source, Params) or not is_file:
        return Params.named(source).replace(**changes)  # type: ignore[arg-type]
    text = read_text(source, _MAX_FILE_BYTES, "a parameter file")
    try:
        params = parse_params(text)
    except (TypeError, ValueError) as error:
        raise BadInput(f"{source}: {error}") from None
    return params.replace(**changes)


def parse_params(text: str) -> Params:
    values = _values(text)
    for key in values:
        if key not in _KEYS:
            raise unknown("key", key, _KEYS)
    if "base" in values:
        return Params.named(str(values.pop("base"))).replace(**values)
    if missing := [key for key in attrs.fields_dict(Params) if key not in values]:
        raise BadInput(f'no value for {", ".join(missing)}: give them, or add base = "toy"')
    return Params(**values)


def _values(text: str) -> dict[str, Any]:
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            if (mended := _mend(text)) is not None:
                with suppress(tomllib.TOMLDecodeError):
                    return tomllib.loads(mended)
            raise  # The first error, whose line number is the file's.
    except RecursionError:
        raise BadInput("the values are nested too deeply") from None


def _mend(text: str) -> str | None:
    """The one run of settings in a text that was quoted, rewrapped or pasted into a letter.

    None if anything around that run may be a setting too: to skip it would change the result.
    """
    lines = (
        line.partition("#")[0].strip("> \t") for line in text.translate(_TYPOGRAPHY).split("\n")
    )
    plain = "\n".join(filter(None, lines))
    run = _SETTINGS.search(plain)
    if run is None or _DAMAGED_SETTING.search(plain[: run.start()] + plain[run.end() :]):
        return None
    return "\n".join(f"{key} = {value}" for key, value in _SETTING.findall(run[0]))
