"""The file that keeps a run's counts, with what identifies its experiment."""

from __future__ import annotations

import json
import os
import time
import warnings
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from games.engine.running.fingerprint import Fingerprint
from games.engine.running.tally import Tally
from schemes.errors import BadInput

FORMAT = 1
MAX_BYTES = 1 << 26
SECONDS_BETWEEN_SAVES = 1.0


class Checkpoint:
    def __init__(self, path: Path, experiment: dict[str, Any]) -> None:
        self._path, self._saved_at, self._has_failed = path, float("-inf"), False
        self._code = {k: v for k, v in experiment.items() if isinstance(v, Fingerprint)}
        texts = {label: fingerprint.text for label, fingerprint in self._code.items()}
        self._experiment = json.loads(json.dumps(experiment | texts))

    def load(self) -> Tally:
        obstacle = self._obstacle()
        if not self._path.exists():
            if obstacle:
                warnings.warn(f"{self._path} will not resume, since {obstacle}", stacklevel=2)
            return Tally()
        theirs, tally = read_checkpoint(self._path)
        differing = [key for key in self._experiment | theirs if not self._agrees(key, theirs)]
        if not differing:
            return tally
        listed = ", ".join(differing)
        cause = f"is the checkpoint of a different experiment (it differs in {listed})"
        if set(differing) <= set(self._code):
            if obstacle:
                cause = f"cannot resume, since {obstacle}"
            elif not Fingerprint.is_current(theirs.get("adversary's code")):
                cause = f"is from an older release, and cannot vouch for the {differing[0]}"
        holds = _holds(theirs, tally)
        raise BadInput(f"{self._path} {cause}: give another file. This one is kept, and {holds}")

    def save_if_due(self, tally: Tally) -> None:
        if time.monotonic() > self._saved_at + SECONDS_BETWEEN_SAVES:
            self.save(tally)

    def save(self, tally: Tally) -> None:
        """A full disk must not end the run, whose result can still be printed."""
        saved = {
            "sternlab_checkpoint": FORMAT,
            "experiment": self._experiment,
            "trials": tally.trials,
            "counts": tally.counts,
            "first": tally.first,
        }
        try:
            _replace(Path(os.path.realpath(self._path)), json.dumps(saved))
        except OSError as error:
            if not self._has_failed:
                cause = error.strerror or error
                warnings.warn(f"cannot save {self._path} ({cause}); the run goes on", stacklevel=2)
            self._has_failed = True
        self._saved_at = time.monotonic()

    def _agrees(self, key: str, theirs: dict[str, Any]) -> bool:
        if key in self._code:
            return self._code[key].matches(theirs.get(key))
        return self._experiment.get(key) == theirs.get(key)

    def _obstacle(self) -> str | None:
        for label, fingerprint in self._code.items():
            if fingerprint.obstacle:
                return (
                    f"nothing can show that the {label} is the same: it uses {fingerprint.obstacle}"
                )
        return None


def check_path(path: Path) -> None:
    folder = Path(os.path.realpath(path)).parent
    if not folder.is_dir():
        raise BadInput(f"cannot keep a checkpoint: there is no folder {path.parent}")
    if path.exists() and not path.is_file():
        raise BadInput(f"cannot keep a checkpoint in {path}: it is not an ordinary file")
    if not os.access(folder, os.W_OK):
        raise BadInput(f"cannot keep a checkpoint: the folder {path.parent} cannot be written to")


def read_checkpoint(path: Path) -> tuple[dict[str, Any], Tally]:
    if path.stat().st_size > MAX_BYTES:
        raise BadInput(f"{path} is not a sternlab checkpoint: it is over {MAX_BYTES >> 20} MiB")
    try:
        saved = json.loads(path.read_bytes())
        if saved["sternlab_checkpoint"] <= FORMAT:
            experiment = dict(saved["experiment"])
            tally = Tally(saved["trials"], Counter(saved["counts"]), dict(saved["first"]))
            numbers = [tally.trials, *tally.counts.values(), *map(tally.first.get, tally.counts)]
            if not all(type(number) is int and number >= 0 for number in numbers):
                raise ValueError
            if tally.trials > experiment["trials"] or type(experiment.get("seed", 0)) is not int:
                raise ValueError
            return experiment, tally
    except (KeyError, TypeError, ValueError, RecursionError):
        raise BadInput(f"{path} is not a sternlab checkpoint, or is damaged") from None
    raise BadInput(f"{path} is a checkpoint from a newer release: upgrade sternlab")


def _holds(experiment: dict[str, Any], tally: Tally) -> str:
    text = f"holds {tally.trials} of {experiment['trials']} trials"
    if {"kind", "adversary", "seed"} <= experiment.keys():
        text += " of {kind} against {adversary!r} with seed {seed}".format_map(experiment)
    return f"{text}, of which {tally['win']} were won" if tally.counts.keys() <= {"win"} else text


def _replace(path: Path, text: str) -> None:
    if len(text) > MAX_BYTES:
        raise OSError(f"it would be over {MAX_BYTES >> 20} MiB")
    draft = path.with_name(f".sternlab-checkpoint-{os.urandom(8).hex()}")
    try:
        with draft.open("x", encoding="ascii") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
