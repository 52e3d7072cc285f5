"""Results in JSON, as the page reads them: each object is a `Record` with its keys as attributes.

The results themselves say which keys they have. A saved file is untrusted, so each value is checked
by the name of its key. A key that is not named here is kept only if it holds text: a later release
may add some within one format.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from games.engine.results import RESULT_FORMAT, Result
from schemes.errors import BadInput
from sternlab.files.text_encoding import read_text

_KINDS: list[tuple[str, Callable[[Any], bool], str]] = [
    (
        f"from 0 to {2**63}",
        lambda value: type(value) is int and 0 <= value <= 2**63,
        "trials wins budget? mismatches n k t m r omega rounds seed_bits commit_bits",
    ),
    (
        "from 0 to 1",
        lambda value: type(value) in (int, float) and 0 <= value <= 1,
        "estimate low high confidence predicted?",
    ),
    ("an integer", lambda value: type(value) is int, "seed"),
    (
        "true or false",
        lambda value: type(value) is bool,
        "as_expected partial thorough distinguished holds",
    ),
    (
        "text",
        lambda value: type(value) is str,
        "version command? commands[] id place statement summary runs expected game chain adversary "
        "params? flaw? name to rests_on advantage_disappears_at? refutation? method",
    ),
    (
        "an object",
        lambda value: type(value) is dict,
        "claims[] test control steps[] parameters win_rate advantage? games[] outputs_one[] hops[] "
        "gap rate bad_event? exact? reduction?",
    ),
]
"""What a value should be, and the keys that hold such a one: ? if it may be null, [] for a list."""

_KEYS = {
    key.rstrip("?[]"): (wanted, fits, key[-1])
    for wanted, fits, keys in _KINDS
    for key in keys.split()
}


class Record:
    def __init__(self, data: Any, file: str = "the result", where: str = "") -> None:
        self._file, self._prefix = file, f"{where}." if where else ""
        self._values = {
            key: self._checked(key, value) if key in _KEYS else value
            for key, value in data.items()
            if key in _KEYS or type(value) is str
        }

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        if key not in self._values:
            raise self._damaged(key, "is missing")
        return self._values[key]

    def get(self, key: str) -> Any:
        """For a key that the first release did not write."""
        return self._values.get(key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._values == other._values

    def _checked(self, key: str, value: Any) -> Any:
        wanted, fits, mark = _KEYS[key]

        def one(place: str, item: Any) -> Any:
            if not fits(item):
                raise self._damaged(place, f"should be {wanted}")
            return Record(item, self._file, self._prefix + place) if type(item) is dict else item

        if mark != "]":
            return None if value is None and mark == "?" else one(key, value)
        if type(value) is not list or (key == "outputs_one" and len(value) != 2):
            raise self._damaged(
                key, "should be a pair" if type(value) is list else "should be a list"
            )
        return [one(f"{key}[{i}]", item) for i, item in enumerate(value)]

    def _damaged(self, place: str, how: str) -> BadInput:
        return BadInput(f"{self._file} is damaged: {self._prefix}{place} {how}")


class Checked(Record):
    """The output of `sternlab check --json`."""

    def __init__(self, data: Any, file: str) -> None:
        super().__init__(data, file)
        if type(experiments := data["experiments"]) is not list:
            raise self._damaged("experiments", "should be a list")
        kinds: dict[str, list[Record]] = {"game": [], "chain": []}
        for number, fields in enumerate(experiments):
            if type(fields) is not dict:
                raise self._damaged(f"experiments[{number}]", "should be an object")
            kind = next((kind for kind in kinds if kind in fields), None)
            # Only the deliberately wrong hops have no command, and they belong to neither proof.
            if kind and fields.get("command", "") is not None:
                kinds[kind].append(Record(fields, file, f"experiments[{number}]"))
        self._values |= {"runs": kinds["game"], "hybrids": kinds["chain"]}

    def claim(self, id: str) -> Record | None:
        return next((claim for claim in self.claims if claim.id == id), None)


def record_of(result: Result) -> Record:
    """Of a result that was just measured. One that was interrupted interrupts the report."""
    if result.partial:
        raise KeyboardInterrupt
    data = result.to_json()
    # A user's game has parameters of its own, whose n need not be a count.
    return Record(data if data["params"] else data | {"parameters": {}})


def read_check(path: str | Path) -> Checked:
    try:
        data = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise BadInput(f"{path} is not JSON, or is cut short: {cause}") from None
    try:
        return parse_check(data, str(path))
    except RecursionError:
        raise BadInput(f"{path} is damaged: it is nested too deeply") from None


def parse_check(data: Any, file: str = "the result") -> Checked:
    version = data.get("format") if isinstance(data, dict) else None
    if type(version) is int and version > RESULT_FORMAT:
        raise BadInput(f"{file} has result format {version}, which needs a newer sternlab")
    if version != 1 or "experiments" not in data:
        raise BadInput(f"{file} is not the output of `sternlab check [PATTERN] --json`")
    return Checked(data, file)
