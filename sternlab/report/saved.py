"""Results in JSON, as the page reads them: each object is a `Record` with its keys as attributes.

The results themselves say which keys they have. A saved file is untrusted, so a value is checked as
it is read, by the name of its key. What the page does not read is ignored: a later release may add
keys within one format.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from games.engine.results import RESULT_FORMAT, Result
from schemes.errors import BadInput
from sternlab.files.text_encoding import read_text

_KINDS: dict[str, Callable[[Any], bool]] = {
    "from 0 to 2^63, as an integer": lambda value: type(value) is int and 0 <= value <= 2**63,
    "from 0 to 1": lambda value: type(value) in (int, float) and 0 <= value <= 1,
    "an integer": lambda value: type(value) is int,
    "true or false": lambda value: type(value) is bool,
    "an object": lambda value: type(value) is dict,
    "text": lambda value: type(value) is str,
}
_COUNT, _PROBABILITY, _INTEGER, _TRUTH, _OBJECT, _TEXT = _KINDS

_KEYS_BY_KIND = {
    _COUNT: "trials wins budget? mismatches n t m r omega rounds seed_bits commit_bits",
    _PROBABILITY: "estimate low high confidence predicted?",
    _INTEGER: "seed",
    _TRUTH: "as_expected partial thorough distinguished holds",
    _OBJECT: "claims* experiments* test control steps* parameters win_rate advantage games* "
    "outputs_one* hops* gap rate bad_event? exact? reduction?",
    _TEXT: "command? commands* params? flaw? advantage_disappears_at? refutation?",
}
"""A key with ? may hold null, and one with * holds a list. Any other key holds text."""

_KEYS = {
    key.rstrip("?*"): (kind, key[-1])
    for kind, keys in _KEYS_BY_KIND.items()
    for key in keys.split()
}


class Record:
    def __init__(self, data: dict[str, Any], file: str = "the result", where: str = "") -> None:
        self._data, self._file, self._prefix = data, file, f"{where}." if where else ""

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        if key not in self._data:
            raise self._damaged(key, "is missing")
        return vars(self).setdefault(key, self._read(key, self._data[key]))

    def __contains__(self, key: str) -> bool:
        return key in self._data

    def get(self, key: str) -> Any:
        """For a key that the first release did not write."""
        return getattr(self, key) if key in self else None

    def _read(self, key: str, value: Any) -> Any:
        kind, mark = _KEYS.get(key, (_TEXT, ""))

        def one(place: str, item: Any) -> Any:
            if not _KINDS[kind](item):
                raise self._damaged(place, f"should be {kind}")
            return Record(item, self._file, self._prefix + place) if kind == _OBJECT else item

        if mark != "*":
            return None if value is None and mark == "?" else one(key, value)
        if type(value) is not list:
            raise self._damaged(key, "should be a list")
        if key == "outputs_one" and len(value) != 2:
            raise self._damaged(key, "should be a pair")
        return [one(f"{key}[{i}]", item) for i, item in enumerate(value)]

    def _damaged(self, place: str, how: str) -> BadInput:
        return BadInput(f"{self._file} is damaged: {self._prefix}{place} {how}")


class Checked(Record):
    """The output of `sternlab check --json`."""

    def claim(self, id: str) -> Record | None:
        return next((claim for claim in self.claims if claim.id == id), None)

    @property
    def runs(self) -> list[Record]:
        return [run for run in self.experiments if "game" in run and run.command]

    @property
    def hybrids(self) -> list[Record]:
        """Only the deliberately wrong hops have no command, and they belong to no proof."""
        return [run for run in self.experiments if "chain" in run and run.command]


def record_of(result: Result) -> Record:
    """Of a result that was just measured. One that was interrupted interrupts the report."""
    if result.partial:
        raise KeyboardInterrupt
    return Record(result.to_json())


def read_check(path: str | Path) -> Checked:
    try:
        data = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise BadInput(f"{path} is not JSON, or is cut short: {cause}") from None
    return parse_check(data, str(path))


def parse_check(data: Any, file: str = "the result") -> Checked:
    version = data.get("format") if isinstance(data, dict) else None
    if type(version) is int and version > RESULT_FORMAT:
        raise BadInput(f"{file} has result format {version}, which needs a newer sternlab")
    if version != 1 or "experiments" not in data:
        raise BadInput(f"{file} is not the output of `sternlab check [PATTERN] --json`")
    return Checked(data, file)
